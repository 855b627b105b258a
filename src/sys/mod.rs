//! What the standard library lacks of the system: cancelling, limits, accounts and ports.
//!
//! Takes files and numbers, and gives plain values. Every function here is safe to call.

mod raw;

pub use raw::*;

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::io::Errno;
use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};

use std::fs::File;
use std::io::{self, Read};
use std::os::fd::AsFd;

use std::sync::atomic::{AtomicBool, Ordering};

static CANCELLED: AtomicBool = AtomicBool::new(false);
/// A signal that slips in just before a wait is noticed this much later.
const WAKE_UP: Timespec = Timespec { tv_sec: 0, tv_nsec: 100_000_000 };

pub fn is_cancelled() -> bool {
    CANCELLED.load(Ordering::Relaxed)
}

/// A reader that fails, instead of waiting on, once the job is cancelled.
pub struct Interruptible<R>(pub R);

impl<R: Read + AsFd> Read for Interruptible<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while !is_cancelled() {
            match poll(&mut [PollFd::new(&self.0, PollFlags::IN)], Some(&WAKE_UP)) {
                Ok(0) | Err(Errno::INTR) => {}
                _ => return self.0.read(buffer),
            }
        }
        Err(io::Error::other("the job was cancelled"))
    }
}

/// Makes a pipe hold as little as it can, since whatever is in it at a cancel is still printed.
/// Anything but a pipe is left as it is.
pub fn shrink_pipe(pipe: impl AsFd) {
    const ONE_PAGE: usize = 4096;
    let _ = rustix::pipe::fcntl_setpipe_size(pipe, ONE_PAGE);
}

/// What has been written to a pipe and not yet read. Anything else holds nothing back.
pub fn unread_in_pipe(pipe: impl AsFd) -> u64 {
    let is_pipe = rustix::pipe::fcntl_getpipe_size(&pipe).is_ok();
    if is_pipe { rustix::io::ioctl_fionread(pipe).unwrap_or(0) } else { 0 }
}

pub fn has_no_reader(pipe: impl AsFd) -> bool {
    let mut watched = [PollFd::new(&pipe, PollFlags::empty())];
    poll(&mut watched, Some(&Timespec::default())).is_ok_and(|ready| ready > 0)
}

/// Caps this process's memory, and keeps it from leaving a core file. A lower cap stays.
pub fn limit_memory(bytes: u32) {
    for (resource, most) in [(Resource::As, u64::from(bytes)), (Resource::Core, 0)] {
        let limit = getrlimit(resource);
        let current = Some(limit.current.map_or(most, |current| current.min(most)));
        let _ = setrlimit(resource, Rlimit { current, ..limit });
    }
}

/// Standard input or output without the standard library's buffering by lines.
pub fn unbuffered(stream: impl AsFd) -> io::Result<File> {
    stream.as_fd().try_clone_to_owned().map(File::from)
}
