//! One pass over a message's tags before it is parsed. The `ipp` crate panics on a wrong inner
//! length, and takes quadratic time over deep collections.

const LARGEST_ATTRIBUTES: usize = 256 * 1024;
const MOST_VALUES: usize = 4096;
const DEEPEST_COLLECTION: usize = 8;
const HEADER_BYTES: usize = 8;
const END_OF_ATTRIBUTES: u8 = 0x03;
const BEGIN_COLLECTION: u8 = 0x34;
const END_COLLECTION: u8 = 0x37;
const WITH_LANGUAGE: [u8; 2] = [0x35, 0x36];

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum Refusal {
    #[error(
        "the request's attributes are past the limit of {LARGEST_ATTRIBUTES} bytes or {MOST_VALUES} values"
    )]
    TooLarge,
    #[error("the request's collections are nested past the limit of {DEEPEST_COLLECTION}")]
    TooDeep,
    #[error("the request is not well-formed IPP")]
    Malformed,
}

/// It remembers how far it got, so a message may arrive in any pieces.
#[derive(Default)]
pub struct Guard {
    checked: usize,
    depth: usize,
    values: usize,
}

/// What a two-byte length counts, and what follows that.
fn counted(bytes: &[u8]) -> Option<(&[u8], &[u8])> {
    let (length, rest) = bytes.split_first_chunk()?;
    rest.split_at_checked(u16::from_be_bytes(*length).into())
}

impl Guard {
    /// Given all that has arrived, the length of the header and attributes once they are whole.
    pub fn check(&mut self, received: &[u8]) -> Result<Option<usize>, Refusal> {
        while let Some([tag, rest @ ..]) = received.get(HEADER_BYTES + self.checked..) {
            self.checked += match tag {
                ..0x10 if self.depth > 0 => return Err(Refusal::Malformed),
                &END_OF_ATTRIBUTES => return Ok(Some(HEADER_BYTES + self.checked + 1)),
                ..0x10 => 1,
                _ => {
                    let Some((name, (value, _))) =
                        counted(rest).and_then(|(name, rest)| Some((name, counted(rest)?)))
                    else {
                        break;
                    };
                    self.take(*tag, name, value)?;
                    5 + name.len() + value.len()
                }
            };
            self.values += 1;
            if self.checked > LARGEST_ATTRIBUTES || self.values > MOST_VALUES {
                return Err(Refusal::TooLarge);
            }
        }
        Ok(None)
    }

    fn take(&mut self, tag: u8, name: &[u8], value: &[u8]) -> Result<(), Refusal> {
        let adds_up = || {
            counted(value)
                .and_then(|(_, text)| counted(text))
                .is_some_and(|(_, rest)| rest.is_empty())
        };
        if (self.depth > 0 && !name.is_empty()) || (WITH_LANGUAGE.contains(&tag) && !adds_up()) {
            return Err(Refusal::Malformed);
        }
        self.depth = match tag {
            BEGIN_COLLECTION if self.depth == DEEPEST_COLLECTION => return Err(Refusal::TooDeep),
            BEGIN_COLLECTION => self.depth + 1,
            END_COLLECTION => self.depth.checked_sub(1).ok_or(Refusal::Malformed)?,
            _ => self.depth,
        };
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(attributes: &[u8]) -> Result<Option<usize>, Refusal> {
        Guard::default().check(&[b"\x02\0\0\x0b\0\0\0\x01\x01", attributes, b"\x03%PDF"].concat())
    }

    #[test]
    fn it_finds_the_end_however_the_message_is_cut() {
        let whole = b"\x02\0\0\x0b\0\0\0\x01\x01\x44\0\x01a\0\x01b\x03%PDF";
        let mut guard = Guard::default();
        let found = (0..=whole.len()).find_map(|length| guard.check(&whole[..length]).unwrap());
        assert_eq!(found, Some(whole.len() - 4));
    }

    #[test]
    fn it_refuses_what_the_parser_cannot_bear() {
        let nested =
            |depth| [b"\x34\0\0\0\0".repeat(depth), b"\x37\0\0\0\0".repeat(depth)].concat();
        assert!(check(&nested(DEEPEST_COLLECTION)).is_ok());
        assert_eq!(check(&nested(DEEPEST_COLLECTION + 1)), Err(Refusal::TooDeep));
        assert_eq!(check(b"\x35\0\x01a\0\x04\0\x09en"), Err(Refusal::Malformed));
        assert_eq!(check(b"\x37\0\0\0\0"), Err(Refusal::Malformed));
        assert_eq!(check(&b"\x44\0\0\0\0".repeat(MOST_VALUES)), Err(Refusal::TooLarge));
    }
}
