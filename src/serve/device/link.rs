//! A real device: a file, a pipe, a port or a socket.

use super::address::{Connection, Port};
use super::snmp::Agent;
use super::socket::connect;
use super::trouble::Trouble;
use super::wire::{Buffers, Closing, Wire};
use crate::devices::usb;
use crate::sys;
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::fs::OFlags;
use rustix::net::sockopt;
use std::fs::{File, FileType};
use std::io::{self, ErrorKind, Read, Write};
use std::net::TcpStream;
use std::os::fd::OwnedFd;
use std::os::unix::fs::{FileTypeExt, MetadataExt, OpenOptionsExt};
use std::path::Path;
use std::time::{Duration, Instant};

const MOMENT: Duration = Duration::from_millis(50);
const INSTANT: Duration = Duration::from_micros(200);
/// As often as the kernel's USB driver asks. Asking more often corrupts some printers' data.
const STATUS_EVERY: Duration = Duration::from_millis(1500);
/// Whatever the system has taken is still printed after a cancel.
const SOCKET_BUFFER: usize = 4096;
/// The kernel's number for its driver of parallel ports.
const PARALLEL_MAJOR: u32 = 6;
/// A pipe and a serial line make room a page of memory at a time. The largest printers hold 128 KB.
const ON_CABLE: Buffers = Buffers { step: 4096, depth: 128 * 1024 };
/// A print server has a buffer of its own.
const ON_NETWORK: Buffers = Buffers { step: 2 * ON_CABLE.step, depth: 2 * ON_CABLE.depth };

pub struct Link {
    file: File,
    kind: FileType,
    is_parallel: bool,
    reads_status: bool,
    waits_for_dsr: bool,
    assumes_hardware_flow: bool,
    agent: Option<Agent>,
    waits_for_close: bool,
    is_shut: bool,
    status: Option<(Instant, Option<Trouble>)>,
    /// Between two looks at what is unsent. It grows while any is.
    pause: Duration,
}

fn open_path(path: &Path, is_read: bool, may_create: bool) -> io::Result<File> {
    let flags = OFlags::NONBLOCK | OFlags::NOCTTY;
    File::options()
        .read(is_read)
        .append(true)
        .create(may_create)
        .mode(0o600)
        .custom_flags(flags.bits() as i32)
        .open(path)
}

fn as_device(socket: TcpStream) -> io::Result<File> {
    socket.set_nonblocking(true)?;
    socket.set_nodelay(true)?;
    sockopt::set_socket_send_buffer_size(&socket, SOCKET_BUFFER)?;
    Ok(OwnedFd::from(socket).into())
}

impl Link {
    /// `is_pipe` says that a file's path has been a FIFO or a device, and so is not to be made.
    pub fn open(connection: &Connection, is_read: bool, is_pipe: bool) -> io::Result<Self> {
        let port = &connection.port;
        let file = match port {
            Port::File(path) => open_path(path, false, !is_pipe)?,
            Port::Parallel(path) => open_path(path, is_read, false)?,
            Port::Serial(path, line) => {
                open_path(path, is_read, false).and_then(|file| line.apply(&file).map(|()| file))?
            }
            Port::Usb(name) => {
                let found = usb::find(Path::new(usb::DEVICES), name);
                open_path(
                    &found.ok_or_else(|| io::Error::from(ErrorKind::NotFound))?,
                    is_read,
                    false,
                )?
            }
            Port::Socket(address) => as_device(connect(address, None)?)?,
            Port::Lpd(queue) => as_device(queue.open()?)?,
        };
        sys::shrink_pipe(&file);
        let about = file.metadata()?;
        let kind = about.file_type();
        Ok(Self {
            file,
            kind,
            is_parallel: kind.is_char_device() && rustix::fs::major(about.rdev()) == PARALLEL_MAJOR,
            reads_status: connection.reads_status && kind.is_char_device(),
            waits_for_dsr: matches!(port, Port::Serial(_, line) if line.waits_for_dsr),
            waits_for_close: connection.waits_for_close && kind.is_socket(),
            assumes_hardware_flow: matches!(port, Port::Serial(_, line) if !line.names_flow),
            agent: None,
            is_shut: false,
            status: None,
            pause: INSTANT,
        })
    }

    /// Says whether the agent answers. One that does not is asked no more.
    pub(super) fn ask_from_now_on(&mut self, agent: &Agent) -> bool {
        let Some(trouble) = agent.ask() else { return false };
        self.status = Some((Instant::now(), trouble));
        self.agent = Some(agent.clone());
        true
    }

    /// The next byte that the device sends, if it comes within a moment.
    pub(super) fn answer(&mut self) -> io::Result<Option<u8>> {
        if self.events(PollFlags::IN, MOMENT).is_empty() {
            return Ok(None);
        }
        let mut byte = [0];
        self.file.read_exact(&mut byte).map(|()| Some(byte[0]))
    }

