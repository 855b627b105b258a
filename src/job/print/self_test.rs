//! The test page. Each part says what to look for, and which setting puts it right.

use super::output::{Output, Printer};
use crate::command::{Action, Command, Setting, Switch};
use crate::error::{Error, Result};
use crate::page::{Page, Plane, Run};
use crate::plan::{Preferences, Probe, select_code_page};
use crate::printer::{
    Bitmap, CodePage, Dialect, Features, Glyph, Length, Model, Paper, Pitch, Style,
};
use crate::settings::PrintSettings;

const LINE: Length = Length::fraction(1, 6);
const LEAST_COLUMNS: usize = 35;
/// Where each probe is to put its mark.
const MARK_COLUMN: u8 = 24;
const EDGE_MARK_MILLIMETRES: f64 = 10.0;

/// Flows the parts over as many forms as they take.
struct Sheets<'a> {
    model: &'a Model,
    paper: &'a Paper,
    columns: usize,
    forms: Vec<(Page, Vec<Probe>)>,
    page: Page,
    probes: Vec<Probe>,
    y: Length,
}

pub fn self_test(settings: &PrintSettings, printer: Printer) -> Result<()> {
    // The page must be right on a printer that lacks what it tries, so it leans on none of it.
    let preferences = Preferences {
        plain: true,
        typeface: None,
        code_pages: Vec::new(),
        ..settings.preferences.clone()
    };
    let (model, paper) = (&settings.target.model, &settings.target.paper);
    let columns = paper.printable_width(model).steps(Pitch::Pica.width()).clamp(0, 80) as usize;
    if columns < LEAST_COLUMNS || paper.printable_length() < Length::inches(1) {
        return Err(Error::Usage(
            "the test page needs 3.5 by 1 in to print on; choose a larger PageSize".into(),
        ));
    }
    let page = Page::blank(paper.length);
    let mut sheets = Sheets {
        model,
        paper,
        columns,
        forms: Vec::new(),
        page,
        probes: Vec::new(),
        y: Length::ZERO,
    };
    sheets.position();
    sheets.pins();
    sheets.pitches();
    sheets.graphics();
    sheets.commands();
    sheets.code_pages(&settings.preferences.code_pages);
    sheets.next_form();
    sheets.rulers();
    sheets.paragraph("6. Form length. The ruler above should be as far from the top edge as on the first form. If not, PageSize is wrong by the difference.");
    sheets.next_form();
    let mut output = Output::new(model, &preferences, printer);
    let result = sheets.forms.iter().try_for_each(|(page, probes)| output.print(page, probes));
    result.and(output.finish())
}

