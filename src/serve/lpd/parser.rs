//! LPD's bytes into what they ask, as real hosts send them. It does no I/O.

use super::control::ControlFile;

const LONGEST_LINE: usize = 1024;
/// A host asks for copies with a line each.
const LARGEST_CONTROL: u64 = 512 * 1024;
/// Windows and CUPS announce this much or more for a file whose length they do not know.
const LEAST_FICTION: u64 = i32::MAX as u64;

#[derive(Debug, PartialEq)]
pub enum LpdEvent {
    /// Jobs follow for this queue.
    Receive(String),
    List(String),
    Remove {
        queue: String,
        user: String,
        jobs: Vec<String>,
    },
    /// Nothing is to be done, and nothing follows.
    End,
    /// The files so far are not wanted.
    Abort,
    /// A line that needs only its answer.
    Acknowledge,
    Control(ControlFile),
    /// With its name, and its length if that is known.
    DataStart(Vec<u8>, Option<u64>),
    Data(Vec<u8>),
    DataEnd,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Expecting {
    #[default]
    Command,
    Subcommand,
    /// With the bytes that are left, if that is known.
    Control(Option<u64>),
    Data(Option<u64>),
}

#[derive(Default)]
pub struct LpdParser {
    state: Expecting,
    /// A line or a control file, so far.
    held: Vec<u8>,
    /// Of a data file whose length was given as 0: up to two bytes of its start.
    start_of_unmeasured: Option<Vec<u8>>,
}

type Parsed = Result<Option<LpdEvent>, &'static str>;

impl LpdParser {
    /// Takes bytes from `input` up to the next event. `None` is for when it needs more.
    pub fn next(&mut self, input: &mut &[u8]) -> Parsed {
        while let Some(&byte) = input.first() {
            if let Expecting::Data(left @ (None | Some(1..))) = self.state {
                let length = left.map_or(input.len(), |left| left.min(input.len() as u64) as usize);
                self.state = Expecting::Data(left.map(|left| left - length as u64));
                if let Some(start) = &mut self.start_of_unmeasured {
                    start.extend(input.iter().take(2 - start.len()));
                }
                return Ok(input.split_off(..length).map(|data| LpdEvent::Data(data.into())));
            }
            *input = &input[1..];
            if let Some(event) = self.take(byte)? {
                return Ok(Some(event));
            }
        }
        Ok(None)
    }

    fn take(&mut self, byte: u8) -> Parsed {
        match (self.state, byte) {
            (Expecting::Control(None | Some(0)) | Expecting::Data(_), 0) => return self.close(),
            (Expecting::Control(Some(0)) | Expecting::Data(_), _) => {
                return Err("a file is longer than it was said to be");
            }
            (Expecting::Control(_), _) if self.held.len() as u64 > LARGEST_CONTROL => {
                return Err("the control file is too large");
            }
            (Expecting::Control(left), _) => {
                self.state = Expecting::Control(left.map(|left| left - 1))
            }
            (_, 0) if self.held.is_empty() => return Ok(None),
            (_, b'\n') => return self.line().map(Some),
            _ if self.held.len() > LONGEST_LINE => return Err("it does not speak LPD"),
            _ => {}
        }
        self.held.push(byte);
        Ok(None)
    }

    /// For when the sender has closed. That also ends a file, if the file lacks nothing.
    pub fn close(&mut self) -> Parsed {
        match std::mem::replace(&mut self.state, Expecting::Subcommand) {
            Expecting::Control(None | Some(0)) => {
                Ok(Some(LpdEvent::Control(ControlFile::parse(&std::mem::take(&mut self.held)))))
            }
            Expecting::Data(None | Some(0)) => Ok(Some(LpdEvent::DataEnd)),
            Expecting::Control(_) | Expecting::Data(_) => {
                Err("a file is shorter than it was said to be")
            }
            Expecting::Command | Expecting::Subcommand => Ok(None),
        }
    }

    /// Whether only the sender's closing can end the file that is coming.
    pub fn is_open_ended(&self) -> bool {
        self.state == Expecting::Data(None)
    }

    /// CUPS gives an empty file the length 0 and its closing NUL. Others mean "until I close" by 0.
    pub fn may_be_empty(&self) -> bool {
        self.is_open_ended() && self.start_of_unmeasured.as_deref() == Some(&[0])
    }

    fn line(&mut self) -> Result<LpdEvent, &'static str> {
        let line = std::mem::take(&mut self.held);
        let (code, rest) = line.split_first().ok_or("it does not speak LPD")?;
        let words: Vec<&[u8]> =
            rest.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty()).collect();
        let text = |word: &&[u8]| String::from_utf8_lossy(word).into_owned();
        let first = words.first().map(text).unwrap_or_default();
        if self.state == Expecting::Command {
            self.state = Expecting::Subcommand;
            return match code {
                1 => Ok(LpdEvent::End),
                2 => Ok(LpdEvent::Receive(first)),
                3 | 4 => Ok(LpdEvent::List(first)),
                5 => Ok(LpdEvent::Remove {
                    queue: first,
                    user: words.get(1).map(text).unwrap_or_default(),
                    jobs: words.iter().skip(2).map(text).collect(),
                }),
                _ => Err("it does not speak LPD"),
            };
        }
        let is_length = !first.is_empty() && first.bytes().all(|byte| byte.is_ascii_digit());
        let length = first.parse().ok().filter(|length| (1..LEAST_FICTION).contains(length));
        let name = words.last().copied().unwrap_or_default().to_vec();
        match code {
            1 => Ok(LpdEvent::Abort),
            2 if words.len() == 1 => Ok(LpdEvent::Receive(first)),
            2 | 4 if is_length => {
                self.state = Expecting::Control(length);
                Ok(LpdEvent::Acknowledge)
            }
            // The second is an AS/400's, for data of no stated length.
            3 | 5 if is_length || *code == 5 => {
                let length = if *code == 3 { length } else { None };
                self.state = Expecting::Data(length);
                self.start_of_unmeasured = (first == "0").then(Vec::new);
                Ok(LpdEvent::DataStart(name, length))
            }
            _ => Err("it does not speak LPD"),
        }
    }
}
