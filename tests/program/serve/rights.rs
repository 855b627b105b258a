//! Every route, for each kind of user. Local accounts are real ones, so these need root.

use super::archive::KEPT;
use super::*;
use std::collections::BTreeSet;
use std::os::unix::fs::PermissionsExt;

const OWNERS: &str = "ribbon-and-platen";
const CLERKS: &str = "tractor-and-pins";
/// The user ids of `nobody`, `daemon` and `bin`.
const STRANGER: u32 = 65534;
const SENDER: u32 = 1;
const IN_LPADMIN: u32 = 2;

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
enum Kind {
    Stranger,
    /// Of job 1.
    Sender,
    Clerk,
    Owner,
}

/// Each with the least kind that may use it. A `*` is a name that nothing has.
const ROUTES: [(Kind, &str); 4] = [
    (
        Kind::Stranger,
        "GET:/ GET:/jobs GET:/sign-in GET:/set-up GET:/style.css GET:/live.js GET:/placing.js GET:/icon.png
         POST:/print POST:/printers/p/test-page POST:/sign-out GET:/api/printers GET:/metrics GET:/api/jobs/1
         POST:/api/printers/p/jobs POST:/api/printers/p/cups-jobs POST:/api/cups-jobs/*/attend",
    ),
    (
        Kind::Sender,
        "GET:/jobs/1 GET:/pictures/1/1 GET:/previews/1 POST:/jobs/1/hold POST:/jobs/1/release POST:/jobs/1/stop
         POST:/jobs/1/stop-now POST:/jobs/1/cancel POST:/jobs/1/print POST:/jobs/1/change POST:/jobs/1/show
         POST:/jobs/1/reprint",
    ),
    (
        Kind::Clerk,
        "POST:/jobs/1/go-on POST:/printers/p/pause POST:/printers/p/resume POST:/printers/p/load GET:/archive
         GET:/pdfs GET:/archive/p/* GET:/archive/p/*/pdf GET:/archive/p/*/picture POST:/archive/p/*/reprint
         GET:/pdfs/p/* POST:/pdfs/p/* GET:/api/log GET:/api/archive GET:/api/archive/p/*
         POST:/api/archive/p/*/reprint POST:/api/printers/p/load POST:/api/printers/p/resume",
    ),
    (
        Kind::Owner,
        "GET:/set-up/password POST:/set-up/password GET:/set-up/clerk-password POST:/set-up/clerk-password
         GET:/set-up/printer POST:/set-up/printer GET:/set-up/printers/p POST:/set-up/printers/p
         POST:/set-up/printers/*/remove GET:/set-up/printers/p/align POST:/set-up/printers/p/align
         POST:/set-up/printers/*/crosses GET:/set-up/form POST:/set-up/form GET:/set-up/forms/* POST:/set-up/forms/*
         POST:/set-up/forms/*/move POST:/set-up/forms/*/field POST:/set-up/forms/*/crop POST:/set-up/forms/*/remove
         POST:/set-up/forms/*/paper POST:/set-up/forms/*/sample GET:/set-up/forms/*/scan.png POST:/api/reload",
    ),
];

struct Visitor<'a> {
    served: &'a Served,
    account: u32,
    password: Option<&'a str>,
}

impl Visitor<'_> {
    fn run(&self, line: &str, input: &[u8]) -> Vec<u8> {
        let account = self.account;
        let mut own =
            command(&format!("setpriv --reuid={account} --regid=65534 --clear-groups {line}"));
        feed(own.current_dir("/"), input).out
    }

    fn send(&self, arguments: &str, path: &str, input: &[u8]) -> (u16, String) {
        let login = self.password.map_or(String::new(), |password| format!("-u x:{password}"));
        let url = self.served.url(path).replace("http", "https");
        let answer = self.run(
            &format!("curl -sk --noproxy * -w %{{http_code}} {login} {arguments} {url}"),
            input,
        );
        let (body, status) = answer.split_at(answer.len() - 3);
        (str::from_utf8(status).unwrap().parse().unwrap(), String::from_utf8_lossy(body).into())
    }

    fn get(&self, path: &str) -> (u16, String) {
        self.send("", path, b"")
    }

    fn post(&self, path: &str, fields: &str) -> (u16, String) {
        self.send(&format!("-d token={}&{fields}", token_in(&self.get("/").1)), path, b"")
    }

    /// About job 1, under its sender's name.
    fn ipp(&self, operation: Operation) -> (u16, String) {
        let opening = b"\0\0\0\x01\x01\x47\0\x12attributes-charset\0\x05utf-8\x48\0\x1battributes-natural-language\0\x02en";
        let about = b"\x45\0\x0bprinter-uri\0\x11ipp://x/ipp/print\x21\0\x06job-id\0\x04\0\0\0\x01\x42\0\x14requesting-user-name\0\x09127.0.0.1";
        let asked = b"\x44\0\x0awhich-jobs\0\x03all\x44\0\x14requested-attributes\0\x03all\x03";
        let request = [&[2, 0, 0, operation as u8][..], opening, about, asked].concat();
        self.send("-H Content-Type:application/ipp --data-binary @-", "/ipp/print", &request)
    }
}

