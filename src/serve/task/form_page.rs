//! What a form's page in the browser needs: facts about its blank and its scan, and a sample on it.

use crate::files::Spool;
use crate::forms::{ScanReport, check_scan, marks_of_form};
use crate::input::Input;
use crate::job;
use crate::layout::preprinted::{BlankBox, BlankMark, boxes_of};
use crate::output::{Recording, Workspace};
use crate::read::table::{Plain, column_names};
use crate::read::text::TextSource;
use crate::render::load_background;
use crate::report::{Context, Finding, Result, SPOOLING, reading};
use crate::settings::forms::{BLANK_PDF, Form, SAME_PICTURE};
use crate::settings::table::{FORMAT, PAGE_RANGES, PNG_RESOLUTION};
use crate::settings::{
    Options, PreviewSettings, PrintSettings, Purpose, model_named, preview_of_print,
};
use serde::{Deserialize, Serialize};
use std::fs::File;
use std::io;
use std::path::PathBuf;

/// The sample is shown where it belongs on the paper, once, whatever a printer needs to put it there.
const AS_MEASURED: [&str; 3] = ["OffsetX=0", "OffsetY=0", "copies=1"];

#[derive(Clone, Serialize, Deserialize)]
pub struct Sample {
    pub file: PathBuf,
    pub is_table: bool,
    pub model: String,
    pub defaults: Vec<String>,
    /// Of a table, or else its page. It counts from 1.
    pub row: u64,
}

#[derive(Serialize, Deserialize)]
pub enum FormWork {
    /// As `FormFacts`, in JSON.
    Facts(Option<Sample>),
    /// These three are PNG. This is a page of the blank, with all its marks.
    Blank(usize),
    /// With any margin.
    WholeScan,
    Paper(Option<Sample>),
}

#[derive(Default, Serialize, Deserialize)]
pub struct FormFacts {
    /// Those of each page of its blank.
    pub marks: Vec<Vec<BlankMark>>,
    pub boxes: Vec<BlankBox>,
    pub scan: ScanReport,
    /// The sample's.
    pub columns: Vec<String>,
    pub findings: Vec<Finding>,
}

impl Sample {
    fn settings(&self, form: &Form) -> Result<PrintSettings> {
        let mut own: Vec<String> = AS_MEASURED.map(String::from).into();
        own.push(format!("Form={}", form.name));
        let mut options = Options::lenient(Purpose::Print, &[&self.defaults], &own);
        let model = model_named(&self.model)?;
        let labels = PrintSettings::new(&model, options.clone(), "")?.imposition.labels;
        let page = labels.map_or(self.row, |labels| {
            (self.row + labels.used as u64).div_ceil(labels.across as u64)
        });
        options.set(&PAGE_RANGES, &page.to_string());
        PrintSettings::new(&model, options, "")
    }

    /// `None` for a table that the form does not print yet.
    fn record(&self, settings: &PrintSettings) -> Result<Option<Recording>> {
        if self.is_table && settings.fields().is_empty() && settings.text.label_text.is_none() {
            return Ok(None);
        }
        let mut file = File::open(&self.file).map_err(reading)?;
        job::prepare(&mut file, settings, Workspace::temporary(&|_| {})).map(Some)
    }

    fn add_facts(&self, form: &Form, facts: &mut FormFacts) -> Result<()> {
        let settings = self.settings(form)?;
        let mut file = File::open(&self.file).map_err(reading)?;
        if self.is_table
            && let Input::Text(text) = Input::of(&mut file, &settings.hints())?
        {
            facts.columns =
                column_names(&mut Plain::of(TextSource { text, record_length: None })?)?;
        }
        if let Some(recording) = self.record(&settings)? {
            facts.findings.extend(recording.report.findings);
        }
        Ok(())
    }
}

impl FormWork {
    pub(super) fn run(self, form: &Form, out: File) -> Result<()> {
        let (file, page) = match self {
            Self::Facts(sample) => {
                let facts = facts(form, sample.as_ref())?;
                return serde_json::to_writer(io::BufWriter::new(out), &facts)
                    .map_err(io::Error::other)
                    .doing(SPOOLING);
            }
            Self::Paper(sample) => return draw_paper(form, sample.as_ref(), out),
            Self::Blank(page) if form.description.is_learnt() => (SAME_PICTURE, page),
            Self::Blank(page) => (BLANK_PDF, page),
            Self::WholeScan => (form.description.scan.as_deref().unwrap_or_default(), 1),
        };
        load_background(&form.path(file), page)?.pixels.write_png(out).doing(SPOOLING)
    }
}

fn facts(form: &Form, sample: Option<&Sample>) -> Result<FormFacts> {
    let marks = marks_of_form(form)?;
    let first = marks.first().map_or(&[][..], Vec::as_slice);
    let mut facts = FormFacts {
        boxes: boxes_of(first),
        scan: check_scan(form, first)?,
        ..FormFacts::default()
    };
    if let Some(Err(error)) = sample.map(|sample| sample.add_facts(form, &mut facts)) {
        facts.findings.push(Finding::note(error.to_string(), ""));
    }
    Ok(FormFacts { marks, ..facts })
}

fn draw_paper(form: &Form, sample: Option<&Sample>, out: File) -> Result<()> {
    let mut out = job::OneFile(out);
    let look = |mut options: Options| {
        options.set(&FORMAT, "png");
        options.set(&PNG_RESOLUTION, "150");
        options
    };
    // The facts say why a sample cannot be printed.
    if let Some(sample) = sample
        && let Ok(settings) = sample.settings(form)
        && let Ok(Some(mut recording)) = sample.record(&settings)
    {
        let model = &settings.target.model;
        let options = look(preview_of_print(Some(model), &settings.options));
        let preview =
            PreviewSettings { only_page: Some(1), ..PreviewSettings::new(Some(model), options)? };
        return job::draw_recording(
            &mut recording.stream,
            recording.index,
            model,
            &preview,
            &mut out,
        )
        .map(drop);
    }
    let options = Options::strict(Purpose::Preview, [format!("Form={}", form.name)])?;
    job::preview(&mut Spool::empty(), &PreviewSettings::new(None, look(options))?, &mut out)
        .map(drop)
}
