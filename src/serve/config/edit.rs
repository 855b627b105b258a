//! Changes the settings file, and keeps its comments and its order.

use super::{Config, USUAL_STATE, VERSION};
use crate::files::{folder_of, replace};
use crate::report::{Context, Error, Result};
use crate::serve::role::Role;
use crate::sys;
use std::fs;
use std::io::{self, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
use std::path::Path;
use toml_edit::{DocumentMut, InlineTable, Item, Table, Value, value};
use toml_parser::lexer::TokenKind;

/// The file as it is after a change, checked and not yet stored. If there is none, it begins as
/// `first`.
pub fn edited(
    path: &Path,
    first: &str,
    change: impl FnOnce(&mut DocumentMut),
) -> Result<(String, Config)> {
    let text = match fs::read_to_string(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => first.into(),
        read => read.doing(format!("read {}", path.display()))?,
    };
    let faulty = |fault: String| Error::Usage(format!("{}: {fault}", path.display()));
    let mut document: DocumentMut = text
        .trim_start_matches('\u{FEFF}')
        .parse()
        .map_err(|error: toml_edit::TomlError| faulty(error.message().into()))?;
    change(&mut document);
    let text = with_lost_comments(document.to_string(), &text);
    let config = Config::parse(&text).map_err(faulty)?;
    Ok((text, config))
}

fn comments_in(text: &str) -> Vec<&str> {
    let tokens = toml_parser::Source::new(text).lex();
    let comments = tokens.filter(|token| token.kind() == TokenKind::Comment);
    comments.map(|token| &text[token.span().start()..token.span().end()]).collect()
}

/// Those of keys and tables that have gone move to the end.
fn with_lost_comments(mut new: String, old: &str) -> String {
    let mut lost = comments_in(old);
    for kept in comments_in(&new) {
        if let Some(at) = lost.iter().position(|&own| own == kept) {
            lost.remove(at);
        }
    }
    for comment in lost {
        new += &format!("{}{comment}\n", if new.ends_with('\n') { "" } else { "\n" });
    }
    new
}

/// Checks the result, and stores it unless `dry_run`.
fn edit(path: &Path, dry_run: bool, change: impl FnOnce(&mut DocumentMut)) -> Result<()> {
    let first =
        format!("version = {VERSION}\nlisten = \"127.0.0.1:8631\"\nstate = \"{USUAL_STATE}\"\n");
    let (text, config) = edited(path, &first, change)?;
    if !dry_run {
        store(path, &text, !config.passwords().is_empty())
            .doing(format!("write {} (run this as root)", path.display()))?;
    }
    Ok(())
}

/// A crash leaves the old file or the new.
pub fn store(path: &Path, text: &str, is_secret: bool) -> io::Result<()> {
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let folder = folder_of(&path);
    fs::create_dir_all(folder)?;
    let mut file = tempfile::NamedTempFile::new_in(folder)?;
    let old = path.metadata().ok();
    file.write_all(text.as_bytes())?;
    let mode = old.as_ref().map_or(0o644, MetadataExt::mode);
    // The service is in group lp. Only root may give a file away, and others need not.
    let hides_now = is_secret && mode & 0o004 != 0;
    let group = if hides_now { sys::account(b"lp").map(|lp| lp.group) } else { None };
    let _ = fchown(
        &file,
        old.as_ref().map(MetadataExt::uid),
        group.or(old.as_ref().map(MetadataExt::gid)),
    );
    file.as_file().set_permissions(fs::Permissions::from_mode(if hides_now {
        0o640
    } else {
        mode
    }))?;
    replace(&path, file)
}

/// The comments round the old value stay. `None` removes it.
pub fn set(table: &mut Item, key: &str, new: Option<Value>) {
    let old = table.as_table_like_mut().and_then(|table| table.get_mut(key)?.as_value_mut());
    match (old, new) {
        (Some(old), Some(new)) if old.as_str().is_some() && old.as_str() == new.as_str() => {}
        (Some(old), Some(mut new)) => {
            *new.decor_mut() = old.decor().clone();
            *old = new;
        }
        (None, Some(new)) => table[key] = Item::Value(new),
        (_, None) => drop(table.as_table_like_mut().map(|table| table.remove(key))),
    }
}

pub fn table_at<'a>(parent: &'a mut Item, key: &str) -> &'a mut Item {
    if !parent.get(key).is_some_and(Item::is_table_like) {
        let mut table = Table::new();
        table.set_implicit(true);
        parent[key] =
            if parent.is_inline_table() { value(InlineTable::new()) } else { Item::Table(table) };
    }
    &mut parent[key]
}

pub fn remove_printer(document: &mut DocumentMut, name: &str) {
    set(table_at(document.as_item_mut(), "printers"), name, None);
}

pub fn put_password(document: &mut DocumentMut, role: Role, hash: &str) {
    let key = if role == Role::Owner { "password" } else { "clerk_password" };
    set(document.as_item_mut(), key, Some(hash.into()));
    if role == Role::Owner && document.contains_key("trust_local") {
        set(document.as_item_mut(), "trust_local", Some(false.into()));
    }
}

pub fn set_password(path: &Path, role: Role, hash: &str) -> Result<()> {
    edit(path, false, |document| put_password(document, role, hash))
}

/// The printer then has exactly these options, and keeps its other keys. Gives its part of the file.
pub fn set_printer(
    path: &Path,
    name: &str,
    [model, device]: [&str; 2],
    options: &[(&str, &str)],
    dry_run: bool,
) -> Result<String> {
    let mut own = String::new();
    edit(path, dry_run, |document| {
        let printer = table_at(table_at(document.as_item_mut(), "printers"), name);
        set(printer, "model", Some(model.into()));
        set(printer, "device", Some(device.into()));
        let table = printer["options"].or_insert(value(InlineTable::new()));
        let old = table.as_table_like().into_iter().flat_map(|table| table.iter());
        for name in Vec::from_iter(old.map(|entry| entry.0.to_owned())) {
            if !options.iter().any(|option| option.0 == name) {
                set(table, &name, None);
            }
        }
        for &(name, own) in options {
            set(table, name, Some(own.into()));
        }
        if let Some(in_one_line) = table.as_inline_table_mut() {
            in_one_line.fmt();
        }
        own = format!("[printers.{name}]\n{printer}");
    })?;
    Ok(own)
}
