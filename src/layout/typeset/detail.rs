//! Measures how fine a picture's black-and-white detail is, as in a code or scanned type.

use crate::scene::Grey;

/// Ink must pass these to count as a change, so that a photograph's shades do not.
const LIGHT: u8 = 90;
const DARK: u8 = 150;
/// The picture is read along lines this many points apart.
const LINE_SPACING: f64 = 1.5;
/// Detail counts once this many places have it: the smallest QR code has several times more.
const FEWEST_PLACES: usize = 12;
/// And one change in this many must be part of it.
const CHANGES_PER_PLACE: usize = 12;
/// The narrow bars of a code are no wider, in points.
const WIDEST_BAR: f64 = 5.0;
/// Inks this close are one.
const SAME_INK: u8 = 6;

/// For each way, the lengths in points of every two runs together: a bar and the space after it.
#[derive(Default)]
pub struct Detail {
    pub across: Periods,
    pub down: Periods,
    /// The one dark ink of a code, which may be grey or coloured but must print solid.
    pub code_ink: Option<u8>,
}

#[derive(Default)]
pub struct Periods(Vec<f64>);

impl Periods {
    fn read(&mut self, line: impl Iterator<Item = u8>, scale: f64) {
        let mut is_dark = false;
        let mut changes = Vec::new();
        for (at, ink) in line.enumerate() {
            if if is_dark { ink < LIGHT } else { ink > DARK } {
                is_dark = !is_dark;
                changes.push(at as f64 / scale);
            }
        }
        self.0.extend(changes.windows(3).map(|three| three[2] - three[0]));
    }

    /// Whether much of it has bars and spaces narrower than `points`.
    pub fn is_finer_than(&self, points: f64) -> bool {
        let places = self.0.iter().filter(|&&period| period < 2.0 * points).count();
        places >= FEWEST_PLACES.max(self.0.len() / CHANGES_PER_PLACE)
    }
}

/// The dark ink that most of the inked pixels have. A photograph has none.
fn sole_dark_ink(grey: &Grey) -> Option<u8> {
    let mut counts = [0_usize; 256];
    for &ink in grey.rows().flatten() {
        counts[usize::from(ink)] += 1;
    }
    let among = |from: u8, to: u8| counts[from.into()..=to.into()].iter().sum::<usize>();
    let commonest = (DARK..=u8::MAX).max_by_key(|&ink| counts[usize::from(ink)])?;
    let alike = among(commonest - SAME_INK, commonest.saturating_add(SAME_INK));
    (2 * alike > among(LIGHT, u8::MAX)).then_some(commonest)
}

impl Detail {
    /// Whether it is mostly narrow upright bars.
    pub fn is_bar_code(&self) -> bool {
        self.across.is_finer_than(WIDEST_BAR)
            && self.across.0.len() > CHANGES_PER_PLACE * self.down.0.len()
    }

    pub fn of(grey: &Grey) -> Self {
        let spacing = |scale: f64| (scale * LINE_SPACING).ceil() as usize;
        let mut detail = Self::default();
        for row in grey.rows().step_by(spacing(grey.scale.y)) {
            detail.across.read(row.iter().copied(), grey.scale.x);
        }
        for x in (0..grey.width()).step_by(spacing(grey.scale.x)) {
            detail.down.read(grey.rows().map(|row| row[x]), grey.scale.y);
        }
        if detail.across.is_finer_than(WIDEST_BAR) {
            detail.code_ink = sole_dark_ink(grey);
        }
        detail
    }
}
