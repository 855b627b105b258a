//! What the models of one family share.

use super::speed::Speeds;
use super::{
    DefaultTabs, Features as F, Head, LONGEST_FORM, Language, Length, Model, Quirks as Q, Typeface,
};

pub const NARROW: Length = Length::inches(8);
pub const MEDIUM: Length = Length::fraction(106, 10);
pub const WIDE: Length = Length::fraction(136, 10);

pub const fn all(parts: &[F]) -> F {
    match parts {
        [] => F::empty(),
        [first, rest @ ..] => first.union(all(rest)),
    }
}

pub const fn each(parts: &[Q]) -> Q {
    match parts {
        [] => Q::empty(),
        [first, rest @ ..] => first.union(each(rest)),
    }
}

/// Draft characters per second at 10 cpi, with the paper's inches per second and start-up time.
pub const fn speeds(cps: f64, (feed, feed_start): (f64, f64)) -> Speeds {
    Speeds { head: cps / 10.0, feed, feed_start }
}

pub const FEED_9_PIN: (f64, f64) = (1.4, 0.030);
pub const FEED_24_PIN: (f64, f64) = (3.7, 0.015);
pub const FEED_LX: (f64, f64) = (2.9, 0.031);
pub const FEED_FAST: (f64, f64) = (5.0, 0.029);

/// At a cut sheet's top and bottom. The wider pair is the LQ-500's, and serves where none is known.
pub const WIDE_SHEET_MARGINS: (Length, Length) =
    (Length::from_millimetres(8.5), Length::from_millimetres(13.5));
pub const NARROW_SHEET_MARGINS: (Length, Length) = (Length::step(6), Length::step(6));

pub const EVERY_EPSON: F = all(&[F::LEFT_MARGIN, F::ITALIC, F::ONE_WAY_LINE]);
pub const EVERY_CLONE: F = all(&[EVERY_EPSON, F::TAB_LIST, F::LETTER_QUALITY, F::CHARACTER_TABLE]);
pub const MOVES: F = F::ABSOLUTE_MOVE.union(F::RELATIVE_MOVE);
pub const FX_80: F = all(&[F::VERTICAL_TABS, F::MASTER_SELECT, F::PROPORTIONAL, F::USER_GLYPHS]);
pub const FX_286: F =
    all(&[EVERY_CLONE, FX_80, MOVES, F::CHARACTER_GAP, F::PITCH_20, F::DOUBLE_HEIGHT, F::JUSTIFY]);
pub const RECENT: F = all(&[F::PITCH_15, F::LOAD_CODE_PAGE, F::BAR_CODES]);
pub const LQ: F = all(&[FX_286, F::PITCH_15, F::FEED_360, F::SCORE]);
pub const EVERY_IBM: F = all(&[
    F::TAB_LIST,
    F::VERTICAL_TABS,
    F::LEFT_MARGIN,
    F::LETTER_QUALITY,
    F::CHARACTER_TABLE,
    F::PROPORTIONAL,
    F::USER_GLYPHS,
    F::DOUBLE_HEIGHT,
    F::ONE_WAY_LINE,
]);

pub const LQ_FACES: &[(Typeface, u8)] = &[
    (Typeface::Roman, 0),
    (Typeface::Sans, 1),
    (Typeface::Courier, 2),
    (Typeface::Prestige, 3),
    (Typeface::Script, 4),
    (Typeface::OcrB, 5),
];

pub const GENERIC_9: Model = Model {
    id: "generic-9pin",
    paper_paths: b"",
    maker: "Generic",
    name: "9-pin ESC/P",
    language: Language::Epson,
    head: Head::Nine,
    rolls: &[],
    carriage: NARROW,
    features: EVERY_CLONE,
    refuses: F::empty(),
    quirks: Q::GRAPHICS_STOP_HEAD,
    sheet_margins: WIDE_SHEET_MARGINS,
    narrowest_line: Length::fraction(2, 10),
    default_tabs: DefaultTabs::Unstated,
    modes: &[0, 1, 2, 3],
    code_pages: &["437"],
    national_sets: 9,
    typefaces: &[(Typeface::Roman, 0), (Typeface::Sans, 1)],
    offers_2381: false,
    double_byte: None,
    speeds: speeds(160.0, FEED_9_PIN),
};

pub const GENERIC_24: Model = Model {
    id: "generic-24pin",
    name: "24-pin ESC/P",
    head: Head::TwentyFour,
    features: all(&[EVERY_CLONE, MOVES, F::MASTER_SELECT, F::PITCH_15, F::PITCH_20]),
    quirks: Q::SHORT_AT_15_CPI,
    modes: &[0, 1, 2, 3, 32, 33, 39, 40],
    national_sets: 13,
    speeds: speeds(220.0, FEED_24_PIN),
    ..GENERIC_9
};

pub const EPSON_9: Model = Model {
    maker: "Epson",
    features: FX_286.union(RECENT),
    quirks: Q::empty(),
    modes: &[0, 1, 2, 3, 4, 5, 6, 7],
    code_pages: &["437", "850"],
    national_sets: 13,
    ..GENERIC_9
};

