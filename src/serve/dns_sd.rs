//! Announces the printers through Avahi, and does without it if it is not there.

use super::config::Printer;
use super::ipp::{FORMATS, URF};
use super::server::Server;
use serde::Serialize;
use serde::de::DeserializeOwned;
use std::net::SocketAddr;
use std::sync::Arc;
use std::time::Duration;
use zbus::Connection;
use zbus::wire::{OwnedObjectPath, Type};

const CHECKED_EVERY: Duration = Duration::from_secs(2);
const SERVER: &str = "org.freedesktop.Avahi.Server";
const GROUP: &str = "org.freedesktop.Avahi.EntryGroup";
/// For Avahi's interfaces and protocols.
const ANY: i32 = -1;
const LOOPBACK_INTERFACE: i32 = 1;
const IPV4: i32 = 0;
/// The states of a group whose name is taken, or that has failed.
const COLLISION: i32 = 3;
const MOST_RENAMINGS: usize = 20;

struct Avahi {
    bus: Connection,
    address: SocketAddr,
}

pub async fn advertise(server: Arc<Server>, address: SocketAddr, raw_ports: Vec<Option<u16>>) {
    let mut has_warned = false;
    loop {
        let Err(error) = keep_announcing(&server, address, &raw_ports).await;
        if !std::mem::replace(&mut has_warned, true) {
            log::warn!(
                "the printers cannot be announced ({error}), and are reached by their addresses until avahi-daemon runs"
            );
        }
        tokio::time::sleep(CHECKED_EVERY).await;
    }
}

/// Fails when Avahi goes, which forgets everything.
async fn keep_announcing(
    server: &Server,
    address: SocketAddr,
    raw_ports: &[Option<u16>],
) -> zbus::Result<std::convert::Infallible> {
    let avahi = Avahi { bus: Connection::system().await?, address };
    let mut groups: Vec<(OwnedObjectPath, String, bool)> = Vec::new();
    for printer in &server.config.printers {
        groups.push((
            avahi.call("/", SERVER, "EntryGroupNew", &()).await?,
            printer.name.clone(),
            false,
        ));
    }
    loop {
        for (((group, name, is_announced), printer), raw_port) in
            groups.iter_mut().zip(&server.config.printers).zip(raw_ports)
        {
            let state: i32 = avahi.call(group.as_str(), GROUP, "GetState", &()).await?;
            let mut is_taken = state >= COLLISION;
            for _ in 0..MOST_RENAMINGS {
                if is_taken {
                    *name = avahi
                        .call("/", SERVER, "GetAlternativeServiceName", &(name.as_str(),))
                        .await?;
                } else if *is_announced {
                    break;
                }
                let uuid = server
                    .queues
                    .board()
                    .ledger
                    .uuids
                    .get(&printer.name)
                    .cloned()
                    .unwrap_or_default();
                is_taken =
                    match avahi.announce(group.as_str(), name, printer, &uuid, *raw_port).await {
                        Err(error) if error.to_string().contains("Collision") => true,
                        other => other.map(|()| false)?,
                    };
                *is_announced = true;
            }
        }
        tokio::time::sleep(CHECKED_EVERY).await;
    }
}

impl Avahi {
    async fn call<R: DeserializeOwned + Type>(
        &self,
        path: &str,
        interface: &str,
        method: &str,
        arguments: &(impl Serialize + Type),
    ) -> zbus::Result<R> {
        self.bus
            .call_method(Some("org.freedesktop.Avahi"), path, Some(interface), method, arguments)
            .await?
            .body()
            .deserialize()
    }

    async fn announce(
        &self,
        group: &str,
        name: &str,
        printer: &Printer,
        uuid: &str,
        raw_port: Option<u16>,
    ) -> zbus::Result<()> {
        let (port, host) =
            (self.address.port(), self.call::<String>("/", SERVER, "GetHostNameFqdn", &()).await?);
        let interface = if self.address.ip().is_loopback() { LOOPBACK_INTERFACE } else { ANY };
        let protocol = if self.address.is_ipv4() { IPV4 } else { ANY };
        let model = printer.model.full_name();
        let records = [
            format!("rp=ipp/print/{}", printer.name),
            format!("ty={model}"),
            format!("product=({model})"),
            format!("adminurl=http://{host}:{port}/"),
            format!("note={}", &printer.location[..printer.location.floor_char_boundary(200)]),
            format!("pdl={}", FORMATS[1..].join(",")),
            format!("UUID={uuid}"),
            format!("URF={}", URF.join(",")),
        ];
        let fixed = ["TLS=1.2", "Color=F", "Duplex=F", "kind=document", "txtvers=1", "qtotal=1"];
        let records: Vec<Vec<u8>> =
            records.into_iter().chain(fixed.map(String::from)).map(String::into_bytes).collect();
        self.call::<()>(group, GROUP, "Reset", &()).await?;
        // The first, on no port, only holds the name.
        let services = [("_printer._tcp", 0), ("_ipp._tcp", port), ("_ipps._tcp", port)];
        for (kind, port) in
            services.into_iter().chain(raw_port.map(|port| ("_pdl-datastream._tcp", port)))
        {
            let is_ipp = kind.starts_with("_ipp");
            let own = if is_ipp { &records[..] } else { &records[1..3] };
            self.call::<()>(
                group,
                GROUP,
                "AddService",
                &(interface, protocol, 0u32, name, kind, "", "", port, own),
            )
            .await?;
            for subtype in ["_print", "_universal"].into_iter().filter(|_| is_ipp) {
                let subtype = format!("{subtype}._sub.{kind}");
                self.call::<()>(
                    group,
                    GROUP,
                    "AddServiceSubtype",
                    &(interface, protocol, 0u32, name, kind, "", subtype),
                )
                .await?;
            }
        }
        self.call(group, GROUP, "Commit", &()).await
    }
}
