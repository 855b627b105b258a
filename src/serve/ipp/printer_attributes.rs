//! What IPP says of a printer. It lists only what the printer does.

use super::exchange::Attributes;
use super::media;
use super::template::{FIXED, NO_FINISHING, RESOLUTION, SELECTORS};
use crate::message::value::{
    charset, date, keyword, keywords, language, list, mime, name, text, uri,
};
use crate::serve::access::Caller;
use crate::serve::clock::now;
use crate::serve::config::Printer;
use crate::serve::lifecycle::Status;
use crate::serve::server::Server;
use crate::serve::text::start_of;
use crate::settings::forms;
use ipp::model::Operation::{self, *};
use ipp::value::IppValue::{self, Boolean, Enum, Integer, NoValue, OctetString, RangeOfInteger};
use std::collections::BTreeSet;
use std::sync::PoisonError;

/// The first is the default. Whichever is named, a document's kind is told from its bytes.
pub const FORMATS: [&str; 9] = [
    "application/octet-stream",
    "application/json",
    "application/pdf",
    "image/jpeg",
    "image/png",
    "image/pwg-raster",
    "image/urf",
    "text/csv",
    "text/plain",
];
pub const URF: [&str; 5] = ["V1.4", "W8", "CP1", "PQ3-4-5", "RS360"];
pub const OPERATIONS: [Operation; 15] = [
    PrintJob,
    ValidateJob,
    CreateJob,
    SendDocument,
    CancelJob,
    GetJobAttributes,
    GetJobs,
    GetPrinterAttributes,
    HoldJob,
    ReleaseJob,
    PausePrinter,
    ResumePrinter,
    CancelMyJobs,
    CloseJob,
    IdentifyPrinter,
];
const CHOSEN_BY_JOBS: [&str; 14] = [
    "copies",
    "finishings",
    "ipp-attribute-fidelity",
    "job-hold-until",
    "job-name",
    "media",
    "media-col",
    "multiple-document-handling",
    "number-up",
    "orientation-requested",
    "page-ranges",
    "print-quality",
    "print-scaling",
    "printer-resolution",
];
const UNKNOWN: u8 = 0x12;
/// IPP's number for Draft; Normal and High follow it.
const DRAFT: i32 = 3;

fn named<const COUNT: usize>(attributes: [(&str, IppValue); COUNT]) -> Attributes {
    attributes.map(|(name, value)| (name.into(), value)).into()
}

pub fn description(printer: &Printer, server: &Server, caller: &Caller) -> Attributes {
    let raster = if printer.offers_raster { raster() } else { Attributes::new() };
    [identity(printer, server, caller), state(printer, server), abilities(printer, server), raster]
        .concat()
}

/// Those that clients are told of. It takes the others too.
pub fn offered_formats(printer: &Printer) -> Vec<&'static str> {
    let is_raster = |format: &&str| ["image/pwg-raster", "image/urf"].contains(format);
    FORMATS.into_iter().filter(|format| printer.offers_raster || !is_raster(format)).collect()
}

fn raster() -> Attributes {
    named([
        ("ipp-features-supported", keyword("ipp-everywhere")),
        ("pwg-raster-document-resolution-supported", RESOLUTION),
        ("pwg-raster-document-type-supported", keywords(["black_1", "sgray_8"])),
        ("pwg-raster-document-sheet-back", keyword("normal")),
        ("urf-supported", keywords(URF)),
    ])
}

