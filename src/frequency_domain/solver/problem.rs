//! What a solver is asked for: which outputs, under which spectrum, and how accurately.

use serde::{Deserialize, Serialize};

use crate::fem::Quantity;
use crate::motion::Spectrum;
use crate::site::material::Elastic;

pub struct FrequencyProblem<'a> {
    pub spectrum: &'a Spectrum,
    pub max_omega: f64,
    /// Of the leading outputs, which are those that must meet the tolerance.
    pub quantities: &'a [Quantity],
    /// On the relative error of each rms.
    pub tolerance: f64,
    /// Whether the transfer function must also be good where the spectrum is weak.
    pub broadband: bool,
    pub resonance: Resonance,
}

impl FrequencyProblem<'_> {
    /// The size of a transfer function that is zero but for rounding, such as a flat site's
    /// vertical motion.
    pub(super) fn negligible(&self, output: usize) -> f64 {
        match self.quantities[output] {
            Quantity::Displacement | Quantity::Rotation => 1e-4 / self.max_omega.powi(2),
            Quantity::Velocity => 1e-4 / self.max_omega,
            Quantity::Acceleration => 1e-4,
            Quantity::Force | Quantity::Moment => 1e-2,
        }
    }
}

/// Where the lowest resonance is expected and how sharp resonances can be. Solvers start from this
/// and then adapt, so that it need only be rough.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Resonance {
    pub omega: f64,
    pub damping_ratio: f64,
}

impl Resonance {
    /// The quarter-wavelength frequency of the model's height, from means over the parts' areas.
    pub fn estimate(height: f64, areas: &[f64], materials: &[Elastic]) -> Self {
        let (mut area, mut slowness, mut damping) = (0.0, 0.0, 0.0);
        for (part, material) in areas.iter().zip(materials) {
            let travel = part / material.shear_wave_velocity();
            area += part;
            slowness += travel;
            damping += travel * material.damping_ratio;
        }
        let omega = std::f64::consts::FRAC_PI_2 * area / (height * slowness);
        Self { omega, damping_ratio: damping / slowness }
    }

    /// The time in which free vibration decays to a thousandth. Waves also leave through the
    /// boundaries, so that a material without damping does not make it endless.
    pub fn settling_time(&self) -> f64 {
        1000.0_f64.ln() / (self.omega * self.damping_ratio.max(0.002))
    }
}
