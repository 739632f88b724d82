//! The standard normal distribution, with full relative accuracy in both tails.

use std::f64::consts::{FRAC_1_SQRT_2, SQRT_2, TAU};

/// The density.
pub fn pdf(z: f64) -> f64 {
    (-0.5 * z * z).exp() / TAU.sqrt()
}

/// The probability of a value below `z`.
pub fn cdf(z: f64) -> f64 {
    survival(-z)
}

/// The probability of a value above `z`: the failure probability of a reliability index.
pub fn survival(z: f64) -> f64 {
    0.5 * libm::erfc(z * FRAC_1_SQRT_2)
}

/// The logarithm of [`cdf`], which keeps its digits where that is near 1.
pub fn ln_cdf(z: f64) -> f64 {
    if z < 0.0 { cdf(z).ln() } else { (-survival(z)).ln_1p() }
}

/// The inverse of [`cdf`]; infinite at 0 and 1.
pub fn quantile(probability: f64) -> f64 {
    -SQRT_2 * statrs::function::erf::erfc_inv(2.0 * probability)
}

/// The reliability index of a failure probability; there is none at 0 or 1.
pub fn reliability_index(failure_probability: f64) -> Option<f64> {
    Some(-quantile(failure_probability)).filter(|index| index.is_finite())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn matches_tabulated_values() {
        assert!((survival(1.0) / 0.158_655_253_931_457_05 - 1.0).abs() < 1e-14);
        assert!((survival(10.0) / 7.619_853_024_160_527e-24 - 1.0).abs() < 1e-13);
        assert!((quantile(0.975) - 1.959_963_984_540_054).abs() < 1e-13);
    }

    #[test]
    fn quantile_inverts_the_far_tail() {
        for z in (1..=74).map(|k| -0.5 * f64::from(k)) {
            assert!((quantile(cdf(z)) - z).abs() < 1e-12, "{z}");
        }
        assert_eq!(reliability_index(0.0), None);
        assert_eq!(reliability_index(1.0), None);
    }
}
