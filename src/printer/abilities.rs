//! The ways in which one printer differs from another of its family.

use bitflags::bitflags;

bitflags! {
    /// Commands that only some printers have.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct Features: u32 {
        /// `ESC $`
        const ABSOLUTE_MOVE = 1;
        /// `ESC \`; IBM's `ESC d` and `ESC e`
        const RELATIVE_MOVE = 1 << 1;
        /// `ESC D`
        const TAB_LIST = 1 << 2;
        /// Epson's `ESC e`
        const TAB_INCREMENT = 1 << 3;
        /// `ESC f`
        const SKIP = 1 << 4;
        /// `ESC B`
        const VERTICAL_TABS = 1 << 5;
        /// `ESC l`; IBM's `ESC X`
        const LEFT_MARGIN = 1 << 6;
        /// `ESC !`
        const MASTER_SELECT = 1 << 7;
        /// `ESC x` and `ESC k`; IBM's `ESC I`
        const LETTER_QUALITY = 1 << 8;
        /// `ESC SP`
        const CHARACTER_GAP = 1 << 9;
        /// `ESC g`
        const PITCH_15 = 1 << 10;
        /// Condensed elite
        const PITCH_20 = 1 << 11;
        /// `ESC t`, `ESC 6` and `ESC 7`
        const CHARACTER_TABLE = 1 << 12;
        /// `ESC ( t`; IBM's `ESC [ T`
        const LOAD_CODE_PAGE = 1 << 13;
        /// `ESC +`
        const FEED_360 = 1 << 14;
        /// `ESC .`, `ESC X` and the `ESC (` page commands
        const ESCP2 = 1 << 15;
        /// `ESC 4`
        const ITALIC = 1 << 16;
        /// `ESC p`; IBM's `ESC P`
        const PROPORTIONAL = 1 << 17;
        /// `ESC w`
        const DOUBLE_HEIGHT = 1 << 18;
        /// `ESC a`
        const JUSTIFY = 1 << 19;
        /// `ESC &`; IBM's `ESC =`
        const USER_GLYPHS = 1 << 20;
        /// `ESC ( -`; IBM's `ESC [ -`
        const SCORE = 1 << 21;
        /// `ESC ( B`
        const BAR_CODES = 1 << 22;
        /// `ESC <`
        const ONE_WAY_LINE = 1 << 23;
        /// IBM's `ESC [ \`
        const FEED_UNIT = 1 << 24;
        /// Oki's `ESC {`
        const SELECT_EMULATION = 1 << 25;
        /// `GS V`, and a connector for a cash drawer
        const CUTTER_AND_DRAWER = 1 << 26;
        /// `ESC r` on a ribbon of two colours
        const RED = 1 << 27;
        /// `DLE EOT` and `GS r`
        const STATUS_QUESTIONS = 1 << 28;
    }
}

impl Features {
    /// Those that an owner can say are missing, each with its name.
    pub const OPTIONAL: [(&str, Self); 13] = [
        ("AbsoluteMove", Self::ABSOLUTE_MOVE),
        ("RelativeMove", Self::RELATIVE_MOVE),
        ("Tabs", Self::TAB_LIST.union(Self::TAB_INCREMENT)),
        ("Margin", Self::LEFT_MARGIN),
        ("VerticalTabs", Self::VERTICAL_TABS),
        ("FineFeed", Self::FEED_360),
        ("ESCP2", Self::ESCP2),
        ("MasterSelect", Self::MASTER_SELECT),
        ("Italic", Self::ITALIC),
        ("Spacing", Self::CHARACTER_GAP),
        ("LetterQuality", Self::LETTER_QUALITY),
        ("15cpi", Self::PITCH_15),
        ("20cpi", Self::PITCH_20),
    ];
}

bitflags! {
    /// Ways in which a printer departs from its family.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Quirks: u32 {
        /// `ESC Q` erases the tab stops.
        const RIGHT_MARGIN_CLEARS_TABS = 1;
        /// `ESC Q` is refused for the carriage's last column.
        const RIGHT_MARGIN_STOPS_SHORT = 1 << 1;
        /// Each graphics command is a stroke of its own, so a split costs one more turn.
        const GRAPHICS_STOP_HEAD = 1 << 2;
        /// Condensed text wraps at 132 columns until `ESC Q` is sent.
        const CONDENSED_WRAPS_EARLY = 1 << 3;
        /// Bold has no effect at 12 cpi.
        const ELITE_BEATS_BOLD = 1 << 4;
        /// Bold suspends condensed mode.
        const BOLD_BEATS_CONDENSED = 1 << 5;
        /// A relative move past a margin stops there instead of being ignored.
        const MOVES_CLAMP = 1 << 6;
        /// A 24-pin head spaces 8-dot graphics at 72 dpi, not 60.
        const EIGHT_DOT_AT_72 = 1 << 7;
        /// Once the vertical stops are erased, VT feeds a line instead of acting as CR.
        const VT_ALWAYS_FEEDS = 1 << 8;
        /// `ESC !` sets pitch and weight, and leaves italic and underline alone.
        const MASTER_SELECT_SKIPS_STYLES = 1 << 9;
        /// Manuals agree on what `ESC e` counts in only while pica is in force.
        const TAB_INCREMENT_NEEDS_PICA = 1 << 10;
        /// The paper steps in 1/144 in, so of feeds in 1/216 in only multiples of three are exact.
        const FEEDS_IN_144THS = 1 << 11;
        /// HT, SI, `ESC 4` and `ESC R` each print the line so far, which costs a turn.
        const TABS_STOP_HEAD = 1 << 12;
        /// Graphics print left to right, whatever `ESC U` says.
        const GRAPHICS_ONE_WAY = 1 << 13;
        /// Letters at 15 cpi are two thirds as tall.
        const SHORT_AT_15_CPI = 1 << 14;
        /// Each change of double strike within a line drops the print by a feed step.
        const DOUBLE_STRIKE_DROPS = 1 << 15;
        /// `ESC .` works only after `ESC ( G`, and then text and most commands do not.
        const RASTER_NEEDS_GRAPHICS_MODE = 1 << 16;
        /// It is sold in East Asia, and may read two codes from 0x80 up as one ideograph.
        const MAY_PAIR_BYTES = 1 << 17;
        /// Its `ESC {` takes `@` for Epson, where other Okis take `A`.
        const EPSON_IS_AT_SIGN = 1 << 18;
        /// It prints a line dot row by dot row, so no feed is less than the line is tall.
        const FEEDS_PAST_EACH_LINE = 1 << 19;
    }
}

/// What the power-on tab stops do when the pitch changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DefaultTabs {
    Move,
    Stay,
    /// The manual is silent: shown as moving, never relied on.
    Unstated,
}
