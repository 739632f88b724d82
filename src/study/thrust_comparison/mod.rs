//! The finite-element thrust beside Mononobe and Okabe's.

pub mod results;
mod run;
mod show;

use super::Analysis;

pub const ANALYSIS: Analysis =
    Analysis { run: run::run, show: show::show, tabulate: show::tabulate };
