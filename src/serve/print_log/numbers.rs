//! The documents' numbers on a job's pages.

use crate::output::Index;
use crate::serve::text::{start_of, with_single_spaces};
use regex_lite::Regex;
use std::fs::File;
use std::io;

const LONGEST_NUMBER: usize = 100;

#[derive(Clone, Default)]
pub struct PageFacts {
    /// That of its document. A page that has none goes on with the last.
    pub number: Option<String>,
    pub dots: u64,
}

/// The first match, or its first group if the pattern has one.
pub fn number_in(text: &str, pattern: &Regex) -> Option<String> {
    let found = pattern.captures(text)?;
    let number = with_single_spaces(found.get(1).or(found.get(0))?.as_str());
    (!number.is_empty()).then(|| start_of(&number, LONGEST_NUMBER).into())
}

pub fn facts_of_pages(index: File, pattern: Option<&str>) -> io::Result<Vec<PageFacts>> {
    let pattern = pattern.and_then(|pattern| Regex::new(pattern).ok());
    let mut pages = Vec::new();
    let mut number = None;
    for form in Index::open(index)?.forms() {
        let form = form?;
        number = pattern.as_ref().and_then(|pattern| number_in(&form.text, pattern)).or(number);
        pages.push(PageFacts { number: number.clone(), dots: form.dots });
    }
    Ok(pages)
}

/// The line with a page's number; or else the first, best one with a figure, that the page beside it lacks.
pub fn line_to_tell(page: u64, index: File, pattern: Option<&str>) -> io::Result<String> {
    let pattern = pattern.and_then(|pattern| Regex::new(pattern).ok());
    let forms = Index::open(index)?.forms().skip(page.saturating_sub(2) as usize).take(2);
    let mut texts = forms.map(|form| form.map(|form| form.text)).collect::<io::Result<Vec<_>>>()?;
    if page > 1 {
        texts.reverse();
    }
    let Some(own) = texts.first() else { return Ok(String::new()) };
    let lines = || own.lines().filter(|line| line.contains(char::is_alphanumeric));
    let is_new =
        |line: &&str| !texts[1..].iter().any(|beside| beside.lines().any(|other| other == *line));
    let numbered = pattern.and_then(|pattern| lines().find(|line| pattern.is_match(line)));
    let with_figure = || lines().filter(is_new).find(|line| line.contains(char::is_numeric));
    let line =
        numbered.or_else(with_figure).or_else(|| lines().find(is_new)).or_else(|| lines().next());
    Ok(line.unwrap_or_default().into())
}

/// The first page of each stretch whose text has `word`.
fn pages_with(word: &str, index: File) -> io::Result<Vec<u64>> {
    let word = word.to_lowercase();
    let is_it = |own: &str| own.trim_matches(|c: char| !c.is_alphanumeric()).to_lowercase() == word;
    let mut pages = Vec::new();
    let mut had_it = false;
    for (page, form) in (1..).zip(Index::open(index)?.forms()) {
        let has_it = form?.text.split_whitespace().any(is_it);
        if has_it && !had_it {
            pages.push(page);
        }
        had_it = has_it;
    }
    Ok(pages)
}

/// A person may leave out its letters and its leading zeros, as in 17 for `INV-0017`.
fn is_meant(own: &str, typed: &str) -> bool {
    let digits = own.rsplit(|c: char| !c.is_ascii_digit()).next().unwrap_or_default();
    own.eq_ignore_ascii_case(typed)
        || digits.parse::<u64>().is_ok_and(|own| typed.parse() == Ok(own))
}

fn pages_numbered(number: &str, facts: &[PageFacts]) -> Vec<u64> {
    let is_it = |page: &PageFacts| page.number.as_ref().is_some_and(|own| is_meant(own, number));
    let begins = |&at: &usize| is_it(&facts[at]) && (at == 0 || !is_it(&facts[at - 1]));
    (0..facts.len()).filter(begins).map(|at| at as u64 + 1).collect()
}

/// The page that a person means by `asked`: a page, or a document's number. The error says why that is
/// not known. Without a `pattern`, a number is any word of the page.
pub fn page_asked(
    asked: &str,
    pages: u64,
    pattern: Option<&str>,
    index: impl Fn() -> io::Result<File>,
) -> Result<u64, String> {
    let asked = asked.trim();
    let as_page =
        |text: &str| text.trim().parse().ok().filter(|page| (1..=pages + 1).contains(page));
    if let Some(page) = asked.strip_prefix("page:") {
        return as_page(page).ok_or(format!("the job has only {pages} pages"));
    }
    let number = asked.strip_prefix("number:").unwrap_or(asked);
    let found = match pattern {
        Some(_) => index()
            .and_then(|file| facts_of_pages(file, pattern))
            .map(|facts| pages_numbered(number, &facts)),
        // Any count or amount may look like a page's number.
        None if as_page(asked).is_some() => Ok(Vec::new()),
        None => index().and_then(|file| pages_with(number, file)),
    };
    match (as_page(asked), &found.unwrap_or_default()[..]) {
        (Some(page), []) | (None, &[page]) => Ok(page),
        (Some(page), &[same]) if page == same => Ok(page),
        (Some(_), _) => Err(format!(
            "{asked} is a page, and the number of a document on another; give page:{asked} or number:{asked}"
        )),
        (None, []) => {
            Err(format!("no page has the number {number}, and the job has {pages} pages"))
        }
        (None, [first, second, ..]) => {
            Err(format!("{number} is on pages {first} and {second}; give the page that you mean"))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::job::testing::record;
    use std::io::{Seek, copy};

    #[test]
    fn a_person_may_give_a_page_or_a_number_and_is_asked_where_it_could_be_either() {
        let text = b"No. 3 A-17\x0cmore\x0cNo. 90 A-18\x0cNo. 4 A-19 A-17";
        let index = || {
            let mut own = record("epson-fx-890", "", text).unwrap().index;
            let mut file = tempfile::tempfile()?;
            own.rewind()?;
            copy(&mut own, &mut file).map(|_| file)
        };
        let numbered = |asked| page_asked(asked, 4, Some(r"No\. (\d+)"), index);
        assert_eq!(
            ["2", "90", "4", "page:3", "number:3"].map(|asked| numbered(asked).unwrap()),
            [2, 3, 4, 3, 1]
        );
        assert!(numbered("3").unwrap_err().contains("page:3 or number:3"));
        assert!(numbered("91").unwrap_err().contains("no page has"));
        assert_eq!(page_asked("19", 4, Some(r"A-\d+"), index), Ok(4));
        assert_eq!(page_asked("a-18", 4, None, index), Ok(3));
        assert!(page_asked("A-17", 4, None, index).unwrap_err().contains("pages 1 and 4"));
    }
}
