//! The first-order uncertainty of every rms, through the equivalent-linear iteration too.

pub mod results;
pub mod run;
mod show;
mod solver;

use super::Analysis;

pub const ANALYSIS: Analysis =
    Analysis { run: run::run, show: show::show, tabulate: show::tabulate };
