//! What the user prefers, and what that leaves the planner to work with.

use crate::printer::{CodePage, Features, Length, Model, Quirks, Typeface};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Direction {
    #[default]
    BothWays,
    /// One way only where ink runs on from band to band, and misalignment would show.
    OneWayWhereJoined,
    OneWay,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum EndOfJob {
    /// At a top of form, unless the job is a prepared stream.
    #[default]
    Auto,
    FormFeed,
    Stay,
}

/// After what the paper is cut, on a printer that has a cutter.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Cut {
    #[default]
    Job,
    Page,
    None,
}

/// When a cash drawer opens.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Drawer {
    #[default]
    None,
    Before,
    After,
}

#[derive(Clone, Debug, Default)]
pub struct Preferences {
    /// On, only CR, LF, FF, spaces, `ESC J` and whole bands of graphics place the ink.
    pub plain: bool,
    pub direction: Direction,
    /// `None` is the draft font.
    pub typeface: Option<Typeface>,
    pub code_pages: Vec<&'static CodePage>,
    pub cut_sheet: bool,
    /// On a roll, what is fed after the job.
    pub roll: Option<Length>,
    pub end_of_job: EndOfJob,
    /// The parameter of `ESC EM`.
    pub paper_path: Option<u8>,
    /// No page of the job will hold text in the printer's fonts.
    pub only_dots: bool,
    pub cut: Cut,
    pub drawer: Drawer,
    /// Which of the printer's two connectors the drawer is on.
    pub drawer_connector: u8,
    /// Whether the ribbon has a red band.
    pub has_red: bool,
}

impl Preferences {
    /// Whether pages follow each other without regard to tops of form.
    pub fn runs_on(&self) -> bool {
        self.roll.is_some() || self.end_of_job == EndOfJob::Stay
    }
}

/// The commands that a job may use.
#[derive(Clone, Copy)]
pub struct Allowed {
    /// With only those of its features that are to be used.
    pub model: Model,
    pub plain: bool,
    pub direction: Direction,
    /// The number that selects the letter-quality face; `None` is the draft font.
    pub typeface: Option<u8>,
    /// After `ESC ( G`, where there is `ESC .` but no text, tabs, margins or `ESC J`.
    pub graphics_mode: bool,
    /// A reset would make the present line a top of form.
    pub may_reset: bool,
    pub is_roll: bool,
    pub paper_path: Option<u8>,
}

const TABS_AND_MARGINS: Features = Features::TAB_LIST
    .union(Features::TAB_INCREMENT)
    .union(Features::VERTICAL_TABS)
    .union(Features::LEFT_MARGIN);

impl Allowed {
    pub fn new(model: &Model, preferences: &Preferences) -> Self {
        let mut model = *model;
        if preferences.plain {
            model.features -= TABS_AND_MARGINS
                | Features::ABSOLUTE_MOVE
                | Features::RELATIVE_MOVE
                | Features::MASTER_SELECT
                | Features::ESCP2;
        }
        if preferences.runs_on() {
            // These count from a top of form, or stop at the foot of one.
            model.features -= Features::VERTICAL_TABS | Features::ESCP2;
        }
        let may_reset = preferences.end_of_job != EndOfJob::Stay;
        if !may_reset {
            model.features -= TABS_AND_MARGINS;
        }
        if model.suffers(Quirks::TABS_STOP_HEAD) {
            model.features -= Features::TAB_LIST;
        }
        let face = model.typefaces.iter().find(|face| Some(face.0) == preferences.typeface);
        Self {
            model,
            plain: preferences.plain,
            direction: preferences.direction,
            typeface: face.map(|face| face.1),
            graphics_mode: false,
            may_reset,
            is_roll: preferences.roll.is_some(),
            paper_path: preferences.paper_path,
        }
    }

    pub fn in_graphics_mode(mut self) -> Self {
        self.model.features -= TABS_AND_MARGINS;
        Self { graphics_mode: true, ..self }
    }

    pub fn letter_quality(&self) -> bool {
        self.typeface.is_some()
    }
}
