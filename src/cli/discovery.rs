//! Fills in whichever of `--model` and `--device` was left out, from what CUPS finds attached.

use super::files::show;
use crate::cups::{Attached, attached};
use crate::devices::without_password;
use crate::printer::{Identity, Product};
use crate::report::{Error, Result, reading};
use crate::settings::product_named;
use std::io::{self, IsTerminal};

/// The printer, and its device's URI.
pub fn choose(model: Option<&str>, uri: Option<&str>) -> Result<(Product, String)> {
    let named = model.map(product_named).transpose()?;
    let device = match (named, uri) {
        (Some(product), Some(uri)) => return Ok((product, uri.into())),
        (None, Some(uri)) => at(uri),
        (_, None) => pick(candidates(attached(None)?, named.as_ref())?)?,
    };
    let shown = without_password(&device.uri);
    let product = match (named, device.identity()) {
        (Some(product), _) => product,
        (None, Some(Identity::Known(product))) => product,
        (None, Some(Identity::Family(product))) => {
            log::warn!(
                "this printer is not in pinfeed's table, so it gets the safe model of its family. Print the test page, and please report the result with its device ID: {}",
                device.device_id
            );
            product
        }
        (None, None) => {
            return Err(Error::Usage(format!(
                "{shown} does not say that it is a dot-matrix printer{}; give --model, which `pinfeed models NAME` finds",
                in_brackets(&device.device_id)
            )));
        }
    };
    show(|out| {
        writeln!(out, "# Using the {} (model {}) at {shown}", product.full_name(), product.row.id)
    })?;
    Ok((product, device.uri))
}

fn in_brackets(id: &str) -> String {
    if id.is_empty() { String::new() } else { format!(" ({id})") }
}

/// What CUPS knows of the device at `uri`, or else what the URI itself says.
fn at(uri: &str) -> Attached {
    let listed = attached(uri.split(':').next()).unwrap_or_default();
    listed.into_iter().find(|device| device.uri == uri).unwrap_or_else(|| Attached::from_uri(uri))
}

/// The dot-matrix printers; of those, the ones that `named` drives, if there are any.
fn candidates(devices: Vec<Attached>, named: Option<&Product>) -> Result<Vec<Attached>> {
    let (printers, others): (Vec<_>, Vec<_>) =
        devices.into_iter().partition(|device| device.identity().is_some());
    if printers.is_empty() {
        let seen: Vec<String> = others
            .iter()
            .map(|other| without_password(&other.uri) + &in_brackets(&other.device_id))
            .collect();
        let seen = if seen.is_empty() { "nothing".into() } else { seen.join(", ") };
        return Err(Error::Document(format!(
            "no dot-matrix printer was found; connect it and switch it on. A parallel, serial or network printer may not say what it is: give --model and --device. CUPS sees {seen}"
        )));
    }
    let is_named = |device: &Attached| {
        device
            .identity()
            .zip(named)
            .is_some_and(|(found, named)| found.product().row.id == named.row.id)
    };
    let has_named = printers.iter().any(is_named);
    Ok(printers.into_iter().filter(|device| !has_named || is_named(device)).collect())
}

fn pick(mut printers: Vec<Attached>) -> Result<Attached> {
    if printers.len() == 1 {
        return Ok(printers.remove(0));
    }
    for (number, device) in (1..).zip(&printers) {
        let name = match device.identity() {
            Some(Identity::Known(product)) => product.full_name(),
            _ => device.device_id.clone(),
        };
        show(|out| writeln!(out, "# {number}. {name} at {}", without_password(&device.uri)))?;
    }
    let undecided =
        || Error::Usage("several printers are attached; choose one with --device URI".into());
    if !io::stdin().is_terminal() {
        return Err(undecided());
    }
    loop {
        crate::report::logging::write_line(&format!(
            "Which printer, from 1 to {}?",
            printers.len()
        ));
        let mut answer = String::new();
        if io::stdin().read_line(&mut answer).map_err(reading)? == 0 {
            return Err(undecided());
        }
        if let Some(number) =
            answer.trim().parse().ok().filter(|n: &usize| (1..=printers.len()).contains(n))
        {
            return Ok(printers.remove(number - 1));
        }
    }
}
