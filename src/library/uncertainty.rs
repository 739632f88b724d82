//! Sampling and FORM over any function of random inputs.

use super::arguments::{positive, within};
use crate::support::parallel::in_parallel;
use crate::uncertainty::probability::{Distribution, Joint, normal};
use crate::uncertainty::{Estimate, FormSettings, Observations, Scheme, Tally};
use crate::{Error, Result, uncertainty as inner};

const MAX_SAMPLES: usize = 100_000_000;

/// The joint distribution of a function's arguments.
#[derive(Debug, Clone)]
pub struct RandomInputs(pub(super) Joint);

impl RandomInputs {
    /// Independent inputs.
    pub fn new(distributions: Vec<Distribution>) -> Result<Self> {
        Joint::new(distributions, &[]).map(Self)
    }

    /// With one more input at the end, independent of the others.
    pub fn with_input(&self, distribution: Distribution) -> Result<Self> {
        Joint::new([self.0.marginals(), &[distribution]].concat(), self.0.correlations()).map(Self)
    }

    /// With Pearson's coefficient for each of these pairs of positions, and no other correlation.
    pub fn with_correlations(&self, pairs: &[(usize, usize, f64)]) -> Result<Self> {
        let count = self.0.dimension();
        if let Some((a, b, _)) = pairs.iter().find(|(a, b, _)| *a.max(b) >= count) {
            return Err(Error::input(format!(
                "inputs {a} and {b} cannot be correlated: there are {count}, counted from 0"
            )));
        }
        Joint::new(self.0.marginals().to_vec(), pairs).map(Self)
    }

    /// The distribution of each input on its own.
    pub fn distributions(&self) -> &[Distribution] {
        self.0.marginals()
    }

    /// The mean of each input.
    pub fn means(&self) -> Vec<f64> {
        self.0.means()
    }
}

/// Where to sample. The same seed gives the same samples, on any number of threads.
#[derive(Debug, Clone, Copy)]
pub struct SamplingPlan(inner::SamplingPlan);

impl SamplingPlan {
    /// Independent samples.
    pub fn random(samples: usize, seed: u64) -> Self {
        Self(inner::SamplingPlan { scheme: Scheme::Random, samples, seed })
    }

    /// Replicated Latin hypercubes.
    pub fn latin_hypercube(samples: usize, seed: u64) -> Self {
        Self(inner::SamplingPlan { scheme: Scheme::LatinHypercube, samples, seed })
    }

    /// Replicated scrambled Sobol sequences, which suit a smooth function best.
    pub fn sobol(samples: usize, seed: u64) -> Self {
        Self(inner::SamplingPlan { scheme: Scheme::Sobol, samples, seed })
    }
}

/// Evaluates a function at every sample, in parallel.
///
/// A sample at which the function fails, or is not finite, is left out of the statistics and listed
/// by [`Samples::rejected`]. It is an error if fewer than two samples are left.
pub fn sample(
    inputs: &RandomInputs,
    plan: &SamplingPlan,
    function: impl Fn(&[f64]) -> Result<f64> + Sync,
) -> Result<Samples> {
    let (RandomInputs(joint), SamplingPlan(plan)) = (inputs, plan);
    within(
        "the number of samples",
        plan.samples as f64,
        2.0..=MAX_SAMPLES as f64,
        "from 2 to 1e8",
    )?;
    let values = in_parallel(plan.samples, |index| {
        let value = function(&joint.inputs_at(&plan.point(index, joint.dimension())));
        Ok(value
            .and_then(|value| within("the function's value", value, f64::MIN..=f64::MAX, "finite")))
    })?;
    let solved =
        values.iter().enumerate().filter_map(|(index, value)| Some((index, *value.as_ref().ok()?)));
    match Observations::new(plan, solved) {
        Some(seen) => Ok(Samples { values, seen }),
        None => Err(values
            .into_iter()
            .find_map(Result::err)
            .unwrap_or_else(|| Error::other("no sample has a value"))
            .with_note("fewer than two samples have a value")),
    }
}

/// The values of a function at the samples of a plan.
#[derive(Debug, Clone)]
pub struct Samples {
    values: Vec<Result<f64>>,
    seen: Observations,
}

impl Samples {
    /// Those of the samples that have one, in order.
    pub fn values(&self) -> impl Iterator<Item = f64> {
        self.values.iter().flatten().copied()
    }

    /// The number of each sample that has no value, and why.
    pub fn rejected(&self) -> impl Iterator<Item = (usize, &Error)> {
        self.values
            .iter()
            .enumerate()
            .filter_map(|(index, value)| Some((index, value.as_ref().err()?)))
    }

    /// The mean.
    pub fn mean(&self) -> Estimate {
        self.seen.mean()
    }

    /// The standard deviation.
    pub fn std(&self) -> Estimate {
        self.seen.std()
    }

    /// The value below which this fraction of the samples lie.
    pub fn quantile(&self, fraction: f64) -> Result<Estimate> {
        Ok(self.seen.quantiles(&[within("the fraction", fraction, 0.0..=1.0, "from 0 to 1")?])[0])
    }

    /// The fraction of the values that are negative, as a margin is where it fails.
    pub fn failure_probability(&self) -> Estimate {
        let tally: Tally = self.values().map(|margin| margin < 0.0).collect();
        Estimate { value: tally.probability(), interval: Some(tally.interval()) }
    }
}

/// How closely [`form`] searches. The default suits a margin that is exact to rounding.
#[derive(Debug, Clone, Copy, Default)]
pub struct FormOptions(FormSettings);

impl FormOptions {
    /// The step of the central differences, in standard deviations. A [`Model`](crate::Model) needs
    /// about 0.1.
    #[must_use]
    pub fn difference_step(mut self, step: f64) -> Self {
        self.0.difference_step = step;
        self
    }

    /// How near the limit state the search ends, in standard deviations. A model needs about 0.005.
    #[must_use]
    pub fn tolerance(mut self, tolerance: f64) -> Self {
        self.0.tolerance = tolerance;
        self
    }

    /// The most iterations.
    #[must_use]
    pub fn max_iterations(mut self, iterations: usize) -> Self {
        self.0.max_iterations = iterations;
        self
    }
}

/// The likeliest inputs that fail.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct DesignPoint {
    /// Its distance from the origin of standard normal space; negative if that fails.
    pub reliability_index: f64,
    /// To first order.
    pub failure_probability: f64,
    /// The value of each input.
    pub inputs: Vec<f64>,
    /// Each input's correlation with failure, positive if larger values fail.
    pub importance: Vec<f64>,
}

/// The first-order reliability method, for a margin that is negative where the system fails.
///
/// A search that finds no design point is an error of the kind
/// [`NotConverged`](crate::ErrorKind::NotConverged).
pub fn form(
    inputs: &RandomInputs,
    options: &FormOptions,
    margin: impl Fn(&[f64]) -> Result<f64> + Sync,
) -> Result<DesignPoint> {
    positive("the difference step", options.0.difference_step)?;
    positive("the tolerance", options.0.tolerance)?;
    let found = inner::form(&inputs.0, &options.0, |values| margin(values).ok());
    let Some(reliability_index) = found.beta else {
        // The margin's own error says more, if it has one at the last point.
        margin(&found.inputs)?;
        return Err(Error::not_converged(format!("the search {}", found.status.explanation())));
    };
    let failure_probability = normal::survival(reliability_index);
    Ok(DesignPoint {
        reliability_index,
        failure_probability,
        inputs: found.inputs,
        importance: found.importance,
    })
}
