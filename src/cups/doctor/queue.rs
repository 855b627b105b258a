//! Checks what the scheduler holds for one queue.

use super::finding::Diagnosis;
use crate::cups::ppd_reader::{PPD_VERSION, Ppd};
use crate::cups::queue::installed_ppd;
use crate::cups::scheduler::CupsAttributes;
use crate::cups::types::CAPTURE;
use crate::settings::{Options, PrintSettings, Purpose};

const JOB_STOPPED: &str = "6";

pub fn settings(name: &str, queue: &CupsAttributes, ppd: &Ppd) -> Vec<Diagnosis> {
    let mut findings = vec![version(name, ppd)];
    findings.extend(defaults(name, queue, ppd));
    if queue.get("printer-state-reasons").contains("-filter") {
        findings.push(Diagnosis::fault(
            "CUPS could not use the filter when it last started",
            "mend the installation, then run: sudo systemctl restart cups",
        ));
    } else if !queue.get("document-format-supported").contains(CAPTURE) {
        findings.push(Diagnosis::fault(
            "CUPS has not loaded pinfeed's types",
            "sudo systemctl restart cups",
        ));
    }
    findings
}

fn version(name: &str, ppd: &Ppd) -> Diagnosis {
    let parts = |version: &str| {
        version.split('.').map(|part| part.parse().unwrap_or(0)).collect::<Vec<u32>>()
    };
    if parts(&ppd.version) >= parts(PPD_VERSION) {
        return Diagnosis::sound(format!("its PPD is current, for the {}", ppd.model.full_name()));
    }
    let id = ppd.model.id;
    let cure = installed_ppd(id).map_or_else(
        || format!("pinfeed ppd {id} > {id}.ppd && sudo lpadmin -p {name} -P {id}.ppd"),
        |installed| format!("sudo lpadmin -p {name} -m {installed}"),
    );
    Diagnosis::fault(
        format!("its PPD, version {}, is older than the program's {PPD_VERSION}", ppd.version),
        cure,
    )
}

fn defaults(name: &str, queue: &CupsAttributes, ppd: &Ppd) -> Vec<Diagnosis> {
    // CUPS works its `media` out from the PPD.
    let names = Purpose::Print
        .options()
        .flat_map(|option| option.about().all_names())
        .filter(|&own| own != "media");
    let stored = names
        .map(|own| (own, queue.get(&format!("{own}-default"))))
        .filter(|item| !item.1.is_empty());
    let stored: Vec<String> = stored.map(|(own, value)| format!("{own}={value}")).collect();
    let options = Options::lenient(Purpose::Print, &[&ppd.defaults, &stored], &[]);
    let complaints: Vec<String> = match PrintSettings::new(&ppd.model, options, "") {
        Ok(settings) => settings.options.complaints().map(String::from).collect(),
        Err(error) => vec![error.to_string()],
    };
    let fault = |complaint| {
        Diagnosis::fault(
            format!("a default is wrong: {complaint}"),
            format!("run `sudo pinfeed setup {name}` again, with the options that you want"),
        )
    };
    if complaints.is_empty() {
        vec![Diagnosis::sound("the model can do its defaults")]
    } else {
        complaints.into_iter().map(fault).collect()
    }
}

pub fn state(name: &str, queue: &CupsAttributes) -> Vec<Diagnosis> {
    let why = [queue.get("printer-state-message"), queue.get("printer-state-reasons")];
    let why = why.into_iter().find(|why| !why.is_empty()).unwrap_or_default();
    let mut findings = vec![if queue.is_stopped() {
        Diagnosis::fault(
            format!("it is stopped: {why}"),
            format!("put that right, set the top of form, then run: sudo cupsenable {name}"),
        )
    } else {
        Diagnosis::sound("it is not stopped")
    }];
    if queue.get("printer-is-accepting-jobs") == "false" {
        findings.push(Diagnosis::fault("it refuses jobs", format!("sudo cupsaccept {name}")));
    }
    findings
}

pub fn stuck_job(queue: &str, job: &CupsAttributes) -> Option<Diagnosis> {
    let id = job.get("job-id");
    let why = job.get("job-printer-state-message");
    let is_stuck = job.get("job-state") == JOB_STOPPED || why.starts_with("Nothing was printed");
    is_stuck.then(|| {
        Diagnosis::fault(
            format!("job {id} has stopped: {why}"),
            format!("do as that says, or run: cancel {queue}-{id}"),
        )
    })
}
