//! Numerical accuracy: reruns with a finer mesh, a wider domain and a higher cut-off.

pub mod results;
mod run;
mod show;

use super::Analysis;

pub const ANALYSIS: Analysis =
    Analysis { run: run::run, show: show::show, tabulate: show::tabulate };
