//! A button that is pressed twice acts once, and both presses get the same answer.
//!
//! Each form says how many acts the server had done when it was drawn. So the same form with the
//! same count is a repeat, and the same wish on a page that was drawn afterwards is not.

use crate::serve::clock::now;
use crate::serve::spool::key_of;
use axum::Extension;
use axum::body::{Body, to_bytes};
use axum::extract::Request;
use axum::http::{HeaderMap, Method, StatusCode};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};
use tokio::sync::Mutex;

pub const COUNT_FIELD: &str = "drawn";
/// An upload has its own limits.
const LARGEST_FORM: usize = 256 * 1024;
const PATIENCE: Duration = Duration::from_secs(60);
/// The page that answers a press is asked for within this.
const JUST_NOW: Duration = Duration::from_secs(2);
const REMEMBERED: usize = 200;

pub struct Presses {
    count: AtomicU64,
    last_time: std::sync::Mutex<Option<Instant>>,
    /// With the headers of the redirect that answered each.
    last: Mutex<VecDeque<(String, HeaderMap)>>,
}

impl Presses {
    pub fn new() -> Arc<Self> {
        // No count comes again after a restart.
        Arc::new(Self {
            count: AtomicU64::new(now() * 1000),
            last_time: None.into(),
            last: Mutex::default(),
        })
    }

    pub fn count(&self) -> u64 {
        self.count.load(Ordering::Relaxed)
    }

    pub fn was_just_now(&self) -> bool {
        self.last_time.lock().is_ok_and(|time| time.is_some_and(|time| time.elapsed() < JUST_NOW))
    }

    async fn act(&self, key: String, act: impl Future<Output = Response>) -> Response {
        let mut last = self.last.lock().await;
        if let Some((_, headers)) = last.iter().find(|press| press.0 == key) {
            return (StatusCode::SEE_OTHER, headers.clone()).into_response();
        }
        let response = act.await;
        if response.status() == StatusCode::SEE_OTHER {
            self.count.fetch_add(1, Ordering::Relaxed);
            if let Ok(mut time) = self.last_time.lock() {
                *time = Some(Instant::now());
            }
            last.push_front((key, response.headers().clone()));
            last.truncate(REMEMBERED);
        }
        response
    }
}

pub async fn at_most_once(
    Extension(presses): Extension<Arc<Presses>>,
    request: Request,
    next: Next,
) -> Result<Response, StatusCode> {
    if request.method() != Method::POST {
        return Ok(next.run(request).await);
    }
    let (head, body) = request.into_parts();
    let body = tokio::time::timeout(PATIENCE, to_bytes(body, LARGEST_FORM)).await;
    let body = body
        .map_err(|_| StatusCode::REQUEST_TIMEOUT)?
        .map_err(|_| StatusCode::PAYLOAD_TOO_LARGE)?;
    let has_count =
        body.split(|&byte| byte == b'&').any(|field| field.starts_with(COUNT_FIELD.as_bytes()));
    let key = key_of(&[head.uri.path().as_bytes(), &body]);
    let act = next.run(Request::from_parts(head, Body::from(body)));
    // A second press ends the first one's connection, which must not end its work half-way.
    let answer =
        tokio::spawn(
            async move { if has_count { presses.act(key, act).await } else { act.await } },
        );
    answer.await.map_err(|_| StatusCode::INTERNAL_SERVER_ERROR)
}
