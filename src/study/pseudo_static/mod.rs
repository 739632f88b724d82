//! The pseudo-static check: factors of safety at the mean inputs, then their reliability.

mod cautions;
mod earth_pressure;
mod figures;
mod form;
#[cfg(feature = "python")]
pub mod function;
mod moments;
mod monte_carlo;
pub mod results;
mod run;
mod show;
pub mod stability;
mod tables;
mod view;

use super::Analysis;

pub const ANALYSIS: Analysis = Analysis { run: run::run, show: show::show, tabulate: tables::add };
