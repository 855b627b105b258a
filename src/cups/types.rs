//! CUPS's types of document: which a queue takes, and what a job's type says about it.

use crate::input::is_pdf;

pub const PDF: &str = "application/pdf";
pub const RAW: &str = "application/vnd.cups-raw";
pub const CAPTURE: &str = "application/vnd.pinfeed-capture-to-pdf";
pub const COMMANDS: &str = "application/vnd.cups-command";

/// Those that pinfeed reads.
const OWN: [&str; 9] = [
    PDF,
    "application/vnd.cups-pdf",
    "application/vnd.cups-raster",
    "image/pwg-raster",
    "image/urf",
    "text/plain",
    "application/octet-stream",
    RAW,
    COMMANDS,
];

/// Text that CUPS would turn into graphics, on the strength of its name or first line.
const KINDS_OF_TEXT: [&str; 6] = [
    "application/x-csource",
    "application/x-cshell",
    "application/x-perl",
    "application/x-shell",
    "text/html",
    "text/css",
];

/// Pictures that are looked at before CUPS converts them. It prints a JPEG that is cut short, and
/// tells the others by two or three bytes, with which any label or stream may begin.
pub const DOUBTFUL_PICTURES: [&str; 7] = [
    "image/jpeg",
    "image/x-portable-bitmap",
    "image/x-portable-graymap",
    "image/x-portable-pixmap",
    "image/x-bitmap",
    "image/x-sgi-rgb",
    "image/x-xpixmap",
];

/// Dearer than any of CUPS's own conversions, so that it takes only what none of them does.
const LAST_RESORT: (&str, u32) = ("*/*", 200);

/// The types for a PPD's `*cupsFilter` lines, each with its cost.
pub fn claimed() -> impl Iterator<Item = (&'static str, u32)> {
    let direct = OWN.into_iter().chain(KINDS_OF_TEXT).chain(DOUBTFUL_PICTURES);
    direct.map(|kind| (kind, 0)).chain([LAST_RESORT])
}

/// CUPS calls a file raw by itself only if it begins like a printer's reset.
pub fn user_asked_for_raw(submitted: &str, start: &[u8]) -> bool {
    const PJL_WITHIN: usize = 128;
    let is_pjl =
        start[..start.len().min(PJL_WITHIN)].windows(9).any(|mark| mark == b"\x1b%-12345X");
    submitted == RAW && !(start.starts_with(b"\x1b@") || start.starts_with(b"\x1bE") || is_pjl)
}

/// Whether an earlier filter has seen to ranges, order, copies and placing. `taken` are the types
/// that the queue's PPD claims, and `start` is of what reached us.
pub fn is_imposed(submitted: &str, taken: &[String], start: &[u8]) -> bool {
    let takes = |kind: &str| taken.iter().any(|taken| taken == kind);
    let has_mark = start.windows(10).any(|mark| mark == b"%%PDFTOPDF");
    // PostScript and banners are only converted to plain PDF where a queue takes that.
    let is_plain_pdf = takes(PDF) && is_pdf(start) && !submitted.starts_with("image/") && !has_mark;
    !takes(submitted) && !is_plain_pdf
}
