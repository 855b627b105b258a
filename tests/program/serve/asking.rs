//! Printers that can say how they are: by SNMP, by `DLE EOT`, or only by taking a connection.

use super::stand_ins::*;
use super::*;
use rustix::pty;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, UdpSocket};
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

#[test]
fn an_idle_printer_on_the_network_is_seen_to_go_and_come_and_gets_no_byte() {
    // No other test binds this address.
    let address = TcpListener::bind("127.0.0.78:0").unwrap().local_addr().unwrap();
    let served = Served::start(
        &ON_FILE.replace("file:HERE/device", &format!("socket://{address}?snmp=false")),
    );
    served.wait_for_reason("offline");
    let printer = TcpListener::bind(address).unwrap();
    assert_eq!(take_all(printer.accept().unwrap().0), b"");
    served.wait_for_reason("none");
}

/// Answers each request with one byte of `hrPrinterDetectedErrorState`. Gives its port.
fn snmp_agent(state: Arc<AtomicU8>) -> u16 {
    const ERROR_STATE: &[u8] = b"\x06\x0b\x2b\x06\x01\x02\x01\x19\x03\x05\x01\x02\x01";
    let socket = UdpSocket::bind("127.0.0.1:0").unwrap();
    let port = socket.local_addr().unwrap().port();
    let wrap = |tag: u8, parts: &[&[u8]]| {
        [&[tag, parts.concat().len() as u8][..], &parts.concat()].concat()
    };
    std::thread::spawn(move || {
        let mut request = [0; 200];
        while let Ok((length, asker)) = socket.recv_from(&mut request) {
            assert!(request[..length].ends_with(&[ERROR_STATE, b"\x05\0"].concat()));
            let version_and_community = &request[2..13];
            let id = &request[15..17 + usize::from(request[16])];
            let binding = wrap(0x30, &[ERROR_STATE, &[0x04, 1, state.load(Relaxed)]]);
            let answer = wrap(0xA2, &[id, b"\x02\x01\0\x02\x01\0", &wrap(0x30, &[&binding])]);
            socket.send_to(&wrap(0x30, &[version_and_community, &answer]), asker).unwrap();
        }
    });
    port
}

#[test]
fn a_jam_and_paper_out_are_read_by_snmp_and_a_job_waits_for_them() {
    let state = Arc::new(AtomicU8::new(0x04));
    let print_server = PrintServer::with_buffer(4096);
    let query = format!("?snmp={}", snmp_agent(state.clone()));
    let served = Served::start(&print_server.settings("p", "127.0.0.1", &query));
    served.wait_for_reason("media-jam");
    assert!(String::from_utf8_lossy(&served.command("doctor").out).contains("reports a jam"));
    state.store(0x40, Relaxed);
    let job = served.print("p", &[], b"Due\n");
    served.wait_for_reason("media-empty");
    served.wait_for(job, PENDING);
    // "Off line" is not to be relied on.
    state.store(0x02, Relaxed);
    assert_eq!(take_all(print_server.accept()), encode(FX, ITS_OPTIONS, "Due\n"));
    served.wait_for(job, COMPLETED);
}

#[derive(Default)]
struct Till {
    has_paper: bool,
    /// It runs out once it has had this.
    last_word: &'static [u8],
    received: Vec<u8>,
}

/// A TM-U220 on the network, which also reports unasked. Gives the settings for a `model` there.
fn receipt_printer(model: &str, till: Arc<Mutex<Till>>) -> String {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap();
    std::thread::spawn(move || {
        for mut host in listener.incoming().flatten() {
            let mut owes_answer = false;
            let mut byte = [0];
            while host.read_exact(&mut byte).is_ok() {
                let mut till = till.lock().unwrap();
                till.received.push(byte[0]);
                till.has_paper &= !till.received.ends_with(till.last_word);
                let length = till.received.len();
                let (answer, asked): (&[u8], _) = match till.received[length.saturating_sub(3)..] {
                    [0x10, 0x04, 4] if !till.has_paper => (b"\x18\0\x0c\0\x72", 3),
                    [0x10, 0x04, _] => (b"\x12", 3),
                    [0x1D, b'r', 1] => {
                        owes_answer = true;
                        (b"", 3)
                    }
                    _ => (b"", 0),
                };
                till.received.truncate(length - asked);
                let _ = host.write_all(answer);
                if till.has_paper && std::mem::take(&mut owes_answer) {
                    let _ = host.write_all(b"\0");
                }
            }
        }
    });
    format!("[printers.p]\nmodel = '{model}'\ndevice = 'socket://{address}?snmp=false'\n")
}

