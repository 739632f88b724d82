//! A probability held as the logarithms of both failure and survival.

use std::f64::consts::{LN_2, TAU};

use crate::support::roots::Bracket;
use crate::uncertainty::probability::normal;

/// Past this logarithm a probability underflows, and an asymptotic series takes over.
const DEEP_TAIL: f64 = -600.0;

/// Averages run over this many standard deviations each way, by the trapezoidal rule in steps of
/// [`STEP`].
const REACH: f64 = 12.0;
const STEP: f64 = 0.1;

/// A probability of failure that keeps its digits however near it is to 0 or 1.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct FailureProbability {
    ln_failure: f64,
    ln_survival: f64,
}

impl FailureProbability {
    /// Survival is exp(−h), where h is the expected number of independent failures.
    pub(crate) fn from_ln_hazard(ln_hazard: f64) -> Self {
        // Beyond these bounds the index is in the thousands, and must only stay finite.
        let ln_hazard = if ln_hazard.is_nan() { -1e8 } else { ln_hazard.clamp(-1e8, 18.0) };
        let hazard = ln_hazard.exp();
        let ln_failure = if ln_hazard < -30.0 { ln_hazard } else { (-(-hazard).exp_m1()).ln() };
        Self { ln_failure, ln_survival: -hazard }
    }

    pub(crate) fn certain_failure() -> Self {
        Self::from_ln_hazard(f64::INFINITY)
    }

    /// The mean of a chance that depends on a standard normal variable.
    pub(crate) fn average(given: impl Fn(f64) -> Self) -> Self {
        let (chances, ln_weights): (Vec<_>, Vec<_>) =
            normal_rule().map(|(z, ln_weight)| (given(z), ln_weight)).unzip();
        let mean = |part: fn(&Self) -> f64| {
            ln_sum(chances.iter().zip(&ln_weights).map(|(chance, weight)| part(chance) + weight))
        };
        Self { ln_failure: mean(|c| c.ln_failure), ln_survival: mean(|c| c.ln_survival) }
    }

    /// From 0 to 1.
    pub fn value(&self) -> f64 {
        self.ln_failure.exp().min(1.0)
    }

    /// The reliability index β, which is always finite.
    pub fn reliability_index(&self) -> f64 {
        if self.ln_failure < -LN_2 {
            tail_index(self.ln_failure)
        } else {
            -tail_index(self.ln_survival)
        }
    }

    /// The level at which `exceeding` has the given index, searched for from `guess`. There is
    /// none if even the lowest level is safer than that.
    pub(crate) fn level_at(index: f64, guess: f64, exceeding: impl Fn(f64) -> Self) -> Option<f64> {
        let excess = |ln_level: f64| exceeding(ln_level.exp()).reliability_index() - index;
        let mut near = (guess.ln(), excess(guess.ln()));
        let stride = if near.1 > 0.0 { -0.5 } else { 0.5 };
        let far = (0..80).find_map(|_| {
            let next = (near.0 + stride, excess(near.0 + stride));
            if (next.1 > 0.0) == (near.1 > 0.0) {
                near = next;
                return None;
            }
            Some(next)
        })?;
        let [below, above] = if near.1 > 0.0 { [far, near] } else { [near, far] };
        Bracket::new(below.into(), above.into()).root(1e-9, excess).map(f64::exp)
    }
}

/// Points of a standard normal variable, each with the logarithm of its weight.
pub(super) fn normal_rule() -> impl Iterator<Item = (f64, f64)> + Clone {
    let (count, ln_scale) = ((REACH / STEP).round() as i32, (STEP / TAU.sqrt()).ln());
    (-count..=count).map(|k| f64::from(k) * STEP).map(move |z| (z, ln_scale - z * z / 2.0))
}

/// ln Σ exp(x), without underflow.
pub(super) fn ln_sum(terms: impl Iterator<Item = f64> + Clone) -> f64 {
    let largest = terms.clone().fold(f64::NEG_INFINITY, f64::max);
    largest + terms.map(|term| (term - largest).exp()).sum::<f64>().ln()
}

/// The z above which a standard normal variable has the given probability.
fn tail_index(ln_probability: f64) -> f64 {
    if ln_probability > DEEP_TAIL {
        return -normal::quantile(ln_probability.exp());
    }
    let improve = |square: f64| -2.0 * ln_probability - (TAU * square).ln() - 2.0 / square;
    improve(improve(improve(-2.0 * ln_probability))).sqrt()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn with_index(index: f64) -> FailureProbability {
        FailureProbability {
            ln_failure: normal::survival(index).ln(),
            ln_survival: normal::cdf(index).ln(),
        }
    }

    #[test]
    fn the_index_is_accurate_in_both_tails() {
        for index in [-37.0, -30.0, -9.0, -0.3, 0.0, 2.0, 9.0, 30.0, 37.0] {
            assert!((with_index(index).reliability_index() - index).abs() < 1e-7, "{index}");
        }
        assert!((FailureProbability::from_ln_hazard(-100.0).value().ln() + 100.0).abs() < 1e-12);
    }

    #[test]
    fn a_normal_margin_averages_to_its_closed_form() {
        let mean = FailureProbability::average(|z| with_index(9.0 - 1.5 * z));
        assert!((mean.reliability_index() - 9.0 / 1.5_f64.hypot(1.0)).abs() < 1e-9);
    }

    #[test]
    fn a_level_that_nothing_reaches_is_absent() {
        let exceeding = |level: f64| with_index(1.0 + level);
        assert!((FailureProbability::level_at(3.5, 0.01, exceeding).unwrap() - 2.5).abs() < 1e-8);
        assert_eq!(FailureProbability::level_at(0.5, 1.0, exceeding), None);
    }
}
