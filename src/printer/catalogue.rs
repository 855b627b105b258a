//! The table of models. Speeds are rated or typical figures; none was measured.

use super::families::{
    EPSON_9, EPSON_24, EVERY_CLONE, EVERY_EPSON, EVERY_IBM, FEED_9_PIN, FEED_24_PIN, FEED_FAST,
    FEED_LX, FX_80, FX_286, GENERIC_9, GENERIC_24, IBM_9, IBM_24, IMPACT_RECEIPT, LQ, MEDIUM,
    RECENT_9, RECENT_24, WIDE, all, each, speeds,
};
use super::{DefaultTabs, Features as F, Length, Model, Quirks as Q, Typeface};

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
pub static MODELS: [Model; 39] = [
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
    Model {
        id: "oki-ml-4410",
        name: "Microline 4410 Epson mode",
        carriage: WIDE,
        quirks: ML_320.quirks.union(Q::EPSON_IS_AT_SIGN),
        ..ML_320
    },
    ML_390,
    Model { id: "oki-ml-391", name: "Microline 391 Epson mode", carriage: WIDE, ..ML_390 },
    GENERIC_9,
    Model { id: "generic-9pin-wide", name: "9-pin ESC/P wide", carriage: WIDE, ..GENERIC_9 },
    GENERIC_24,
    Model { id: "generic-24pin-wide", name: "24-pin ESC/P wide", carriage: WIDE, ..GENERIC_24 },
    ASIAN_24,
    Model {
        id: "epson-tm-u220",
        maker: "Epson",
        name: "TM-U220",
        features: IMPACT_RECEIPT.features.union(F::STATUS_QUESTIONS),
        code_pages: &["437", "850", "858", "852", "866", "860", "863", "865"],
        ..IMPACT_RECEIPT
    },
    IMPACT_RECEIPT,
];

pub fn find_model(id: &str) -> Option<&'static Model> {
    MODELS.iter().find(|model| model.id.eq_ignore_ascii_case(id))
}
