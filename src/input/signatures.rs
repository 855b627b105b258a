//! Knows files by their first bytes: those that are read, and others, which are refused by name.

const SIGNATURES: [(&[u8], &str); 17] = [
    (b"GIF87a", "a GIF picture"),
    (b"GIF89a", "a GIF picture"),
    (b"II*\0", "a TIFF picture"),
    (b"MM\0*", "a TIFF picture"),
    (b"8BPS\0", "a Photoshop picture"),
    (b"%!PS", "PostScript"),
    (b"{\\rtf1", "a word processor's document"),
    (b"PK\x03\x04", "a ZIP archive or an office document"),
    (b"\xD0\xCF\x11\xE0\xA1", "an office document"),
    (b"\x1F\x8B\x08", "compressed twice"),
    (b"\xFD7zXZ\0", "a compressed archive"),
    (b"7z\xBC\xAF", "a compressed archive"),
    (b"Rar!\x1A", "a compressed archive"),
    (b"\x28\xB5\x2F\xFD", "a compressed archive"),
    (b"\x7FELF", "a program"),
    (b"MZ\x90\0", "a program"),
    (b"SQLite format 3\0", "a database"),
];

pub fn is_pdf(start: &[u8]) -> bool {
    start.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(start).trim_ascii_start().starts_with(b"%PDF-")
}

pub fn is_png(start: &[u8]) -> bool {
    start.starts_with(b"\x89PNG\r\n")
}

pub fn is_picture(start: &[u8]) -> bool {
    start.starts_with(b"\xFF\xD8\xFF") || is_png(start)
}

/// Text can start with a sync word too, but holds no NUL, and a header is full of them.
pub fn is_raster(start: &[u8]) -> bool {
    let has_sync_word = matches!(
        start,
        [b'R', b'a', b'S', b't' | b'2' | b'3', ..] | [b't' | b'2' | b'3', b'S', b'a', b'R', ..]
    ) || start.starts_with(b"UNIRAST\0");
    has_sync_word && (start.len() == 4 || start.contains(&0))
}

pub fn is_html(start: &[u8]) -> bool {
    let text = String::from_utf8_lossy(start).to_lowercase();
    let text = text.trim_start_matches('\u{FEFF}').trim_start();
    text.starts_with("<!doctype html") || text.starts_with("<html")
}

/// Zebra's language is plain ASCII, so only its frame tells it from text.
pub fn is_zpl(start: &[u8]) -> bool {
    let text = String::from_utf8_lossy(start);
    let first = text.lines().find(|line| !line.trim().is_empty()).unwrap_or_default();
    let opens = |line: &str| line.trim_start_matches(['\u{FEFF}', ' ', '\x10']).starts_with("^XA");
    opens(first) || (first.contains('~') && text.lines().any(opens))
}

/// Whether it can be read only once it is whole: a picture, UTF-16, or a PDF even behind other bytes.
pub fn is_document(start: &[u8]) -> bool {
    is_raster(start)
        || is_picture(start)
        || other_format(start).is_some()
        || start.windows(5).any(|bytes| bytes == b"%PDF-")
        || start.starts_with(b"\xFF\xFE")
        || start.starts_with(b"\xFE\xFF")
}

/// What the file is, to follow "the input is".
pub fn other_format(start: &[u8]) -> Option<&'static str> {
    match start {
        // These begin as words may, so more of the header must agree.
        [b'B', b'M', _, _, _, _, _, _, _, _, _, _, _, 0, 12..=124, 0, 0, 0, ..] => {
            Some("a BMP picture")
        }
        [b'R', b'I', b'F', b'F', _, _, _, 0..=8, ..] => Some("a WebP picture, a sound or a film"),
        [0, 0, 0, _, b'f', b't', b'y', b'p', ..] => Some("a phone's picture or film"),
        [0x0A, 0..=5, 1, 1 | 2 | 4 | 8, ..] => Some("a PCX picture"),
        [b'P', b'4'..=b'6', b'\n', b'#' | b'1'..=b'9', ..]
            if str::from_utf8(start).is_err() || start.contains(&0) =>
        {
            Some("a PNM picture")
        }
        _ => SIGNATURES.iter().find(|format| start.starts_with(format.0)).map(|format| format.1),
    }
}
