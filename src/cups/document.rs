//! A job's document, with what CUPS's type for it says.

use super::invocation::Invocation;
use super::ppd_reader::Ppd;
use super::{pictures, types};
use crate::files::spool;
use crate::input::{is_cut_short_jpeg, sniff, unpacked};
use crate::report::{Context, Result, SPOOLING, reading};
use crate::sys::Interruptible;
use std::io::{BufReader, Cursor, Read, Seek, SeekFrom};

const LONGEST_COMMAND_FILE: u64 = 64 * 1024;

pub struct FilterDocument {
    pub bytes: Box<dyn Read>,
    /// It is CUPS's own commands to a printer.
    pub is_commands: bool,
    /// Its user has asked for it to be sent as it is.
    pub is_raw: bool,
    pub is_declared_pdf: bool,
    /// An earlier filter has laid its pages out.
    pub is_imposed: bool,
}

impl FilterDocument {
    pub fn of(job: &Invocation, ppd: &Ppd) -> Result<Self> {
        let submitted = std::env::var("CONTENT_TYPE").unwrap_or_default();
        let mut source = Interruptible(job.open()?);
        let start = sniff(&mut source)?;
        let mut document = Self {
            is_commands: submitted == types::COMMANDS,
            is_raw: types::user_asked_for_raw(&submitted, &start),
            is_declared_pdf: submitted == types::PDF,
            is_imposed: job.file.is_none() && types::is_imposed(&submitted, &ppd.types, &start),
            bytes: Box::new(Cursor::new(start).chain(source)),
        };
        if types::DOUBTFUL_PICTURES.contains(&&*submitted) && ppd.types.contains(&submitted) {
            document.convert_if_picture(job)?;
        }
        Ok(document)
    }

    fn convert_if_picture(&mut self, job: &Invocation) -> Result<()> {
        let mut file = spool(&mut unpacked(&mut self.bytes)?)?.into_file().doing(SPOOLING)?;
        let start = sniff(&mut file)?;
        let size = file.seek(SeekFrom::End(0)).map_err(reading)?;
        file.rewind().map_err(reading)?;
        let is_cut_short = is_cut_short_jpeg(BufReader::new(&file)).map_err(reading)?;
        file.rewind().map_err(reading)?;
        self.is_imposed = pictures::is_picture(&start, size) && !is_cut_short;
        self.bytes = Box::new(if self.is_imposed { pictures::convert(job, file)? } else { file });
        Ok(())
    }
}

/// Whether they ask for the test page, and the first that asks for anything else.
pub fn read_commands(source: &mut dyn Read) -> Result<(bool, Option<String>)> {
    let mut text = Vec::new();
    source.take(LONGEST_COMMAND_FILE).read_to_end(&mut text).map_err(reading)?;
    let text = String::from_utf8_lossy(&text);
    let commands =
        text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#'));
    let (tests, others): (Vec<&str>, _) =
        commands.partition(|line| line.eq_ignore_ascii_case("PrintSelfTestPage"));
    Ok((!tests.is_empty(), others.first().map(ToString::to_string)))
}
