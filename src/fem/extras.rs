//! What a model has beside its mesh and boundaries.

use super::Probe;

#[derive(Debug, Clone, Copy, Default)]
pub struct Extras<'a> {
    pub probes: &'a [Probe],
    /// The level of the top of a cantilever's slab.
    pub stem_foot: Option<f64>,
    pub has_surcharge: bool,
    pub has_water: bool,
    pub is_input_at_surface: bool,
}
