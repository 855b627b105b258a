//! How quick and how small the server is with 100,000 filed documents.

use crate::bench::{Bench, of_printer};
use crate::client::Client;
use serde_json::Value;
use std::fs;
use std::io::{Read, Write};
use std::net::TcpStream;
use std::path::Path;
use std::time::{Duration, Instant};

const DOCUMENTS: usize = 100_000;
const SEARCHES: [&str; 9] = [
    "q=INV-54321",
    "q=54321",
    "q=timber",
    "q=oak+plank+eastbridge",
    "q=weatherpr",
    "q=nothing",
    "printer=p",
    "q=timber&date=2025-06-01",
    "q=timber&page=20",
];

fn get(server: &Client, path: &str) -> String {
    let mut socket = TcpStream::connect(("127.0.0.1", server.port)).unwrap();
    write!(socket, "GET {path} HTTP/1.0\r\nHost: localhost\r\n\r\n").unwrap();
    let mut answer = String::new();
    socket.read_to_string(&mut answer).unwrap();
    answer.split_once("\r\n\r\n").unwrap().1.into()
}

/// Fills the folder with the records of its real files, under other numbers and times. The server
/// reads nothing else of a file until it is opened, so their pages are left out.
fn multiply(folder: &Path) {
    let real: Vec<_> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    let record_of = |path| {
        let file = String::from_utf8_lossy(&fs::read(path).unwrap()).into_owned();
        let (start, rest) = file.split_once("stream\n").unwrap();
        (start.to_owned(), serde_json::from_str::<Value>(rest.lines().next().unwrap()).unwrap())
    };
    let records: Vec<_> = real.iter().map(record_of).collect();
    for (count, (start, record)) in (0..DOCUMENTS - real.len()).zip(records.iter().cycle()) {
        let number = format!("INV-{}", 10_000 + count);
        let mut record: Value = serde_json::from_str(
            &record.to_string().replace(record["number"].as_str().unwrap(), &number),
        )
        .unwrap();
        record["printed"] = (1_735_689_600 + count * 300).into();
        fs::write(folder.join(format!("{number}.pdf")), format!("{start}stream\n{record}\n"))
            .unwrap();
    }
}

pub fn run(pinfeed: &str, samples: &Path) {
    let bench = Bench::new(pinfeed);
    let folder = bench.path("archive");
    let bench = bench.with(&format!("archive = '{}'\nindex = 'INV-\\d+'", folder.display()));
    let server = bench.start();
    server.print("p", &[], &fs::read(samples.join("run.pdf")).unwrap());
    while of_printer(&server, "queued-job-count") != "0" {
        std::thread::sleep(Duration::from_millis(200));
    }
    drop(server);
    println!(
        "\nOne invoice of the run is filed as {} bytes.",
        folder.join("INV-7001.pdf").metadata().unwrap().len()
    );
    multiply(&folder);
    let start = Instant::now();
    let server = bench.start();
    while get(&server, "/archive?q=nothing").contains("still being read") {
        std::thread::sleep(Duration::from_millis(500));
    }
    println!(
        "{DOCUMENTS} documents are indexed in {:.0} s.\n\n| Search | Found | Worst ms of 5 |\n|---|--:|--:|",
        start.elapsed().as_secs_f64()
    );
    for search in SEARCHES {
        let time = |_| {
            let start = Instant::now();
            let found = get(&server, &format!("/api/archive?{search}")).matches("\"url\"").count();
            (start.elapsed(), found)
        };
        let (worst, found) = (0..5).map(time).max().unwrap();
        println!("| {search} | {found} | {:.1} |", worst.as_secs_f64() * 1000.0);
    }
    let status = fs::read_to_string(format!("/proc/{}/status", server.process.id())).unwrap();
    println!(
        "\nThe server's peak: {}",
        status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap().trim()
    );
}
