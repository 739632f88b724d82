//! Random motions in time: the theory of an envelope, and synthetic motions beside the formulas.

mod formulas;
pub mod results;
mod run;
mod show;
mod simulator;
mod tables;

use super::Analysis;

pub const ANALYSIS: Analysis = Analysis { run: run::run, show: show::show, tabulate: tables::add };
