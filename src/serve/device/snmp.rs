//! Asks a network printer what is wrong, by the Host Resources MIB (RFC 2790).

use super::trouble::Trouble;
use snmp2::{Oid, SyncSession, Value};
use std::time::Duration;

pub const USUAL_PORT: u16 = 161;
const PATIENCE: Duration = Duration::from_millis(400);
/// `hrPrinterDetectedErrorState`. Its bits for "off line" and "service" are not reliable.
const ERROR_STATE: [u64; 12] = [1, 3, 6, 1, 2, 1, 25, 3, 5, 1, 2, 1];
const TROUBLES: [(u8, Trouble); 3] =
    [(0x04, Trouble::Jam), (0x40, Trouble::PaperOut), (0x08, Trouble::CoverOpen)];

/// A host and a port.
#[derive(Clone, Debug)]
pub struct Agent(pub String);

impl Agent {
    /// `None` if it gives no answer.
    pub fn ask(&self) -> Option<Option<Trouble>> {
        let mut session =
            SyncSession::new_v1(self.0.as_str(), b"public", Some(PATIENCE), 1).ok()?;
        let mut reply = session.get(&Oid::from(&ERROR_STATE).ok()?).ok()?;
        let (_, Value::OctetString(state)) = reply.varbinds.next()? else { return None };
        let bits = state.first().copied().unwrap_or(0);
        Some(TROUBLES.into_iter().find(|known| bits & known.0 != 0).map(|known| known.1))
    }
}
