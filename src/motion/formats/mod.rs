//! Reads accelerograms. The format is told from the contents, never from the file's name.

mod channel;
mod columns;
mod contents;
mod cosmos;
mod csmip;
mod esm;
mod knet;
mod peer;
mod read;
mod smc;
#[cfg(test)]
mod tests;
mod values;

pub use contents::RecordOptions;
pub use read::{RecordFile, read_record};
