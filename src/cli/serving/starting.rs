//! Has the server take in a printer that was added to its settings file.

use crate::report::Result;
use crate::serve::RunningServer;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

const TRIES: u32 = 50;
const BETWEEN_TRIES: Duration = Duration::from_millis(100);

fn systemctl(arguments: &[&str]) -> bool {
    let is_running = Path::new("/run/systemd/system").exists();
    is_running
        && Command::new("systemctl").args(arguments).status().is_ok_and(|status| status.success())
}

fn has_printer(server: &RunningServer, name: &str) -> bool {
    server.overviews().is_ok_and(|all| all.iter().any(|own| own.name.eq_ignore_ascii_case(name)))
}

/// A `file` that is named is not the service's, and so its server is only asked to read it again.
pub fn start_or_reload(file: Option<&Path>, printer: &str) -> Result<()> {
    let server = RunningServer::of(file)?;
    let is_service = file.is_none()
        && systemctl(&["enable", "--quiet", "--now", "pinfeed-forms.path"])
        && systemctl(&["enable", "--quiet", "pinfeed"]);
    if server.call::<serde_json::Value>("POST /api/reload", &[]).is_ok()
        && has_printer(&server, printer)
    {
        log::info!("the server has read its settings again");
        return Ok(());
    }
    if is_service && systemctl(&["restart", "pinfeed"]) {
        for _ in 0..TRIES {
            if has_printer(&server, printer) {
                log::info!("the service is started; its page is at http://{}/", server.address);
                return Ok(());
            }
            std::thread::sleep(BETWEEN_TRIES);
        }
        log::warn!("the service does not answer; see why with: journalctl -u pinfeed");
        return Ok(());
    }
    let config = file.map_or_else(String::new, |file| format!(" --config {}", file.display()));
    log::info!(
        "jobs wait until the server runs with these settings; start it with: pinfeed serve{config}"
    );
    Ok(())
}
