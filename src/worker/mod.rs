//! Runs work in a limited child.

pub mod child;
pub mod ghostscript;
