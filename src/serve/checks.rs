//! What must hold for any bytes that the server reads.

use super::access::Caller;
use super::config::Config;
use super::lifecycle::{Job, Request as Asked, State, Status};
use super::lpd::{LpdEvent, LpdParser};
use super::peer::Peer;
use super::role::Role;
use super::server::Server;
use super::spool::Spooler;
use crate::message::{Guard, Message};
use axum::body::{Body, to_bytes};
use axum::http::{Request, StatusCode};
use std::net::Ipv4Addr;
use std::path::Path;

const SETTINGS: &str =
    "[printers.p]\nmodel = 'epson-fx-890'\ndevice = 'pinfeed:'\noptions = { PageSize = '9.5x11' }";

fn config_in(state: &Path) -> Config {
    Config { state: state.into(), ..Config::parse(SETTINGS).expect("the settings are right") }
}

/// The guard judges a request alike in pieces and whole. A server that holds one job answers it
/// with IPP, or refuses it.
pub fn ipp(data: &[u8]) {
    let mut guard = Guard::default();
    let mut verdicts = (0..=data.len()).map(|length| guard.check(&data[..length]));
    let in_pieces = verdicts.find(|verdict| *verdict != Ok(None)).unwrap_or(Ok(None));
    assert_eq!(in_pieces, Guard::default().check(data));

    let state = tempfile::tempdir().expect("a folder");
    let server =
        Server::new(config_in(state.path()), Default::default()).expect("an empty spool opens");
    let incoming = Job { id: 1, printer: "p".into(), state: State::Incoming, ..Job::default() };
    server.spooler.note(|queues| queues.apply(incoming.into()));
    let address = Ipv4Addr::LOCALHOST.into();
    let caller = Caller {
        address,
        sender: Peer { address, account: None },
        role: Role::Owner,
        is_allowed: true,
        is_forwarded: false,
        is_signed_in: false,
        login: None,
        has_tls: false,
        host: "localhost:8631".into(),
        token: String::new(),
    };
    let runtime = tokio::runtime::Builder::new_current_thread().enable_time().build();
    runtime.expect("a runtime").block_on(async {
        let reply =
            super::ipp::answer(server, caller, Request::new(Body::from(data.to_vec()))).await;
        if reply.status() == StatusCode::OK {
            let bytes = to_bytes(reply.into_body(), usize::MAX).await.expect("a whole reply");
            assert!(Message::parse(&bytes).is_ok());
        }
    });
}

/// A settings file is refused with a reason, or each of its printers takes a plain job.
pub fn settings_file(data: &[u8]) {
    match Config::parse(&String::from_utf8_lossy(data)) {
        Ok(config) => assert!(config.printers.iter().all(|printer| printer.takes(&[]))),
        Err(fault) => assert!(!fault.is_empty()),
    }
}

/// A spool is refused, or its job can be shown and changed. A NUL parts the ledger from the job.
pub fn spool(data: &[u8]) {
    let state = tempfile::tempdir().expect("a folder");
    std::fs::create_dir(state.path().join("spool")).expect("a folder");
    for (name, bytes) in
        ["server.json", "spool/7.json"].into_iter().zip(data.split(|&byte| byte == 0))
    {
        std::fs::write(state.path().join(name), bytes).expect("a file");
    }
    let config = config_in(state.path());
    let Ok(spooler) = Spooler::open(&config) else { return };
    assert!(Status::of("p", &spooler.queues()).queued <= 1);
    if let Ok(job) = spooler.job(7) {
        assert!(job.seconds_left().is_none_or(|seconds| !seconds.is_nan()));
        for request in [Asked::GoOn(Some(2)), Asked::Hold, Asked::Release(None), Asked::Cancel] {
            let _ = spooler.change(7, request);
        }
        assert!(spooler.job(7).is_ok_and(|job| job.is_finished()));
    }
    let _ = spooler.reprint(7, 1, None, None);
    spooler.tidy();
}

/// LPD's bytes ask the same whether they come whole or one by one, and no text from them has a line
/// break.
pub fn lpd(data: &[u8]) {
    let events = |size: usize| {
        let mut parser = LpdParser::default();
        let mut events = Vec::new();
        for mut piece in data.chunks(size) {
            while let Some(event) = parser.next(&mut piece)? {
                match (events.last_mut(), event) {
                    (Some(LpdEvent::Data(all)), LpdEvent::Data(more)) => all.extend(more),
                    (_, event) => events.push(event),
                }
            }
        }
        events.extend(parser.close()?);
        Ok::<_, &str>(events)
    };
    let whole = events(data.len().max(1));
    assert_eq!(whole, events(1));
    for event in whole.iter().flatten() {
        if let LpdEvent::Control(control) = event {
            let texts = [&control.user, control.title_of(0).unwrap_or_default()];
            assert!(!texts.concat().contains(char::is_control));
        }
    }
}
