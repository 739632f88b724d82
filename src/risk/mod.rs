//! How often a site is shaken, and how likely each level of shaking is to fail the wall.

pub mod fragility;
pub mod hazard;
