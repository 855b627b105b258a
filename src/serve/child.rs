//! The server's side of a task: starts it, hears its replies, and stops it.

use super::config::Printer;
use super::lifecycle::Job;
use super::spool::{JobFile, Store};
use super::task::{Reply, ServerTask, Task, Work};
use crate::files::replace;
use crate::output::Index;
use crate::worker::{Failure, Worker};
use std::fs::{self, File};
use std::io::Seek;
use std::path::PathBuf;

/// Waits for its end, or ends it once it `is_unwanted`. `hear` is given what it says meanwhile.
pub fn run(
    task: &Task,
    files: &[&File],
    store: &Store,
    is_unwanted: &dyn Fn() -> bool,
    mut hear: impl FnMut(Reply),
) -> Result<(), Failure> {
    let mut worker = Worker::<ServerTask>::start(files, Some(&store.at("tmp")))?;
    worker.send(task);
    loop {
        match worker.receive(is_unwanted)? {
            Reply::Done => return Ok(()),
            reply => hear(reply),
        }
    }
}

/// Gives what a task writes, in a file that has no name.
pub fn run_to_file(
    task: &Task,
    inputs: &[PathBuf],
    store: &Store,
    is_unwanted: &dyn Fn() -> bool,
) -> Result<File, Failure> {
    let inputs: Vec<File> = inputs.iter().map(File::open).collect::<Result<_, _>>()?;
    let mut out = tempfile::tempfile_in(store.at("tmp"))?;
    run(task, &Vec::from_iter(inputs.iter().chain([&out])), store, is_unwanted, drop)?;
    out.rewind()?;
    Ok(out)
}

/// A prepared job's stream and its index, which is made again if it is missing or damaged.
pub fn stream_and_index(
    printer: &Printer,
    job: &Job,
    store: &Store,
) -> Result<[PathBuf; 2], Failure> {
    let [stream, index, lines] =
        [JobFile::Stream, JobFile::Index, JobFile::Lines].map(|part| store.path(job.id, part));
    let indexed_bytes = File::open(&index).and_then(Index::open).and_then(Index::stream_bytes);
    if indexed_bytes.ok() != Some(store.size(job.id, JobFile::Stream)) {
        let first_lines =
            fs::read_to_string(lines).unwrap_or_default().lines().map(String::from).collect();
        let task = Task::new(printer, job, Work::Index { first_lines });
        let new = store.new_file()?;
        run(&task, &[&File::open(&stream)?, new.as_file()], store, &|| false, drop)?;
        replace(&index, new)?;
    }
    Ok([stream, index])
}
