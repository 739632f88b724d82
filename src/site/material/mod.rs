//! Isotropic materials and the curves along which soil softens.

mod curves;
mod elastic;

pub use curves::{Curves, Softened};
pub use elastic::{Elastic, Material, Stiffness};
