//! Who may do what, and the refusals past each limit.

use super::client::word;
use super::*;
use ipp::model::Operation::PrintJob;
use std::io::{Read, Write};
use std::net::TcpStream;

const PASSWORD: &str = "ribbon-and-platen";

/// A visitor who comes by the server's name on the network is not on its own machine.
fn from_afar(served: &Served, scheme: &str, path: &str, more: &str) -> (u16, String) {
    let port = served.port;
    served.curl(&format!("--resolve office.test:{port}:127.0.0.1 -b cookies -c cookies {more} {scheme}://office.test:{port}{path}"))
}

fn with_password() -> Served {
    let folder = Served::start(&format!("hosts = ['office.test']\n{ON_FILE}")).crash();
    feed(
        command("pinfeed serve --config serve.toml --set-password").current_dir(&folder),
        format!("{PASSWORD}\n"),
    )
    .ok();
    let stored = fs::read_to_string(folder.path().join("serve.toml")).unwrap();
    assert!(stored.contains("$argon2id$") && !stored.contains(PASSWORD));
    Served::resume(folder, "")
}

#[test]
fn once_it_is_set_previews_and_changes_need_the_password_over_tls() {
    let served = with_password();
    served.wait_for(served.print("p", &[], b"private"), COMPLETED);
    let (status, page) = from_afar(&served, "http", "/", "");
    assert!(status == 200 && !page.contains("Job 1"), "{page}");
    for path in ["/pictures/1/1", "/previews/1", "/pdfs"] {
        assert_eq!(from_afar(&served, "https", path, "").0, 403, "{path}");
    }
    assert_eq!(from_afar(&served, "https", "/printers/p/pause", "-d token=").0, 403);
    let sign_in =
        |scheme: &str| from_afar(&served, scheme, "/sign-in", &format!("-d password={PASSWORD}")).0;
    assert_eq!([sign_in("http"), sign_in("https")], [403, 303]);
    assert_eq!(from_afar(&served, "https", "/pictures/1/1", "-o /dev/null").0, 200);
    let token = format!("-d token={}", token_in(&from_afar(&served, "https", "/", "").1));
    assert_eq!(from_afar(&served, "https", "/printers/p/pause", &token).0, 303);
    served.wait_for_reason("paused");
    from_afar(&served, "https", "/sign-out", &token);
    assert_eq!(from_afar(&served, "https", "/pictures/1/1", "").0, 403);
}

#[test]
fn from_afar_ipp_pauses_a_printer_only_with_the_password_and_guesses_run_out() {
    let served = with_password();
    let opening = b"\x02\0\0\x10\0\0\0\x01\x01\x47\0\x12attributes-charset\0\x05utf-8\x48\0\x1battributes-natural-language\0\x02en";
    fs::write(
        served.path("pause"),
        [&opening[..], b"\x45\0\x0bprinter-uri\0\x11ipp://x/ipp/print\x03"].concat(),
    )
    .unwrap();
    let pause = |scheme: &str, password: &str| {
        from_afar(
            &served,
            scheme,
            "/ipp/print",
            &format!(
                "-o /dev/null -H Content-Type:application/ipp --data-binary @pause -u x:{password}"
            ),
        )
        .0
    };
    assert_eq!(
        [pause("http", PASSWORD), pause("https", "wrong"), pause("https", PASSWORD)],
        [426, 401, 200]
    );
    served.wait_for_reason("paused");
    let guess = |password: &str| {
        from_afar(&served, "https", "/sign-in", &format!("-d password={password}")).0
    };
    assert_eq!(["a", "b", "c", "d", PASSWORD].map(guess), [403, 403, 403, 403, 429]);
}

#[test]
fn neither_another_site_nor_a_proxy_can_press_the_buttons() {
    let served = Served::start(ON_FILE);
    let home = served.url("/");
    let pause = served.url("/printers/p/pause");
    assert_eq!(served.curl(&format!("-H Host:rebound.test {home}")).0, 400);
    assert_eq!(served.curl(&format!("-d token=guessed {pause}")).0, 403);
    let token = token_in(&served.curl(&home).1).to_owned();
    assert_eq!(
        served.curl(&format!("-d token={token} -H Origin:http://other.test {pause}")).0,
        403
    );
    assert_eq!(
        served.curl(&format!("-d token={token} -H Origin:http://öther.test {pause}")).0,
        403
    );
    for header in
        ["Forwarded:for=x", "X-Forwarded-Host:x", "X-Real-IP:x", "Via:x", "CF-Connecting-IP:x"]
    {
        assert_eq!(
            served.curl(&format!("-d token={token} -H {header} {pause}")).0,
            403,
            "{header}"
        );
    }
    assert_eq!(
        served.curl(&format!("-F printer=p -F file=@serve.toml {}", served.url("/print"))).0,
        403
    );
    assert_eq!(
        served.ask(GetPrinterAttributes, "p", &[], b"").get("printer-state-reasons"),
        "none"
    );
}

#[test]
fn allow_limits_who_may_print() {
    let served = Served::start(&format!("allow = ['127.0.0.2']\n{ON_FILE}raw_port = 0\n"));
    let from = |address: &str| {
        served
            .curl(&format!(
                "-4 --interface {address} -H Content-Type:application/ipp -d x {}",
                served.url("/ipp/print")
            ))
            .0
    };
    assert_eq!([from("127.0.0.1"), from("127.0.0.2")], [403, 400]);
    assert_eq!(served.press("/printers/p/test-page", ""), 403);
    let mut raw =
        TcpStream::connect(served.addresses.trim_end().rsplit("socket://").next().unwrap());
    assert!(raw.as_mut().map_or(true, |raw| raw.read(&mut [0]).is_err()));
}

