//! One port for HTTP and IPP, plain and with TLS.

use super::access::Caller;
use super::connections::{ConnectionLimit, Permit, accept};
use super::lifecycle::Refused;
use super::peer::Peer;
use super::server::Server;
use super::tls::Certificate;
use super::{api, ipp, web};
use axum::Router;
use axum::body::Body;
use axum::http::header::{CONNECTION, CONTENT_TYPE, UPGRADE};
use axum::http::{Method, Request, StatusCode};
use axum::response::{IntoResponse, Response};
use hyper::body::Incoming;
use hyper::service::{Service, service_fn};
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use std::convert::Infallible;
use std::io;
use std::net::SocketAddr;
use std::pin::Pin;
use std::sync::Arc;
use tokio::io::{AsyncRead, AsyncWrite, AsyncWriteExt};
use tokio::net::{TcpListener, TcpStream};
use tokio::time::timeout;

const TLS_HANDSHAKE: u8 = 0x16;
const LARGEST_HEAD: usize = 64 * 1024;

/// What one connection's requests have in common.
#[derive(Clone)]
struct HttpConnection {
    server: Server,
    pages: Router,
    api: Router,
    certificate: Arc<Certificate>,
    peer: Peer,
    own: SocketAddr,
    _permit: Arc<Permit>,
}

pub async fn listen(server: Server, listener: TcpListener, certificate: Certificate) {
    let pages = web::pages();
    let api = api::routes();
    let limit = ConnectionLimit::new(server.config.limits.connections);
    let certificate = Arc::new(certificate);
    loop {
        let (socket, peer) = accept(&listener).await;
        let permit = match limit.take(peer) {
            _ if !peer.is_loopback() && !server.config.allows(peer) => {
                Err("403 Forbidden\r\n\r\nThis address is not in the server's `allow`.")
            }
            Some(permit) => Ok(Arc::new(permit)),
            None => Err(
                "503 Service Unavailable\r\nRetry-After: 5\r\n\r\nThe server is at its limit of connections. Try again shortly.",
            ),
        };
        let _permit = match permit {
            Ok(permit) => permit,
            Err(refusal) => {
                refuse(socket, &format!("HTTP/1.0 {refusal}\n"));
                continue;
            }
        };
        let Ok(own) = socket.local_addr() else { continue };
        let connection = HttpConnection {
            server: server.clone(),
            pages: pages.clone(),
            api: api.clone(),
            certificate: certificate.clone(),
            peer: Peer { address: peer, account: None },
            own: SocketAddr::new(own.ip().to_canonical(), own.port()),
            _permit,
        };
        tokio::spawn(connection.open(socket));
    }
}

impl Refused {
    pub fn http_status(&self) -> StatusCode {
        match self {
            Self::NoSuchJob | Self::NoSuchFile => StatusCode::NOT_FOUND,
            Self::NotPossible(_) => StatusCode::CONFLICT,
            Self::OtherRequest(_) => StatusCode::UNPROCESSABLE_ENTITY,
            Self::TooLarge(_) => StatusCode::PAYLOAD_TOO_LARGE,
            Self::Unreadable(_) | Self::BadPacking | Self::BrokenOff => StatusCode::BAD_REQUEST,
            Self::Full(_) | Self::Disk(_) => StatusCode::INSUFFICIENT_STORAGE,
        }
    }
}

/// Without a task, so that a flood of connections costs nothing.
fn refuse(socket: TcpStream, answer: &str) {
    use std::io::{Read, Write};
    if let Ok(mut socket) = socket.into_std() {
        let _ = socket.read(&mut [0; 4096]);
        let _ = socket.write(answer.as_bytes());
    }
}

impl HttpConnection {
    async fn open(mut self, socket: TcpStream) -> io::Result<()> {
        let idle = self.server.config.limits.idle();
        let mut first = [0];
        self.peer = Peer::of(&socket, self.peer.address).await;
        socket.set_nodelay(true)?;
        // A client that stops reading is as idle as one that stops writing.
        rustix::net::sockopt::set_tcp_user_timeout(
            &socket,
            idle.as_millis().min(i32::MAX as u128) as u32,
        )?;
        timeout(idle, socket.peek(&mut first)).await??;
        if first[0] == TLS_HANDSHAKE {
            let secured = timeout(idle, self.certificate.acceptor().accept(socket)).await??;
            self.serve(secured, true).await;
        } else {
            self.serve(socket, false).await;
        }
        Ok(())
    }

    fn serve(
        self,
        stream: impl AsyncRead + AsyncWrite + Send + Unpin + 'static,
        has_tls: bool,
    ) -> Pin<Box<dyn Future<Output = ()> + Send>> {
        let mut http = hyper::server::conn::http1::Builder::new();
        http.timer(TokioTimer::new())
            .header_read_timeout(self.server.config.limits.idle())
            .max_buf_size(LARGEST_HEAD);
        let service = service_fn(move |request| {
            let connection = self.clone();
            async move { Ok::<_, Infallible>(connection.answer(request, has_tls).await) }
        });
        Box::pin(async move {
            drop(http.serve_connection(TokioIo::new(stream), service).with_upgrades().await)
        })
    }

    async fn answer(self, mut request: Request<Incoming>, has_tls: bool) -> Response {
        let server = self.server.renewed();
        let is_for_api = api::has_route(request.uri().path());
        let caller =
            Caller::new(&server, &self.peer, self.own, has_tls, request.headers(), is_for_api)
                .await;
        if is_for_api {
            return api::answer(server, self.api, caller, request.map(Body::new)).await;
        }
        let caller = match caller {
            Ok(caller) => caller,
            Err(refusal) => return refusal.into_response(),
        };
        let header = |name| {
            request.headers().get(name).and_then(|value| value.to_str().ok()).unwrap_or_default()
        };
        let wants_tls = header(UPGRADE).contains("TLS/") && !has_tls;
        let is_ipp = header(CONTENT_TYPE).starts_with("application/ipp");
        match *request.method() {
            Method::OPTIONS if wants_tls => {
                tokio::spawn(self.upgrade(hyper::upgrade::on(&mut request)));
                (
                    StatusCode::SWITCHING_PROTOCOLS,
                    [(CONNECTION, "Upgrade"), (UPGRADE, "TLS/1.2, HTTP/1.1")],
                )
                    .into_response()
            }
            Method::OPTIONS => StatusCode::OK.into_response(),
            Method::POST if is_ipp => ipp::answer(server, caller, request.map(Body::new)).await,
            _ => {
                request.extensions_mut().insert((server, caller));
                TowerToHyperService::new(self.pages).call(request).await.into_response()
            }
        }
    }

    /// How libcups asks for TLS. It then waits for the answer to its OPTIONS.
    async fn upgrade(self, upgrade: hyper::upgrade::OnUpgrade) -> io::Result<()> {
        let plain = TokioIo::new(upgrade.await.map_err(io::Error::other)?);
        let mut secured =
            timeout(self.server.config.limits.idle(), self.certificate.acceptor().accept(plain))
                .await??;
        secured.write_all(b"HTTP/1.1 200 OK\r\nContent-Length: 0\r\n\r\n").await?;
        self.serve(secured, true).await;
        Ok(())
    }
}
