//! Checks that a queue's device is there, and that its backend may write to it.

use super::finding::Diagnosis;
use super::installation::programs_folder;
use crate::cups::devices::attached;
use crate::cups::scheduler::Scheduler;
use crate::devices::socket_address;
use crate::devices::{JoinedDevice, PreviewDevice};
use crate::sys;
use percent_encoding::percent_decode_str;
use std::net::{TcpStream, ToSocketAddrs};
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::time::Duration;

const PATIENCE: Duration = Duration::from_secs(3);
const WRITE: u32 = 2;
pub const READ: u32 = 4;
const ENTER: u32 = 1;

pub fn check(cups: &Scheduler, queue: &str, uri: &str) -> Diagnosis {
    let (scheme, rest) = uri.split_once(':').unwrap_or((uri, ""));
    let place = rest.split('?').next().unwrap_or_default();
    let backend = programs_folder(cups).join("backend").join(scheme).metadata();
    let elsewhere = format!("or name another with: sudo lpadmin -p {queue} -v URI");
    // CUPS runs a backend as root if others may not run it.
    let runs_as_root = backend.as_ref().is_ok_and(|backend| backend.mode() & ENTER == 0);
    match scheme {
        _ if backend.is_err() && scheme != "file" => Diagnosis::fault(
            format!("CUPS has no backend for the device {scheme}:"),
            format!("install it, {elsewhere}"),
        ),
        "pinfeed" => match JoinedDevice::parse(uri) {
            None => preview_folder(uri),
            Some(own) if TcpStream::connect_timeout(&own.server, PATIENCE).is_ok() => {
                Diagnosis::sound(format!("the server at {} answers", own.server))
            }
            Some(own) => Diagnosis::fault(
                format!("the server at {} does not answer", own.server),
                "sudo systemctl start pinfeed",
            ),
        },
        "parallel" | "serial" | "file" => {
            let path = Path::new(place.strip_prefix("//").unwrap_or(place));
            if !path.exists() {
                Diagnosis::fault(
                    format!("the device {} is missing", path.display()),
                    format!("connect the printer and switch it on, {elsewhere}"),
                )
            } else if runs_as_root || scheme == "file" || lp_may(WRITE, path) {
                Diagnosis::sound(format!("the device {} is writable", path.display()))
            } else {
                let cure = format!("sudo chgrp lp {0} && sudo chmod g+rw {0}", path.display());
                Diagnosis::fault(
                    format!("the device {} is not writable by user lp", path.display()),
                    cure,
                )
            }
        }
        "usb" => match attached(Some("usb")) {
            Ok(devices) if devices.iter().any(|device| is_same_usb(&device.uri, uri)) => {
                Diagnosis::sound("the printer is attached")
            }
            Ok(_) => Diagnosis::fault(
                format!("the device {uri} is missing"),
                format!("connect the printer and switch it on, {elsewhere}"),
            ),
            Err(_) => Diagnosis::note(
                "CUPS would not say whether the printer is attached",
                "run this as root",
            ),
        },
        "socket" => {
            let address = socket_address(place);
            let mut found = address.to_socket_addrs().into_iter().flatten();
            if found.any(|address| TcpStream::connect_timeout(&address, PATIENCE).is_ok()) {
                Diagnosis::sound(format!("the device at {address} answers"))
            } else {
                Diagnosis::fault(
                    format!("the device at {address} does not answer"),
                    format!("check its power and its address, {elsewhere}"),
                )
            }
        }
        _ => Diagnosis::sound(format!("CUPS has a backend for {scheme}:")),
    }
}

/// A queue's URI may leave out the serial number, and then takes any such printer.
fn is_same_usb(found: &str, wanted: &str) -> bool {
    let wanted = wanted.split("&interface=").next().unwrap_or(wanted);
    let [found, wanted] = [found, wanted].map(|uri| percent_decode_str(uri).decode_utf8_lossy());
    found.split("&interface=").next() == Some(&wanted) || found.split('?').next() == Some(&wanted)
}

fn preview_folder(uri: &str) -> Diagnosis {
    let folder = match PreviewDevice::parse(uri) {
        Ok(device) => device.folder,
        Err(error) => {
            return Diagnosis::fault("the preview folder is not named rightly", error.to_string());
        }
    };
    let shown = folder.display();
    let cure = format!("sudo install -d -o lp -g lp {}", folder.display());
    match folder.is_dir() {
        true if lp_may(WRITE | ENTER, &folder) => {
            Diagnosis::sound(format!("the preview folder {shown} is writable"))
        }
        true => {
            Diagnosis::fault(format!("the preview folder {shown} is not writable by user lp"), cure)
        }
        false => Diagnosis::fault(format!("the preview folder {shown} is missing"), cure),
    }
}

/// Whether the user that CUPS runs filters as has `rights` to a file, and can get to it.
pub fn lp_may(rights: u32, path: &Path) -> bool {
    let Some(lp) = sys::account(b"lp") else { return true };
    let has = |rights: u32, path: &Path| {
        path.metadata().is_ok_and(|file| {
            let shift = if file.uid() == lp.user {
                6
            } else if file.gid() == lp.group {
                3
            } else {
                0
            };
            file.mode() >> shift & rights == rights
        })
    };
    has(rights, path) && path.ancestors().skip(1).all(|folder| has(ENTER, folder))
}
