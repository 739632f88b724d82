//! A power spectral density whose motions have a given mean response spectrum (Gasparini &
//! Vanmarcke 1976).
//!
//! An oscillator's mean peak is Sa = p ω² σ, where p is the mean of Vanmarcke's distribution. He
//! allows for a start from rest (1976) by a damping of ζ / (1 − exp(−2ζωT)), and by counting only
//! the part of T in which the response is strong. Each density is multiplied by (target / Sa)² in
//! turn.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use super::Spectrum;
use crate::support::interpolation::{Axes, interpolate};

const POINTS_PER_DECADE: f64 = 30.0;
/// A fixed count keeps the result smooth in its inputs. More would chase the corners of a code
/// spectrum with ripples.
const ITERATIONS: usize = 12;
/// Nothing stiffer than this is matched: it only follows the peak of the ground.
const SHORTEST_PERIOD: f64 = 0.03;

/// Pseudo-accelerations in m/s² at rising periods in s, and the damping ratio that they are for.
#[derive(Debug, Clone)]
pub struct ResponseSpectrum {
    pub periods: Vec<f64>,
    pub accelerations: Vec<f64>,
    pub damping: f64,
}

/// A power spectral density, and how well it meets its target.
#[derive(Debug, Clone)]
pub struct Compatible {
    pub spectrum: Spectrum,
    pub periods: Vec<f64>,
    pub target: Vec<f64>,
    pub achieved: Vec<f64>,
}

