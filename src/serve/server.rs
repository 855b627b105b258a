//! What every connection needs.

use super::archive::ArchiveIndex;
use super::clock::now;
use super::config::{Config, ConfigSource};
use super::hosts::Hosts;
use super::password::{Attempt, Guesses};
use super::peer::Peer;
use super::role::Role;
use super::spool::{Spooler, Store, key_of};
use crate::report::{Context, Result};
use std::collections::{BTreeMap, HashMap};
use std::net::{IpAddr, SocketAddr};
use std::ops::Deref;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};
use subtle::ConstantTimeEq;
use tokio::sync::{Semaphore, watch};
use tokio::task::JoinHandle;

pub const SESSION: Duration = Duration::from_secs(8 * 60 * 60);
/// Too many to guess, with no limit on tries.
const CODE_LENGTH: usize = 12;
const MOST_SESSIONS: usize = 100;
const DRAWN_AT_ONCE: usize = 2;

/// Someone who has given a password.
#[derive(Clone)]
pub struct Session {
    cookie: String,
    pub token: String,
    pub role: Role,
    start: Instant,
}

/// The server with its settings as they were at one moment, so that a request or a job sees no
/// change.
#[derive(Clone)]
pub struct Server {
    pub config: Arc<Config>,
    shared: Arc<Shared>,
}

impl Deref for Server {
    type Target = Shared;

    fn deref(&self) -> &Shared {
        &self.shared
    }
}

pub struct Shared {
    pub settings: watch::Sender<Arc<Config>>,
    pub source: ConfigSource,
    /// Held while the settings are changed.
    pub changing: tokio::sync::Mutex<()>,
    /// By their printers' names.
    pub raw_ports: tokio::sync::Mutex<BTreeMap<String, OpenPort>>,
    /// What someone who has read the log gives, to set the first password.
    pub first_code: String,
    pub index: ArchiveIndex,
    /// Held while the index is brought into line with the files.
    pub catching_up: Mutex<()>,
    pub spooler: Arc<Spooler>,
    pub hosts: Hosts,
    /// What Avahi calls each printer that it has had to rename.
    pub announced_names: Mutex<HashMap<String, String>>,
    /// The last that was asked for, by job and page, since the page asks again every second.
    pub telling_line: Mutex<Option<(u32, u64, String)>>,
    /// In seconds since 1970.
    pub started: u64,
    token_secret: String,
    pub drawing: Arc<Semaphore>,
    sessions: Mutex<Vec<Session>>,
    guesses: Guesses,
}

fn secret() -> String {
    uuid::Uuid::new_v4().simple().to_string()
}

/// It outlasts a restart, as a page that was left open does.
fn lasting_secret(store: &Store, name: &str) -> String {
    let path = store.at(name);
    let new = secret();
    std::fs::read_to_string(&path).ok().filter(|old| old.len() == new.len()).unwrap_or_else(|| {
        let _ = store.write(&path, new.as_bytes());
        new
    })
}

/// Takes as long wherever they differ.
pub fn is_same_secret(one: &str, other: &str) -> bool {
    one.as_bytes().ct_eq(other.as_bytes()).into()
}

impl Server {
    pub fn new(config: Config, source: ConfigSource) -> Result<Self> {
        let config = Arc::new(config);
        let spooler = Arc::new(Spooler::open(&config)?);
        let index = ArchiveIndex::new().map_err(std::io::Error::other);
        let shared = Shared {
            settings: watch::Sender::new(config.clone()),
            index: index.doing("make the archive's index (SQLite needs FTS5)")?,
            spooler: spooler.clone(),
            source,
            changing: Default::default(),
            catching_up: Mutex::default(),
            raw_ports: Default::default(),
            first_code: secret()[..CODE_LENGTH].into(),
            token_secret: lasting_secret(&spooler.store, "token"),
            hosts: Hosts::new(&config.hosts),
            announced_names: Mutex::default(),
            telling_line: Mutex::default(),
            started: now(),
            drawing: Semaphore::new(DRAWN_AT_ONCE).into(),
            sessions: Mutex::default(),
            guesses: Guesses::default(),
        };
        Ok(Self { config, shared: Arc::new(shared) })
    }

    /// With the settings as they are now.
    pub fn renewed(&self) -> Self {
        Self { config: self.settings.borrow().clone(), shared: self.shared.clone() }
    }

    pub fn has_printer(&self, name: &str) -> bool {
        self.settings.borrow().printers.iter().any(|printer| printer.name == name)
    }

    /// IPP's clock, which reads 1 when the server starts.
    pub fn up_time(&self, time: u64) -> i32 {
        (time.wrapping_sub(self.started) as i32).saturating_add(1)
    }

    /// With no password set, none is right.
    pub async fn try_password(&self, from: IpAddr, password: String) -> Attempt {
        let server = self.clone();
        let attempt = tokio::task::spawn_blocking(move || {
            let hashes = server.config.passwords();
            let most = server.config.limits.password_attempts;
            (!hashes.is_empty()).then(|| server.guesses.attempt(from, &password, &hashes, most))
        });
        attempt.await.ok().flatten().unwrap_or(Attempt::Wrong)
    }

    fn with_sessions<T>(&self, work: impl FnOnce(&mut Vec<Session>) -> T) -> T {
        let mut sessions = self.sessions.lock().unwrap_or_else(PoisonError::into_inner);
        sessions.retain(|session| session.start.elapsed() < SESSION);
        work(&mut sessions)
    }

    /// Gives its cookie.
    pub fn open_session(&self, role: Role) -> String {
        let cookie = secret();
        self.with_sessions(|sessions| {
            sessions.insert(
                0,
                Session { cookie: cookie.clone(), token: secret(), role, start: Instant::now() },
            );
            sessions.truncate(MOST_SESSIONS);
        });
        cookie
    }

    pub fn close_sessions(&self) {
        self.with_sessions(Vec::clear);
    }

    pub fn close_session(&self, token: &str) {
        self.with_sessions(|sessions| sessions.retain(|session| session.token != token));
    }

    pub fn session_of(&self, cookie: &str) -> Option<Session> {
        self.with_sessions(|sessions| {
            sessions.iter().find(|session| is_same_secret(&session.cookie, cookie)).cloned()
        })
    }

    /// For someone who has not signed in. Nobody can work out another's from their own.
    pub fn token_for(&self, sender: &Peer) -> String {
        let whose = match &sender.account {
            Some(account) => format!("{} {}", account.id, sender.address.is_unspecified()),
            None => sender.address.to_string(),
        };
        key_of(&[self.token_secret.as_bytes(), whose.as_bytes()])[..self.token_secret.len()].into()
    }
}

/// A printer's port that is open.
pub struct OpenPort {
    /// As the settings give it, where 0 is any.
    pub wanted: u16,
    pub address: SocketAddr,
    pub task: JoinHandle<()>,
}
