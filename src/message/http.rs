//! One HTTP request to a server on this machine, and its whole answer.

use std::io::{self, Read, Write};
use std::net::{SocketAddr, TcpStream};
use std::time::Duration;

/// A large job is stored on the disk before it is answered.
const PATIENCE: Duration = Duration::from_secs(60);

pub struct HttpRequest<'a> {
    /// The method and the path, such as `GET /api/printers`.
    pub line: &'a str,
    /// Each as `Name: value`.
    pub headers: &'a [String],
    pub body: &'a mut dyn Read,
    pub length: u64,
}

pub struct HttpAnswer {
    pub status: u16,
    pub body: Vec<u8>,
}

impl HttpAnswer {
    pub fn is_success(&self) -> bool {
        (200..300).contains(&self.status)
    }

    /// What the server's API gives as the reason for a refusal.
    pub fn error(&self) -> String {
        let fields: serde_json::Value = serde_json::from_slice(&self.body).unwrap_or_default();
        let plain = || String::from_utf8_lossy(&self.body).trim().to_owned();
        fields["error"].as_str().map_or_else(plain, String::from)
    }
}

impl HttpRequest<'_> {
    /// HTTP/1.0 has no chunks, and its answer ends with the connection.
    pub fn exchange(self, mut socket: impl Read + Write, host: &str) -> io::Result<HttpAnswer> {
        let mut head = format!(
            "{} HTTP/1.0\r\nHost: {host}\r\nContent-Length: {}\r\n",
            self.line, self.length
        );
        for header in self.headers {
            head += &format!("{header}\r\n");
        }
        socket.write_all(format!("{head}\r\n").as_bytes())?;
        // A server that refuses a request may answer before it has read all.
        let sent = io::copy(self.body, &mut socket);
        let mut reply = Vec::new();
        let read = socket.read_to_end(&mut reply);
        let status = reply.get("HTTP/1.0 ".len().."HTTP/1.0 200".len());
        let status = status.and_then(|digits| str::from_utf8(digits).ok()?.parse().ok());
        let Some((status, gap)) = status.zip(memchr::memmem::find(&reply, b"\r\n\r\n")) else {
            return sent.and(read).and(Err(io::ErrorKind::UnexpectedEof.into()));
        };
        Ok(HttpAnswer { status, body: reply.split_off(gap + 4) })
    }

    pub fn send_to(self, address: SocketAddr) -> io::Result<HttpAnswer> {
        let socket = TcpStream::connect_timeout(&address, PATIENCE)?;
        socket.set_read_timeout(Some(PATIENCE))?;
        socket.set_write_timeout(Some(PATIENCE))?;
        socket.set_nodelay(true)?;
        self.exchange(socket, &address.to_string())
    }
}
