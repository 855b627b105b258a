//! Changes the settings while the server runs.

use super::config::Config;
use super::config::edit::{edited, store};
use super::life::Refused;
use super::raw;
use super::server::Server;
use std::sync::Arc;
use toml_edit::DocumentMut;

impl Server {
    /// Stores a change to the file, with any that were made by hand, and then acts on them all. What
    /// is fixed at the start stays as it is. The error says why nothing has changed.
    pub async fn change_settings(
        &self,
        change: impl FnOnce(&mut DocumentMut) + Send + 'static,
    ) -> Result<(), String> {
        let _only_one = self.changing.lock().await;
        let server = self.renewed();
        let saved = tokio::task::spawn_blocking(move || server.save(change)).await;
        saved.map_err(|error| error.to_string())??;
        if let Err(error) = raw::open_ports(&self.renewed()).await {
            log::warn!("{error}");
        }
        Ok(())
    }

    fn save(&self, change: impl FnOnce(&mut DocumentMut)) -> Result<(), String> {
        let file = &self.source.file;
        let (text, new) =
            edited(file, &self.source.first, change).map_err(|error| error.to_string())?;
        store(file, &text, new.password.is_some()).map_err(|error| format!("{} cannot be written ({error}); give the server's user the right to change its folder", file.display()))?;
        let old = &self.config;
        let new = Arc::new(Config {
            listen: old.listen,
            state: old.state.clone(),
            advertise: old.advertise,
            lpd_port: old.lpd_port,
            limits: old.limits,
            ..new
        });
        self.settings.send_replace(new.clone());
        for printer in &new.printers {
            let is_as_before = old.printer(&printer.name).is_some_and(|old| {
                old.options == printer.options && old.model_name == printer.model_name
            });
            if let Err(refused @ Refused::Disk(_)) = self.spooler.take_in(printer, is_as_before) {
                log::warn!("{}: {refused}", printer.name);
            }
        }
        log::info!("{} is changed", file.display());
        Ok(())
    }
}
