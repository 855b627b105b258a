//! The server's side of a task: starts it, hears its reports, and stops it.

use super::life::Prepared;
use super::spool::Store;
use super::task::{FIRST_LINE, MEASURED, TASK_COMMAND, TRY_AGAIN, Task};
use crate::job::{OwnedChild, own_program};
use crate::report::Warning;
use crate::report::logging::WARNING_VALUE;
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::process::{Pid, Signal, kill_process};
use std::fs::File;
use std::io::{self, Read, Seek};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::Path;
use std::process::{ChildStderr, Stdio};
use std::time::Duration;

const MOST_WARNINGS: usize = 20;
const MOMENT: Duration = Duration::from_millis(100);

#[derive(Default)]
pub struct Report {
    pub warnings: Vec<Warning>,
    /// Of each page; empty where it is not known.
    pub first_lines: Vec<String>,
    /// The stream's own first line, in the printer's fonts.
    pub printed_line: String,
    pub prepared: Option<Prepared>,
    error: Option<String>,
}

pub enum Failure {
    /// Trying again cannot help.
    Document(String),
    Machine(String),
}

impl Failure {
    pub fn into_cause(self) -> String {
        let (Self::Document(cause) | Self::Machine(cause)) = self;
        cause
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Machine(error.to_string())
    }
}

pub struct Child {
    process: OwnedChild,
    reports: ChildStderr,
    unfinished_line: Vec<u8>,
    report: Report,
}

/// Gives what a task writes, in a file that has no name.
pub fn run_to_file(
    task: &Task,
    input: &Path,
    store: &Store,
    unwanted: impl Fn() -> bool,
) -> Result<(File, Report), Failure> {
    let mut file = tempfile::tempfile_in(store.at("tmp"))?;
    let report = Child::start(task, input, file.try_clone()?, store)?.finish(unwanted)?;
    file.rewind()?;
    Ok((file, report))
}

impl Child {
    pub fn start(
        task: &Task,
        input: &Path,
        output: impl Into<Stdio>,
        store: &Store,
    ) -> io::Result<Self> {
        let mut process = own_program(TASK_COMMAND)
            .arg(serde_json::to_string(task)?)
            .env("TMPDIR", store.at("tmp"))
            .stdin(File::open(input)?)
            .stdout(output)
            .stderr(Stdio::piped())
            // Ctrl-C is for the server, which then stops its children cleanly.
            .process_group(0)
            .spawn()?;
        let reports = process.stderr.take().ok_or(io::ErrorKind::BrokenPipe)?;
        Ok(Self {
            process: OwnedChild(process),
            reports,
            unfinished_line: Vec::new(),
            report: Report::default(),
        })
    }

    fn cancel(&self) {
        let _ = kill_process(Pid::from_child(&self.process.0), Signal::TERM);
    }

    /// Takes in what it reports within a moment, and says whether it is still there.
    fn listen(&mut self) -> bool {
        let mut wanted = [PollFd::new(&self.reports, PollFlags::IN)];
        if !poll(&mut wanted, Timespec::try_from(MOMENT).ok().as_ref()).is_ok_and(|ready| ready > 0)
        {
            return true;
        }
        let mut bytes = [0; 4096];
        let length = self.reports.read(&mut bytes).unwrap_or(0);
        for &byte in &bytes[..length] {
            match byte {
                b'\n' => self
                    .report
                    .take(&String::from_utf8_lossy(&std::mem::take(&mut self.unfinished_line))),
                _ => self.unfinished_line.push(byte),
            }
        }
        length > 0
    }

    /// Waits for its end, and cancels it once it is `unwanted`.
    pub fn finish(mut self, unwanted: impl Fn() -> bool) -> Result<Report, Failure> {
        while self.listen() {
            if unwanted() {
                self.cancel();
            }
        }
        let status = self.process.0.wait()?;
        match (status.code(), self.report.error.take()) {
            // The limits end a process with other signals.
            _ if status.signal() == Some(Signal::KILL.as_raw()) => {
                Err(Failure::Machine("its process was killed".into()))
            }
            (Some(0), _) => Ok(self.report),
            (Some(code), Some(error)) if code == i32::from(TRY_AGAIN) => {
                Err(Failure::Machine(error))
            }
            (_, error) => Err(Failure::Document(
                error
                    .unwrap_or("it is past the limits of time and memory; send it in parts".into()),
            )),
        }
    }
}

impl Report {
    fn take(&mut self, line: &str) {
        if let Some(measured) = line.strip_prefix(MEASURED) {
            let (prepared, printed_line) = serde_json::from_str(measured).unwrap_or_default();
            self.prepared = prepared;
            self.printed_line = printed_line;
        } else if let Some(first_line) = line.strip_prefix(FIRST_LINE) {
            self.first_lines.push(first_line.into());
        } else if let Some(error) = line.strip_prefix("ERROR: ") {
            self.error = Some(error.into());
        } else if let Some(warning) = line.strip_prefix(WARNING_VALUE) {
            self.add(serde_json::from_str(warning).unwrap_or_default());
        }
    }

    fn add(&mut self, warning: Warning) {
        // However many others came first, this one holds the job.
        let is_needed =
            warning.spoils_forms && !self.warnings.iter().any(|known| known.spoils_forms);
        if self.warnings.len() < MOST_WARNINGS || is_needed {
            self.warnings.push(warning);
        }
    }
}
