//! A job for each kind of stop, with one beside it that must print.

use crate::documents::{font, pdf, write};
use crate::stationery;

pub struct Case {
    pub kind: &'static str,
    /// Part of the message.
    pub says: &'static str,
    pub stopped: Job,
    pub near: Job,
}

/// Its options, parted by spaces, and its document.
pub type Job = (&'static str, Vec<u8>);

/// The forms that the cases need beside `invoice`.
pub const ADD_CHEQUE: &str = "pinfeed form add cheque --size 8.5x3.5";

/// A cheque whose amount ends so many points from the left.
fn cheque(right: f64) -> Vec<u8> {
    pdf(612.0, 252.0, |context| {
        font(context, "Liberation Sans", 11.0, false);
        write(context, right, 200.0, 1.0, "1,251.00")
    })
}

/// A cheque with a Code 128 whose modules are so many points wide.
pub fn bar_code(module: f64) -> Vec<u8> {
    pdf(612.0, 252.0, |context| {
        let mut left = 100.0;
        for (at, digit) in "2112321122321311233311212411121331212331112".bytes().enumerate() {
            let width = module * f64::from(digit - b'0');
            if at % 2 == 0 {
                context.rectangle(left, 60.0, width, 30.0);
            }
            left += width;
        }
        context.fill()
    })
}

fn text(text: impl AsRef<[u8]>) -> Vec<u8> {
    text.as_ref().to_vec()
}

/// All kinds but `Repeat`, which only CUPS causes.
pub fn cases() -> Vec<Case> {
    let case = |kind, says, stopped, near| Case { kind, says, stopped, near };
    let [on_cheque, on_invoice] = ["Form=cheque", "Form=invoice"];
    let graphics = b"\x1b@Due\r\n\x1bK\x04\0\xff\xff\xff\xff\r\n\x0c";
    let run = stationery::run(2);
    let photo = crate::tools::run("pdftoppm -r 40 -jpeg -singlefile -", cheque(580.0)).ok();
    vec![
        case("Cut", "'1,251.00'", (on_cheque, cheque(611.0)), (on_cheque, cheque(580.0))),
        case(
            "Cut",
            "line 22",
            (on_cheque, text("x\n".repeat(22) + "\x0cy")),
            (on_cheque, text("x\n".repeat(21) + "\x0cy")),
        ),
        case("Damaged", "ends inside", ("", text(&graphics[..13])), ("", text(graphics))),
        case("Damaged", "cut short", ("", photo[..photo.len() - 50].into()), ("", photo)),
        case(
            "Layout",
            "pages 1-2: it has parts of the form's blank in another place",
            (on_invoice, stationery::invoices(2, Some(6.0))),
            (on_invoice, run),
        ),
        case(
            "Paper",
            "the size of the form cheque",
            (on_invoice, cheque(300.0)),
            (on_cheque, cheque(300.0)),
        ),
        case(
            "Characters",
            "InputEncoding",
            ("", text(b"Due\n\x9c12\n")),
            ("InputEncoding=437", text(b"Due\n\x9c12\n")),
        ),
        case("Codes", "would not scan", (on_cheque, bar_code(0.25)), (on_cheque, bar_code(0.8))),
        case(
            "Language",
            "ZPL",
            ("", text("^XA^FO50,50^FDDue^FS^XZ\n")),
            ("", text("^ marks what is due\n")),
        ),
        case(
            "Options",
            "LabelText",
            ("Labels=1 PageSize=4x1", text("Name,Town,Owes\nAnn,York,12\nBob,Hull,3\n")),
            (
                "Labels=1 PageSize=4x1 LabelText=[Name]|[Town]",
                text("Name,Town,Owes\nAnn,York,12\nBob,Hull,3\n"),
            ),
        ),
    ]
}

/// As `lp` and `pinfeed` take them.
pub fn flags(options: &str) -> String {
    options.split_whitespace().map(|option| format!(" -o {option}")).collect()
}