    fn events(&self, wanted: PollFlags, within: Duration) -> PollFlags {
        let mut watched = [PollFd::new(&self.file, wanted)];
        let _ = poll(&mut watched, Timespec::try_from(within).ok().as_ref());
        watched[0].revents()
    }

    /// Whether a write would not wait. A port that has been unplugged is always ready, and hung up.
    fn has_room(&self) -> io::Result<bool> {
        let events = self.events(PollFlags::OUT, MOMENT);
        if self.kind.is_char_device() && events.contains(PollFlags::HUP) {
            return Err(io::Error::other("it was unplugged"));
        }
        Ok(!events.is_empty())
    }

    fn will_pass(&mut self, error: &io::Error) -> bool {
        match error.kind() {
            ErrorKind::WouldBlock | ErrorKind::Interrupted | ErrorKind::StorageFull => true,
            // What is in a FIFO waits there for its next reader.
            ErrorKind::BrokenPipe => self.kind.is_fifo(),
            // This is how a parallel port says that its printer is off line.
            _ if self.is_parallel && error.raw_os_error() == Some(libc::EIO) => true,
            _ => !self.kind.is_socket() && self.port_status().is_some(),
        }
    }

    fn port_status(&mut self) -> Option<Trouble> {
        let status = self.reads_status.then(|| sys::port_status(&self.file)).flatten();
        let mut trouble =
            status.and_then(Trouble::of_status).or_else(|| self.agent.as_ref()?.ask()?);
        if self.assumes_hardware_flow && sys::is_clear_to_send(&self.file) == Some(false) {
            trouble = Some(Trouble::NotClearToSend);
        }
        self.status = Some((Instant::now(), trouble.clone()));
        trouble
    }

    fn is_held_back(&self) -> bool {
        self.waits_for_dsr && sys::has_data_set_ready(&self.file) == Some(false)
    }
}

impl Wire for Link {
    fn buffers(&self) -> Buffers {
        match self.kind {
            kind if kind.is_socket() => ON_NETWORK,
            kind if kind.is_file() => Buffers { depth: 0, ..ON_CABLE },
            _ => ON_CABLE,
        }
    }

    fn offer(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.is_held_back() {
            std::thread::sleep(MOMENT);
            return Ok(0);
        }
        // The kernel does not watch DSR, so little may be under way when it falls.
        let most = if self.waits_for_dsr { 32 } else { bytes.len() };
        if !self.has_room()? || (self.waits_for_dsr && self.unsent()? > 0) {
            return Ok(0);
        }
        match self.file.write(&bytes[..most.min(bytes.len())]) {
            Err(error) if self.will_pass(&error) => {
                let has_asked =
                    !matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::BrokenPipe);
                std::thread::sleep(if has_asked { STATUS_EVERY } else { MOMENT });
                Ok(0)
            }
            written => written,
        }
    }

    fn unsent(&mut self) -> io::Result<u64> {
        let unsent = match self.kind {
            kind if kind.is_file() => self.file.sync_data().map(|()| 0)?,
            kind if kind.is_fifo() => rustix::io::ioctl_fionread(&self.file)?,
            // A parallel port has taken whatever a write took, and a USB printer has one write under
            // way until it is ready for another.
            _ => match sys::unsent_bytes(&self.file) {
                Some(bytes) if self.kind.is_socket() => bytes as u64,
                Some(bytes) => self.has_room().map(|_| bytes as u64)?,
                None => u64::from(!self.has_room()?),
            },
        };
        if unsent == 0 {
            self.pause = INSTANT;
            return Ok(0);
        }
        if self.kind.is_socket() {
            sockopt::socket_error(&self.file)??;
        }
        std::thread::sleep(self.pause);
        self.pause = MOMENT.min(self.pause * 2);
        Ok(unsent)
    }

    fn trouble(&mut self) -> Option<Trouble> {
        if self.kind.is_fifo()
            && self.events(PollFlags::OUT, Duration::ZERO).contains(PollFlags::ERR)
        {
            return Some(Trouble::Unreachable("nothing reads the pipe".into()));
        }
        match &self.status {
            Some((asked, trouble)) if asked.elapsed() < STATUS_EVERY => trouble.clone(),
            _ => self.port_status(),
        }
    }

    fn stall(&self) -> Trouble {
        if self.assumes_hardware_flow { Trouble::NotClearToSend } else { Trouble::Stalled }
    }

    fn close(&mut self) -> Closing {
        if !self.waits_for_close {
            return Closing::Closed;
        }
        if !std::mem::replace(&mut self.is_shut, true) {
            // If the connection is gone, reading will show it.
            let _ = rustix::net::shutdown(&self.file, rustix::net::Shutdown::Write);
        }
        if self.events(PollFlags::IN, MOMENT).is_empty() {
            return Closing::Silent;
        }
        match self.file.read(&mut [0; 4096]) {
            Ok(0) => Closing::Closed,
            Ok(_) => Closing::Spoke,
            Err(error) if error.kind() == ErrorKind::WouldBlock => Closing::Silent,
            Err(_) => Closing::Reset,
        }
    }
}
