//! Times, which are kept in seconds since 1970, as the server's own clock shows them.

use super::lifecycle::Refused;
use std::ops::Range;
use std::time::{SystemTime, UNIX_EPOCH};
use time::{Date, Duration, Month, OffsetDateTime, UtcOffset};

fn in_own_zone(moment: OffsetDateTime) -> UtcOffset {
    UtcOffset::local_offset_at(moment).unwrap_or(UtcOffset::UTC)
}

fn local(time: u64) -> OffsetDateTime {
    let moment = OffsetDateTime::UNIX_EPOCH + Duration::seconds(time.min(u32::MAX.into()) as i64);
    moment.to_offset(in_own_zone(moment))
}

/// As 2031-03-09.
pub fn day(time: u64) -> String {
    local(time).date().to_string()
}

/// As 2031-03-09 14:05.
pub fn day_and_minute(time: u64) -> String {
    let moment = local(time);
    format!("{} {:02}:{:02}", moment.date(), moment.hour(), moment.minute())
}

/// As RFC 3339 has it.
pub fn exact(time: u64) -> String {
    let moment = local(time);
    let (hours, minutes, _) = moment.offset().as_hms();
    let sign = if moment.offset().is_negative() { '-' } else { '+' };
    format!(
        "{}T{:02}:{:02}:{:02}{sign}{:02}:{:02}",
        moment.date(),
        moment.hour(),
        moment.minute(),
        moment.second(),
        hours.abs(),
        minutes.abs()
    )
}

/// From the start of one day to the end of another. An empty one sets no bound.
pub fn between_days(first: &str, last: &str) -> Result<Range<u64>, Refused> {
    let day = |text: &str| {
        let seconds = if text.is_empty() { Some(0..u64::MAX) } else { seconds_of(text) };
        seconds.ok_or(Refused::Unreadable("a date must be written as 2031-03-09"))
    };
    Ok(day(first)?.start..day(last)?.end)
}

/// The seconds of a day that is written as `day` gives it.
fn seconds_of(day: &str) -> Option<Range<u64>> {
    let mut parts = day.splitn(3, '-');
    let year: u16 = parts.next()?.parse().ok()?;
    let month = Month::try_from(parts.next()?.parse::<u8>().ok()?).ok()?;
    let date = Date::from_calendar_date(year.into(), month, parts.next()?.parse().ok()?).ok()?;
    let start_of = |date: Date| {
        let midnight = date.midnight();
        midnight.assume_offset(in_own_zone(midnight.assume_utc())).unix_timestamp().max(0) as u64
    };
    Some(start_of(date)..start_of(date.next_day()?))
}

/// In seconds since 1970.
pub fn now() -> u64 {
    SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |time| time.as_secs())
}
