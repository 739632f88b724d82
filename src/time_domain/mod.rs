//! A wall that can slide, tilt and part from soil that can yield, stepped through time.
//!
//! ```text
//! M ü = M (g − a) − f(u, history)         u is relative to the input motion a
//! ```
//!
//! Central differences with lumped mass, small strains, and four-node elements with one point.
//! A [`Grid`] holds all that depends on the mesh alone. [`shake`] gives it [`Properties`], brings
//! it to rest under gravity, and then shakes it.

mod audit;
mod backbone;
mod base;
mod body;
mod contact;
mod element;
mod energy;
mod gauges;
mod gravity;
mod grid;
mod lanes;
mod nodes;
mod properties;
mod recorder;
mod shaking;
mod soil_cells;
mod stable_step;
mod strips;
mod system;
#[cfg(test)]
mod tests;
mod wall;
mod water;

pub use audit::Specimen;
pub use element::MAX_DAMPING_RATIO;
pub use energy::Energy;
pub use gauges::{Channel, Gauges};
pub use grid::{Face, Grid};
pub use properties::{Interface, Properties, Soil, Strength};
pub use shaking::{COLLAPSE, Ending, Purpose, Shaken, Shaking, shake};
