//! Checks the files that CUPS needs of pinfeed, and the programs and fonts that pinfeed needs.

use super::finding::Diagnosis;
use crate::cups::scheduler::Scheduler;
use crate::fonts::{ScriptGlyphs, Wanted, find_font, package_for};
use crate::printer::{DoubleByte, Head};
use std::collections::BTreeSet;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

const REINSTALL: &str = "install the package again, or run `sudo make install`";
const SCRIPTS: [(&str, char); 7] = [
    ("Chinese", '货'),
    ("Japanese", 'の'),
    ("Korean", '한'),
    ("Thai", 'ก'),
    ("Hebrew", 'א'),
    ("Arabic", 'ب'),
    ("Hindi", 'क'),
];

pub fn helpers() -> Vec<Diagnosis> {
    let ghostscript = Command::new("gs").arg("--version").stdout(Stdio::null()).status();
    let ghostscript = if ghostscript.is_ok_and(|status| status.success()) {
        Diagnosis::sound("Ghostscript runs")
    } else {
        Diagnosis::fault(
            "Ghostscript is missing, so PostScript and some PDFs cannot print",
            "install ghostscript",
        )
    };
    let families = &["Liberation Sans", "DejaVu Sans", "Noto Sans"];
    let fonts =
        match find_font(&Wanted { name: "", families, characters: "", bold: false, italic: false })
        {
            Some(_) => Diagnosis::sound("there are fonts for PDFs that lack their own"),
            None => Diagnosis::fault(
                "there are no fonts for PDFs that lack their own",
                "install fonts-liberation2",
            ),
        };
    let script_glyphs = ScriptGlyphs::new(Head::TwentyFour, DoubleByte::default());
    let missing =
        SCRIPTS.into_iter().filter(|script| script_glyphs.holder(script.1, None).is_none());
    let (names, packages): (Vec<&str>, BTreeSet<&str>) =
        missing.map(|script| (script.0, package_for(script.1))).unzip();
    let scripts = if names.is_empty() {
        Diagnosis::sound("there are fonts for other scripts")
    } else {
        Diagnosis::note(
            format!("no font has {}", names.join(", ")),
            format!("to print them, install {}", Vec::from_iter(packages).join(" ")),
        )
    };
    vec![ghostscript, fonts, scripts]
}

pub fn programs_folder(cups: &Scheduler) -> PathBuf {
    cups.folder("ServerBin", "CUPS_SERVERBIN", "/usr/lib/cups")
}

pub fn files(cups: &Scheduler) -> Vec<Diagnosis> {
    let programs = programs_folder(cups);
    let data = cups.folder("DataDir", "CUPS_DATADIR", "/usr/share/cups");
    let wrappers = ["filter/pinfeed-filter", "filter/pinfeed-to-pdf", "backend/pinfeed"];
    let mut findings: Vec<Diagnosis> =
        wrappers.iter().filter_map(|name| wrapper_fault(&programs.join(name))).collect();
    for path in ["mime/pinfeed.types", "mime/pinfeed.convs"].map(|name| data.join(name)) {
        let what = format!("CUPS lacks the types in {}", path.display());
        findings.extend((!path.is_file()).then(|| Diagnosis::fault(what, REINSTALL)));
    }
    if findings.is_empty() {
        findings.push(Diagnosis::sound("the filters, the backend and the types are installed"));
    }
    findings
}

fn wrapper_fault(path: &Path) -> Option<Diagnosis> {
    let shown = path.display();
    let Ok(file) = path.metadata() else {
        return Some(Diagnosis::fault(format!("{shown} is missing"), REINSTALL));
    };
    if file.mode() & 0o027 != 0o005 || file.uid() != 0 {
        let what = format!("CUPS will not run {shown}, because of its owner or permissions");
        return Some(Diagnosis::fault(
            what,
            format!("sudo chown root {shown} && sudo chmod 755 {shown}"),
        ));
    }
    let script = std::fs::read_to_string(path).unwrap_or_default();
    let program =
        script.lines().find_map(|line| line.strip_prefix("exec ")?.split(" cups-").next())?;
    (!Path::new(program).is_file())
        .then(|| Diagnosis::fault(format!("{shown} runs {program}, which is missing"), REINSTALL))
}
