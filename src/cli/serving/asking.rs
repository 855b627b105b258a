//! `pinfeed status`, `load`, `resume` and `log`, and what `doctor` finds in the server.

use super::log_table::{write_csv, write_lines};
use crate::cli::arguments::ServerCommand;
use crate::cli::files::show;
use crate::cups::Diagnosis;
use crate::report::logging::one_line;
use crate::report::{Error, Result};
use crate::serve::{Overview, RunningServer, USUAL_FILE};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::Value;
use std::io::{self, Write};
use std::path::Path;

/// A job that has waited this long on a printer that is not printing is worth a word.
const LONG_WAIT_SECONDS: u64 = 60 * 60;

pub fn ask(question: ServerCommand) -> Result<()> {
    match question {
        ServerCommand::Status { printer, json, server } => {
            status(&RunningServer::of(server.config.as_deref())?, printer.as_deref(), json)
        }
        ServerCommand::Load { printer, form, server } => {
            instruct(server.config.as_deref(), &printer, "load", ("form", &form))
        }
        ServerCommand::Resume { printer, from, server } => instruct(
            server.config.as_deref(),
            &printer,
            "resume",
            ("from", &from.unwrap_or_default()),
        ),
        ServerCommand::Log { from, to, csv, json, server } => {
            let days = [("from", &from.unwrap_or_default()[..]), ("to", &to.unwrap_or_default())];
            let rows: Vec<Value> =
                RunningServer::of(server.config.as_deref())?.call("GET /api/log", &days)?;
            show(|out| match (csv, json) {
                (true, _) => write_csv(&rows, out),
                (_, true) => write_json(&rows, out),
                _ => write_lines(&rows, out),
            })
        }
    }
}

fn write_json(list: &impl serde::Serialize, out: &mut dyn Write) -> io::Result<()> {
    serde_json::to_writer_pretty(&mut *out, list)?;
    writeln!(out)
}

fn instruct(file: Option<&Path>, printer: &str, action: &str, query: (&str, &str)) -> Result<()> {
    let route =
        format!("POST /api/printers/{}/{action}", utf8_percent_encode(printer, NON_ALPHANUMERIC));
    let answer: Value = RunningServer::of(file)?.call(&route, &[query])?;
    show(|out| writeln!(out, "{}", one_line(answer["message"].as_str().unwrap_or_default())))
}

fn status(server: &RunningServer, printer: Option<&str>, as_json: bool) -> Result<()> {
    let mut all = server.overviews()?;
    if let Some(name) = printer {
        all.retain(|own| own.name.eq_ignore_ascii_case(name));
        if all.is_empty() {
            return Err(Error::Usage(format!(
                "the server has no printer '{name}'; `pinfeed status` lists them"
            )));
        }
    }
    show(|out| {
        if as_json {
            write_json(&all, out)
        } else {
            all.iter().try_for_each(|own| describe(own, out))
        }
    })
}

fn describe(own: &Overview, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{} ({}): {}. {}", own.name, own.model, own.state, one_line(&own.message))?;
    if own.form_is_unknown {
        writeln!(out, "  loaded: not known; say with `pinfeed load {} FORM`", own.name)?;
    } else if let Some(form) = &own.form {
        writeln!(out, "  loaded: {form}")?;
    }
    if own.waiting > 0 {
        writeln!(
            out,
            "  waiting: {} job(s), the oldest for {} min",
            own.waiting,
            own.oldest_waiting_seconds / 60
        )?;
    }
    for job in &own.held {
        writeln!(out, "  job {} is held. {}", job.id, one_line(&job.message))?;
    }
    writeln!(out, "  printed: {} pages, {} dots", own.pages, own.dots)
}

fn check(own: &Overview) -> Vec<Diagnosis> {
    let name = &own.name;
    let look = format!("do as that says; `pinfeed status {name}` shows how it stands");
    let mut findings = vec![if own.needs_attention {
        Diagnosis::fault(format!("the server's printer is stopped: {}", own.message), &look)
    } else if own.state == "stopped" {
        Diagnosis::fault("the server's printer is paused", format!("sudo pinfeed resume {name}"))
    } else {
        Diagnosis::sound("the server's printer is ready")
    }];
    if own.form_is_unknown {
        findings.push(Diagnosis::fault(
            "nobody has said which form is loaded",
            format!("sudo pinfeed load {name} FORM"),
        ));
    }
    for job in own.held.iter().filter(|job| !job.message.is_empty()) {
        findings.push(Diagnosis::fault(format!("job {} is held: {}", job.id, job.message), &look));
    }
    if own.oldest_waiting_seconds > LONG_WAIT_SECONDS && own.state == "idle" {
        let what = format!("a job has waited for {} minutes", own.oldest_waiting_seconds / 60);
        findings.push(Diagnosis::note(what, "release or cancel it on the web page"));
    }
    findings.into_iter().map(|finding| finding.about(name)).collect()
}

/// There are none if no server is set up, or if it lacks the `printer` that is named.
pub fn check_server(file: Option<&Path>, printer: Option<&str>) -> Vec<Diagnosis> {
    if file.is_none() && !Path::new(USUAL_FILE).exists() {
        return Vec::new();
    }
    let server = match RunningServer::of(file) {
        Ok(server) => server,
        Err(error) => {
            return vec![Diagnosis::fault(
                format!("the server's settings cannot be used: {error}"),
                "mend that file",
            )];
        }
    };
    let is_wanted = |own: &String| printer.is_none_or(|name| own.eq_ignore_ascii_case(name));
    let running = match server.overviews() {
        Ok(running) => running,
        Err(_) if !server.printers.iter().any(is_wanted) => return Vec::new(),
        Err(error) => {
            return vec![Diagnosis::fault(
                error.to_string(),
                "sudo systemctl enable --now pinfeed",
            )];
        }
    };
    let mut findings: Vec<Diagnosis> =
        running.iter().filter(|own| is_wanted(&own.name)).flat_map(check).collect();
    for name in server.printers.iter().filter(|name| is_wanted(name)) {
        if !running.iter().any(|own| own.name == *name) {
            findings.push(
                Diagnosis::fault(
                    "the server has not read its settings since this printer was added",
                    "sudo systemctl restart pinfeed",
                )
                .about(name),
            );
        }
    }
    findings
}
