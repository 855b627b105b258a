//! Judges the log by the paper.

use super::world::World;
use crate::serve::lifecycle::{Happening, State};

impl World {
    pub fn check_log(&self) {
        let seed = self.seed;
        // This writes what a full disk has kept back.
        self.spooler.try_disk();
        let log = self.platter.log.borrow();
        let printer = self.printer.borrow();
        for job in self.spooler.queues().jobs() {
            let id = job.id;
            let rows: Vec<_> = log.iter().filter(|row| row.job == id).collect();
            let places: Vec<usize> = rows.iter().map(|row| row.entry).collect();
            assert_eq!(
                places,
                Vec::from_iter(0..job.history.len()),
                "seed {seed}: job {id}'s rows"
            );
            let ends = [Happening::Completed, Happening::Cancelled, Happening::Aborted];
            assert!(
                rows.last().is_some_and(|row| ends.contains(&row.event)),
                "seed {seed}: job {id} has no end"
            );
            // A raw job's parts share their forms.
            if job.follows.is_some() || job.awaits_more {
                continue;
            }
            let pages_of = |event: Happening| -> Vec<u64> {
                let own = rows.iter().filter(|row| row.event == event);
                own.flat_map(|row| row.pages.clone().into_iter().flatten()).collect()
            };
            let logged = pages_of(Happening::Printed);
            let on_paper: Vec<u64> =
                printer.forms.iter().filter(|form| form.job == id).map(|form| form.page).collect();
            let is_right = if job.state == State::Completed {
                logged == on_paper
            } else {
                // A cancel ends the form in hand, which may then be whole.
                let cut = pages_of(Happening::Cut);
                let is_logged = |page: &u64| {
                    logged.contains(page) || cut.contains(page) || *page == job.next_page()
                };
                on_paper.iter().all(is_logged)
                    && logged.iter().all(|page| on_paper.contains(page) || cut.contains(page))
            };
            assert!(
                is_right,
                "seed {seed}: job {id} has {on_paper:?} on paper, and {logged:?} in the log"
            );
        }
    }
}
