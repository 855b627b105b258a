//! Checks that each named form can be used, by CUPS's filter too.

use super::device::{READ, lp_may};
use super::finding::Diagnosis;
use crate::forms::marks_of_form;
use crate::settings::forms::{self, Alignment, Form};

fn check(name: &str) -> Diagnosis {
    let form = match Form::named(name).and_then(|form| marks_of_form(&form).map(|_| form)) {
        Ok(form) => form,
        Err(error) => {
            return Diagnosis::fault(
                error.to_string(),
                format!("sudo pinfeed form add {name} --replace ..."),
            );
        }
    };
    let folder = form.path("");
    let files = folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
    let folders = [folder.clone()].into_iter().chain(folder.parent().map(Into::into));
    match folders.chain(files).find(|path| !lp_may(READ, path)) {
        None => Diagnosis::sound("it can be read"),
        Some(path) => Diagnosis::fault(
            format!("CUPS's filter, as user lp, cannot read {}", path.display()),
            format!("sudo chmod -R a+rX {}", folder.parent().unwrap_or(&folder).display()),
        ),
    }
}

pub fn findings() -> Vec<Diagnosis> {
    let mut findings: Vec<Diagnosis> =
        forms::names().iter().map(|name| check(name).about(&format!("the form {name}"))).collect();
    if let Err(error) = Alignment::of("", None) {
        findings.push(Diagnosis::fault("the alignments cannot be read", error.to_string()));
    }
    findings
}
