//! Messages go through `log`: to stderr, as a person or CUPS expects them, and to syslog on request.

use log::{Level, LevelFilter, Log, Metadata, Record};
use std::io::Write;
use std::path::Path;
use std::sync::{Mutex, OnceLock};
use syslog::{Facility, Formatter3164, LoggerBackend};

/// CUPS reads at most 2047 bytes as one line, and would take the rest for another.
const LONGEST_MESSAGE: usize = 1500;

static SYSLOG: OnceLock<Mutex<syslog::Logger<LoggerBackend, Formatter3164>>> = OnceLock::new();

#[derive(Clone, Copy, PartialEq)]
pub enum LogReader {
    Person,
    Cups,
}

pub fn start(reader: LogReader) {
    if log::set_boxed_logger(Box::new(reader)).is_ok() {
        log::set_max_level(if reader != LogReader::Person {
            LevelFilter::Debug
        } else {
            LevelFilter::Info
        });
    }
}

/// A missing syslog must not fail a job.
pub fn copy_to_syslog(socket: Option<&Path>) {
    let format = Formatter3164 {
        facility: Facility::LOG_LPR,
        hostname: None,
        process: "pinfeed".into(),
        pid: std::process::id(),
    };
    let connection = match socket {
        Some(socket) => syslog::unix_custom(format, socket),
        None => syslog::unix(format),
    };
    match connection {
        Ok(logger) => drop(SYSLOG.set(Mutex::new(logger))),
        Err(error) => {
            log::warn!("syslog cannot be reached ({error}); messages go to standard error only")
        }
    }
}

/// One write, so that the lines of a job's processes do not mix. A closed stderr is no failure.
pub fn write_line(line: &str) {
    let _ = std::io::stderr().write_all(format!("{line}\n").as_bytes());
}

/// Users choose titles and values, and a line break in one could forge a message to CUPS.
pub fn one_line(message: &str) -> String {
    let mut line: String = message.chars().map(|c| if c.is_control() { '?' } else { c }).collect();
    line.truncate(line.floor_char_boundary(LONGEST_MESSAGE));
    line
}

impl Log for LogReader {
    fn enabled(&self, metadata: &Metadata) -> bool {
        metadata.target().starts_with("pinfeed")
    }

    fn log(&self, record: &Record) {
        if !self.enabled(record.metadata()) {
            return;
        }
        let message = one_line(&record.args().to_string());
        let prefix = match (self, record.level()) {
            (Self::Cups, Level::Error) => "ERROR",
            (Self::Cups, Level::Warn) => "WARNING",
            (Self::Cups, Level::Info) => "INFO",
            (Self::Cups, _) => "DEBUG",
            (Self::Person, Level::Warn) => "pinfeed: warning",
            (Self::Person, _) => "pinfeed",
        };
        write_line(&format!("{prefix}: {message}"));
        if let Some(mut syslog) = SYSLOG.get().and_then(|syslog| syslog.lock().ok()) {
            let _ = match record.level() {
                Level::Error => syslog.err(message),
                Level::Warn => syslog.warning(message),
                Level::Info => syslog.info(message),
                _ => syslog.debug(message),
            };
        }
    }

    fn flush(&self) {}
}
