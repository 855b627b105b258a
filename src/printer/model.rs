//! What one row of the table of models says, and what follows from it.

use super::speed::Speeds;
use super::{
    DefaultTabs, DoubleByte, Features, Grid, Head, ImageMode, Length, Pitch, Quirks, Style,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    Epson,
    Ibm,
    EscPos,
    Microline,
    Pcl,
}

impl Language {
    pub const ALL: [Self; 5] = [Self::Epson, Self::Ibm, Self::EscPos, Self::Microline, Self::Pcl];
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Typeface {
    #[default]
    Roman,
    Sans,
    Courier,
    Prestige,
    Script,
    OcrB,
    OcrA,
}

impl Typeface {
    pub fn name(self) -> &'static str {
        ["Roman", "Sans", "Courier", "Prestige", "Script", "OCRB", "OCRA"][self as usize]
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Quality {
    Draft,
    #[default]
    Normal,
    High,
}

#[derive(Clone, Copy, Debug)]
pub struct Model {
    pub id: &'static str,
    pub maker: &'static str,
    pub name: &'static str,
    pub language: Language,
    pub head: Head,
    pub carriage: Length,
    /// If it takes only rolls: the width of each and what the head reaches of it, widest first.
    pub rolls: &'static [(Length, Length)],
    /// What the encoder may send.
    pub features: Features,
    /// What a manual says is missing. The virtual printer ignores these; a command in neither
    /// set is obeyed, with a warning.
    pub refuses: Features,
    pub quirks: Quirks,
    /// How far past the head a cut sheet is loaded, and how far before its end it leaves the rollers.
    pub sheet_margins: (Length, Length),
    /// The closest that the left and right margins may be.
    pub narrowest_line: Length,
    pub default_tabs: DefaultTabs,
    /// The parameters of `ESC EM` that choose a tractor or a bin.
    pub paper_paths: &'static [u8],
    /// Numbers of the bit-image modes.
    pub modes: &'static [u8],
    /// The code pages that every unit holds.
    pub code_pages: &'static [&'static str],
    /// How many of the national sets 0, 1, 2 ... it holds.
    pub national_sets: u8,
    /// Letter-quality faces, with the number that selects each. The first is the usual one.
    pub typefaces: &'static [(Typeface, u8)],
    /// Whether the panel offers IBM's 2381 Plus in place of the XL III.
    pub offers_2381: bool,
    /// The ideographs that this unit holds. No row says so: a model's name does not prove it.
    pub double_byte: Option<DoubleByte>,
    pub speeds: Speeds,
}

impl Model {
    pub fn has(&self, features: Features) -> bool {
        self.features.contains(features)
    }

    pub fn suffers(&self, quirk: Quirks) -> bool {
        self.quirks.contains(quirk)
    }

    pub fn full_name(&self) -> String {
        format!("{} {}", self.maker, self.name).trim().to_owned()
    }

    pub fn columns(&self) -> i32 {
        self.carriage.steps(Pitch::Pica.width())
    }

    /// The same printer, found to lack some commands.
    pub fn without(mut self, lacking: Features) -> Self {
        self.features -= lacking;
        // ESC/P2's graphics mode has no other way to move.
        if !self.has(Features::ABSOLUTE_MOVE | Features::RELATIVE_MOVE | Features::FEED_360) {
            self.features -= Features::ESCP2;
        }
        if !self.has(Features::LETTER_QUALITY) {
            self.typefaces = &[];
        }
        self
    }

    /// The same printer with its panel set to emulate the 2381 Plus.
    pub fn as_2381(mut self) -> Self {
        self.features = (self.features | Features::SCORE) - Features::ONE_WAY_LINE;
        self.refuses = (self.refuses | Features::ONE_WAY_LINE) - Features::SCORE;
        self
    }

    /// Widest first.
    pub fn pitches(&self) -> impl Iterator<Item = Pitch> {
        Pitch::ALL.into_iter().filter(|pitch| match pitch {
            Pitch::Fifteen => self.has(Features::PITCH_15),
            Pitch::CondensedElite => self.has(Features::PITCH_20),
            Pitch::FontA | Pitch::FontB => self.head == Head::Receipt,
            _ => self.head != Head::Receipt,
        })
    }

    /// Plain type in its widest pitch.
    pub fn plain_style(&self) -> Style {
        Style::at(self.pitches().next().unwrap_or_default())
    }

    /// The nearest style that this printer can set without changing the pitch.
    pub fn printable_style(&self, mut style: Style) -> Style {
        let bold_conflicts = (style.pitch.is_condensed()
            && self.suffers(Quirks::BOLD_BEATS_CONDENSED))
            || (style.pitch == Pitch::Elite && self.suffers(Quirks::ELITE_BEATS_BOLD));
        if style.bold && bold_conflicts {
            style.bold = false;
            style.double_strike = true;
        }
        if style.italic && !self.has(Features::ITALIC) {
            style.italic = false;
            style.underline = true;
        }
        style
    }

    /// The unit of `ESC SP`, and of `ESC \` until `ESC ( U` changes that.
    pub fn gap_step(&self, letter_quality: bool) -> Length {
        match self.head {
            Head::Receipt => self.head.finest_column(),
            Head::TwentyFour if letter_quality => Length::step(180),
            Head::Nine | Head::TwentyFour => Length::step(120),
        }
    }

