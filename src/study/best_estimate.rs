//! The one rule that picks the best estimate of a probability of failure, for every place that
//! gives one.

use serde::{Deserialize, Serialize};
use serde_with::skip_serializing_none;

use super::ResponseResults;
use super::sampling::results::{ProbabilityStatus, SampledProbability};
use crate::uncertainty::probability::normal::reliability_index;

/// Each is Vanmarcke's first passage, with the inputs' uncertainty carried in its own way.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Basis {
    ImportanceSampling,
    MonteCarlo,
    Form,
    FirstOrder,
    MeanInputs,
}

#[skip_serializing_none]
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub struct BestEstimate {
    pub method: Basis,
    pub beta: f64,
    pub failure_probability: f64,
    pub interval: Option<[f64; 2]>,
    /// The probability if every rejected sample is safe, and if every one fails.
    pub bounds_with_rejected: Option<[f64; 2]>,
}

impl Basis {
    /// As the tables name it.
    pub fn name(self) -> &'static str {
        match self {
            Self::ImportanceSampling => "Importance sampling",
            Self::MonteCarlo => "Vanmarcke, averaged",
            Self::Form => "FORM",
            Self::FirstOrder => "Vanmarcke with scatter",
            Self::MeanInputs => "Vanmarcke",
        }
    }

    /// To follow "Vanmarcke's first-passage estimate".
    pub fn words(self) -> &'static str {
        match self {
            Self::ImportanceSampling => "averaged over the inputs by importance sampling",
            Self::MonteCarlo => "averaged over samples of the inputs",
            Self::Form => "with the uncertainty of the inputs by FORM",
            Self::FirstOrder => "with the uncertainty of the inputs",
            Self::MeanInputs => "at the mean inputs",
        }
    }
}

impl ResponseResults {
    /// A resolved sampled estimate, the narrower of two; else FORM's; else the first-order one;
    /// else that at the mean inputs.
    pub fn best_estimate(&self) -> Option<BestEstimate> {
        let plain =
            self.monte_carlo.as_ref().and_then(|found| found.reliability.as_ref()?.vanmarcke);
        let sampled =
            [(Basis::ImportanceSampling, self.importance_sampling), (Basis::MonteCarlo, plain)];
        let width =
            |found: &BestEstimate| found.interval.map_or(f64::INFINITY, |[low, high]| high - low);
        let resolved = sampled.into_iter().filter_map(|(method, found)| resolved(method, found?));
        let exact = |method, beta, failure_probability| BestEstimate {
            method,
            beta,
            failure_probability,
            interval: None,
            bounds_with_rejected: None,
        };
        let methods = &self.reliability.as_ref()?.methods;
        let by_formula = [
            (Basis::FirstOrder, methods.vanmarcke_with_scatter),
            (Basis::MeanInputs, methods.vanmarcke),
        ];
        (resolved.min_by(|a, b| width(a).total_cmp(&width(b))))
            .or_else(|| {
                self.form.as_ref().and_then(|form| {
                    Some(exact(Basis::Form, form.beta?, form.failure_probability?))
                })
            })
            .or_else(|| {
                by_formula.into_iter().find_map(|(method, safety)| {
                    Some(exact(method, safety?.beta, safety?.failure_probability))
                })
            })
    }

    /// Puts it among the results, for sweeps, designs and users' programs.
    pub fn store_best_estimate(&mut self) {
        let best = self.best_estimate();
        self.reliability.iter_mut().for_each(|reliability| reliability.best = best);
    }
}

fn resolved(method: Basis, found: SampledProbability) -> Option<BestEstimate> {
    let SampledProbability { failure_probability, interval, bounds_with_rejected, .. } = found;
    let beta = reliability_index(failure_probability.min(1.0 - f64::EPSILON));
    let beta = beta.filter(|_| found.status == ProbabilityStatus::Resolved)?;
    Some(BestEstimate { method, beta, failure_probability, interval, bounds_with_rejected })
}
