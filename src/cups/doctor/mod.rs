//! `pinfeed doctor`: checks an installation and its queues, and changes nothing.
//!
//! Takes what the scheduler says, and gives findings, each with its cure.

mod device;
mod finding;
mod forms;
mod installation;
mod queue;

use super::ppd_reader::Ppd;
use super::scheduler::Scheduler;
pub use finding::{Diagnosis, Health};
use std::io;

/// Checks `queue`, or else every queue of pinfeed's. If the server `serves` it, or any printer, CUPS need not.
pub fn doctor(queue: Option<&str>, serves: bool) -> Vec<Diagnosis> {
    let mut findings = installation::helpers();
    findings.extend(forms::findings());
    let reached = Scheduler::find().and_then(|cups| Ok((cups.queue_names()?, cups)));
    let (names, cups) = match reached {
        Ok(reached) => reached,
        Err(error) => {
            let cure = "install cups and cups-client, then run: sudo systemctl start cups";
            let finding = if serves { Diagnosis::note } else { Diagnosis::fault };
            findings.push(finding(format!("CUPS cannot be reached: {error}"), cure));
            return findings;
        }
    };
    findings.push(Diagnosis::sound("CUPS is running"));
    findings.extend(
        cups.is_on_this_machine().then(|| installation::files(&cups)).into_iter().flatten(),
    );
    let before = findings.len();
    for name in queue.map_or(names, |name| vec![name.into()]) {
        let own = check_queue(&cups, &name, queue.is_some() && !serves).unwrap_or_else(|error| {
            vec![Diagnosis::fault(
                format!("CUPS will not describe it: {error}"),
                "run this as root",
            )]
        });
        findings.extend(own.into_iter().map(|finding| finding.about(&name)));
    }
    if findings.len() == before && !serves {
        findings.push(Diagnosis::note(
            "no queue uses pinfeed",
            "add one with: sudo pinfeed setup NAME",
        ));
    }
    findings
}

/// Another driver's queue is passed over unless it `is_named`.
fn check_queue(cups: &Scheduler, name: &str, is_named: bool) -> io::Result<Vec<Diagnosis>> {
    let Some(attributes) = cups.queue(name)? else {
        let missing = Diagnosis::fault("there is no such queue", "`lpstat -v` lists the queues");
        return Ok(Vec::from_iter(is_named.then_some(missing)));
    };
    let uri = attributes.get("device-uri");
    let text = cups.ppd(name).unwrap_or_default();
    let mut findings = match Ppd::parse(&text) {
        Ok(ppd) => queue::settings(name, &attributes, &ppd),
        Err(_) if uri.starts_with("pinfeed:") => Vec::new(),
        Err(error) if is_named || text.contains("pinfeed") => {
            vec![Diagnosis::fault(error.to_string(), format!("sudo pinfeed setup {name}"))]
        }
        Err(_) => return Ok(Vec::new()),
    };
    findings.extend(queue::state(name, &attributes));
    findings.extend(cups.jobs(name)?.iter().filter_map(|job| queue::stuck_job(name, job)));
    findings.extend(cups.is_on_this_machine().then(|| device::check(cups, name, &uri)));
    Ok(findings)
}
