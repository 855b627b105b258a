//! The samples that each try one command, or one of the printer's fonts.

use super::sheets::{LINE, Place, Sheets, at_column};
use crate::language::{Action, Command, Setting, Switch};
use crate::plan::select_code_page;
use crate::printer::{CodePage, DoubleByte, Features, Glyph, Length, Pitch, Quirks, Style};

const RETURN: Command = Command::Do(Action::CarriageReturn);
const TAB: Command = Command::Do(Action::Tab);
const LETTERS: &str = "ABC123";
/// Each of the four double-byte sets has it under another code, and it is easy to draw.
const IDEOGRAPH: char = '中';

/// A feature, its name, and the commands that use it to reach a column or a line.
type Try<'a> = (Features, &'a str, &'a dyn Fn(u8) -> Vec<Command>);

fn text(text: &str) -> Command {
    Command::Text(text.into())
}

fn spaces(count: usize) -> Command {
    text(&" ".repeat(count))
}

/// A sample of `feature`, if the model is taken to have it.
fn sample_of(sheets: &mut Sheets, feature: Features, name: &str, lines: i32) -> Option<Place> {
    let (option, _) = Features::OPTIONAL.iter().find(|known| known.1.contains(feature))?;
    sheets.model.has(feature).then(|| sheets.sample(name, lines, &format!("Lacks={option}")))
}

pub fn type_styles(sheets: &mut Sheets) {
    let model = sheets.model;
    for pitch in model.pitches().skip(1) {
        let name = format!("Width at {} cpi", pitch.cpi());
        let place = match pitch {
            Pitch::Fifteen => sample_of(sheets, Features::PITCH_15, &name, 1),
            Pitch::CondensedElite => sample_of(sheets, Features::PITCH_20, &name, 1),
            _ => Some(sheets.sample(&name, 1, "cpi=10")),
        };
        let Some(place) = place else { continue };
        sheets.draw_text(place, Style::at(pitch), &LETTERS.repeat(2));
        sheets.write_in(at_column(place.tried), place.y, Style::at(pitch), &LETTERS.repeat(2));
    }
    let plain = Style::default();
    let switch = |switch: Switch| [true, false].map(|on| Command::Turn(switch, on));
    let setting =
        |setting: Setting, value: u8| [value, 0].map(|value| Command::Set(setting, value));
    let letter_quality = match (model.rules().font_sets_quality, model.typefaces.first()) {
        (true, Some(face)) => setting(Setting::FontAndQuality, face.1),
        _ => switch(Switch::LetterQuality),
    };
    let tries = [
        (Features::ITALIC, "Italic", Some(Style { italic: true, ..plain }), switch(Switch::Italic)),
        (
            Features::MASTER_SELECT,
            "Master select",
            Some(Style { wide: true, ..plain }),
            setting(Setting::MasterSelect, 0x20),
        ),
        (
            Features::CHARACTER_GAP,
            "Letter spacing",
            Some(Style { gap: Length::step(10), ..plain }),
            setting(Setting::CharacterGap, 12),
        ),
        (Features::LETTER_QUALITY, "Letter quality", None, letter_quality),
    ];
    for (feature, name, looks, [on, off]) in tries {
        let Some(place) = sample_of(sheets, feature, name, 1) else { continue };
        match looks {
            Some(style) => sheets.draw_text(place, style, LETTERS),
            None => sheets.write(place.wanted, place.y, &format!("{LETTERS}, finer")),
        }
        sheets.probe(place.y, vec![spaces(place.tried), on, text(LETTERS), off], Length::ZERO);
    }
}

/// Each puts an X between brackets.
pub fn moves(sheets: &mut Sheets) {
    let model = sheets.model;
    let margin = |column: u8| model.rules().left_margin(column);
    let tries: [Try; 5] = [
        (Features::ABSOLUTE_MOVE, "Absolute move", &|column| {
            vec![Command::MoveTo(u16::from(column) * 6)]
        }),
        (Features::RELATIVE_MOVE, "Relative move", &|column| {
            vec![Command::MoveBy(i32::from(column) * 12)]
        }),
        (Features::TAB_LIST, "Tab stops", &|column| {
            vec![Command::Tabs(vec![column + model.rules().first_number]), TAB]
        }),
        (Features::TAB_INCREMENT, "Tab increment", &|column| {
            vec![
                Command::TabEvery { vertical: false, step: column / 2 },
                TAB,
                TAB,
                spaces(usize::from(column % 2)),
            ]
        }),
        (Features::LEFT_MARGIN, "Left margin", &|column| vec![margin(column), RETURN]),
    ];
    for (feature, name, reach) in tries {
        let Some(place) = sample_of(sheets, feature, name, 1) else { continue };
        sheets.write(place.wanted, place.y, "[X]");
        sheets.write(place.tried, place.y, "[ ]");
        let undo = (feature == Features::LEFT_MARGIN).then(|| vec![RETURN, margin(0), RETURN]);
        sheets.probe(
            place.y,
            [reach(place.tried as u8 + 1), vec![text("X")], undo.unwrap_or_default()].concat(),
            Length::ZERO,
        );
    }
}

