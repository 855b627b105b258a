//! The devices that this machine has, which are all that the page may offer besides addresses.

use crate::devices::usb;
use std::path::Path;

pub struct FoundDevice {
    pub uri: String,
    /// What the printer says that it is.
    pub device_id: String,
}

/// Looks only at the kernel's lists, and opens nothing.
pub fn found_devices() -> Vec<FoundDevice> {
    let on_usb = usb::attached(Path::new(usb::DEVICES)).into_iter();
    let mut found: Vec<FoundDevice> = on_usb
        .map(|printer| FoundDevice { uri: printer.name.uri(), device_id: printer.device_id })
        .collect();
    for (class, scheme) in [("/sys/class/printer", "parallel"), ("/sys/class/tty", "serial")] {
        // The kernel lists serial ports that the board lacks, with a type of 0.
        let is_real = |path: &Path| {
            path.join("device").exists()
                && !std::fs::read(path.join("type")).is_ok_and(|kind| kind == b"0\n")
        };
        let entries = std::fs::read_dir(class)
            .into_iter()
            .flatten()
            .flatten()
            .filter(|entry| is_real(&entry.path()));
        let mut uris: Vec<String> = entries
            .map(|entry| format!("{scheme}:/dev/{}", entry.file_name().to_string_lossy()))
            .collect();
        uris.sort();
        found.extend(uris.into_iter().map(|uri| FoundDevice { uri, device_id: String::new() }));
    }
    found
}