impl Compatible {
    /// The period at which the target is missed most, and by what share of it.
    pub fn worst_mismatch(&self) -> (f64, f64) {
        let mismatches = self
            .achieved
            .iter()
            .zip(&self.target)
            .map(|(achieved, target)| achieved / target - 1.0);
        let worse = |a: (f64, f64), b: (f64, f64)| if b.1.abs() > a.1.abs() { b } else { a };
        self.periods.iter().copied().zip(mismatches).fold((0.0, 0.0), worse)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum GroundType {
    A,
    B,
    C,
    D,
    E,
}

impl ResponseSpectrum {
    /// The horizontal elastic spectrum of EN 1998-1:2004, 3.2.2.2, at 5% damping, with the
    /// recommended values of its Tables 3.2 (type 1) and 3.3 (type 2).
    pub fn eurocode_8(ground_acceleration: f64, ground: GroundType, is_type_1: bool) -> Self {
        // S, TB, TC and TD.
        const TYPE_1: [[f64; 4]; 5] = [
            [1.0, 0.15, 0.4, 2.0],
            [1.2, 0.15, 0.5, 2.0],
            [1.15, 0.2, 0.6, 2.0],
            [1.35, 0.2, 0.8, 2.0],
            [1.4, 0.15, 0.5, 2.0],
        ];
        const TYPE_2: [[f64; 4]; 5] = [
            [1.0, 0.05, 0.25, 1.2],
            [1.35, 0.05, 0.25, 1.2],
            [1.5, 0.1, 0.25, 1.2],
            [1.8, 0.1, 0.3, 1.2],
            [1.6, 0.05, 0.25, 1.2],
        ];
        const LONGEST_PERIOD: f64 = 4.0;
        let [soil, tb, tc, td] = if is_type_1 { TYPE_1 } else { TYPE_2 }[ground as usize];
        let shape = |period: f64| {
            (1.0 + 1.5 * period / tb).min(2.5) * (tc / period).min(1.0) * (td / period).min(1.0)
        };
        // Past TB the spectrum is straight on logarithmic axes, as the interpolation is.
        let periods: Vec<f64> =
            (0..=20).map(|k| tb * f64::from(k) / 20.0).chain([tc, td, LONGEST_PERIOD]).collect();
        let accelerations =
            periods.iter().map(|&period| ground_acceleration * soil * shape(period)).collect();
        Self { periods, accelerations, damping: 0.05 }
    }

    /// The shortest and longest periods that are matched, if the spectrum spans any.
    pub fn matched_range(&self) -> Option<[f64; 2]> {
        let range = [self.periods.first()?.max(SHORTEST_PERIOD), *self.periods.last()?];
        (range[1] > 1.2 * range[0]).then_some(range)
    }

    /// Straight on logarithmic axes, except from a period of zero.
    fn at(&self, period: f64) -> f64 {
        let is_from_zero = self.periods[0] == 0.0 && period < self.periods[1];
        let axes = if is_from_zero { Axes::Linear } else { Axes::LogLog };
        interpolate(self.periods.len(), |k| [self.periods[k], self.accelerations[k]], period, axes)
    }

    /// The stationary spectrum for shaking of this duration, over a [`Self::matched_range`].
    pub fn compatible(&self, [shortest, longest]: [f64; 2], duration: f64) -> Compatible {
        let spans = (POINTS_PER_DECADE * (longest / shortest).log10()).ceil();
        let period = |k: usize| longest * (shortest / longest).powf(k as f64 / spans);
        let periods: Vec<f64> = (0..=spans as usize).map(period).collect();
        let omegas: Vec<f64> = periods.iter().map(|period| TAU / period).collect();
        let target: Vec<f64> = periods.iter().map(|&period| self.at(period)).collect();
        let kernels: Vec<_> =
            omegas.iter().map(|&omega| kernel(omega, self.damping, duration, &omegas)).collect();
        let mean_peaks = |densities: &[f64]| -> Vec<f64> {
            let moment = |kernel: &[[f64; 3]], k: usize| {
                kernel.iter().zip(densities).map(|(weights, density)| weights[k] * density).sum()
            };
            let peak = |(kernel, omega): (&Vec<_>, &f64)| {
                let strong = duration * (-2.0 * (-self.damping * omega * duration).exp()).exp();
                mean_peak([0, 1, 2].map(|k| moment(kernel, k)), strong)
            };
            kernels.iter().zip(&omegas).map(peak).collect()
        };
        let mut densities: Vec<f64> =
            target.iter().zip(&omegas).map(|(sa, omega)| sa * sa / omega).collect();
        for _ in 0..ITERATIONS {
            let achieved = mean_peaks(&densities);
            for (index, density) in densities.iter_mut().enumerate() {
                *density *= (target[index] / achieved[index]).powi(2);
            }
        }
        let achieved = mean_peaks(&densities);
        let rising = |list: Vec<f64>| list.into_iter().rev().collect();
        let [periods, target, achieved] = [periods, target, achieved].map(rising);
        Compatible { spectrum: Spectrum::tabulated(omegas, densities), periods, target, achieved }
    }
}

/// What a unit density at each of `omegas` adds to the moments of an oscillator's
/// pseudo-acceleration.
fn kernel(natural: f64, damping: f64, duration: f64, omegas: &[f64]) -> Vec<[f64; 3]> {
    const SAMPLES: i32 = 12;
    let damping = damping / -(-2.0 * damping * natural * duration).exp_m1();
    let mut weights = vec![[0.0; 3]; omegas.len()];
    for (below, ends) in omegas.windows(2).enumerate() {
        let width = ends[1] - ends[0];
        for along in (0..SAMPLES).map(|sample| (f64::from(sample) + 0.5) / f64::from(SAMPLES)) {
            let omega = ends[0] + along * width;
            let ratio = omega / natural;
            let gain = width
                / f64::from(SAMPLES)
                / ((1.0 - ratio * ratio).powi(2) + (2.0 * damping * ratio).powi(2));
            for (k, power) in [1.0, omega, omega * omega].into_iter().enumerate() {
                weights[below][k] += (1.0 - along) * gain * power;
                weights[below + 1][k] += along * gain * power;
            }
        }
    }
    weights
}

/// The mean of the largest absolute value of a stationary Gaussian process with these spectral
/// moments, by the distribution of Vanmarcke (1975), which holds for few crossings too. It takes
/// the bandwidth to his empirical power of 1.2, and counts the chance of starting above a level.
pub fn mean_peak([l0, l1, l2]: [f64; 3], duration: f64) -> f64 {
    // Levels in standard deviations, by the midpoint rule.
    const STEP: f64 = 0.2;
    const LEVELS: i32 = 40;
    let crossings = duration * (l2 / l0).sqrt() / PI;
    let clumping = FRAC_PI_2.sqrt() * (1.0 - l1 * l1 / (l0 * l2)).max(0.0).powf(0.6);
    let exceeds = |level: f64| {
        let above = (-level * level / 2.0).exp();
        let clumps = crossings * above * -(-clumping * level).exp_m1() / (1.0 - above);
        1.0 - (1.0 - above) * (-clumps).exp()
    };
    l0.sqrt() * STEP * (0..LEVELS).map(|k| exceeds((f64::from(k) + 0.5) * STEP)).sum::<f64>()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::motion::Process;

    #[test]
    fn the_eurocode_spectrum_has_its_four_branches() {
        let spectrum = ResponseSpectrum::eurocode_8(2.0, GroundType::C, true);
        let plateau = 2.0 * 1.15 * 2.5;
        let branches = [
            (0.0, 2.3),
            (0.1, 2.3 * 1.75),
            (0.4, plateau),
            (1.2, plateau * 0.5),
            (3.0, plateau * 1.2 / 9.0),
        ];
        for (period, expected) in branches {
            assert!((spectrum.at(period) / expected - 1.0).abs() < 1e-12, "{period}");
        }
    }

    #[test]
    fn simulated_motions_have_the_target_response_spectrum() {
        const COUNT: u64 = 400;
        let target = ResponseSpectrum::eurocode_8(3.0, GroundType::B, true);
        let spectrum = target.compatible(target.matched_range().unwrap(), 15.0).spectrum;
        let synthesiser =
            Process { spectrum, max_omega: 250.0, envelope: None, duration: 15.0, dt: 0.005 }
                .synthesiser(0.0);
        let motions: Vec<_> = (0..COUNT).map(|index| synthesiser.motion(1, index)).collect();
        for period in [0.1, 0.2, 0.35, 0.7, 1.5, 3.0] {
            let total: f64 =
                motions.iter().map(|motion| motion.pseudo_acceleration(period, 0.05)).sum();
            let ratio = total / COUNT as f64 / target.at(period);
            assert!((ratio - 1.0).abs() < 0.1, "{ratio} at {period} s");
        }
    }
}
