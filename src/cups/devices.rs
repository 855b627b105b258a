//! What CUPS finds attached to this machine.

use super::scheduler::cups_command;
use crate::devices::usb;
use crate::printer::{Identity, identify};
use crate::report::{Context, Error, Result};
use percent_encoding::percent_decode_str;
use std::path::Path;

/// These search the network, which is slow, and finds printers that are someone else's.
const SEARCHING_SCHEMES: &str = "dnssd,mdns,snmp,driverless,driverless-fax,bluetooth";

#[derive(Default)]
pub struct Attached {
    pub uri: String,
    /// Empty for a port or a cable that cannot tell what is on it.
    pub device_id: String,
}

impl Attached {
    /// A `usb://` URI holds the maker and the model, even while the printer is off.
    pub fn from_uri(uri: &str) -> Self {
        let place =
            uri.strip_prefix("usb://").and_then(|rest| rest.split('?').next()?.split_once('/'));
        let device_id = place.map(|(maker, model)| {
            let [maker, model] =
                [maker, model].map(|part| percent_decode_str(part).decode_utf8_lossy());
            format!("MFG:{maker};MDL:{model};")
        });
        Self { uri: uri.into(), device_id: device_id.unwrap_or_default() }
    }

    pub fn identity(&self) -> Option<Identity> {
        identify(&self.device_id)
    }
}

/// `scheme` leaves out every other kind of device. CUPS is asked for USB printers only if the
/// kernel's driver has none, since asking would break a job that the server is printing.
pub fn attached(scheme: Option<&str>) -> Result<Vec<Attached>> {
    let as_attached = |printer: usb::UsbPrinter| Attached {
        uri: printer.name.uri(),
        device_id: printer.device_id,
    };
    let on_usb: Vec<Attached> =
        usb::attached(Path::new(usb::DEVICES)).into_iter().map(as_attached).collect();
    match scheme {
        Some("usb") if !on_usb.is_empty() => Ok(on_usb),
        Some(scheme) => listed(["--include-schemes", scheme]),
        None if on_usb.is_empty() => listed(["--exclude-schemes", SEARCHING_SCHEMES]),
        None => {
            // A machine with only the server has no CUPS to ask.
            let others = listed(["--exclude-schemes", &format!("usb,{SEARCHING_SCHEMES}")]);
            Ok(on_usb.into_iter().chain(others.unwrap_or_default()).collect())
        }
    }
}

fn listed(filter: [&str; 2]) -> Result<Vec<Attached>> {
    let output = cups_command("lpinfo")
        .args(filter)
        .args(["-l", "-v"])
        .output()
        .doing("run lpinfo (install cups-client)")?;
    if !output.status.success() {
        return Err(Error::Document(format!(
            "CUPS would not list its devices ({}); check that it is running, and run this as root or as a member of the lpadmin group",
            String::from_utf8_lossy(&output.stderr).trim()
        )));
    }
    let mut devices: Vec<Attached> = Vec::new();
    for (key, value) in
        String::from_utf8_lossy(&output.stdout).lines().filter_map(|line| line.split_once(" = "))
    {
        // A printer chooses these bytes, and they end up on a terminal.
        let value: String = value.trim().chars().filter(|c| !c.is_control()).collect();
        match (key.trim(), devices.last_mut()) {
            ("Device: uri", _) => devices.push(Attached::from_uri(&value)),
            ("device-id", Some(device)) if !value.is_empty() => device.device_id = value,
            _ => {}
        }
    }
    // A bare scheme is only a backend's offer to be given an address.
    devices.retain(|device| device.uri.contains(':') && !device.uri.starts_with("pinfeed:"));
    devices.sort_by(|a, b| a.uri.cmp(&b.uri));
    Ok(devices)
}
