//! Imports run one way, between files as between folders.

mod folders;
mod imports;
mod single_files;
