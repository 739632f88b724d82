//! The shear and moment at the foot of a cantilever's stem, from the balance of all above it.
//!
//! Each is the work of the soil's forces, the water's, and the stem's own weight and inertia, on a
//! unit slide or turn of the stem. They are positive as a thrust makes them.

use super::body::Body;
use super::grid::Grid;
use super::properties::Properties;
use super::touches::Touch;
use super::wall::Amplitudes;
use super::water;
use crate::fem::Quantity;
use crate::site::mesh::{Point, Site, polygon};
use crate::support::units::GRAVITY;

#[derive(Debug, Clone, Copy)]
pub struct StemFoot {
    middle: Point,
    is_moment: bool,
}

/// All that acts on the stem but the soil.
#[derive(Debug, Clone, Default)]
pub struct StemLoads {
    /// Of its weight and of still water.
    pub steady: f64,
    /// For a unit acceleration of each of the wall's shapes, and of the input in x and y.
    per_shape: Amplitudes,
    pub per_input: [f64; 2],
}

impl StemFoot {
    pub fn new(site: &Site, level: f64, quantity: Quantity) -> Self {
        let foot = Self { middle: [0.0, level], is_moment: quantity == Quantity::Moment };
        let corners = foot.elements(site).flat_map(|element| site.mesh.corners(element));
        let [low, high] = polygon::bounds(corners.filter(|[_, y]| (y - level).abs() < 1e-6));
        Self { middle: [(low[0] + high[0]) / 2.0, level], ..foot }
    }

    /// On the force that the soil takes there.
    pub fn weight_at(&self, site: &Site, touch: &Touch) -> [f64; 2] {
        let on_stem = touch.shares.iter().filter(|share| self.holds(site, share.wall_element));
        let fraction = on_stem.map(|share| share.length).sum::<f64>() / touch.length();
        self.unit_move(touch.point).map(|weight| fraction * weight)
    }

    pub fn loads(&self, grid: &Grid, properties: &Properties) -> StemLoads {
        let (site, mut loads) = (&grid.site, StemLoads::default());
        let Some(shapes) = &grid.wall else { return loads };
        let mut add_mass = |node: usize, masses: [f64; 2]| {
            let (moved, influence) =
                (self.unit_move(site.mesh.nodes[node]), shapes.at(&[(node, 1.0)]));
            for axis in 0..2 {
                loads.per_input[axis] += masses[axis] * moved[axis];
                for (sum, shape) in loads.per_shape.iter_mut().zip(influence) {
                    *sum += masses[axis] * moved[axis] * shape[axis];
                }
            }
        };
        for element in self.elements(site) {
            let nodes = &site.mesh.elements[element].nodes;
            let mass = properties.elements[element].elastic.density * site.mesh.area(element);
            nodes.iter().for_each(|&node| add_mass(node, [mass / nodes.len() as f64; 2]));
        }
        let mut of_water = 0.0;
        if let Some(water) = &properties.loads.water {
            for &(node, levels) in
                grid.wetted.iter().filter(|(_, [low, _])| *low > self.middle[1] - 1e-6)
            {
                add_mass(node, [water.added_mass(levels, site.bed()), 0.0]);
            }
            let pushes =
                water::pushes(grid, water).filter(|push| self.holds(site, push.edge.element));
            of_water = pushes.map(|push| -push.work_on(self.unit_move(push.point))).sum();
        }
        StemLoads { steady: GRAVITY * loads.per_input[1] + of_water, ..loads }
    }

    fn unit_move(&self, [x, y]: Point) -> [f64; 2] {
        if self.is_moment { [y - self.middle[1], self.middle[0] - x] } else { [1.0, 0.0] }
    }

    fn holds(&self, site: &Site, element: usize) -> bool {
        let region = site.mesh.elements[element].region;
        site.wall.as_ref().is_some_and(|wall| wall.region == region)
            && site.mesh.centre(element)[1] > self.middle[1]
    }

    fn elements(&self, site: &Site) -> impl Iterator<Item = usize> {
        (0..site.mesh.elements.len()).filter(move |&element| self.holds(site, element))
    }
}

impl StemLoads {
    /// Its rate is the inertia of the wall's motion relative to the input.
    pub fn momentum(&self, body: &Body, dt: f64) -> f64 {
        self.per_shape.iter().zip(body.moves).map(|(mass, moved)| mass * moved / dt).sum()
    }
}
