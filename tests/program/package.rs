//! Installs the Debian package under a folder of its own, and prints through it.

use crate::documents;
use crate::picture::Picture;
use crate::queues::form;
use crate::scheduler::{Scheduler, open_folder, wait_until};
use crate::tools::*;
use std::fs;
use std::io::Read;
use std::net::TcpListener;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;

fn package() -> String {
    std::env::var("PINFEED_DEB")
        .expect("`make test` builds the package and names it in PINFEED_DEB")
}

fn dpkg(root: &Path, arguments: &str) {
    fs::create_dir_all(root.join("var/lib/dpkg/updates")).unwrap();
    fs::create_dir_all(root.join("etc")).unwrap();
    let line = format!(
        "dpkg --root={} --log=/dev/null --force-script-chrootless --force-depends --path-include=* {arguments}",
        root.display()
    );
    feed(command(&line).env("PATH", "/usr/sbin:/usr/bin:/sbin:/bin"), "").ok();
}

#[test]
#[ignore = "needs the package; `make test` runs it"]
fn lintian_finds_nothing() {
    assert_eq!(run(&format!("lintian --fail-on error,warning {}", package()), "").text(), "");
}

#[test]
#[ignore = "needs root and the package; `make test` runs it"]
fn upgrade_removal_and_purge_never_delete_a_preview() {
    let root = open_folder();
    let previews = root.path().join("var/spool/pinfeed");
    dpkg(root.path(), &format!("--install {}", package()));
    assert_eq!(run(&format!("stat -c %U {}", previews.display()), "").text(), "lp\n");
    fs::write(previews.join("1-kept.pdf"), "").unwrap();
    for step in [
        format!("--install {}", package()),
        "--remove printer-driver-pinfeed".into(),
        "--purge printer-driver-pinfeed".into(),
    ] {
        dpkg(root.path(), &step);
        assert_eq!(names_in(&previews), ["1-kept.pdf"]);
    }
    assert!(!root.path().join("usr").exists());
}

#[test]
fn an_install_under_a_private_prefix_names_no_place_outside_it() {
    let line =
        format!("make --dry-run --no-print-directory install BINARY={PINFEED} PREFIX=/private");
    let steps = feed(command(&line).current_dir(in_repository("")), "").text();
    assert!(steps.contains("/private/lib/cups/filter") && !steps.contains("systemd-sysusers"));
    let is_outside =
        |word: &&str| word.starts_with('/') && !word.starts_with("/private/") && *word != PINFEED;
    assert_eq!(Vec::from_iter(steps.split_whitespace().filter(is_outside)), [""; 0]);
}

#[test]
fn uninstall_removes_every_file_that_install_made() {
    let root = tempfile::tempdir().unwrap();
    let make = |target: &str| {
        feed(
            command(&format!(
                "make {target} BINARY={PINFEED} PREFIX=/opt/p DESTDIR={}",
                root.path().display()
            ))
            .current_dir(in_repository("")),
            "",
        )
        .ok();
        run(&format!("find {} -type f", root.path().display()), "").text()
    };
    let files = make("install");
    let backend = files.lines().find(|file| file.ends_with("/backend/pinfeed")).unwrap();
    assert!(
        fs::read_to_string(backend).unwrap().contains("exec /opt/p/bin/pinfeed cups-backend")
            && ["man7/pinfeed-options.7", "licenses/pinfeed/OFL.txt", "doc/pinfeed/docs/forms.md"]
                .iter()
                .all(|file| files.contains(file))
    );
    assert_eq!(make("uninstall"), "");
}

