//! Guesses the encoding of text that is not Unicode.
//!
//! `chardetng` knows languages, but box rules mislead it, one cut character rules an encoding
//! out, and it knows few DOS pages. So rules speak first, and its answer must look like writing.

use super::encoding::Encoding;
use super::western::{score, western};
use crate::printer::CodePage;
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{BIG5, EUC_JP, EUC_KR, GBK, KOI8_R, KOI8_U, SHIFT_JIS};

type Standard = &'static encoding_rs::Encoding;

/// Each double-byte encoding, with the light, heavy and double lines that it rules with.
static DOUBLE_BYTE: [(Standard, &[[u8; 2]]); 5] = [
    (GBK, &[[0xA9, 0xA4], [0xA9, 0xA5], [0xA8, 0x54]]),
    (BIG5, &[[0xA2, 0x77], [0xA2, 0xA4], [0xF9, 0xF9]]),
    (SHIFT_JIS, &[[0x84, 0x9F], [0x84, 0xAA]]),
    (EUC_JP, &[[0xA8, 0xA1], [0xA8, 0xAC]]),
    (EUC_KR, &[[0xA6, 0xA1], [0xA6, 0xAC]]),
];
/// The lines, shades and blocks that DOS repeats, and the lines of KOI8.
const DOS_RULES: [u8; 8] = [0xC4, 0xCD, 0xB0, 0xB1, 0xB2, 0xDB, 0xDC, 0xDF];
const KOI8_RULES: [u8; 2] = [0x80, 0xA0];
/// KOI8-U has letters where KOI8-R has these double lines.
const UKRAINIAN_LETTERS: [u8; 8] = [0xA4, 0xA6, 0xA7, 0xAD, 0xB4, 0xB6, 0xB7, 0xBD];
/// No language repeats a letter so often.
const SURE_RULE: usize = 8;
/// With fewer high bytes, a text cannot be told from a Western one with a sign or two.
const FEWEST_TELLING: usize = 4;
const FEWEST_TELLING_IN_LATIN: usize = 6;
/// The detector has made up its mind by then.
const DETECTED_BYTES: usize = 16 * 1024;

fn high_bytes(sample: &[u8]) -> usize {
    sample.iter().filter(|byte| !byte.is_ascii()).count()
}

fn is_ruled_with(rules: &[u8], sample: &[u8]) -> bool {
    let runs =
        || sample.chunk_by(|a, b| a == b).filter(|run| run.len() > 2 && rules.contains(&run[0]));
    runs().any(|run| run.len() >= SURE_RULE)
        || runs().map(<[u8]>::len).sum::<usize>() * 5 > high_bytes(sample)
}

/// A top edge, however short, between its two corners.
fn has_dos_box(sample: &[u8]) -> bool {
    let is_top = |word: &[u8]| matches!(word, [0xDA, 0xC4, rest @ .., 0xBF] if rest.iter().all(|byte| matches!(byte, 0xC2 | 0xC4)));
    let is_bottom = |word: &[u8]| matches!(word, [0xC0, 0xC4, .., 0xD9]);
    let words = || sample.split(|&byte| byte <= b' ');
    words().any(is_top) && words().any(is_bottom)
}

/// Whether most bytes that pass `is_letter` have a different one close by, as in a word.
fn has_words(sample: &[u8], is_letter: impl Fn(u8) -> bool) -> bool {
    let in_word = |word: &[u8]| {
        let has_company = |&at: &usize| {
            let near = &word[at.saturating_sub(2)..word.len().min(at + 3)];
            is_letter(word[at]) && near.iter().any(|&other| is_letter(other) && other != word[at])
        };
        (0..word.len()).filter(has_company).count()
    };
    let letters = sample.iter().filter(|&&byte| is_letter(byte)).count();
    letters >= FEWEST_TELLING
        && sample.split(|&byte| byte <= b' ').map(in_word).sum::<usize>() * 3 > letters * 2
}

fn detected(sample: &[u8]) -> Standard {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&sample[..sample.len().min(DETECTED_BYTES)], false);
    detector.guess(None, Utf8Detection::Deny)
}

/// The words that `encoding` can read, if they are most of the text. A field of fixed width
/// often cuts its last character in half.
fn readable(sample: &[u8], encoding: Standard) -> Option<Vec<u8>> {
    let reads = |word: &&[u8]| {
        !word.is_ascii()
            && encoding.decode_without_bom_handling_and_without_replacement(word).is_some()
    };
    let words: Vec<&[u8]> = sample.split(|&byte| byte <= b' ').filter(reads).collect();
    Some(words.join(&b' ')).filter(|kept| high_bytes(kept) * 3 >= high_bytes(sample) * 2)
}

