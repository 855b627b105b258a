//! How the server's processor time grows with the jobs that wait behind a paused printer.

use crate::bench::{Bench, of_printer};
use crate::client::{Running, number};
use ipp::model::DelimiterTag::OperationAttributes;
use ipp::model::Operation::{GetJobAttributes, PausePrinter, ResumePrinter};
use std::time::Duration;

const BETWEEN_LOOKS: Duration = Duration::from_millis(200);

/// Its own, and with its children's.
fn seconds(server: &Running) -> [f64; 2] {
    let status = std::fs::read_to_string(format!("/proc/{}/stat", server.process.id())).unwrap();
    // These four fields are in hundredths of a second.
    let times: Vec<f64> =
        status.split(' ').skip(13).take(4).map(|time| time.parse().unwrap()).collect();
    [&times[..2], &times[..]].map(|times| times.iter().sum::<f64>() / 100.0)
}

pub fn run(pinfeed: &str) {
    println!(
        "\n| Waiting jobs | The server's CPU s, until all are prepared | With its children | Until all are printed | With its children |\n|--:|--:|--:|--:|--:|"
    );
    for jobs in [200, 2000] {
        let bench = Bench::new(pinfeed);
        let server = bench.start();
        server.ask(PausePrinter, "p", &[], b"");
        for job in 0..jobs {
            server.print("p", &[], format!("job {job}\n").as_bytes());
        }
        let last = [number(OperationAttributes, "job-id", jobs)];
        while server.ask(GetJobAttributes, "p", &last, b"").get("job-impressions") != "1" {
            std::thread::sleep(BETWEEN_LOOKS);
        }
        let waiting = seconds(&server);
        server.ask(ResumePrinter, "p", &[], b"");
        while of_printer(&server, "queued-job-count") != "0" {
            std::thread::sleep(BETWEEN_LOOKS);
        }
        let cells = [waiting, seconds(&server)]
            .concat()
            .iter()
            .map(|seconds| format!(" {seconds:.2} |"))
            .collect::<String>();
        println!("| {jobs} |{cells}");
    }
}
