//! The response to a stationary motion x(t) times an envelope e(t), from rest (Priestley 1965):
//!
//! ```text
//! M(t, ω) = ∫ h(t − τ) e(τ) exp(iωτ) dτ        var y = ∫ |M|² S dω        var ẏ = ∫ |Ṁ|² S dω
//! cov(y, ẏ) + i λ1 = ∫ M* Ṁ S dω               Michaelov, Sarkani & Lutes (1999)
//! ```
//!
//! This holds the lag of the response behind the envelope, which scaling the stationary rms would
//! miss. Rice's crossing rate, with the correlation of y and ẏ, is then integrated over time.

use std::f64::consts::TAU;

use num_complex::Complex64;
use rayon::prelude::*;

use super::failure_probability::ln_sum;
use super::first_passage::clump_share;
use super::{Exposure, FailureProbability, Gumbel, SpectralMoments};
use crate::motion::Synthesiser;
use crate::uncertainty::probability::normal;

/// An instant whose variance is below this fraction of the largest adds no crossings.
const NEGLIGIBLE: f64 = 1e-8;
/// From rest, y and ẏ grow together; Rice's formula needs them not quite in step.
const MAX_CORRELATION: f64 = 0.999;

#[derive(Debug, Clone, Copy)]
struct Instant {
    moments: SpectralMoments,
    /// Of the response and its rate.
    correlation: f64,
    /// The time that it stands for, by the trapezoidal rule.
    span: f64,
}

/// The moments of one response against time.
#[derive(Debug, Clone)]
pub struct Evolution {
    instants: Vec<Instant>,
    peak_rms: f64,
    exposure: Exposure,
}

impl Evolution {
    /// `transfer` is H at the lines of `motions`, and `steps` are the rising steps to evaluate.
    pub fn new(
        motions: &Synthesiser,
        transfer: &[Complex64],
        steps: &[usize],
        exposure: Exposure,
    ) -> Self {
        let fourier = motions.fourier();
        let (length, spacing) = (fourier.length(), fourier.spacing());
        // The impulse response and its rate, as the real and the imaginary part.
        let kernel = fourier.signal_pair(|line| {
            let amplitude = transfer[line] * if line == 0 { 1.0 } else { 2.0 } / length as f64;
            [amplitude, amplitude * Complex64::new(0.0, line as f64 * spacing)]
        });
        let instant = |(index, &step): (usize, &usize)| {
            let weighted = motions
                .envelope()
                .enumerate()
                .map(|(past, factor)| factor * kernel[(step + length - past) % length]);
            let both = fourier.transform(weighted);
            let (mut variance, mut of_rate, mut mixed) = (0.0, 0.0, Complex64::ZERO);
            for (line, power) in motions.line_variances().enumerate() {
                let (rising, falling) = (both[(length - line) % length], both[line].conj());
                let (value, rate) =
                    ((rising + falling) / 2.0, (rising - falling) * Complex64::new(0.0, -0.5));
                variance += power * value.norm_sqr();
                of_rate += power * rate.norm_sqr();
                mixed += power * value.conj() * rate;
            }
            let around = steps[(index + 1).min(steps.len() - 1)] - steps[index.saturating_sub(1)];
            Instant {
                moments: SpectralMoments([variance, mixed.im, of_rate]),
                correlation: (mixed.re / (variance * of_rate).sqrt())
                    .clamp(-MAX_CORRELATION, MAX_CORRELATION),
                span: around as f64 * fourier.dt / 2.0,
            }
        };
        let instants: Vec<Instant> = steps.par_iter().enumerate().map(instant).collect();
        let peak_rms = instants.iter().map(|instant| instant.moments.rms()).fold(0.0, f64::max);
        Self { instants, peak_rms, exposure }
    }

    pub fn rms(&self) -> impl Iterator<Item = f64> {
        self.instants.iter().map(|instant| instant.moments.rms())
    }

    pub fn peak_rms(&self) -> f64 {
        self.peak_rms
    }

    /// The root of the variance's mean over time.
    pub fn overall_rms(&self) -> f64 {
        let sum = |value: fn(&Instant) -> f64| {
            self.instants.iter().map(|instant| instant.span * value(instant)).sum::<f64>()
        };
        (sum(|instant| instant.moments.0[0]) / sum(|_| 1.0)).sqrt()
    }

    pub fn poisson(&self, level: f64) -> FailureProbability {
        FailureProbability::from_ln_hazard(self.ln_crossings(level, |_, _| 1.0))
    }

    /// With the fraction of crossings that start a clump taken at each instant (Corotis, Vanmarcke
    /// & Cornell 1972).
    pub fn vanmarcke(&self, level: f64) -> FailureProbability {
        FailureProbability::from_ln_hazard(self.ln_crossings(level, |moments, ratio| {
            clump_share(self.exposure.clumping(moments), ratio)
        }))
    }

    /// The tangent to the logarithm of the crossings at the level that is crossed once. For a
    /// stationary response this is Davenport's result.
    pub fn gumbel(&self) -> Option<Gumbel> {
        const STEP: f64 = 1e-3;
        let crossed_once = FailureProbability::from_ln_hazard(0.0).reliability_index();
        let mode = FailureProbability::level_at(crossed_once, 2.0 * self.peak_rms, |level| {
            self.poisson(level)
        })?;
        let [lower, higher] =
            [-STEP, STEP].map(|step| self.ln_crossings(mode * (1.0 + step), |_, _| 1.0));
        (lower > higher).then(|| Gumbel::with_mode(mode, 2.0 * STEP * mode / (lower - higher)))
    }