/// Each puts an X one line under a V. Vertical stops count from a top of form, if that is known.
pub fn feeds(sheets: &mut Sheets, knows_top: bool) {
    let rules = sheets.model.rules();
    let first_line = rules.first_number;
    let sixth = Command::Do(Action::SpacingSixth);
    let in_sixths = vec![Command::Set(Setting::SpacingCoarse, 12), sixth.clone()];
    let in_sixths = if rules.stores_spacing { in_sixths } else { vec![sixth] };
    let tries: [Try; 3] = [
        (Features::VERTICAL_TABS, "Vertical tab", &|line| {
            let stops = Command::VerticalTabs { channel: 0, lines: vec![line + first_line] };
            [in_sixths.clone(), vec![stops, Command::Do(Action::VerticalTab)]].concat()
        }),
        (Features::FEED_360, "Fine feed", &|_| {
            vec![Command::Set(Setting::Spacing360, 60), Command::Do(Action::LineFeed)]
        }),
        (Features::ESCP2, "ESC/P2 feed", &|_| vec![Command::Unit(10), Command::FeedBy(60)]),
    ];
    for (feature, name, feed) in tries.into_iter().skip(usize::from(!knows_top)) {
        let Some(place) = sample_of(sheets, feature, name, 2) else { continue };
        for column in [place.wanted, place.tried] {
            sheets.write(column, place.y, "V");
        }
        sheets.write(place.wanted, place.y + LINE, "X");
        let commands =
            [feed(place.y.steps(LINE) as u8 + 1), vec![RETURN, spaces(place.tried), text("X")]];
        sheets.probe(place.y, commands.concat(), LINE);
    }
}

pub fn double_byte(sheets: &mut Sheets) {
    let model = sheets.model;
    if model.double_byte.is_none() && !model.suffers(Quirks::MAY_PAIR_BYTES) {
        return;
    }
    sheets.paragraph("Set these if the two sides are the SAME:");
    for set in DoubleByte::ALL {
        let place = sheets.sample(
            &format!("{} font", set.name()),
            1,
            &format!("DoubleByte={}", set.name()),
        );
        let size = Length::fraction(24, 180);
        sheets.draw((at_column(place.wanted), place.y), 180, (size, size), |x, y| {
            x == 11
                || ((2..=20).contains(&x) && (y == 6 || y == 15))
                || ((6..=15).contains(&y) && (x == 2 || x == 20))
        });
        let code = Command::Text(set.code(IDEOGRAPH).unwrap_or_default().to_be_bytes().into());
        let [on, off] = [true, false].map(Command::DoubleByte);
        sheets.probe(place.y, vec![spaces(place.tried), on, code, off], Length::ZERO);
    }
}

/// First those `in_use`, and then some that the unit may hold besides.
pub fn code_pages(sheets: &mut Sheets, in_use: &[&'static CodePage]) {
    let model = sheets.model;
    let is_on_panel = !model.has(Features::LOAD_CODE_PAGE);
    let in_use = &in_use[..in_use.len().min(if is_on_panel { 1 } else { usize::MAX })];
    let usual = ["437", "850", "858", "852", "857", "866"].into_iter().filter_map(CodePage::named);
    let can_have = |page: &&CodePage| model.selectable_code_pages().any(|own| own == *page);
    let further: Vec<&CodePage> =
        usual.filter(can_have).filter(|page| !in_use.contains(page)).collect();
    for page in in_use.iter() {
        code_page(sheets, page, "None");
    }
    if !further.is_empty() {
        sheets.paragraph("Set these if the two sides are the SAME:");
    }
    for page in further.iter() {
        code_page(sheets, page, page.name);
    }
}

fn code_page(sheets: &mut Sheets, page: &CodePage, option: &str) {
    let model = sheets.model;
    let table = page.upper_half();
    let character = |code: u8| table[usize::from(code - 0x80)];
    let is_drawable = |&code: &u8| Glyph::find(character(code), model.head).is_some();
    let codes: Vec<u8> =
        [0xA4, 0xB5, 0xC6, 0xD5, 0xE0, 0xE8].into_iter().filter(is_drawable).collect();
    let place =
        sheets.sample(&format!("Code page {}", page.name), 1, &format!("CodePages={option}"));
    sheets.write(place.wanted, place.y, &codes.iter().copied().map(character).collect::<String>());
    let printed = vec![
        Command::Turn(Switch::UpperPrintable, true),
        spaces(place.tried),
        Command::Text(codes),
    ];
    sheets.probe(place.y, [select_code_page(page, model), printed].concat(), Length::ZERO);
}
