//! What a job under CUPS may not change of its queue, whose paper nobody can change for it.

use super::options::Options;
use super::table::{FORM, INPUT_SLOT, PAGE_SIZE};
use super::values::{PaperSource, is_office_size};
use crate::report::{Finding, Stop};

impl Options {
    /// For options whose defaults say what is loaded.
    pub fn hold_to_queues_paper(&mut self) {
        self.keep_length_of_forms();
        let Some(loaded) = self.queues_value(&FORM).flatten() else { return };
        let asked = self.value(&FORM);
        if asked.as_ref().is_some_and(|asked| asked.eq_ignore_ascii_case(&loaded)) {
            return;
        }
        let wanted = asked.map_or("other paper".into(), |asked| format!("the form {asked}"));
        let cause = format!("the job is for {wanted}, and this queue has the form {loaded}");
        self.add_finding(Finding::stop(
            Stop::Paper,
            cause,
            "send it to a queue that has its paper",
        ));
    }

    /// Many clients know only Letter and A4, and send one as `media` unasked. CUPS repeats it as `PageSize`.
    /// Says whether the job's size is dropped.
    pub fn keep_length_of_forms(&mut self) -> bool {
        let Some(media) = self.jobs_own("media").and_then(|media| PAGE_SIZE.read(media)) else {
            return false;
        };
        let Some(loaded) = self.queues_value(&PAGE_SIZE) else { return false };
        let is_on_sheets = matches!(self.value(&INPUT_SLOT), PaperSource::Sheets(_));
        let is_unasked =
            is_office_size(media.width, media.length) && self.given(&PAGE_SIZE) == Some(media);
        let is_dropped =
            is_unasked && !is_on_sheets && !is_office_size(loaded.width, loaded.length);
        if is_dropped {
            self.remove_the_jobs(&PAGE_SIZE);
            let note =
                "media is ignored, since the queue has other forms; to change them, give PageSize";
            self.note(&PAGE_SIZE, note.into());
        }
        is_dropped
    }
}
