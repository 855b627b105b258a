//! Why a device takes nothing just now.

use std::io::{self, ErrorKind};

const PAPER_OUT: i32 = 0x20;
const SELECTED: i32 = 0x10;
const NO_FAULT: i32 = 0x08;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Trouble {
    PaperOut,
    OffLine,
    Jam,
    CoverOpen,
    Fault,
    /// A serial line takes no bytes, and its URI does not say how the printer holds them back.
    NotClearToSend,
    /// It takes no bytes, and cannot say why.
    Stalled,
    Unreachable(String),
    /// An office printer says "later".
    Busy,
    /// An office printer has the job, and waits for a person.
    HoldsJob,
    /// It answers, and cannot be used as it is set up. With the cause and the cure.
    Unfit(String),
}

impl Trouble {
    /// From the status lines of a parallel or USB printer.
    pub fn of_status(status: i32) -> Option<Self> {
        match () {
            _ if status & PAPER_OUT != 0 => Some(Self::PaperOut),
            _ if status & SELECTED == 0 => Some(Self::OffLine),
            _ => (status & NO_FAULT == 0).then_some(Self::Fault),
        }
    }

    /// `device` is its name in words.
    pub fn of_error(device: &str, error: &io::Error) -> Self {
        let inner = error.get_ref().and_then(|inner| inner.downcast_ref()).unwrap_or(error);
        let state = match inner.kind() {
            ErrorKind::NotFound => "is not connected".into(),
            ErrorKind::PermissionDenied => "may not be opened by the server".into(),
            ErrorKind::ConnectionRefused => "refuses the connection".into(),
            ErrorKind::ResourceBusy => "is in use by another program".into(),
            ErrorKind::TimedOut
            | ErrorKind::WouldBlock
            | ErrorKind::HostUnreachable
            | ErrorKind::NetworkUnreachable => "does not answer".into(),
            _ => format!(
                "cannot be reached: {}",
                inner.to_string().split(" (os error").next().unwrap_or_default()
            ),
        };
        Self::Unreachable(format!("{device} {state}"))
    }

    /// For IPP's `printer-state-reasons`.
    pub fn keywords(&self) -> &'static [&'static str] {
        match self {
            Self::PaperOut => &["media-empty", "media-needed"],
            Self::Jam => &["media-jam"],
            Self::CoverOpen => &["cover-open"],
            Self::OffLine | Self::Stalled | Self::NotClearToSend => &["offline"],
            Self::Fault | Self::Busy | Self::HoldsJob | Self::Unfit(_) => &["other"],
            Self::Unreachable(_) => &["connecting-to-device", "offline"],
        }
    }

    pub fn in_words(&self) -> String {
        match self {
            Self::PaperOut => "Out of paper. Load more, and the job goes on.".into(),
            Self::OffLine => "Off line. Put the printer on line, and the job goes on.".into(),
            Self::Jam => "The printer reports a jam.".into(),
            Self::CoverOpen => "The printer's cover is open. Close it, and the job goes on.".into(),
            Self::NotClearToSend => "The serial line waits for hardware flow control (CTS). Put the printer on line; or, if its cable or panel has none, add flow=soft or flow=dtrdsr to the device.".into(),
            Self::Fault => {
                "The printer reports a fault. Check its cover and look for a jam.".into()
            }
            Self::Stalled => {
                "The printer takes no data: it is off line, out of paper or jammed.".into()
            }
            Self::Busy => "The printer is busy, and is asked again.".into(),
            Self::HoldsJob => "The printer holds the job. Release it on the printer's panel.".into(),
            Self::Unfit(why) => format!("Jobs wait, since {why}."),
            Self::Unreachable(why) => {
                format!("Off line: {why}. Switch the printer on, and check its cable.")
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_status_lines_tell_paper_out_before_anything_else() {
        let keyword = |status| Trouble::of_status(status).map(|trouble| trouble.keywords()[0]);
        assert_eq!(
            [0x18, 0x38, 0x20, 0x08, 0x10].map(keyword),
            [None, Some("media-empty"), Some("media-empty"), Some("offline"), Some("other")]
        );
    }
}
