//! A CUPS queue or a printer of the server, by its name.

use super::serving::Client;
use crate::cups::{self, QueueSettings};
use crate::printer::Model;
use crate::report::{Error, Result};
use crate::settings::{Options, Purpose};
use std::path::Path;

pub struct NamedQueue {
    pub name: String,
    pub model: Model,
    /// As `NAME=VALUE`, each layer over the one before.
    defaults: Vec<Vec<String>>,
    pub server: Option<Client>,
}

impl NamedQueue {
    /// `config` is the server's settings file, and says that it is the server's.
    pub fn named(name: &str, config: Option<&Path>) -> Result<Self> {
        let queue = if config.is_none() { cups::queue_settings(name) } else { None };
        // The defaults of a queue in front of the server are the server's, for those who may read them.
        let is_servers = |own: &QueueSettings| {
            own.is_joined() && Client::of(None, name).is_ok_and(|own| own.is_some())
        };
        if let Some(own) = queue.filter(|own| !is_servers(own)) {
            return Ok(Self {
                name: name.into(),
                model: own.model,
                defaults: own.defaults,
                server: None,
            });
        }
        let client = Client::of(config, name)?.ok_or_else(|| {
            Error::Usage(format!("neither CUPS nor the server has a pinfeed printer called '{name}'; add it with `pinfeed setup`"))
        })?;
        Ok(Self {
            name: name.into(),
            model: client.model,
            defaults: vec![client.options.clone()],
            server: Some(client),
        })
    }

    /// Those that a job with these of its `own` gets there.
    pub fn options(&self, own: &[String]) -> Result<Options> {
        let defaults: Vec<&[String]> = self.defaults.iter().map(Vec::as_slice).collect();
        let mut options = Options::lenient(Purpose::Print, &defaults, own);
        if self.server.is_none() {
            options.hold_to_queues_paper();
        }
        options.align_for(&self.name)?;
        Ok(options)
    }
}
