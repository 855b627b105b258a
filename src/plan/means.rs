//! What the user prefers, and what that leaves the planner to work with.

use crate::printer::{CodePage, Features, Model, Quirks, Typeface};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Direction {
    #[default]
    BothWays,
    /// One way only where ink runs on from band to band, and misalignment would show.
    OneWayWhereJoined,
    OneWay,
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
    /// No page of the job will hold text in the printer's fonts.
    pub only_dots: bool,
}

/// The commands that a job may use.
#[derive(Clone, Copy)]
pub struct Means {
    /// With only those of its features that are to be used.
    pub model: Model,
    pub plain: bool,
    pub direction: Direction,
    /// The number that selects the letter-quality face; `None` is the draft font.
    pub typeface: Option<u8>,
    /// After `ESC ( G`, where there is `ESC .` but no text, tabs, margins or `ESC J`.
    pub graphics_mode: bool,
}

const TABS_AND_MARGINS: Features = Features::TAB_LIST
    .union(Features::TAB_INCREMENT)
    .union(Features::VERTICAL_TABS)
    .union(Features::LEFT_MARGIN);

impl Means {
    pub fn new(model: &Model, preferences: &Preferences) -> Self {
        let mut model = *model;
        if preferences.plain {
            model.features -= TABS_AND_MARGINS
                | Features::ABSOLUTE_MOVE
                | Features::RELATIVE_MOVE
                | Features::MASTER_SELECT
                | Features::ESCP2;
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
