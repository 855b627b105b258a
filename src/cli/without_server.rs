//! Stands for `serving` in a build of the driver alone.

use super::arguments::{ServerCommand, Setup};
use crate::cups::Diagnosis;
use crate::devices::JoinedDevice;
use crate::printer::{Model, Product};
use crate::report::{Error, Result};
use crate::settings::PrintSettings;
use std::net::SocketAddr;
use std::path::{Path, PathBuf};

fn absent<T>() -> Result<T> {
    Err(Error::Usage(
        "this pinfeed was built without the server; install one with the feature `serve`".into(),
    ))
}

pub fn serve(_: Option<PathBuf>, _: Option<SocketAddr>, _: Option<PathBuf>) -> Result<()> {
    absent()
}

pub fn add_printer(_: &Setup, _: &Product, _: &str, _: &PrintSettings) -> Result<JoinedDevice> {
    absent()
}

pub fn ask(_: ServerCommand) -> Result<()> {
    absent()
}

pub fn check_server(_: Option<&Path>, _: Option<&str>) -> Vec<Diagnosis> {
    Vec::new()
}

pub fn set_clerks_password(_: Option<&Path>) -> Result<()> {
    absent()
}

pub fn set_owners_password(_: Option<&Path>) -> Result<()> {
    absent()
}

pub fn existing_printer(_: &Setup) -> Result<Option<Client>> {
    absent()
}

pub fn users_of_form(file: Option<&Path>, _: &str) -> Result<Vec<String>> {
    if file.is_some() { absent() } else { Ok(Vec::new()) }
}

pub struct Client {
    pub model: Model,
    pub model_name: String,
    pub device_uri: String,
    pub options: Vec<String>,
}

impl Client {
    pub fn of(file: Option<&Path>, _: &str) -> Result<Option<Self>> {
        if file.is_some() { absent() } else { Ok(None) }
    }

    pub fn print(&self, _: &str, _: &[String], _: &[u8]) -> Result<()> {
        absent()
    }
}
