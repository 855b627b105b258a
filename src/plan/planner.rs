//! Sends a job's pages, one after another.

use super::allowed::Preferences;
use super::on_forms::FormPlanner;
use super::pass::Probe;
use super::receipts::ReceiptPlanner;
use crate::page::Page;
use crate::printer::Model;
use std::io;

pub enum Planner {
    Forms(Box<FormPlanner>),
    Receipts(Box<ReceiptPlanner>),
}

impl Planner {
    pub fn new(model: &Model, preferences: &Preferences) -> Self {
        if model.rules().is_for_receipts {
            Self::Receipts(Box::new(ReceiptPlanner::new(model, preferences)))
        } else {
            Self::Forms(Box::new(FormPlanner::new(model, preferences)))
        }
    }

    pub fn page(&mut self, page: &Page, probes: &[Probe], out: &mut Vec<u8>) -> io::Result<()> {
        match self {
            Self::Forms(planner) => planner.page(page, probes, out),
            Self::Receipts(planner) => planner.page(page, out),
        }
    }

    /// Leaves the printer ready for any other job.
    pub fn finish(self, out: &mut Vec<u8>) -> io::Result<()> {
        match self {
            Self::Forms(planner) => planner.finish(out),
            Self::Receipts(planner) => planner.finish(out),
        }
    }
}
