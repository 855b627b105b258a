//! Epson's national sets, which put accented letters in the place of twelve ASCII characters.

/// The ASCII codes that a national set may redefine.
pub const NATIONAL_SLOTS: &[u8; 12] = b"#$@[\\]^`{|}~";

const SETS: [(u8, &str); 15] = [
    (0, "#$@[\\]^`{|}~"),
    (1, "#$à°ç§^`éùè¨"),
    (2, "#$§ÄÖÜ^`äöüß"),
    (3, "£$@[\\]^`{|}~"),
    (4, "#$@ÆØÅ^`æøå~"),
    (5, "#¤ÉÄÖÅÜéäöåü"),
    (6, "#$@°\\é^ùàòèì"),
    (7, "₧$@¡Ñ¿^`¨ñ}~"),
    (8, "#$@[¥]^`{|}~"),
    (9, "#¤ÉÆØÅÜéæøåü"),
    (10, "#$ÉÆØÅÜéæøåü"),
    (11, "#$á¡Ñ¿é`íñóú"),
    (12, "#$á¡Ñ¿éüíñóú"),
    (13, "#$@[₩]^`{|}~"),
    (64, "#$§°’”¶`©®†™"),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NationalSet {
    /// The parameter of `ESC R`.
    pub number: u8,
    characters: &'static str,
}

impl Default for NationalSet {
    fn default() -> Self {
        Self::USA
    }
}

impl NationalSet {
    pub const USA: Self = Self { number: 0, characters: SETS[0].1 };

    pub fn numbered(number: u8) -> Option<Self> {
        SETS.into_iter()
            .find(|set| set.0 == number)
            .map(|(number, characters)| Self { number, characters })
    }

    /// The character that an ASCII code prints.
    pub fn decode(self, code: u8) -> char {
        let slot = NATIONAL_SLOTS.iter().position(|&slot| slot == code);
        slot.and_then(|slot| self.characters.chars().nth(slot)).unwrap_or(char::from(code))
    }

    /// The twelve characters with their codes.
    pub fn entries(self) -> impl Iterator<Item = (char, u8)> {
        self.characters.chars().zip(*NATIONAL_SLOTS)
    }
}
