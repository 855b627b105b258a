//! Tells from a stream's text that it was written for a double-byte or a Thai printer.

use crate::input::text::{Encoding, guess};
use crate::machine::TextSample;
use crate::printer::{CodePage, DoubleByte};

pub enum Script {
    DoubleByte(DoubleByte),
    Thai(&'static CodePage),
}

/// Graphics sent in a way that we cannot read look like any script. Writing has line ends or
/// spaces more often than this many bytes.
const LONGEST_WORD: usize = 160;

fn set_of(encoding: &Encoding) -> Option<DoubleByte> {
    DoubleByte::ALL.into_iter().find(|set| *encoding == Encoding::Standard(set.encoding()))
}

/// `may_guess` allows a verdict on a stream that never asks for double-byte mode.
pub fn script(sample: &TextSample, may_guess: bool) -> Option<Script> {
    if let Some(text) = sample.in_pairs.as_ref().filter(|text| !text.is_empty()) {
        let with_high_bytes = [DoubleByte::Gb, DoubleByte::Big5, DoubleByte::Ks];
        let faults = |set: &DoubleByte| {
            let read = set.encoding().decode_without_bom_handling(text).0;
            read.chars().filter(|&c| !c.is_ascii() && set.code(c).is_none()).count()
        };
        let guessed = set_of(&guess(text).0).filter(|set| with_high_bytes.contains(set));
        let set = match text.is_ascii() {
            true => is_jis(text).then_some(DoubleByte::Jis),
            false => guessed.or(with_high_bytes.into_iter().min_by_key(faults)),
        };
        return Some(Script::DoubleByte(set.unwrap_or_default()));
    }
    let text = &sample.upper;
    let is_writing = text.split(|&byte| byte <= b' ').all(|word| word.len() <= LONGEST_WORD);
    if !may_guess || sample.chooses_table || text.is_empty() || !is_writing {
        return None;
    }
    match guess(text).0 {
        Encoding::Standard(thai) if thai == encoding_rs::WINDOWS_874 => {
            CodePage::named("874").map(Script::Thai)
        }
        other => set_of(&other).filter(|set| set.starts_on()).map(Script::DoubleByte),
    }
}

/// Whether most of `text` pairs up into the usual characters of JIS X 0208.
fn is_jis(text: &[u8]) -> bool {
    let pairs = text.split(|&byte| byte == b'\n').flat_map(|run| run.as_chunks().0);
    let is_usual = |pair: &[u8; 2]| {
        pair[0] < 0x50 && DoubleByte::Jis.character(u16::from_be_bytes(*pair)).is_some()
    };
    let (usual, other): (Vec<&[u8; 2]>, Vec<_>) = pairs.partition(|pair| is_usual(pair));
    let (even, odd): (Vec<&[u8]>, Vec<_>) =
        text.split(|&byte| byte == b'\n').partition(|run| run.len() % 2 == 0);
    usual.len() > other.len() * 3 && even.len() > odd.len() * 3
}
