//! The system calls that rustix lacks. All of the crate's `unsafe` is here.
#![allow(unsafe_code)]

use super::CANCELLED;
use std::ffi::CString;
use std::os::fd::{AsFd, AsRawFd};
use std::os::unix::net::UnixStream;
use std::sync::atomic::Ordering;

extern "C" fn note_cancel(_: libc::c_int) {
    CANCELLED.store(true, Ordering::Relaxed);
}

/// Makes SIGTERM and SIGINT set a flag, so that no command is left half sent.
pub fn catch_cancel() {
    for signal in [libc::SIGTERM, libc::SIGINT] {
        // SAFETY: the handler only stores to an atomic, which is allowed in a signal handler.
        unsafe { libc::signal(signal, note_cancel as *const () as libc::sighandler_t) };
    }
}

/// Ends this process after `seconds`; 0 calls that off.
pub fn set_deadline(seconds: u32) {
    // SAFETY: takes no pointers.
    unsafe { libc::alarm(seconds) };
}

/// Ends this process once it has used `seconds` more of processor time; 0 calls that off.
pub fn limit_processor_time(seconds: u32) {
    let never = libc::timeval { tv_sec: 0, tv_usec: 0 };
    let timer = libc::itimerval {
        it_interval: never,
        it_value: libc::timeval { tv_sec: seconds as _, ..never },
    };
    // SAFETY: `timer` outlives the call, and the old value need not be stored.
    unsafe { libc::setitimer(libc::ITIMER_PROF, &timer, std::ptr::null_mut()) };
}

pub struct UserIds {
    pub user: u32,
    pub group: u32,
}

/// The id of the process at the other end. It is 0 from another namespace, which rustix cannot hold.
pub fn peer_process(socket: &UnixStream) -> Option<i32> {
    let mut peer = libc::ucred { pid: 0, uid: 0, gid: 0 };
    let mut length = size_of_val(&peer) as libc::socklen_t;
    // SAFETY: `peer` is as long as `length` says, and both outlive the call.
    let failed = unsafe {
        libc::getsockopt(
            socket.as_raw_fd(),
            libc::SOL_SOCKET,
            libc::SO_PEERCRED,
            (&raw mut peer).cast(),
            &mut length,
        )
    };
    (failed == 0).then_some(peer.pid)
}

pub fn account(name: &[u8]) -> Option<UserIds> {
    let name = CString::new(name).ok()?;
    let mut strings = vec![0; 16 * 1024];
    let mut found = std::ptr::null_mut();
    let mut entry = std::mem::MaybeUninit::<libc::passwd>::uninit();
    // SAFETY: every pointer is valid for the call, and `found` is either null or points to the
    // entry, which the call has then filled in.
    unsafe {
        libc::getpwnam_r(
            name.as_ptr(),
            entry.as_mut_ptr(),
            strings.as_mut_ptr(),
            strings.len(),
            &mut found,
        );
        found.as_ref().map(|entry| UserIds { user: entry.pw_uid, group: entry.pw_gid })
    }
}

/// The status lines of a parallel or USB printer; `None` for any other device.
pub fn port_status(port: impl AsFd) -> Option<libc::c_int> {
    const LPGETSTATUS: libc::Ioctl = 0x060b;
    ask_device(port, LPGETSTATUS)
}

/// What a serial line or a socket has been given and has not yet delivered.
pub fn unsent_bytes(device: impl AsFd) -> Option<libc::c_int> {
    ask_device(device, libc::TIOCOUTQ)
}

/// Whether a serial line's DSR is up; `None` if it has no such wire.
pub fn has_data_set_ready(line: impl AsFd) -> Option<bool> {
    ask_device(line, libc::TIOCMGET).map(|wires| wires & libc::TIOCM_DSR != 0)
}

/// The same for its CTS.
pub fn is_clear_to_send(line: impl AsFd) -> Option<bool> {
    ask_device(line, libc::TIOCMGET).map(|wires| wires & libc::TIOCM_CTS != 0)
}

fn ask_device(device: impl AsFd, request: libc::Ioctl) -> Option<libc::c_int> {
    let mut answer: libc::c_int = 0;
    // SAFETY: each request above writes one int, and `answer` outlives the call.
    (unsafe { libc::ioctl(device.as_fd().as_raw_fd(), request, &raw mut answer) } == 0)
        .then_some(answer)
}
