//! Runs of forms from several clients, while the server is killed again and again. After each kill,
//! a person sets the top of form if the printer asks for that, and resumes it.

use crate::bench::{Bench, CLIENTS, JOBS, of_printer};
use crate::client::{Client, Reply, word};
use ipp::model::DelimiterTag::OperationAttributes;
use ipp::model::Operation::{GetJobs, PrintJob, ResumePrinter};
use std::collections::BTreeMap;
use std::sync::RwLock;
use std::thread::sleep;
use std::time::Duration;

const KILLS: u64 = 40;
const HELD: &str = "4";
const COMPLETED: &str = "9";
/// So that the clients are still sending at the last kill.
const BETWEEN_JOBS: Duration = Duration::from_millis(200);

fn document(job: usize) -> Vec<u8> {
    let form = |page| format!("run {job}, form {page}\n").repeat(60) + "\x0c";
    (1..=10).map(form).collect::<String>().into()
}

/// Each job's state, by the number in its name.
fn states(server: &Client) -> Option<BTreeMap<usize, String>> {
    let asked = [
        word(OperationAttributes, "which-jobs", "all"),
        word(OperationAttributes, "requested-attributes", "job-name,job-state"),
    ];
    let reply: Reply = server.try_ask(GetJobs, "p", &asked, b"")?;
    let names = reply.all("job-name").into_iter().map(|name| name.parse().unwrap());
    let states: BTreeMap<usize, String> = names.zip(reply.all("job-state")).collect();
    assert_eq!(states.len(), reply.all("job-name").len(), "a job was accepted twice");
    Some(states)
}

/// A job whose answer was lost is sent again only if the next server does not have it.
fn send(job: usize, server: &RwLock<Client>) {
    let name = [word(OperationAttributes, "job-name", &job.to_string())];
    let server = || *server.read().unwrap();
    while server().try_ask(PrintJob, "p", &name, &document(job)).is_none() {
        if std::iter::repeat_with(|| states(&server())).flatten().next().unwrap().contains_key(&job)
        {
            break;
        }
    }
    sleep(BETWEEN_JOBS);
}

pub fn run(bench: &Bench) {
    let mut server = bench.start();
    let address = &RwLock::new(*server);
    let mut tops_of_form = Vec::new();
    server = std::thread::scope(|scope| {
        for client in 0..CLIENTS {
            scope.spawn(move || (client..JOBS).step_by(CLIENTS).for_each(|job| send(job, address)));
        }
        for kill in 0..KILLS {
            sleep(Duration::from_millis(200 + kill * 37 % 200));
            server.process.kill().unwrap();
            let mut address = address.write().unwrap();
            drop(server);
            let printed = bench.printed().len();
            server = bench.start();
            *address = *server;
            if of_printer(&server, "printer-state-reasons") == "paused" {
                tops_of_form.push(printed);
                assert_eq!(server.ask(ResumePrinter, "p", &[], b"").status, 0);
            }
        }
        server
    });
    while of_printer(&server, "printer-state") != "3" {
        sleep(Duration::from_millis(100));
    }
    let states = states(&server).unwrap();
    let held = check_paper(bench, &states, &tops_of_form);
    println!(
        "\n| Jobs | Clients | Kills | Printed once | Held | Lost, twice or out of register |\n|--:|--:|--:|--:|--:|--:|"
    );
    println!(
        "| {JOBS} | {CLIENTS} | {KILLS} | {} | {held} | {} |",
        states.len() - held,
        JOBS - states.len()
    );
}

/// Between two settings of the top of form come whole completed jobs, and then at most the start of
/// a held one. Gives the number of those that are held.
fn check_paper(bench: &Bench, states: &BTreeMap<usize, String>, tops_of_form: &[usize]) -> usize {
    let streams = |wanted: &str| -> Vec<Vec<u8>> {
        let own = states.iter().filter(|job| job.1 == wanted);
        own.map(|(&job, _)| bench.encode(&document(job))).collect()
    };
    let mut completed = streams(COMPLETED);
    let held = streams(HELD);
    assert_eq!(completed.len() + held.len(), JOBS, "some jobs are neither completed nor held");
    let printed = bench.printed();
    let mut start = 0;
    for (at, &end) in tops_of_form.iter().chain([&printed.len()]).enumerate() {
        let mut rest = &printed[start..end];
        while let Some(whole) = completed.iter().position(|stream| rest.starts_with(stream)) {
            rest = &rest[completed.swap_remove(whole).len()..];
        }
        let is_cut = at < tops_of_form.len() && held.iter().any(|stream| stream.starts_with(rest));
        assert!(rest.is_empty() || is_cut, "a job is out of register, or printed twice");
        start = end;
    }
    assert!(completed.is_empty(), "a completed job is not on the paper");
    held.len()
}
