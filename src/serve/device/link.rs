//! An open device. Nothing here waits for long, so that a job can always be cancelled.

use super::address::Port;
use super::trouble::Trouble;
use super::usb;
use crate::sys;
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::fs::OFlags;
use std::fs::{File, FileType};
use std::io::{self, ErrorKind, Read, Write};
use std::net::{TcpStream, ToSocketAddrs};
use std::os::fd::OwnedFd;
use std::os::unix::fs::{FileTypeExt, OpenOptionsExt};
use std::path::Path;
use std::time::{Duration, Instant};

const CONNECTING: Duration = Duration::from_secs(3);
const MOMENT: Duration = Duration::from_millis(50);
/// A print server closes its end once it has passed everything on, or else never.
const CLOSING: Duration = Duration::from_secs(5);
/// Whatever the system has taken is still printed after a cancel.
const SOCKET_BUFFER: usize = 4096;

pub struct Link {
    file: File,
    kind: FileType,
    reads_status: bool,
}

fn open_path(path: &Path, may_create: bool) -> io::Result<File> {
    let flags = OFlags::NONBLOCK | OFlags::NOCTTY;
    File::options()
        .append(true)
        .create(may_create)
        .mode(0o600)
        .custom_flags(flags.bits() as i32)
        .open(path)
}

fn connect(address: &str) -> io::Result<File> {
    let mut tries =
        address.to_socket_addrs()?.map(|address| TcpStream::connect_timeout(&address, CONNECTING));
    let first = tries.next().unwrap_or(Err(ErrorKind::NotFound.into()));
    let socket = first.or_else(|error| tries.find_map(Result::ok).ok_or(error))?;
    socket.set_nonblocking(true)?;
    rustix::net::sockopt::set_socket_send_buffer_size(&socket, SOCKET_BUFFER)?;
    Ok(OwnedFd::from(socket).into())
}

impl Link {
    /// `was_special` says that a file's path has been a FIFO or a device, and so is not to be made.
    pub fn open(port: &Port, reads_status: bool, was_special: &mut bool) -> io::Result<Self> {
        let file = match port {
            Port::File(path) => {
                *was_special |= path.starts_with("/dev")
                    || path.symlink_metadata().is_ok_and(|file| !file.is_file() && !path.is_file());
                open_path(path, !*was_special)?
            }
            Port::Parallel(path) => open_path(path, false)?,
            Port::Serial(path, line) => {
                open_path(path, false).and_then(|file| line.apply(&file).map(|()| file))?
            }
            Port::Usb { maker, model, serial } => {
                let found = usb::find(Path::new(usb::DEVICES), maker, model, serial.as_deref());
                open_path(
                    &found.ok_or_else(|| io::Error::other("no such USB printer is attached"))?,
                    false,
                )?
            }
            Port::Socket(address) => connect(address)?,
        };
        sys::shrink_pipe(&file);
        let kind = file.metadata()?.file_type();
        Ok(Self { file, kind, reads_status: reads_status && kind.is_char_device() })
    }

    pub fn trouble(&self) -> Option<Trouble> {
        self.reads_status
            .then(|| sys::port_status(&self.file))
            .flatten()
            .and_then(Trouble::of_status)
    }

    fn is_ready_for(&self, event: PollFlags) -> bool {
        let mut wanted = [PollFd::new(&self.file, event)];
        let moment = Timespec::try_from(MOMENT).ok();
        poll(&mut wanted, moment.as_ref()).is_ok_and(|ready| ready > 0)
    }

    /// Gives the number of bytes taken, which may be none. After an error, some may be lost.
    pub fn offer(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if !self.is_ready_for(PollFlags::OUT) {
            return Ok(0);
        }
        match self.file.write(bytes) {
            Err(error) if self.will_pass(&error) => {
                std::thread::sleep(MOMENT);
                Ok(0)
            }
            written => written,
        }
    }

    fn will_pass(&self, error: &io::Error) -> bool {
        match error.kind() {
            ErrorKind::WouldBlock | ErrorKind::Interrupted | ErrorKind::StorageFull => true,
            // What is in a FIFO waits there for its next reader.
            ErrorKind::BrokenPipe => self.kind.is_fifo(),
            _ => self.trouble().is_some(),
        }
    }

    /// The bytes that closing now would lose.
    pub fn unsent(&self) -> io::Result<u64> {
        if self.kind.is_socket() {
            rustix::net::sockopt::socket_error(&self.file)??;
        }
        Ok(match self.kind {
            kind if kind.is_file() => self.file.sync_data().map(|()| 0)?,
            kind if kind.is_fifo() => rustix::io::ioctl_fionread(&self.file)?,
            // A USB printer has one write under way until it is ready for another.
            _ => sys::unsent_bytes(&self.file).map_or_else(
                || u64::from(!self.is_ready_for(PollFlags::OUT)),
                |bytes| bytes as u64,
            ),
        })
    }

    /// A print server that drops the connection has not read everything.
    pub fn close(mut self) -> io::Result<()> {
        if !self.kind.is_socket() {
            return Ok(());
        }
        rustix::net::shutdown(&self.file, rustix::net::Shutdown::Write)?;
        let start = Instant::now();
        while start.elapsed() < CLOSING {
            if self.is_ready_for(PollFlags::IN) && self.file.read(&mut [0; 512])? == 0 {
                break;
            }
        }
        Ok(())
    }
}
