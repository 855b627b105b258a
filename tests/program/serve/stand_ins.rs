//! Runs of numbered forms, and stand-ins for the printers that take them.

use super::*;
use std::io::Read;
use std::net::{TcpListener, TcpStream};

/// About 3 KB a page, each line with its run's `name` and its page.
pub fn numbered_forms(name: &str, pages: usize) -> String {
    let line = |page, line| format!("{name} form {page} line {line} of a run of numbered forms\n");
    let form = |page| (1..=60).map(|at| line(page, at)).collect::<String>() + "\x0c";
    (1..=pages).map(form).collect()
}

/// What some `pages` of a document look like on paper.
pub fn on_paper(document: &str, pages: &str) -> String {
    printed_text(encode(FX, &format!("{ITS_OPTIONS} page-ranges={pages}"), document))
}

/// A server whose printer `p` is on a pipe. `limits` are lines for that table.
pub fn with_fifo(limits: &str) -> Served {
    let folder = tempfile::tempdir().unwrap();
    feed(command("mkfifo device").current_dir(&folder), "").ok();
    Served::start_in(folder, &format!("[limits]\n{limits}\n{ON_FILE}"))
}

pub fn open_fifo(served: &Served) -> fs::File {
    fs::File::open(served.path("device")).unwrap()
}

pub fn take(device: &mut impl Read, bytes: usize) -> Vec<u8> {
    let mut taken = vec![0; bytes];
    device.read_exact(&mut taken).unwrap();
    taken
}

pub fn take_all(mut device: impl Read) -> Vec<u8> {
    let mut taken = Vec::new();
    device.read_to_end(&mut taken).unwrap();
    taken
}

/// Up to the middle of a page.
pub fn take_into_page(device: &mut impl Read, page: usize) -> Vec<u8> {
    let mut taken = Vec::new();
    while !taken.ends_with(format!("form {page} line 30 ").as_bytes()) {
        taken.extend(take(device, 1));
    }
    taken
}

/// A print server on loopback.
pub struct PrintServer(TcpListener);

impl PrintServer {
    pub fn with_buffer(bytes: usize) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        rustix::net::sockopt::set_socket_recv_buffer_size(&listener, bytes).unwrap();
        Self(listener)
    }

    /// For the printer `name`, which knows it as `host`.
    pub fn settings(&self, name: &str, host: &str, query: &str) -> String {
        let device = format!("socket://{host}:{}{query}", self.0.local_addr().unwrap().port());
        ON_FILE.replace("file:HERE/device", &device).replace(".p]", &format!(".{name}]"))
    }

    pub fn address(&self) -> String {
        self.0.local_addr().unwrap().to_string()
    }

    /// The next connection that brings bytes. An idle server makes others, to see that the box is there.
    pub fn accept(&self) -> TcpStream {
        let mut callers = self.0.incoming().map(Result::unwrap);
        callers.find(|caller| caller.peek(&mut [0]).is_ok_and(|length| length > 0)).unwrap()
    }

    pub fn has_caller(&self) -> bool {
        self.0.set_nonblocking(true).unwrap();
        let brings_bytes = |caller: TcpStream| caller.peek(&mut [0]).is_ok_and(|length| length > 0);
        let has_caller = self.0.incoming().map_while(Result::ok).any(brings_bytes);
        self.0.set_nonblocking(false).unwrap();
        has_caller
    }
}
