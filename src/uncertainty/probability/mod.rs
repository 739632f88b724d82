//! Random variables: their distributions, their dependence and reproducible draws from them.
//!
//! Every variable is a monotone function of a standard normal one, so that sampling, FORM and
//! quadrature all work in one space.

mod beta;
mod distribution;
mod joint;
mod nataf;
pub mod normal;
pub mod quadrature;
mod random;

pub use beta::beta_quantile;
pub use distribution::Distribution;
pub use joint::Joint;
pub use random::{derived_seed, standard_normal, stream, uniform};
