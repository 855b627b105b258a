//! The filter and backend run as CUPS runs them, without a scheduler.

use crate::documents::{self, font, pdf, write};
use crate::tools::*;
use std::path::Path;
use std::process::Command;

pub fn role(role: &str, ppd: &Path, [title, copies, options]: [&str; 3]) -> Command {
    let mut command = Command::new(PINFEED);
    command
        .args([role, "7", "nobody", title, copies, options])
        .env("PPD", ppd)
        .env("CONTENT_TYPE", "text/plain");
    command
}

pub fn ppd_of(model: &str) -> std::path::PathBuf {
    in_repository(&format!("ppd/{model}.ppd"))
}

#[test]
fn every_ppd_passes_cupstestppd() {
    let ppds = in_repository("ppd").read_dir().unwrap().map(|entry| entry.unwrap().path());
    assert_eq!(
        feed(command("cupstestppd -I filters").args(ppds), "").text().matches("PASS").count(),
        names_in(&in_repository("ppd")).len()
    );
}

/// The PPDs of queues in the field, as each release made them.
#[test]
fn released_ppds_keep_working() {
    for folder in ["tests/released-ppds", "tests/released-ppds-1.1", "tests/released-ppds-1.2"]
        .map(in_repository)
    {
        for name in names_in(&folder) {
            let stream =
                feed(&mut role("cups-filter", &folder.join(&name), ["t", "1", ""]), "kept").ok();
            assert!(stream.windows(4).any(|part| part == b"kept"), "{name}");
        }
    }
}

fn choices_in(ppd: &Path) -> Vec<(String, Vec<String>)> {
    let text = std::fs::read_to_string(ppd).unwrap();
    let options = text.lines().filter_map(|line| line.strip_prefix("*OpenUI *")?.split('/').next());
    let choices = |option: &str| {
        text.lines()
            .filter_map(|line| {
                Some(line.strip_prefix(&format!("*{option} "))?.split('/').next()?.into())
            })
            .collect()
    };
    options.map(|option| (option.into(), choices(option))).collect()
}

#[test]
fn every_choice_in_every_ppd_has_an_effect() {
    let drawing = pdf(144.0, 72.0, |context| {
        font(context, "Liberation Sans", 10.0, false);
        write(context, 50.0, 30.0, 0.0, "Some text")?;
        context.set_source_rgb(0.5, 0.5, 0.5);
        context.rectangle(50.0, 35.0, 40.0, 30.0);
        context.fill()
    });
    let tinted = pdf(144.0, 72.0, |context| {
        context.set_source_rgb(0.8, 0.8, 0.8);
        context.rectangle(10.0, 35.0, 60.0, 30.0);
        context.fill()
    });
    let logo = pdf(144.0, 72.0, |context| {
        context.arc(70.0, 36.0, 30.0, 0.0, 6.0);
        context.fill()
    });
    let ruled = pdf(144.0, 72.0, |context| {
        context.rectangle(30.0, 20.0, 80.0, 0.5);
        context.rectangle(30.0, 20.0, 0.5, 40.0);
        context.fill()
    });
    let raster =
        ghostscript("-sDEVICE=pwgraster -dcupsColorSpace=18 -dcupsBitsPerColor=8 -r360", &drawing);
    let upper_half: Vec<u8> = (0x80..=0xFF).collect();
    let (_, pages) =
        choices_in(&ppd_of(FX)).into_iter().find(|option| option.0 == "InputEncoding").unwrap();
    let characters_of = |page: &String| {
        run(&format!("pinfeed preview -o Format=txt -o CodePage={page}"), &upper_half).out
    };
    let alphabets: Vec<u8> = pages.iter().flat_map(characters_of).collect();
    let columns = format!("\n\n\n      a{}b\n\n\nc\n", " ".repeat(30)).repeat(3);
    for model in model_ids().iter().map(String::as_str) {
        for (option, mut choices) in choices_in(&ppd_of(model)) {
            let (base, document): (_, &[u8]) = match option.as_str() {
                // These change where the paper's edge is, or what a prepared stream means.
                "PageRegion" | "Emulation" => continue,
                // It changes no stream; `stops` tries each kind.
                "Force" => continue,
                "PageSize" => ("prettyprint page-left=60", b"x"),
                "InputEncoding" => ("", &[b"JZ_", &upper_half[..]].concat()),
                "CodePages" => ("", &alphabets),
                "ControlCodes" => ("", "\x1bE é".as_bytes()),
                "Direction" => ("PageSize=Custom.144x72 PdfText=Printer", &drawing),
                "PdfText" => ("PageSize=Custom.144x72", &drawing),
                "EndOfJob" => ("", "\x1bEé".as_bytes()),
                "FeedAfter" => ("InputSlot=Roll", b"x"),
                "DoubleByte" => ("", "中".as_bytes()),
                "CarriageControl" => ("", b"0x"),
                "Rules" => ("PageSize=Custom.144x72", &ruled),
                "Pictures" => ("PageSize=Custom.144x72", &logo),
                "InputLanguage" => {
                    ("Translate=Always", b"\x1b@\x1bE\x01a\x1b:b\x1bTc\x1dd\x1b(s12He\r\n")
                }
                "Translate" => ("InputLanguage=PCL", b"\x1bEx\r\n"),
                "Cut" | "Drawer" | "Ribbon" => ("", b"a\x0c\x1b[31mb"),
                "Tints" => ("PageSize=Custom.144x72", &tinted),
                "InputSlot" | "Pitch" | "LineSpacing" | "Typeface" | "Optimise" => {
                    ("page-top=30", columns.as_bytes())
                }
                _ => ("PageSize=Custom.144x144 page-top=30", &raster),
            };
            // Auto is by definition one of the others.
            choices.retain(|choice| {
                choice != "Auto" || option == "Direction" || option == "ControlCodes"
            });
            // Paper that steps in 144ths has no finer grid for High, which differs only in text.
            let is_coarse =
                model.starts_with("oki-ml-32") || model.starts_with("ibm-proprinter-iii");
            choices.retain(|choice| !(is_coarse && choice == "High"));
            // Every roll takes a short line alike, and a prepared stream stays of itself.
            choices.retain(|choice| {
                !["69.5x297mm", "76x297mm", "80x297mm", "Stay"].contains(&choice.as_str())
            });
            let mut streams: Vec<(Vec<u8>, &String)> = Vec::new();
            for choice in &choices {
                let stream = feed(
                    &mut role(
                        "cups-filter",
                        &ppd_of(model),
                        ["t", "1", &format!("{base} {option}={choice} Force=All")],
                    ),
                    document,
                )
                .ok();
                let same = streams.iter().find(|(known, _)| *known == stream);
                assert!(
                    same.is_none(),
                    "{model}: {option}={choice} does the same as {}",
                    same.unwrap().1
                );
                streams.push((stream, choice));
            }
        }
    }
}

