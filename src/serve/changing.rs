//! Changes the settings while the server runs.

use super::config::Config;
use super::config::edit::{edited, store};
use super::lifecycle::{Refused, Traits};
use super::raw;
use super::server::Server;
use super::workers::locate_all;
use std::sync::Arc;
use toml_edit::DocumentMut;

impl Server {
    /// Stores a change to the file, with any that were made by hand, and then acts on them all. What
    /// is fixed at the start stays as it is. The error says why nothing has changed.
    pub async fn change_settings(
        &self,
        change: impl FnOnce(&mut DocumentMut) + Send + 'static,
    ) -> Result<(), String> {
        self.replace_settings(move |server| server.save(change)).await
    }

    /// Acts on the file as it is now.
    pub async fn read_settings_again(&self) -> Result<(), String> {
        self.replace_settings(|server| {
            let read = edited(&server.source.file, &server.source.first, |_| {});
            read.map(|(_, new)| new).map_err(|error| error.to_string())
        })
        .await
    }

    async fn replace_settings(
        &self,
        read: impl FnOnce(&Self) -> Result<Config, String> + Send + 'static,
    ) -> Result<(), String> {
        let _only_one = self.changing.lock().await;
        let server = self.renewed();
        let saved =
            tokio::task::spawn_blocking(move || read(&server).map(|new| server.act_on(new))).await;
        saved.map_err(|error| error.to_string())??;
        if let Err(error) = raw::open_ports(&self.renewed()).await {
            log::warn!("{error}");
        }
        Ok(())
    }

    fn save(&self, change: impl FnOnce(&mut DocumentMut)) -> Result<Config, String> {
        let file = &self.source.file;
        let (text, new) =
            edited(file, &self.source.first, change).map_err(|error| error.to_string())?;
        store(file, &text, !new.passwords().is_empty()).map_err(|error| format!("{} cannot be written ({error}); give the server's user the right to change its folder", file.display()))?;
        log::info!("{} is changed", file.display());
        Ok(new)
    }

    fn act_on(&self, new: Config) {
        let old = &self.config;
        let new = Arc::new(Config {
            listen: old.listen,
            state: old.state.clone(),
            advertise: old.advertise,
            lpd_port: old.lpd_port,
            limits: old.limits,
            ..new
        });
        self.spooler.keep_papers(&old.printers);
        // The rules must know of a printer before a job can come for it.
        self.spooler.note(|queues| {
            for printer in &old.printers {
                queues.note_traits(&printer.name, Traits::default());
            }
            for printer in &new.printers {
                queues.note_traits(&printer.name, printer.traits());
            }
        });
        self.settings.send_replace(new.clone());
        self.spooler.set_aside_all_but(&new.printers);
        locate_all(&new.printers, &self.spooler);
        for printer in &new.printers {
            let is_as_before = old.printer(&printer.name).is_some_and(|old| {
                old.options == printer.options && old.model_name == printer.model_name
            });
            if let Err(refused @ Refused::Disk(_)) = self.spooler.take_in(printer, is_as_before) {
                log::warn!("{}: {refused}", printer.name);
            }
        }
    }
}
