//! Overall sliding on a circle, by the ordinary method of slices (Fellenius 1936).
//!
//! For slices of weight `W` whose base has length `dl` and angle `α`, and whose centroid lies `y`
//! below the centre, the moments about the centre are
//!
//! ```text
//! capacity = R Σ (c dl + W ((1 - kv) cos α - kh sin α) tan φ)
//! demand   =   Σ W ((1 - kv) R sin α + kh y)
//! ```
//!
//! Below the water, W is buoyant under gravity and whole under kh. Water that stands above the
//! level in front adds its weight to the demand, and so does the loss of Westergaard's support.
//!
//! Both are linear in each unit weight, cohesion and tan φ. A circle is therefore sliced once, and
//! then costs a few multiplications for any soils and shaking. The mass slides towards -x.

mod ground;
mod search;
#[cfg(test)]
mod tests;

pub use ground::{Ground, GroundLoading};
pub use search::{Critical, Search};

use super::{Angle, Balance, MohrCoulomb, Seismic};
use crate::site::loads::WATER_UNIT_WEIGHT;
use crate::site::mesh::Point;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Circle {
    pub centre: Point,
    pub radius: f64,
    /// The x at which it leaves the ground in front, and that at which it enters it behind.
    pub ends: [f64; 2],
}

/// The base of a slice.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct SliceBase {
    pub material: usize,
    pub angle: Angle,
    pub length: f64,
}

/// The part of a slice that is of one material.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct SlicePart {
    pub material: usize,
    pub area: f64,
    pub below_centre: f64,
}

/// The sums over the slices of one circle, apart from the properties of the materials.
#[derive(Debug, Clone, PartialEq)]
pub struct Slices {
    radius: f64,
    /// The length of the arc in each material.
    lengths: Vec<(usize, f64)>,
    loads: Vec<Load>,
    /// Materials from this one on are below the water.
    first_submerged: usize,
    /// The moment of the water's excess head, and that of its loss of support under a unit kh.
    water_moments: [f64; 2],
}

/// The area of one material that stands on the arc in another.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
struct Load {
    material: usize,
    on: usize,
    times_cos: f64,
    times_sin: f64,
    times_depth: f64,
}

impl Slices {
    pub fn new(radius: f64) -> Self {
        Self {
            radius,
            lengths: Vec::new(),
            loads: Vec::new(),
            first_submerged: usize::MAX,
            water_moments: [0.0; 2],
        }
    }

    pub fn add(&mut self, base: SliceBase, parts: &[SlicePart]) {
        match self.lengths.iter_mut().find(|(material, _)| *material == base.material) {
            Some((_, length)) => *length += base.length,
            None => self.lengths.push((base.material, base.length)),
        }
        for part in parts {
            let is_same = |load: &Load| (load.material, load.on) == (part.material, base.material);
            let index = self.loads.iter().rposition(is_same).unwrap_or_else(|| {
                self.loads.push(Load {
                    material: part.material,
                    on: base.material,
                    ..Load::default()
                });
                self.loads.len() - 1
            });
            let load = &mut self.loads[index];
            load.times_cos += part.area * base.angle.cos;
            load.times_sin += part.area * base.angle.sin;
            load.times_depth += part.area * part.below_centre;
        }
    }

    pub fn balance(&self, materials: &[MohrCoulomb], seismic: Seismic) -> Balance {
        let (gravity, kh) = (seismic.gravity(), seismic.kh);
        let mut shear: f64 =
            self.lengths.iter().map(|&(soil, length)| materials[soil].cohesion * length).sum();
        let mut demand = self.water_moments[0] + kh * self.water_moments[1];
        for load in &self.loads {
            let unit_weight = materials[load.material].unit_weight;
            let buoyancy =
                if load.material >= self.first_submerged { WATER_UNIT_WEIGHT } else { 0.0 };
            let (down, across) = (gravity * (unit_weight - buoyancy), kh * unit_weight);
            shear += (down * load.times_cos - across * load.times_sin)
                * materials[load.on].friction.tan();
            demand += down * self.radius * load.times_sin + across * load.times_depth;
        }
        Balance { capacity: self.radius * shear, demand }
    }
}
