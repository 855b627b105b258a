//! An office printer as the device: CUPS's `ippeveprinter`, in namespaces of its own.

use super::*;
use crate::stationery;

#[test]
#[ignore = "needs root; `make test` runs it"]
fn a_dos_programs_stream_and_a_pdf_reach_an_office_printer_as_pdf() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("run.pdf"), stationery::run(3)).unwrap();
    let mut script = command("unshare --net --mount sh");
    script.arg(in_repository("tests/program/serve/print-to-laser")).arg(PINFEED);
    feed(script.current_dir(&folder), "").ok();
    let mut jobs = names_in(&folder.path().join("laser"));
    jobs.retain(|name| name.ends_with(".pdf"));
    let job = |at: usize| fs::read(folder.path().join("laser").join(&jobs[at])).unwrap();
    let report = words(&job(0));
    assert_eq!(report.iter().map(|word| &word.text[..]).collect::<Vec<_>>(), ["Stock", "1234.50"]);
    assert!(report[0].middle > 18.0, "the first line is within the laser's reach");
    let numbers: Vec<String> = words(&job(1))
        .into_iter()
        .map(|word| word.text)
        .filter(|text| text.starts_with("INV-"))
        .collect();
    assert_eq!(numbers, ["INV-7002", "INV-7003", "INV-7002", "INV-7003"]);
}