    /// The largest step of `ESC e`, in columns.
    pub fn widest_tab_increment(pitch: Pitch) -> u8 {
        match pitch {
            Pitch::Pica => 21,
            Pitch::Elite | Pitch::Fifteen | Pitch::FontA | Pitch::FontB => 25,
            Pitch::Condensed | Pitch::CondensedElite => 36,
        }
    }

    /// The smallest move of the paper.
    pub fn finest_feed(&self) -> Length {
        if self.has(Features::FEED_360) { Length::step(360) } else { self.head.feed_step() }
    }

    /// The smallest `ESC J` that always moves the paper by what it says.
    pub fn exact_feed(&self) -> Length {
        if self.suffers(Quirks::FEEDS_IN_144THS) { Length::step(72) } else { self.head.feed_step() }
    }

    /// The feed that puts a pass as nearly as may be `distance` below one at an exact feed.
    pub fn interleave_feed(&self, distance: Length) -> Length {
        if self.suffers(Quirks::FEEDS_IN_144THS) {
            distance.ceil_to(self.finest_feed())
        } else {
            distance.floor_to(self.finest_feed())
        }
    }

    /// Where the paper stands once it has been told to feed to `y`.
    pub fn paper_position(&self, y: Length) -> Length {
        if self.suffers(Quirks::FEEDS_IN_144THS) { y.floor_to(Length::step(144)) } else { y }
    }

    pub fn is_short_at(&self, pitch: Pitch) -> bool {
        pitch == Pitch::Fifteen && self.suffers(Quirks::SHORT_AT_15_CPI)
    }

    pub fn image_modes(&self) -> impl Iterator<Item = ImageMode> + use<> {
        let head = self.head;
        self.modes.iter().filter_map(move |&number| ImageMode::on(head, number))
    }

    /// The distance between the rows of a band printed in `mode`.
    pub fn row_step(&self, mode: ImageMode) -> Length {
        let eight_dot_at_72 = self.head.is_coarse() || self.suffers(Quirks::EIGHT_DOT_AT_72);
        Length::step(match mode.pins {
            8 if eight_dot_at_72 => 72,
            8 => 60,
            24 => 180,
            _ => 360,
        })
    }

    /// The modes that the encoder sends. Where 8-dot rows do not fall on a 24-pin head's own
    /// pins, makers disagree on how they print, so those are left out.
    pub fn exact_modes(&self) -> impl Iterator<Item = ImageMode> {
        self.image_modes().filter(|&mode| self.row_step(mode).is_multiple_of(self.head.pin_pitch()))
    }

    /// Every grid on which this printer can place any pattern of dots.
    pub fn grids(&self) -> Vec<Grid> {
        let downs: &[i32] = match (self.head, self.has(Features::FEED_360)) {
            (Head::Nine, _) if self.suffers(Quirks::FEEDS_IN_144THS) => &[72, 144],
            (Head::Nine, _) => &[72, 144, 216],
            (Head::Receipt, _) => &[72, 144],
            (Head::TwentyFour, false) => &[60, 180],
            (Head::TwentyFour, true) => &[60, 180, 360],
        };
        let mut grids = Vec::new();
        for &down in downs {
            let row_step = Length::step(down).max(self.head.pin_pitch());
            let usable = |mode: &ImageMode| self.row_step(*mode) == row_step;
            grids.extend(self.exact_modes().filter(usable).map(|mode| Grid::new(mode.dpi, down)));
        }
        grids.sort_by_key(|grid| (grid.down, grid.across));
        grids.dedup();
        grids
    }

    pub fn grid_for(&self, quality: Quality) -> Grid {
        match (self.head, quality) {
            (Head::Nine, Quality::Draft) => Grid::new(240, 72),
            (Head::Nine, Quality::High) if !self.suffers(Quirks::FEEDS_IN_144THS) => {
                Grid::new(240, 216)
            }
            (Head::Nine, _) => Grid::new(240, 144),
            (Head::Receipt, Quality::Draft) => Grid::new(160, 72),
            (Head::Receipt, _) => Grid::new(160, 144),
            (Head::TwentyFour, Quality::Draft) => Grid::new(120, 180),
            (Head::TwentyFour, Quality::High) if self.has(Features::FEED_360) => {
                Grid::new(360, 360)
            }
            (Head::TwentyFour, _) => Grid::new(360, 180),
        }
    }

    /// The resolution of the grey picture that is reduced to dots: finer than the head prints.
    pub fn grey_grid(&self, quality: Quality) -> Grid {
        match (self.head, quality) {
            (Head::Nine, Quality::Draft) => Grid::new(720, 216),
            (Head::Nine | Head::Receipt, _) => Grid::new(480, 432),
            (Head::TwentyFour, _) => Grid::new(720, 360),
        }
    }

    /// The widest paper that goes in, tractor strips included.
    pub fn widest_paper(&self) -> Length {
        self.rolls.first().map_or(self.carriage + Length::fraction(24, 10), |roll| roll.0)
    }

    /// What the head reaches of paper this wide, if the printer takes only rolls.
    pub fn reach_on_roll(&self, width: Length) -> Option<Length> {
        let fits = self.rolls.iter().find(|roll| roll.0 <= width + Length::from_millimetres(1.0));
        fits.map(|roll| roll.1).or(self.rolls.last().map(|roll| roll.1.min(width)))
    }
}
