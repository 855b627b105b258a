//! Runs pinfeed and the programs that check it.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub const PINFEED: &str = env!("CARGO_BIN_EXE_pinfeed");
pub const FX: &str = "epson-fx-890";
pub const RECEIPT_PRINTERS: [&str; 2] = ["epson-tm-u220", "generic-escpos-impact"];

pub fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

#[derive(Debug)]
pub struct Outcome {
    /// `None` if a signal ended it.
    pub code: Option<i32>,
    pub out: Vec<u8>,
    pub errors: String,
}

impl Outcome {
    #[track_caller]
    pub fn ok(self) -> Vec<u8> {
        assert_eq!(
            self.code,
            Some(0),
            "{}{}",
            self.errors,
            String::from_utf8_lossy(&self.out[..self.out.len().min(2000)])
        );
        self.out
    }

    #[track_caller]
    pub fn text(self) -> String {
        String::from_utf8_lossy(&self.ok()).into_owned()
    }

    #[track_caller]
    pub fn fails(&self, code: i32, complaint: &str) {
        assert!(
            self.code == Some(code) && self.errors.contains(complaint),
            "{:?}: {}",
            self.code,
            self.errors
        );
    }
}

pub fn feed(command: &mut Command, input: impl AsRef<[u8]>) -> Outcome {
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let mut stdin = child.stdin.take().unwrap();
    let input = input.as_ref();
    let output = std::thread::scope(|scope| {
        scope.spawn(move || stdin.write_all(input));
        child.wait_with_output().unwrap()
    });
    Outcome {
        code: output.status.code(),
        out: output.stdout,
        errors: String::from_utf8_lossy(&output.stderr).into_owned(),
    }
}

/// `line` is a program and its arguments, parted by spaces; `pinfeed` is the one just built.
pub fn command(line: &str) -> Command {
    let mut words =
        line.split_whitespace().map(|word| if word == "pinfeed" { PINFEED } else { word });
    let mut command = Command::new(words.next().unwrap());
    command.args(words).env("LC_ALL", "C.UTF-8");
    // This machine's own forms and alignments must not reach a test.
    command.env("PINFEED_FORMS", "/nonexistent");
    // Nor may a test reach this machine's CUPS.
    command.env("CUPS_SERVER", "/nonexistent");
    command
}

pub fn run(line: &str, input: impl AsRef<[u8]>) -> Outcome {
    feed(&mut command(line), input)
}

#[track_caller]
pub fn encode(model: &str, options: &str, document: impl AsRef<[u8]>) -> Vec<u8> {
    let options: String =
        options.split_whitespace().map(|option| format!(" -o {option}")).collect();
    run(&format!("pinfeed encode --model {model}{options}"), document).ok()
}

/// The first column of `pinfeed models`.
pub fn model_ids() -> Vec<String> {
    let table = run("pinfeed models", "").text();
    table.lines().skip(1).map(|line| line.split(' ').next().unwrap().into()).collect()
}

pub fn inspect(arguments: &str, stream: impl AsRef<[u8]>) -> serde_json::Value {
    serde_json::from_slice(&run(&format!("pinfeed inspect --json {arguments}"), stream).ok())
        .unwrap()
}

/// The characters that a stream prints in the printer's fonts.
pub fn printed_text(stream: impl AsRef<[u8]>) -> String {
    run("pinfeed preview -o Format=txt", stream).text()
}

pub fn ghostscript(arguments: &str, pdf: &[u8]) -> Vec<u8> {
    run(&format!("gs -q -sstdout=%stderr -o - {arguments} -"), pdf).ok()
}

pub fn names_in(folder: &Path) -> Vec<String> {
    let mut names: Vec<String> = folder
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect();
    names.sort();
    names
}

/// A word as poppler finds it in a PDF, in points from the top left.
#[derive(Debug)]
pub struct Word {
    pub text: String,
    pub left: f64,
    pub right: f64,
    pub middle: f64,
}

pub fn words(pdf: &[u8]) -> Vec<Word> {
    let table = run("pdftotext -tsv - -", pdf).text();
    let word = |line: &str| {
        let cells: Vec<&str> = line.strip_prefix("5\t")?.split('\t').collect();
        let [left, top, width, height] = [5, 6, 7, 8].map(|at| cells[at].parse::<f64>().unwrap());
        Some(Word { text: cells[10].into(), left, right: left + width, middle: top + height / 2.0 })
    };
    table.lines().filter_map(word).collect()
}
