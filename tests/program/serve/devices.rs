//! Devices that stall, vanish and come back.

use super::stand_ins::*;
use super::*;
use crate::documents;
use rustix::pty;
use std::io::{Read, Write};
use std::net::TcpListener;

const IMPATIENT: &str = "[limits]\nstall_seconds = 1\n";

fn long_job(served: &Served) -> (i32, Vec<u8>) {
    let text = documents::report(60);
    (served.print("p", &[], text.as_bytes()), encode(FX, ITS_OPTIONS, &text))
}

#[test]
fn a_fifo_may_be_absent_stall_and_lose_its_reader() {
    let served = with_fifo("");
    let (job, expected) = long_job(&served);
    served.wait_for_reason("connecting-to-device");
    assert!(served.curl(&served.url("/")).1.contains("Off line"));
    let open = || fs::File::open(served.path("device")).unwrap();
    let mut received = take(&mut open(), 30_000);
    served.wait_for(job, "6");
    open().read_to_end(&mut received).unwrap();
    served.wait_for(job, COMPLETED);
    assert!(received == expected);
    served.wait_for_reason("none");
}

#[test]
fn a_serial_line_is_waited_for_and_obeys_xoff() {
    let served = Served::start(&format!(
        "{IMPATIENT}{}",
        ON_FILE.replace("file:HERE/device", "serial:HERE/device?baud=19200+flow=soft")
    ));
    let plug_in = || {
        let line = pty::openpt(
            pty::OpenptFlags::RDWR | pty::OpenptFlags::NOCTTY | pty::OpenptFlags::CLOEXEC,
        )
        .unwrap();
        pty::unlockpt(&line).unwrap();
        let name = pty::ptsname(&line, Vec::new()).unwrap().into_string().unwrap();
        // While its other end is open, reading waits for data.
        let other_end = fs::File::open(&name).unwrap();
        let _ = fs::remove_file(served.path("device"));
        std::os::unix::fs::symlink(name, served.path("device")).unwrap();
        (fs::File::from(line), other_end)
    };
    let (job, expected) = long_job(&served);
    served.wait_for_reason("connecting-to-device");
    let (mut line, other_end) = plug_in();
    let mut received = take(&mut line, 1000);
    line.write_all(b"\x13").unwrap();
    served.wait_for(job, "6");
    line.write_all(b"\x11").unwrap();
    received.extend(take(&mut line, expected.len() - 1000));
    served.wait_for(job, COMPLETED);
    assert!(received == expected);

    let (cut, _) = long_job(&served);
    take(&mut line, 1000);
    fs::remove_file(served.path("device")).unwrap();
    drop((line, other_end));
    assert!(served.wait_for(cut, HELD).get("job-state-message").contains("The device failed"));
    let (mut line, _other_end) = plug_in();
    served.press(&format!("/jobs/{cut}/go-on"), "page=1");
    assert!(take(&mut line, expected.len()) == expected);
}

#[test]
fn a_socket_is_waited_for() {
    // Another test cannot be given this port while the printer is off, since none binds this address.
    let address = TcpListener::bind("127.0.0.77:0").unwrap().local_addr().unwrap();
    let served = Served::start(&format!(
        "{IMPATIENT}{}",
        ON_FILE.replace("file:HERE/device", &format!("socket://{address}"))
    ));
    let (job, expected) = long_job(&served);
    served.wait_for_reason("connecting-to-device");
    let printer = TcpListener::bind(address).unwrap();
    rustix::net::sockopt::set_socket_recv_buffer_size(&printer, 4096).unwrap();
    let mut connection = printer.accept().unwrap().0;
    let mut received = Vec::new();
    served.wait_for(job, "6");
    connection.read_to_end(&mut received).unwrap();
    drop(connection);
    served.wait_for(job, COMPLETED);
    assert!(received == expected);
}

#[test]
fn a_print_server_has_one_job_until_it_closes_whatever_it_is_called() {
    let print_server = PrintServer::with_buffer(1 << 17);
    let served = Served::start(
        &(print_server.settings("p", "127.0.0.1", "")
            + &print_server.settings("q", "localhost", "")),
    );
    let run = numbered_forms("A", 10);
    let job = served.print("p", &[], run.as_bytes());
    served.print("q", &[], b"next\n");
    let mut connection = print_server.accept();
    wait_until(|| {
        served.on_job(GetJobAttributes, job, &[]).get("job-impressions-completed") == "10"
    });
    // The box is still passing it on.
    std::thread::sleep(std::time::Duration::from_secs(6));
    assert!(!print_server.has_caller());
    served.wait_for(job, "5");
    assert!(take_all(&mut connection) == encode(FX, ITS_OPTIONS, &run));
    rustix::net::sockopt::set_socket_linger(&connection, Some(std::time::Duration::ZERO)).unwrap();
    drop(connection);
    assert!(served.wait_for(job, HELD).get("job-state-message").contains("confirmed nothing"));
    served.press(&format!("/jobs/{job}/go-on"), "page=11");
    assert_eq!(printed_text(take_all(print_server.accept())).trim(), "");
    assert_eq!(take_all(print_server.accept()), encode(FX, ITS_OPTIONS, "next\n"));
}

#[test]
fn a_print_server_that_never_closes_need_not_be_waited_for() {
    let print_server = PrintServer::with_buffer(4096);
    let served = Served::start(&print_server.settings("p", "127.0.0.1", "?waiteof=false"));
    let [_, last] = [b"1\n", b"2\n"].map(|document| served.print("p", &[], document));
    let _kept_open = [print_server.accept(), print_server.accept()];
    assert_eq!(
        served.wait_for(last, COMPLETED).get("job-state-reasons"),
        "job-completed-successfully"
    );
}

#[test]
fn printers_share_a_device_and_a_raw_port_spools_while_it_is_busy() {
    let second = "[printers.q]\nmodel = 'epson-fx-890'\ndevice = 'file:HERE/device'\nraw_port = 0\noptions = { cpi = 12 }\n";
    let folder = with_fifo("").crash();
    let served =
        Served::start_in(folder, &format!("[limits]\nraw_idle_seconds = 1\n{ON_FILE}{second}"));
    let raw = served.connect_raw().peer_addr().unwrap();
    let (_, first) = long_job(&served);
    let mut host = served.connect_raw();
    host.write_all(b"\x1b@ends by silence\x0c").unwrap();
    let queued = || served.ask(GetPrinterAttributes, "q", &[], b"").get("queued-job-count");
    wait_until(|| queued() == "1");
    host.write_all(b"ends by closing\n").unwrap();
    drop(host);
    wait_until(|| queued() == "2");
    run(&format!("curl -s --noproxy * -d x http://{raw}/"), "");
    let expected =
        [first, b"\x1b@ends by silence\x0c".into(), encode(FX, "cpi=12", "ends by closing\n")]
            .concat();
    let mut device =
        fs::File::options().read(true).write(true).open(served.path("device")).unwrap();
    assert!(take(&mut device, expected.len()) == expected);
    wait_until(|| queued() == "0");
    assert_eq!(served.print("q", &[], b"\x1b@"), 4);
}