fn by_double_byte_rules(sample: &[u8]) -> Option<Standard> {
    let has_rule = |pair: &[u8; 2]| sample.windows(6).any(|run| run.as_chunks().0 == [*pair; 3]);
    let ruled = DOUBLE_BYTE.iter().filter(|known| known.1.iter().any(has_rule));
    ruled.map(|known| known.0).find(|encoding| readable(sample, encoding).is_some())
}

fn koi8(sample: &[u8]) -> Standard {
    let is_ukrainian = |pair: &[u8]| {
        pair.iter().any(|byte| UKRAINIAN_LETTERS.contains(byte))
            && pair.iter().any(|&byte| byte >= 0xC0)
    };
    if sample.windows(2).any(is_ukrainian) { KOI8_U } else { KOI8_R }
}

fn by_language(sample: &[u8]) -> Standard {
    let whole = detected(sample);
    let despite_cuts = |encoding: &Standard| {
        let is_cut = encoding.decode_without_bom_handling(sample).1;
        is_cut && readable(sample, encoding).is_some_and(|words| detected(&words) == *encoding)
    };
    match whole {
        _ if !whole.is_single_byte() => whole,
        _ if whole == KOI8_U => koi8(sample),
        _ => DOUBLE_BYTE.iter().map(|known| known.0).find(despite_cuts).unwrap_or(whole),
    }
}

/// Windows-1258 puts a tone after its vowel, where Western text would have `Ì`, `Ò` or `Þ`, or
/// two accented letters running.
fn is_vietnamese(sample: &[u8]) -> bool {
    const TONES: &[u8] = b"\xCC\xD2\xDE\xEC\xF2";
    const VOWELS: &[u8] = b"aeiouy\xE2\xE3\xEA\xF4\xF5\xFD";
    let toned = || sample.windows(2).filter(|pair| TONES.contains(&pair[1]));
    let is_on_vowel =
        |pair: &&[u8]| VOWELS.contains(&pair[0]) || VOWELS.contains(&(pair[0] | 0x20));
    let is_not_western =
        |pair: &&[u8]| VOWELS.contains(&pair[0]) && (pair[0] > 0x7F || pair[1] < 0xE0);
    toned().all(|pair| is_on_vowel(&pair))
        && toned().filter(is_not_western).count() > 1
        && high_bytes(sample) * 2 < sample.len()
}

fn is_latin(encoding: Standard) -> bool {
    encoding.is_single_byte() && encoding.decode_without_bom_handling(b"\xE9").0.starts_with('é')
}

/// Gives the encoding's name too.
pub fn guess(sample: &[u8]) -> (Encoding, &'static str) {
    let named = |encoding: Standard| (Encoding::Standard(encoding), encoding.name());
    if let Some(encoding) = by_double_byte_rules(sample) {
        return named(encoding);
    }
    let has_dos_rules = is_ruled_with(&DOS_RULES, sample) || has_dos_box(sample);
    let western = western(sample, has_dos_rules);
    let reads_as_western = score(&western.0, sample);
    let high = high_bytes(sample);
    if has_dos_rules {
        let is_cyrillic = has_words(sample, |byte| matches!(byte, 0x80..=0xAF | 0xE0..=0xEF));
        let russian =
            CodePage::named("866").filter(|_| is_cyrillic && reads_as_western * 2 < high as i64);
        return russian.map_or(western, |page| (Encoding::of_page(page), "code page 866"));
    }
    if is_ruled_with(&KOI8_RULES, sample) && has_words(sample, |byte| byte >= 0xC0) {
        return named(koi8(sample));
    }
    if is_vietnamese(sample) {
        return named(encoding_rs::WINDOWS_1258);
    }
    let found = by_language(sample);
    let is_better = match is_latin(found) {
        true => {
            let benefit_of_doubt = i64::from(high >= FEWEST_TELLING_IN_LATIN);
            found != encoding_rs::WINDOWS_1252
                && score(&Encoding::Standard(found), sample) + benefit_of_doubt > reads_as_western
        }
        false => has_words(sample, |byte| !byte.is_ascii()) && reads_as_western < high as i64,
    };
    if is_better { named(found) } else { western }
}