fn identity(printer: &Printer, server: &Server, caller: &Caller) -> Attributes {
    let model = &printer.model;
    let page = uri(&caller.link("http", "/"));
    let own = |scheme: &str| uri(&format!("{scheme}://{}/ipp/print/{}", caller.host, printer.name));
    let uuid =
        server.spooler.queues().ledger().uuids.get(&printer.name).cloned().unwrap_or_default();
    let raster = if printer.offers_raster { ",PWGRaster,URF" } else { "" };
    let announced = server.announced_names.lock().unwrap_or_else(PoisonError::into_inner);
    named([
        // Windows asks for these three before it adds a printer.
        ("printer-dns-sd-name", name(announced.get(&printer.name).unwrap_or(&printer.name))),
        ("printer-firmware-name", name("pinfeed")),
        ("printer-firmware-string-version", text(env!("CARGO_PKG_VERSION"))),
        ("printer-name", name(&printer.name)),
        ("printer-info", text(&printer.name)),
        ("printer-location", text(start_of(&printer.location, 127))),
        ("printer-make-and-model", text(&model.full_name())),
        (
            "printer-device-id",
            text(&format!("MFG:{};MDL:{};CMD:PDF,JPEG{raster};", model.maker, model.name)),
        ),
        ("printer-uuid", uri(&format!("urn:uuid:{uuid}"))),
        ("printer-uri-supported", list([own("ipp"), own("ipps")])),
        ("uri-security-supported", keywords(["none", "tls"])),
        ("uri-authentication-supported", keywords(["requesting-user-name"; 2])),
        ("printer-more-info", page.clone()),
        ("printer-supply-info-uri", page),
        ("printer-icons", uri(&caller.link("http", "/icon.png"))),
        ("printer-kind", keyword("document")),
        ("printer-geo-location", IppValue::Other { tag: UNKNOWN, data: Default::default() }),
        ("printer-organization", text("")),
        ("printer-organizational-unit", text("")),
    ])
}

fn state(printer: &Printer, server: &Server) -> Attributes {
    let queues = server.spooler.queues();
    let status = Status::of(&printer.name, &queues);
    named([
        ("printer-state", Enum(status.activity as i32)),
        ("printer-state-reasons", if status.reasons.is_empty() { keyword("none") } else { keywords(status.reasons) }),
        ("printer-state-message", text(&status.message)),
        ("printer-state-change-time", Integer(server.up_time(queues.changed).max(0))),
        ("printer-state-change-date-time", date(queues.changed)),
        ("printer-config-change-time", Integer(1)),
        ("printer-config-change-date-time", date(server.started)),
        ("printer-up-time", Integer(server.up_time(now()).max(1))),
        ("printer-current-time", date(now())),
        ("printer-is-accepting-jobs", Boolean(true)),
        ("queued-job-count", Integer(status.queued as i32)),
        // No printer tells how worn its ribbon is.
        ("printer-supply", OctetString("index=1;class=supplyThatIsConsumed;type=inkRibbon;unit=percent;maxcapacity=100;level=-2;".into())),
        ("printer-supply-description", text("Ribbon")),
    ])
}

fn abilities(printer: &Printer, server: &Server) -> Attributes {
    let limits = &server.config.limits;
    // A page of 60 lines, each 8 in long, in draft.
    let pages_per_minute = (printer.model.speeds.head / 8.0).round().max(1.0) as i32;
    named([
        ("ipp-versions-supported", keywords(["1.0", "1.1", "2.0"])),
        ("operations-supported", list(OPERATIONS.map(|operation| Enum(operation as i32)))),
        ("charset-configured", charset("utf-8")),
        ("charset-supported", list(["us-ascii", "utf-8"].map(charset))),
        ("natural-language-configured", language("en")),
        ("generated-natural-language-supported", language("en")),
        ("compression-supported", keywords(["none", "deflate", "gzip"])),
        ("document-format-default", mime(FORMATS[0])),
        ("document-format-preferred", mime(FORMATS[1])),
        ("document-format-supported", list(offered_formats(printer).into_iter().map(mime))),
        ("document-password-supported", Integer(0)),
        (
            "pdf-versions-supported",
            keywords([
                "adobe-1.3",
                "adobe-1.4",
                "adobe-1.5",
                "adobe-1.6",
                "adobe-1.7",
                "iso-32000-1_2008",
            ]),
        ),
        ("pdl-override-supported", keyword("attempted")),
        ("color-supported", Boolean(false)),
        ("pages-per-minute", Integer(pages_per_minute)),
        ("identify-actions-default", keyword("display")),
        ("identify-actions-supported", keyword("display")),
        (
            "job-creation-attributes-supported",
            keywords(CHOSEN_BY_JOBS.into_iter().chain(FIXED.map(|fixed| fixed.0))),
        ),
        ("job-ids-supported", Boolean(true)),
        (
            "job-k-octets-supported",
            RangeOfInteger {
                min: 0,
                max: (limits.document_bytes() / 1024).try_into().unwrap_or(i32::MAX),
            },
        ),
        ("multiple-document-jobs-supported", Boolean(false)),
        (
            "multiple-operation-time-out",
            Integer(limits.idle_seconds.try_into().unwrap_or(i32::MAX)),
        ),
        ("multiple-operation-time-out-action", keyword("process-job")),
        ("preferred-attributes-supported", Boolean(false)),
        ("printer-get-attributes-supported", keyword("document-format")),
        ("which-jobs-supported", keywords(["completed", "not-completed", "all"])),
        ("media-col-database", list(media::database(printer))),
    ])
}

