//! A file as the body of an HTTP message, a piece at a time.

use axum::body::{Body, Bytes};
use axum::http::header::{CONTENT_DISPOSITION, CONTENT_TYPE};
use axum::response::{IntoResponse, Response};
use futures_util::Stream;
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use std::fs::File;
use std::io;
use tokio::io::AsyncReadExt;

pub fn pieces_of(file: File) -> impl Stream<Item = io::Result<Bytes>> {
    futures_util::stream::try_unfold(tokio::fs::File::from_std(file), async |mut file| {
        let mut piece = Vec::with_capacity(64 * 1024);
        let length = file.read_buf(&mut piece).await?;
        Ok((length > 0).then(|| (Bytes::from(piece), file)))
    })
}

/// A PNG or a PDF, by its `name`. One that `is_saved` is not shown in the browser.
pub fn file_response(file: File, name: &str, is_saved: bool) -> Response {
    let kind = if name.ends_with(".png") { "image/png" } else { "application/pdf" };
    let place = if is_saved { "attachment" } else { "inline" };
    let disposition =
        format!("{place}; filename*=UTF-8''{}", utf8_percent_encode(name, NON_ALPHANUMERIC));
    let headers = [(CONTENT_TYPE, kind.into()), (CONTENT_DISPOSITION, disposition)];
    (headers, Body::from_stream(pieces_of(file))).into_response()
}
