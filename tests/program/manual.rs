//! The manual's links lead somewhere.

use crate::tools::in_repository;
use std::fs;
use std::path::{Path, PathBuf};

fn has_heading(page: &Path, anchor: &str) -> bool {
    let as_anchor = |line: &str| {
        let words = line.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        words.replace(|c: char| !c.is_alphanumeric() && c != '-', "")
    };
    let text = fs::read_to_string(page).unwrap();
    text.lines().any(|line| line.starts_with('#') && as_anchor(line) == anchor)
}

#[test]
fn each_link_leads_to_a_file_and_a_heading_and_the_readme_names_each_page() {
    let readme = in_repository("README.md");
    let files = fs::read_dir(in_repository("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages: Vec<PathBuf> = files.filter(|file| file.is_file()).collect();
    for page in pages.iter().chain([&readme]) {
        let text = fs::read_to_string(page).unwrap();
        let links = text.split("](").skip(1).filter_map(|rest| rest.split(')').next());
        for link in links.filter(|link| !link.starts_with("https:")) {
            let (name, anchor) = link.split_once('#').unwrap_or((link, ""));
            let file = if name.is_empty() { page.clone() } else { page.with_file_name(name) };
            let is_there = file.exists() && (anchor.is_empty() || has_heading(&file, anchor));
            assert!(is_there, "{} links to {link}", page.display());
        }
    }
    let contents = fs::read_to_string(readme).unwrap();
    for page in pages {
        let name = page.file_name().unwrap().to_str().unwrap();
        assert!(contents.contains(&format!("(docs/{name})")), "{name}");
    }
}
