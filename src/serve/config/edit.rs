//! Changes the settings file, and keeps its comments and its order.

use super::{Config, USUAL_STATE, VERSION};
use crate::report::{Context, Error, Result};
use crate::sys;
use std::fs;
use std::io::{self, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
use std::path::Path;
use toml_edit::{DocumentMut, InlineTable, Item, Table, Value, value};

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
    let text = document.to_string();
    let config = Config::parse(&text).map_err(faulty)?;
    Ok((text, config))
}

/// Checks the result, and stores it unless `dry_run`.
fn edit(path: &Path, dry_run: bool, change: impl FnOnce(&mut DocumentMut)) -> Result<()> {
    let first =
        format!("version = {VERSION}\nlisten = \"127.0.0.1:8631\"\nstate = \"{USUAL_STATE}\"\n");
    let (text, config) = edited(path, &first, change)?;
    if !dry_run {
        store(path, &text, config.password.is_some())
            .doing(format!("write {} (run this as root)", path.display()))?;
    }
    Ok(())
}

/// A crash leaves the old file or the new.
pub fn store(path: &Path, text: &str, is_secret: bool) -> io::Result<()> {
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let folder = path.parent().unwrap_or(Path::new("/"));
    fs::create_dir_all(folder)?;
    let mut file = tempfile::NamedTempFile::new_in(folder)?;
    let old = path.metadata().ok();
    file.write_all(text.as_bytes())?;
    let mode = old.as_ref().map_or(0o644, MetadataExt::mode);
    // The service is in group lp. Only root may give a file away, and others need not.
    let hides_now = is_secret && mode & 0o004 != 0;
    let group = sys::account(b"lp").filter(|_| hides_now).map(|lp| lp.group);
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
    file.as_file().sync_all()?;
    file.persist(&path).map_err(|refused| refused.error)?;
    fs::File::open(folder)?.sync_all()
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

/// The comments over it may be the whole file's, and move to the end.
pub fn remove_printer(document: &mut DocumentMut, name: &str) {
    let removed = table_at(document.as_item_mut(), "printers")
        .as_table_like_mut()
        .and_then(|printers| printers.remove(name));
    let over = removed.as_ref().and_then(|printer| printer.as_table()?.decor().prefix()?.as_str());
    if let Some(comments) = over.filter(|over| over.contains('#')) {
        document.set_trailing(format!(
            "{comments}{}",
            document.trailing().as_str().unwrap_or_default()
        ));
    }
}

pub fn put_password(document: &mut DocumentMut, hash: &str) {
    set(document.as_item_mut(), "password", Some(hash.into()));
    set(document.as_item_mut(), "trust_local", Some(false.into()));
}

pub fn set_password(path: &Path, hash: &str) -> Result<()> {
    edit(path, false, |document| put_password(document, hash))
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
        printer["options"] = value(InlineTable::from_iter(options.iter().copied()));
        own = format!("[printers.{name}]\n{printer}");
    })?;
    Ok(own)
}
