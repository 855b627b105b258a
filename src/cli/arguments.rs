//! The command line's grammar, from which its help, manual pages and completions are made.

use super::form_places::{FieldRequest, MoveRequest};
use crate::read::pixels::Crop;
use clap::{Args, Parser, Subcommand};
use std::path::PathBuf;

const MORE: &str = "`pinfeed options` lists what -o takes.\n\
                    CUPS runs the subcommands cups-filter, cups-backend and cups-to-pdf.\n\
                    The exit code is 0 on success, 1 for a job that failed or stopped, and 2 for wrong usage.";

/// Driver and previewer for ESC/P and IBM Proprinter dot-matrix printers
#[derive(Parser)]
#[command(name = "pinfeed", version, after_help = MORE, disable_help_subcommand = true)]
pub struct Arguments {
    /// Copy messages to syslog, on its usual socket or this one
    #[arg(long, global = true, value_name = "SOCKET", require_equals = true)]
    pub syslog: Option<Option<PathBuf>>,
    #[command(subcommand)]
    pub task: CliCommand,
}

#[derive(Subcommand)]
pub enum CliCommand {
    /// Turn text, PDF, JPEG, PNG or raster into a printer's stream
    Encode {
        #[command(flatten)]
        printer: PrinterChoice,
        /// A file or a device, in the place of standard output
        #[arg(long, value_name = "FILE")]
        output: Option<PathBuf>,
        /// The document; standard input if left out
        file: Option<PathBuf>,
    },
    /// Say what a job would take and what would stop it, and print nothing
    Check {
        #[command(flatten)]
        job: JobArguments,
        /// Write JSON
        #[arg(long)]
        json: bool,
    },
    /// Show what a document or a printer's stream would print
    Preview {
        #[command(flatten)]
        job: JobArguments,
        /// A .pdf, .png, .svg or .txt file; without it, PDF on standard output
        #[arg(long, value_name = "FILE")]
        output: Option<PathBuf>,
    },
    /// List a stream's commands, warnings, pages and modelled print time
    Inspect {
        #[command(flatten)]
        stream: StreamArguments,
        /// Write JSON
        #[arg(long)]
        json: bool,
    },
    /// List the printer models, or search the printers by any of their names
    Models {
        /// Part of a name, such as lq310; case, spaces and dashes do not matter
        word: Vec<String>,
        /// Write JSON
        #[arg(long)]
        json: bool,
        #[arg(long, hide = true)]
        markdown: bool,
    },
    /// List what -o takes, or explain one option
    Options {
        /// Any of the option's names
        name: Option<String>,
        #[arg(long, hide = true)]
        markdown: bool,
    },
    /// Write a model's PPD
    Ppd {
        /// A model, from `pinfeed models`
        id: String,
    },
    /// Add a CUPS queue for a printer, or change one
    Setup(Setup),
    /// Add, list, show and remove named forms, such as pre-printed invoices
    Form {
        #[command(subcommand)]
        task: FormTask,
    },
    /// Print one form with marks, or store how far a printer's print must move to meet it
    Align(AlignArguments),
    /// Run the network printer: IPP, raw ports and a web page
    Serve {
        /// The settings file; without it /etc/pinfeed/serve.toml, or else one virtual printer
        #[arg(long, value_name = "FILE")]
        config: Option<PathBuf>,
        /// The address and port, in the place of the file's, such as 0.0.0.0:8631
        #[arg(long, value_name = "ADDRESS:PORT")]
        listen: Option<std::net::SocketAddr>,
        /// The folder for the spool, in the place of the file's. With no file, settings are saved there too.
        #[arg(long, value_name = "FOLDER")]
        state: Option<PathBuf>,
        /// Only store a new password for the owner, read from standard input
        #[arg(long)]
        set_password: bool,
        /// The same for clerks, who look after all jobs and the paper, but not Set-up
        #[arg(long, conflicts_with = "set_password")]
        set_clerk_password: bool,
    },
    /// Check the installation and its queues, and say how to cure each fault
    Doctor {
        /// One queue to check, in the place of all that use pinfeed
        queue: Option<String>,
        #[command(flatten)]
        server: ServerChoice,
    },
    #[command(flatten)]
    Ask(ServerCommand),
    /// Make a test page that shows which settings to change
    TestPage {
        #[command(flatten)]
        printer: PrinterChoice,
        /// A file or a device, in the place of standard output
        #[arg(long, value_name = "FILE")]
        output: Option<PathBuf>,
    },
    #[command(hide = true)]
    Completions { shell: clap_complete::Shell },
    #[command(hide = true)]
    Manuals { folder: PathBuf },
    #[command(hide = true)]
    Ppds { folder: PathBuf },
    #[command(hide = true)]
    KeepDefaultForms,
    #[command(hide = true)]
    OfferForms,
    #[command(hide = true)]
    MoveOldAlignments,
    #[command(hide = true, name = crate::worker::COMMAND)]
    Worker { service: String },
}

