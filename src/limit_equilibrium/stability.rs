//! Overturning, sliding and bearing of a rigid wall, each as a capacity over a demand.
//!
//! A thrust `P` at height `hA` and `xP` from the toe has components `Ph` and `Pv`; the weight `W`
//! acts `l` from the toe and `h` above the base. Soil in front of the toe gives no resistance.
//!
//! ```text
//! overturning   ((1 - kv) W l + Pv xP) / (Ph hA + kh W h)
//! sliding       (((1 - kv) W + Pv) tan φb + adhesion B) / (Ph + kh W)
//! ```

use super::{Angle, Balance, Bearing, Body, Forces, Method, MohrCoulomb, Seismic, Wedge, Weight};

/// A way to fail.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mode {
    Overturning,
    Sliding,
    Bearing,
    /// On a slip circle beneath the wall.
    Overall,
}

/// All that may differ between two samples of one wall.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Properties {
    pub backfill: MohrCoulomb,
    pub foundation: MohrCoulomb,
    pub wall_unit_weight: f64,
    /// That of the soil which moves with the wall.
    pub fill_unit_weight: f64,
    pub wall_friction: Angle,
    /// tan φb.
    pub base_friction: f64,
    pub base_adhesion: f64,
    pub seismic: Seismic,
}

/// A wall and the rules by which it is checked.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct WallCheck {
    pub body: Body,
    pub method: Method,
    pub bearing: Bearing,
    /// Whether `kh` and `kv` act on the body as well as on the wedge.
    pub has_inertia: bool,
}

impl WallCheck {
    #[inline(always)]
    pub fn wedge(&self, properties: &Properties) -> Wedge {
        Wedge {
            height: self.body.face_height,
            back: self.body.back,
            slope: self.body.slope,
            wall_friction: properties.wall_friction,
            soil: properties.backfill,
            seismic: if self.method.is_static() { Seismic::REST } else { properties.seismic },
        }
    }

    #[inline]
    pub fn weight(&self, properties: &Properties) -> Weight {
        self.body.wall.scaled(properties.wall_unit_weight)
            + self.body.fill.scaled(properties.fill_unit_weight)
    }

    /// None where the backfill has no equilibrium.
    #[inline(always)]
    pub fn forces(&self, properties: &Properties) -> Option<Forces> {
        let wedge = self.wedge(properties);
        let thrust = self.method.thrust(&wedge)?;
        let seismic = if self.has_inertia { wedge.seismic } else { Seismic::REST };
        let lever = self.body.base_width - thrust.height * self.body.back.tan();
        Some(Forces::new(self.body.base_width, self.weight(properties), seismic, &thrust, lever))
    }

    /// The balance of a mode of the wall alone, which overall sliding is not.
    #[inline(always)]
    pub fn balance(&self, mode: Mode, properties: &Properties, forces: &Forces) -> Option<Balance> {
        match mode {
            Mode::Overturning => Some(forces.overturning),
            Mode::Sliding => {
                Some(forces.sliding(properties.base_friction, properties.base_adhesion))
            }
            Mode::Bearing => Some(self.bearing.balance(&properties.foundation, forces)),
            Mode::Overall => None,
        }
    }
}
