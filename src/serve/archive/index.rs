//! The index of all filed PDFs, in SQLite. It holds nothing that the files do not.

use super::record::ArchiveRecord;
use super::words::{indexed, query, spellings_of, tag};
use crate::serve::clock;
use rusqlite::{Connection, ErrorCode, Row, params};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

const VERSION: i64 = 2;
/// A row's id is its time and then a count, so that the newest come first with no sorting.
const IDS_PER_SECOND: i64 = 1 << 20;
const TABLES: &str = "
    CREATE TABLE documents (id INTEGER PRIMARY KEY, folder TEXT, name TEXT, number TEXT COLLATE NOCASE,
        title TEXT, printer TEXT, job TEXT, pages INTEGER, UNIQUE (folder, name));
    CREATE INDEX by_number ON documents (number);
    CREATE INDEX by_job ON documents (job);
    CREATE VIRTUAL TABLE words USING fts5 (text, tokenize = 'ascii', columnsize = 0);";
const COLUMNS: &str = "id, folder, name, number, title, printer, pages";

#[derive(Clone, Debug, PartialEq)]
pub struct FoundFile {
    pub folder: PathBuf,
    pub name: String,
    pub number: Option<String>,
    pub title: String,
    pub printer: String,
    /// In seconds since 1970.
    pub printed: u64,
    pub pages: u32,
}

pub struct Search {
    pub words: String,
    /// Empty for all.
    pub printer: String,
    pub printed: Range<u64>,
    /// Which of the results, from the newest on.
    pub wanted: Range<usize>,
}

pub struct ArchiveIndex {
    connection: Mutex<Connection>,
    /// Whether some files may not be in it yet.
    pub is_behind: AtomicBool,
    is_damaged: AtomicBool,
}

fn first_id_at(time: u64) -> i64 {
    time.min(u32::MAX.into()) as i64 * IDS_PER_SECOND
}

fn found(row: &Row) -> rusqlite::Result<FoundFile> {
    Ok(FoundFile {
        printed: (row.get::<_, i64>(0)? / IDS_PER_SECOND) as u64,
        folder: row.get::<_, String>(1)?.into(),
        name: row.get(2)?,
        number: row.get(3)?,
        title: row.get(4)?,
        printer: row.get(5)?,
        pages: row.get(6)?,
    })
}

/// A page of zeros fails only the searches that come to it, or makes them miss documents.
fn is_sound(connection: &Connection) -> rusqlite::Result<bool> {
    let verdict: String =
        connection.query_row("PRAGMA integrity_check(1)", [], |row| row.get(0))?;
    connection.execute("INSERT INTO words (words) VALUES ('integrity-check')", [])?;
    Ok(verdict == "ok")
}

fn set_up(connection: Connection) -> rusqlite::Result<Connection> {
    // What a power cut takes from it is found again in the files.
    connection.execute_batch(
        "PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL; PRAGMA temp_store = MEMORY",
    )?;
    match connection.query_row("PRAGMA user_version", [], |row| row.get(0))? {
        0 => connection
            .execute_batch(&format!("BEGIN; {TABLES} PRAGMA user_version = {VERSION}; COMMIT"))?,
        VERSION if is_sound(&connection)? => {}
        _ => return Err(rusqlite::Error::InvalidQuery),
    }
    Ok(connection)
}

fn add_one(
    change: &Connection,
    folder: &Path,
    name: &str,
    record: &ArchiveRecord,
) -> rusqlite::Result<()> {
    let ArchiveRecord { number, title, printer, user, job, text, .. } = record;
    let first = first_id_at(record.printed);
    let last: Option<i64> = change
        .prepare_cached("SELECT max(id) FROM documents WHERE id >= ? AND id < ?")?
        .query_row([first, first + IDS_PER_SECOND], |row| row.get(0))?;
    let id = last.map_or(first, |last| last + 1);
    let folder = folder.to_string_lossy();
    let row = params![id, folder, name, number, title, printer, job, record.pages as i64];
    let insert = "INSERT OR IGNORE INTO documents VALUES (?, ?, ?, ?, ?, ?, ?, ?)";
    if change.prepare_cached(insert)?.execute(row)? == 0 {
        return Ok(());
    }
    let number = spellings_of(number.as_deref().unwrap_or_default());
    let words = indexed(&format!("{number} {title} {user} {printer} {text}"));
    let terms = format!("{words} {} {}", tag(&clock::day(record.printed)), tag(printer));
    let insert = "INSERT INTO words (rowid, text) VALUES (?, ?)";
    change.prepare_cached(insert)?.execute(params![id, terms]).map(drop)
}

