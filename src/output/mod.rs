//! A document of headings, sentences, tables and figures, and the forms in which it is written out.
//! Nothing here knows of any analysis.

pub mod chart;
mod csv;
mod document;
mod folder;
mod html;
pub mod numbers;
pub mod shown;
mod terminal;
mod typeset;
pub mod vtu;
pub mod words;

pub(crate) use csv::cells;
pub use csv::{Cell, Csv};
pub use document::{Detail, Document, Section};
pub use folder::{Files, Folder, RESULTS, wait_for_writing, write_file};
pub use html::{Provenance, figure_paths};
