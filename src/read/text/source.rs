//! A text file's characters, with line ends between any records of a fixed length.

use crate::input::{Encoding, Text};
use crate::report::{Finding, Result, Stop};

const LONGEST_HOST_LINE: u64 = 255;
/// A transfer may add a line end and an end-of-file mark.
const LONGEST_FILE_END: u64 = 3;

pub struct TextSource {
    pub text: Text,
    /// The bytes in a line, for a file with no line ends.
    pub record_length: Option<usize>,
}

impl TextSource {
    /// Hands the whole text to `take`, without any byte-order mark.
    pub fn decode(&mut self, mut take: impl FnMut(&str) -> Result<()>) -> Result<()> {
        let mut decoder = self.text.encoding.decoder();
        let Some(length) = self.record_length else {
            return self
                .text
                .for_each_chunk(|bytes, is_last| take(&decoder.decode(bytes, is_last)));
        };
        let mut record = Vec::new();
        self.text.for_each_chunk(|bytes, is_last| {
            record.extend_from_slice(bytes);
            let whole = if is_last { record.len() } else { record.len() / length * length };
            for bytes in record[..whole].chunks(length) {
                let text = decoder.decode(bytes, is_last);
                // Records that have line ends after all need no more.
                let line = text.trim_end_matches(['\r', '\n', '\u{85}', '\x1a']);
                if !line.is_empty() || bytes.len() == length {
                    take(&format!("{line}\n"))?;
                }
            }
            record.drain(..whole);
            Ok(())
        })
    }

    /// What speaks against its record length, or for having one.
    pub fn doubt(&self) -> Option<Finding> {
        let Text { length, encoding, line_feeds, lone_returns, .. } = &self.text;
        let Some(record) = self.record_length else {
            let is_one_line = line_feeds + lone_returns == 0 && *length > LONGEST_HOST_LINE;
            let cure = "if its records are of one length, set RecordLength";
            return (matches!(encoding, Encoding::Ebcdic(_)) && is_one_line)
                .then(|| Finding::stop(Stop::Options, "the file has no line ends", cure));
        };
        let rest = length % record as u64;
        let cause = format!("the last record has {rest} of its {record} bytes");
        (rest > LONGEST_FILE_END).then(|| Finding::stop(Stop::Damaged, cause, "check RecordLength"))
    }
}
