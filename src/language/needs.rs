//! Which optional feature of a printer each command takes.

use super::command::Measured;
use crate::language::command::{Action, Command, Setting, Switch};
use crate::printer::Features as F;

impl Command {
    /// Empty for a command that the whole family has.
    pub fn needs(&self) -> F {
        match self {
            Self::MoveTo(_) => F::ABSOLUTE_MOVE,
            Self::MoveBy(_) => F::RELATIVE_MOVE,
            Self::Tabs(_) => F::TAB_LIST,
            Self::TabEvery { .. } => F::TAB_INCREMENT,
            Self::Skip { .. } => F::SKIP,
            Self::VerticalTabs { .. } | Self::Set(Setting::Channel, _) => F::VERTICAL_TABS,
            Self::Set(Setting::MasterSelect, _) => F::MASTER_SELECT,
            Self::Turn(Switch::LetterQuality, _) | Self::Set(Setting::Typeface, _) => {
                F::LETTER_QUALITY
            }
            Self::Set(Setting::CharacterGap, _) => F::CHARACTER_GAP,
            Self::Do(Action::Fifteen) => F::PITCH_15,
            Self::Turn(Switch::UpperPrintable, _) | Self::Set(Setting::CharacterTable, _) => {
                F::CHARACTER_TABLE
            }
            Self::LoadTable { .. } | Self::CodePage(_) => F::LOAD_CODE_PAGE,
            Self::Set(Setting::Spacing360, _) => F::FEED_360,
            Self::Raster(_)
            | Self::Tiff(_)
            | Self::GraphicsMode
            | Self::Unit(_)
            | Self::FormUnits(_)
            | Self::PageMargins { .. }
            | Self::FeedTo(_)
            | Self::FeedBy(_)
            | Self::FixedAdvance(_)
            | Self::ScalableFont { .. } => F::ESCP2,
            Self::Turn(Switch::Proportional, true) => F::PROPORTIONAL,
            Self::Turn(Switch::Tall, _) => F::DOUBLE_HEIGHT,
            Self::Set(Setting::Justify, _) => F::JUSTIFY,
            Self::DefineGlyphs(_) | Self::CopyGlyphs | Self::Turn(Switch::UserGlyphs, _) => {
                F::USER_GLYPHS
            }
            Self::Score { .. } => F::SCORE,
            Self::BarCode(_) => F::BAR_CODES,
            Self::Do(Action::OneWayLine) => F::ONE_WAY_LINE,
            Self::FeedUnit(_) => F::FEED_UNIT,
            Self::Emulation(_) => F::SELECT_EMULATION,
            _ => F::empty(),
        }
    }

    /// Whether it marks, moves or cuts the paper, or opens a drawer, and so is more than a setting.
    pub fn marks_or_feeds(&self) -> bool {
        use Action::{FormFeed, LineFeed, NewLine, ReverseLineFeed, VerticalTab};
        use Measured::{Code, Cut, Dots, Drawer, EndLine, EndSheet, Feed, NextSheet, Row, Rule};
        if let Self::Several(steps) = self {
            return steps.iter().any(Self::marks_or_feeds);
        }
        matches!(
            self,
            Self::Text(_)
                | Self::Literal(_)
                | Self::Skip { .. }
                | Self::Image { .. }
                | Self::NineDotImage { .. }
                | Self::Raster(_)
                | Self::Tiff(_)
                | Self::Measured(
                    Code(_)
                        | Cut
                        | Dots(_)
                        | Drawer(_)
                        | EndLine(_)
                        | EndSheet
                        | Feed(_)
                        | NextSheet
                        | Row(_)
                        | Rule { .. }
                )
                | Self::BarCode(_)
                | Self::FeedTo(_)
                | Self::FeedBy(_)
                | Self::Do(LineFeed | VerticalTab | FormFeed | NewLine | ReverseLineFeed)
                | Self::Set(Setting::Feed | Setting::ReverseFeed, _)
        )
    }

    /// Whether the ESC/P Reference Manual lists it as working after `ESC ( G`.
    pub fn works_in_graphics_mode(&self) -> bool {
        use Action::{CarriageReturn, FormFeed, LineFeed, Null, Reset};
        matches!(
            self,
            Self::Do(Null | LineFeed | FormFeed | CarriageReturn | Reset)
                | Self::Set(Setting::SheetFeeder | Setting::Spacing360 | Setting::Colour, _)
                | Self::Turn(Switch::OneWay, _)
                | Self::MoveTo(_)
                | Self::MoveBy(_)
                | Self::FeedTo(_)
                | Self::FeedBy(_)
                | Self::Unit(_)
                | Self::FormUnits(_)
                | Self::PageMargins { .. }
                | Self::GraphicsMode
                | Self::Raster(_)
                | Self::Tiff(_)
                | Self::Inert(_)
        )
    }
}
