//! Announces the printers through Avahi, and does without it if it is not there.

use super::config::Printer;
use super::ipp::{URF, offered_formats};
use super::server::Server;
use super::text::start_of;
use serde::Serialize;
use serde::de::DeserializeOwned;
use std::net::SocketAddr;
use std::sync::PoisonError;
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
/// The state of a daemon that has its host name.
const RUNNING: i32 = 2;
const MOST_RENAMINGS: usize = 20;

struct Avahi {
    bus: Connection,
    address: SocketAddr,
    /// The name that the records were made with.
    host: String,
}

/// One printer's records.
struct Announcement<'a> {
    printer: &'a Printer,
    raw_port: Option<u16>,
    uuid: String,
    group: OwnedObjectPath,
    name: String,
}

pub async fn advertise(server: Server, address: SocketAddr) {
    let mut changes = server.settings.subscribe();
    let mut has_warned = false;
    loop {
        let current = server.renewed();
        // Avahi forgets the old records when their connection goes.
        let error = tokio::select! {
        Err(error) = keep_announcing(&current, address) => error,
        _ = changes.changed() => continue,
        };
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
) -> zbus::Result<std::convert::Infallible> {
    let mut avahi = Avahi { bus: Connection::system().await?, address, host: String::new() };
    let mut entries = Vec::new();
    // A change opens its ports before it ends.
    drop(server.changing.lock().await);
    for printer in &server.config.printers {
        let raw_port =
            server.raw_ports.lock().await.get(&printer.name).map(|port| port.address.port());
        let uuid =
            server.spooler.queues().ledger().uuids.get(&printer.name).cloned().unwrap_or_default();
        entries.push(Announcement {
            printer,
            raw_port,
            uuid,
            group: avahi.call("/", SERVER, "EntryGroupNew", &()).await?,
            name: printer.name.clone(),
        });
    }
    loop {
        // A record keeps the host name that it was made with, so a new name needs new records.
        let is_running = avahi.call::<i32>("/", SERVER, "GetState", &()).await? == RUNNING;
        let host: String = avahi.call("/", SERVER, "GetHostNameFqdn", &()).await?;
        let is_new = host != avahi.host;
        avahi.host = if is_running { host } else { String::new() };
        server.hosts.set_announced(&avahi.host);
        if is_running {
            for entry in entries.iter_mut() {
                avahi.keep_up(entry, is_new).await?;
                let mut names =
                    server.announced_names.lock().unwrap_or_else(PoisonError::into_inner);
                names.insert(entry.printer.name.clone(), entry.name.clone());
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

    /// Announces an entry that `is_due`, or whose name another service has.
    async fn keep_up(&self, entry: &mut Announcement<'_>, is_due: bool) -> zbus::Result<()> {
        let state: i32 = self.call(entry.group.as_str(), GROUP, "GetState", &()).await?;
        let mut is_taken = state >= COLLISION;
        if !is_taken && !is_due {
            return Ok(());
        }
        for _ in 0..MOST_RENAMINGS {
            if is_taken {
                entry.name = self
                    .call("/", SERVER, "GetAlternativeServiceName", &(entry.name.as_str(),))
                    .await?;
            }
            match self.announce(entry).await {
                Err(error) if error.to_string().contains("Collision") => is_taken = true,
                other => return other,
            }
        }
        Ok(())
    }

    async fn announce(&self, entry: &Announcement<'_>) -> zbus::Result<()> {
        let Announcement { printer, raw_port, uuid, .. } = entry;
        let group = entry.group.as_str();
        let name = entry.name.as_str();
        let port = self.address.port();
        let host = &self.host;
        let interface = if self.address.ip().is_loopback() { LOOPBACK_INTERFACE } else { ANY };
        let protocol = if self.address.is_ipv4() { IPV4 } else { ANY };
        let model = printer.model.full_name();
        let records = [
            format!("rp=ipp/print/{}", printer.name),
            format!("ty={model}"),
            format!("product=({model})"),
            format!("adminurl=http://{host}:{port}/"),
            format!("note={}", start_of(&printer.location, 200)),
            format!("pdl={}", offered_formats(printer)[1..].join(",")),
            format!("UUID={uuid}"),
        ];
        let raster = printer.offers_raster.then(|| format!("URF={}", URF.join(",")));
        let fixed = ["TLS=1.2", "Color=F", "Duplex=F", "kind=document", "txtvers=1", "qtotal=1"];
        let records: Vec<Vec<u8>> = records
            .into_iter()
            .chain(raster)
            .chain(fixed.map(String::from))
            .map(String::into_bytes)
            .collect();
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
            // These promise raster, to IPP Everywhere's clients and to Apple's.
            if is_ipp && printer.offers_raster {
                for subtype in ["_print", "_universal"] {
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
        }
        self.call(group, GROUP, "Commit", &()).await
    }
}