#[test]
fn the_emulation_on_the_panel_changes_the_preview() {
    let scored = |emulation: &str| {
        run(
            &format!("pinfeed preview --model printronix-s828-ibm -o Emulation={emulation}"),
            b"\x1b[-\x02\0\x02\x01x",
        )
    };
    scored("XLIII").fails(0, "has no ESC [ -");
    assert_eq!(scored("2381").errors, "");
}

#[test]
fn pages_are_counted_and_no_title_can_forge_a_message() {
    let outcome = feed(
        &mut role(
            "cups-filter",
            &ppd_of(FX),
            ["--help\nSTATE: +x", "2", "prettyprint job-uuid=1 foo"],
        ),
        "a\x0cb",
    );
    assert_eq!(outcome.errors, "PAGE: 1 1\nPAGE: 2 1\nPAGE: 3 1\nPAGE: 4 1\n");
    let outcome = feed(&mut role("cups-filter", &ppd_of(FX), ["t", "1", "cpi=1\\\nPPD:\\ x"]), "a");
    outcome.fails(1, "ERROR: Nothing was printed: cpi cannot be '1?PPD: x'");
    assert!(!outcome.errors.contains("\nPPD:"));
}

#[test]
fn a_job_sent_raw_is_not_laid_out() {
    let mut filter = role("cups-filter", &ppd_of(FX), ["t", "2", ""]);
    assert_eq!(
        feed(filter.env("CONTENT_TYPE", "application/vnd.cups-raw"), "é\n").text(),
        "é\né\n"
    );
}

#[test]
fn a_missing_foreign_or_huge_ppd_is_named() {
    for (ppd, complaint) in [
        ("/no/such.ppd", "cannot read the queue's PPD"),
        ("/dev/null", "not one of pinfeed's"),
        ("/dev/zero", "limit of"),
    ] {
        feed(&mut role("cups-filter", Path::new(ppd), ["t", "1", ""]), "x").fails(1, complaint);
    }
    feed(&mut role("cups-filter", &ppd_of(FX), ["t", "1", &"x ".repeat(40_000)]), "x")
        .fails(1, "limit of 65536");
}

fn backend(folder: &Path, title: &str, options: &str) -> Command {
    let mut command = role("cups-backend", &ppd_of(FX), [title, "1", options]);
    command.env("DEVICE_URI", format!("pinfeed:{}?format=txt", folder.display()));
    command
}

#[test]
fn a_preview_never_overwrites_a_file_or_follows_a_link() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("precious"), "kept").unwrap();
    std::os::unix::fs::symlink("precious", folder.path().join("7-x.txt")).unwrap();
    feed(&mut backend(folder.path(), "../x", ""), "new").ok();
    assert_eq!(names_in(folder.path()), ["7-x.txt", "7-x~2.txt", "precious"]);
    assert_eq!(std::fs::read(folder.path().join("precious")).unwrap(), b"kept");
}

#[test]
fn a_bad_folder_stops_the_queue_and_a_bad_job_only_ends_itself() {
    let folder = tempfile::tempdir().unwrap();
    feed(&mut backend(&folder.path().join("gone"), "t", ""), "x").fails(4, "must exist");
    feed(&mut backend(folder.path(), "t", ""), "x\x0c".repeat(20_001))
        .fails(5, "limit of 20000 forms");
    feed(&mut backend(folder.path(), "t", "CodePage=/etc/passwd"), "x")
        .fails(5, "CodePage cannot be");
    assert_eq!(names_in(folder.path()), [""; 0]);
}

#[test]
fn a_disk_that_fills_stops_the_queue_and_leaves_no_half_file() {
    let folder = tempfile::tempdir().unwrap();
    let mut limited = Command::new("sh");
    limited.args([
        "-c",
        "trap '' XFSZ; ulimit -f 4; exec \"$0\" cups-backend 7 nobody t 1 x=y",
        PINFEED,
    ]);
    limited
        .env("PPD", ppd_of(FX))
        .env("DEVICE_URI", format!("pinfeed:{}", folder.path().display()));
    feed(&mut limited, documents::report(2)).fails(4, "have room");
    assert_eq!(names_in(folder.path()), [""; 0]);
}
