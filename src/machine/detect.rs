//! Works out which kind of printer a stream was written for.
//!
//! Each likely printer reads the stream. The one that stumbles least and meets most of its own
//! commands wins; where nothing tells, 9-pin ESC/P does.

use super::Panel;
use crate::language::{Action, Command, CommandReader, Parser, ParserSettings, Setting, Switch};
use crate::printer::{Features, Head, Language, Model, permissive_model};
use std::io::{self, Read, Seek};

/// The evidence is in by then, and long captures are not read three times more.
const MOST_BYTES_EXAMINED: u64 = 8 << 20;

#[derive(Default)]
struct PrinterClues {
    score: i64,
    twenty_four_pin: bool,
    escp2: bool,
    alternate_graphics: bool,
    sets_feed_unit: bool,
    sixteen_dot: bool,
    has_return: bool,
}

impl PrinterClues {
    fn weigh(
        &mut self,
        language: Language,
        previous: &Command,
        command: &Command,
        offset: u64,
        bytes: &[u8],
    ) {
        let is_ibm = language == Language::Ibm;
        self.score += match command {
            Command::Unknown | Command::Truncated => -4,
            Command::Text(codes) => {
                -(codes.iter().filter(|&&code| code < b' ').count().min(4) as i64)
            }
            Command::Do(Action::Select | Action::CancelLine) if is_ibm && offset == 0 => 2,
            Command::Do(Action::SpacingSixth) if is_ibm => {
                2 * i64::from(matches!(previous, Command::Set(Setting::SpacingCoarse, _)))
            }
            // These take a parameter in one language only, so what follows tells.
            Command::Turn(Switch::AutoLineFeed | Switch::Proportional, _) if is_ibm => {
                if matches!(bytes, [_, _, 0 | 1]) { 1 } else { -2 }
            }
            Command::Do(Action::Elite) if is_ibm => 1,
            Command::CopyGlyphs => {
                if matches!(bytes, [_, _, 0, _, 0]) {
                    2
                } else {
                    -1
                }
            }
            Command::Set(Setting::FontAndQuality, 2..) => 1,
            Command::Set(Setting::NationalSet, 0..14) | Command::MoveBy(_) if !is_ibm => 2,
            _ if is_ibm && bytes.starts_with(b"\x1b[") => 2,
            _ => 0,
        };
        self.escp2 |= command.needs().contains(Features::ESCP2);
        match command {
            Command::Image { mode: 32.., .. } => {
                self.twenty_four_pin = true;
                self.alternate_graphics |= is_ibm && bytes.starts_with(b"\x1b*");
            }
            Command::FeedUnit(_) => {
                self.twenty_four_pin = true;
                self.sets_feed_unit = true;
            }
            Command::Set(Setting::Spacing360 | Setting::Ornament, _)
            | Command::Set(Setting::Typeface, 2..32)
            | Command::ReassignImage { mode: 32.., .. } => self.twenty_four_pin = true,
            Command::Score { .. } if !is_ibm => self.twenty_four_pin = true,
            Command::NineDotImage { data, .. } => {
                self.sixteen_dot |= data.iter().skip(1).step_by(2).any(|byte| byte & 0x7E != 0);
            }
            Command::Do(Action::CarriageReturn) => self.has_return = true,
            _ => {}
        }
    }
}

fn examine(
    source: &mut (impl Read + Seek),
    language: Language,
    head: Head,
    panel: &Panel,
) -> io::Result<PrinterClues> {
    source.rewind()?;
    let model = permissive_model(language, head, false);
    let reading = ParserSettings {
        skips_pcl: panel.skips_pcl,
        ..ParserSettings::of(&model, panel.upper_codes)
    };
    let mut reader = CommandReader::new(source, Parser::reading(language, reading));
    let mut evidence = PrinterClues::default();
    let mut previous = Command::Unknown;
    while let Some(next) = reader.read()?.filter(|next| next.offset < MOST_BYTES_EXAMINED) {
        evidence.weigh(language, &previous, &next.command, next.offset, next.bytes);
        previous = next.command;
    }
    Ok(evidence)
}

/// Returns a printer that can print the stream, and sets the switches that the bytes imply.
/// `only` is its language, where that is known to be Epson's or IBM's.
pub fn detect(
    source: &mut (impl Read + Seek),
    panel: &mut Panel,
    only: Option<Language>,
) -> io::Result<Model> {
    // A user's characters are the one thing that the two Epson heads read differently.
    let mut best = (Language::Epson, examine(source, Language::Epson, Head::Nine, panel)?);
    for (language, head) in [(Language::Epson, Head::TwentyFour), (Language::Ibm, Head::Nine)] {
        let mut evidence = examine(source, language, head, panel)?;
        let is_better = evidence.score > best.1.score || only.is_some_and(|only| only != best.0);
        if is_better && only.is_none_or(|only| only == language) {
            evidence.twenty_four_pin |= head == Head::TwentyFour;
            best = (language, evidence);
        }
    }
    let (language, evidence) = best;
    panel.sixteen_dot = evidence.sixteen_dot;
    panel.alternate_graphics |= evidence.alternate_graphics && !evidence.sets_feed_unit;
    panel.auto_return |= !evidence.has_return;
    let head =
        if evidence.twenty_four_pin || evidence.escp2 { Head::TwentyFour } else { Head::Nine };
    Ok(permissive_model(language, head, evidence.escp2))
}