#[derive(Subcommand)]
pub enum FormTask {
    /// Add a form, or change it
    Add(FormArguments),
    /// Print what lies in a box of the blank, or in an area, somewhere else
    Move(MoveRequest),
    /// Add a field, which prints a table's columns, or change the one that begins there
    Field(FieldRequest),
    /// List the forms
    List,
    /// Show a form, and what is left out on it
    Show { name: String },
    /// Remove a form that no queue or job uses
    Remove {
        name: String,
        /// The server's settings file, in the place of /etc/pinfeed/serve.toml
        #[arg(long, value_name = "FILE")]
        config: Option<PathBuf>,
    },
}

#[derive(Args)]
pub struct FormArguments {
    /// What jobs call it, as in lp -o Form=NAME
    pub name: String,
    /// Its width and length with the tractor strips, such as 9.5x5.5, A4 or 241x140mm
    #[arg(long)]
    pub size: Option<String>,
    /// The program's PDF with no data. Nothing that is on it prints.
    #[arg(long, value_name = "PDF")]
    pub blank: Option<PathBuf>,
    /// A run of at least three pages. What is the same on all of them becomes the blank.
    #[arg(long, value_name = "PDF", conflicts_with = "blank")]
    pub learn: Option<PathBuf>,
    /// A PNG, JPEG or PDF of the whole paper, for previews
    #[arg(long, value_name = "FILE")]
    pub scan: Option<PathBuf>,
    /// The paper's edges in the scan, in percent from its left and its top, such as 5,3,95,50
    #[arg(long, value_name = "LEFT,TOP,RIGHT,BOTTOM", value_parser = super::form_places::crop)]
    pub crop: Option<Crop>,
    /// A default for its jobs, as for lp, such as print-quality=3
    #[arg(short = 'o', value_name = "NAME=VALUE")]
    pub options: Vec<String>,
    /// Print the blank's fields that hold this text, or each picture, rule or code
    #[arg(long, value_name = "TEXT")]
    pub keep: Vec<String>,
    /// Leave out the learnt fields that hold this text, although they have a figure
    #[arg(long, value_name = "TEXT")]
    pub drop: Vec<String>,
    /// Keep nothing of a form of that name. Without this, what is not named is kept.
    #[arg(long)]
    pub replace: bool,
    /// Confirm that the learnt text is on the paper, and do not ask
    #[arg(long)]
    pub yes: bool,
}

#[derive(Args)]
pub struct AlignArguments {
    /// A CUPS queue, or a printer of the server
    pub queue: String,
    /// A named form; without it, the queue's own
    #[arg(long, value_name = "NAME")]
    pub form: Option<String>,
    /// How much further right the print must go, such as 1.5mm; -1.5mm is left
    #[arg(long, value_name = "LENGTH", allow_hyphen_values = true)]
    pub right: Option<String>,
    /// How much further down it must go
    #[arg(long, value_name = "LENGTH", allow_hyphen_values = true)]
    pub down: Option<String>,
    /// Take --right and --down for the whole shift, and not a further one
    #[arg(long)]
    pub set: bool,
    /// The server's settings file, in the place of /etc/pinfeed/serve.toml
    #[arg(long, value_name = "FILE")]
    pub config: Option<PathBuf>,
}

#[derive(Args)]
pub struct PrinterChoice {
    /// The printer, from `pinfeed models`
    #[arg(long, value_name = "ID")]
    pub model: String,
    /// An option as for lp, such as PageSize=9.5x11, cpi=12 or print-quality=3
    #[arg(short = 'o', value_name = "NAME=VALUE")]
    pub options: Vec<String>,
}

