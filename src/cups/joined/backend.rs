//! Hands each document to the server, and shows CUPS how it stands until it has ended.

use crate::cups::backend::{CANCEL, HOLD, OK};
use crate::cups::invocation::Invocation;
use crate::cups::scheduler::Scheduler;
use crate::cups::sending::keep_job_alive;
use crate::devices::{JoinedDevice, Stage, Standing, Ticket};
use crate::files::stored::load;
use crate::files::{Spool, spool};
use crate::message::http::{HttpAnswer, HttpRequest};
use crate::report::logging::write_line;
use crate::report::{Context, Error, Result, reading};
use crate::sys::{Interruptible, is_cancelled};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom};
use std::time::{Duration, Instant};

const SOON: Duration = Duration::from_millis(20);
const BETWEEN_QUESTIONS: Duration = Duration::from_millis(500);
const BETWEEN_LOOKS_AT_QUEUE: Duration = Duration::from_secs(2);
/// CUPS takes a time that has just passed for tomorrow's, so this must not be short.
const TIME_ASIDE: Duration = Duration::from_secs(15);
/// CUPS kills a backend half a minute after it has told it to end.
const TRIES_TO_CANCEL: u32 = 20;
/// The server may have room, or be up, later.
const MAY_PASS: [u16; 2] = [503, 507];
const UNREACHED: &str = "connecting-to-device";

struct JobWatcher<'a> {
    job: &'a Invocation,
    device: JoinedDevice,
    /// Those of the documents that have ended.
    keys: Vec<String>,
    earlier_pages: u64,
    shown: Standing,
}

fn queue_name() -> String {
    std::env::var("PRINTER").unwrap_or_default()
}

/// Returns the exit code.
pub fn follow_jobs(job: &Invocation, device: JoinedDevice) -> u8 {
    keep_job_alive();
    let mut follower =
        JobWatcher { job, device, keys: Vec::new(), earlier_pages: 0, shown: Standing::default() };
    let outcome = follower.print_all();
    follower.show_reasons(&[]);
    match outcome {
        _ if is_cancelled() => OK,
        Ok(code) => {
            for key in &follower.keys {
                let _ = follower.tell(key, "reported");
            }
            code
        }
        Err(error) => {
            log::error!("{error}");
            HOLD
        }
    }
}

