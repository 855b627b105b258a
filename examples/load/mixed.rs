//! Mixed jobs from several clients at once.

use crate::bench::{Bench, CLIENTS, JOBS, of_printer};
use crate::client::{Running, number, word};
use ipp::model::DelimiterTag::{JobAttributes, OperationAttributes};
use std::path::Path;
use std::time::{Duration, Instant};

fn megabytes(server: &Running) -> f64 {
    let status = std::fs::read_to_string(format!("/proc/{}/status", server.process.id())).unwrap();
    let resident = status.lines().find_map(|line| line.strip_prefix("VmRSS:")).unwrap();
    resident.trim().trim_end_matches(" kB").parse::<f64>().unwrap() / 1024.0
}

fn document(job: usize, samples: &Path) -> Vec<u8> {
    let sample = |name: &str| std::fs::read(samples.join(name)).unwrap();
    match job % 10 {
        0 => sample("invoice.pdf"),
        1 => sample("epson9.ras"),
        2 | 3 => format!("\x1b@\x1bEstream {job}\x1bF\r\n\x0c").into(),
        _ => [format!("report {job}\n").into(), sample("chi_sim.txt")].concat(),
    }
}

pub fn run(bench: &Bench, samples: &Path) {
    let server = &bench.start();
    let idle = megabytes(server);
    let start = Instant::now();
    let mut answers = Vec::new();

    let mut jobs: Vec<(i32, usize)> = std::thread::scope(|scope| {
        let send = move |job: usize| {
            let attributes = [
                word(OperationAttributes, "job-name", "input"),
                number(JobAttributes, "copies", 1),
            ];
            (server.print("p", &attributes, &document(job, samples)), job)
        };
        let clients: Vec<_> = (0..CLIENTS)
            .map(|client| {
                scope.spawn(move || (client..JOBS).step_by(CLIENTS).map(send).collect::<Vec<_>>())
            })
            .collect();
        loop {
            let has_sent_all = clients.iter().all(|client| client.is_finished());
            let asked = Instant::now();
            let queued = of_printer(server, "queued-job-count");
            answers.push(asked.elapsed());
            if has_sent_all && queued == "0" {
                break clients.into_iter().flat_map(|client| client.join().unwrap()).collect();
            }
            std::thread::sleep(Duration::from_millis(20));
        }
    });
    let seconds = start.elapsed().as_secs_f64();
    let printed = bench.printed();

    // Jobs that arrive together may print in either order, so each is looked for at every join.
    jobs.sort_unstable();
    let encoded = |&(_, job): &(i32, usize)| bench.encode(&document(job, samples));
    let (mut wanted, mut rest): (Vec<Vec<u8>>, &[u8]) =
        (jobs.iter().map(encoded).collect(), &printed);
    while let Some(at) = wanted.iter().position(|stream| rest.starts_with(stream)) {
        rest = &rest[wanted.remove(at).len()..];
    }
    assert!(wanted.is_empty() && rest.is_empty(), "{} jobs did not arrive whole", wanted.len());
    answers.sort_unstable();
    let [median, slowest] =
        [answers.len() / 2, answers.len() - 1].map(|at| answers[at].as_secs_f64() * 1000.0);
    println!(
        "| Jobs, each once and whole | Clients | Seconds | Get-Printer-Attributes ms, median | Slowest | Idle MB | MB afterwards |"
    );
    println!(
        "|--:|--:|--:|--:|--:|--:|--:|\n| {JOBS} | {CLIENTS} | {seconds:.1} | {median:.1} | {slowest:.1} | {idle:.1} | {:.1} |",
        megabytes(server)
    );
}
