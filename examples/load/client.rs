//! A running `pinfeed serve`, and a small IPP client for it.

use ipp::model::{DelimiterTag, Operation};
use ipp::parser::IppParser;
use ipp::reader::IppReader;
use ipp::value::IppValue;
use std::io::{BufRead, BufReader, Cursor, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};

/// A group, and an attribute in it with its value's tag and bytes.
pub type Attribute<'a> = (DelimiterTag, u8, &'a str, Vec<u8>);

pub fn number(group: DelimiterTag, name: &str, value: i32) -> Attribute<'_> {
    (group, 0x21, name, value.to_be_bytes().into())
}

pub fn word<'a>(group: DelimiterTag, name: &'a str, value: &str) -> Attribute<'a> {
    (group, if name.ends_with("-name") { 0x42 } else { 0x44 }, name, value.into())
}

pub struct Reply {
    pub status: u16,
    attributes: Vec<(String, IppValue)>,
}

impl Reply {
    /// The first attribute of that name, or nothing.
    pub fn get(&self, name: &str) -> String {
        self.all(name).into_iter().next().unwrap_or_default()
    }

    pub fn all(&self, name: &str) -> Vec<String> {
        let named = self.attributes.iter().filter(|known| known.0 == name);
        named.map(|known| known.1.to_string()).collect()
    }
}

#[derive(Clone, Copy)]
pub struct Client {
    pub port: u16,
}

pub struct Running {
    pub process: Child,
    client: Client,
    /// What it said on starting.
    pub addresses: String,
}

impl Running {
    /// `command` runs a server that has so many `printers`.
    pub fn start(command: &mut Command, printers: usize) -> Self {
        let mut process = command.stdout(Stdio::piped()).spawn().unwrap();
        let lines = BufReader::new(process.stdout.take().unwrap()).lines().take(1 + printers);
        let addresses: String = lines.map(|line| line.unwrap() + "\n").collect();
        let first = addresses.lines().next().expect("the server starts");
        let port = first.trim_end_matches('/').rsplit(':').next().unwrap().parse().unwrap();
        Self { client: Client { port }, process, addresses }
    }
}

impl std::ops::Deref for Running {
    type Target = Client;

    fn deref(&self) -> &Client {
        &self.client
    }
}

impl Client {
    pub fn uri(&self, printer: &str) -> String {
        format!("ipp://localhost:{}/ipp/print/{printer}", self.port)
    }

    /// Gives the whole answer, head and all.
    pub fn post(&self, body: &[u8]) -> Vec<u8> {
        let mut answer = Vec::new();
        let Ok(mut socket) = TcpStream::connect(("127.0.0.1", self.port)) else { return answer };
        let head = format!(
            "POST /ipp/print HTTP/1.0\r\nHost: localhost\r\nContent-Type: application/ipp\r\nContent-Length: {}\r\n\r\n",
            body.len()
        );
        // The server may refuse before it has read everything.
        let _ = socket.write_all(&[head.as_bytes(), body].concat());
        let _ = socket.read_to_end(&mut answer);
        answer
    }

    #[track_caller]
    pub fn ask(
        &self,
        operation: Operation,
        printer: &str,
        attributes: &[Attribute],
        document: &[u8],
    ) -> Reply {
        self.try_ask(operation, printer, attributes, document).expect("an answer")
    }

    pub fn try_ask(
        &self,
        operation: Operation,
        printer: &str,
        attributes: &[Attribute],
        document: &[u8],
    ) -> Option<Reply> {
        let first = DelimiterTag::OperationAttributes;
        let opening = [
            (first, 0x47, "attributes-charset", "utf-8".into()),
            (first, 0x48, "attributes-natural-language", "en".into()),
            (first, 0x45, "printer-uri", self.uri(printer).into()),
        ];
        let mut request = vec![2, 0, 0, operation as u8, 0, 0, 0, 1];
        let mut last = None;
        for (group, tag, name, value) in opening.iter().chain(attributes) {
            request.extend((last.replace(group) != Some(group)).then_some(*group as u8));
            let counted = |bytes: &[u8]| [&(bytes.len() as u16).to_be_bytes(), bytes].concat();
            request.extend([vec![*tag], counted(name.as_bytes()), counted(value)].concat());
        }
        let answer = self.post(&[&request, &[3][..], document].concat());
        let start = answer.windows(4).position(|gap| gap == b"\r\n\r\n")? + 4;
        let (header, groups, _) =
            IppParser::new(IppReader::new(Cursor::new(answer[start..].to_vec())))
                .parse_parts()
                .ok()?;
        let attributes = groups
            .into_groups()
            .into_iter()
            .flatten()
            .map(|attribute| (attribute.name().to_string(), attribute.into_value()));
        Some(Reply { status: header.operation_or_status as u16, attributes: attributes.collect() })
    }

    /// Gives the job's id.
    #[track_caller]
    pub fn print(&self, printer: &str, attributes: &[Attribute], document: &[u8]) -> i32 {
        let reply = self.ask(Operation::PrintJob, printer, attributes, document);
        assert_eq!(reply.status, 0, "{}", reply.get("status-message"));
        reply.get("job-id").parse().unwrap()
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
