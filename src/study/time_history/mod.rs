//! Time histories: each soil at the mean inputs, under each record.

pub mod results;
mod run;
mod show;

use super::Analysis;

pub const ANALYSIS: Analysis =
    Analysis { run: run::run, show: show::show, tabulate: show::tabulate };