impl ArchiveIndex {
    /// It is in memory until it is given a file.
    pub fn new() -> rusqlite::Result<Self> {
        Ok(Self {
            connection: Mutex::new(set_up(Connection::open_in_memory()?)?),
            is_behind: AtomicBool::new(true),
            is_damaged: AtomicBool::new(false),
        })
    }

    /// A file that cannot be read is begun anew. On a full disk the index stays in memory.
    pub fn keep_in(&self, path: &Path) -> rusqlite::Result<()> {
        if self.connection().path().is_some_and(|own| !own.is_empty()) {
            return Ok(());
        }
        let open = || Connection::open(path).and_then(set_up);
        if !path.exists() {
            remove_files(path);
        }
        let is_disks_fault = |error: &rusqlite::Error| {
            matches!(
                error.sqlite_error_code(),
                Some(ErrorCode::DiskFull | ErrorCode::SystemIoFailure)
            )
        };
        // The check may take long, and searches must not wait for it.
        let opened = match open() {
            Err(error) if !is_disks_fault(&error) => {
                log::warn!(
                    "the archive's index cannot be read ({error}), and is made again from the files"
                );
                remove_files(path);
                open()?
            }
            opened => opened?,
        };
        *self.connection() = opened;
        Ok(())
    }

    /// Says whether its file has turned out to be damaged. It is then empty, and must catch up.
    pub fn take_damage(&self) -> bool {
        let is_damaged = self.is_damaged.swap(false, Ordering::Relaxed);
        if is_damaged && let Ok(empty) = Connection::open_in_memory().and_then(set_up) {
            self.is_behind.store(true, Ordering::Relaxed);
            let old = std::mem::replace(&mut *self.connection(), empty);
            let path = old.path().filter(|path| !path.is_empty()).map(PathBuf::from);
            drop(old);
            path.as_deref().map(remove_files);
        }
        is_damaged
    }

    fn watching<T>(
        &self,
        work: impl FnOnce(&mut Connection) -> rusqlite::Result<T>,
    ) -> rusqlite::Result<T> {
        work(&mut self.connection()).inspect_err(|error| {
            if matches!(
                error.sqlite_error_code(),
                Some(ErrorCode::DatabaseCorrupt | ErrorCode::NotADatabase)
            ) {
                self.is_damaged.store(true, Ordering::Relaxed);
            }
        })
    }

    fn connection(&self) -> MutexGuard<'_, Connection> {
        self.connection.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// A file that is in it already stays as it is.
    pub fn add(&self, folder: &Path, files: &[(String, ArchiveRecord)]) -> rusqlite::Result<()> {
        self.watching(|connection| {
            let change = connection.transaction()?;
            for (name, record) in files {
                add_one(&change, folder, name, record)?;
            }
            change.commit()
        })
    }

    pub fn get(&self, folder: &Path, name: &str) -> rusqlite::Result<Option<FoundFile>> {
        let file = params![folder.to_string_lossy(), name];
        Ok(self.select("documents WHERE folder = ? AND name = ?", file)?.pop())
    }

    pub fn remove(&self, folder: &Path, name: &str) -> rusqlite::Result<()> {
        let mut connection = self.connection();
        let change = connection.transaction()?;
        let file = params![folder.to_string_lossy(), name];
        change.execute("DELETE FROM words WHERE rowid = (SELECT id FROM documents WHERE folder = ? AND name = ?)", file)?;
        change.execute("DELETE FROM documents WHERE folder = ? AND name = ?", file)?;
        change.commit()
    }

    fn select(
        &self,
        rest: &str,
        values: impl rusqlite::Params,
    ) -> rusqlite::Result<Vec<FoundFile>> {
        self.watching(|connection| {
            let mut select = connection.prepare_cached(&format!("SELECT {COLUMNS} FROM {rest}"))?;
            select.query_map(values, found)?.collect()
        })
    }

    /// The next few in the order of their folders and names.
    pub fn after(&self, folder: &Path, name: &str, count: u32) -> rusqlite::Result<Vec<FoundFile>> {
        self.select(
            "documents WHERE (folder, name) > (?, ?) ORDER BY folder, name LIMIT ?",
            params![folder.to_string_lossy(), name, count],
        )
    }

    /// In the order of its pages.
    pub fn of_job(&self, uuid: &str, most: u32) -> rusqlite::Result<Vec<FoundFile>> {
        self.select(
            "documents WHERE job = ?1 AND ?1 != '' ORDER BY id LIMIT ?2",
            params![uuid, most],
        )
    }

