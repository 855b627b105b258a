//! The USB printers that the kernel's driver has, named as CUPS would name them. CUPS's own listing
//! takes each from that driver, which breaks a job that is printing.

use crate::printer::id_field;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use std::fs;
use std::path::{Path, PathBuf};

pub const DEVICES: &str = "/sys/class/usbmisc";
const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_');
const SHORT_MAKERS: [(&str, &str); 2] =
    [("Hewlett-Packard", "HP"), ("Lexmark International", "Lexmark")];

/// What a `usb://` URI says.
#[derive(Clone, Debug, PartialEq)]
pub struct Name {
    pub maker: String,
    pub model: String,
    pub serial: Option<String>,
}

pub struct UsbPrinter {
    pub name: Name,
    /// As it was when the cable was plugged in. It is empty if the printer was off.
    pub device_id: String,
    pub path: PathBuf,
}

impl Name {
    pub fn uri(&self) -> String {
        let escaped = |part| utf8_percent_encode(part, ESCAPED);
        let serial = self.serial.as_ref().map(|serial| format!("?serial={}", escaped(serial)));
        format!(
            "usb://{}/{}{}",
            escaped(&self.maker),
            escaped(&self.model),
            serial.unwrap_or_default()
        )
    }
}

fn first_given<'a>(choices: &[&'a str]) -> &'a str {
    choices.iter().find(|choice| !choice.is_empty()).copied().unwrap_or_default()
}

fn read(entry: &fs::DirEntry) -> UsbPrinter {
    let file = |name: &str| {
        let bytes = fs::read(entry.path().join("device").join(name)).unwrap_or_default();
        // A printer chooses these bytes, and they end up on a terminal.
        String::from_utf8_lossy(&bytes).trim().replace(char::is_control, "")
    };
    let device_id = file("ieee1284_id");
    let [cable_maker, cable_model, serial] =
        ["../manufacturer", "../product", "../serial"].map(file);
    let field = |keys| id_field(&device_id, keys);
    let given_maker = first_given(&[field(["MFG", "MANUFACTURER"]), &cable_maker]);
    let description = if given_maker.is_empty() { field(["DES", "DESCRIPTION"]) } else { "" };
    let model = first_given(&[field(["MDL", "MODEL"]), &cable_model, description]);
    let short_maker = SHORT_MAKERS.iter().find(|maker| maker.0.eq_ignore_ascii_case(given_maker));
    let first_word = model.split(' ').next().unwrap_or_default();
    let maker =
        first_given(&[short_maker.map_or(given_maker, |maker| maker.1), first_word, "Unknown"]);
    let model = match model.split_at_checked(maker.len()) {
        Some((start, rest)) if start.eq_ignore_ascii_case(maker) && rest.starts_with(' ') => {
            rest.trim()
        }
        _ => first_given(&[model, if maker == "Unknown" { "Printer" } else { "Unknown Model" }]),
    };
    let name = Name {
        maker: maker.into(),
        model: model.into(),
        serial: Some(serial).filter(|serial| !serial.is_empty()),
    };
    UsbPrinter { name, device_id, path: Path::new("/dev/usb").join(entry.file_name()) }
}

/// `devices` is the kernel's folder of them.
pub fn attached(devices: &Path) -> Vec<UsbPrinter> {
    let entries = fs::read_dir(devices).into_iter().flatten().flatten();
    let is_printer = |entry: &fs::DirEntry| entry.file_name().to_string_lossy().starts_with("lp");
    let mut printers: Vec<UsbPrinter> =
        entries.filter(is_printer).map(|entry| read(&entry)).collect();
    printers.sort_by(|a, b| a.path.cmp(&b.path));
    printers
}

/// A serial number is enough where only one printer has it, since a cable may not know its printer.
pub fn find(devices: &Path, wanted: &Name) -> Option<PathBuf> {
    let has_serial = |printer: &UsbPrinter| {
        let in_id =
            ["SN", "SERN", "SERIALNUMBER"].map(|key| id_field(&printer.device_id, [key; 2]));
        wanted.serial.as_deref().is_none_or(|serial| {
            printer.name.serial.as_deref() == Some(serial) || in_id.contains(&serial)
        })
    };
    let has_name = |printer: &&UsbPrinter| {
        printer.name.maker.eq_ignore_ascii_case(&wanted.maker)
            && printer.name.model.eq_ignore_ascii_case(&wanted.model)
    };
    let printers: Vec<UsbPrinter> = attached(devices).into_iter().filter(has_serial).collect();
    let only = if wanted.serial.is_some() && printers.len() == 1 { printers.first() } else { None };
    printers.iter().find(has_name).or(only).map(|printer| printer.path.clone())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each has its device ID, and the cable's maker, product and serial number.
    fn kernel_folder(printers: &[[&str; 4]]) -> tempfile::TempDir {
        let devices = tempfile::tempdir().unwrap();
        for (number, values) in printers.iter().enumerate() {
            let folder = devices.path().join(format!("lp{number}"));
            fs::create_dir_all(folder.join("device")).unwrap();
            for (name, value) in
                ["device/ieee1284_id", "manufacturer", "product", "serial"].iter().zip(values)
            {
                fs::write(folder.join(name), format!("{value}\n")).unwrap();
            }
        }
        devices
    }

    #[test]
    fn printers_are_named_as_cups_names_them() {
        let devices = kernel_folder(&[
            ["MFG:EPSON;MDL:Epson LX-350;", "", "", "A1"],
            ["MANUFACTURER:Lexmark International;MODEL:Lexmark 2580 Plus;", "", "", ""],
            ["", "Prolific", "IEEE-1284 Controller", ""],
            ["DES:OKI ML320;", "", "", ""],
            ["", "", "", ""],
        ]);
        let uris: Vec<String> =
            attached(devices.path()).iter().map(|printer| printer.name.uri()).collect();
        assert_eq!(
            uris,
            [
                "usb://EPSON/LX-350?serial=A1",
                "usb://Lexmark/2580%20Plus",
                "usb://Prolific/IEEE-1284%20Controller",
                "usb://OKI/ML320",
                "usb://Unknown/Printer"
            ]
        );
    }

    #[test]
    fn a_printer_is_told_from_its_twin_by_its_serial_number_even_if_it_was_off() {
        let twin = "MFG:EPSON;MDL:LX-350;";
        let devices =
            kernel_folder(&[[twin, "", "", "A1"], [twin, "", "", "B2"], ["", "", "", "C3"]]);
        let found = |model: &str, serial: Option<&str>| {
            let name = Name {
                maker: "EPSON".into(),
                model: model.into(),
                serial: serial.map(String::from),
            };
            find(devices.path(), &name)
        };
        assert_eq!(found("LX-350", Some("B2")), Some("/dev/usb/lp1".into()));
        assert_eq!(found("LX-350", Some("C3")), Some("/dev/usb/lp2".into()));
        assert_eq!(found("LX-350", None), Some("/dev/usb/lp0".into()));
        assert_eq!(found("FX-890", None), None);
    }
}
