//! Who is at the other end of a connection. For one on this machine, the kernel says whose it is.

use super::lifecycle::Job;
use std::fs::File;
use std::io::{BufRead, BufReader};
use std::net::{IpAddr, SocketAddr};
use tokio::net::TcpStream;
use uzers::os::unix::GroupExt;

const OWNERS_GROUPS: [&str; 2] = ["pinfeed", "lpadmin"];
const SOCKET_TABLES: [&str; 2] = ["/proc/net/tcp", "/proc/net/tcp6"];
/// A table that changes while it is read may leave a line out.
const READINGS: usize = 3;

#[derive(Clone)]
pub struct Peer {
    pub address: IpAddr,
    /// `None` on another machine.
    pub account: Option<Account>,
}

#[derive(Clone)]
pub struct Account {
    pub id: u32,
    pub name: Option<String>,
    /// Whether it is root, the server's own user, or in a group that looks after printers.
    pub is_owner: bool,
}

impl Account {
    fn with_id(id: u32) -> Self {
        let user = uzers::get_user_by_uid(id);
        let mut groups = OWNERS_GROUPS.into_iter().filter_map(uzers::get_group_by_name);
        let is_member = |group: uzers::Group| {
            user.as_ref().is_some_and(|user| {
                user.primary_group_id() == group.gid()
                    || group.members().iter().any(|member| member == user.name())
            })
        };
        let is_owner = id == 0 || id == uzers::get_effective_uid() || groups.any(is_member);
        Self { id, name: user.map(|user| user.name().to_string_lossy().into()), is_owner }
    }
}

/// Such as `0100007F:21B7`: words in this machine's order, and a port.
fn socket_address(field: &str) -> Option<(IpAddr, u16)> {
    let (words, port) = field.split_once(':')?;
    let mut bytes = Vec::new();
    for start in (0..words.len()).step_by(8) {
        bytes.extend(u32::from_str_radix(words.get(start..start + 8)?, 16).ok()?.to_ne_bytes());
    }
    let address = match <[u8; 4]>::try_from(&bytes[..]) {
        Ok(short) => IpAddr::from(short),
        Err(_) => IpAddr::from(<[u8; 16]>::try_from(&bytes[..]).ok()?),
    };
    Some((address.to_canonical(), u16::from_str_radix(port, 16).ok()?))
}

/// If the line is that of the socket from `theirs` to `ours`, its owner.
fn owner_in(line: &str, theirs: SocketAddr, ours: SocketAddr) -> Option<Option<u32>> {
    let is_at = |field: &str, end: SocketAddr| {
        socket_address(field) == Some((end.ip().to_canonical(), end.port()))
    };
    let mut fields = line.split_ascii_whitespace().skip(1);
    if !is_at(fields.next()?, theirs) || !is_at(fields.next()?, ours) {
        return None;
    }
    let (owner, inode) = (fields.nth(4)?, fields.nth(1)?);
    // A socket that its program has closed has no inode, and is listed as root's.
    Some(if inode == "0" { None } else { owner.parse().ok() })
}

fn owner_of_socket(theirs: SocketAddr, ours: SocketAddr) -> Option<u32> {
    let tables =
        SOCKET_TABLES.repeat(READINGS).into_iter().filter_map(|path| File::open(path).ok());
    let mut lines = tables.flat_map(|table| BufReader::new(table).lines().map_while(Result::ok));
    lines.find_map(|line| owner_in(&line, theirs, ours)).flatten()
}

impl Peer {
    pub async fn of(socket: &TcpStream, address: IpAddr) -> Self {
        let mut account = None;
        if let (Ok(theirs), Ok(ours)) = (socket.peer_addr(), socket.local_addr())
            && (address.is_loopback() || theirs.ip() == ours.ip())
        {
            let find = move || owner_of_socket(theirs, ours).map(Account::with_id);
            account = tokio::task::spawn_blocking(find).await.ok().flatten();
        }
        Self { address, account }
    }

    /// What each of its jobs has.
    pub fn new_job(&self) -> Job {
        let account = self.account.as_ref().map(|account| account.id);
        Job { client: Some(self.address), account, ..Job::default() }
    }

    pub fn has_sent(&self, job: &Job) -> bool {
        let is_from_here = job.client == Some(self.address);
        match &self.account {
            None => is_from_here && job.account.is_none() && !self.address.is_loopback(),
            Some(account) if job.is_from_cups && account.name.as_ref() == Some(&job.user) => {
                !self.address.is_unspecified()
            }
            Some(account) => {
                let is_same_way = self.address.is_loopback()
                    && job.client.is_some_and(|client| client.is_loopback());
                job.account == Some(account.id) && (is_from_here || is_same_way)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::net::{TcpListener, TcpStream};

    #[test]
    fn the_kernel_names_a_sockets_owner_only_while_it_is_open() {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let ours = listener.local_addr().unwrap();
        let client = TcpStream::connect(ours).unwrap();
        let (_accepted, theirs) = listener.accept().unwrap();
        assert_eq!(owner_of_socket(theirs, ours), Some(uzers::get_effective_uid()));
        client.shutdown(std::net::Shutdown::Both).unwrap();
        drop(client);
        // A child that another test is starting may hold the socket for a moment.
        assert!((0..10_000).any(|_| owner_of_socket(theirs, ours).is_none()));
    }
}