#[test]
fn a_receipt_is_completed_once_the_printer_says_so_and_waits_while_it_has_no_paper() {
    let till = Arc::new(Mutex::new(Till { last_word: b"Tea", ..Till::default() }));
    let served = Served::start(&receipt_printer(RECEIPT_PRINTERS[0], till.clone()));
    served.wait_for_reason("media-empty");
    let job = served.print("p", &[], b"Tea 2.50\n");
    till.lock().unwrap().has_paper = true;
    let receipt = encode(RECEIPT_PRINTERS[0], "", "Tea 2.50\n");
    wait_until(|| till.lock().unwrap().received == receipt);
    served.wait_for(job, "6");
    till.lock().unwrap().has_paper = true;
    served.wait_for(job, COMPLETED);
    assert_eq!(served.list("log")[1]["confirmed"], "printer");
}

#[test]
#[ignore = "needs python-escpos; `make test` fetches it"]
fn a_till_gets_true_answers_and_its_receipts_print_while_it_stays_connected() {
    let printer = Till { has_paper: true, last_word: b"Last", ..Till::default() };
    let printer = Arc::new(Mutex::new(printer));
    let settings = receipt_printer(RECEIPT_PRINTERS[0], printer.clone());
    let served =
        Served::start(&format!("[limits]\nraw_idle_seconds = 900\n{settings}raw_port = 0\n"));
    let client = in_repository("scripts/client");
    let mut till = command(&format!("{} python-escpos {}", client.display(), served.raw_address()));
    let mut till = till.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut keys = till.stdin.take().unwrap();
    let mut screen = BufReader::new(till.stdout.take().unwrap()).lines();
    let mut ask_after = |lines: &str| {
        writeln!(keys, "{lines}ask").unwrap();
        screen.next().unwrap().unwrap()
    };
    assert_eq!(ask_after(""), "True 2");
    assert_eq!(served.json("", "/api/jobs/1").0, 404);
    for (job, lines) in [(1, "Tea 2.50\n"), (2, "drawer\n")] {
        ask_after(lines);
        served.wait_for(job, COMPLETED);
    }
    assert!(printed_text(&printer.lock().unwrap().received).contains("Tea 2.50"));
    ask_after("Last\n");
    served.wait_for_reason("media-empty");
    assert_eq!(ask_after(""), "False 0");
    let mut other = served.connect_raw();
    other.write_all(b"\x1dr\x01").unwrap();
    assert_eq!(take(&mut other, 1), [0x0C]);
    printer.lock().unwrap().has_paper = true;
    served.wait_for(3, COMPLETED);
    assert_eq!(ask_after(""), "True 2");
    drop(keys);
    assert!(till.wait().unwrap().success());
}

#[test]
fn a_receipt_printer_that_is_not_known_to_answer_is_not_asked() {
    let print_server = PrintServer::with_buffer(4096);
    let served = Served::start(&format!(
        "[printers.p]\nmodel = '{}'\ndevice = 'socket://{}'\n",
        RECEIPT_PRINTERS[1],
        print_server.address()
    ));
    let job = served.print("p", &[], b"Tea\n");
    assert_eq!(take_all(print_server.accept()), encode(RECEIPT_PRINTERS[1], "", "Tea\n"));
    served.wait_for(job, COMPLETED);
    assert!(served.list("log")[1]["confirmed"].is_null());
}

#[test]
fn a_serial_line_with_no_flow_uses_the_hardwares_and_says_so_when_it_waits() {
    let line = pty::openpt(pty::OpenptFlags::RDWR | pty::OpenptFlags::NOCTTY).unwrap();
    pty::unlockpt(&line).unwrap();
    let name = pty::ptsname(&line, Vec::new()).unwrap().into_string().unwrap();
    let served = Served::start(&format!(
        "[limits]\nstall_seconds = 1\n{}",
        ON_FILE.replace("file:HERE/device", &format!("serial:{name}"))
    ));
    served.print("p", &[], numbered_forms("A", 60).as_bytes());
    wait_until(|| served.command("status").text().contains("flow=soft"));
    assert!(run(&format!("stty -F {name} -a"), "").text().contains(" crtscts"));
}
