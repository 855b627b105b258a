//! How a text file is to be read and laid out.

use crate::layout::moves::Moves;
use crate::printer::{DoubleByte, Labels, Length};
use crate::read::table::Template;

#[derive(Clone, Debug)]
pub struct TextLayout {
    /// `None` chooses the largest pitch that fits.
    pub cpi: Option<f64>,
    pub lpi: f64,
    /// From the paper's left, right, top and bottom edges.
    pub margins: [Length; 4],
    pub wrap: bool,
    pub columns: usize,
    /// If given, each column is a label.
    pub labels: Option<Labels>,
    pub label_text: Option<Template>,
    /// Whether it is for a named form, where each line has its box.
    pub is_on_form: bool,
    pub moves: Moves,
    /// Each so many lines of the file are a page.
    pub page_lines: Option<usize>,
    /// Whether the job's title is that of a spreadsheet's file.
    pub is_named_csv: bool,
    /// The title to print at the head of each page.
    pub header: Option<String>,
    /// Prints control characters visibly instead of obeying them.
    pub show_controls: bool,
    /// Whether each line begins with ASA carriage control.
    pub has_asa: bool,
    /// Whose forms of Han to use, where the text itself does not tell.
    pub forms: Option<DoubleByte>,
    /// The bytes in a line, for a file with no line ends.
    pub record_length: Option<usize>,
}
