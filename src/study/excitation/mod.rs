//! What the case's input motion comes to, whichever analyses use it.

pub mod results;
mod run;
mod show;

use super::Analysis;

pub const ANALYSIS: Analysis =
    Analysis { run: run::run, show: show::show, tabulate: show::tabulate };
