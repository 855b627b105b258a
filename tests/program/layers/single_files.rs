//! No file uses another that leads back to it.

use super::imports::{Module, imports};
use std::collections::{BTreeMap, BTreeSet};

/// What is left once all files that use none, or that none uses, have been taken away in turn.
fn in_circles(mut left: BTreeMap<Module, BTreeSet<Module>>) -> Vec<String> {
    loop {
        let files: BTreeSet<Module> = left.keys().cloned().collect();
        let used: BTreeSet<Module> = left.values().flatten().cloned().collect();
        left.retain(|file, uses| used.contains(file) && !uses.is_disjoint(&files));
        if left.len() == files.len() {
            return left.keys().map(|file| file.join("/")).collect();
        }
    }
}

#[test]
fn files_import_each_other_in_no_circle() {
    let mut imports = imports();
    assert_eq!(in_circles(imports.clone()), Vec::<String>::new());

    let [units, page] = [&["printer", "units"][..], &["page"]]
        .map(|names| Module::from_iter(names.iter().map(ToString::to_string)));
    imports.get_mut(&units).unwrap().insert(page);
    assert!(in_circles(imports).contains(&"page".into()));
}

#[test]
fn printing_and_previewing_do_not_import_each_other() {
    let side = |file: &Module| match &file[..] {
        [folder, side, ..] if folder == "job" => Some(side.clone()),
        _ => None,
    };
    for (file, uses) in imports() {
        for (own, other) in uses.iter().filter_map(|used| side(&file).zip(side(used))) {
            assert_eq!(own, other, "{}", file.join("/"));
        }
    }
}
