//! The shape of one soil element.

use super::properties::Soil;
use crate::site::mesh::Point;
use crate::site::mesh::polygon::distance;

/// The bulk viscosity over K, in times that a wave of speed √(c_p c_s) takes to cross the element.
/// At ν = 0.3 that is the usual 0.06 of a pressure wave's time, which is too little near ν = 0.5.
const BULK_VISCOSITY: f64 = 0.044;

/// What the shape of a quadrilateral contributes. Its corners run counter-clockwise from the lower
/// left.
#[derive(Debug, Clone, Copy)]
pub struct Quad {
    /// ∂/∂x and ∂/∂y of the first two shape functions at the centre. The other two are their
    /// negatives.
    pub gradients: [[f64; 2]; 2],
    /// The hourglass part of x and of y, which is zero in a parallelogram.
    pub skew: [f64; 2],
    pub area: f64,
    /// Across its longest side.
    pub thickness: f64,
}

impl Quad {
    pub fn new([a, b, c, d]: [Point; 4]) -> Self {
        let twice = (c[0] - a[0]) * (d[1] - b[1]) - (d[0] - b[0]) * (c[1] - a[1]);
        let gradients = [[b[1] - d[1], c[1] - a[1]], [d[0] - b[0], a[0] - c[0]]];
        let sides = [[a, b], [b, c], [c, d], [d, a]].map(|[start, end]| distance(start, end));
        Self {
            gradients: gradients.map(|pair| pair.map(|value| value / twice)),
            skew: [0, 1].map(|axis| a[axis] - b[axis] + c[axis] - d[axis]),
            area: twice / 2.0,
            thickness: twice / 2.0 / sides.into_iter().fold(0.0, f64::max),
        }
    }

    /// In s: the bulk viscosity over K.
    pub fn viscous_time(&self, soil: &Soil) -> f64 {
        let speed =
            (soil.elastic.pressure_wave_velocity() * soil.elastic.shear_wave_velocity()).sqrt();
        BULK_VISCOSITY * self.thickness / speed
    }
}
