//! The probability that a response crosses a level at least once. With r = level/rms, N crossings
//! of zero and bandwidth q:
//!
//! ```text
//! Poisson            Ps = exp(−N exp(−r²/2))
//! Vanmarcke (1975)   Ps = exp(−N exp(−r²/2) (1 − exp(−k q r)) / (1 − exp(−r²/2)))
//! ```

use std::f64::consts::{FRAC_PI_2, TAU};

use super::failure_probability::{ln_sum, normal_rule};
use super::{FailureProbability, Gumbel, SpectralMoments};
use crate::uncertainty::probability::Distribution;

/// The directions in which a response must stay within its threshold.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Barrier {
    /// Both.
    TwoSided,
    /// The positive one.
    OneSided,
}

impl Barrier {
    /// How many of the two directions count.
    pub(crate) fn sides(self) -> f64 {
        match self {
            Self::TwoSided => 2.0,
            Self::OneSided => 1.0,
        }
    }

    /// Vanmarcke's k.
    fn clumping(self) -> f64 {
        match self {
            Self::TwoSided => FRAC_PI_2.sqrt(),
            Self::OneSided => TAU.sqrt(),
        }
    }
}

/// For how long, and in which directions, a response must stay below its limit.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Exposure {
    pub duration: f64,
    pub barrier: Barrier,
    /// The power of q: 1, or Vanmarcke's empirical 1.2.
    pub bandwidth_exponent: f64,
}

impl Exposure {
    /// k q.
    pub(super) fn clumping(&self, moments: &SpectralMoments) -> f64 {
        self.barrier.clumping() * moments.bandwidth().powf(self.bandwidth_exponent)
    }
}

/// The fraction of the crossings of `ratio` times the rms that start a clump.
pub(super) fn clump_share(clumping: f64, ratio: f64) -> f64 {
    (-clumping * ratio).exp_m1() / (-ratio * ratio / 2.0).exp_m1()
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct FirstPassage {
    pub rms: f64,
    /// N.
    pub crossings: f64,
    /// k q.
    clumping: f64,
}

impl FirstPassage {
    pub fn new(moments: SpectralMoments, exposure: Exposure) -> Self {
        let Exposure { duration, barrier, .. } = exposure;
        Self {
            rms: moments.rms(),
            crossings: barrier.sides() * moments.crossing_rate() * duration,
            clumping: exposure.clumping(&moments),
        }
    }

    /// Takes crossings as independent, which overstates failure for a narrow band.
    pub fn poisson(&self, level: f64) -> FailureProbability {
        if level <= 0.0 {
            return FailureProbability::certain_failure();
        }
        FailureProbability::from_ln_hazard(self.ln_crossings_of(level))
    }

    /// Allows for crossings that come in clumps.
    pub fn vanmarcke(&self, level: f64) -> FailureProbability {
        if level <= 0.0 {
            return FailureProbability::certain_failure();
        }
        let share = clump_share(self.clumping, level / self.rms);
        FailureProbability::from_ln_hazard(self.ln_crossings_of(level) + share.ln())
    }

    /// Poisson with the crossing rate averaged over a random level (Li, Li & Kong 2010). By
    /// Jensen's inequality it fails more often than the average of [`Self::poisson`].
    pub fn poisson_at_mean_rate(&self, level: &Distribution) -> FailureProbability {
        let rates =
            normal_rule().map(|(z, weight)| weight + self.ln_crossings_of(level.value_at(z)));
        FailureProbability::from_ln_hazard(ln_sum(rates))
    }

    /// The largest value (Davenport 1964), where the rms has the coefficient of variation `cov`.
    /// With one crossing or fewer there is none.
    pub fn gumbel(&self, cov: f64) -> Option<Gumbel> {
        let root = Some((2.0 * self.crossings.ln()).sqrt()).filter(|root| *root > 0.0)?;
        let factor = Gumbel::with_mode(root, 1.0 / root);
        let variance = factor.std.powi(2) * (1.0 + cov * cov) + (factor.mean * cov).powi(2);
        Some(Gumbel { mean: factor.mean * self.rms, std: variance.sqrt() * self.rms })
    }

    fn ln_crossings_of(&self, level: f64) -> f64 {
        self.crossings.ln() - (level / self.rms).powi(2) / 2.0
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    /// A spectrum that is level from 0 to 12 rad/s, with an rms of 2.
    fn band_limited(barrier: Barrier, duration: f64) -> FirstPassage {
        let moments = SpectralMoments([4.0, 4.0 * 6.0, 4.0 * 48.0]);
        FirstPassage::new(moments, Exposure { duration, barrier, bandwidth_exponent: 1.0 })
    }

    #[test]
    fn band_limited_noise_follows_the_closed_forms() {
        let passage = band_limited(Barrier::TwoSided, 10.0);
        let crossings = 2.0 * 10.0 * 12.0 / 3.0_f64.sqrt() / TAU;
        let hazard = crossings * (-4.5_f64).exp();
        let clumps = (1.0 - (-FRAC_PI_2.sqrt() * 0.5 * 3.0).exp()) / (1.0 - (-4.5_f64).exp());
        let probability = |hazard: f64| 1.0 - (-hazard).exp();
        assert!((passage.poisson(6.0).value() - probability(hazard)).abs() < 1e-14);
        let found = passage.vanmarcke(6.0).value();
        assert!((found - probability(hazard * clumps)).abs() < 1e-14);
    }

    #[test]
    fn the_mean_rate_of_a_normal_limit_is_its_closed_form_and_an_upper_bound() {
        let passage = band_limited(Barrier::OneSided, 10.0);
        let (limit, spread) = (Distribution::normal(9.0, 1.5).unwrap(), 2.0_f64.hypot(1.5));
        let hazard = passage.crossings * 2.0 / spread * (-(9.0 / spread).powi(2) / 2.0).exp();
        let bound = passage.poisson_at_mean_rate(&limit).value();
        assert!((bound / -(-hazard).exp_m1() - 1.0).abs() < 1e-10);
        let exact = FailureProbability::average(|z| passage.poisson(limit.value_at(z)));
        assert!(exact.value() < bound);
    }

    #[test]
    fn one_crossing_has_no_peak_factor() {
        assert_eq!(band_limited(Barrier::OneSided, 0.5).gumbel(0.0), None);
    }

    #[test]
    fn a_response_that_is_zero_is_safe_with_a_finite_index() {
        let exposure =
            Exposure { duration: 10.0, barrier: Barrier::TwoSided, bandwidth_exponent: 1.0 };
        let passage = FirstPassage::new(SpectralMoments([0.0; 3]), exposure);
        for chance in [passage.poisson(1.0), passage.vanmarcke(1.0)] {
            assert_eq!(chance.value(), 0.0);
            assert!(chance.reliability_index().is_finite());
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn every_method_inverts_to_its_level(index in -2.0..8.0, duration in 5.0..200.0) {
            let passage = band_limited(Barrier::TwoSided, duration);
            for method in [FirstPassage::poisson, FirstPassage::vanmarcke] {
                let level = FailureProbability::level_at(index, 1.0, |level| method(&passage, level)).unwrap();
                prop_assert!((method(&passage, level).reliability_index() - index).abs() < 1e-8);
            }
            let peak = passage.gumbel(0.2).unwrap();
            prop_assert!((peak.exceeds(peak.level_at(index)).reliability_index() - index).abs() < 1e-8);
        }
    }
}