#[test]
fn names_stay_text_in_pages_headers_and_file_names() {
    let served = Served::start(&ON_FILE.replace("file:HERE/device", "pinfeed:"));
    let names = ["requesting-user-name", "job-name"]
        .map(|name| word(OperationAttributes, name, "../<script>\"\r\nSet-Cookie: \u{202E}é"));
    served.wait_for(served.print("p", &names, b"filed\n"), COMPLETED);
    assert_eq!(names_in(&served.path("state/pdf/p")), ["1-script_Set-Cookie_é.pdf"]);
    for path in ["/", "/jobs/1"] {
        let page = served.curl(&served.url(path)).1;
        assert!(
            page.contains("&lt;script&gt;")
                && !page.contains("<script>")
                && !page.contains('\u{202E}'),
            "{page}"
        );
    }
    served.curl(&format!("-o got.pdf {}", served.url("/pdfs/p/1-script_Set-Cookie_%C3%A9.pdf")));
    assert_eq!(words(&fs::read(served.path("got.pdf")).unwrap())[0].text, "filed");
    fs::write(served.path("state/other.pdf"), "").unwrap();
    assert_eq!(served.curl(&served.url("/pdfs/p/x%2F..%2F..%2F..%2Fother.pdf")).0, 404);
}

#[test]
fn bad_requests_are_refused_and_the_server_goes_on() {
    let served = Served::start(ON_FILE);
    let status = |attributes: &[u8]| {
        String::from_utf8_lossy(
            &served.post(&[b"\x02\0\0\x0b\0\0\0\x01\x01", attributes, b"\x03"].concat())[9..12],
        )
        .into_owned()
    };
    let long = [&b"\x41\0\x01a\xff\xff"[..], &[b'x'; 0xFFFF]].concat().repeat(5);
    assert_eq!(
        [
            status(&b"\x34\0\0\0\0".repeat(20_000)),
            status(b"\x35\0\x01a\0\x04\0\x09en"),
            status(&long)
        ],
        ["400", "400", "413"]
    );
    assert_eq!(
        served
            .ask(PrintJob, "p", &[word(OperationAttributes, "job-name", &"é".repeat(200))], b"x")
            .status,
        0x0409
    );
    assert_eq!(served.ask(PrintJob, "nowhere", &[], b"x").status, 0x0406);
    served.wait_for(served.print("p", &[], b"x"), COMPLETED);
}

#[test]
fn connections_are_limited_in_number_and_in_idleness() {
    let connect = |served: &Served| TcpStream::connect(("127.0.0.1", served.port)).unwrap();
    let answer = |mut socket: TcpStream| {
        let mut text = String::new();
        let _ = socket.read_to_string(&mut text);
        text
    };
    let served = Served::start(&format!("[limits]\nconnections = 2\n{ON_FILE}"));
    let _open = [connect(&served), connect(&served)];
    assert!(answer(connect(&served)).contains("limit of connections"));

    let served = Served::start(&format!("[limits]\nidle_seconds = 1\n{ON_FILE}"));
    let silent = connect(&served);
    let mut slow = connect(&served);
    slow.write_all(b"POST / HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/ipp\r\nContent-Length: 99\r\n\r\n\x02").unwrap();
    assert!(answer(silent).is_empty() && answer(slow).starts_with("HTTP/1.1 40"));
}

#[test]
fn setup_adds_a_printer_to_the_settings_file() {
    let folder = Served::start(ON_FILE).crash();
    let setup = |more: &str| {
        feed(
            command(&format!(
                "pinfeed setup --serve --config serve.toml labels --model LQ-310 {more}"
            ))
            .current_dir(&folder),
            "",
        )
    };
    setup("--device smb://host/queue").fails(2, "file:, usb:");
    assert!(setup("--device file:/srv/out --dry-run").errors.contains("Files elsewhere"));
    setup("--device pinfeed: --form 4x3in -o cpi=12").ok();
    let reply = Served::resume(folder, "").ask(GetPrinterAttributes, "labels", &[], b"");
    assert_eq!(
        [reply.get("printer-make-and-model"), reply.get("media-ready")],
        ["Epson LQ-310", "oe_label_4x3in"]
    );
}

#[test]
#[ignore = "needs root; `make test` runs it"]
fn with_no_settings_file_it_runs_a_virtual_printer_on_loopback() {
    let folder = tempfile::tempdir().unwrap();
    let script = format!(
        "ip link set lo up; [ ! -d /etc/pinfeed ] || mount -t tmpfs tmpfs /etc/pinfeed; exec {PINFEED} serve"
    );
    let server = Running::start(
        command("unshare --net --mount sh -c")
            .arg(script)
            .env("XDG_STATE_HOME", folder.path())
            .stderr(Stdio::null()),
        1,
    );
    assert!(
        server.addresses.contains("virtual is at ipp://localhost:8631/ipp/print/virtual"),
        "{}",
        server.addresses
    );
    let inside = |line: &str| {
        run(&format!("nsenter --net --target {} {line}", server.process.id()), "").text()
    };
    assert!(
        inside("ss -Hltn").contains("127.0.0.1:8631")
            && inside("curl -s --noproxy * http://localhost:8631/").contains("Ready")
    );
}
