//! How the random inputs are sampled, and soil that varies from place to place.

use super::usual;
use crate::case::frame::{choice, key, number, section};
use crate::support::units::{LENGTH, RATIO};
use crate::uncertainty::{Autocorrelation, SamplingPlan, Scheme};

choice!(Scheme { Random = "random", LatinHypercube = "latin-hypercube", Sobol = "sobol" });
choice!(Autocorrelation {
    Exponential = "exponential",
    SquaredExponential = "squared-exponential",
});

choice!(
    pub enum SampleModel {
        Automatic = "automatic",
        Reduced = "reduced",
        Full = "full",
    }
);

section! {
    pub struct MonteCarlo {
        /// The number of samples; at most a million of a finite-element model.
        samples: usize = key().at_least(2.0).at_most(1e8).default(10_000),
        /// The same seed gives the same samples, on any number of threads or machines.
        seed: u64 = key().default(1),
        /// How the samples are spread.
        scheme: Scheme = key().default("random"),
        /// The fractions of the samples at which quantiles of each rms are reported.
        quantiles: Vec<f64> = number(RATIO).positive().below(1.0).default([0.05, 0.5, 0.95]),
        /// The samples about each design point, for `importance-sampling`.
        importance_samples: usize = key().at_least(16.0).at_most(1e6).default(1000),
        /// For `sobol-indices`, which solve this many samples times the inputs plus two.
        sobol_samples: usize = key().at_least(16.0).at_most(1e6).default(1024),
        /// The samples in each level of `subset-simulation`. A level gains a factor of ten.
        subset_samples: usize = key().at_least(50.0).at_most(2e4).default(500),
        /// What solves a sample. `automatic` is `reduced` wherever that is possible and pays.
        model: SampleModel = key().default("automatic"),
        /// The fresh samples in a row on which the reduced model must agree with the full one.
        check_samples: usize = key().at_least(1.0).at_most(1000.0).default(50),
        /// The relative error allowed there to the rms of a displacement.
        displacement_tolerance: f64 = number(RATIO).positive().at_most(0.5).default(1e-3),
        /// The same for a force, a moment or an acceleration.
        force_tolerance: f64 = number(RATIO).positive().at_most(0.5).default(1e-2),
    }
}

impl MonteCarlo {
    pub fn plan(&self) -> SamplingPlan {
        SamplingPlan { scheme: self.scheme, samples: self.samples, seed: self.seed }
    }
}

section! {
    pub struct RandomFieldKeys {
        /// The coefficient of variation of the modulus at a point.
        cov: f64 = number(RATIO).positive().at_most(2.0),
        /// The horizontal correlation length of the modulus's logarithm.
        horizontal_length: f64 = number(LENGTH).positive().usually(usual::CORRELATION_LENGTH),
        /// The vertical one.
        vertical_length: f64 = number(LENGTH).positive().usually(usual::CORRELATION_LENGTH),
        /// The correlation at a distance d along an axis: exp(−d/l) or exp(−(d/l)²).
        autocorrelation: Autocorrelation = key().default("exponential"),
        /// The fraction of the logarithm's variance that the expansion should keep.
        variance: f64 = number(RATIO).positive().at_most(1.0).default(0.95),
        /// The most terms of the expansion.
        max_terms: usize = key().at_least(1.0).at_most(5000.0).default(1000),
    }
}
