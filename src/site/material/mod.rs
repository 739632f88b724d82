//! Isotropic materials and the curves along which soil softens.

mod curves;
mod curves_file;
mod elastic;
mod published;

pub use curves::{Curves, Softened};
pub use curves_file::read_curves;
pub use elastic::{Elastic, Material, Stiffness, StressLaw};
