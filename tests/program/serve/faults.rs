//! Ordinary mishaps, none of which may lose a job or call it printed.

use super::archive::KEPT;
use super::client::word;
use super::forms::with_form;
use super::stand_ins::*;
use super::*;
use crate::forms::LQ;
use crate::stationery;
use ipp::model::DelimiterTag::JobAttributes;
use std::io::{Read, Write};

#[test]
fn jobs_wait_for_a_form_or_alignments_that_cannot_be_used_and_other_printers_work() {
    let other = ON_FILE.replace(".p]", ".q]").replace("/device", "/other");
    let mut served = with_form(&format!("options = {{ Form = 'invoice' }}\nraw_port = 0\n{other}"));
    served.run("cp -r forms/invoice sound", "").ok();
    for (round, damage) in (0..).zip([
        "rm -r forms/invoice",
        "echo [ > forms/invoice/form.toml",
        "echo none > forms/invoice/blank.pdf",
        "echo [ > forms-alignments.toml",
    ]) {
        let before = served.printed();
        served.run("sh", damage).ok();
        served = Served::resume(served.crash(), "");
        let waiting = served.print("p", &[], &stationery::run(1));
        served.wait_for_message("Jobs wait, since");
        assert!(
            served.wait_for(waiting, PENDING).get("job-state-message").contains("It waits, since")
        );
        if round == 0 {
            let address =
                served.addresses.split("socket://").nth(1).unwrap().lines().next().unwrap();
            let mut host = std::net::TcpStream::connect(address).unwrap();
            host.write_all(b"Raw\n")
                .and_then(|()| host.shutdown(std::net::Shutdown::Write))
                .unwrap();
            take_all(host);
            let other = served.print("q", &[], b"Oak\n");
            wait_until(|| served.json("", &format!("/api/jobs/{other}")).1["state"] == "completed");
        }
        assert!(served.printed() == before);
        served
            .run(
                "sh",
                "mkdir -p forms/invoice; cp sound/* forms/invoice; rm -f forms-alignments.toml",
            )
            .ok();
        served.wait_for(waiting, COMPLETED);
        served.wait_for(2, COMPLETED);
    }
    served.run("rm -r forms/invoice", "").ok();
    served.wait_for_message("there is no form 'invoice'");
}

#[test]
fn a_pipe_that_has_gone_is_waited_for_after_a_restart_too() {
    let served = with_fifo("");
    wait_until(|| fs::read_to_string(served.path("state/server.json")).unwrap().contains("pipes"));
    let folder = served.crash();
    fs::remove_file(folder.path().join("device")).unwrap();
    let served = Served::resume(folder, "");
    let job = served.print("p", &[], b"Oak\n");
    served.wait_for_reason("offline");
    assert!(!served.path("device").exists());
    served.run("mkfifo device", "").ok();
    assert_eq!(take_all(open_fifo(&served)), encode(FX, ITS_OPTIONS, "Oak\n"));
    served.wait_for(job, COMPLETED);
}

#[test]
fn only_going_on_with_the_job_that_was_cut_as_it_is_now_lifts_a_stop() {
    let print_server = PrintServer::with_buffer(4096);
    let served = Served::start(&print_server.settings("p", "127.0.0.1", ""));
    let cut = served.print("p", &[], numbered_forms("A", 20).as_bytes());
    let other = served.print("p", &[word(JobAttributes, "job-hold-until", "indefinite")], b"B\n");
    let jam_in = |page| {
        take_into_page(&mut print_server.accept(), page);
        served.wait_for(cut, HELD);
    };
    jam_in(2);
    assert!(!served.curl(&served.url("/jobs/2")).1.contains("/go-on"));
    assert_eq!(
        [served.press("/jobs/2/go-on", ""), served.press("/jobs/2/release", "")],
        [409, 303]
    );
    served.wait_for_reason("paused");
    assert_eq!(served.press("/jobs/1/go-on", "cuts=1&shown=2&page=2"), 303);
    jam_in(6);
    for (path, fields) in [
        ("/jobs/1/go-on", "cuts=1&shown=2&page=2"),
        ("/jobs/1/go-on", "cuts=2&shown=6&page=99"),
        ("/printers/p/resume", "stop=1-1"),
    ] {
        assert_eq!(served.press(path, fields), 409, "{fields}");
    }
    let offers_first = |cuts| {
        served.curl(&served.url(&format!("/jobs/1?page=1&cuts={cuts}"))).1.contains("from page 1<")
    };
    assert!(offers_first(2) && !offers_first(1));
    assert_eq!(served.press("/jobs/1/go-on", "cuts=2&shown=6&page=3"), 303);
    // A page that is typed is only shown at first.
    served.wait_for(cut, HELD);
    served.wait_for(other, PENDING);
    assert_eq!(served.press("/jobs/1/go-on", "cuts=2&shown=3&page=3"), 303);
    let rest = printed_text(take_all(print_server.accept()));
    assert_eq!(rest, on_paper(&numbered_forms("A", 20), "3-"));
}

#[test]
fn a_key_stands_for_one_request_and_is_free_again_once_that_has_failed() {
    let served = Served::start(&format!("{ON_FILE}{KEPT}"));
    let post = |key: &str, body: &str, path: &str| {
        let (status, job) =
            served.json(&format!("-H Idempotency-Key:{key} --data-binary {body}"), path);
        (status, job["id"].as_i64())
    };
    let print = "/api/printers/p/jobs";
    assert_eq!([post("a", "100.00", print), post("a", "100.00", print)], [(201, Some(1)); 2]);
    served.wait_for(1, COMPLETED);
    assert_eq!(post("a", "999.00", print).0, 422);
    assert_eq!(post("a", "100.00", &format!("{print}?copies=2")).0, 422);
    assert_eq!(post("a", "x", "/api/archive/p/1-Untitled.pdf/reprint").0, 422);
    assert_eq!(post("b", "%PDF-1.4", print), (201, Some(2)));
    served.wait_for(2, ABORTED);
    assert_eq!([post("b", "Oak", print), post("b", "Oak", print)], [(201, Some(3)); 2]);
}

