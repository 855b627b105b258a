//! Texts as SQLite's full-text search is to see them: terms in lower case, with no accents, parted by
//! spaces. Nothing that a person types is read as its syntax.

use regex_lite::Regex;
use std::sync::LazyLock;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::{canonical_combining_class, is_combining_mark};
use unicode_script::{Script, UnicodeScript};

/// A shorter start of a word would match most of an archive.
const SHORTEST_START: usize = 3;
const MOST_WORDS: usize = 16;
/// On each side of a match.
const WORDS_SHOWN: usize = 5;
/// Letters that are not made of another and an accent, and are typed as these.
const PLAIN_LETTERS: [(char, &str); 11] = [
    ('ß', "ss"),
    ('æ', "ae"),
    ('œ', "oe"),
    ('ø', "o"),
    ('ł', "l"),
    ('đ', "d"),
    ('ð', "d"),
    ('ħ', "h"),
    ('ı', "i"),
    ('þ', "th"),
    ('ς', "σ"),
];
/// Stands for the decimal mark inside a term.
const POINT: char = 'p';

fn pattern(text: &str) -> Option<Regex> {
    Regex::new(text).ok()
}

static PIECES: LazyLock<Option<Regex>> = LazyLock::new(|| pattern(r"\d+(?:[.,'’]\d+)*|\D+"));
/// Its whole part, in groups or not, and its fraction.
static AMOUNT: LazyLock<Option<Regex>> = LazyLock::new(|| {
    pattern(r"^([1-9]\d{0,2}(?:,\d{2,3})*,\d{3}|[1-9]\d{0,2}(?:[.'’]\d{3})+|\d+)(?:[.,](\d+))?$")
});

fn folded(text: &str) -> String {
    let mut folded = String::with_capacity(text.len());
    let letters = text.nfkd().filter(|&character| canonical_combining_class(character) == 0);
    for letter in letters.flat_map(char::to_lowercase) {
        match PLAIN_LETTERS.iter().find(|plain| plain.0 == letter) {
            Some(plain) => folded += plain.1,
            None => folded.push(letter),
        }
    }
    folded
}

/// One term for 8,399.30 and 8.399,3 and 8399.30. A date or a version has one for each part.
fn add_figure(figure: &str, terms: &mut String) {
    let Some(parts) = AMOUNT.as_ref().and_then(|amount| amount.captures(figure)) else {
        return terms.extend(figure.chars().map(|c| if c.is_ascii_digit() { c } else { ' ' }));
    };
    terms.extend(parts[1].chars().filter(char::is_ascii_digit));
    let fraction = parts.get(2).map_or("", |fraction| fraction.as_str().trim_end_matches('0'));
    if !fraction.is_empty() {
        terms.push(POINT);
        *terms += fraction;
    }
}

/// Scripts that leave no spaces between words are searched character by character.
fn add_letters(letters: &str, terms: &mut String) {
    for character in letters.chars() {
        let runs_on = !character.is_ascii()
            && matches!(
                character.script(),
                Script::Han | Script::Hiragana | Script::Katakana | Script::Thai
            );
        match character {
            _ if runs_on => terms.extend([' ', character, ' ']),
            _ if character.is_alphanumeric() || is_combining_mark(character) => {
                terms.push(character)
            }
            _ => terms.push(' '),
        }
    }
}

/// Letters and figures are apart, so that INV10419 is INV-10419.
fn terms_of(text: &str) -> String {
    let text = folded(text);
    let mut terms = String::with_capacity(text.len());
    for piece in PIECES.iter().flat_map(|pieces| pieces.find_iter(&text)) {
        if piece.as_str().starts_with(|first: char| first.is_ascii_digit()) {
            add_figure(piece.as_str(), &mut terms);
        } else {
            add_letters(piece.as_str(), &mut terms);
        }
        terms.push(' ');
    }
    terms
}

/// The part of an amount's term before its decimal mark.
fn whole_part(term: &str) -> Option<&str> {
    let (whole, _) = term.split_once(POINT)?;
    term.starts_with(|first: char| first.is_ascii_digit()).then_some(whole)
}

/// Its terms; and then amounts without their fractions, and with the groups that spaces part.
pub fn indexed(text: &str) -> String {
    let terms = terms_of(text);
    let mut others = Vec::new();
    let mut groups = String::new();
    for term in terms.split_whitespace() {
        let whole = whole_part(term).unwrap_or(term);
        others.extend(whole_part(term).map(String::from));
        let is_figure = whole.bytes().all(|byte| byte.is_ascii_digit());
        if is_figure && whole.len() == 3 && (1..=9).contains(&groups.len()) {
            others.extend([format!("{groups}{term}"), format!("{groups}{whole}")]);
            groups += term;
        } else {
            groups = if is_figure && term.len() <= 3 { term.into() } else { String::new() };
        }
    }
    format!("{terms} {}", others.join(" "))
}

/// People give a number by its digits alone, and without its noughts.
pub fn spellings_of(number: &str) -> String {
    let digits = number.split(|c: char| !c.is_ascii_digit());
    let spellings = digits.flat_map(|digits| [digits, digits.trim_start_matches('0')]);
    spellings.chain([number]).collect::<Vec<_>>().join(" ")
}

/// One term that stands for a printer's name or a day exactly. Nothing that is typed has such a term.
pub fn tag(name: &str) -> String {
    name.to_lowercase().bytes().fold("0t".into(), |tag, byte| format!("{tag}{byte:02x}"))
}

/// What finds the texts that have every word, or with `as_starts` words that begin so.
pub fn query(typed: &str, as_starts: bool) -> Vec<String> {
    let phrase = |word: &str| {
        let terms = terms_of(word);
        let last = terms.split_whitespace().last()?;
        let is_start = as_starts && last.chars().count() >= SHORTEST_START;
        let phrase = format!("\"{terms}\"{}", if is_start { "*" } else { "" });
        let is_day = word.len() == "2031-03-09".len() && word.matches('-').count() == 2;
        Some(if is_day { format!("({phrase} OR {})", tag(word)) } else { phrase })
    };
    typed.split_whitespace().filter_map(phrase).take(MOST_WORDS).collect()
}

/// The first word of `text` that a typed one finds, between the words before and after it.
pub fn excerpt(text: &str, typed: &str) -> Option<[String; 3]> {
    let spaced = |text: &str| {
        String::from_iter(terms_of(text).split_whitespace().flat_map(|term| [" ", term]))
    };
    let wanted: Vec<String> =
        typed.split_whitespace().map(spaced).filter(|own| !own.is_empty()).collect();
    if wanted.is_empty() {
        return None;
    }
    let words: Vec<&str> = text.split_whitespace().collect();
    let at = words.iter().position(|word| {
        let own = spaced(word);
        wanted.iter().any(|one| own.contains(one))
    })?;
    let before = words[at.saturating_sub(WORDS_SHOWN)..at].iter().flat_map(|word| [word, " "]);
    let after = words[at + 1..].iter().take(WORDS_SHOWN).flat_map(|word| [" ", word]);
    Some([before.collect(), words[at].into(), after.collect()])
}
