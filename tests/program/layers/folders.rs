//! Imports follow the table of folders in `docs/development.md`.

use super::imports::imports;
use crate::tools::in_repository;
use std::collections::BTreeSet;
use std::fs;

const KNOW_NO_PRINTER: [&str; 4] = ["sys", "files", "worker", "message"];

/// Each folder, from the lowest up, with those that it says that it uses.
fn table() -> Vec<(String, BTreeSet<String>)> {
    let manual = fs::read_to_string(in_repository("docs/development.md")).unwrap();
    let rows = manual.lines().skip_while(|line| !line.starts_with("| `src/` |")).skip(2);
    let mut table = Vec::new();
    for row in rows.take_while(|line| line.starts_with('|')) {
        let cells: Vec<&str> = row.split('|').map(str::trim).collect();
        let folder = cells[1].trim_matches('`').trim_end_matches('/').trim_end_matches(".rs");
        let uses = cells[4].split(", ").filter(|name| !name.is_empty()).map(String::from);
        table.push((folder.into(), uses.collect()));
    }
    table
}

#[test]
fn each_folder_imports_just_what_its_row_names_and_only_from_above() {
    let imports = imports();
    let mut above = BTreeSet::new();
    for (folder, named) in table() {
        let own = imports.iter().filter(|(file, _)| file.first() == Some(&folder));
        let mut used: BTreeSet<String> =
            own.flat_map(|(_, uses)| uses).filter_map(|file| file.first().cloned()).collect();
        used.remove(&folder);
        assert!(used.is_subset(&above), "{folder} uses {:?}", used.difference(&above));
        used.remove("report");
        if !KNOW_NO_PRINTER.contains(&folder.as_str()) {
            used.remove("printer");
        }
        assert_eq!(used, named, "{folder}");
        above.insert(folder);
    }
    for entry in fs::read_dir(in_repository("src")).unwrap() {
        let name = entry.unwrap().path().file_stem().unwrap().to_str().unwrap().to_owned();
        assert!(
            above.contains(&name) || ["lib", "main", "checks"].contains(&&name[..]),
            "{name} has no row"
        );
    }
}
