//! The ground at rest: the vertical effective stress in each element, and the density and stiffness
//! that it has under that stress and the water. The stress is the buoyant weight on the vertical
//! above.

use serde::{Deserialize, Serialize};

use super::loads::{Loads, WATER_DENSITY, WATER_UNIT_WEIGHT};
use super::material::{Elastic, Material};
use super::mesh::Site;
use crate::support::units::GRAVITY;

/// In m.
const NUDGE: f64 = 1e-4;

/// The place of one element in the ground.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Burial {
    region: usize,
    level: f64,
    thickness: f64,
    share_behind: f64,
    /// Its rise for each metre in x.
    share_slope: f64,
    is_under_surcharge: bool,
    /// Where the vertical above leaves a region (+1) or enters one (−1): the region, sign and
    /// level.
    crossings: Vec<(usize, f64, f64)>,
}

#[derive(Debug, Clone, Copy)]
pub struct AtRest {
    pub elastic: Elastic,
    /// Vertical and effective.
    pub stress: f64,
    /// What the water's pressure exerts on each cubic metre: buoyancy, and seepage beneath the
    /// wall.
    pub water_force: [f64; 2],
}

impl Site {
    /// For each element.
    pub fn burials(&self) -> Vec<Burial> {
        let mesh = &self.mesh;
        let centres: Vec<_> =
            (0..mesh.elements.len()).map(|element| mesh.centre(element)).collect();
        let burial = |(element, &[x, level]): (usize, &[f64; 2])| {
            let levels = || mesh.elements[element].nodes.iter().map(|&node| mesh.nodes[node][1]);
            Burial {
                region: mesh.elements[element].region,
                level,
                thickness: levels().fold(level, f64::max) - levels().fold(level, f64::min),
                share_behind: self.share_behind([x, level]),
                share_slope: match level < 0.0 {
                    true => {
                        (self.share_behind([x + NUDGE, level])
                            - self.share_behind([x - NUDGE, level]))
                            / (2.0 * NUDGE)
                    }
                    false => 0.0,
                },
                is_under_surcharge: x > self.crest(),
                crossings: Vec::new(),
            }
        };
        let mut burials: Vec<_> = centres.iter().enumerate().map(burial).collect();
        let mut from_left: Vec<usize> = (0..centres.len()).collect();
        from_left.sort_by(|&a, &b| centres[a][0].total_cmp(&centres[b][0]));
        // The vertical leaves a counter-clockwise outline where that runs leftwards.
        for (edge, _) in mesh.region_edges() {
            let [[x0, y0], [x1, y1]] = mesh.edge_points(edge);
            let first_at = |x: f64| from_left.partition_point(|&other| centres[other][0] < x);
            for &below in &from_left[first_at(x0.min(x1))..first_at(x0.max(x1))] {
                let [x, y] = centres[below];
                let crossing = (
                    mesh.elements[edge.element].region,
                    (x0 - x1).signum(),
                    y0 + (y1 - y0) * (x - x0) / (x1 - x0),
                );
                burials[below].crossings.extend(Some(crossing).filter(|crossing| crossing.2 > y));
            }
        }
        burials
    }
}

impl Burial {
    /// `materials` are by region.
    pub fn at_rest(&self, materials: &[Material], loads: &Loads) -> AtRest {
        let table = loads.water.map_or(f64::NEG_INFINITY, |water| water.level(self.share_behind));
        let mass = |&(region, sign, level): &(usize, f64, f64)| {
            let (material, submerged) =
                (&materials[region], (level.min(table) - self.level).max(0.0));
            let buoyant = material.saturated_density - WATER_DENSITY;
            sign * (material.elastic.density * (level - self.level - submerged)
                + buoyant * submerged)
        };
        let surcharge = if self.is_under_surcharge { loads.surcharge } else { 0.0 };
        let stress = (GRAVITY * self.crossings.iter().map(mass).sum::<f64>() + surcharge).max(0.0);
        let submerged = (0.5 + (table - self.level) / self.thickness).clamp(0.0, 1.0);
        let head_slope =
            loads.water.map_or(0.0, |water| (water.behind - water.front) * self.share_slope);
        let water_force = [-head_slope, 1.0].map(|slope| WATER_UNIT_WEIGHT * submerged * slope);
        AtRest { elastic: materials[self.region].in_place(stress, submerged), stress, water_force }
    }
}
