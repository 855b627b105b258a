//! An office printer as the device: CUPS's `ippeveprinter`, in namespaces of its own, and stand-ins
//! that misbehave.

use super::stand_ins::take;
use super::*;
use crate::stationery;
use rustix::process::{Pid, Signal, kill_process};
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpListener;
use std::process::Child;
use std::sync::{Arc, Mutex};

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

/// What a stand-in office printer answers.
#[derive(Clone, Copy)]
enum Answer {
    Http(u16),
    Status(u16),
    /// The same, before it has read the document.
    Early(u16),
    JobState(u8),
}

/// It gives the `answers` to requests about jobs in their turn, and then the last for ever.
fn office_printer(answers: &'static [Answer]) -> (Served, Arc<Mutex<Vec<Vec<u8>>>>) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap();
    let requests = Arc::new(Mutex::new(Vec::new()));
    let heard = requests.clone();
    std::thread::spawn(move || {
        for socket in listener.incoming().flatten() {
            let mut reader = BufReader::new(&socket);
            let head: Vec<String> = reader
                .by_ref()
                .lines()
                .map_while(Result::ok)
                .take_while(|line| !line.is_empty())
                .collect();
            let Some(length) = head.iter().find_map(|line| line.strip_prefix("Content-Length: "))
            else {
                continue;
            };
            let mut request = take(&mut reader, 8);
            let is_about_job = request[3] != GetPrinterAttributes as u8;
            let turn = heard.lock().unwrap().len().min(answers.len() - 1);
            let answer = if is_about_job { answers[turn] } else { Answer::Status(0) };
            if !matches!(answer, Answer::Early(_)) {
                request.extend(take(&mut reader, length.parse::<usize>().unwrap() - 8));
            }
            heard.lock().unwrap().extend(is_about_job.then_some(request));
            let (http, status, state) = match answer {
                Answer::Http(http) => (http, 0, 3),
                Answer::Status(status) | Answer::Early(status) => (200, status, 3),
                Answer::JobState(state) => (200, 0, state),
            };
            let printer = b"\0\0\0\x01\x04\x44\0\x0dmedia-default\0\x10iso_a4_210x297mm";
            let job = b"\x02\x21\0\x06job-id\0\x04\0\0\0\x07\x23\0\x09job-state\0\x04\0\0\0";
            let body = [&[1, 1][..], &status.to_be_bytes(), printer, job, &[state, 3]].concat();
            let head = format!("HTTP/1.1 {http} So\r\nContent-Length: {}\r\n\r\n", body.len());
            let _ = (&socket).write_all(&[head.as_bytes(), &body].concat());
        }
    });
    (
        Served::start(&ON_FILE.replace("file:HERE/device", &format!("ipp://{address}/ipp/print"))),
        requests,
    )
}

#[test]
fn a_job_is_printed_only_once_the_office_printer_says_so() {
    use Answer::{Http, JobState, Status};
    let (served, _) =
        office_printer(&[Status(0), Status(0x0507), Http(503), JobState(4), JobState(8)]);
    served.wait_for(served.print("p", &[], b"Oak\n"), ABORTED);
    let (served, _) = office_printer(&[Status(0), JobState(6)]);
    let job = served.print("p", &[], b"Oak\n");
    let mut served = served;
    served.wait_for(job, "6");
    kill_process(Pid::from_child(&served.process), Signal::TERM).unwrap();
    served.running.process.wait().unwrap();
    Served::resume(served.crash(), "").wait_for(job, HELD);
}

#[test]
fn an_office_printer_that_says_later_is_asked_again_and_is_told_how_to_print() {
    use Answer::{Early, Http, JobState, Status};
    let (served, requests) =
        office_printer(&[Http(503), Status(0x0404), Early(0x0507), Status(0), JobState(9)]);
    let mut seed = 1_u32;
    let noise = image::RgbImage::from_fn(1200, 1200, |_, _| {
        seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        image::Rgb([seed >> 8, seed >> 16, seed >> 24].map(|part| part as u8 | 0xF0))
    });
    let mut png = std::io::Cursor::new(Vec::new());
    noise.write_to(&mut png, image::ImageFormat::Png).unwrap();
    served.wait_for(served.print("p", &[], png.get_ref()), COMPLETED);
    assert_eq!(served.list("log")[1]["confirmed"], "printer");
    let taken = String::from_utf8_lossy(&requests.lock().unwrap()[3][..1000]).into_owned();
    assert!(
        ["one-sided", "auto-fit", "iso_a4"].iter().all(|value| taken.contains(value)),
        "{taken}"
    );
}

#[test]
fn tls_is_used_when_asked_for_a_renewed_certificate_is_taken_and_old_tls_is_named() {
    let laser = Served::start(&ON_FILE.replace("file:HERE/device", "pinfeed:"));
    let certify = |days: i32| {
        let request =
            "openssl req -new -newkey rsa:2048 -nodes -subj /CN=laser -keyout key -out request";
        let sign = format!(
            "openssl x509 -req -in request -key key -extfile extensions -days {days} -out new"
        );
        laser.run("sh", format!("echo subjectAltName=DNS:laser > extensions; {request} && {sign} && cat key >> new && mv new laser.pem")).ok();
    };
    certify(0);
    fs::write(laser.path("ciphers"), "AES128-GCM-SHA256").unwrap();
    let mut front = command("python3");
    front
        .arg(in_repository("tests/clients/tls_front.py"))
        .arg(laser.port.to_string())
        .current_dir(&laser.folder);
    let mut front = Front(front.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap());
    let port = BufReader::new(front.0.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    let served = Served::start(
        &ON_FILE.replace("file:HERE/device", &format!("ipp://127.0.0.1:{port}/ipp/print")),
    );
    let job = served.print("p", &[], b"Oak\n");
    served.wait_for_message("has older TLS");
    fs::write(laser.path("ciphers"), "DEFAULT").unwrap();
    served.wait_for(job, COMPLETED);
    certify(30);
    served.wait_for(served.print("p", &[], b"Elm\n"), COMPLETED);
    certify(60);
    served.print("p", &[], b"Ash\n");
    served.wait_for_message("another certificate");
}

struct Front(Child);

impl Drop for Front {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}
