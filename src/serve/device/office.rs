//! An office printer, which is asked things by IPP.

use super::hears_out::HearsOut;
use super::pinning::{connector, refusal_of_tls};
use super::socket::connect;
use crate::devices::with_port;
use crate::message::{Message, value};
use crate::report::{Error, Result};
use crate::serve::file_body::pieces_of;
use crate::serve::spool::{Store, key_of};
use crate::settings::{Options, Purpose};
use axum::body::{Body, Bytes, to_bytes};
use axum::http::header::{CONTENT_LENGTH, CONTENT_TYPE, HOST};
use axum::http::{Request, StatusCode, Uri};
use futures_util::{StreamExt, stream};
use hyper_util::rt::TokioIo;
use ipp::model::{IppVersion, Operation};
use percent_encoding::percent_decode_str;
use std::fs::File;
use std::io::{self, Seek};
use std::time::{Duration, Instant};
use tokio::io::{AsyncRead, AsyncWrite};

const IPP_PORT: u16 = 631;
const LONGEST_REPLY: usize = 1 << 20;
const TO_ANSWER: Duration = Duration::from_secs(15);
/// A printer that is out of paper may stop taking a document.
const TO_TAKE_DOCUMENT: Duration = Duration::from_secs(12 * 60 * 60);
const MOMENT: Duration = Duration::from_millis(100);

#[derive(Clone, Debug)]
pub struct Office {
    uri: Uri,
    address: String,
    /// For previews of text and streams.
    pub options: Vec<String>,
}

/// One request.
pub struct Posting<'a> {
    pub message: Message,
    pub document: Option<&'a File>,
    pub is_unwanted: &'a dyn Fn() -> bool,
}

impl Office {
    pub(super) fn new(scheme: &str, place: &str, query: &str) -> Result<Self> {
        let uri = format!("{scheme}:{place}").parse::<Uri>().ok();
        let uri = uri
            .filter(|uri| uri.host().is_some_and(|host| !host.is_empty()) && !place.contains('@'));
        let uri = uri.ok_or_else(|| {
            Error::Usage(format!(
                "the device must be such as {scheme}://HOST/ipp/print, with no password"
            ))
        })?;
        let items = query.split('&').filter(|item| !item.is_empty());
        let options: Vec<String> =
            items.map(|item| percent_decode_str(item).decode_utf8_lossy().into()).collect();
        Options::strict(Purpose::Preview, &options)?;
        let address =
            with_port(uri.authority().map_or("", |authority| authority.as_str()), IPP_PORT);
        Ok(Self { uri, address, options })
    }

    pub fn in_words(&self) -> String {
        format!("the office printer at {}", self.address)
    }

    pub fn request(&self, operation: Operation) -> Message {
        let mut message = Message::new(IppVersion::v1_1(), operation as i16, 1);
        message.add("printer-uri", value::uri(&self.uri.to_string()));
        message
    }

    /// `NotConnected` says that nothing was taken, and `Unsupported` that nothing will be.
    pub fn post(&self, posting: Posting, store: &Store) -> io::Result<Message> {
        let mut answer = self.exchange(&posting, self.uri.scheme_str() == Some("ipps"), store)?;
        if answer.0 == StatusCode::UPGRADE_REQUIRED {
            answer = self.exchange(&posting, true, store)?;
        }
        let (status, body) = answer;
        if status.is_success() {
            return Message::parse_whole(&body)
                .ok_or_else(|| io::Error::other("its answer is not IPP"));
        }
        if status.is_server_error() {
            return Err(io::Error::new(
                io::ErrorKind::NotConnected,
                format!("it answers '{status}'"),
            ));
        }
        let why =
            format!("answers '{status}'; check its address, and that it asks for no password");
        Err(io::Error::new(io::ErrorKind::Unsupported, why))
    }

    fn exchange(
        &self,
        posting: &Posting,
        has_tls: bool,
        store: &Store,
    ) -> io::Result<(StatusCode, Bytes)> {
        let unsent = |error: io::Error| io::Error::new(io::ErrorKind::NotConnected, error);
        let socket = connect(&self.address, None).map_err(unsent)?;
        socket.set_nonblocking(true)?;
        let patience = if posting.document.is_some() { TO_TAKE_DOCUMENT } else { TO_ANSWER };
        let start = Instant::now();
        let give_up = async {
            while start.elapsed() < patience && !(posting.is_unwanted)() {
                tokio::time::sleep(MOMENT).await;
            }
        };
        let exchange = async {
            let socket = HearsOut(tokio::net::TcpStream::from_std(socket)?);
            let request = self.over_http(posting)?;
            if !has_tls {
                return send(socket, request).await;
            }
            let host = self.uri.host().unwrap_or_default().trim_matches(['[', ']']).to_owned();
            let trusted =
                store.at(&format!("printer-{:.16}.der", key_of(&[self.address.as_bytes()])));
            let secured = connector(&trusted)?
                .connect(host.try_into().map_err(io::Error::other)?, socket)
                .await;
            send(secured.map_err(|error| refusal_of_tls(&error).unwrap_or(unsent(error)))?, request)
                .await
        };
        tokio::runtime::Builder::new_current_thread().enable_all().build()?.block_on(async {
            tokio::select! {
                reply = exchange => reply,
                () = give_up => Err(io::ErrorKind::TimedOut.into()),
            }
        })
    }

    fn over_http(&self, posting: &Posting) -> io::Result<Request<Body>> {
        let head = Bytes::from(posting.message.to_bytes());
        let mut length = head.len() as u64;
        let document = posting.document.map(File::try_clone).transpose()?;
        if let Some(mut file) = document.as_ref() {
            length += file.metadata()?.len();
            file.rewind()?;
        }
        let body = stream::iter([Ok(head)]).chain(stream::iter(document).flat_map(pieces_of));
        let request = Request::post(self.uri.path())
            .header(HOST, &self.address)
            .header(CONTENT_TYPE, "application/ipp")
            .header(CONTENT_LENGTH, length);
        request.body(Body::from_stream(body)).map_err(io::Error::other)
    }
}

async fn send(
    socket: impl AsyncRead + AsyncWrite + Send + Unpin + 'static,
    request: Request<Body>,
) -> io::Result<(StatusCode, Bytes)> {
    let mut builder = hyper::client::conn::http1::Builder::new();
    // Some printers know a header only as the standard spells it.
    let (mut sender, connection) = builder
        .title_case_headers(true)
        .handshake(TokioIo::new(socket))
        .await
        .map_err(io::Error::other)?;
    tokio::spawn(connection);
    let reply = sender.send_request(request).await.map_err(io::Error::other)?;
    let status = reply.status();
    if !status.is_success() {
        return Ok((status, Bytes::new()));
    }
    let body = to_bytes(Body::new(reply.into_body()), LONGEST_REPLY).await;
    Ok((status, body.map_err(io::Error::other)?))
}
