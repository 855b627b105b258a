//! LPD in and out, against CUPS's own client and server, and as other hosts speak it.

use super::client::word;
use super::stand_ins::*;
use super::*;
use crate::scheduler::Scheduler;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream};
use std::os::fd::OwnedFd;

fn with_lpd(more: &str) -> Served {
    Served::start(&format!("lpd_port = 0\n{more}\n{ON_FILE}"))
}

fn address(served: &Served) -> &str {
    served.addresses.split("lpd://").nth(1).unwrap().split('/').next().unwrap()
}

/// Gives all the answers.
fn talk(served: &Served, said: &str) -> Vec<u8> {
    let mut socket = TcpStream::connect(address(served)).unwrap();
    let mut answers = Vec::new();
    let _ = socket.write_all(said.as_bytes()).and_then(|()| socket.shutdown(Shutdown::Write));
    let _ = socket.read_to_end(&mut answers);
    answers
}

fn file(code: char, name: &str, contents: &str) -> String {
    format!("{code}{} {name}\n{contents}\0", contents.len())
}

#[test]
#[ignore = "needs root; `make test` runs it"]
fn cups_own_client_prints_in_each_of_its_ways() {
    let served = with_lpd("");
    served.run("mkfifo side-channel", "").ok();
    for (job, query) in (1..).zip(["", "&order=data,control", "&mode=stream"]) {
        let mut backend = command("sh -c");
        backend
            .arg("exec /usr/lib/cups/backend/lpd 7 clerk Stock 1 '' 3>/dev/null 4<>side-channel");
        backend.env("DEVICE_URI", format!("lpd://{}/p?reserve=none{query}", address(&served)));
        feed(backend.current_dir(&served.folder), "Oak\n").ok();
        wait_until(|| served.on_job(GetJobAttributes, job, &[]).status == 0);
        let done = served.wait_for(job, COMPLETED);
        assert_eq!(
            [done.get("job-name"), done.get("job-originating-user-name")],
            ["Stock", "clerk"]
        );
    }
    assert_eq!(served.printed(), encode(FX, ITS_OPTIONS, "Oak\n").repeat(3));
}

#[test]
fn hosts_that_bend_the_protocol_are_understood_and_nothing_is_lost() {
    let served = with_lpd("[limits]\ndocument_megabytes = 1");
    let control = |lines| file('\x02', "cfA001../host", lines);
    let data = |text| file('\x03', "dfA", text);
    // Windows, with no true length; then an AS/400, with copies, carriage control and two jobs.
    talk(&served, &format!("\x02P\n{}\x03125899906843000 dfA\nOak\n", control("ldfA\n")));
    let as_400 = format!(
        "\x02p\n\x02p\n{}{}",
        data(" Elm\n0Ash\n"),
        control("Lbanner\n-odd\nrdfA\nrdfA\nNList\n")
    );
    assert_eq!(talk(&served, &format!("{as_400}{}\x05dfA\nYew\n", control("fdfA\n"))), [0; 10]);
    served.wait_for(3, COMPLETED);
    let wanted = [("", "Oak\n"), ("copies=2 CarriageControl=ASA", " Elm\n0Ash\n"), ("", "Yew\n")];
    assert_eq!(
        served.printed(),
        wanted
            .map(|(options, text)| encode(FX, &format!("{ITS_OPTIONS} {options}"), text))
            .concat()
    );

    assert_eq!(talk(&served, "\x02q\n"), [1]);
    assert_eq!(talk(&served, "\x02p\n\x032000000 dfA\n"), [0, 1]);
    assert_eq!(talk(&served, "\x02p\n\x0399 dfA\ncut short"), [0, 0, 1]);
    talk(&served, &format!("\x02p\n{}\x01\n", data("Aborted")));
    assert_eq!(talk(&served, "\x04p\n"), b"no entries\n");
    talk(&served, &format!("\x02p\n{}", data("No control file")));
    served.wait_for(4, HELD);
    assert!(String::from_utf8(talk(&served, "\x03p\n")).unwrap().contains("1st    127.0.0.1  4 "));
    assert_eq!(talk(&served, "\x05p other 4\n"), b"");
    talk(&served, "\x05p 127.0.0.1 4\n");
    served.wait_for(4, CANCELLED);
    assert_eq!(talk(&with_lpd("allow = ['10.0.0.0/8']"), ""), [1]);
}

fn on_box(query: &str) -> (Served, TcpListener) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let device = format!("lpd://{}/raw{query}", listener.local_addr().unwrap());
    (Served::start(&ON_FILE.replace("file:HERE/device", &device)), listener)
}

#[test]
#[ignore = "needs root; `make test` runs it"]
fn cups_own_server_takes_a_job_in_either_order() {
    let cups = Scheduler::start();
    cups.run("lpadmin -p raw -E -v record:/ -o printer-is-shared=true", "").ok();
    let run = numbered_forms("A", 20);
    for (number, query) in (1..).zip(["", "?order=data,control&reserve=any"]) {
        let (served, listener) = on_box(query);
        let job = served.print("p", &[], run.as_bytes());
        let socket = listener.accept().unwrap().0;
        let mut server = command("/usr/lib/cups/daemon/cups-lpd -n -o raw");
        server
            .env("CUPS_SERVER", cups.path("socket"))
            .stdin(OwnedFd::from(socket.try_clone().unwrap()));
        // It ends with 1 whenever its client closes.
        server.stdout(OwnedFd::from(socket)).status().unwrap();
        served.wait_for(job, COMPLETED);
        assert!(cups.preview_of(&number.to_string()) == encode(FX, ITS_OPTIONS, &run));
    }
}

#[test]
fn a_title_stays_one_line_and_a_job_that_the_box_refuses_is_held() {
    let (served, listener) = on_box("");
    let job = served.print(
        "p",
        &[word(OperationAttributes, "job-name", "Stock\nU/etc/passwd")],
        b"Oak\n",
    );
    let socket = listener.accept().unwrap().0;
    let mut reader = BufReader::new(&socket);
    let mut hear = |end: u8, answer: u8| {
        let mut heard = Vec::new();
        reader.read_until(end, &mut heard).unwrap();
        (&socket).write_all(&[answer]).unwrap();
        String::from_utf8_lossy(&heard).into_owned()
    };
    assert_eq!(hear(b'\n', 0), "\x02raw\n");
    hear(b'\n', 0);
    let codes: String = hear(0, 0).lines().filter_map(|line| line.chars().next()).collect();
    assert_eq!(codes, "HPJlUN\0");
    let length = encode(FX, ITS_OPTIONS, "Oak\n").len();
    assert!(hear(b'\n', 0).starts_with(&format!("\x03{length} dfA001")));
    take(&mut reader, length + 1);
    (&socket).write_all(&[1]).unwrap();
    assert!(served.wait_for(job, HELD).get("job-state-message").contains("did not take"));
}
