//! Peaks, reliability indices and thresholds of every response, by each formula of first passage.

pub mod results;
pub mod run;
pub mod show;

use super::Analysis;

pub const ANALYSIS: Analysis =
    Analysis { run: run::run, show: show::show, tabulate: show::tabulate };