    /// The logarithm of the expected crossings of a level, of which each instant's `share` counts.
    fn ln_crossings(&self, level: f64, share: impl Fn(&SpectralMoments, f64) -> f64) -> f64 {
        if level <= 0.0 {
            return f64::INFINITY;
        }
        let matters =
            |instant: &&Instant| instant.moments.0[0] > NEGLIGIBLE * self.peak_rms.powi(2);
        let terms =
            self.instants.iter().filter(matters).map(|&Instant { moments, correlation, span }| {
                let (ratio, free) =
                    (level / moments.rms(), (1.0 - correlation * correlation).sqrt());
                // The mean upward speed at the level, over that of an uncorrelated rate.
                let drift = correlation * ratio / free;
                let speed = free * TAU.sqrt() * (normal::pdf(drift) + drift * normal::cdf(drift));
                let count = self.exposure.barrier.sides()
                    * moments.crossing_rate()
                    * span
                    * speed
                    * share(&moments, ratio);
                count.max(f64::MIN_POSITIVE).ln() - ratio * ratio / 2.0
            });
        ln_sum(terms.collect::<Vec<_>>().into_iter())
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;
    use crate::frequency_domain::random_vibration::{Barrier, FirstPassage};
    use crate::motion::{Envelope, Process, Spectrum};

    const OMEGA: f64 = 10.0;
    const NYQUIST: f64 = PI / 0.005;
    const DAMPING: f64 = 0.05;
    const STATIONARY_VARIANCE: f64 = PI / (4.0 * DAMPING * OMEGA * OMEGA * OMEGA);

    /// An oscillator under white noise of unit density that starts at t = 0.
    fn suddenly_shaken(duration: f64, steps: &[usize]) -> Evolution {
        let spectrum = Spectrum::tabulated(vec![0.0, NYQUIST], vec![1.0, 1.0]);
        let envelope = Some(Envelope { rise_time: 0.0, decay_start: duration, decay_rate: 0.0 });
        let motions = Process { spectrum, max_omega: NYQUIST, envelope, duration, dt: 0.005 }
            .synthesiser(20.0);
        let transfer = |omega: f64| {
            Complex64::new(OMEGA * OMEGA - omega * omega, 2.0 * DAMPING * OMEGA * omega).inv()
        };
        let transfer: Vec<_> = motions.fourier().omegas().into_iter().map(transfer).collect();
        Evolution::new(
            &motions,
            &transfer,
            steps,
            Exposure { duration, barrier: Barrier::TwoSided, bandwidth_exponent: 1.0 },
        )
    }

    /// Caughey & Stumpf (1961).
    #[test]
    fn the_variance_builds_up_as_in_closed_form() {
        let steps = [60, 100, 230, 500, 1200];
        let evolution = suddenly_shaken(6.0, &steps);
        let (decay, damped) = (DAMPING * OMEGA, OMEGA * (1.0 - DAMPING * DAMPING).sqrt());
        for (step, instant) in steps.into_iter().zip(evolution.instants) {
            // The first point of the motion stands for half a step before it, too.
            let time = (step as f64 + 0.5) * 0.005;
            let ripple = decay / damped * (2.0 * damped * time).sin()
                + 2.0 * (decay / damped * (damped * time).sin()).powi(2);
            let expected =
                STATIONARY_VARIANCE * (1.0 - (-2.0 * decay * time).exp() * (1.0 + ripple));
            let [variance, _, of_rate] = instant.moments.0;
            assert!((variance / expected - 1.0).abs() < 2e-3, "{time}");
            let half_growth =
                PI / 2.0 * ((-decay * time).exp() * (damped * time).sin() / damped).powi(2);
            assert!(
                (instant.correlation - half_growth / (variance * of_rate).sqrt()).abs() < 5e-3,
                "{time}"
            );
        }
    }

    #[test]
    fn once_it_has_built_up_every_method_is_the_stationary_one() {
        let evolution = suddenly_shaken(40.0, &[3000, 5000, 7000]);
        let moments = evolution.instants[1].moments;
        assert!((moments.0[0] / STATIONARY_VARIANCE - 1.0).abs() < 1e-3);
        assert!((moments.bandwidth() / (4.0 * DAMPING / PI).sqrt() - 1.0).abs() < 0.08);
        let stationary =
            FirstPassage::new(moments, Exposure { duration: 20.0, ..evolution.exposure });
        let level = 3.5 * stationary.rms;
        assert!(
            (evolution.poisson(level).reliability_index()
                - stationary.poisson(level).reliability_index())
            .abs()
                < 1e-3
        );
        assert!(
            (evolution.vanmarcke(level).reliability_index()
                - stationary.vanmarcke(level).reliability_index())
            .abs()
                < 1e-3
        );
        let (found, expected) = (evolution.gumbel().unwrap(), stationary.gumbel(0.0).unwrap());
        assert!(
            (found.mean / expected.mean - 1.0).abs() < 1e-3
                && (found.std / expected.std - 1.0).abs() < 1e-3
        );
    }
}
