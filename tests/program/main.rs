//! Tests of the built program, with real Ghostscript, poppler, `lp` and `cupsd`.

mod cancel;
#[path = "../../examples/samples/cheques.rs"]
mod cheques;
mod command_line;
mod digits;
mod doctor;
#[path = "../../examples/samples/documents.rs"]
mod documents;
mod fields;
mod filter;
mod forms;
mod imposing;
mod jobs;
#[path = "../../examples/samples/languages.rs"]
mod languages;
mod layers;
mod limits;
mod manual;
mod moves;
mod package;
mod pdf;
mod picture;
mod preview;
mod printers;
mod promises;
mod queues;
mod reading;
mod references;
mod rolls;
mod scheduler;
mod scripts;
#[cfg(feature = "serve")]
mod serve;
#[path = "../../examples/samples/stationery.rs"]
mod stationery;
mod stops;
mod streams;
mod tools;
