//! Stationary random vibration: each soil at the mean inputs, under the power spectral density.

mod curves;
pub mod results;
mod run;
mod show;
mod tables;

use super::Analysis;

pub const ANALYSIS: Analysis = Analysis { run: run::run, show: show::show, tabulate: tables::add };
