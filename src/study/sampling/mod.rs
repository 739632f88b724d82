//! The double-random study: the finite-element model solved at samples of its inputs.
//!
//! For each soil, a method of solution is prepared once. Each stage (Monte Carlo, Sobol's indices,
//! importance sampling) is then a list of points whose samples are independent of each other.

mod design_point;
mod estimates;
mod failure;
mod fields;
mod figures;
mod monte_carlo;
pub mod results;
mod run;
mod sampler;
mod sensitivity;
mod show;
mod soil;
mod stage;
mod tables;
mod training;

pub use fields::Fields;
pub use sampler::{Batch, Method, Sampler, rms_of};
pub use training::Training;

use super::Analysis;

pub const ANALYSIS: Analysis = Analysis { run: run::run, show: show::show, tabulate: tables::add };
