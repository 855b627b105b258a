//! Who in the server needs a form, as its files say, whether or not it runs.

use super::config::Start;
use super::lifecycle::Job;
use crate::report::{Error, Result};
use std::path::Path;

/// Its printers and its waiting jobs, in words. Without a `file`, the settings are the usual ones.
pub fn users_of_form(file: Option<&Path>, form: &str) -> Result<Vec<String>> {
    let config = match (Start { file: file.map(Into::into), ..Start::default() }).load() {
        Ok((config, _)) => config,
        // They are another user's server's.
        Err(Error::System { .. }) if file.is_none() => return Ok(Vec::new()),
        Err(error) => return Err(error),
    };
    let is_it =
        |own: &Option<String>| own.as_ref().is_some_and(|own| own.eq_ignore_ascii_case(form));
    let printers = config.printers.iter().filter(|printer| is_it(&printer.traits().usual_form));
    let mut users: Vec<String> =
        printers.map(|printer| format!("the server's printer {}", printer.name)).collect();
    for entry in config.state.join("spool").read_dir().into_iter().flatten().flatten() {
        let path = entry.path();
        if path.extension().is_some_and(|ending| ending == "json")
            && let Ok(record) = std::fs::read(path)
            && let Ok(job) = serde_json::from_slice::<Job>(&record)
            && !job.is_finished()
            && is_it(&job.form)
        {
            users.push(format!("the server's job {}", job.id));
        }
    }
    Ok(users)
}
