//! The raw port: senders that pause, that never do, and that fall silent.

use super::stand_ins::*;
use super::*;
use rustix::process::{Pid, Signal, kill_process};
use std::io::{ErrorKind, Read, Write};
use std::net::TcpStream;

fn with_raw_port(limits: &str) -> Served {
    Served::start(&format!("[limits]\n{limits}\n{ON_FILE}raw_port = 0\n"))
}

impl Served {
    pub fn raw_address(&self) -> &str {
        self.addresses.trim_end().rsplit("socket://").next().unwrap()
    }

    pub fn connect_raw(&self) -> TcpStream {
        TcpStream::connect(self.raw_address()).unwrap()
    }
}

#[test]
fn a_sender_whose_job_was_not_stored_gets_a_reset() {
    for signal in [Signal::TERM, Signal::KILL] {
        let served = with_raw_port("raw_idle_seconds = 600");
        let mut host = served.connect_raw();
        host.write_all(b"not yet ended").unwrap();
        wait_until(|| !names_in(&served.path("state/spool")).is_empty());
        kill_process(Pid::from_child(&served.process), signal).unwrap();
        assert_eq!(host.read(&mut [0]).unwrap_err().kind(), ErrorKind::ConnectionReset);
    }
}

#[test]
fn a_prepared_stream_that_pauses_arrives_unchanged_with_no_job_in_between() {
    let served = with_raw_port("raw_idle_seconds = 1");
    let mut host = served.connect_raw();
    let parts: [&[u8]; 4] = [
        b"\x1b@\x0fone\r\n\x0ctwo\r\n",
        b"\x1bK\x04\0\x0c\x0c",
        b"\x0c\x0c\r\nrest of two\r\n",
        b"\x0cthree\r\n\x0c",
    ];
    host.write_all(parts[0]).unwrap();
    served.wait_for(1, COMPLETED);
    let other = served.print("p", &[], b"other\n");
    for (sent, part) in (1..).zip(&parts[1..]) {
        wait_until(|| served.printed() == parts[..sent].concat());
        served.wait_for_reason("paused");
        host.write_all(part).unwrap();
    }
    served.wait_for(other, COMPLETED);
    assert_eq!(served.printed(), [parts.concat(), encode(FX, ITS_OPTIONS, "other\n")].concat());

    // After another job, the stream's own settings are given again.
    fs::remove_file(served.path("device")).unwrap();
    host.write_all(b"four\r\n\x0c").unwrap();
    host.shutdown(std::net::Shutdown::Write).unwrap();
    assert_eq!(host.read(&mut [0]).unwrap(), 0);
    served.wait_for(6, COMPLETED);
    assert_eq!(served.printed(), b"\x1b@\x0ffour\r\n\x0c");
}

#[test]
fn a_sender_that_leaves_in_mid_form_frees_the_printer() {
    let served = with_raw_port("raw_idle_seconds = 1");
    let mut host = served.connect_raw();
    host.write_all(b"\x1b@a label\r\n").unwrap();
    served.wait_for(1, COMPLETED);
    let other = served.print("p", &[], b"other\n");
    served.wait_for_reason("paused");
    drop(host);
    served.wait_for(other, COMPLETED);
}

#[test]
fn a_sender_that_never_pauses_still_prints_whole_forms() {
    let served = with_raw_port("raw_idle_seconds = 1");
    let mut host = served.connect_raw();
    let run = numbered_forms("A", 1);
    let mut forms = 0;
    wait_until(|| {
        host.write_all(run.as_bytes()).unwrap();
        forms += 1;
        !served.printed().is_empty()
    });
    drop(host);
    wait_until(|| served.printed().iter().filter(|&&byte| byte == 0x0C).count() == forms);
    assert_eq!(printed_text(served.printed()), on_paper(&run.repeat(forms), "1-"));
}

#[test]
fn a_silent_connection_is_closed() {
    let served = with_raw_port("idle_seconds = 1");
    assert_eq!(take_all(served.connect_raw()), b"");
}

#[test]
fn a_foreign_stream_is_translated_and_one_of_its_pages_can_be_printed_again() {
    let pcl = b"\x1bE\x1b&l6D\x1b(s10Hone\r\n\x0ctwo\r\n\x0c";
    let receipts = b"\x1b@\x1d!\x11one\n\x1dVB\0two\n\x1dVB\0";
    for (model, stream) in [(FX, &pcl[..]), ("epson-lq-590", receipts)] {
        let served = Served::start(&format!(
            "[printers.p]\nmodel = '{model}'\ndevice = 'file:HERE/device'\nraw_port = 0\n"
        ));
        let mut host = served.connect_raw();
        host.write_all(stream).unwrap();
        host.shutdown(std::net::Shutdown::Write).unwrap();
        assert_eq!(host.read(&mut [0]).unwrap(), 0);
        served.wait_for(1, COMPLETED);
        assert_eq!(served.printed(), encode(model, "", stream));
        assert_eq!(served.press("/jobs/1/reprint", "page=2"), 303);
        served.wait_for(2, COMPLETED);
        assert_eq!(
            Vec::from_iter(printed_text(served.printed()).split_whitespace()),
            ["one", "two", "two"]
        );
    }
}