/// Its job 1 is the `SENDER`'s, and `IN_LPADMIN` is in that group for it alone.
fn with_a_job(more: &str) -> Served {
    let served = Served::start(&format!("lpd_port = 0\n{more}\n{ON_FILE}{KEPT}"));
    served.run("pinfeed serve --config serve.toml --set-password", OWNERS).ok();
    served.run("pinfeed serve --config serve.toml --set-clerk-password", CLERKS).ok();
    fs::write(served.path("group"), "lpadmin:x:990:bin\n").unwrap();
    fs::write(served.path("wrapper"), "mount --bind group /etc/group && exec \"$@\"").unwrap();
    let served = Served::resume(served.crash(), "unshare --mount sh wrapper");
    let sender = Visitor { served: &served, account: SENDER, password: None };
    assert_eq!(sender.send("-4 -d Oak", "/api/printers/p/jobs?title=Salaries", b"").0, 201);
    served.wait_for(1, COMPLETED);
    served
}

fn kinds(served: &Served) -> [(Kind, Visitor<'_>); 6] {
    [
        (Kind::Stranger, STRANGER, None),
        (Kind::Sender, SENDER, None),
        (Kind::Clerk, STRANGER, Some(CLERKS)),
        (Kind::Owner, STRANGER, Some(OWNERS)),
        (Kind::Owner, IN_LPADMIN, None),
        (Kind::Owner, 0, None),
    ]
    .map(|(kind, account, password)| (kind, Visitor { served, account, password }))
}

#[test]
fn the_table_has_every_route() {
    let listed = ROUTES.iter().flat_map(|routes| routes.1.split_whitespace());
    let listed: BTreeSet<&str> = listed.map(|route| route.split_once(':').unwrap().1).collect();
    for file in ["web/mod.rs", "web/set_up/forms/mod.rs", "api/mod.rs"] {
        let source = fs::read_to_string(in_repository(&format!("src/serve/{file}"))).unwrap();
        for route in source.split(".route(\"").skip(1).map(|rest| rest.split('"').next().unwrap()) {
            let fits = |path: &&str| {
                path.split('/').count() == route.split('/').count()
                    && path
                        .split('/')
                        .zip(route.split('/'))
                        .all(|(own, part)| own == part || part.starts_with('{'))
            };
            assert!(listed.iter().any(fits), "{route}");
        }
    }
}

#[test]
#[ignore = "needs root; `make test` runs it"]
fn each_route_serves_just_the_kinds_of_user_that_it_is_for() {
    let served = with_a_job("");
    for (kind, visitor) in kinds(&served) {
        let fields = format!("-d token={}", token_in(&visitor.get("/").1));
        for (least, routes) in ROUTES {
            for route in routes.split_whitespace() {
                let (method, path) = route.split_once(':').unwrap();
                let arguments = if method == "POST" { &fields[..] } else { "" };
                let status = visitor.send(arguments, &path.replace('*', "none-such"), b"").0;
                assert_eq!(
                    [401, 403].contains(&status),
                    kind < least,
                    "{route} for {kind:?}: {status}"
                );
            }
        }
        for (least, operation) in [
            (Kind::Stranger, GetPrinterAttributes),
            (Kind::Sender, Operation::HoldJob),
            (Kind::Sender, Operation::ReleaseJob),
            (Kind::Sender, Operation::CancelJob),
            (Kind::Sender, Operation::SendDocument),
            (Kind::Clerk, Operation::PausePrinter),
            (Kind::Clerk, Operation::ResumePrinter),
        ] {
            assert_eq!(visitor.ipp(operation).0 == 401, kind < least, "{operation:?} for {kind:?}");
        }
    }
}

#[test]
#[ignore = "needs root; `make test` runs it"]
fn only_its_sender_and_clerks_read_a_jobs_name() {
    let served = with_a_job("");
    for (kind, visitor) in kinds(&served) {
        let pages = ["/", "/?job=1", "/jobs", "/jobs?q=sala", "/api/jobs/1"]
            .map(|path| visitor.get(path).1);
        let by_ipp = [GetJobAttributes, Operation::GetJobs].map(|asked| visitor.ipp(asked).1);
        for (at, text) in pages.iter().chain(&by_ipp).enumerate() {
            assert_eq!(text.contains("Salaries"), kind > Kind::Stranger, "{at} for {kind:?}");
        }
    }
    served.press("/printers/p/pause", "");
    served.press("/jobs/1/reprint", "");
    let port =
        served.addresses.split("lpd://127.0.0.1:").nth(1).unwrap().split('/').next().unwrap();
    let script = format!("exec 3<>/dev/tcp/127.0.0.1/{port}; printf '\\3p\\n' >&3; cat <&3");
    for (account, may_read) in [(STRANGER, false), (SENDER, true)] {
        let listing =
            Visitor { served: &served, account, password: None }.run("bash", script.as_bytes());
        let listing = String::from_utf8(listing).unwrap();
        assert!(listing.contains("1st") && listing.contains("Salaries") == may_read, "{listing}");
    }
}

#[test]
#[ignore = "needs root; `make test` runs it"]
fn with_no_password_other_accounts_are_senders_unless_the_file_trusts_them() {
    for (settings, wanted) in [("", 403), ("trust_local = true", 200)] {
        let served = Served::start(&format!("{settings}\n{ON_FILE}{KEPT}"));
        let nobody = Visitor { served: &served, account: STRANGER, password: None };
        assert_eq!([nobody.get("/archive").0, nobody.get("/set-up/printer").0], [wanted; 2]);
        let token = token_in(&nobody.get("/").1).to_owned();
        let upload = format!("-L -F token={token} -F printer=p -F file=@-;filename=note.txt");
        assert!(nobody.send(&upload, "/print", b"Oak\n").1.contains("Not printed yet"));
        assert_eq!(nobody.post("/jobs/1/print", "").0, 303);
        served.wait_for(1, COMPLETED);
    }
}

#[test]
#[ignore = "needs root; `make test` runs it"]
fn the_shell_needs_a_clerks_rights_but_for_the_state() {
    let served = Served::start(ON_FILE);
    served.pin_port();
    fs::set_permissions(served.folder.path(), fs::Permissions::from_mode(0o755)).unwrap();
    fs::copy(PINFEED, served.path("own")).unwrap();
    let as_nobody = |line: &str| {
        served.run(&format!("setpriv --reuid={STRANGER} ./own {line} --config serve.toml"), "")
    };
    as_nobody("resume p").fails(1, "sudo");
    as_nobody("status").ok();
}

#[test]
#[ignore = "needs root; `make test` runs it"]
fn a_password_is_changed_only_with_the_old_one() {
    let served = with_a_job("");
    let root = Visitor { served: &served, account: 0, password: None };
    let change = |whose: &str, old: &str| {
        root.post(
            &format!("/set-up/{whose}"),
            &format!("old={old}&password=new-{whose}&again=new-{whose}"),
        )
        .0
    };
    assert_eq!(
        [change("password", ""), change("password", CLERKS), change("clerk-password", "")],
        [400; 3]
    );
    assert_eq!([change("clerk-password", CLERKS), change("password", OWNERS)], [303; 2]);
    let status =
        |password| Visitor { served: &served, account: STRANGER, password }.get("/api/log").0;
    assert_eq!([status(Some(CLERKS)), status(Some("new-clerk-password"))], [401, 200]);
}
