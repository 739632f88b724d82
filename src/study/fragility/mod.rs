//! The fragility curve of each limit state and, under a hazard, its probability in time.

mod nonlinear;
pub mod results;
mod run;
mod show;
mod transient;

use super::Analysis;

pub const ANALYSIS: Analysis =
    Analysis { run: run::run, show: show::show, tabulate: show::tabulate };
