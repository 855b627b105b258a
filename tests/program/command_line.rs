//! What a person at a shell meets.

use crate::documents;
use crate::tools::*;
use std::os::unix::net::UnixDatagram;
use std::process::Stdio;

#[test]
fn wrong_usage_exits_2_and_a_failed_job_1_each_with_one_message() {
    for (line, input, code, complaint) in [
        ("encode --model epson-fx-89", "", 2, "did you mean 'epson-fx-890'"),
        ("encode --model epson-fx-890 -o cip=12", "", 2, "unknown option 'cip'"),
        ("encode --model epson-fx-890 -o lpi=many", "", 2, "lpi cannot be 'many'"),
        ("preview --output x.doc", "", 2, "end the name in .pdf"),
        ("encode --model epson-fx-890 /no/such/file", "", 1, "cannot open /no/such/file"),
        ("encode --model epson-fx-890", "RaS3\0\0", 1, "cut short"),
        ("encode --model epson-fx-890 --output /dev/full", "x", 1, "No space left"),
        ("preview --model epson-fx-890", "%PDF-1.4", 1, "no page can be read"),
    ] {
        let outcome = run(&format!("pinfeed {line}"), input);
        outcome.fails(code, complaint);
        assert_eq!((outcome.errors.lines().count(), outcome.out.len()), (1, 0), "{line}");
    }
}

#[test]
fn binary_is_never_written_to_a_terminal() {
    let on_terminal = feed(
        command("script --quiet --return /dev/null --command")
            .arg(format!("{PINFEED} encode --model {FX} /dev/null")),
        "",
    );
    assert_eq!(on_terminal.code, Some(2));
    assert!(String::from_utf8_lossy(&on_terminal.out).contains("not written to a terminal"));
}

#[test]
fn a_reader_that_goes_away_gets_one_message() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("report"), documents::report(50)).unwrap();
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = command(&format!("pinfeed encode --model {FX} report"))
        .current_dir(&folder)
        .stdout(writer)
        .stderr(Stdio::piped())
        .output()
        .unwrap();
    assert_eq!(
        (output.status.code(), String::from_utf8_lossy(&output.stderr).lines().count()),
        (Some(1), 1)
    );
}

#[test]
fn a_failed_job_leaves_the_old_file_and_no_half_one() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("out.prn"), "old").unwrap();
    let raster = ghostscript("-sDEVICE=pwgraster -r100", &documents::invoice());
    let two_pages_cut = [&raster[..], &raster[4..3000]].concat();
    feed(
        command(&format!("pinfeed encode --model {FX} --output out.prn")).current_dir(&folder),
        two_pages_cut,
    )
    .fails(1, "page 2");
    assert_eq!(
        (names_in(folder.path()), std::fs::read(folder.path().join("out.prn")).unwrap()),
        (vec!["out.prn".into()], b"old".into())
    );
}

#[test]
fn what_would_be_lost_stops_the_job_and_what_is_only_changed_gets_a_note() {
    for (options, text, code, message) in [
        ("", &b"caf\xe9"[..], 1, "InputEncoding"),
        ("", "\u{E123}".as_bytes(), 1, "U+E123"),
        ("", b"a\x01b", 1, "control character"),
        ("-o nowrap -o cpi=5", &[b'x'; 50], 1, "50 characters, and 40 fit"),
        ("-o number-up=2", b"x", 1, "number-up cannot be honoured"),
        ("-o landscape", b"x", 0, "landscape cannot be honoured"),
        ("-o cpi=14", b"x", 0, "15.0 cpi"),
        ("-o OffsetX=-5mm", b"x", 0, "applied only in part"),
        ("", b"", 0, "empty"),
    ] {
        run(&format!("pinfeed encode --model {FX} {options}"), text).fails(code, message);
    }
}
#[test]
fn inspect_lists_commands_then_warnings_and_totals() {
    let listing = run("pinfeed inspect --model epson-fx-80", "\x1b@Hi\x1b\"\x0c").text();
    assert!(
        listing.starts_with("       0  ESC @    reset\n       2  text     \"Hi\"\n"),
        "{listing}"
    );
    assert!(
        listing.contains("byte 4: unknown command ESC \"")
            && listing.ends_with("pages: 1\nbytes: 7\nmodelled print time: 8.0 s\n"),
        "{listing}"
    );
}

#[test]
fn messages_reach_syslog_and_a_missing_one_fails_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("log");
    let line = format!("pinfeed encode --syslog={} --model {FX}", path.display());
    run(&line, "x").fails(0, "syslog cannot be reached");
    let socket = UnixDatagram::bind(&path).unwrap();
    let mut message = [0; 500];
    run(&line, "\u{E123}").fails(1, "U+E123");
    socket.set_nonblocking(true).unwrap();
    let length = socket.recv(&mut message).unwrap();
    assert!(String::from_utf8_lossy(&message[..length]).contains("U+E123"));
}

#[test]
fn a_dry_run_of_setup_prints_its_commands_without_the_password() {
    let line = "pinfeed setup desk --model epson-lq-590 --device smb://me:secret@host/lq --form 9.5x5.5in -o OffsetX=1.5mm -o cpi=12 -o page-top=9 --preview --dry-run";
    let commands = feed(command(line).env("CUPS_SERVER", "/nonexistent"), "").text();
    let settings =
        "-o PageSize=5.5x9.5Rotated -o OffsetX=Custom.1.5mm -o Pitch=12 -o page-top-default=9 ";
    assert_eq!(commands.matches(settings).count(), 2, "{commands}");
    assert!(
        commands.contains("-p desk-preview -E -v pinfeed:/var/spool/pinfeed")
            && !commands.contains("secret")
    );
}
