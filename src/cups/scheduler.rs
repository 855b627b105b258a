//! Asks the running scheduler what it knows, and has it hold a job.

use super::ppd_reader::Ppd;
use crate::message::http::HttpRequest;
use crate::message::{Message, value};
use crate::sys;
use ipp::attribute::IppAttributeGroup;
use ipp::model::{DelimiterTag, IppVersion, Operation, StatusCode};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use std::io;
use std::net::TcpStream;
use std::os::unix::net::UnixStream;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;
use time::OffsetDateTime;

const PATIENCE: Duration = Duration::from_secs(20);
const STOPPED: &str = "5";
const PENDING: &str = "3";
/// Cancelled, and aborted.
const GIVEN_UP: [&str; 2] = ["7", "8"];
const USUAL_SETTINGS: &str = "/etc/cups/cups-files.conf";

/// A path to a socket, or a host and a port.
#[derive(Clone)]
pub struct Scheduler(String);

/// The attributes of a queue, or of a job.
pub struct CupsAttributes(IppAttributeGroup);

impl CupsAttributes {
    pub fn is_stopped(&self) -> bool {
        self.get("printer-state") == STOPPED
    }

    /// Several values are parted by commas, and none gives an empty text.
    pub fn get(&self, name: &str) -> String {
        let found =
            self.0.attributes().iter().find(|own| own.name().as_str().eq_ignore_ascii_case(name));
        found.and_then(|attribute| value::as_text(attribute.value())).unwrap_or_default()
    }
}

/// One of CUPS's programs, speaking English. Some are in sbin, which a user's PATH may lack.
pub fn cups_command(program: &str) -> Command {
    let folders = std::env::var_os("PATH").unwrap_or_default();
    let is_on_path = std::env::split_paths(&folders).any(|folder| folder.join(program).exists());
    let usual = ["/usr/bin", "/usr/sbin"].map(|folder| Path::new(folder).join(program));
    let elsewhere = usual.into_iter().find(|path| !is_on_path && path.exists());
    let mut command = Command::new(elsewhere.unwrap_or(program.into()));
    command.env("LC_ALL", "C");
    command
}

impl Scheduler {
    /// The one that `lp` would use.
    pub fn find() -> io::Result<Self> {
        let output = cups_command("lpstat").arg("-H").output()?;
        Ok(Self(String::from_utf8_lossy(&output.stdout).trim().into()))
    }

    pub fn is_on_this_machine(&self) -> bool {
        ["/", "localhost:", "127.", "[::1]"].iter().any(|start| self.0.starts_with(start))
    }

    fn exchange(&self, line: &str, mut body: &[u8]) -> io::Result<Vec<u8>> {
        let headers = ["Content-Type: application/ipp".into()];
        let request =
            HttpRequest { line, headers: &headers, length: body.len() as u64, body: &mut body };
        let answer = if self.0.starts_with('/') {
            let socket = UnixStream::connect(&self.0)?;
            socket.set_read_timeout(Some(PATIENCE))?;
            request.exchange(socket, "localhost")?
        } else {
            let socket = TcpStream::connect(&self.0)?;
            socket.set_read_timeout(Some(PATIENCE))?;
            request.exchange(socket, "localhost")?
        };
        if !answer.is_success() {
            return Err(io::Error::other(format!(
                "CUPS answered with the status {}",
                answer.status
            )));
        }
        Ok(answer.body)
    }

    /// `user` is the job's owner.
    pub fn hold_for(&self, job: u64, user: &str, time: Duration) -> io::Result<()> {
        let (hour, minute, second) = (OffsetDateTime::now_utc() + time).to_hms();
        let mut request = about_job(Operation::HoldJob, job);
        request.add("requesting-user-name", value::name(user));
        request.add("job-hold-until", value::name(&format!("{hour:02}:{minute:02}:{second:02}")));
        self.exchange("POST /jobs/", &request.to_bytes()).map(drop)
    }

    /// Whether it says that a job is cancelled, or that it has forgotten the job.
    pub fn has_cancelled(&self, job: u64) -> bool {
        let mut request = about_job(Operation::GetJobAttributes, job);
        request.add("requested-attributes", value::keyword("job-state"));
        let reply = self.exchange("POST /", &request.to_bytes()).ok();
        let Some(reply) = reply.and_then(|bytes| Message::parse_whole(&bytes)) else {
            return false;
        };
        let is_gone = reply.header.operation_or_status == StatusCode::ClientErrorNotFound as i16;
        let mut groups = reply.attributes.into_groups().into_iter().map(CupsAttributes);
        is_gone || groups.any(|own| GIVEN_UP.contains(&own.get("job-state").as_str()))
    }

