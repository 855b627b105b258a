//! Writes the documents for `make demo` and `make bench`: `samples FOLDER [PAGES-OF-REPORT]`.

mod cheques;
mod documents;
mod languages;
mod stationery;

use std::path::PathBuf;

/// Asked for so many pages, it also writes a run of invoices that long, and long tables.
const LONG_RUN: usize = 600;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut arguments = std::env::args().skip(1);
    let folder = PathBuf::from(arguments.next().ok_or("usage: samples FOLDER [PAGES-OF-REPORT]")?);
    let pages = arguments.next().map_or(Ok(1), |pages| pages.parse())?;
    std::fs::write(folder.join("report.txt"), documents::report(pages))?;
    std::fs::write(folder.join("invoice.pdf"), documents::invoice())?;
    std::fs::write(folder.join("waybill.pdf"), documents::waybill())?;
    std::fs::write(folder.join("picture.pdf"), documents::picture())?;
    std::fs::write(folder.join("blank.pdf"), stationery::blank())?;
    std::fs::write(folder.join("stationery.pdf"), stationery::paper())?;
    std::fs::write(folder.join("run.pdf"), stationery::run(60))?;
    std::fs::write(folder.join("run-data.pdf"), stationery::data_alone(60))?;
    std::fs::write(folder.join("shop.pdf"), stationery::paper_with_date_elsewhere())?;
    std::fs::write(folder.join("cheque-stock.pdf"), cheques::stock())?;
    std::fs::write(folder.join("cheque-fields.txt"), cheques::FIELDS.join("\n") + "\n")?;
    std::fs::write(folder.join("cheques.pdf"), cheques::as_pdf(40))?;
    std::fs::write(folder.join("cheques.csv"), cheques::table(40))?;
    if pages == LONG_RUN {
        for rows in [5_000, 50_000] {
            std::fs::write(folder.join(format!("cheques-{rows}.csv")), cheques::table(rows))?;
        }
        std::fs::write(folder.join("long-run.pdf"), stationery::run(LONG_RUN))?;
    }
    // The ideographs of GB 2312 in turn, 40 to a line and 66 lines to a page.
    let ideographs = ('一'..='龥')
        .filter(|&c| encoding_rs::GBK.encode(&c.to_string()).0.iter().all(|&byte| byte > 0xA0));
    let ideographs: Vec<char> = ideographs.collect();
    let line = |line: usize| {
        (0..40).map(|at| ideographs[(line * 40 + at) % ideographs.len()]).collect::<String>() + "\n"
    };
    std::fs::write(folder.join("chinese.txt"), (0..pages * 66).map(line).collect::<String>())?;
    for language in &languages::LANGUAGES {
        std::fs::write(folder.join(format!("{}.txt", language.code)), language.delivery_note(20))?;
    }
    Ok(())
}
