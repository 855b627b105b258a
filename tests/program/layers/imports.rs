//! Which file of the product names something of which other.

use crate::tools::in_repository;
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;
use syn::visit::{self, Visit};
use syn::{Attribute, ItemMod, ItemUse, UseTree, Visibility};

/// From the crate's root, such as `["serve", "spool", "store"]`.
pub type Module = Vec<String>;

/// The paths that one file has, as they are written.
#[derive(Default)]
struct Paths {
    used: Vec<Vec<String>>,
    exported: Vec<Vec<String>>,
    children: Vec<String>,
}

fn is_for_tests(attributes: &[Attribute]) -> bool {
    let mut conditions = attributes.iter().filter(|attribute| attribute.path().is_ident("cfg"));
    conditions.any(|cfg| cfg.meta.require_list().unwrap().tokens.to_string().contains("test"))
}

fn flattened(tree: &UseTree, before: &[String]) -> Vec<Vec<String>> {
    let with = |name: &syn::Ident| [before, &[name.to_string()]].concat();
    match tree {
        UseTree::Path(path) => flattened(&path.tree, &with(&path.ident)),
        UseTree::Name(name) => vec![with(&name.ident)],
        UseTree::Rename(rename) => vec![with(&rename.ident)],
        UseTree::Glob(_) => vec![before.to_vec()],
        UseTree::Group(group) => {
            group.items.iter().flat_map(|own| flattened(own, before)).collect()
        }
    }
}

impl Visit<'_> for Paths {
    fn visit_item_mod(&mut self, module: &ItemMod) {
        if !is_for_tests(&module.attrs) {
            self.children.push(module.ident.to_string());
        }
    }

    fn visit_item_use(&mut self, item: &ItemUse) {
        match item.vis {
            _ if is_for_tests(&item.attrs) => {}
            Visibility::Inherited => self.used.extend(flattened(&item.tree, &[])),
            _ => self.exported.extend(flattened(&item.tree, &[])),
        }
    }

    fn visit_visibility(&mut self, _: &Visibility) {}

    fn visit_path(&mut self, path: &syn::Path) {
        if path.segments.len() > 1 {
            self.used.push(path.segments.iter().map(|part| part.ident.to_string()).collect());
        }
        visit::visit_path(self, path);
    }
}

struct Product(BTreeMap<Module, Paths>);

impl Product {
    fn read(&mut self, module: Module, file: &Path) {
        let mut paths = Paths::default();
        paths.visit_file(&syn::parse_file(&fs::read_to_string(file).unwrap()).unwrap());
        for child in &paths.children {
            let folder = file.with_file_name(child);
            let file =
                if folder.is_dir() { folder.join("mod.rs") } else { folder.with_extension("rs") };
            self.read([&module[..], std::slice::from_ref(child)].concat(), &file);
        }
        self.0.insert(module, paths);
    }

    /// The file that defines what a path in `from` names, if that is in this crate.
    fn home(&self, from: &Module, path: &[String]) -> Option<Module> {
        let mut module = from.clone();
        for (at, name) in path.iter().enumerate() {
            let own = &self.0[&module];
            let export = own.exported.iter().find(|export| export.last() == Some(name));
            match (name.as_str(), export) {
                ("crate", _) => module.clear(),
                ("super", _) => drop(module.pop()),
                ("self", _) => {}
                _ if own.children.contains(name) => module.push(name.clone()),
                _ if at == 0 => return None,
                (_, Some(export)) => return self.home(&module, export),
                (_, None) => break,
            }
        }
        Some(module)
    }
}

/// For each file, the others that it uses. To export a name again is not to use it.
pub fn imports() -> BTreeMap<Module, BTreeSet<Module>> {
    let mut product = Product(BTreeMap::new());
    product.read(Vec::new(), &in_repository("src/lib.rs"));
    let mut imports = BTreeMap::new();
    for (module, paths) in &product.0 {
        let homes = paths.used.iter().filter_map(|path| product.home(module, path));
        imports.insert(module.clone(), homes.filter(|home| home != module).collect());
    }
    imports
}