    fn matching(&self, search: &Search, as_starts: bool) -> rusqlite::Result<Vec<FoundFile>> {
        let ids = first_id_at(search.printed.start)..first_id_at(search.printed.end);
        let most = search.wanted.end as i64;
        let mut phrases = query(&search.words, as_starts);
        phrases.extend((!search.printer.is_empty()).then(|| tag(&search.printer)));
        if phrases.is_empty() {
            return self.select(
                "documents WHERE id >= ? AND id < ? ORDER BY id DESC LIMIT ?",
                [ids.start, ids.end, most],
            );
        }
        let newest = "SELECT rowid FROM words WHERE words MATCH ? AND rowid >= ? AND rowid < ? ORDER BY rowid DESC LIMIT ?";
        self.select(
            &format!("documents WHERE id IN ({newest}) ORDER BY id DESC"),
            params![phrases.join(" AND "), ids.start, ids.end, most],
        )
    }

    /// Those with that very number come first, and then the newest. The starts of words count only
    /// if no whole ones are found.
    pub fn search(&self, search: &Search) -> rusqlite::Result<Vec<FoundFile>> {
        let typed = search.words.trim();
        if !typed.is_empty() && query(typed, false).is_empty() {
            return Ok(Vec::new());
        }
        let mut all = self.select(
            "documents WHERE number = ? ORDER BY id DESC LIMIT ?",
            params![typed, search.wanted.end as i64],
        )?;
        all.retain(|one| {
            search.printed.contains(&one.printed)
                && (search.printer.is_empty() || one.printer.eq_ignore_ascii_case(&search.printer))
        });
        let mut others = self.matching(search, false)?;
        if others.is_empty() {
            others = self.matching(search, true)?;
        }
        others.retain(|other| {
            !other.number.as_ref().is_some_and(|number| number.eq_ignore_ascii_case(typed))
        });
        all.extend(others);
        Ok(all.into_iter().take(search.wanted.end).skip(search.wanted.start).collect())
    }
}

fn remove_files(path: &Path) {
    for ending in ["", "-wal", "-shm"] {
        let mut file = path.as_os_str().to_owned();
        file.push(ending);
        let _ = std::fs::remove_file(file);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn documents_are_found_by_number_words_date_and_printer_and_no_word_is_syntax() {
        let folder = tempfile::tempdir().unwrap();
        let index = ArchiveIndex::new().unwrap();
        let file = |number: &str, printer: &str, printed, text: &str| {
            let record = ArchiveRecord {
                number: Some(number.into()),
                printer: printer.into(),
                printed,
                text: text.into(),
                ..ArchiveRecord::default()
            };
            (format!("{number}.pdf"), record)
        };
        let files = [
            file("A0017", "p", 100, "Müller & Söhne 送货单"),
            file("A0018", "p-2", 200, "replaces A0017 NOT paid"),
        ];
        index.add(folder.path(), &files).unwrap();
        index.add(folder.path(), &files).unwrap();
        let find = |words: &str, printer: &str, printed| {
            let search =
                Search { words: words.into(), printer: printer.into(), printed, wanted: 0..10 };
            let numbers =
                index.search(&search).unwrap().into_iter().filter_map(|found| found.number);
            numbers.collect::<Vec<_>>().join(" ")
        };
        for (words, wanted) in [
            ("", "A0018 A0017"),
            ("a0017", "A0017 A0018"),
            ("18", "A0018"),
            ("muller", "A0017"),
            ("Söh", "A0017"),
            ("货单", "A0017"),
            ("NOT", "A0018"),
            ("paid OR Müller", ""),
            ("\"paid\0 *", "A0018"),
            ("text:paid", ""),
            ("'; --", ""),
        ] {
            assert_eq!(find(words, "", 0..999), wanted, "{words}");
        }
        let record =
            "Total 1,250.00 and 8 399,33 INV-10419 31.12.2026 Αθήνα Ёлка Łódź Straße ＡＢＣ";
        index.add(folder.path(), &[file("B", "q", 1_798_675_200, record)]).unwrap();
        let day = clock::day(1_798_675_200);
        let finds = "1250.00 1250 1.250,00 8399.33 8399 INV10419 10419 31.12.2026 ΑΘΗΝΑ елка lodz STRASSE abc";
        for words in finds.split(' ').chain([&day[..]]) {
            assert_eq!(find(words, "", 0..u64::MAX), "B", "{words}");
        }
        for words in ["250.00", "tag", "0t", "1970"] {
            assert_eq!(find(words, "", 0..u64::MAX), "", "{words}");
        }
        assert_eq!(find("", "P", 0..999), "A0017");
        assert_eq!(find("A0017", "", 150..999), "A0018");
        index.remove(folder.path(), "A0018.pdf").unwrap();
        assert_eq!(find("paid", "", 0..999), "");
    }
}
