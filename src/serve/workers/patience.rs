//! How long a healthy device may show no sign of life.

use crate::serve::device::Buffers;
use crate::serve::lifecycle::Prepared;
use crate::serve::limits::Limits;
use std::time::Duration;

/// A little more than a line of 1,200 baud carries, or an old printer sets in letter quality.
const SLOWEST_BYTES_PER_SECOND: f64 = 150.0;
/// A real printer may take this many times the modelled time.
const SLOWNESS: f64 = 2.0;
/// What CUPS gives a print server to close the connection.
const LEAST_TO_CLOSE: Duration = Duration::from_secs(90);
const LONGEST: Duration = Duration::from_secs(60 * 60);

#[derive(Clone, Copy)]
pub struct Patience {
    /// For the next bytes to be taken.
    pub to_take: Duration,
    /// For a print server to pass on what it has, and close.
    pub to_close: Duration,
}

impl Patience {
    pub fn new(prepared: Prepared, buffers: Buffers, limits: &Limits) -> Self {
        let seconds =
            |seconds: f64| Duration::try_from_secs_f64(seconds).unwrap_or_default().min(LONGEST);
        let modelled =
            |bytes: u64| prepared.seconds * (bytes as f64 / prepared.bytes.max(1) as f64).min(1.0);
        let to_take =
            (SLOWNESS * modelled(buffers.step)).max(buffers.step as f64 / SLOWEST_BYTES_PER_SECOND);
        Self {
            to_take: seconds(limits.stall_seconds.map_or(to_take, f64::from)),
            to_close: seconds(modelled(buffers.depth)).max(LEAST_TO_CLOSE),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_printer_has_time_for_the_bytes_under_way_however_dense_they_are() {
        let to_take = |bytes, seconds| {
            let prepared = Prepared { bytes, seconds, ..Prepared::default() };
            Patience::new(prepared, Buffers { step: 4096, depth: 0 }, &Limits::default())
                .to_take
                .as_secs()
        };
        let graphics = to_take(1_000_000, 300.0);
        let cheques = to_take(100_000, 1500.0);
        let one_line = to_take(30, 2.0);
        assert_eq!([graphics, cheques, one_line], [27, 122, 27]);
    }
}
