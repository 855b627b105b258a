//! The table of models. Speeds are rated or typical figures; none was measured.

use super::speed::Speeds;
use super::{DefaultTabs, Dialect, Features as F, Head, Length, Model, Quirks as Q, Typeface};

const NARROW: Length = Length::inches(8);
const MEDIUM: Length = Length::fraction(106, 10);
const WIDE: Length = Length::fraction(136, 10);

const fn all(parts: &[F]) -> F {
    match parts {
        [] => F::empty(),
        [first, rest @ ..] => first.union(all(rest)),
    }
}

const fn each(parts: &[Q]) -> Q {
    match parts {
        [] => Q::empty(),
        [first, rest @ ..] => first.union(each(rest)),
    }
}

/// Draft characters per second at 10 cpi, with the paper's inches per second and start-up time.
const fn speeds(cps: f64, (feed, feed_start): (f64, f64)) -> Speeds {
    Speeds { head: cps / 10.0, feed, feed_start }
}

const FEED_9_PIN: (f64, f64) = (1.4, 0.030);
const FEED_24_PIN: (f64, f64) = (3.7, 0.015);
const FEED_LX: (f64, f64) = (2.9, 0.031);
const FEED_FAST: (f64, f64) = (5.0, 0.029);

/// At a cut sheet's top and bottom. The wider pair is the LQ-500's, and serves where none is known.
const WIDE_SHEET_MARGINS: (Length, Length) =
    (Length::from_millimetres(8.5), Length::from_millimetres(13.5));
pub const NARROW_SHEET_MARGINS: (Length, Length) = (Length::step(6), Length::step(6));

const EVERY_EPSON: F = all(&[F::LEFT_MARGIN, F::ITALIC, F::ONE_WAY_LINE]);
const EVERY_CLONE: F = all(&[EVERY_EPSON, F::TAB_LIST, F::LETTER_QUALITY, F::CHARACTER_TABLE]);
const MOVES: F = F::ABSOLUTE_MOVE.union(F::RELATIVE_MOVE);
const FX_80: F = all(&[F::VERTICAL_TABS, F::MASTER_SELECT, F::PROPORTIONAL, F::USER_GLYPHS]);
const FX_286: F =
    all(&[EVERY_CLONE, FX_80, MOVES, F::CHARACTER_GAP, F::PITCH_20, F::DOUBLE_HEIGHT, F::JUSTIFY]);
