//! The settings of a serial line.

use rustix::termios::{self, ControlModes, InputModes, OptionalActions};
use std::fs::File;
use std::io;

#[derive(Clone, Debug, PartialEq)]
pub struct SerialLine {
    baud: u32,
    control: ControlModes,
    has_soft_flow: bool,
    pub names_flow: bool,
    /// The printer lowers DTR, which is our DSR, while it takes nothing.
    pub waits_for_dsr: bool,
}

impl SerialLine {
    /// `setting` gives a value from the URI. The error finishes "the device must be ...".
    pub fn new<'a>(setting: &dyn Fn(&str) -> Option<&'a str>) -> Result<Self, String> {
        let none = ControlModes::empty();
        // The first choice is the usual one.
        let chosen = |key: &str, choices: &[(&str, ControlModes)]| {
            let found =
                choices.iter().find(|choice| setting(key).is_none_or(|value| value == choice.0));
            let names = || choices.iter().map(|choice| choice.0).collect::<Vec<_>>().join(", ");
            found.map(|choice| choice.1).ok_or_else(|| format!("given {key} as one of {}", names()))
        };
        let control = chosen("bits", &[("8", ControlModes::CS8), ("7", ControlModes::CS7)])?
            | chosen(
                "parity",
                &[
                    ("none", none),
                    ("even", ControlModes::PARENB),
                    ("odd", ControlModes::PARENB | ControlModes::PARODD),
                    ("space", ControlModes::PARENB | ControlModes::CMSPAR),
                    ("mark", ControlModes::PARENB | ControlModes::CMSPAR | ControlModes::PARODD),
                ],
            )?
            | chosen("stop", &[("1", none), ("2", ControlModes::CSTOPB)])?
            | chosen(
                "flow",
                &[
                    ("hard", ControlModes::CRTSCTS),
                    ("soft", none),
                    ("rtscts", ControlModes::CRTSCTS),
                    ("dtrdsr", none),
                    ("none", none),
                ],
            )?;
        let baud =
            setting("baud").map_or(Some(9600), |baud| baud.parse().ok().filter(|&baud| baud > 0));
        let has_soft_flow = setting("flow") == Some("soft");
        Ok(Self {
            baud: baud.ok_or("given a baud such as 9600")?,
            control,
            has_soft_flow,
            names_flow: setting("flow").is_some(),
            waits_for_dsr: setting("flow") == Some("dtrdsr"),
        })
    }

    pub fn apply(&self, port: &File) -> io::Result<()> {
        let mut modes = termios::tcgetattr(port)?;
        modes.make_raw();
        modes.set_speed(self.baud)?;
        modes.control_modes -= ControlModes::CSIZE
            | ControlModes::PARENB
            | ControlModes::PARODD
            | ControlModes::CMSPAR
            | ControlModes::CSTOPB
            | ControlModes::CRTSCTS;
        modes.control_modes |= self.control | ControlModes::CLOCAL | ControlModes::CREAD;
        modes.input_modes.set(InputModes::IXON, self.has_soft_flow);
        Ok(termios::tcsetattr(port, OptionalActions::Now, &modes)?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_flow_and_parity_of_cups_is_known() {
        let line = |flow: &'static str, parity: &'static str| {
            let setting = |key: &str| {
                [("flow", flow), ("parity", parity)]
                    .iter()
                    .find(|own| own.0 == key)
                    .map(|own| own.1)
            };
            SerialLine::new(&setting).unwrap()
        };
        assert_eq!(line("rtscts", "none"), line("hard", "none"));
        assert!(line("dtrdsr", "none").waits_for_dsr && !line("dtrdsr", "none").has_soft_flow);
        assert_eq!(
            line("soft", "mark").control - line("soft", "space").control,
            ControlModes::PARODD
        );
    }
}
