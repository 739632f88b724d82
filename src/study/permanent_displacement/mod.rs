//! The permanent displacement of a rigid wall: by the empirical formulas, and as Newmark's block.

pub mod results;
mod run;
pub mod samples;
mod show;
mod wall_motion;

use super::Analysis;

pub const ANALYSIS: Analysis =
    Analysis { run: run::run, show: show::show, tabulate: show::tabulate };
