//! Rosenblueth's (1975) point estimates.
//!
//! The function is evaluated at the 2^n corners `mean + s std`, `s = +1 or -1`, with the weights
//! `(1 + sum over j < k of s(j) s(k) rho(j, k)) / 2^n`. Skewness of the inputs is ignored.

use super::Moments;
use super::evaluation::evaluate_all;
use super::probability::Joint;
use crate::{Error, Result};

/// A million corners take seconds; beyond that sampling is both cheaper and better.
const MOST_INPUTS: usize = 20;

/// The outcome of the point estimates.
#[derive(Debug, Clone, PartialEq)]
pub struct PointEstimates {
    /// For each output; none where negative weights made the variance negative.
    pub moments: Vec<Option<Moments>>,
    /// How many corners strong correlations gave a negative weight.
    pub negative_weights: usize,
}

/// Estimates the moments of each output. The outer error refuses too many inputs; the inner one
/// is the model's own at the first corner where it has no value.
pub fn rosenblueth<E: Send>(
    joint: &Joint,
    model: impl Fn(&[f64]) -> std::result::Result<Vec<f64>, E> + Sync,
) -> Result<std::result::Result<PointEstimates, E>> {
    if joint.dimension() > MOST_INPUTS {
        return Err(Error::input(format!(
            "point estimates take at most {MOST_INPUTS} random inputs, not {}",
            joint.dimension()
        ))
        .with_remedy("use Monte Carlo or FORM"));
    }
    let corners = 1_usize << joint.dimension();
    let sign = |corner: usize, input: usize| if corner >> input & 1 == 0 { 1.0 } else { -1.0 };
    let weight = |corner| {
        let pairs = joint.correlations().iter();
        let shift: f64 = pairs.map(|&(j, k, rho)| sign(corner, j) * sign(corner, k) * rho).sum();
        (1.0 + shift) / corners as f64
    };
    let weights: Vec<f64> = (0..corners).map(weight).collect();
    let outputs = evaluate_all(corners, |corner| {
        let marginals = joint.marginals().iter().enumerate();
        model(&marginals.map(|(k, d)| d.mean() + sign(corner, k) * d.std()).collect::<Vec<_>>())
    });
    Ok(outputs.map(|outputs| PointEstimates {
        moments: (0..outputs[0].len()).map(|k| weighted_moments(&outputs, &weights, k)).collect(),
        negative_weights: weights.iter().filter(|&&weight| weight < 0.0).count(),
    }))
}

fn weighted_moments(outputs: &[Vec<f64>], weights: &[f64], output: usize) -> Option<Moments> {
    let pairs = || outputs.iter().map(|values| values[output]).zip(weights);
    let mean: f64 = pairs().map(|(value, weight)| weight * value).sum();
    let variance: f64 = pairs().map(|(value, weight)| weight * (value - mean).powi(2)).sum();
    (variance >= 0.0).then(|| Moments { mean, std: variance.sqrt() })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::uncertainty::probability::Distribution;

    fn estimate(rho: [f64; 3], f: fn(&[f64]) -> f64) -> PointEstimates {
        let marginals = vec![Distribution::normal(2.0, 0.5).unwrap(); 3];
        let joint = Joint::new(marginals, &[(0, 1, rho[0]), (0, 2, rho[1]), (1, 2, rho[2])]);
        rosenblueth(&joint.unwrap(), |x| Ok::<_, ()>(vec![f(x)])).unwrap().unwrap()
    }

    #[test]
    fn second_moments_are_exact() {
        let product = estimate([0.4, 0.0, 0.0], |x| x[0] * x[1]);
        assert!((product.moments[0].unwrap().mean - 4.1).abs() < 1e-14);
        assert_eq!(product.negative_weights, 0);
        let sum = estimate([0.4, -0.3, 0.0], |x| x[0] + x[1] + x[2]).moments[0].unwrap();
        assert!((sum.std.powi(2) - 0.25 * 3.2).abs() < 1e-14);
    }

    #[test]
    fn negative_weights_are_counted() {
        assert_eq!(estimate([-0.6, 0.7, 0.1], |x| x[0]).negative_weights, 2);
    }
}
