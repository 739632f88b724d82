//! The correlation that two normal variables need so that their images have a stated one.
//!
//! With each marginal expanded in orthonormal Hermite polynomials, Mehler's formula gives Pearson's
//! coefficient as `rho = sum of a(k) b(k) r^k`, which rises with the normals' correlation `r`
//! (Der Kiureghian & Liu 1986 pose the problem).

use super::Distribution;
use super::quadrature::{gauss_hermite, hermite_polynomials};
use crate::support::roots::threshold;

const POINTS: usize = 64;
const BISECTIONS: usize = 60;
/// Rounding must not refuse a coefficient at the very end of its range.
const ROUNDING: f64 = 1e-9;

/// A marginal's Hermite coefficients of degree 1 and up, scaled to unit variance.
pub(super) struct Expansion(Vec<f64>);

impl Expansion {
    pub(super) fn new(marginal: &Distribution) -> Self {
        let mut coefficients = vec![0.0; POINTS - 1];
        for (z, weight) in gauss_hermite(POINTS) {
            let value = weight * (marginal.value_at(z) - marginal.mean());
            for (sum, polynomial) in coefficients.iter_mut().zip(hermite_polynomials(z).skip(1)) {
                *sum += value * polynomial;
            }
        }
        let norm = coefficients.iter().map(|a| a * a).sum::<f64>().sqrt();
        Self(coefficients.into_iter().map(|a| a / norm).collect())
    }

    /// The normals' correlation that gives `pearson`, or else the range that these marginals allow.
    pub(super) fn normal_correlation(&self, other: &Self, pearson: f64) -> Result<f64, [f64; 2]> {
        let image =
            |r: f64| self.0.iter().zip(&other.0).rfold(0.0, |sum, (a, b)| (sum + a * b) * r);
        let (low, high) = (-1.0, 1.0);
        if !(image(low) - ROUNDING..=image(high) + ROUNDING).contains(&pearson) {
            return Err([image(low), image(high)]);
        }
        Ok(threshold([low, high], BISECTIONS, |r| image(r) >= pearson))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_lognormal_pair_meets_the_closed_form() {
        let (v, w) = (0.5_f64, 1.2_f64);
        let [a, b] = [v, w].map(|cov| Expansion::new(&Distribution::lognormal(1.0, cov).unwrap()));
        for rho in [-0.4, 0.3, 0.9] {
            let exact = (rho * v * w).ln_1p() / ((v * v).ln_1p() * (w * w).ln_1p()).sqrt();
            assert!((a.normal_correlation(&b, rho).unwrap() - exact).abs() < 1e-10);
        }
        let lowest = (-((v * v).ln_1p() * (w * w).ln_1p()).sqrt()).exp_m1() / (v * w);
        assert!((a.normal_correlation(&b, -0.9).unwrap_err()[0] - lowest).abs() < 1e-10);
    }

    #[test]
    fn a_uniform_pair_meets_the_closed_form() {
        let a = Expansion::new(&Distribution::uniform(0.0, 1.0).unwrap());
        let exact = 2.0 * (std::f64::consts::PI * 0.6 / 6.0).sin();
        assert!((a.normal_correlation(&a, 0.6).unwrap() - exact).abs() < 1e-9);
    }
}
