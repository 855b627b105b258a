//! The proportional typefaces of a PCL printer, by their widths.

use super::Length;
use std::sync::LazyLock;
use unicode_normalization::UnicodeNormalization;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LaserFamily {
    CgTimes,
    TimesNewRoman,
    Univers,
    Arial,
}

/// One of them at a size.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LaserType {
    pub family: LaserFamily,
    pub em: Length,
}

/// For each family, in their order, the rows of its styles.
static WIDTHS: LazyLock<Vec<Vec<Vec<i32>>>> = LazyLock::new(|| {
    let lines = include_str!("laser_widths.tsv").lines();
    let rows: Vec<(&str, &str)> = lines.filter_map(|line| line.split_once('\t')).collect();
    let numbers =
        |row: &(&str, &str)| row.1.split(' ').filter_map(|width| width.parse().ok()).collect();
    rows.chunk_by(|a, b| a.0 == b.0).map(|family| family.iter().map(numbers).collect()).collect()
});

impl LaserFamily {
    pub fn has_serifs(self) -> bool {
        matches!(self, Self::CgTimes | Self::TimesNewRoman)
    }
}

impl LaserType {
    /// A letter with an accent is as wide as without it, and any other as an `n`.
    pub fn width(self, character: char, is_bold: bool, is_italic: bool) -> Length {
        let styles = &WIDTHS[self.family as usize];
        let row = &styles[(usize::from(is_bold) + 2 * usize::from(is_italic)) % styles.len()];
        let plain = character.nfkd().next().filter(|plain| (' '..='~').contains(plain));
        self.em.scaled(f64::from(row[plain.unwrap_or('n') as usize - ' ' as usize]) / 1000.0)
    }
}
