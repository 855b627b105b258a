//! Texts as SQLite's full-text search is to see them. Nothing that a person types is read as its
//! syntax.

use unicode_script::{Script, UnicodeScript};

/// A shorter start of a word would match most of an archive.
const SHORTEST_START: usize = 3;
const MOST_WORDS: usize = 16;

/// Scripts that leave no spaces between words are searched character by character.
pub fn parted(text: &str) -> String {
    let mut parted = String::with_capacity(text.len());
    for character in text.chars() {
        let runs_on = !character.is_ascii()
            && matches!(
                character.script(),
                Script::Han | Script::Hiragana | Script::Katakana | Script::Thai
            );
        match character {
            _ if runs_on => parted.extend([' ', character, ' ']),
            _ if character.is_control() => parted.push(' '),
            _ => parted.push(character),
        }
    }
    parted
}

/// People give a number by its digits alone, and without its noughts.
pub fn spellings_of(number: &str) -> String {
    let digits = number.split(|c: char| !c.is_ascii_digit());
    let spellings = digits.flat_map(|digits| [digits, digits.trim_start_matches('0')]);
    spellings.chain([number]).collect::<Vec<_>>().join(" ")
}

/// One word that stands for a name exactly.
pub fn tag(name: &str) -> String {
    name.to_lowercase().bytes().fold("tag".into(), |tag, byte| format!("{tag}{byte:02x}"))
}

/// What finds the texts that have every word, or with `as_starts` words that begin so.
pub fn query(typed: &str, as_starts: bool) -> Vec<String> {
    let words = typed.split_whitespace().filter(|word| word.contains(char::is_alphanumeric));
    let phrase = |word: &str| {
        let last = word.rsplit(|c: char| !c.is_alphanumeric()).find(|part| !part.is_empty());
        let is_start = as_starts && last.is_some_and(|last| last.chars().count() >= SHORTEST_START);
        format!("\"{}\"{}", parted(word).replace('"', " "), if is_start { "*" } else { "" })
    };
    words.take(MOST_WORDS).map(phrase).collect()
}
