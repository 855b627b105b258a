//! The LPD port, for hosts that speak nothing else. A queue's name is a printer's.
//!
//! Takes files in any order, and gives the intake a job for each that a control file names. The last
//! answer is sent only once they are in the spool, so a sender that has it may forget them.

mod control;
mod copies;
mod parser;
mod receiver;
mod status;

#[cfg(any(test, fuzzing))]
pub use parser::{LpdEvent, LpdParser};

use super::connections::{ConnectionLimit, accept};
use super::peer::Peer;
use super::server::Server;
use receiver::Receiver;
use tokio::io::AsyncWriteExt;
use tokio::net::TcpListener;

const REFUSAL: &[u8] = &[1];

pub async fn listen(server: Server, listener: TcpListener) {
    let limit = ConnectionLimit::new(server.config.limits.connections);
    loop {
        let (mut socket, peer) = accept(&listener).await;
        let server = server.renewed();
        let permit = limit.admit(peer, &server.config);
        tokio::spawn(async move {
            let outcome = match permit {
                Err(refusal) => Err(refusal),
                Ok(_permit) => {
                    let peer = Peer::of(&socket, peer).await;
                    Receiver::new(&server, peer).receive(&mut socket).await
                }
            };
            if let Err(refusal) = outcome {
                log::warn!("an LPD job from {peer} is refused: {refusal}");
                let _ = socket.write_all(REFUSAL).await;
            }
        });
    }
}
