//! A plane wedge of soil behind a face, and its coefficients of earth pressure.
//!
//! The thrust is `P = K (1 - kv) γ H² / 2`. With `θ = atan(kh / (1 - kv))`, the extreme over all
//! planes is (Okabe 1926; Mononobe & Matsuo 1929)
//!
//! ```text
//! KAE = cos²(φ-θ-β) / (cos θ cos²β cos(δ+β+θ) [1 + √(sin(φ+δ) sin(φ-θ-i) / (cos(δ+β+θ) cos(i-β)))]²)
//! KPE = cos²(φ-θ+β) / (cos θ cos²β cos(δ-β+θ) [1 - √(sin(φ+δ) sin(φ-θ+i) / (cos(δ-β+θ) cos(i-β)))]²)
//! ```
//!
//! In the passive case `kh` acts away from the wall, which is the weaker way.

use super::Angle;

/// A Mohr-Coulomb soil.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct MohrCoulomb {
    pub unit_weight: f64,
    pub cohesion: f64,
    pub friction: Angle,
    /// The same angle, for the methods that take a part or a multiple of it.
    pub friction_radians: f64,
}

impl MohrCoulomb {
    #[inline]
    pub fn new(unit_weight: f64, friction_radians: f64, cohesion: f64) -> Self {
        let friction = Angle::from_radians(friction_radians);
        Self { unit_weight, cohesion, friction, friction_radians }
    }
}

/// The seismic coefficients, as shares of gravity.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Seismic {
    pub kh: f64,
    pub kv: f64,
}

impl Seismic {
    pub const REST: Self = Self { kh: 0.0, kv: 0.0 };

    /// The factor on every weight.
    #[inline]
    pub fn gravity(self) -> f64 {
        1.0 - self.kv
    }

    /// θ, the lean of the body force from the vertical.
    #[inline]
    pub fn tilt(self) -> Angle {
        Angle::from_slope(self.kh, self.gravity())
    }
}

/// A face and the soil that it retains.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Wedge {
    pub height: f64,
    /// β, from the vertical: positive where soil rests on the face.
    pub back: Angle,
    /// i, positive where the ground rises away from the face.
    pub slope: Angle,
    /// δ.
    pub wall_friction: Angle,
    pub soil: MohrCoulomb,
    pub seismic: Seismic,
}

/// Which way the soil fails.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Active,
    Passive,
}

impl Wedge {
    pub fn at_rest(&self) -> Self {
        Self { seismic: Seismic::REST, ..*self }
    }

    /// The thrust that has a coefficient of 1.
    #[inline]
    pub fn fluid_thrust(&self) -> f64 {
        0.5 * self.seismic.gravity() * self.soil.unit_weight * self.height * self.height
    }

    /// sin(φ-θ∓i), which is negative where the ground's own surface cannot stand.
    #[inline(always)]
    pub(super) fn surface_margin(&self, side: Side) -> f64 {
        let slope = if side == Side::Active { -self.slope } else { self.slope };
        (self.soil.friction - self.seismic.tilt() + slope).sin
    }

    /// KAE or KPE; none where no equilibrium exists.
    #[inline(always)]
    pub(super) fn coefficient(&self, side: Side) -> Option<f64> {
        const ROUNDING: f64 = 1e-14;
        if self.surface_margin(side) >= -ROUNDING { self.clamped_coefficient(side) } else { None }
    }

    /// The same, but with the root taken as zero where it is not real.
    #[inline(always)]
    pub(super) fn clamped_coefficient(&self, side: Side) -> Option<f64> {
        let (phi, delta, theta) = (self.soil.friction, self.wall_friction, self.seismic.tilt());
        let (lean, sign) = if side == Side::Active { (self.back, 1.0) } else { (-self.back, -1.0) };
        let (face, opening) = ((delta + lean + theta).cos, (self.slope - self.back).cos);
        let square = (phi + delta).sin * self.surface_margin(side).max(0.0) / (face * opening);
        let bracket = 1.0 + sign * square.max(0.0).sqrt();
        let reach = (phi - theta - lean).cos;
        // Under an overhang flatter than the friction angle the soil stands by itself.
        let reach = if side == Side::Active { reach.max(0.0) } else { reach };
        (face > 0.0 && opening > 0.0 && theta.cos > 0.0 && bracket > 0.0)
            .then_some(reach * reach / ((self.back.cos * bracket).powi(2) * theta.cos * face))
    }

    /// The coefficient that holds the one wedge whose plane rises from the heel at `plane`.
    pub(super) fn coefficient_on(&self, plane: Angle) -> Option<f64> {
        let (slip, theta) = (plane - self.soil.friction, self.seismic.tilt());
        let opening = (plane - self.slope).sin;
        let face = (slip - self.wall_friction - self.back).cos;
        let area = (self.back - self.slope).cos * (plane - self.back).cos
            / (self.back.cos.powi(2) * opening);
        (opening > 0.0 && face > 0.0 && theta.cos > 0.0)
            .then(|| (area.max(0.0) * (slip + theta).sin / (theta.cos * face)).max(0.0))
    }
}
