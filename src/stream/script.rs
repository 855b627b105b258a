//! Tells from a stream's text that it was written for a double-byte or a Thai printer.

use crate::input::{Encoding, guess};
use crate::machine::TextSample;
use crate::printer::{CodePage, DoubleByte};

pub enum Script {
    DoubleByte(DoubleByte),
    Thai(&'static CodePage),
}

/// Graphics sent in a way that we cannot read look like any script. Writing has line ends or
/// spaces more often than this many bytes.
const LONGEST_WORD: usize = 160;
/// With more kinds of fault than this, a stream's high bytes are likelier noise than a script.
const MOST_FAULTS_IN_TEXT: usize = 3;
/// Noise has `FS &` by chance. It is told by more kinds of fault than this, and by more than one
/// character in so many that no set has.
const MOST_FAULTS_IN_PAIRS: usize = 20;
const CHARACTERS_PER_STRANGER: usize = 3;

fn set_of(encoding: &Encoding) -> Option<DoubleByte> {
    DoubleByte::ALL.into_iter().find(|set| *encoding == Encoding::Standard(set.encoding()))
}

/// Of the characters beyond ASCII that `text` reads as: those that a set lacks, and all.
fn strangers(text: &[u8], set: DoubleByte) -> (usize, usize) {
    let read = set.encoding().decode_without_bom_handling(text).0;
    let wide = || read.chars().filter(|c| !c.is_ascii());
    (wide().filter(|&c| set.code(c).is_none()).count(), wide().count())
}

/// `faults` counts the kinds of warning. `may_guess` allows a verdict on a stream that never asks
/// for double-byte mode.
pub fn script(sample: &TextSample, faults: usize, may_guess: bool) -> Option<Script> {
    if let Some(text) = sample.in_pairs.as_ref().filter(|text| !text.is_empty()) {
        let with_high_bytes = [DoubleByte::Gb, DoubleByte::Big5, DoubleByte::Ks];
        let is_foreign = |set: DoubleByte| {
            let (strangers, all) = strangers(text, set);
            strangers * CHARACTERS_PER_STRANGER > all
        };
        if faults > MOST_FAULTS_IN_PAIRS && with_high_bytes.into_iter().all(is_foreign) {
            return None;
        }
        let guessed = set_of(&guess(text).0).filter(|set| with_high_bytes.contains(set));
        let set = match text.is_ascii() {
            true => is_jis(text).then_some(DoubleByte::Jis),
            false => {
                guessed.or(with_high_bytes.into_iter().min_by_key(|&set| strangers(text, set).0))
            }
        };
        return Some(Script::DoubleByte(set.unwrap_or_default()));
    }
    let text = &sample.upper;
    let is_writing = text.split(|&byte| byte <= b' ').all(|word| word.len() <= LONGEST_WORD);
    if !may_guess
        || faults > MOST_FAULTS_IN_TEXT
        || sample.chooses_table
        || text.is_empty()
        || !is_writing
    {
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn noise_is_not_double_byte_text_but_a_damaged_stream_still_is() {
        let is_double_byte = |text: Vec<u8>, faults: usize| {
            let mut sample = TextSample::default();
            sample.in_pairs = Some(text);
            matches!(script(&sample, faults, true), Some(Script::DoubleByte(_)))
        };
        let noise: Vec<u8> =
            (0..4000_u32).map(|at| (at.pow(2).wrapping_mul(2_654_435_761) >> 24) as u8).collect();
        let note = encoding_rs::GBK.encode("送货单 数量 金额").0;
        assert!(!is_double_byte(noise.clone(), 50));
        assert!(is_double_byte(noise, 1));
        assert!(is_double_byte(note.into(), 50));
    }
}
