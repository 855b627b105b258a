//! `pinfeed serve` on loopback, with real clients and stand-ins for devices.

mod access;
mod api;
mod archive;
mod asking;
mod browser;
mod clerk;
#[path = "../../../examples/load/client.rs"]
mod client;
mod copies;
mod devices;
mod faults;
mod forms;
mod jams;
mod joined;
mod loaded;
mod lpd;
mod office;
mod placing;
mod print_log;
mod protocol;
mod raw;
mod rights;
mod set_up;
mod spool;
mod stand_ins;
mod stops;
mod trust;
mod web;

use crate::scheduler::wait_until;
use crate::tools::*;
use client::{Attribute, Reply, Running, number};
use ipp::model::DelimiterTag::OperationAttributes;
use ipp::model::Operation::{self, GetJobAttributes, GetPrinterAttributes};
use std::fs;
use std::ops::Deref;
use std::path::PathBuf;
use std::process::Stdio;
use tempfile::TempDir;

/// A printer named `p`, whose device is the file `device`.
const ON_FILE: &str = "[printers.p]\nmodel = 'epson-fx-890'\ndevice = 'file:HERE/device'\noptions = { PageSize = '9.5x11' }\n";
const ITS_OPTIONS: &str = "PageSize=9.5x11";

const PENDING: &str = "3";
const HELD: &str = "4";
const CANCELLED: &str = "7";
const ABORTED: &str = "8";
const COMPLETED: &str = "9";

struct Served {
    running: Running,
    folder: TempDir,
}

impl Deref for Served {
    type Target = Running;

    fn deref(&self) -> &Running {
        &self.running
    }
}

impl Served {
    /// `HERE` in the `settings` stands for the server's own folder.
    fn start(settings: &str) -> Self {
        Self::start_in(tempfile::tempdir().unwrap(), settings)
    }

    fn start_in(folder: TempDir, settings: &str) -> Self {
        let text = format!("listen = '127.0.0.1:0'\nstate = 'HERE/state'\n{settings}");
        fs::write(
            folder.path().join("serve.toml"),
            text.replace("HERE", folder.path().to_str().unwrap()),
        )
        .unwrap();
        Self::resume(folder, "")
    }

    /// `wrapper` is what runs the server.
    fn resume(folder: TempDir, wrapper: &str) -> Self {
        let printers = fs::read_to_string(folder.path().join("serve.toml"))
            .unwrap()
            .lines()
            .filter(|line| line.starts_with("[printers.") && !line.ends_with(".options]"))
            .count();
        let mut server = command(&format!("{wrapper} pinfeed serve --config serve.toml"));
        Self {
            running: Running::start(
                server
                    .current_dir(&folder)
                    .env("PINFEED_FORMS", folder.path().join("forms"))
                    .stderr(Stdio::null()),
                printers,
            ),
            folder,
        }
    }

    /// Has the settings file name the port that it has got, so that commands find it, and it keeps that.
    fn pin_port(&self) {
        let settings = fs::read_to_string(self.path("serve.toml")).unwrap();
        let pinned = settings.replace("127.0.0.1:0'", &format!("127.0.0.1:{}'", self.port));
        fs::write(self.path("serve.toml"), pinned).unwrap();
    }

    /// Runs a subcommand that asks it.
    fn command(&self, line: &str) -> Outcome {
        self.pin_port();
        self.run(&format!("pinfeed {line} --config serve.toml"), "")
    }

    fn list(&self, line: &str) -> Vec<serde_json::Value> {
        serde_json::from_slice(&self.command(&format!("{line} --json")).ok()).unwrap()
    }

    /// Ends it with SIGKILL.
    fn crash(self) -> TempDir {
        self.folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// Runs a command in its folder, with its forms.
    fn run(&self, line: &str, input: impl AsRef<[u8]>) -> Outcome {
        crate::forms::run_in(self.folder.path(), line, input)
    }

    fn printed(&self) -> Vec<u8> {
        fs::read(self.path("device")).unwrap_or_default()
    }

    fn url(&self, path: &str) -> String {
        format!("http://localhost:{}{path}", self.port)
    }

    fn on_job(&self, operation: Operation, job: i32, more: &[Attribute]) -> Reply {
        self.ask(
            operation,
            "p",
            &[&[number(OperationAttributes, "job-id", job)], more].concat(),
            b"",
        )
    }

    #[track_caller]
    fn wait_for(&self, job: i32, state: &str) -> Reply {
        let ask = || self.on_job(GetJobAttributes, job, &[]);
        wait_until(|| {
            [state, CANCELLED, ABORTED, COMPLETED].contains(&ask().get("job-state").as_str())
        });
        let reply = ask();
        assert_eq!(reply.get("job-state"), state, "{}", reply.get("job-state-message"));
        reply
    }

    #[track_caller]
    fn wait_for_reason(&self, reason: &str) {
        wait_until(|| {
            self.ask(GetPrinterAttributes, "p", &[], b"")
                .get("printer-state-reasons")
                .contains(reason)
        });
    }

    #[track_caller]
    fn wait_for_message(&self, part: &str) {
        wait_until(|| {
            self.ask(GetPrinterAttributes, "p", &[], b"")
                .get("printer-state-message")
                .contains(part)
        });
    }

    /// Gives the status and the body.
    fn curl(&self, arguments: &str) -> (u16, String) {
        let answer = feed(
            command(&format!("curl -sk --noproxy * -w %{{http_code}} {arguments}"))
                .current_dir(&self.folder),
            "",
        )
        .text();
        let (body, status) = answer.split_at(answer.len() - 3);
        (status.parse().unwrap(), body.into())
    }

    fn json(&self, arguments: &str, path: &str) -> (u16, serde_json::Value) {
        let (status, body) = self.curl(&format!("-g {arguments} {}", self.url(path)));
        (status, serde_json::from_str(&body).unwrap_or_else(|_| panic!("{status}: {body}")))
    }

    /// Presses a button as the page on this machine would.
    fn press(&self, path: &str, fields: &str) -> u16 {
        self.curl(&format!(
            "-d token={}&{fields} {}",
            token_in(&self.curl(&self.url("/")).1),
            self.url(path)
        ))
        .0
    }
}

fn token_in(page: &str) -> &str {
    &page.split_once("name=\"token\" value=\"").expect("a form").1[..32]
}
