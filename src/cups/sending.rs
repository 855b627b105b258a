//! Gives CUPS a prepared job's verdict, and then its stream.

use super::invocation::Invocation;
use super::repeats::FilterRun;
use crate::output::{Recording, deliver};
use crate::report::logging::write_line;
use crate::report::{Context, Error, Result, SENDING, Verdict};
use crate::settings::PrintSettings;
use crate::sys;
use std::fs::File;
use std::io::{self, Write};
use std::time::Duration;

/// CUPS keeps 1023 bytes as a job's message, and the command at its end must be among them.
const LONGEST_HEADLINE: usize = 800;
const BETWEEN_SIGNS_OF_LIFE: Duration = Duration::from_secs(2);
const MOMENT: Duration = Duration::from_millis(10);

/// CUPS cancels a job as stuck three hours after its printer's state last changed, unless the queue
/// says otherwise. A queue that was added from a dialog does not.
pub fn keep_job_alive() {
    std::thread::spawn(|| {
        loop {
            std::thread::sleep(BETWEEN_SIGNS_OF_LIFE);
            write_line("STATE: +org.pinfeed.printing-report\nSTATE: -org.pinfeed.printing-report");
        }
    });
}

pub fn send(job: &Invocation, mut recording: Recording, settings: &PrintSettings) -> Result<()> {
    let run = FilterRun::of(job, settings, &recording.report);
    recording.report.findings.extend(run.as_ref().and_then(FilterRun::finding));
    tell(&Verdict::of(&recording.report.findings, settings.force), job.job_id)?;
    let mut backend = Backend { pipe: sys::unbuffered(io::stdout()).doing(SENDING)?, written: 0 };
    sys::shrink_pipe(&backend.pipe);
    if let Some(run) = &run {
        run.begin()?;
    }
    let sent = deliver(recording, &mut backend, &mut |form| write_line(&format!("PAGE: {form} 1")));
    // A printer that was switched off has printed nothing, and the job may simply start again.
    if let Some(run) = run
        && !backend.takes_anything()
    {
        run.take_back();
    }
    sent
}

/// Only the last error stays in the job's status, so that one says all that is needed.
fn tell(verdict: &Verdict, id: u64) -> Result<()> {
    for note in &verdict.notes {
        log::warn!("{note}");
    }
    if verdict.prints() {
        return Ok(());
    }
    for stop in &verdict.stops[1..] {
        log::error!("{stop}");
    }
    let headline = verdict.headline();
    Err(Error::Document(format!(
        "Nothing was printed: {}. To print it anyway: lp -i {id} -o Force={} && lp -i {id} -H restart",
        &headline[..headline.floor_char_boundary(LONGEST_HEADLINE)],
        verdict.needed
    )))
}

struct Backend {
    pipe: File,
    written: u64,
}

impl Backend {
    /// Waits until it has read a byte, or never will.
    fn takes_anything(&self) -> bool {
        loop {
            let has_gone = sys::is_cancelled() || sys::has_no_reader(&self.pipe);
            if sys::unread_in_pipe(&self.pipe) < self.written {
                return true;
            }
            if has_gone || self.written == 0 {
                return false;
            }
            std::thread::sleep(MOMENT);
        }
    }
}

impl Write for Backend {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let length = self.pipe.write(bytes)?;
        self.written += length as u64;
        Ok(length)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
