//! The parent's side: starts a child, asks it, and hears its replies or why there are none.

use super::process::OwnedChild;
use super::{COMMAND, MOST_FILES, Service};
use crate::files::stored::{load, store};
use crate::report::Error;
use crate::sys::is_cancelled;
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::net::{SendAncillaryBuffer, SendAncillaryMessage, SendFlags, sendmsg};
use rustix::process::Signal;
use serde::{Deserialize, Serialize};
use std::fs::File;
use std::io::{self, BufReader, IoSlice};
use std::marker::PhantomData;
use std::mem::MaybeUninit;
use std::os::fd::{AsFd, BorrowedFd, OwnedFd};
use std::os::unix::net::UnixStream;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::Path;
use std::process::{Command, Stdio};

const MOMENT: Timespec = Timespec { tv_sec: 0, tv_nsec: 100_000_000 };

/// Why a child gave no reply.
#[derive(Debug, Serialize, Deserialize)]
pub enum Failure {
    /// The settings are at fault.
    Usage(String),
    /// A named form or the alignments are.
    SetUp(String),
    /// The document is, so trying again cannot help.
    Document(String),
    /// It crashed, or was ended for the time or the memory that it took.
    PastLimits,
    Machine(String),
    /// It was no longer wanted.
    Cancelled,
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::Usage(cause) => Self::Usage(cause),
            Error::SetUp(cause) => Self::SetUp(cause),
            Error::Document(cause) => Self::Document(cause),
            Error::System { .. } => Self::Machine(error.to_string()),
            Error::Cancelled => Self::Cancelled,
        }
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Machine(error.to_string())
    }
}

impl From<Failure> for Error {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::Usage(cause) => Self::Usage(cause),
            Failure::SetUp(cause) => Self::SetUp(cause),
            Failure::Cancelled => Self::Cancelled,
            Failure::Machine(cause) => {
                Self::System { action: "finish the job".into(), source: io::Error::other(cause) }
            }
            Failure::Document(_) | Failure::PastLimits => Self::Document(failure.into_cause()),
        }
    }
}

impl Failure {
    pub fn into_cause(self) -> String {
        match self {
            Self::Usage(cause)
            | Self::SetUp(cause)
            | Self::Document(cause)
            | Self::Machine(cause) => cause,
            Self::PastLimits => "it is past the limits of time and memory; send it in parts".into(),
            Self::Cancelled => Error::Cancelled.to_string(),
        }
    }

    /// Whether the same work could succeed later.
    pub fn may_pass(&self) -> bool {
        matches!(self, Self::SetUp(_) | Self::Machine(_) | Self::Cancelled)
    }
}

pub struct Worker<S> {
    process: OwnedChild,
    socket: BufReader<UnixStream>,
    service: PhantomData<S>,
}

impl<S: Service> Worker<S> {
    /// The child shares `files`, and their positions. `scratch` is for its temporary ones.
    pub fn start(files: &[&File], scratch: Option<&Path>) -> io::Result<Self> {
        let (ours, theirs) = UnixStream::pair()?;
        hand_over(&ours, files)?;
        // The running program itself, even if an upgrade has replaced its file.
        let mut command = Command::new("/proc/self/exe");
        command.arg0("pinfeed").args([COMMAND, S::NAME]);
        command.stdin(OwnedFd::from(theirs)).stdout(Stdio::null()).stderr(Stdio::null());
        // Ctrl-C is for the parent, which then ends its children.
        command.process_group(0);
        if let Some(folder) = scratch {
            command.env("TMPDIR", folder);
        }
        let process = OwnedChild(command.spawn()?);
        Ok(Self { process, socket: BufReader::new(ours), service: PhantomData })
    }

    /// If the child has gone, its next reply says why.
    pub fn send(&mut self, request: &S::Request) {
        let _ = store(request, self.socket.get_mut());
    }

    /// Waits for the next reply, until it `is_unwanted`.
    pub fn receive(&mut self, is_unwanted: &dyn Fn() -> bool) -> Result<S::Reply, Failure> {
        loop {
            if is_unwanted() {
                return Err(Failure::Cancelled);
            }
            if self.has_spoken() {
                return load(&mut self.socket).unwrap_or_else(|_| Err(self.cause_of_end()));
            }
        }
    }

    pub fn ask(&mut self, request: &S::Request) -> Result<S::Reply, Failure> {
        self.send(request);
        self.receive(&is_cancelled)
    }

    fn has_spoken(&self) -> bool {
        let mut watched = [PollFd::new(self.socket.get_ref(), PollFlags::IN)];
        !self.socket.buffer().is_empty()
            || poll(&mut watched, Some(&MOMENT)).is_ok_and(|ready| ready > 0)
    }

    fn cause_of_end(&mut self) -> Failure {
        // A child that is still there ends when its socket does.
        let _ = self.socket.get_ref().shutdown(std::net::Shutdown::Both);
        let signal = self.process.0.wait().ok().and_then(|status| status.signal());
        // The limits end a process with other signals.
        if [Signal::KILL, Signal::TERM].iter().any(|ending| signal == Some(ending.as_raw())) {
            return Failure::Machine("its process was killed".into());
        }
        Failure::PastLimits
    }
}

fn hand_over(socket: &UnixStream, files: &[&File]) -> io::Result<()> {
    let descriptors: Vec<BorrowedFd> = files.iter().map(|file| file.as_fd()).collect();
    let mut space = [MaybeUninit::uninit(); rustix::cmsg_space!(ScmRights(MOST_FILES))];
    let mut control = SendAncillaryBuffer::new(&mut space);
    if !control.push(SendAncillaryMessage::ScmRights(&descriptors)) {
        return Err(io::ErrorKind::InvalidInput.into());
    }
    sendmsg(socket, &[IoSlice::new(&[0])], &mut control, SendFlags::empty())?;
    Ok(())
}
