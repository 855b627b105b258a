//! `pinfeed models`: the table of printers for people, for scripts and for the manual.

use super::files::show;
use crate::cups::Driver;
use crate::printer::{MODELS, PRODUCTS, Product, all_products, nearest, search};
use crate::report::{Error, Result};
use serde_json::json;
use std::io::{self, IsTerminal, Write};

const MANUAL_OPENING: &str = "\
# Printers

This page is written by `make ppds`, from the table that `pinfeed models` searches.

Give `--model` a printer's name or its model's id. A *model* is a set of commands and speeds that
several printers share. **None was tried on a real printer.** *Confirmed* lists what a source bears
out for that very printer, where `graphics` means only that it takes another driver's ESC/P graphics.
Everything else is assumed from its family, and the [test page](queues.md#the-test-page) settles it.
Set the printer's panel to the model's language. *Font* is the
[double-byte font](scripts.md#printers-with-their-own-font) that its name suggests.
";

pub fn models(word: Option<&str>, as_json: bool) -> Result<()> {
    let found: Vec<Product> = match word {
        Some(word) => search(word),
        None if as_json => all_products().collect(),
        None => MODELS.iter().map(Product::of_row).collect(),
    };
    if as_json {
        show(|out| write_json(&found, out))?;
    } else if !found.is_empty() {
        show(|out| write_table(&found, word.is_some(), out))?;
    }
    match word {
        Some(word) if found.is_empty() => Err(not_found(word)),
        None if io::stdout().is_terminal() && !as_json => {
            log::info!(
                "these drive {} printers; find yours with `pinfeed models NAME`",
                PRODUCTS.len()
            );
            Ok(())
        }
        _ => Ok(()),
    }
}

fn not_found(word: &str) -> Error {
    let alike: Vec<String> = nearest(word)
        .iter()
        .map(|near| format!("{} ({})", near.full_name(), near.row.id))
        .collect();
    let hint =
        if alike.is_empty() { ".".into() } else { format!("; did you mean {}?", alike.join(", ")) };
    Error::Document(format!(
        "no printer is named '{word}'{hint} For one that is not listed, take generic-9pin or generic-24pin, and print the test page"
    ))
}

fn draft_cps(product: &Product) -> i64 {
    (product.row.speeds.head * 10.0).round() as i64
}

fn write_table(products: &[Product], with_evidence: bool, out: &mut dyn Write) -> io::Result<()> {
    let mut line = |[id, name, pins, columns, language, cps, last]: [&str; 7]| {
        writeln!(out, "{id:<21} {name:<29} {pins:>4} {columns:>7}  {language:<14} {cps:>9}  {last}")
    };
    let last = if with_evidence { "CONFIRMED" } else { "CODE PAGES" };
    line(["ID", "PRINTER", "PINS", "COLUMNS", "LANGUAGE", "DRAFT CPS", last])?;
    products.iter().try_for_each(|product| {
        let row = product.row;
        let last = match row.code_pages {
            _ if with_evidence => product.evidence(),
            [] => "none".into(),
            pages => pages.join(", "),
        };
        let [pins, columns, cps] =
            [row.head.pins().into(), row.columns().into(), draft_cps(product)]
                .map(|n: i64| n.to_string());
        line([row.id, &product.full_name(), &pins, &columns, row.language_name(), &cps, &last])
    })
}

fn write_json(products: &[Product], out: &mut dyn Write) -> io::Result<()> {
    let entry = |product: &Product| {
        let row = product.row;
        json!({
            "id": row.id,
            "maker": product.maker,
            "name": product.name,
            "pins": row.head.pins(),
            "columns": row.columns(),
            "language": row.language_name(),
            "draft_cps": draft_cps(product),
            "code_pages": row.code_pages,
            "double_byte": product.double_byte.map(|set| set.name()),
            "ppd": format!("{}.ppd", Driver::of(product).id),
            "confirmed": product.confirmed.split_terminator(", ").collect::<Vec<_>>(),
            "source": Some(product.source).filter(|source| !source.is_empty()),
        })
    };
    writeln!(out, "{:#}", products.iter().map(entry).collect::<serde_json::Value>())
}

pub fn write_manual(out: &mut dyn Write) -> io::Result<()> {
    writeln!(
        out,
        "{MANUAL_OPENING}\n## Models\n\n| Id | Pins | Columns | Language | Draft cps |\n|---|--:|--:|---|--:|"
    )?;
    for row in &MODELS {
        let cps = draft_cps(&Product::of_row(row));
        writeln!(
            out,
            "| `{}` | {} | {} | {} | {cps} |",
            row.id,
            row.head.pins(),
            row.columns(),
            row.language_name()
        )?;
    }
    for of_maker in PRODUCTS.chunk_by(|a, b| a.maker == b.maker) {
        writeln!(
            out,
            "\n## {}\n\n| Printer | Model | Font | Confirmed | Source |\n|---|---|---|---|---|",
            of_maker[0].maker
        )?;
        for Product { name, row, double_byte, confirmed, source, .. } in of_maker {
            let font = double_byte.map_or("", |set| set.name());
            let confirmed = if confirmed.is_empty() { "nothing" } else { confirmed };
            writeln!(out, "| {name} | `{}` | {font} | {confirmed} | {source} |", row.id)?;
        }
    }
    Ok(())
}
