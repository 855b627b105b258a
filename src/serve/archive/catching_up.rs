//! Brings the index into line with the files, when the server starts or its printers change.

use super::record::ArchiveRecord;
use super::shelf::Shelf;
use crate::serve::child::run_to_file;
use crate::serve::config::Printer;
use crate::serve::server::Server;
use crate::serve::task::Task;
use std::io::Read;
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::sync::PoisonError;
use std::sync::atomic::Ordering;

/// Searches and new files get their turn after so many.
const AT_ONCE: usize = 200;
const TEXT_AT_ONCE: usize = 4 << 20;

pub fn catch_up(server: &Server) {
    let _only_one = server.catching_up.lock().unwrap_or_else(PoisonError::into_inner);
    server.index.is_behind.store(true, Ordering::Relaxed);
    let store = &server.spooler.store;
    let shelves: Vec<(Shelf, &Printer)> = server
        .config
        .printers
        .iter()
        .filter_map(|printer| Some((Shelf::searched_of(printer, store)?, printer)))
        .collect();
    if !shelves.is_empty()
        && let Err(error) = server.index.keep_in(&store.at("archive.sqlite"))
    {
        log::warn!("the archive's index cannot be stored ({error}), and is kept in memory");
    }
    let added = shelves.iter().try_for_each(|(shelf, printer)| add_missing(server, shelf, printer));
    if let Err(error) = added.and_then(|()| remove_gone(server, &shelves)) {
        log::warn!(
            "the archive's index is not up to date ({error}); make room on the disk, or delete the index, and restart the server"
        );
    }
    server.index.is_behind.store(false, Ordering::Relaxed);
}

fn add_missing(server: &Server, shelf: &Shelf, printer: &Printer) -> rusqlite::Result<()> {
    let mut files = Vec::new();
    let mut text_bytes = 0;
    for name in
        shelf.names().into_iter().flatten().take_while(|_| !server.spooler.queues().is_stopping)
    {
        if server.index.get(&shelf.folder, &name)?.is_some() {
            continue;
        }
        let Some(record) = record_of(server, &shelf.folder.join(&name), printer) else { continue };
        text_bytes += record.text.len();
        files.push((name, record));
        if files.len() >= AT_ONCE || text_bytes > TEXT_AT_ONCE {
            server.index.add(&shelf.folder, &std::mem::take(&mut files))?;
            text_bytes = 0;
        }
    }
    server.index.add(&shelf.folder, &files)
}

/// A PDF that has none, such as a virtual printer's from before 0.3, is read for its words.
fn record_of(server: &Server, path: &Path, printer: &Printer) -> Option<ArchiveRecord> {
    if let Some((record, _)) = ArchiveRecord::of_file(path).ok()? {
        return Some(record);
    }
    let mut text = Vec::new();
    if let Ok(file) = run_to_file(&Task::Words, &[path.into()], &server.spooler.store, &|| {
        server.spooler.queues().is_stopping
    }) {
        let _ = file.take(TEXT_AT_ONCE as u64).read_to_end(&mut text);
    }
    let text = String::from_utf8_lossy(&text);
    let record = ArchiveRecord {
        title: path.file_stem()?.to_string_lossy().into(),
        printer: printer.name.clone(),
        printed: path.metadata().ok()?.mtime().max(0) as u64,
        pages: text.split('\x0c').count(),
        text: text.into(),
        ..ArchiveRecord::default()
    };
    (!server.spooler.queues().is_stopping).then_some(record)
}

fn remove_gone(server: &Server, shelves: &[(Shelf, &Printer)]) -> rusqlite::Result<()> {
    let is_mounted = |shelf: &&Shelf| {
        shelf.folder.exists() && shelf.check_mounted(&server.spooler.store).is_ok()
    };
    let mounted = shelves.iter().map(|own| &own.0).filter(is_mounted).map(|shelf| &shelf.folder);
    let mounted = Vec::from_iter(mounted);
    let mut some = server.index.after(Path::new(""), "", AT_ONCE as u32)?;
    while let Some(last) = some.last()
        && !server.spooler.queues().is_stopping
    {
        for file in &some {
            let is_searched = shelves.iter().any(|(shelf, _)| shelf.folder == file.folder);
            let is_there = mounted.contains(&&file.folder);
            if !is_searched || (is_there && !file.folder.join(&file.name).exists()) {
                server.index.remove(&file.folder, &file.name)?;
            }
        }
        some = server.index.after(&last.folder, &last.name, AT_ONCE as u32)?;
    }
    Ok(())
}
