//! The server's side of a task: starts it, hears its reports, and stops it.

use super::spool::Store;
use super::task::{MEASURED, PAGE, TASK_COMMAND, TRY_AGAIN, Task};
use crate::job::OwnedChild;
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::process::{Pid, Signal, kill_process};
use std::fs::File;
use std::io::{self, Read};
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{ChildStderr, Command, Stdio};
use std::time::Duration;

const MOST_WARNINGS: usize = 20;
const MOMENT: Duration = Duration::from_millis(100);

#[derive(Default)]
pub struct Report {
    pub warnings: Vec<String>,
    pub page: u64,
    pub measured: Option<(u64, f64)>,
    error: Option<String>,
}

pub enum Failure {
    /// Trying again cannot help.
    Document(String),
    Machine(String),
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
    pub report: Report,
}

impl Child {
    pub fn start(
        task: &Task,
        input: &Path,
        output: impl Into<Stdio>,
        store: &Store,
    ) -> io::Result<Self> {
        // An upgrade replaces the program's file under a running server.
        let mut process = Command::new("/proc/self/exe")
            .arg0("pinfeed")
            .args([TASK_COMMAND, &serde_json::to_string(task)?])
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

    /// It then ends its stream as it would after `cancel`.
    pub fn cancel(&self) {
        let _ = kill_process(Pid::from_child(&self.process.0), Signal::TERM);
    }

    /// Takes in what it reports within `most`, and says whether it is still there.
    pub fn listen(&mut self, most: Duration) -> bool {
        let mut wanted = [PollFd::new(&self.reports, PollFlags::IN)];
        if !poll(&mut wanted, Timespec::try_from(most).ok().as_ref()).is_ok_and(|ready| ready > 0) {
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
        while self.listen(MOMENT) {
            if unwanted() {
                self.cancel();
            }
        }
        let code = self.process.0.wait()?.code();
        match (code, self.report.error.take()) {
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
        if let Some(page) = line.strip_prefix(PAGE) {
            self.page = page.parse().unwrap_or(self.page);
        } else if let Some((pages, seconds)) =
            line.strip_prefix(MEASURED).and_then(|rest| rest.split_once(' '))
        {
            self.measured = pages.parse().ok().zip(seconds.parse().ok());
        } else if let Some(error) = line.strip_prefix("ERROR: ") {
            self.error = Some(error.into());
        } else if let Some(warning) = line.strip_prefix("WARNING: ") {
            self.warnings.extend((self.warnings.len() < MOST_WARNINGS).then(|| warning.into()));
        }
    }
}