    pub fn is_stopped(&self, queue: &str) -> bool {
        self.queue(queue).ok().flatten().is_some_and(|own| own.is_stopped())
    }

    pub fn has_pending_job(&self, queue: &str) -> bool {
        self.jobs(queue).is_ok_and(|jobs| jobs.iter().any(|job| job.get("job-state") == PENDING))
    }

    fn ask(
        &self,
        operation: Operation,
        queue: Option<&str>,
        wanted: &str,
    ) -> io::Result<Vec<CupsAttributes>> {
        let mut request = Message::new(IppVersion::v2_0(), operation as i16, 1);
        if let Some(name) = queue {
            request.add("printer-uri", value::uri(&format!("ipp://localhost{}", path_of(name))));
        }
        request.add("requested-attributes", value::keyword(wanted));
        let reply = self.exchange("POST /", &request.to_bytes())?;
        let about = if matches!(operation, Operation::GetJobs) {
            DelimiterTag::JobAttributes
        } else {
            DelimiterTag::PrinterAttributes
        };
        let groups = Message::parse_whole(&reply)
            .ok_or(io::ErrorKind::InvalidData)?
            .attributes
            .into_groups();
        Ok(groups.into_iter().filter(|group| group.tag() == about).map(CupsAttributes).collect())
    }

    pub fn queue_names(&self) -> io::Result<Vec<String>> {
        let queues = self.ask(Operation::CupsGetPrinters, None, "printer-name")?;
        Ok(queues.iter().map(|queue| queue.get("printer-name")).collect())
    }

    pub fn queue(&self, name: &str) -> io::Result<Option<CupsAttributes>> {
        Ok(self.ask(Operation::GetPrinterAttributes, Some(name), "all")?.pop())
    }

    /// Those that have not ended.
    pub fn jobs(&self, queue: &str) -> io::Result<Vec<CupsAttributes>> {
        self.ask(Operation::GetJobs, Some(queue), "all")
    }

    pub fn ppd(&self, queue: &str) -> io::Result<String> {
        let bytes = self.exchange(&format!("GET {}.ppd", path_of(queue)), b"")?;
        Ok(String::from_utf8_lossy(&bytes).into_owned())
    }

    /// A queue's PPD as its filter reads it, if this user may.
    pub fn read_ppd(&self, queue: &str) -> Option<Ppd> {
        let served = Ppd::parse(&self.ppd(queue).ok()?).ok()?;
        if served.default_form().is_some() || !self.is_on_this_machine() {
            return Some(served);
        }
        let file = self
            .folder("ServerRoot", "CUPS_SERVERROOT", "/etc/cups")
            .join(format!("ppd/{queue}.ppd"));
        Some(Ppd::of_queue(&file).unwrap_or(served))
    }

    /// The folder that `cups-files.conf` gives under `key`, or that `variable` overrides.
    pub fn folder(&self, key: &str, variable: &str, usual: &str) -> PathBuf {
        let text = std::fs::read_to_string(self.own_settings().unwrap_or(USUAL_SETTINGS.into()))
            .unwrap_or_default();
        let mut lines = text.lines().filter_map(|line| line.trim().split_once(char::is_whitespace));
        let set =
            lines.rfind(|line| line.0.eq_ignore_ascii_case(key)).map(|line| line.1.trim().into());
        std::env::var_os(variable).map(PathBuf::from).or(set).unwrap_or(usual.into())
    }

    /// The settings file that the scheduler was started with, if it was given one.
    fn own_settings(&self) -> Option<PathBuf> {
        let process = sys::peer_process(&UnixStream::connect(&self.0).ok()?)?;
        let line = std::fs::read_to_string(format!("/proc/{process}/cmdline")).ok()?;
        let after =
            |flag: &str| line.split('\0').skip_while(|word| *word != flag).nth(1).map(Path::new);
        after("-s")
            .map(PathBuf::from)
            .or(after("-c").map(|file| file.with_file_name("cups-files.conf")))
    }
}

fn about_job(operation: Operation, job: u64) -> Message {
    let mut request = Message::new(IppVersion::v2_0(), operation as i16, 1);
    request.add("job-uri", value::uri(&format!("ipp://localhost/jobs/{job}")));
    request
}

fn path_of(queue: &str) -> String {
    format!("/printers/{}", utf8_percent_encode(queue, NON_ALPHANUMERIC))
}
