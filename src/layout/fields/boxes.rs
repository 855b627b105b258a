//! What goes in a row of boxes, a character to each.

use super::stored::DateOrder;

/// As in 31/12/2026.
const WHOLE_DATE: usize = 10;

/// Its three numbers, if a text is a date.
fn date_parts(text: &str) -> Option<[&str; 3]> {
    let separator = text.chars().find(|sign| ['/', '-', '.'].contains(sign))?;
    let parts: [&str; 3] = text.split(separator).collect::<Vec<_>>().try_into().ok()?;
    let are_numbers = parts.iter().all(|part| part.bytes().all(|byte| byte.is_ascii_digit()));
    let is_date = matches!(parts.map(str::len), [1 | 2, 1 | 2, 2 | 4] | [4, 1 | 2, 1 | 2]);
    (are_numbers && is_date).then_some(parts)
}

/// A date leaves its separators to the paper, unless there are boxes for them. Only one that begins
/// with its year can be put in another `order`. The error is a cause and its cure.
pub fn for_boxes(
    text: &str,
    count: usize,
    order: Option<DateOrder>,
) -> Result<String, (String, &'static str)> {
    if count >= WHOLE_DATE {
        return Ok(text.into());
    }
    let Some([first, second, third]) = date_parts(text) else {
        return Ok(text.into());
    };
    let parts = match (first.len(), order) {
        (4, None) => {
            let cure = "give the field the order of its boxes: dmy, mdy or ymd";
            return Err(("a date that begins with its year, which its boxes may not".into(), cure));
        }
        (4, Some(DateOrder::Dmy)) => [third, second, first],
        (4, Some(DateOrder::Mdy)) => [second, third, first],
        (1 | 2, Some(DateOrder::Ymd)) => {
            return Err((
                "a date that does not begin with its year".into(),
                "write it as 2031-03-09",
            ));
        }
        _ => [first, second, third],
    };
    let digits = parts.map(|part| format!("{part:0>2}")).concat();
    if digits.len() != count {
        let cause = format!("a date that has not one digit for each of its {count} boxes");
        return Err((cause, "write the year with as many digits as the paper has boxes for"));
    }
    Ok(digits)
}
