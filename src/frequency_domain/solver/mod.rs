//! Transfer functions of the finite-element model, and what follows from them.
//!
//! Two solvers answer the same [`FrequencyProblem`]: [`direct`] factorises at every frequency and
//! is the reference; [`reduce`] projects on a rational Krylov basis that grows until its error
//! indicator meets the tolerance. A [`SharedBasis`] first makes the model small for a whole range
//! of materials.

mod adaptive;
mod bands;
mod direct;
mod impulse;
mod krylov;
mod modes;
mod parametric;
mod problem;
mod quadrature;
mod reduced;
mod shared_basis;
mod small_solve;
mod solution;
mod sparse_solve;
#[cfg(test)]
mod tests;
mod warm_start;

pub use adaptive::reduce;
pub use direct::direct;
pub use impulse::impulse_responses;
pub use modes::natural_modes;
pub use parametric::{Merging, ParametricModel};
pub use problem::{FrequencyProblem, Resonance};
pub use shared_basis::{SharedBasis, Snapshots};
pub use solution::{LOWEST_OMEGA, Solution, Transfer};
pub use warm_start::WarmStart;
