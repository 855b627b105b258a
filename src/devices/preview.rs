//! The address of a virtual printer, which files previews in a folder.

use crate::files::Readers;
use crate::report::{Error, Result};
use crate::settings::{Options, Purpose};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};
use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

pub fn preview_uri(folder: &Path) -> String {
    const ESCAPED: &AsciiSet =
        &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'_').remove(b'.');
    format!("pinfeed:{}", percent_encode(folder.as_os_str().as_bytes(), ESCAPED))
}

/// What the administrator put in the queue's URI.
pub struct PreviewDevice {
    pub folder: PathBuf,
    pub readers: Readers,
    pub options: Options,
}

impl PreviewDevice {
    /// The URI may hold a password, so no message quotes it.
    pub fn parse(uri: &str) -> Result<Self> {
        let wrong = || {
            Error::Usage("the device URI must be pinfeed:/FOLDER[?format=pdf|png|svg|txt]; set it with lpadmin -v".into())
        };
        let rest = uri.strip_prefix("pinfeed:").ok_or_else(wrong)?;
        let (path, query) = rest.split_once('?').unwrap_or((rest, ""));
        let path = path.strip_prefix("//").unwrap_or(path);
        let folder =
            PathBuf::from(OsStr::from_bytes(&percent_decode_str(path).collect::<Vec<u8>>()));
        if !folder.is_absolute() {
            return Err(wrong());
        }
        let items = query
            .split('&')
            .filter(|item| !item.is_empty())
            .map(|item| percent_decode_str(item).decode_utf8_lossy());
        let (readers, items): (Vec<_>, Vec<_>) =
            items.partition(|item| item.starts_with("readers="));
        let readers = match readers.last().map(AsRef::as_ref) {
            None | Some("readers=owner") => Readers::Owner,
            Some("readers=all") => Readers::All,
            Some(_) => {
                return Err(Error::Usage("readers in the device URI must be owner or all".into()));
            }
        };
        Ok(Self { folder, readers, options: Options::strict(Purpose::Preview, items)? })
    }
}
