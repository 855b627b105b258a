//! An LPD job's control file. Banners and unknown lines mean nothing here.

use crate::serve::text::start_of;

/// RFC 1179 has names for no more.
pub const MOST_FILES: usize = 52;
const LONGEST_TEXT: usize = 255;

#[derive(Debug, Default, PartialEq)]
pub struct ControlFile {
    pub user: String,
    title: String,
    /// Those of the files that were sent, each of which may come before or after its print line.
    sources: Vec<String>,
    pub files: Vec<Printed>,
}

#[derive(Debug, PartialEq)]
pub struct Printed {
    /// Of its data file. This is never a path.
    pub name: Vec<u8>,
    pub copies: u32,
    pub has_carriage_control: bool,
}

fn as_text(bytes: &[u8]) -> String {
    let text = str::from_utf8(bytes)
        .map_or_else(|_| encoding_rs::WINDOWS_1252.decode(bytes).0, Into::into);
    let text = text.replace(char::is_control, " ");
    start_of(&text, LONGEST_TEXT).trim().into()
}

impl ControlFile {
    pub fn parse(file: &[u8]) -> Self {
        let mut control = Self::default();
        for (code, operand) in file.split(|&byte| byte == b'\n').filter_map(<[u8]>::split_first) {
            match code {
                b'P' => control.user = as_text(operand),
                b'J' => control.title = as_text(operand),
                b'N' => control.sources.push(as_text(operand)),
                b'c' | b'd' | b'f' | b'g' | b'l' | b'n' | b'o' | b'p' | b'r' | b't' | b'v' => {
                    control.print(operand.trim_ascii(), *code == b'r')
                }
                _ => {}
            }
        }
        control
    }

    fn print(&mut self, name: &[u8], has_carriage_control: bool) {
        // A further file could never come, so the job would never be whole.
        let has_room = self.files.len() <= MOST_FILES;
        match self.files.iter_mut().find(|file| file.name == name) {
            Some(file) => file.copies += 1,
            None if has_room && !name.contains(&b' ') && !name.is_empty() => {
                self.files.push(Printed { name: name.into(), copies: 1, has_carriage_control })
            }
            None => {}
        }
    }

    pub fn title_of(&self, file: usize) -> Option<&str> {
        let names = [Some(&self.title), self.sources.get(file), self.sources.first()];
        names.into_iter().flatten().map(String::as_str).find(|name| !name.is_empty())
    }
}
