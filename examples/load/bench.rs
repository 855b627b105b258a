//! A folder for a server whose one printer, `p`, prints into a file.

use crate::client::{Client, Running};
use ipp::model::Operation::GetPrinterAttributes;
use std::fs;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use tempfile::TempDir;

pub const JOBS: usize = 500;
pub const CLIENTS: usize = 8;
const MODEL: &str = "epson-fx-890";

pub struct Bench<'a> {
    pinfeed: &'a str,
    folder: TempDir,
}

impl<'a> Bench<'a> {
    pub fn new(pinfeed: &'a str) -> Self {
        let bench = Self { pinfeed, folder: tempfile::tempdir().unwrap() };
        let [state, device] =
            ["state", "device"].map(|name| bench.path(name).display().to_string());
        let printer = format!("[printers.p]\nmodel = '{MODEL}'\ndevice = 'file:{device}'");
        let settings = format!("listen = '127.0.0.1:0'\nstate = '{state}'\n{printer}");
        fs::write(bench.path("serve.toml"), settings).unwrap();
        bench
    }

    /// Adds lines to its printer's settings.
    pub fn with(self, lines: &str) -> Self {
        let settings = fs::read_to_string(self.path("serve.toml")).unwrap();
        fs::write(self.path("serve.toml"), format!("{settings}\n{lines}")).unwrap();
        self
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn start(&self) -> Running {
        let mut command = Command::new(self.pinfeed);
        command.args(["serve", "--config"]).arg(self.path("serve.toml")).stderr(Stdio::null());
        let server = Running::start(&mut command, 1);
        assert!(server.addresses.contains("/ipp/print/p"));
        server
    }

    pub fn printed(&self) -> Vec<u8> {
        fs::read(self.path("device")).unwrap_or_default()
    }

    pub fn encode(&self, document: &[u8]) -> Vec<u8> {
        fs::write(self.path("input"), document).unwrap();
        let mut command = Command::new(self.pinfeed);
        command.args(["encode", "--model", MODEL]).arg(self.path("input")).output().unwrap().stdout
    }
}

pub fn of_printer(server: &Client, attribute: &str) -> String {
    server.ask(GetPrinterAttributes, "p", &[], b"").get(attribute)
}