#[test]
fn a_types_charset_is_the_texts_encoding() {
    let served = Served::start(ON_FILE);
    let kind = "text/plain;charset=iso-8859-15";
    fs::write(served.path("price"), b"Price \xa4 5\n").unwrap();
    served.json(&format!("-H Content-Type:{kind} --data-binary @price"), "/api/printers/p/jobs");
    served.wait_for(
        served.print("p", &[word(OperationAttributes, "document-format", kind)], b"Price \xa4 5\n"),
        COMPLETED,
    );
    assert_eq!(served.printed(), encode(FX, ITS_OPTIONS, "Price € 5\n").repeat(2));
}

#[test]
fn a_reprint_stops_if_its_form_has_changed() {
    let served = with_form(&format!("options = {{ Form = 'invoice' }}\n{KEPT}index = 'INV-\\d+'"));
    served.wait_for(served.print("p", &[], &stationery::run(1)), COMPLETED);
    let reprints = ["/archive/p/INV-7001.pdf/reprint", "/jobs/1/reprint"];
    served.press(reprints[0], "");
    served.wait_for(2, COMPLETED);
    served.run("pinfeed form add invoice -o OffsetY=1mm", "").ok();
    for (job, path) in (3..).zip(reprints) {
        served.press(path, "");
        assert!(served.wait_for(job, HELD).get("job-state-message").contains("has been changed"));
    }
}

#[test]
fn pages_that_select_nothing_are_not_called_printed() {
    let served = Served::start(ON_FILE);
    fs::write(served.path("run.pdf"), stationery::run(2)).unwrap();
    for (job, document) in (1..).zip(["Oak", "@run.pdf", "\x1b@Oak\x0c"]) {
        fs::write(served.path("own"), document).unwrap();
        let file = if document.starts_with('@') { document } else { "@own" };
        served.json(&format!("--data-binary {file}"), "/api/printers/p/jobs?page-ranges=7");
        assert!(
            served.wait_for(job, HELD).get("job-state-message").contains("not in the document")
        );
    }
}

#[test]
fn a_printer_with_a_removed_ones_name_starts_clean() {
    let served = Served::start(&format!("[printers.p]\nmodel = '{LQ}'\ndevice = 'pinfeed:'\n"));
    served.wait_for(served.print("p", &[], b"Oak\n"), COMPLETED);
    served.press("/set-up/printers/p/align", "right=2&down=2");
    served.press("/printers/p/pause", "");
    let add = |served: &Served| {
        assert_eq!(
            served.press("/set-up/printer", "name=p&device=pinfeed:&model=Epson+LQ-590"),
            303
        );
        assert_eq!(served.json("", "/api/printers").1[0]["state"], "idle");
        assert!(served.curl(&served.url("/jobs?printer=p")).1.contains("Nothing was found"));
        assert!(
            served
                .curl(&served.url("/set-up/printers/p/align"))
                .1
                .contains("0 mm right and 0 mm down")
        );
    };
    assert_eq!(served.press("/set-up/printers/p/remove", ""), 303);
    add(&served);
    // By hand, while a job waits.
    served.press("/printers/p/pause", "");
    served.print("p", &[], b"Elm\n");
    let served = Served::start_in(served.crash(), "");
    assert_eq!(served.json("", "/api/jobs/2").1["state"], "pending-held");
    add(&served);
}

#[test]
fn a_new_certificate_is_used_at_once_and_the_servers_own_has_its_names() {
    let served = Served::start(&format!("hosts = ['print.example']\n{ON_FILE}"));
    let own = served.run("openssl x509 -noout -text -in state/tls.pem", "").text();
    assert!(own.contains("DNS:print.example"), "{own}");
    served
        .run(&format!("openssl x509 -noout -checkend {} -in state/tls.pem", 825 * 86_400), "")
        .fails(1, "");
    served.run("sh", "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=Renewed -keyout key -out new && cat key >> new && mv new state/tls.pem").ok();
    let shown = served.run(&format!("openssl s_client -connect 127.0.0.1:{}", served.port), "");
    assert!(String::from_utf8_lossy(&shown.out).contains("Renewed"));
}

#[test]
fn lpd_prints_each_copy_in_a_file_and_answers_for_an_empty_one() {
    let served = Served::start(&format!("lpd_port = 0\n{ON_FILE}"));
    let address = served.addresses.split("lpd://").nth(1).unwrap().split('/').next().unwrap();
    let pdf = stationery::run(1);
    for data in [Vec::new(), pdf.repeat(3), [pdf.clone(), stationery::run(2)].concat()] {
        let mut socket = std::net::TcpStream::connect(address).unwrap();
        write!(socket, "\x02p\n\x025 cf\nldfA\n\0\x03{} dfA\n", data.len()).unwrap();
        socket.write_all(&[&data[..], b"\0"].concat()).unwrap();
        let mut answers = [1; 5];
        socket.read_exact(&mut answers).unwrap();
        assert_eq!(answers, [0; 5]);
    }
    served.wait_for(1, COMPLETED);
    assert!(served.printed() == encode(FX, &format!("{ITS_OPTIONS} copies=3"), &pdf));
    assert!(served.wait_for(2, HELD).get("job-state-message").contains("several PDFs"));
}
