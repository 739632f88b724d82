//! The bearing capacity of a strip under an eccentric load.
//!
//! `qu(b) = c Nc + γ Df Nq + γ b Nγ / 2`, with `Nq = exp(π tan φ) tan²(45° + φ/2)` and
//! `Nc = (Nq - 1) cot φ`. A load that leans by α may lower the first two terms by `(1 - α/90°)²`
//! and the last by `(1 - α/φ)²` (Meyerhof 1963). There are no factors for depth or soil inertia.

use std::f64::consts::{FRAC_PI_2, PI};

use super::{Angle, Balance, Forces, MohrCoulomb};
use crate::site::loads::{WATER_UNIT_WEIGHT, Water};

/// Whose Nγ.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum BearingFactors {
    /// `(Nq - 1) tan 1.4φ` (1963).
    Meyerhof,
    /// `1.5 (Nq - 1) tan φ` (1970).
    Hansen,
    /// `2 (Nq + 1) tan φ` (1973).
    Vesic,
}

/// How the eccentricity `e` enters.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum BearingPressure {
    /// `B' qu(B')` with `B' = B - 2|e|`, against the resultant force or, with inclination factors,
    /// the vertical one.
    EffectiveWidth,
    /// `qu(B)` against the peak of a straight distribution that lifts off beyond `e = B/6`.
    NoTension,
    /// `qu(B)` against `(V/B)(1 + 6|e|/B)`, whatever `e` is.
    Linear,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Bearing {
    pub factors: BearingFactors,
    pub pressure: BearingPressure,
    /// Df, the depth of the base below the ground in front.
    pub embedment: f64,
    /// Whether the load inclination counts.
    pub is_inclined: bool,
}

impl Bearing {
    /// `qu` for a strip of this width, under a load that leans by `lean` radians.
    #[inline(always)]
    pub fn ultimate_pressure(&self, soil: &MohrCoulomb, width: f64, lean: f64) -> f64 {
        // Meyerhof's tangent has a pole at 64°, far above the friction of any soil.
        const STEEPEST: f64 = 1.5;
        let (sin, tan) = (soil.friction.sin, soil.friction.tan());
        let nq = (PI * tan).exp() * (1.0 + sin) / (1.0 - sin);
        let nc = if tan.abs() > 1e-8 { (nq - 1.0) / tan } else { PI + 2.0 };
        let n_gamma = match self.factors {
            BearingFactors::Meyerhof => {
                (nq - 1.0) * Angle::from_radians((1.4 * soil.friction_radians).min(STEEPEST)).tan()
            }
            BearingFactors::Hansen => 1.5 * (nq - 1.0) * tan,
            BearingFactors::Vesic => 2.0 * (nq + 1.0) * tan,
        };
        let left = |of: f64| if lean > 0.0 { (1.0 - lean / of).max(0.0).powi(2) } else { 1.0 };
        left(FRAC_PI_2) * (soil.cohesion * nc + soil.unit_weight * self.embedment * nq)
            + left(soil.friction_radians) * 0.5 * soil.unit_weight * width * n_gamma
    }

    /// With buoyant weights: beside the base up to the water in front, and beneath it as far as the
    /// water reaches into a depth of its width.
    pub fn in_water(
        &self,
        soil: &MohrCoulomb,
        (water, saturated): (&Water, f64),
        forces: &Forces,
    ) -> Balance {
        let loss = soil.unit_weight - (saturated - WATER_UNIT_WEIGHT);
        let overburden =
            soil.unit_weight * self.embedment - loss * water.front.clamp(0.0, self.embedment);
        let unit_weight =
            soil.unit_weight - loss * (1.0 + water.level(0.5) / forces.base_width).clamp(0.0, 1.0);
        Self { embedment: overburden / unit_weight, ..*self }
            .balance(&MohrCoulomb { unit_weight, ..*soil }, forces)
    }

    /// Capacity and demand as forces. A resultant outside the base leaves no capacity.
    #[inline(always)]
    pub fn balance(&self, soil: &MohrCoulomb, forces: &Forces) -> Balance {
        let Forces { base_width: width, vertical, horizontal, .. } = *forces;
        let resultant = (vertical * vertical + horizontal * horizontal).sqrt();
        let Some(offset) = forces.eccentricity().map(f64::abs) else {
            return Balance { capacity: 0.0, demand: resultant };
        };
        let effective = (width - 2.0 * offset).max(0.0);
        // The bearing width is that over which the peak pressure would add up to the load.
        let (strip, bearing_width, demand) = match self.pressure {
            // The inclination factors give the capacity for the vertical load.
            BearingPressure::EffectiveWidth if self.is_inclined => (effective, effective, vertical),
            BearingPressure::EffectiveWidth => (effective, effective, resultant),
            BearingPressure::NoTension if offset > width / 6.0 => {
                (width, 0.75 * effective, vertical)
            }
            _ => (width, width / (1.0 + 6.0 * offset / width), vertical),
        };
        let lean = if self.is_inclined { horizontal.abs().atan2(vertical) } else { 0.0 };
        Balance { capacity: bearing_width * self.ultimate_pressure(soil, strip, lean), demand }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// At 30° the tables give Nc = 30.14, Nq = 18.40 and Meyerhof's Nγ = 15.67; at 0°, Nc = 5.14.
    #[test]
    fn the_terms_have_their_tabulated_factors() {
        let (factors, pressure) = (BearingFactors::Meyerhof, BearingPressure::EffectiveWidth);
        let bearing = Bearing { factors, pressure, embedment: 1.0, is_inclined: true };
        let at = |friction: f64, lean: f64| {
            bearing.ultimate_pressure(
                &MohrCoulomb::new(1.0, friction.to_radians(), 1.0),
                2.0,
                lean.to_radians(),
            )
        };
        assert!((at(30.0, 0.0) - (30.14 + 18.40 + 15.67)).abs() < 0.01);
        assert!((at(30.0, 15.0) - (25.0 / 36.0 * (30.14 + 18.40) + 15.67 / 4.0)).abs() < 0.01);
        assert!((at(0.0, 0.0) - 6.14).abs() < 0.01);
    }
}
