//! Finds the device file of a USB printer.

use crate::printer::id_field;
use std::fs;
use std::path::{Path, PathBuf};

pub const DEVICES: &str = "/sys/class/usbmisc";

/// `devices` is the kernel's folder of them.
pub fn find(devices: &Path, maker: &str, model: &str, serial: Option<&str>) -> Option<PathBuf> {
    let is_it = |entry: &fs::DirEntry| {
        let read = |name: &str| {
            fs::read_to_string(entry.path().join("device").join(name)).unwrap_or_default()
        };
        let id = read("ieee1284_id");
        let (own_maker, own_model) =
            (id_field(&id, ["MFG", "MANUFACTURER"]), id_field(&id, ["MDL", "MODEL"]));
        // CUPS leaves the maker out of a model's name.
        let short_model = own_model.strip_prefix(own_maker).unwrap_or(own_model).trim();
        let has_serial = |serial: &str| {
            read("../serial").trim() == serial || id_field(&id, ["SN", "SERN"]) == serial
        };
        own_maker.eq_ignore_ascii_case(maker)
            && short_model.eq_ignore_ascii_case(model)
            && serial.is_none_or(has_serial)
    };
    let names = fs::read_dir(devices).ok()?.flatten().filter(is_it).map(|entry| entry.file_name());
    names.min().map(|name| Path::new("/dev/usb").join(name))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_printer_is_told_from_its_twin_by_its_serial_number() {
        let devices = tempfile::tempdir().unwrap();
        for (name, serial) in [("lp0", "A1"), ("lp1", "B2")] {
            let folder = devices.path().join(name);
            fs::create_dir_all(folder.join("device")).unwrap();
            fs::write(folder.join("device/ieee1284_id"), "MFG:EPSON;MDL:LX-350;").unwrap();
            fs::write(folder.join("serial"), format!("{serial}\n")).unwrap();
        }
        let found = |model, serial| find(devices.path(), "EPSON", model, serial);
        assert_eq!(found("LX-350", Some("B2")), Some("/dev/usb/lp1".into()));
        assert_eq!(
            [found("LX-350", None), found("FX-890", None)],
            [Some("/dev/usb/lp0".into()), None]
        );
    }
}
