//! Makes and reads IPP values, cutting text to the lengths that the protocol allows.

use ipp::value::{BoundedString, IppDateTime, IppTextValue, IppValue};
use time::OffsetDateTime;

/// The longest start of `text` that fits.
pub fn bounded<const MOST: usize>(text: &str) -> BoundedString<MOST> {
    BoundedString::new_truncated(&text[..text.floor_char_boundary(MOST)])
}

pub fn keyword(text: &str) -> IppValue {
    IppValue::Keyword(bounded(text))
}

pub fn name(text: &str) -> IppValue {
    IppValue::NameWithoutLanguage(bounded(text))
}

pub fn text(text: &str) -> IppValue {
    IppValue::TextWithoutLanguage(IppTextValue::Medium(bounded(text)))
}

pub fn uri(text: &str) -> IppValue {
    IppValue::Uri(bounded(text))
}

pub fn mime(text: &str) -> IppValue {
    IppValue::MimeMediaType(bounded(text))
}

pub fn charset(text: &str) -> IppValue {
    IppValue::Charset(bounded(text))
}

pub fn language(text: &str) -> IppValue {
    IppValue::NaturalLanguage(bounded(text))
}

/// From seconds since 1970.
pub fn date(seconds: u64) -> IppValue {
    let time = OffsetDateTime::from_unix_timestamp(seconds.cast_signed())
        .unwrap_or(OffsetDateTime::UNIX_EPOCH);
    let (hour, minutes, seconds) = time.to_hms();
    let year = time.year() as u16;
    let month = time.month().into();
    let day = time.day();
    IppValue::DateTime(IppDateTime {
        year,
        month,
        day,
        hour,
        minutes,
        seconds,
        deci_seconds: 0,
        utc_dir: '+',
        utc_hours: 0,
        utc_mins: 0,
    })
}

/// The values must be of one kind.
pub fn list(values: impl IntoIterator<Item = IppValue>) -> IppValue {
    let values: Vec<IppValue> = values.into_iter().collect();
    if values.is_empty() { IppValue::NoValue } else { IppValue::Array(values) }
}

pub fn keywords(texts: impl IntoIterator<Item = impl AsRef<str>>) -> IppValue {
    list(texts.into_iter().map(|text| keyword(text.as_ref())))
}

pub fn collection<'a>(members: impl IntoIterator<Item = (&'a str, IppValue)>) -> IppValue {
    IppValue::Collection(members.into_iter().map(|(name, value)| (bounded(name), value)).collect())
}

pub fn items(value: &IppValue) -> &[IppValue] {
    if let IppValue::Array(items) = value { items } else { std::slice::from_ref(value) }
}

pub fn member<'a>(value: &'a IppValue, name: &str) -> Option<&'a IppValue> {
    value.as_collection()?.get(name)
}

pub fn as_integer(value: &IppValue) -> Option<i32> {
    value.as_integer().or(value.as_enum()).copied()
}

/// A value as `lp -o` would spell it.
pub fn as_text(value: &IppValue) -> Option<String> {
    Some(match value {
        IppValue::Integer(number) | IppValue::Enum(number) => number.to_string(),
        IppValue::Boolean(flag) => flag.to_string(),
        IppValue::RangeOfInteger { min, max } => format!("{min}-{max}"),
        IppValue::TextWithoutLanguage(text) | IppValue::TextWithLanguage { text, .. } => {
            text.as_ref().into()
        }
        IppValue::NameWithoutLanguage(name) | IppValue::NameWithLanguage { name, .. } => {
            name.to_string()
        }
        IppValue::Keyword(text) | IppValue::MimeMediaType(text) => text.to_string(),
        IppValue::Charset(text) | IppValue::NaturalLanguage(text) => text.to_string(),
        IppValue::Uri(text) => text.to_string(),
        IppValue::NonUtf8 { data, .. } => String::from_utf8_lossy(data).into_owned(),
        IppValue::Array(items) => items.iter().map(as_text).collect::<Option<Vec<_>>>()?.join(","),
        _ => return None,
    })
}