/// What a job may choose, and what it gets if it does not.
pub fn template(printer: &Printer) -> Attributes {
    let handling = ["separate-documents-uncollated-copies", "separate-documents-collated-copies"];
    let choices = [
        ("copies", Integer(1), RangeOfInteger { min: 1, max: 9999 }),
        ("finishings", Enum(NO_FINISHING), Enum(NO_FINISHING)),
        ("job-hold-until", keyword("no-hold"), keywords(["no-hold", "indefinite"])),
        ("media", keyword(&media::name(printer.form)), keywords(media::names(printer))),
        (
            "media-col",
            media::loaded(printer),
            keywords(
                ["media-size", "media-source", "media-type"].into_iter().chain(media::MARGINS),
            ),
        ),
        ("multiple-document-handling", keyword(handling[0]), keywords(handling)),
        ("number-up", Integer(1), list([1, 2, 4, 6, 9, 16].map(Integer))),
        ("orientation-requested", NoValue, list((3..=6).map(Enum))),
        ("print-quality", Enum(DRAFT + printer.quality as i32), list((DRAFT..DRAFT + 3).map(Enum))),
        ("print-scaling", keyword("auto"), keywords(["auto", "fit", "none"])),
        ("printer-resolution", RESOLUTION, RESOLUTION),
    ];
    let fixed = FIXED.map(|(name, values)| (name, keyword(values[0]), keywords(values)));
    let pair = |(name, default, supported): (&str, _, _)| {
        [(format!("{name}-default"), default), (format!("{name}-supported"), supported)]
    };
    let sizes = media::sizes(printer);
    let margins = media::MARGINS.iter().enumerate().map(|(side, name)| {
        let each: BTreeSet<i32> = sizes
            .iter()
            .map(|&size| media::margins(printer, size)[side])
            .chain((side < 2).then_some(1))
            .collect();
        (format!("{name}-supported"), list(each.into_iter().map(Integer)))
    });
    let others = named([
        ("media-ready", keyword(&media::name(printer.form))),
        ("media-col-ready", media::loaded(printer)),
        (
            "media-size-supported",
            list(
                sizes
                    .iter()
                    .copied()
                    .map(media::dimensions)
                    .chain([media::custom_dimensions(printer)]),
            ),
        ),
        ("media-source-supported", keywords(media::SOURCES.map(|source| source.0))),
        ("media-type-supported", keywords(media::TYPES)),
        (
            "Form-supported",
            list(["None".into()].into_iter().chain(forms::names()).map(|form| name(&form))),
        ),
        ("page-ranges-supported", Boolean(true)),
        ("overrides-supported", keywords(SELECTORS)),
    ]);
    choices.into_iter().chain(fixed).flat_map(pair).chain(margins).chain(others).collect()
}
