//! A CUPS queue in front of a printer of the server: its address, and what the two tell each other.

use serde::{Deserialize, Serialize};
use std::fmt;
use std::net::SocketAddr;

/// As `pinfeed://127.0.0.1:8631/invoices`.
pub struct JoinedDevice {
    pub server: SocketAddr,
    pub printer: String,
}

impl JoinedDevice {
    pub fn parse(uri: &str) -> Option<Self> {
        let (server, printer) = uri.strip_prefix("pinfeed://")?.split_once('/')?;
        Some(Self { server: server.parse().ok()?, printer: printer.into() })
    }
}

impl fmt::Display for JoinedDevice {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "pinfeed://{}/{}", self.server, self.printer)
    }
}

/// One document of a CUPS job.
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Ticket {
    /// The same each time that CUPS starts the job.
    pub uuid: String,
    /// Counted from 0.
    pub document: u32,
    pub cups_id: u64,
    pub user: String,
    pub title: String,
    /// As `NAME=VALUE`.
    pub options: Vec<String>,
    pub is_declared_pdf: bool,
    /// CUPS has laid its pages out.
    pub is_imposed: bool,
    pub is_test_page: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Stage {
    /// It prints, or will go on before any other job.
    #[default]
    InLine,
    /// It waits for something that later jobs need not wait for.
    Aside,
    Completed,
    /// It was cancelled or aborted in the server.
    GivenUp,
}

/// How it stands with that document.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Standing {
    /// What it is asked after by.
    pub key: String,
    pub stage: Stage,
    pub message: String,
    pub warnings: Vec<String>,
    pub pages_sent: u64,
    /// The printer's, as IPP's keywords.
    pub reasons: Vec<String>,
}
