//! A driver, network server and previewer for dot-matrix printers.
//!
//! The product is the `pinfeed` program; this library has no interface but [`run`].
//!
//! ```text
//! bytes -> Input -> read -> layout -> Page -> plan -> Recording and Report -> verdict -> door
//! bytes -> Command -> machine -> Sheet -> render -> PDF, PNG, SVG, text
//!                                Sheet -> stream -> Page
//! ```

// The server is the only user of some of what lies below it.
#![cfg_attr(not(feature = "serve"), allow(dead_code, unused_imports))]

#[cfg(fuzzing)]
pub mod checks;
#[cfg(all(test, not(fuzzing)))]
mod checks;
mod cli;
mod cups;
mod devices;
mod files;
mod fonts;
mod forms;
mod input;
mod job;
mod language;
mod layout;
mod machine;
mod message;
mod output;
mod page;
mod plan;
mod printer;
mod proof;
mod read;
mod render;
mod report;
mod scene;
#[cfg(feature = "serve")]
mod serve;
mod settings;
mod stream;
mod sys;
mod test_page;
mod worker;

use std::process::ExitCode;

/// Runs the `pinfeed` program with this process's arguments.
pub fn run() -> ExitCode {
    cli::run(std::env::args_os().collect()).into()
}
