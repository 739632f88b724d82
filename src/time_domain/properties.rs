//! The materials of one analysis.

use crate::site::loads::Loads;
use crate::site::material::{Curves, Elastic};
use crate::support::units::GRAVITY;

/// Mohr and Coulomb's.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Strength {
    pub cohesion: f64,
    /// In radians.
    pub friction: f64,
    /// In radians.
    pub dilation: f64,
}

impl Strength {
    /// The largest radius of Mohr's circle under a mean in-plane pressure.
    pub fn at(&self, pressure: f64) -> f64 {
        (self.cohesion * self.friction.cos() + pressure * self.friction.sin()).max(0.0)
    }
}

/// The material of one element.
#[derive(Debug, Clone, Copy)]
pub struct Soil<'a> {
    pub elastic: Elastic,
    /// A material without one is elastic.
    pub strength: Option<Strength>,
    pub curves: Option<&'a Curves>,
    /// The buoyant weight of the ground above, at which the curves are read.
    pub vertical_stress: f64,
    pub interface: Interface,
    /// What the water's pressure exerts on each cubic metre. Stresses are then effective ones.
    pub water_force: [f64; 2],
}

impl Soil<'_> {
    /// In N/m³, less the water's lift.
    pub fn effective_unit_weight(&self) -> f64 {
        self.elastic.density * GRAVITY - self.water_force[1]
    }
}

/// Where this soil touches the wall.
#[derive(Debug, Clone, Copy, Default)]
pub struct Interface {
    /// The tangent of the angle of friction on the back and the front.
    pub face_friction: f64,
    /// The same under the base.
    pub base_friction: f64,
    pub base_adhesion: f64,
}

#[derive(Debug, Clone)]
pub struct Properties<'a> {
    /// For each element of the mesh, the wall's too.
    pub elements: Vec<Soil<'a>>,
    /// Below a base that is not rigid. None continues the elements above it.
    pub half_space: Option<Elastic>,
    pub loads: Loads,
    /// Whether loops are thinned to each soil's damping curve, or left to Masing's rule.
    pub follows_damping_curves: bool,
}
