//! Asks the running scheduler what it knows, and changes nothing.

use super::ppd_reader::Ppd;
use crate::message::{Message, value};
use crate::sys;
use ipp::attribute::IppAttributeGroup;
use ipp::model::{DelimiterTag, IppVersion, Operation};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use std::io::{self, Read, Write};
use std::net::TcpStream;
use std::os::unix::net::UnixStream;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

const PATIENCE: Duration = Duration::from_secs(20);
const LARGEST_REPLY: u64 = 4 << 20;
const USUAL_SETTINGS: &str = "/etc/cups/cups-files.conf";

/// A path to a socket, or a host and a port.
#[derive(Clone)]
pub struct Scheduler(String);

/// The attributes of a queue, or of a job.
pub struct Attributes(IppAttributeGroup);

impl Attributes {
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

    fn exchange(&self, request_line: &str, body: &[u8]) -> io::Result<Vec<u8>> {
        let head = format!(
            "{request_line} HTTP/1.0\r\nHost: localhost\r\nContent-Type: application/ipp\r\nContent-Length: {}\r\n\r\n",
            body.len()
        );
        let request = [head.as_bytes(), body].concat();
        let reply = if self.0.starts_with('/') {
            let socket = UnixStream::connect(&self.0)?;
            socket.set_read_timeout(Some(PATIENCE)).and_then(|()| talk(socket, &request))?
        } else {
            let socket = TcpStream::connect(&self.0)?;
            socket.set_read_timeout(Some(PATIENCE)).and_then(|()| talk(socket, &request))?
        };
        let start = reply.windows(4).position(|gap| gap == b"\r\n\r\n");
        let status = reply.split(|&byte| byte == b'\r').next().unwrap_or_default();
        match start.filter(|_| status.windows(5).any(|code| code == b" 200 ")) {
            Some(start) => Ok(reply[start + 4..].to_vec()),
            None => Err(io::Error::other(format!("CUPS answered '{}'", status.escape_ascii()))),
        }
    }

    fn ask(
        &self,
        operation: Operation,
        queue: Option<&str>,
        wanted: &str,
    ) -> io::Result<Vec<Attributes>> {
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
        Ok(groups.into_iter().filter(|group| group.tag() == about).map(Attributes).collect())
    }

    pub fn queue_names(&self) -> io::Result<Vec<String>> {
        let queues = self.ask(Operation::CupsGetPrinters, None, "printer-name")?;
        Ok(queues.iter().map(|queue| queue.get("printer-name")).collect())
    }

    pub fn queue(&self, name: &str) -> io::Result<Option<Attributes>> {
        Ok(self.ask(Operation::GetPrinterAttributes, Some(name), "all")?.pop())
    }

    /// Those that have not ended.
    pub fn jobs(&self, queue: &str) -> io::Result<Vec<Attributes>> {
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

fn path_of(queue: &str) -> String {
    format!("/printers/{}", utf8_percent_encode(queue, NON_ALPHANUMERIC))
}

fn talk(mut socket: impl Read + Write, request: &[u8]) -> io::Result<Vec<u8>> {
    let mut reply = Vec::new();
    socket.write_all(request)?;
    socket.take(LARGEST_REPLY).read_to_end(&mut reply).map(|_| reply)
}
