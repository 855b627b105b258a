//! Lays scenes out for a head.
//!
//! Takes a `Scene`, places it on the form, and gives a `Page` of dots and printer's characters. It
//! writes no command, and so serves every language.

pub mod fields;
pub mod halftone;
pub mod impose;
pub mod moves;
pub mod paper_area;
pub mod preprinted;
pub mod raster;
pub mod text;
pub mod typeset;

use crate::page::Page;
use crate::report::{Finding, Result};

/// Receives each page as it is finished, with what was found on it.
pub type PageSink<'a> = dyn FnMut(Page, Vec<Finding>) -> Result<()> + 'a;
