//! What commands cost in bytes, as each language's writer spells them.

use super::command::{Action, Command, Raster, Setting};
use super::lookup::write;
use crate::printer::{ImageMode, Language, Model};
use std::sync::LazyLock;

/// The price of what a language cannot spell. A few can be added up.
pub const UNWRITABLE: usize = usize::MAX / 1024;

/// The commands that the planner's searches price most often.
pub struct CommandCosts {
    pub absolute_move: usize,
    pub relative_move: usize,
    pub step_feed: usize,
    pub long_feed: usize,
    /// With the CR that takes the head there.
    pub left_margin: usize,
    pub tab_increment: usize,
    /// These take a byte more for each stop.
    pub tab_list: usize,
    pub vertical_tab_list: usize,
    pub raster_header: usize,
    /// By the mode's number.
    image_headers: Vec<usize>,
}

impl CommandCosts {
    fn of(language: Language) -> Self {
        let size = |command| size_of(&[command], language);
        let no_rows = Raster {
            compressed: true,
            row_step: 0,
            column_step: 0,
            rows: 0,
            columns: 0,
            data: Vec::new(),
        };
        Self {
            absolute_move: size(Command::MoveTo(1)),
            relative_move: size(Command::MoveBy(1)),
            step_feed: size(Command::Set(Setting::Feed, 1)),
            long_feed: size(Command::FeedBy(1)),
            left_margin: size_of(
                &[language.rules().left_margin(1), Command::Do(Action::CarriageReturn)],
                language,
            ),
            tab_increment: size(Command::TabEvery { vertical: false, step: 1 }),
            tab_list: size(Command::Tabs(Vec::new())),
            vertical_tab_list: size(Command::VerticalTabs { channel: 0, lines: Vec::new() }),
            raster_header: size(Command::Raster(no_rows)),
            image_headers: (0..=u8::MAX)
                .map(|mode| size(Command::Image { mode, data: Vec::new() }))
                .collect(),
        }
    }

    pub fn any_move(&self) -> usize {
        self.absolute_move.min(self.relative_move)
    }

    /// What a bit image takes besides its columns.
    pub fn image_header(&self, mode: ImageMode) -> usize {
        self.image_headers[usize::from(mode.number)]
    }
}

fn size_of(commands: &[Command], language: Language) -> usize {
    let mut bytes = Vec::new();
    let written = commands.iter().try_for_each(|command| write(command, language, &mut bytes));
    written.map_or(UNWRITABLE, |()| bytes.len())
}

impl Model {
    pub fn costs(&self) -> &'static CommandCosts {
        static COSTS: LazyLock<[CommandCosts; Language::ALL.len()]> =
            LazyLock::new(|| Language::ALL.map(CommandCosts::of));
        &COSTS[self.language as usize]
    }

    pub fn size_of(&self, commands: &[Command]) -> usize {
        size_of(commands, self.language)
    }
}
