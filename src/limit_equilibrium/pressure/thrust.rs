//! The resultant of an earth pressure, and the plane on which the soil slips.

use std::f64::consts::FRAC_PI_4;

use crate::limit_equilibrium::{Angle, Wedge};

/// Where the soil slips.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Plane {
    /// On the plane that gives the extreme thrust.
    Critical,
    /// On the plane at 45° + φ/2.
    Fixed,
}

/// The resultant of the earth pressure on a face.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Thrust {
    pub force: f64,
    /// Above the foot of the face.
    pub height: f64,
    /// Below the horizontal.
    pub dip: Angle,
    /// The depth down to which nothing presses.
    pub crack_depth: f64,
}

impl Thrust {
    #[inline]
    pub fn horizontal(&self) -> f64 {
        self.force * self.dip.cos
    }

    #[inline]
    pub fn triangular(wedge: &Wedge, coefficient: f64, dip: Angle) -> Self {
        let force = coefficient * wedge.fluid_thrust();
        Self { force, height: wedge.height / 3.0, dip, crack_depth: 0.0 }
    }

    /// The one straight distribution below the crack that has this resultant and height.
    pub fn linear_pressure(&self, face_height: f64, depth: f64) -> f64 {
        let length = face_height - self.crack_depth;
        if depth < self.crack_depth || length <= 0.0 {
            return 0.0;
        }
        let top = 6.0 * self.height / length - 2.0;
        let share = (depth - self.crack_depth) / length;
        (self.force / length * (top + (2.0 - 2.0 * top) * share)).max(0.0)
    }
}

pub fn fixed_plane(friction_radians: f64) -> Angle {
    Angle::from_radians(FRAC_PI_4 + 0.5 * friction_radians)
}
