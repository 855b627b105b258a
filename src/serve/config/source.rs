//! Where the settings come from, and where the page saves them.

use super::{Config, USUAL_FILE, USUAL_STATE};
use crate::report::{Context, Error, Result};
use rustix::fs::{Access, access};
use std::net::SocketAddr;
use std::path::{Path, PathBuf};

const WITHOUT_FILE: &str = "version = 1\n\n[printers.virtual]\nmodel = \"epson-fx-890\"\ndevice = \"pinfeed:\"\noptions = { PageSize = \"9.5x11\" }\n";

/// What the command line says, which comes before the file.
#[derive(Default)]
pub struct Start {
    pub file: Option<PathBuf>,
    pub listen: Option<SocketAddr>,
    pub state: Option<PathBuf>,
}

#[derive(Default)]
pub struct ConfigSource {
    pub file: PathBuf,
    /// What stands for the file while there is none.
    pub first: String,
}

/// Where whoever tries the server may write: systemd's folder for it, or their own.
fn own_state() -> PathBuf {
    let folder = |variable: &str, below: &str| {
        std::env::var_os(variable).map(|path| Path::new(&path).join(below))
    };
    let own = folder("STATE_DIRECTORY", "").or(folder("XDG_STATE_HOME", "pinfeed"));
    own.or(folder("HOME", ".local/state/pinfeed")).unwrap_or(USUAL_STATE.into())
}

impl Start {
    /// With no file named, it is the usual one; failing that, one in the state folder.
    pub fn load(self) -> Result<(Config, ConfigSource)> {
        let usual = Path::new(USUAL_FILE);
        let is_missing = |path: &Path| path.try_exists().is_ok_and(|exists| !exists);
        let state = self.state.clone().unwrap_or_else(own_state);
        let in_state = state.join("serve.toml");
        let is_service = std::env::var_os("STATE_DIRECTORY").is_some()
            && usual.parent().is_some_and(|folder| access(folder, Access::WRITE_OK).is_ok());
        let has_usual = !is_missing(usual) || (is_service && is_missing(&in_state));
        let file = self
            .file
            .clone()
            .unwrap_or_else(|| if has_usual { usual.into() } else { in_state.clone() });
        let is_new = self.file.is_none() && is_missing(&file);
        let text = if is_new {
            WITHOUT_FILE.into()
        } else {
            std::fs::read_to_string(&file).doing(format!("read {}", file.display()))?
        };
        let mut config = Config::parse(&text)
            .map_err(|fault| Error::Usage(format!("{}: {fault}", file.display())))?;
        config.listen = self.listen.unwrap_or(config.listen);
        if self.state.is_some() || is_new || file == in_state {
            config.state = state;
        }
        Ok((config, ConfigSource { file, first: text }))
    }
}
