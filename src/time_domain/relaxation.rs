//! Damping at small strain: a Σ (σ − zₖ) is added to each stress σ, where every zₖ relaxes to that
//! stress at its own frequency. Unlike damping on the strain rate, it does not resist plastic flow.

use super::properties::Soil;

/// The relaxations' frequencies over the site's lowest. They keep the damping level from half of
/// that to ten times it, where the site's modes lie.
const RELAXATIONS: [f64; 3] = [0.5, 3.2, 20.0];
/// The relaxations cannot give much more.
pub const MAX_DAMPING_RATIO: f64 = 0.15;

/// Damping that hardly depends on frequency, and is exact at one.
#[derive(Debug, Clone, Copy)]
pub struct Relaxation {
    unit_omega: f64,
    /// Σ iω/(ωₖ + iω) at the exact frequency.
    stiffening: f64,
    loss: f64,
}

impl Relaxation {
    /// In rad/s. Lower relaxations would leave the upper modes of a deep site undamped.
    const LEAST_OMEGA: f64 = 5.0;

    pub fn exact_at(omega: f64) -> Self {
        let unit_omega = omega.max(Self::LEAST_OMEGA);
        let ratios = RELAXATIONS.map(|factor| omega / (factor * unit_omega));
        let sum = |power: i32| ratios.iter().map(|r| r.powi(power) / (1.0 + r * r)).sum();
        Self { unit_omega, stiffening: sum(2), loss: sum(1) }
    }

    /// a, for this damping ratio.
    pub fn strength(&self, damping_ratio: f64) -> f64 {
        let loss_factor = 2.0 * damping_ratio.min(MAX_DAMPING_RATIO);
        loss_factor / (self.loss - loss_factor * self.stiffening).max(0.2 * self.loss)
    }

    /// The shear modulus under a steady load, and under a sudden one.
    pub fn moduli(&self, soil: &Soil) -> [f64; 2] {
        let a = self.strength(soil.elastic.damping_ratio);
        let relaxed = soil.elastic.shear_modulus / (1.0 + a * self.stiffening);
        [relaxed, relaxed * (1.0 + a * RELAXATIONS.len() as f64)]
    }

    /// The fraction of its way that each zₖ covers in a step, by the trapezoidal rule.
    pub fn rates(&self, dt: f64) -> [f32; 3] {
        RELAXATIONS
            .map(|factor| factor * self.unit_omega * dt)
            .map(|x| (x / (1.0 + x / 2.0)).min(1.0) as f32)
    }
}
