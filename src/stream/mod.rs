//! All that is done to another program's stream.
//!
//! Takes one whose language and encoding are known. Records it for this printer: as it is, with its
//! text converted, translated, or planned anew. Or measures it, or lists its commands.

mod continued;
mod converter;
mod foreign;
mod listing;
mod optimiser;
mod page_lines;
mod passing;
mod placing;
mod routing;
mod selection;
mod shifting;
mod suiting;
mod survey;
#[cfg(test)]
mod tests;
mod text_reading;
mod translate;

pub use continued::ContinuedStream;
pub use listing::inspect;
pub use placing::geometry;
pub use routing::record;
pub use survey::{Measures, run};
pub use text_reading::survey_for;
