//! Why a job is in its state, in words for whoever asks.

use super::job::{Job, State};
use super::queues::Queues;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Audience {
    /// Has buttons, and no command line.
    Page,
    /// CUPS, IPP, the API and the shell.
    Program,
    /// May not know what the job is called, or what it says.
    Stranger,
}

pub(super) fn what_to_load(job: &Job, reader: Audience) -> String {
    let paper = job.form.as_ref().map_or("other paper".into(), |form| format!("the form {form}"));
    if reader == Audience::Page {
        return format!("It waits for {paper}. Load that, and press \"This is loaded\".");
    }
    format!(
        "It waits for {paper}. Load that, and say so on the web page, or run: pinfeed load {} {}",
        job.printer,
        job.form.as_deref().unwrap_or("None")
    )
}

fn cure(job: &Job, reader: Audience) -> Option<String> {
    match reader {
        Audience::Program if job.is_cut() && job.is_interrupted => Some(format!(
            "See what was printed, set the top of form, and go on from the page you need, on the web page or with: pinfeed resume {} --from PAGE",
            job.printer
        )),
        Audience::Program if job.state == State::Held && job.is_stopped() => Some(format!(
            "Look at it on the web page, where it can be printed anyway, or send it again with Force={}.",
            job.needs_force
        )),
        _ => None,
    }
}

impl Queues {
    /// What must be put right before it can have its turn.
    pub fn obstacle(&self, job: &Job, reader: Audience) -> Option<String> {
        if !matches!(job.state, State::Draft | State::Pending) {
            return None;
        }
        if let Some(why) = self.hindrance_of(&job.printer, &job.form) {
            return Some(format!("It waits, since {why}."));
        }
        (job.state == State::Pending && !self.has_its_form(job)).then(|| what_to_load(job, reader))
    }

    /// Empty if there is nothing to say.
    pub fn explain(&self, job: &Job, reader: Audience) -> String {
        if let Some(obstacle) = self.obstacle(job, reader) {
            return obstacle;
        }
        match (job.preparing, reader) {
            (Some(progress), Audience::Program | Audience::Stranger) => progress.to_string(),
            _ if job.message.is_empty() => String::new(),
            (_, Audience::Stranger) if job.state == State::Held => {
                "It is held. Its sender or a clerk can see why on the web page.".into()
            }
            (_, Audience::Stranger) => String::new(),
            _ => {
                Vec::from_iter([job.message.clone()].into_iter().chain(cure(job, reader))).join(" ")
            }
        }
    }
}