pub const RECENT_9: Model = Model { sheet_margins: NARROW_SHEET_MARGINS, ..EPSON_9 };

pub const EPSON_24: Model = Model {
    maker: "Epson",
    features: all(&[LQ, RECENT, F::ESCP2]).difference(F::JUSTIFY),
    refuses: F::JUSTIFY,
    quirks: Q::SHORT_AT_15_CPI.union(Q::RASTER_NEEDS_GRAPHICS_MODE),
    modes: &[0, 1, 2, 3, 4, 6, 32, 33, 38, 39, 40],
    code_pages: &["437", "850"],
    typefaces: LQ_FACES,
    ..GENERIC_24
};

pub const RECENT_24: Model = Model { sheet_margins: NARROW_SHEET_MARGINS, ..EPSON_24 };

pub const IBM_9: Model = Model {
    maker: "IBM",
    language: Language::Ibm,
    features: EVERY_IBM,
    quirks: each(&[Q::MOVES_CLAMP, Q::BOLD_BEATS_CONDENSED, Q::VT_ALWAYS_FEEDS]),
    default_tabs: DefaultTabs::Move,
    national_sets: 0,
    typefaces: &[(Typeface::Courier, 2)],
    ..GENERIC_9
};

pub const IBM_24: Model = Model {
    head: Head::TwentyFour,
    features: all(&[EVERY_IBM, F::RELATIVE_MOVE, F::FEED_UNIT]),
    quirks: IBM_9.quirks.union(Q::EIGHT_DOT_AT_72),
    modes: &[0, 1, 2, 3, 32, 33, 39, 40],
    speeds: speeds(200.0, FEED_24_PIN),
    ..IBM_9
};

const fn roll(millimetres: f64, half_dots: i32) -> (Length, Length) {
    (Length::from_millimetres(millimetres), Length::fraction(half_dots, 160))
}

/// Its speed gives the rated 4.7 lines a second.
pub const IMPACT_RECEIPT: Model = Model {
    id: "generic-escpos-impact",
    name: "ESC/POS impact",
    language: Language::EscPos,
    head: Head::Receipt,
    carriage: Length::fraction(400, 160),
    rolls: &[roll(76.0, 400), roll(69.5, 360), roll(57.5, 300)],
    features: all(&[
        F::CHARACTER_TABLE,
        F::LOAD_CODE_PAGE,
        F::CHARACTER_GAP,
        F::DOUBLE_HEIGHT,
        F::MASTER_SELECT,
        F::JUSTIFY,
        F::USER_GLYPHS,
        F::CUTTER_AND_DRAWER,
        F::RED,
    ]),
    quirks: Q::empty(),
    narrowest_line: Length::ZERO,
    modes: &[0, 1],
    code_pages: &["437", "850", "860", "863", "865"],
    national_sets: 1,
    typefaces: &[],
    speeds: speeds(210.0, (5.0, 0.0)),
    ..GENERIC_9
};

/// Only its streams are read. Its letters are drawn as 24 pins would.
pub fn thermal_model(width: Length) -> Model {
    Model {
        carriage: width,
        language: Language::EscPos,
        quirks: Q::FEEDS_PAST_EACH_LINE,
        narrowest_line: Length::ZERO,
        modes: &[],
        ..permissive_model(Language::Epson, Head::TwentyFour, false)
    }
}

/// A wide printer that has every command of its family, for streams of unknown origin.
pub fn permissive_model(language: Language, head: Head, escp2: bool) -> Model {
    let family = match language {
        Language::Epson => head.pick(GENERIC_9, GENERIC_24),
        Language::Ibm => head.pick(IBM_9, IBM_24),
        Language::EscPos => {
            return Model { id: "detected", maker: "", name: "printer", ..IMPACT_RECEIPT };
        }
        Language::Microline => Model { language, default_tabs: DefaultTabs::Move, ..GENERIC_9 },
        Language::Pcl => {
            Model { language, quirks: Q::empty(), default_tabs: DefaultTabs::Move, ..GENERIC_24 }
        }
    };
    let mut features = F::all();
    features.set(F::ESCP2, escp2);
    let nine_pin_modes = EPSON_9.modes;
    let later_modes = &[0, 1, 2, 3, 4, 5, 6, 7, 32, 33, 38, 39, 40, 64, 65, 70, 71, 72, 73];
    Model {
        id: "detected",
        maker: "",
        name: "printer",
        carriage: if language == Language::Pcl { LONGEST_FORM } else { WIDE },
        features,
        quirks: family.quirks - Q::GRAPHICS_STOP_HEAD,
        sheet_margins: NARROW_SHEET_MARGINS,
        modes: head.pick(nine_pin_modes, later_modes),
        national_sets: u8::MAX,
        typefaces: if language == Language::Ibm { family.typefaces } else { LQ_FACES },
        ..family
    }
}
