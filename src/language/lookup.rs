//! Finds the rules of a language or of a model, and writes by them.

use super::command::Command;
use super::rules::Rules;
use super::{epson, escpos, ibm, microline, pcl};
use crate::printer::{CODE_PAGES, CodePage, Features, Language, Model};

impl Language {
    pub fn rules(self) -> &'static Rules {
        match self {
            Self::Epson => &epson::RULES,
            Self::Ibm => &ibm::RULES,
            Self::EscPos => &escpos::RULES,
            Self::Microline => &microline::RULES,
            Self::Pcl => &pcl::RULES,
        }
    }
}

/// A command has no spelling in the language, or a parameter does not fit.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0} cannot express a command that the job needs")]
pub struct Unwritable(&'static str);

/// Appends `command` in its shortest spelling. On failure nothing is appended.
pub fn write(command: &Command, language: Language, out: &mut Vec<u8>) -> Result<(), Unwritable> {
    let start = out.len();
    (language.rules().spell)(command, out).ok_or_else(|| {
        out.truncate(start);
        Unwritable(language.rules().name)
    })
}

impl Model {
    pub fn rules(&self) -> &'static Rules {
        self.language.rules()
    }

    pub fn language_name(&self) -> &'static str {
        if self.has(Features::ESCP2) && self.rules().has_double_byte_fonts {
            "ESC/P2"
        } else {
            self.rules().name
        }
    }

    /// Whether printers of this kind are sold with a double-byte font.
    pub fn may_have_double_byte(&self) -> bool {
        self.rules().has_double_byte_fonts && !self.head.is_coarse()
    }

    /// The code pages that a job can use if this unit holds them. A printer that cannot be told
    /// to load one may have any, set on its panel.
    pub fn selectable_code_pages(&self) -> impl Iterator<Item = &'static CodePage> {
        let can_name = |page: &&CodePage| {
            if self.has(Features::LOAD_CODE_PAGE) {
                (self.rules().load_code_page)(page).is_some()
            } else {
                self.has(Features::CHARACTER_TABLE)
            }
        };
        CODE_PAGES.iter().filter(can_name).filter(|page| !page.is_thai())
    }
}