#[derive(Args)]
pub struct JobArguments {
    /// The printer, from `pinfeed models`
    #[arg(long, value_name = "ID")]
    pub model: Option<String>,
    /// Take the printer, its defaults and its alignment from a CUPS queue, or a printer of the server
    #[arg(long, value_name = "NAME", conflicts_with = "model")]
    pub queue: Option<String>,
    /// With --queue, the server's settings file in the place of /etc/pinfeed/serve.toml
    #[arg(long, value_name = "FILE", requires = "queue")]
    pub config: Option<PathBuf>,
    /// An option as for lp, such as Form=invoice; or for a preview, such as Look=Clean
    #[arg(short = 'o', value_name = "NAME=VALUE")]
    pub options: Vec<String>,
    /// The document or the stream; standard input if left out
    pub file: Option<PathBuf>,
}

#[derive(Args)]
pub struct StreamArguments {
    /// The printer, from `pinfeed models`; worked out from the stream if left out
    #[arg(long, value_name = "ID")]
    pub model: Option<String>,
    /// An option such as CodePage=850, Look=Clean or Resolution=300
    #[arg(short = 'o', value_name = "NAME=VALUE")]
    pub options: Vec<String>,
    /// The stream; standard input if left out
    pub file: Option<PathBuf>,
}

#[derive(Args, Clone)]
pub struct Setup {
    /// The queue's name
    pub queue: String,
    /// The printer, from `pinfeed models`; read from the device if left out
    #[arg(long, value_name = "ID")]
    pub model: Option<String>,
    /// Where it is: a URI from `lpinfo -v`, or socket://HOST; asked of CUPS if left out
    #[arg(long, value_name = "URI")]
    pub device: Option<String>,
    /// A default, as for lp, such as cpi=12 or print-quality=3
    #[arg(short = 'o', value_name = "NAME=VALUE")]
    pub options: Vec<String>,
    /// The form that is loaded: a named one, or a size such as Letter, 9.5x11 or 241x140mm. Without it, Letter or the printer's widest roll
    #[arg(long, value_name = "SIZE")]
    pub form: Option<String>,
    /// Also add QUEUE-preview, with the same settings, which writes PDF files to this folder
    #[arg(long, value_name = "FOLDER", num_args = 0..=1, require_equals = true, default_missing_value = "/var/spool/pinfeed")]
    pub preview: Option<PathBuf>,
    /// Give the printer to `pinfeed serve`, and put the CUPS queue in front of that
    #[arg(long, conflicts_with = "preview")]
    pub serve: bool,
    /// With --serve, the settings file to change in the place of /etc/pinfeed/serve.toml
    #[arg(long, value_name = "FILE", requires = "serve")]
    pub config: Option<PathBuf>,
    /// Keep none of the defaults of a queue of that name. Without this, what is not named is kept.
    #[arg(long)]
    pub reset: bool,
    /// Only print what would be run or written
    #[arg(long)]
    pub dry_run: bool,
}

#[derive(Args)]
pub struct ServerChoice {
    /// The server's settings file, in the place of /etc/pinfeed/serve.toml
    #[arg(long, value_name = "FILE")]
    pub config: Option<PathBuf>,
}

/// What is asked of the running server.
#[derive(Subcommand)]
pub enum ServerCommand {
    /// Show the server's printers: their state, their paper and what waits
    Status {
        /// One printer, in the place of all
        printer: Option<String>,
        /// Write a JSON list
        #[arg(long)]
        json: bool,
        #[command(flatten)]
        server: ServerChoice,
    },
    /// Tell the server which form is in a printer
    Load {
        printer: String,
        /// A named form, or None for other paper
        form: String,
        #[command(flatten)]
        server: ServerChoice,
    },
    /// Go on after a jam or a pause, once the top of form is set
    Resume {
        printer: String,
        /// The first page that did not come out whole, or its document's number; without it, the page that was cut
        #[arg(long, value_name = "PAGE|NUMBER")]
        from: Option<String>,
        #[command(flatten)]
        server: ServerChoice,
    },
    /// Show what the server was sent, and what went to its printers
    Log {
        /// The first day, such as 2031-03-09
        #[arg(long, value_name = "DAY")]
        from: Option<String>,
        /// The last day
        #[arg(long, value_name = "DAY")]
        to: Option<String>,
        /// Write CSV, for a spreadsheet
        #[arg(long, conflicts_with = "json")]
        csv: bool,
        /// Write a JSON list
        #[arg(long)]
        json: bool,
        #[command(flatten)]
        server: ServerChoice,
    },
}
