//! The lines of PJL before a job, which say what a reset goes back to.

use super::page::PclPage;

#[derive(Clone, Copy, Default)]
pub struct JobDefaults {
    pub page: PclPage,
    /// 0 unless it is said.
    pub copies: u16,
}

impl JobDefaults {
    /// `line` is what follows `@PJL`. Says whether it changed anything.
    pub fn take(&mut self, line: &[u8]) -> bool {
        let line = String::from_utf8_lossy(line).to_uppercase().replace('=', " ");
        let ["SET" | "DEFAULT", name, value] = line.split_whitespace().collect::<Vec<_>>()[..]
        else {
            return false;
        };
        match name {
            "PAPER" => self.page = self.page.on_paper_named(value).unwrap_or(self.page),
            "ORIENTATION" => self.page = self.page.turned(value == "LANDSCAPE"),
            "COPIES" | "QTY" => self.copies = self.copies.max(value.parse().unwrap_or(0)),
            _ => return false,
        }
        true
    }
}
