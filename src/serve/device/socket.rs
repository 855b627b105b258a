//! Connects to a printer on the network.

use rustix::net::sockopt::{self, Timeout};
use rustix::net::{AddressFamily, SocketFlags, SocketType};
use std::io::{self, ErrorKind};
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, TcpStream, ToSocketAddrs};
use std::ops::RangeInclusive;
use std::time::Duration;

const CONNECTING: Duration = Duration::from_secs(3);

fn connect_from(port: u16, address: SocketAddr) -> io::Result<TcpStream> {
    let (family, own) = match address {
        SocketAddr::V4(_) => (AddressFamily::INET, IpAddr::from(Ipv4Addr::UNSPECIFIED)),
        SocketAddr::V6(_) => (AddressFamily::INET6, Ipv6Addr::UNSPECIFIED.into()),
    };
    let socket = rustix::net::socket_with(family, SocketType::STREAM, SocketFlags::CLOEXEC, None)?;
    sockopt::set_socket_timeout(&socket, Timeout::Send, Some(CONNECTING))?;
    rustix::net::bind(&socket, &SocketAddr::new(own, port))?;
    rustix::net::connect(&socket, &address)?;
    Ok(socket.into())
}

/// To any of a name's addresses, and from one of `own_ports` if those are given.
pub fn connect(address: &str, own_ports: Option<RangeInclusive<u16>>) -> io::Result<TcpStream> {
    let attempt = |address: SocketAddr| {
        let Some(ports) = own_ports.clone() else {
            return TcpStream::connect_timeout(&address, CONNECTING);
        };
        let is_taken = |tried: &io::Result<TcpStream>| {
            tried.as_ref().is_err_and(|error| error.kind() == ErrorKind::AddrInUse)
        };
        let mut tries = ports.rev().map(|port| connect_from(port, address));
        tries.find(|tried| !is_taken(tried)).unwrap_or(Err(ErrorKind::AddrInUse.into()))
    };
    let mut tries = address.to_socket_addrs()?.map(attempt);
    let first = tries.next().unwrap_or(Err(ErrorKind::NotFound.into()));
    first.or_else(|error| tries.find_map(Result::ok).ok_or(error))
}
