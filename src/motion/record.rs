//! An accelerogram at equal time steps, and the measures of its intensity.

use std::f64::consts::PI;

use super::Fourier;
use crate::support::interpolation::{Axes, interpolate};
use crate::support::units::GRAVITY;

/// Ground acceleration at equal steps of time, from t = 0.
#[derive(Debug, Clone, PartialEq)]
pub struct Record {
    /// The time step in s.
    pub dt: f64,
    /// The accelerations in m/s².
    pub acceleration: Vec<f64>,
}

impl Record {
    /// The time from the first point to the last, in s.
    pub fn duration(&self) -> f64 {
        self.dt * self.acceleration.len().saturating_sub(1) as f64
    }

    /// Between its points by a cubic (Catmull & Rom 1974), and zero beyond them.
    pub fn at(&self, time: f64) -> f64 {
        let place = time / self.dt;
        let (step, t) = (place as usize, place - place.floor());
        let point = |offset: usize| {
            self.acceleration.get((step + offset).wrapping_sub(1)).map_or(0.0, |value| *value)
        };
        let (a, b, c, d) = (point(0), point(1), point(2), point(3));
        b + 0.5 * t * (c - a + t * (2.0 * a - 5.0 * b + 4.0 * c - d + t * (3.0 * (b - c) + d - a)))
    }

    /// The largest absolute acceleration, in m/s².
    pub fn peak_acceleration(&self) -> f64 {
        self.acceleration.iter().fold(0.0, |peak, value| value.abs().max(peak))
    }

    /// The largest absolute velocity in m/s, integrated from rest with no baseline correction.
    pub fn peak_velocity(&self) -> f64 {
        self.running_integral(|a| a).fold(0.0, |peak, velocity| velocity.abs().max(peak))
    }

    /// π/(2g) ∫ a² dt, in m/s (Arias 1970).
    pub fn arias_intensity(&self) -> f64 {
        PI / (2.0 * GRAVITY) * self.running_integral(|a| a * a).last().unwrap_or(0.0)
    }

    /// The time from 5% to 95% of the Arias intensity, in s (Trifunac & Brady 1975).
    pub fn significant_duration(&self) -> f64 {
        let [start, end] = self.times_at_energy([0.05, 0.95]);
        end - start
    }

    /// The times at which ∫ a² dt reaches the given shares of its total.
    pub fn times_at_energy<const N: usize>(&self, shares: [f64; N]) -> [f64; N] {
        let energy: Vec<f64> = self.running_integral(|a| a * a).collect();
        shares.map(|share| {
            let target = share * energy.last().unwrap_or(&0.0);
            interpolate(energy.len(), |k| [energy[k], self.dt * k as f64], target, Axes::Linear)
        })
    }

    /// The fraction of ∫ a² dt that lies above a frequency in rad/s.
    pub fn energy_above(&self, omega: f64) -> f64 {
        let fourier = Fourier::new(self.dt, self.acceleration.len(), omega);
        let amplitudes = fourier.amplitudes(&self.acceleration);
        let [kept, all] = [&fourier.signal(|line| amplitudes[line]), &self.acceleration]
            .map(|signal| signal.iter().map(|value| value * value).sum::<f64>());
        (1.0 - kept / all).max(0.0)
    }

    /// The record with its accelerations multiplied by `factor`.
    pub fn scaled(&self, factor: f64) -> Self {
        Self { dt: self.dt, acceleration: self.acceleration.iter().map(|a| a * factor).collect() }
    }

    /// The trapezoidal integral of `f(a)` up to each point.
    fn running_integral(&self, f: impl Fn(f64) -> f64) -> impl Iterator<Item = f64> {
        let steps = self.acceleration.windows(2).scan(0.0, move |sum, pair| {
            *sum += 0.5 * self.dt * (f(pair[0]) + f(pair[1]));
            Some(*sum)
        });
        std::iter::once(0.0).chain(steps)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn measures_of_a_sine_match_their_closed_forms() {
        let (amplitude, omega) = (-2.0, 2.0 * PI);
        let acceleration = (0..=10_000).map(|k| amplitude * (omega * k as f64 * 1e-3).sin());
        let record = Record { dt: 1e-3, acceleration: acceleration.collect() };
        assert!((record.peak_acceleration() - 2.0).abs() < 1e-12);
        assert!((record.peak_velocity() - 4.0 / omega).abs() < 1e-5);
        assert!((record.arias_intensity() - PI / (2.0 * GRAVITY) * 20.0).abs() < 1e-9);
        assert!((record.significant_duration() - 9.0).abs() < 1e-3);
    }
}
