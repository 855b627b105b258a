//! Writes the documents for `make demo` and `make bench`: `samples FOLDER [PAGES-OF-REPORT]`.

mod documents;

use std::path::PathBuf;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut arguments = std::env::args().skip(1);
    let folder = PathBuf::from(arguments.next().ok_or("usage: samples FOLDER [PAGES-OF-REPORT]")?);
    let pages = arguments.next().map_or(Ok(1), |pages| pages.parse())?;
    std::fs::write(folder.join("report.txt"), documents::report(pages))?;
    std::fs::write(folder.join("invoice.pdf"), documents::invoice())?;
    std::fs::write(folder.join("waybill.pdf"), documents::waybill())?;
    std::fs::write(folder.join("picture.pdf"), documents::picture())?;
    Ok(())
}
