//! The child's side: takes on its limits and its files, and answers its parent.

use super::{Failure, MOST_FILES, Service};
use crate::files::stored::{load, store};
use crate::report::{Context, Result};
use crate::sys;
use rustix::net::{RecvAncillaryBuffer, RecvAncillaryMessage, RecvFlags, recvmsg};
use rustix::process::{Signal, set_parent_process_death_signal};
use std::fs::File;
use std::io::{self, IoSliceMut};
use std::marker::PhantomData;
use std::mem::MaybeUninit;

/// Of processor time, so that a busy machine prints the same as an idle one.
const SECONDS_PER_PAGE: u32 = 8;
/// By the clock, for a worker that waits on something for ever.
const BACKSTOP_SECONDS: u32 = 30 * 60;
const HEARING: &str = "hear from the parent process";

pub struct Parent<S> {
    socket: File,
    files: Vec<File>,
    service: PhantomData<S>,
}

impl<S: Service> Parent<S> {
    fn on_standard_input() -> io::Result<Self> {
        let socket = sys::unbuffered(io::stdin())?;
        let mut space = [MaybeUninit::uninit(); rustix::cmsg_space!(ScmRights(MOST_FILES))];
        let mut control = RecvAncillaryBuffer::new(&mut space);
        recvmsg(&socket, &mut [IoSliceMut::new(&mut [0])], &mut control, RecvFlags::CMSG_CLOEXEC)?;
        let mut files = Vec::new();
        for message in control.drain() {
            if let RecvAncillaryMessage::ScmRights(descriptors) = message {
                files.extend(descriptors.map(File::from));
            }
        }
        Ok(Self { socket, files, service: PhantomData })
    }

    /// Those that it was started with.
    pub fn files<const COUNT: usize>(&mut self) -> Result<[File; COUNT]> {
        let files = std::mem::take(&mut self.files).try_into();
        files.map_err(|_| io::ErrorKind::InvalidInput.into()).doing(HEARING)
    }

    pub fn request(&self) -> Result<S::Request> {
        load(&mut &self.socket).doing(HEARING)
    }

    pub fn reply(&self, reply: S::Reply) -> Result<()> {
        self.say(Ok(reply)).doing("answer the parent process")
    }

    fn say(&self, outcome: Result<S::Reply, Failure>) -> io::Result<()> {
        store(&outcome, &mut &self.socket)
    }
}

/// All that a child does.
pub fn run<S: Service>() -> Result<()> {
    // A parent that has died before this has closed the socket.
    let _ = set_parent_process_death_signal(Some(Signal::KILL));
    sys::limit_memory(S::MEMORY);
    let mut parent = Parent::<S>::on_standard_input().doing(HEARING)?;
    if let Err(error) = S::serve(&mut parent) {
        let _ = parent.say(Err(error.into()));
    }
    Ok(())
}

/// Ends a worker that takes too long over so many pages.
pub fn within_deadline<T>(pages: u32, work: impl FnOnce() -> T) -> T {
    sys::limit_processor_time(SECONDS_PER_PAGE * pages);
    sys::set_deadline(BACKSTOP_SECONDS);
    let result = work();
    sys::limit_processor_time(0);
    sys::set_deadline(0);
    result
}
