//! The hazard as a distribution and, with a rate, as a curve.

pub mod results;
mod run;
mod show;

use super::Analysis;

pub const ANALYSIS: Analysis =
    Analysis { run: run::run, show: show::show, tabulate: show::tabulate };
