//! The case at every combination of the values of one or two keys.

pub mod results;
pub mod run;
mod show;
pub mod words;

use super::Analysis;

pub const ANALYSIS: Analysis =
    Analysis { run: run::run, show: show::show, tabulate: show::tabulate };
