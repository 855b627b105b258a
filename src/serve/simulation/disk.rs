//! A disk that fills up, and a server that dies just before or just after any write to it.

use super::dice::Dice;
use crate::serve::lifecycle::{Job, Ledger, Queues};
use crate::serve::limits::Limits;
use crate::serve::print_log::{LogRow, PageFacts};
use crate::serve::spool::Disk;
use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::ops::Range;
use std::rc::Rc;

pub struct Platter {
    dice: Dice,
    records: RefCell<BTreeMap<u32, Vec<u8>>>,
    ledger: RefCell<Ledger>,
    pub documents: RefCell<BTreeMap<u32, Vec<u8>>>,
    pub streams: RefCell<BTreeMap<u32, Vec<u8>>>,
    retired: RefCell<BTreeMap<String, Job>>,
    /// The jobs whose copies are in the archive.
    pub archive: RefCell<BTreeSet<u32>>,
    pub log: RefCell<Vec<LogRow>>,
    pub is_full: Cell<bool>,
    pub may_kill: Cell<bool>,
    /// Nothing that a killed server does has any effect.
    pub is_killed: Cell<bool>,
}

impl Platter {
    pub fn new(dice: &Dice) -> Rc<Self> {
        Rc::new(Self {
            dice: dice.clone(),
            records: RefCell::default(),
            ledger: RefCell::default(),
            documents: RefCell::default(),
            streams: RefCell::default(),
            retired: RefCell::default(),
            archive: RefCell::default(),
            log: RefCell::default(),
            is_full: Cell::new(false),
            may_kill: Cell::new(true),
            is_killed: Cell::new(false),
        })
    }

    pub fn write(&self, store: impl FnOnce()) -> io::Result<()> {
        let survives = || {
            self.is_killed
                .set(self.is_killed.get() || (self.may_kill.get() && self.dice.one_in(100)));
            if self.is_killed.get() { Err(io::Error::other("killed")) } else { Ok(()) }
        };
        survives()?;
        if self.is_full.get() {
            return Err(io::ErrorKind::StorageFull.into());
        }
        store();
        survives()
    }

    pub fn has_record(&self, id: u32) -> bool {
        self.records.borrow().contains_key(&id)
    }

    pub fn read_queues(&self, limits: Limits) -> Queues {
        let records = self.records.borrow();
        let jobs = records.values().map(|record| serde_json::from_slice::<Job>(record).unwrap());
        Queues::new(limits, self.ledger.borrow().clone(), jobs)
    }
}

impl Disk for Rc<Platter> {
    fn save_job(&self, job: &Job) -> io::Result<()> {
        self.write(|| {
            drop(self.records.borrow_mut().insert(job.id, serde_json::to_vec(job).unwrap()))
        })
    }

    fn save_ledger(&self, ledger: &Ledger) -> io::Result<()> {
        self.write(|| drop(self.ledger.replace(ledger.clone())))
    }

    fn save_retired(&self, key: &str, job: &Job) -> io::Result<()> {
        self.write(|| drop(self.retired.borrow_mut().insert(key.into(), job.clone())))
    }

    fn retired(&self, key: &str) -> Option<Job> {
        self.retired.borrow().get(key).cloned()
    }

    fn append_to_log(&self, row: &LogRow) -> io::Result<()> {
        self.write(|| self.log.borrow_mut().push(row.clone()))
    }

    fn read_log(&self, _: Range<u64>, take: &mut dyn FnMut(LogRow) -> bool) -> io::Result<()> {
        self.log.borrow().iter().cloned().all(take);
        Ok(())
    }

    fn facts_of_pages(&self, _: &Job, _: Option<&str>) -> Vec<PageFacts> {
        Vec::new()
    }

    fn remove_job(&self, id: u32) {
        if !self.is_killed.get() {
            self.records.borrow_mut().remove(&id);
            self.documents.borrow_mut().remove(&id);
            self.streams.borrow_mut().remove(&id);
        }
    }
}
