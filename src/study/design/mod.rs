//! The value of one key at which a result just meets its target.

pub mod results;
mod run;
mod show;

use super::Analysis;

pub const ANALYSIS: Analysis =
    Analysis { run: run::run, show: show::show, tabulate: show::tabulate };
