//! Reads a sum of money from a cell, and never guesses its decimal mark.

/// Up to 999 million millions.
const MOST_DIGITS: usize = 15;
const CURRENCY_SIGNS: [char; 7] = ['$', '£', '€', '₹', '¥', '₱', '₦'];
/// Besides whichever of the point and the comma is not the decimal mark.
const GROUP_MARKS: [char; 5] = [' ', '\u{A0}', '\u{202F}', '\'', '’'];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoAmount {
    NoNumber,
    /// It is one number with a decimal point, and another with a decimal comma.
    Ambiguous,
    FinerThanHundredths,
    TooLarge,
}

/// Those that a column's cells have shown.
#[derive(Clone, Copy, Default)]
pub struct DecimalMarks {
    has_point: bool,
    has_comma: bool,
}

/// The digits before the mark, and after it.
#[derive(PartialEq)]
struct AmountDigits<'a>(String, &'a str);

fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// In threes, or as in India: twos, and then a three.
fn is_well_grouped(groups: &[&str]) -> bool {
    let [first, middle @ .., last] = groups else { return true };
    let are_all = |size: usize| {
        (1..=size).contains(&first.len()) && middle.iter().all(|group| group.len() == size)
    };
    last.len() == 3 && !first.starts_with('0') && (are_all(3) || are_all(2))
}

fn reading(cell: &str, mark: char, other: char) -> Option<AmountDigits<'_>> {
    let figures = cell.trim_matches(CURRENCY_SIGNS).trim();
    let (whole, fraction) = figures.split_once(mark).unwrap_or((figures, ""));
    let group_mark = whole.chars().find(|sign| *sign == other || GROUP_MARKS.contains(sign));
    let groups: Vec<&str> = whole.split(group_mark.unwrap_or(other)).collect();
    let digits = groups.concat();
    let is_number = is_digits(&digits) && is_digits(fraction) && digits.len() + fraction.len() > 0;
    (is_number && is_well_grouped(&groups)).then_some(AmountDigits(digits, fraction))
}

fn readings(cell: &str) -> [Option<AmountDigits<'_>>; 2] {
    [reading(cell, '.', ','), reading(cell, ',', '.')]
}

impl DecimalMarks {
    pub fn note(&mut self, cell: &str) {
        match readings(cell) {
            [Some(_), None] => self.has_point = true,
            [None, Some(_)] => self.has_comma = true,
            _ => {}
        }
    }

    /// In hundredths.
    pub fn amount(self, cell: &str) -> Result<u64, NoAmount> {
        let AmountDigits(whole, fraction) = match readings(cell) {
            [None, None] => return Err(NoAmount::NoNumber),
            [Some(only), None] | [None, Some(only)] => only,
            [Some(one), Some(other)] if one == other => one,
            _ if self.has_point == self.has_comma => return Err(NoAmount::Ambiguous),
            [Some(with_point), _] if self.has_point => with_point,
            [_, Some(with_comma)] => with_comma,
        };
        let fraction = fraction.trim_end_matches('0');
        if fraction.len() > 2 {
            return Err(NoAmount::FinerThanHundredths);
        }
        let whole = whole.trim_start_matches('0');
        if whole.len() > MOST_DIGITS {
            return Err(NoAmount::TooLarge);
        }
        format!("{whole}{fraction:0<2}").parse().map_err(|_| NoAmount::NoNumber)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn in_column(cell: &str, others: &[&str]) -> Result<u64, NoAmount> {
        let mut marks = DecimalMarks::default();
        for cell in others.iter().chain([&cell]) {
            marks.note(cell);
        }
        marks.amount(cell)
    }

    #[test]
    fn a_cell_that_can_be_read_only_one_way_needs_no_column() {
        for cell in [
            "1250.5",
            "1,250.50",
            "1.250,50",
            "1 250,5",
            "1'250.50",
            "£1250.50",
            "1250,50 €",
            "01250.500",
        ] {
            assert_eq!(in_column(cell, &[]), Ok(125_050), "{cell}");
        }
        assert_eq!(in_column("12,34,567", &[]), Ok(123_456_700));
        assert_eq!(in_column("0.250", &[]), Ok(25));
    }

    #[test]
    fn three_digits_after_one_mark_are_read_only_as_the_column_settles() {
        assert_eq!(in_column("1.250", &["7", "2.500"]), Err(NoAmount::Ambiguous));
        assert_eq!(in_column("1.250", &["7.50", "7,50"]), Err(NoAmount::Ambiguous));
        assert_eq!(in_column("1.250", &["7,50"]), Ok(125_000));
        assert_eq!(in_column("1.250", &["7.50"]), Ok(125));
        assert_eq!(in_column("1,250", &["1,000,000"]), Ok(125_000));
        assert_eq!(in_column("1.255", &["7.50"]), Err(NoAmount::FinerThanHundredths));
    }

    #[test]
    fn what_is_no_sum_to_pay_is_refused() {
        for cell in [
            "", ".", "-5.00", "(5.00)", "5.00-", "1.2E+3", "1,23.45", "12 34", "5%", "1.2.3", "TBC",
        ] {
            assert_eq!(in_column(cell, &[]), Err(NoAmount::NoNumber), "{cell}");
        }
        assert_eq!(in_column("1000000000000000", &[]), Err(NoAmount::TooLarge));
    }
}
