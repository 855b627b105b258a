//! A private `cupsd` on a unix socket, which leaves the system's CUPS alone.

use crate::tools::*;
use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::Duration;
use tempfile::TempDir;

pub struct Scheduler {
    process: Child,
    folder: TempDir,
}

/// A folder that user `lp` can enter.
pub fn open_folder() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::set_permissions(&folder, fs::Permissions::from_mode(0o755)).unwrap();
    folder
}

/// Gives up only after far longer than any machine needs.
#[track_caller]
pub fn wait_until(mut is_done: impl FnMut() -> bool) {
    let start = std::time::Instant::now();
    while start.elapsed().as_secs() < 300 {
        if is_done() {
            return;
        }
        std::thread::sleep(Duration::from_millis(25));
    }
    panic!("the wait did not end");
}

fn link_all(from: &str, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for name in names_in(Path::new(from)).into_iter().filter(|name| !name.contains("pinfeed")) {
        symlink(Path::new(from).join(&name), to.join(name)).unwrap();
    }
}

fn spawn_cupsd(folder: &Path) -> Child {
    let mut cupsd = Command::new("/usr/sbin/cupsd");
    cupsd.args(["-f", "-c"]).arg(folder.join("etc/cupsd.conf"));
    cupsd.arg("-s").arg(folder.join("etc/cups-files.conf"));
    cupsd.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap()
}

impl Scheduler {
    /// With the program just built, put in place by `make install`.
    pub fn start() -> Self {
        let folder = open_folder();
        let root = folder.path().display();
        let places = format!(
            "PREFIX={root}/usr CUPS_SERVERBIN={root}/usr/lib/cups CUPS_DATADIR={root}/usr/share/cups PREVIEWDIR={root}/previews"
        );
        feed(
            command(&format!("make install BINARY={PINFEED} {places}"))
                .current_dir(in_repository("")),
            "",
        )
        .ok();
        Self::start_in(folder)
    }

    /// With pinfeed installed under `folder`'s `usr`, and `previews` beside that.
    pub fn start_in(folder: TempDir) -> Self {
        let at = |path: &str| folder.path().join(path);
        link_all("/usr/lib/cups/filter", &at("usr/lib/cups/filter"));
        link_all("/usr/share/cups/mime", &at("usr/share/cups/mime"));
        for shared in
            ["lib/cups/daemon", "share/cups/banners", "share/cups/charsets", "share/cups/data"]
        {
            symlink(Path::new("/usr").join(shared), at("usr").join(shared)).unwrap();
        }
        fs::copy("/usr/lib/cups/backend/socket", at("usr/lib/cups/backend/socket")).unwrap();
        let recorder = format!(
            "#!/bin/sh\n[ $# = 0 ] || cat ${{6:+\"$6\"}} >> {}/$1-job.prn\n",
            at("previews").display()
        );
        fs::write(at("usr/lib/cups/backend/record"), recorder).unwrap();
        fs::set_permissions(at("usr/lib/cups/backend/record"), fs::Permissions::from_mode(0o755))
            .unwrap();
        symlink(at("usr/share/ppd"), at("usr/share/cups/model")).unwrap();
        for name in ["etc", "state", "cache", "spool/tmp"].iter() {
            fs::create_dir_all(at(name)).unwrap();
        }
        let places = [
            ("ServerRoot", "etc"),
            ("ServerBin", "usr/lib/cups"),
            ("DataDir", "usr/share/cups"),
            ("RequestRoot", "spool"),
            ("TempDir", "spool/tmp"),
            ("CacheDir", "cache"),
            ("StateDir", "state"),
            ("AccessLog", "access_log"),
            ("ErrorLog", "error_log"),
            ("PageLog", "page_log"),
            ("Printcap", "printcap"),
            ("SetEnv PINFEED_FORMS", "forms"),
        ];
        fs::write(
            at("etc/cups-files.conf"),
            places.map(|(name, path)| format!("{name} {}\n", at(path).display())).concat(),
        )
        .unwrap();
        let policy = "<Policy default>\nJobPrivateValues none\n<Limit All>\nOrder deny,allow\n</Limit>\n</Policy>";
        let settings = "Browsing No\nWebInterface No\nDefaultShared No\nMaxJobs 0\nMaxLogSize 0\nLogLevel info\nPageLogFormat %j %C";
        fs::write(
            at("etc/cupsd.conf"),
            format!("Listen {}\n{settings}\n{policy}\n", at("socket").display()),
        )
        .unwrap();
        let scheduler = Self { process: spawn_cupsd(folder.path()), folder };
        scheduler.wait_for_start();
        scheduler
    }

    fn wait_for_start(&self) {
        wait_until(|| {
            String::from_utf8_lossy(&self.run("lpstat -r", "").out).contains("is running")
        });
    }

