//! Reads the spool when the server starts. Neither a full disk nor a damaged file stops that.

use super::spooler::Spooler;
use super::store::{JobFile, Store};
use crate::report::Result;
use crate::serve::config::Config;
use crate::serve::lifecycle::{Job, Ledger, LeftPrinter, Queues, State};

impl Spooler {
    pub fn open(config: &Config) -> Result<Self> {
        let store = Store::open(&config.state)?;
        let mut ledger = store.ledger()?.unwrap_or_else(|| Ledger {
            // Nobody knows which were paused, or why.
            paused: config.printers.iter().map(|printer| printer.name.clone()).collect(),
            ..Ledger::default()
        });
        for printer in &config.printers {
            ledger
                .uuids
                .entry(printer.name.clone())
                .or_insert_with(|| uuid::Uuid::new_v4().to_string());
        }
        let read = |(id, record): (u32, Vec<u8>)| match serde_json::from_slice(&record) {
            Ok(job) => Job { id, ..job },
            Err(error) => {
                log::warn!("job {id} is held, since its record cannot be read ({error})");
                stand_in(id, &record, config, &store)
            }
        };
        let mut queues = Queues::new(config.limits, ledger, store.records()?.into_iter().map(read));
        for printer in config.printers.iter() {
            queues.note_traits(&printer.name, printer.traits());
        }
        for job in
            queues.jobs().filter(|job| !job.is_finished() && config.printer(&job.printer).is_none())
        {
            log::warn!(
                "job {} is held for the printer {}, which the settings file no longer has",
                job.id,
                job.printer
            );
        }
        let spooler = Self::start(store, queues);
        spooler.try_disk();
        spooler.set_aside_all_but(&config.printers);
        Ok(spooler)
    }
}

/// A held job for a record that cannot be read. It may have been printing.
fn stand_in(id: u32, record: &[u8], config: &Config, store: &Store) -> Job {
    let record = String::from_utf8_lossy(record);
    let mut names = config.printers.iter().map(|printer| &printer.name);
    let first = names.clone().next();
    let printer = names.find(|name| record.contains(&format!("\"printer\":\"{name}\""))).or(first);
    let was_at_rest = record.contains("\"state\":\"") && !record.contains("\"state\":\"print");
    Job {
        id,
        printer: printer.cloned().unwrap_or_default(),
        form: printer.and_then(|name| config.printer(name)?.traits().usual_form),
        name: format!("Job {id}"),
        state: State::Held,
        document_bytes: Some(store.size(id, JobFile::Document)),
        left_printer: if was_at_rest { LeftPrinter::Free } else { LeftPrinter::Stopped("Its record is damaged, and it may have been printing.".into()) },
        message: "Its record in the spool is damaged, so its options are lost, and it may have been printed already. Look at it before you release it.".into(),
        ..Job::default()
    }
}
