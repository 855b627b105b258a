//! The body of a request: its attributes, and then any document.

use crate::message::{Guard, Refusal};
use crate::serve::lifecycle::Refused;
use axum::body::{Body, BodyDataStream, Bytes, HttpBody};
use axum::http::StatusCode;
use futures_util::StreamExt;
use std::time::Duration;
use tokio::time::timeout;

/// A client that is cut off while it sends never reads why.
const DISCARDING: Duration = Duration::from_secs(5);

pub struct Upload {
    /// What its header says that the body holds, or 0.
    pub stated_bytes: u64,
    pieces: BodyDataStream,
    read_ahead: Option<Bytes>,
    idle: Duration,
}

impl Upload {
    pub fn new(body: Body, idle: Duration) -> Self {
        Self {
            stated_bytes: HttpBody::size_hint(&body).lower(),
            pieces: body.into_data_stream(),
            read_ahead: None,
            idle,
        }
    }

    pub async fn next(&mut self) -> Result<Option<Bytes>, Refused> {
        if let Some(piece) = self.read_ahead.take() {
            return Ok(Some(piece));
        }
        timeout(self.idle, self.pieces.next())
            .await
            .ok()
            .and_then(|piece| piece.transpose().ok())
            .ok_or(Refused::BrokenOff)
    }

    /// The header and attributes, once they have passed the guard.
    pub async fn attributes(&mut self) -> Result<Vec<u8>, (StatusCode, String)> {
        let mut guard = Guard::default();
        let mut received = Vec::new();
        let idle = self.idle;
        let length = timeout(idle, async {
            loop {
                received.extend(self.next().await.ok().flatten().ok_or(Refusal::Malformed)?);
                if let Some(length) = guard.check(&received)? {
                    return Ok(length);
                }
            }
        });
        match length.await {
            Ok(Ok(length)) => {
                self.read_ahead = Some(received.split_off(length).into());
                self.stated_bytes = self.stated_bytes.saturating_sub(length as u64);
                Ok(received)
            }
            Ok(Err(refusal @ Refusal::TooLarge)) => {
                Err((StatusCode::PAYLOAD_TOO_LARGE, refusal.to_string()))
            }
            Ok(Err(refusal)) => Err((StatusCode::BAD_REQUEST, refusal.to_string())),
            Err(_) => {
                Err((StatusCode::REQUEST_TIMEOUT, "the request's attributes took too long".into()))
            }
        }
    }

    pub fn discard_rest(mut self) {
        tokio::spawn(timeout(
            DISCARDING,
            async move { while let Ok(Some(_)) = self.next().await {} },
        ));
    }
}
