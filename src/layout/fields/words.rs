//! An amount in English words.

use super::stored::Currency;

const CRORE: u64 = 10_000_000;
const LAKH: u64 = 100_000;

fn in_lakhs(number: u64) -> String {
    let Some((unit, name)) =
        [(CRORE, "crore"), (LAKH, "lakh")].into_iter().find(|unit| number >= unit.0)
    else {
        return num2en::u64_to_words(number);
    };
    let large = format!("{} {name}", in_lakhs(number / unit));
    if number.is_multiple_of(unit) { large } else { format!("{large} {}", in_lakhs(number % unit)) }
}

impl Currency {
    /// One and several of it, and the same of its hundredth.
    fn names(self) -> [[&'static str; 2]; 2] {
        match self {
            Self::Dollars => [["dollar", "dollars"], ["cent", "cents"]],
            Self::Euros => [["euro", "euros"], ["cent", "cents"]],
            Self::Pounds => [["pound", "pounds"], ["penny", "pence"]],
            Self::Rupees => [["rupee", "rupees"], ["paisa", "paise"]],
        }
    }
}

/// Without a currency, the hundredths are a fraction, since the paper names it.
pub fn in_words(hundredths: u64, currency: Option<Currency>, counts_in_lakhs: bool) -> String {
    let whole = hundredths / 100;
    let rest = hundredths % 100;
    let mut words = if counts_in_lakhs { in_lakhs(whole) } else { num2en::u64_to_words(whole) };
    if let Some(first) = words.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    let Some([units, parts]) = currency.map(Currency::names) else {
        return format!("{words} and {rest:02}/100");
    };
    let unit = units[usize::from(whole != 1)];
    if rest == 0 {
        return format!("{words} {unit} only");
    }
    format!("{words} {unit} and {} {}", num2en::u64_to_words(rest), parts[usize::from(rest != 1)])
}
