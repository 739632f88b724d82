//! From the spectral moments of a response to the probability that it passes a threshold.

use super::arguments::{positive, within};
use crate::frequency_domain::random_vibration as inner;
use crate::frequency_domain::random_vibration::{Barrier, Exposure, FailureProbability};
use crate::{Error, Result};

/// λk = ∫ ωᵏ S dω for k = 0, 1 and 2, of a stationary Gaussian response.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct SpectralMoments(pub(super) inner::SpectralMoments);

impl SpectralMoments {
    /// From λ0, λ1 and λ2, which must be those of some spectrum.
    pub fn new(moments: [f64; 3]) -> Result<Self> {
        let [l0, l1, l2] = moments.map(|moment| {
            within("a spectral moment", moment, 0.0..1e150, "finite and not negative")
        });
        if l1?.powi(2) > (1.0 + 1e-9) * l0? * l2? {
            return Err(Error::input("no spectrum has these moments: λ1² exceeds λ0 λ2"));
        }
        Ok(Self(inner::SpectralMoments(moments)))
    }

    /// λ0, λ1 and λ2.
    pub fn values(&self) -> [f64; 3] {
        self.0.0
    }

    /// The root mean square, √λ0.
    pub fn rms(&self) -> f64 {
        self.0.rms()
    }

    /// Upward crossings of zero in a second.
    pub fn crossing_rate(&self) -> f64 {
        self.0.crossing_rate()
    }

    /// From 0 for a sine wave towards 1 for a broad spectrum.
    pub fn bandwidth(&self) -> f64 {
        self.0.bandwidth()
    }
}

/// Whether a response passes a threshold at least once. A threshold has the response's unit.
#[derive(Debug, Clone, Copy)]
pub struct FirstPassage(inner::FirstPassage);

impl FirstPassage {
    /// For stationary shaking that lasts `duration` seconds.
    pub fn new(moments: SpectralMoments, duration: f64, barrier: Barrier) -> Result<Self> {
        let exposure = Exposure {
            duration: positive("the duration", duration)?,
            barrier,
            bandwidth_exponent: 1.0,
        };
        Ok(Self(inner::FirstPassage::new(moments.0, exposure)))
    }

    /// By Vanmarcke's formula, which allows for crossings that come in clumps. Use this one.
    pub fn vanmarcke(&self, threshold: f64) -> Result<FailureProbability> {
        Ok(self.0.vanmarcke(positive("the threshold", threshold)?))
    }

    /// With independent crossings, which errs on the safe side.
    pub fn poisson(&self, threshold: f64) -> Result<FailureProbability> {
        Ok(self.0.poisson(positive("the threshold", threshold)?))
    }

    /// By the Gumbel model of the peak, which needs more than one crossing of zero.
    pub fn gumbel(&self, threshold: f64) -> Result<FailureProbability> {
        let peak = self.0.gumbel(0.0).ok_or_else(|| {
            Error::input("the response crosses zero only once, or less, in this duration")
        })?;
        Ok(peak.exceeds(positive("the threshold", threshold)?))
    }
}