const RECENT: F = all(&[F::PITCH_15, F::LOAD_CODE_PAGE, F::BAR_CODES]);
const LQ: F = all(&[FX_286, F::PITCH_15, F::FEED_360, F::SCORE]);
const EVERY_IBM: F = all(&[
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

const LQ_FACES: &[(Typeface, u8)] = &[
    (Typeface::Roman, 0),
    (Typeface::Sans, 1),
    (Typeface::Courier, 2),
    (Typeface::Prestige, 3),
    (Typeface::Script, 4),
    (Typeface::OcrB, 5),
];

const GENERIC_9: Model = Model {
    id: "generic-9pin",
    paper_paths: b"",
    maker: "Generic",
    name: "9-pin ESC/P",
    dialect: Dialect::Epson,
    head: Head::Nine,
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

const GENERIC_24: Model = Model {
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

const EPSON_9: Model = Model {
    maker: "Epson",
    features: FX_286.union(RECENT),
    quirks: Q::empty(),
    modes: &[0, 1, 2, 3, 4, 5, 6, 7],
    code_pages: &["437", "850"],
    national_sets: 13,
    ..GENERIC_9
};

const RECENT_9: Model = Model { sheet_margins: NARROW_SHEET_MARGINS, ..EPSON_9 };

const EPSON_24: Model = Model {
    maker: "Epson",
    features: all(&[LQ, RECENT, F::ESCP2]).difference(F::JUSTIFY),
    refuses: F::JUSTIFY,
    quirks: Q::SHORT_AT_15_CPI.union(Q::RASTER_NEEDS_GRAPHICS_MODE),
    modes: &[0, 1, 2, 3, 4, 6, 32, 33, 38, 39, 40],
    code_pages: &["437", "850"],
    typefaces: LQ_FACES,
    ..GENERIC_24
};

const RECENT_24: Model = Model { sheet_margins: NARROW_SHEET_MARGINS, ..EPSON_24 };

const IBM_9: Model = Model {
    maker: "IBM",
    dialect: Dialect::Ibm,
    features: EVERY_IBM,
    quirks: each(&[Q::MOVES_CLAMP, Q::BOLD_BEATS_CONDENSED, Q::VT_ALWAYS_FEEDS]),
    default_tabs: DefaultTabs::Move,
    national_sets: 0,
    typefaces: &[(Typeface::Courier, 2)],
    ..GENERIC_9
};

const IBM_24: Model = Model {
    head: Head::TwentyFour,
    features: all(&[EVERY_IBM, F::RELATIVE_MOVE, F::FEED_UNIT]),
    quirks: IBM_9.quirks.union(Q::EIGHT_DOT_AT_72),
    modes: &[0, 1, 2, 3, 32, 33, 39, 40],
    speeds: speeds(200.0, FEED_24_PIN),
    ..IBM_9
};

const FX_890: Model = Model {
    id: "epson-fx-890",
    paper_paths: b"FB12",
    name: "FX-890",
    speeds: speeds(419.0, FEED_FAST),
    ..RECENT_9
};

/// A unit that may start in a double-byte mode is sent no code from 0x80 up.
const ASIAN_24: Model = Model {
    id: "generic-24pin-asian",
    name: "24-pin ESC/P Asian",
    quirks: GENERIC_24.quirks.union(Q::MAY_PAIR_BYTES),
    code_pages: &[],
    ..GENERIC_24
};

const LQ_630K: Model = Model {
    id: "epson-lq-630k",
    maker: "Epson",
    name: "LQ-630K",
    carriage: Length::fraction(82, 10),
    ..ASIAN_24
};

const LX_350: Model =
    Model { id: "epson-lx-350", name: "LX-350", speeds: speeds(260.0, FEED_LX), ..RECENT_9 };

const PROPRINTER_III: Model = Model {
    id: "ibm-proprinter-iii",
    name: "Proprinter III",
    refuses: F::LOAD_CODE_PAGE,
    quirks: each(&[IBM_9.quirks, Q::FEEDS_IN_144THS, Q::GRAPHICS_STOP_HEAD]),
    speeds: speeds(270.0, FEED_9_PIN),
    ..IBM_9
};

const PROPRINTER_X24: Model = Model {
    id: "ibm-proprinter-x24",
    name: "Proprinter X24",
    refuses: F::LOAD_CODE_PAGE,
    ..IBM_24
};

const ML_320: Model = Model {
    id: "oki-ml-320",
    maker: "Oki",
    name: "Microline 320 Epson mode",
    features: FX_286.union(F::SELECT_EMULATION),
    quirks: Q::FEEDS_IN_144THS,
    narrowest_line: Length::inches(1),
    code_pages: &["437"],
    speeds: speeds(290.0, FEED_9_PIN),
    ..EPSON_9
};

const ML_390: Model = Model {
    id: "oki-ml-390",
    maker: "Oki",
    name: "Microline 390 Epson mode",
    features: EPSON_24.features.union(F::SELECT_EMULATION),
    quirks: EPSON_24.quirks.union(Q::EIGHT_DOT_AT_72),
    narrowest_line: Length::inches(1),
    code_pages: &["437"],
    typefaces: GENERIC_9.typefaces,
    speeds: speeds(260.0, FEED_24_PIN),
    ..EPSON_24
};

/// Every row.
pub static MODELS: [Model; 36] = [
    Model {
        id: "epson-rx-80",
        name: "RX-80",
        features: all(&[EVERY_EPSON, F::TAB_INCREMENT, F::SKIP]),
        quirks: each(&[
            Q::RIGHT_MARGIN_CLEARS_TABS,
            Q::GRAPHICS_STOP_HEAD,
            Q::ELITE_BEATS_BOLD,
            Q::BOLD_BEATS_CONDENSED,
            Q::TAB_INCREMENT_NEEDS_PICA,
            Q::DOUBLE_STRIKE_DROPS,
        ]),
        refuses: F::PROPORTIONAL.union(F::USER_GLYPHS),
        modes: &[0, 1, 2, 3, 4, 6],
        code_pages: &[],
        national_sets: 11,
        typefaces: &[],
        speeds: speeds(100.0, (1.0, 0.035)),
        ..EPSON_9
    },
    Model {
        id: "epson-t-750",
        name: "ActionPrinter T-750",
        carriage: WIDE,
        features: FX_286,
        refuses: F::SKIP,
        default_tabs: DefaultTabs::Stay,
        code_pages: &["437"],
        speeds: speeds(200.0, FEED_9_PIN),
        ..EPSON_9
    },
    Model {
        id: "printronix-s828",
        maker: "Printronix",
        name: "S828 Epson mode",
        carriage: WIDE,
        features: all(&[FX_286, F::PITCH_15, F::SCORE]),
        refuses: F::TAB_INCREMENT,
        quirks: each(&[Q::GRAPHICS_STOP_HEAD, Q::RIGHT_MARGIN_STOPS_SHORT, Q::VT_ALWAYS_FEEDS]),
        default_tabs: DefaultTabs::Move,
        code_pages: &["437"],
        typefaces: &[(Typeface::Courier, 0), (Typeface::Sans, 2)],
        speeds: speeds(800.0, FEED_FAST),
        ..EPSON_9
    },
    Model {
        id: "printronix-s828-ibm",
        maker: "Printronix",
        name: "S828 IBM mode",
        carriage: WIDE,
        features: all(&[EVERY_IBM, F::RELATIVE_MOVE, F::LOAD_CODE_PAGE]),
        refuses: F::SCORE,
        quirks: IBM_9.quirks.union(Q::GRAPHICS_STOP_HEAD),
        offers_2381: true,
        speeds: speeds(800.0, FEED_FAST),
        ..IBM_9
    },
    FX_890,
    Model { id: "epson-fx-2190", name: "FX-2190", carriage: WIDE, ..FX_890 },
    Model {
        id: "epson-dfx-9000",
        name: "DFX-9000",
        carriage: WIDE,
        paper_paths: b"FB",
        speeds: speeds(1000.0, FEED_FAST),
        ..FX_890
    },
    LX_350,
    Model { id: "epson-lx-1350", name: "LX-1350", carriage: WIDE, ..LX_350 },
    Model { id: "epson-lx-310", name: "LX-310", speeds: speeds(260.0, FEED_LX), ..RECENT_9 },
    Model {
        id: "epson-lx-300",
        name: "LX-300",
        features: all(&[EVERY_CLONE, F::VERTICAL_TABS, F::MASTER_SELECT, F::PITCH_20, F::JUSTIFY]),
        refuses: F::ABSOLUTE_MOVE.union(F::DOUBLE_HEIGHT),
        quirks: Q::GRAPHICS_STOP_HEAD,
        code_pages: &["437"],
        speeds: speeds(220.0, FEED_LX),
        ..EPSON_9
    },
    Model { id: "epson-lx-300-plus", name: "LX-300+", speeds: speeds(225.0, FEED_LX), ..RECENT_9 },
    Model {
        id: "epson-fx-80",
        name: "FX-80",
        features: all(&[EVERY_EPSON, FX_80, F::TAB_LIST]),
        quirks: each(&[
            Q::CONDENSED_WRAPS_EARLY,
            Q::ELITE_BEATS_BOLD,
            Q::BOLD_BEATS_CONDENSED,
            Q::MASTER_SELECT_SKIPS_STYLES,
            Q::TABS_STOP_HEAD,
            Q::GRAPHICS_STOP_HEAD,
            Q::GRAPHICS_ONE_WAY,
        ]),
        modes: &[0, 1, 2, 3, 4, 5, 6],
        code_pages: &[],
        national_sets: 9,
        typefaces: &[],
        ..EPSON_9
    },
    Model {
        id: "epson-lq-850",
        paper_paths: b"12",
        name: "LQ-850",
        features: LQ,
        refuses: F::empty(),
        quirks: Q::SHORT_AT_15_CPI,
        code_pages: &["437"],
        typefaces: GENERIC_9.typefaces,
        ..EPSON_24
    },
    Model {
        id: "epson-lq-590",
        paper_paths: b"FB12",
        name: "LQ-590",
        speeds: speeds(330.0, FEED_FAST),
        ..RECENT_24
    },
    Model { id: "epson-lq-350", name: "LQ-350", speeds: speeds(260.0, FEED_24_PIN), ..RECENT_24 },
    Model {
        id: "epson-lq-690",
        name: "LQ-690",
        carriage: MEDIUM,
        speeds: speeds(330.0, FEED_24_PIN),
        ..RECENT_24
    },
    Model {
        id: "epson-lq-2190",
        paper_paths: b"FB12",
        name: "LQ-2190",
        carriage: WIDE,
        speeds: speeds(360.0, (5.0, 0.012)),
        ..RECENT_24
    },
    LQ_630K,
    Model { id: "epson-lq-690k", name: "LQ-690K", carriage: MEDIUM, ..LQ_630K },
    Model { id: "epson-lq-1600k", name: "LQ-1600K", carriage: WIDE, ..LQ_630K },
    Model {
        id: "epson-plq-20",
        maker: "Epson",
        name: "PLQ-20",
        carriage: Length::fraction(94, 10),
        speeds: speeds(360.0, FEED_24_PIN),
        ..GENERIC_24
    },
    PROPRINTER_III,
    Model {
        id: "ibm-proprinter-iii-xl",
        name: "Proprinter III XL",
        carriage: WIDE,
        ..PROPRINTER_III
    },
    PROPRINTER_X24,
    Model { id: "ibm-proprinter-xl24", name: "Proprinter XL24", carriage: WIDE, ..PROPRINTER_X24 },
    Model {
        id: "ibm-proprinter-x24e",
        name: "Proprinter X24E",
        features: IBM_24.features.union(F::LOAD_CODE_PAGE),
        code_pages: &["437", "850"],
        ..IBM_24
    },
    ML_320,
    Model { id: "oki-ml-321", name: "Microline 321 Epson mode", carriage: WIDE, ..ML_320 },
    ML_390,
    Model { id: "oki-ml-391", name: "Microline 391 Epson mode", carriage: WIDE, ..ML_390 },
    GENERIC_9,
    Model { id: "generic-9pin-wide", name: "9-pin ESC/P wide", carriage: WIDE, ..GENERIC_9 },
    GENERIC_24,
    Model { id: "generic-24pin-wide", name: "24-pin ESC/P wide", carriage: WIDE, ..GENERIC_24 },
    ASIAN_24,
];

pub fn find_model(id: &str) -> Option<&'static Model> {
    MODELS.iter().find(|model| model.id.eq_ignore_ascii_case(id))
}

/// A wide printer that has every command of its family, for streams of unknown origin.
pub fn permissive_model(dialect: Dialect, head: Head, escp2: bool) -> Model {
    let family = match dialect {
        Dialect::Epson => head.pick(GENERIC_9, GENERIC_24),
        Dialect::Ibm => head.pick(IBM_9, IBM_24),
    };
    let mut features = F::all();
    features.set(F::ESCP2, escp2);
    let nine_pin_modes = EPSON_9.modes;
    let later_modes = &[0, 1, 2, 3, 4, 5, 6, 7, 32, 33, 38, 39, 40, 64, 65, 70, 71, 72, 73];
    Model {
        id: "detected",
        maker: "",
        name: "printer",
        carriage: WIDE,
        features,
        quirks: family.quirks - Q::GRAPHICS_STOP_HEAD,
        sheet_margins: NARROW_SHEET_MARGINS,
        modes: head.pick(nine_pin_modes, later_modes),
        national_sets: u8::MAX,
        typefaces: if dialect == Dialect::Ibm { family.typefaces } else { LQ_FACES },
        ..family
    }
}