#[test]
#[ignore = "needs root and the package; `make test` runs it"]
fn the_installed_package_prints_every_kind_of_document() {
    let root = open_folder();
    dpkg(root.path(), &format!("--install {}", package()));
    // The wrappers name /usr/bin, which here lies under the folder.
    for wrapper in ["filter/pinfeed-filter", "backend/pinfeed"]
        .map(|name| root.path().join("usr/lib/cups").join(name))
    {
        fs::write(
            &wrapper,
            fs::read_to_string(&wrapper)
                .unwrap()
                .replace("/usr/bin/", &format!("{}/usr/bin/", root.path().display())),
        )
        .unwrap();
    }
    std::os::unix::fs::symlink("var/spool/pinfeed", root.path().join("previews")).unwrap();
    let cups = Scheduler::start_in(root);
    assert_eq!(
        cups.run("/usr/sbin/lpinfo -m", "")
            .text()
            .lines()
            .filter(|line| line.starts_with("pinfeed/"))
            .count(),
        names_in(&in_repository("ppd")).len()
    );
    // With only two quick backends, CUPS's discovery sometimes returns without their answers.
    wait_until(|| {
        cups.run("/usr/sbin/lpinfo -v", "").text().contains("pinfeed:/var/spool/pinfeed")
    });

    let printer = TcpListener::bind("127.0.0.1:0").unwrap();
    let device = format!("socket://{}/?snmp=false&waiteof=false", printer.local_addr().unwrap());
    cups.run(
        &format!("usr/bin/pinfeed setup q --model {FX} --device {device} --preview=previews"),
        "",
    )
    .ok();
    let text = documents::report(2);
    let page = form(612.0, 792.0);
    let png = run("pdftoppm -r 60 -png -singlefile -", &page).ok();
    for (document, on_the_wire) in [
        (text.as_bytes(), Some(encode(FX, "", &text))),
        (b"\x1b@ready\x0c", Some(b"\x1b@ready\x0c".into())),
        (&page, None),
        (&png, None),
    ] {
        assert!(cups.print("-d q-preview", document).starts_with(b"%PDF"));
        cups.submit("-d q", document);
        let mut received = Vec::new();
        printer.accept().unwrap().0.read_to_end(&mut received).unwrap();
        assert!(
            inspect("", &received)["pages"].as_u64() >= Some(1)
                && on_the_wire.is_none_or(|bytes| bytes == received)
        );
    }

    fs::write(
        cups.path("page.pwg"),
        ghostscript("-sDEVICE=pwgraster -dcupsColorSpace=19 -dcupsBitsPerColor=8 -r300", &page),
    )
    .unwrap();
    let uri = format!(
        "ipp://{}/printers/q-preview",
        cups.path("socket").display().to_string().replace('/', "%2F")
    );
    let reply = cups
        .run(&format!("ipptool -tv -f page.pwg {uri} /usr/share/cups/ipptool/print-job.test"), "")
        .text();
    let job =
        reply.lines().find_map(|line| line.trim().strip_prefix("job-id (integer) = ")).unwrap();
    assert!(Picture::of(&cups.preview_of(job)).matches(&Picture::of(&page), (0, 0)));
}

#[test]
fn installing_reloads_cups_unless_it_has_jobs() {
    let programs = tempfile::tempdir().unwrap();
    for (name, script) in [
        ("lpstat", "[ $1 = -r ] && echo scheduler is running || printf \"$JOBS\""),
        ("invoke-rc.d", "echo \"$@\""),
        ("install", ":"),
    ] {
        let path = programs.path().join(name);
        fs::write(&path, format!("#!/bin/sh\n{script}\n")).unwrap();
        fs::set_permissions(&path, fs::Permissions::from_mode(0o755)).unwrap();
    }
    let configure = |jobs: &str| {
        let mut script = command("sh debian/printer-driver-pinfeed.postinst configure");
        script.current_dir(in_repository("")).env("JOBS", jobs);
        feed(script.env("PATH", format!("{}:/usr/bin:/bin", programs.path().display())), "").text()
    };
    assert_eq!(configure(""), "--quiet cups force-reload\n");
    assert!(configure("q-1").starts_with("CUPS has jobs."));
}
