//! The keys of the synthetic motions.

use super::usual;
use crate::case::frame::{key, number, section};
use crate::support::units::TIME;

section! {
    pub struct Simulation {
        /// The number of synthetic motions.
        motions: usize = key().at_least(10.0).at_most(1e5).default(1000),
        /// The same seed gives the same motions.
        seed: u64 = key().default(1),
        /// Their time step. Left out: 0.01 s, or a quarter of the period at `max_frequency` if that
        /// is less.
        dt: Option<f64> = number(TIME).at_least(1e-5).at_most(0.5).usually(usual::TIME_STEP),
        /// How many of the motions are written to the folder `motions`.
        export: usize = key().at_most(10_000.0).default(0),
    }
}
