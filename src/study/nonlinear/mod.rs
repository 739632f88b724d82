//! Nonlinear soil: how far the wall slides and tilts under each record, and how likely that is to
//! pass a limit when soil and motion are both random.

mod cautions;
mod comparison;
mod convergence;
mod figures;
mod measures;
pub mod meshing;
mod model;
mod monte_carlo;
pub mod results;
mod run;
mod sampler;
mod show;
mod single;
mod subset;
mod tables;
mod words;

pub use monte_carlo::Sampled;
pub use run::element_count;
pub use sampler::Sampler;

use super::Analysis;

pub const ANALYSIS: Analysis = Analysis { run: run::run, show: show::show, tabulate: tables::add };