impl Sheets<'_> {
    fn next_form(&mut self) {
        let page = std::mem::replace(&mut self.page, Page::blank(self.paper.length));
        self.forms.push((page, std::mem::take(&mut self.probes)));
        self.y = Length::ZERO;
    }

    /// The top of a strip of `lines`.
    fn claim(&mut self, lines: i32) -> Length {
        if self.y + LINE * lines > self.paper.printable_length() {
            self.next_form();
        }
        self.y += LINE * lines;
        self.y - LINE * lines
    }

    fn write(&mut self, x: Length, y: Length, style: Style, text: &str) {
        let room =
            (Pitch::Pica.width() * self.columns as i32 - x).steps(style.advance()).max(0) as usize;
        self.page.runs.push(Run { x, y, style, text: text.chars().take(room).collect() });
    }

    fn line(&mut self, text: &str) -> Length {
        let y = self.claim(1);
        self.write(Length::ZERO, y, Style::default(), text);
        y
    }

    fn paragraph(&mut self, text: &str) {
        self.claim(1);
        let mut line = String::new();
        for word in text.split(' ') {
            if line.len() + word.len() > self.columns {
                self.line(&std::mem::take(&mut line));
            }
            line = format!("{line}{word} ");
        }
        self.line(&line);
    }

    /// Adds dots wherever `inked` says, given a column and a row.
    fn draw(
        &mut self,
        y: Length,
        dpi: i32,
        (width, height): (Length, Length),
        inked: impl Fn(usize, usize) -> bool,
    ) {
        let (column_step, row_step) = (Length::step(dpi), self.model.head.pin_pitch());
        let mut dots =
            Bitmap::new(width.steps(column_step) as usize, height.steps(row_step) as usize);
        for row in 0..dots.height() {
            (0..dots.width())
                .filter(|&column| inked(column, row))
                .for_each(|column| dots.set(column, row));
        }
        self.page.planes.push(Plane::new(y, column_step, row_step, dots));
    }

    /// A scale of millimetres from the paper's left edge, on a line a known way below its top.
    fn rulers(&mut self) {
        let (model, paper) = (self.model, self.paper);
        let wanted =
            Length::from_millimetres(EDGE_MARK_MILLIMETRES) - paper.top_margin() + paper.offset_y;
        let y = wanted
            .clamp(Length::ZERO, paper.printable_length() - LINE * 3)
            .round_to(model.exact_feed());
        let edge = paper.side_margin(model) - paper.offset_x;
        let column_of = |millimetres: i32| {
            (Length::from_millimetres(millimetres.into()) - edge).nearest_steps(Length::step(120))
        };
        let (width, tick) = (
            Pitch::Pica.width() * self.columns as i32,
            Length::points(8).steps(model.head.pin_pitch()) as usize,
        );
        let mut ticks = vec![1; width.steps(Length::step(120)) as usize];
        for millimetres in 0..600 {
            let Some(length) = ticks.get_mut(column_of(millimetres) as usize) else { continue };
            *length = if millimetres % 10 == 0 {
                tick
            } else {
                tick * if millimetres % 5 == 0 { 5 } else { 3 } / 8
            };
            if millimetres % 20 == 0 {
                self.write(
                    Length::step(120) * column_of(millimetres),
                    y + LINE,
                    Style::default(),
                    &millimetres.to_string(),
                );
            }
        }
        self.draw(y, 120, (width, Length::points(8)), |column, row| row < ticks[column]);
        self.y = y + LINE * 2;
    }

    fn position(&mut self) {
        self.rulers();
        self.paragraph(&format!(
            "pinfeed test page: {}, form {} by {}",
            self.model.full_name(),
            self.paper.width,
            self.paper.length
        ));
        self.paragraph(&format!(
            "1. Position. The ruler counts millimetres from the paper's left edge, and its line should lie {EDGE_MARK_MILLIMETRES} mm below \
             the top edge. If it is 2 mm too far right, take 2mm off OffsetX; if 2 mm too low, take 2mm off OffsetY."
        ));
    }

    fn pins(&mut self) {
        let pins = self.model.head.pick(8, 24);
        self.paragraph(&format!(
            "2. Pins. The stairs have {pins} steps, one for each pin, and the lowest pin draws the underline. A gap is a broken pin: the head needs repair."
        ));
        let y = self.claim(1);
        self.draw(
            y,
            120,
            (Length::inches(2), self.model.head.pin_pitch() * pins),
            |column, row| column * pins as usize / 240 == row,
        );
        self.write(
            Length::fraction(22, 10),
            y,
            Style { underline: true, ..Style::default() },
            "underline",
        );
    }

    fn pitches(&mut self) {
        self.paragraph("3. Fonts and graphics. Each line's bars should be one inch apart, and each block one inch wide. If not, choose another model, or avoid that cpi or Resolution.");
        for pitch in self.model.pitches() {
            let y = self.claim(1);
            let (cpi, style) = (pitch.cpi(), Style::at(pitch));
            self.write(
                Length::ZERO,
                y,
                style,
                &format!("|{}| {cpi} cpi ABC xyz 0123", "-".repeat(cpi as usize - 1)),
            );
        }
    }

    fn graphics(&mut self) {
        let model = self.model;
        let mut densities: Vec<i32> = model
            .exact_modes()
            .filter(|&mode| model.row_step(mode) == model.head.pin_pitch())
            .map(|mode| mode.dpi)
            .collect();
        densities.sort_unstable();
        densities.dedup();
        for dpi in densities {
            let y = self.claim(1);
            self.draw(y, dpi, (Length::inches(1), Length::points(8)), |column, row| {
                (column + row) % 2 == 0 || dpi < 240
            });
            self.write(Length::fraction(12, 10), y, Style::default(), &format!("{dpi} dpi"));
        }
        let y = self.claim(6);
        let last_row = Length::inches(1).steps(model.head.pin_pitch()) as usize - 1;
        self.draw(y, 120, (Length::inches(1), Length::inches(1)), |column, row| {
            column % 119 == 0 || row % last_row == 0
        });
        self.write(
            Length::fraction(12, 10),
            y + LINE * 2,
            Style::default(),
            "A one-inch square, with",
        );
        self.write(Length::fraction(12, 10), y + LINE * 3, Style::default(), "unbroken sides.");
    }

    fn commands(&mut self) {
        self.paragraph("4. Commands. Each X should stand inside its brackets. If one does not, this printer lacks that command: set Optimise=False, or choose a generic model.");
        let (model, tab) = (self.model, Command::Do(Action::Tab));
        let (is_ibm, column) = (model.dialect == Dialect::Ibm, i32::from(MARK_COLUMN));
        let margin = |column: u8| {
            if is_ibm {
                Command::Margins { left: column + 1, right: 0 }
            } else {
                Command::Set(Setting::LeftMargin, column)
            }
        };
        let tries = [
            (Features::ABSOLUTE_MOVE, "Absolute move", vec![Command::MoveTo((column * 6) as u16)]),
            (Features::RELATIVE_MOVE, "Relative move", vec![Command::MoveBy(column * 12)]),
            (
                Features::TAB_LIST,
                "Tab stops",
                vec![Command::Tabs(vec![MARK_COLUMN + u8::from(is_ibm)]), tab.clone()],
            ),
            (
                Features::TAB_INCREMENT,
                "Tab increment",
                vec![
                    Command::TabEvery { vertical: false, step: 6 },
                    tab.clone(),
                    tab.clone(),
                    tab.clone(),
                    tab,
                ],
            ),
        ];
        for (_, name, mut commands) in tries.into_iter().filter(|(feature, ..)| model.has(*feature))
        {
            let y = self.line(&format!("{name:23}[ ]"));
            commands.push(Command::Text(b"X".into()));
            self.probes.push(Probe { y, commands });
        }
        // A margin can only be set on an empty line, so this mark has a line to itself.
        self.line(&format!("{:23}[ ]", "Left margin (X below)"));
        let (y, line_end) = (self.claim(2), Command::Do(Action::CarriageReturn));
        self.probes.push(Probe {
            y,
            commands: vec![
                margin(MARK_COLUMN),
                line_end.clone(),
                Command::Text(b"X".into()),
                line_end.clone(),
            ],
        });
        self.probes.push(Probe { y: y + LINE, commands: vec![margin(0), line_end] });
    }

    fn code_pages(&mut self, in_use: &[&'static CodePage]) {
        let model = self.model;
        if !model.has(Features::CHARACTER_TABLE) {
            self.paragraph(
                "5. Characters. This printer has no code pages; pinfeed draws what it lacks:",
            );
            self.line("äéñ £€ żółć Жя αβ ┌─┬─┐");
            return;
        }
        self.paragraph("5. Code pages. Where the right-hand group has the same characters as the left, this printer holds that page: name it in CodePages. If none matches, set CodePages=None.");
        let others = ["437", "850", "858", "852", "857", "866", "869"]
            .into_iter()
            .filter_map(CodePage::named);
        let mut shown: Vec<&CodePage> = Vec::new();
        for page in in_use.iter().copied().chain(others) {
            if shown.contains(&page) {
                continue;
            }
            shown.push(page);
            let table = page.upper_half();
            let is_drawable =
                |&code: &u8| Glyph::find(table[usize::from(code - 0x80)], model.head).is_some();
            let codes: Vec<u8> =
                [0xA4, 0xB5, 0xC6, 0xD5, 0xE0, 0xE8].into_iter().filter(is_drawable).collect();
            let sample: String =
                codes.iter().map(|&code| table[usize::from(code - 0x80)]).collect();
            let y = self.line(&format!("{:12}{sample}", page.name));
            let mut commands = select_code_page(page, model);
            commands.extend([
                Command::Turn(Switch::UpperPrintable, true),
                Command::Text([vec![b' '; 20], codes].concat()),
            ]);
            self.probes.push(Probe { y, commands });
        }
    }
}