impl JobWatcher<'_> {
    fn print_all(&mut self) -> Result<u8> {
        if self.job.file.is_some() {
            return Err(Error::Usage(
                "the queue has no pinfeed PPD; add it with `pinfeed setup --serve`".into(),
            ));
        }
        let mut source = BufReader::new(Interruptible(self.job.open()?));
        while !source.fill_buf().map_err(reading)?.is_empty() {
            let (ticket, length): (Ticket, u64) = load(&mut source).map_err(reading)?;
            let mut document = spool(&mut source.by_ref().take(length))?;
            if document.seek(SeekFrom::End(0)).map_err(reading)? < length {
                return Err(Error::Document(
                    "the document broke off on its way to the server".into(),
                ));
            }
            let ticket = Ticket { document: self.keys.len() as u32, ..ticket };
            let first = self.hand_over(&ticket, &mut document, length)?;
            let last = self.follow(first)?;
            self.keys.push(last.key);
            self.earlier_pages += last.pages_sent;
            if last.stage == Stage::GivenUp {
                log::error!("The server has given the job up. {}", last.message);
                return Ok(CANCEL);
            }
            for warning in last.warnings {
                log::warn!("{warning}");
            }
        }
        Ok(OK)
    }

    fn hand_over(
        &mut self,
        ticket: &Ticket,
        document: &mut Spool,
        length: u64,
    ) -> Result<Standing> {
        if ticket.uuid.is_empty() {
            return Err(Error::Usage("the job has no job-uuid, by which to know it again".into()));
        }
        let json =
            serde_json::to_string(ticket).map_err(io::Error::other).doing("write the ticket")?;
        let [printer, ticket] =
            [&self.device.printer, &json].map(|text| utf8_percent_encode(text, NON_ALPHANUMERIC));
        let line = format!("POST /api/printers/{printer}/cups-jobs?ticket={ticket}");
        while !is_cancelled() {
            document.rewind().map_err(reading)?;
            let answer = HttpRequest { line: &line, headers: &[], body: document, length }
                .send_to(self.device.server);
            if let Some(standing) = self.read(answer)? {
                return Ok(standing);
            }
            std::thread::sleep(BETWEEN_QUESTIONS);
        }
        Err(Error::Cancelled)
    }

    fn tell(&self, key: &str, action: &str) -> io::Result<HttpAnswer> {
        let line = format!("POST /api/cups-jobs/{key}/{action}");
        HttpRequest { line: &line, headers: &[], body: &mut io::empty(), length: 0 }
            .send_to(self.device.server)
    }

    /// `None` if it is worth asking again.
    fn read(&mut self, answer: io::Result<HttpAnswer>) -> Result<Option<Standing>> {
        let why = match answer {
            Ok(answer) if answer.is_success() => {
                return Ok(serde_json::from_slice(&answer.body).ok());
            }
            Ok(answer) if MAY_PASS.contains(&answer.status) => answer.error(),
            Ok(answer) => {
                return Err(Error::Document(format!("Nothing was printed: {}", answer.error())));
            }
            Err(error) => format!("{error}. Start it with: sudo systemctl start pinfeed"),
        };
        let message = format!("Waiting for the server at {}: {why}", self.device.server);
        self.show(&Standing { message, reasons: vec![UNREACHED.into()], ..self.shown.clone() });
        Ok(None)
    }

    /// Gives how it stands at its end.
    fn follow(&mut self, mut standing: Standing) -> Result<Standing> {
        let mut pause = SOON;
        let mut last_look = Instant::now();
        loop {
            self.show(&standing);
            if matches!(standing.stage, Stage::Completed | Stage::GivenUp) {
                return Ok(standing);
            }
            if standing.stage == Stage::Aside && last_look.elapsed() > BETWEEN_LOOKS_AT_QUEUE {
                last_look = Instant::now();
                self.let_others_pass();
            }
            loop {
                if is_cancelled() {
                    self.pass_on_ending(&standing.key);
                    return Err(Error::Cancelled);
                }
                let answer = self.tell(&standing.key, "attend");
                let new = self.read(answer)?;
                std::thread::sleep(pause);
                pause = BETWEEN_QUESTIONS.min(pause * 3 / 2);
                if let Some(new) = new {
                    standing = new;
                    break;
                }
            }
        }
    }

    fn show(&mut self, standing: &Standing) {
        self.show_reasons(&standing.reasons);
        if standing.pages_sent != self.shown.pages_sent || standing.key != self.shown.key {
            write_line(&format!("PAGE: total {}", self.earlier_pages + standing.pages_sent));
        }
        // A job's status keeps a warning or an error for good, so what passes is only information.
        if standing.message != self.shown.message {
            log::info!("{}", standing.message);
        }
        self.shown = standing.clone();
    }

    fn show_reasons(&self, reasons: &[String]) {
        // To CUPS, a paused printer is one whose job it must take back.
        let is_for_cups = |reason: &&String| !reason.ends_with("paused");
        for gone in
            self.shown.reasons.iter().filter(is_for_cups).filter(|old| !reasons.contains(old))
        {
            write_line(&format!("STATE: -{gone}"));
        }
        for new in
            reasons.iter().filter(is_for_cups).filter(|new| !self.shown.reasons.contains(new))
        {
            write_line(&format!("STATE: +{new}"));
        }
    }

    /// CUPS runs one job of a queue at a time. This holds ours for a moment, after which CUPS starts it again.
    fn let_others_pass(&self) {
        let Ok(cups) = Scheduler::find() else { return };
        if cups.has_pending_job(&queue_name()) {
            let _ = cups.hold_for(self.job.job_id, &self.job.user.to_string_lossy(), TIME_ASIDE);
        }
    }

    /// CUPS ends a backend alike for a cancel, `cupsdisable`, a hold and its own restart.
    fn pass_on_ending(&self, key: &str) {
        let Ok(cups) = Scheduler::find() else { return };
        if !cups.has_cancelled(self.job.job_id) {
            if cups.is_stopped(&queue_name()) {
                let _ = self.tell(key, "stop");
            }
            return;
        }
        for _ in 0..TRIES_TO_CANCEL {
            if self.tell(key, "cancel").is_ok() {
                let _ = self.tell(key, "reported");
                return;
            }
            std::thread::sleep(BETWEEN_QUESTIONS * 2);
        }
    }
}