    fn stop(&mut self) {
        // SIGTERM lets it end its filters too.
        let _ = command("sh -c").arg(format!("kill {}", self.process.id())).status();
        let _ = self.process.wait();
    }

    pub fn restart(&mut self) {
        self.stop();
        self.process = spawn_cupsd(self.folder.path());
        self.wait_for_start();
    }

    /// One of a job's attributes, as CUPS has it.
    pub fn about_job(&self, job: &str, attribute: &str) -> String {
        let test = "{ OPERATION Get-Job-Attributes GROUP operation ATTR charset attributes-charset utf-8 \
            ATTR language attributes-natural-language en ATTR uri job-uri $uri }";
        fs::write(self.path("job.test"), test).unwrap();
        let socket = self.path("socket").display().to_string().replace('/', "%2F");
        let listing =
            self.run(&format!("ipptool -tv ipp://{socket}/jobs/{job} job.test"), "").text();
        let line = listing.lines().find(|line| line.trim().starts_with(&format!("{attribute} (")));
        line.and_then(|line| line.split_once(" = ")).map_or("", |parts| parts.1).into()
    }

    pub fn path(&self, path: &str) -> PathBuf {
        self.folder.path().join(path)
    }

    pub fn run(&self, line: &str, input: impl AsRef<[u8]>) -> Outcome {
        feed(
            command(line)
                .env("CUPS_SERVER", self.path("socket"))
                .env("PINFEED_FORMS", self.path("forms"))
                .current_dir(self.folder.path()),
            input,
        )
    }

    /// Adds a queue that writes previews; `more` is further arguments for `pinfeed setup`.
    pub fn add_preview_queue(&self, name: &str, model: &str, format: &str, more: &str) {
        let uri = format!("pinfeed:{}?format={format}", self.path("previews").display());
        self.run(&format!("pinfeed setup {name} --model {model} --device {uri} {more}"), "").ok();
    }

    /// Adds a queue whose "previews" are the very bytes that a printer would get.
    pub fn add_recording_queue(&self, name: &str, model: &str, more: &str) {
        self.run(&format!("pinfeed setup {name} --model {model} --device record:/ {more}"), "")
            .ok();
    }

    /// Makes a stand-in for the USB backend report these URIs and device IDs. It records its jobs.
    pub fn attach(&self, devices: &[(&str, &str)]) {
        let line = |(uri, id): &(&str, &str)| {
            format!("echo 'direct {uri} \"Printer\" \"Printer\" \"{id}\" \"\"'\n")
        };
        let listing: String = devices.iter().map(line).collect();
        let backend = self.path("usr/lib/cups/backend/usb");
        let recorder = self.path("usr/lib/cups/backend/record");
        // CUPS can miss the answer of a backend that ends at once.
        let script = format!(
            "#!/bin/sh\n[ $# = 0 ] || exec {} \"$@\"\n{listing}sleep 1\n",
            recorder.display()
        );
        feed(command("install -m 755 /dev/stdin").arg(backend), script).ok();
    }

    /// Has it read its files again.
    pub fn reload(&self) {
        let reloads = || {
            fs::read_to_string(self.path("error_log")).unwrap().matches("reload complete").count()
        };
        let before = reloads();
        self.run("rm -rf cache/q.data", "").ok();
        feed(command("sh -c").arg(format!("kill -HUP {}", self.process.id())), "").ok();
        wait_until(|| reloads() > before && self.run("lpstat -p", "").code == Some(0));
    }

    /// Returns the job's id.
    pub fn submit(&self, arguments: &str, document: impl AsRef<[u8]>) -> String {
        let reply = self.run(&format!("lp -t job {arguments}"), document).text();
        reply.split(' ').nth(3).and_then(|name| name.rsplit('-').next()).unwrap().into()
    }

    #[track_caller]
    pub fn preview_of(&self, job: &str) -> Vec<u8> {
        let log = || fs::read_to_string(self.path("error_log")).unwrap();
        wait_until(|| {
            ["Job completed", "Job stopped", "Job canceled", "Job aborted"]
                .iter()
                .any(|end| log().contains(&format!("[Job {job}] {end}")))
        });
        let name = names_in(&self.path("previews"))
            .into_iter()
            .find(|name| name.starts_with(&format!("{job}-")));
        fs::read(
            self.path("previews")
                .join(name.unwrap_or_else(|| panic!("no preview of job {job}:\n{}", log()))),
        )
        .unwrap()
    }

    #[track_caller]
    pub fn print(&self, arguments: &str, document: impl AsRef<[u8]>) -> Vec<u8> {
        self.preview_of(&self.submit(arguments, document))
    }
}

impl Drop for Scheduler {
    fn drop(&mut self) {
        self.stop();
        if std::thread::panicking() {
            println!("{}", fs::read_to_string(self.path("error_log")).unwrap_or_default());
        }
    }
}
