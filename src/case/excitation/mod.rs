//! The motion that the keys of `[excitation]` describe: a spectrum, given or derived, or records.

mod complete;
pub mod process;
mod records;
mod spectrum;
mod table_file;
mod tables;
