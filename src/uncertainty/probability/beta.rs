//! The quantiles of the beta distribution, in a bounded number of steps for any parameters.
//!
//! In `t = ln(x / (1 - x))` the logarithm of the distribution function is concave, so Newton's
//! method converges from any start. The function itself is the continued fraction of Abramowitz &
//! Stegun (26.5.8). The inverse in `statrs` never returns for large parameters or far tails.

const NEWTON_STEPS: usize = 100;
/// The fraction needs about the root of the larger parameter.
const FRACTION_TERMS: usize = 100_000;

/// The value below which a beta variable on 0..1 lies with the given probability.
pub fn beta_quantile(a: f64, b: f64, probability: f64) -> f64 {
    if probability > 0.5 {
        return 1.0 - beta_quantile(b, a, 1.0 - probability);
    }
    if probability <= 0.0 {
        return 0.0;
    }
    let ln_beta = libm::lgamma(a) + libm::lgamma(b) - libm::lgamma(a + b);
    let mut logit = (a / b).ln();
    for _ in 0..NEWTON_STEPS {
        let (ln_x, ln_rest) = (ln_logistic(logit), ln_logistic(-logit));
        let ln_density = a * ln_x + b * ln_rest - ln_beta;
        let ln_below = if ln_x.exp() < (a + 1.0) / (a + b + 2.0) {
            ln_density - (a * fraction(a, b, ln_x.exp())).ln()
        } else {
            (-ln_density.exp() / (b * fraction(b, a, ln_rest.exp()))).ln_1p()
        };
        let misfit = ln_below - probability.ln();
        logit -= misfit * (ln_below - ln_density).exp();
        if misfit.abs() < 1e-7 {
            break;
        }
    }
    ln_logistic(logit).exp()
}

fn ln_logistic(t: f64) -> f64 {
    t.min(0.0) - (-t.abs()).exp().ln_1p()
}

/// `1 + d1 / (1 + d2 / (1 + ...))`, by Lentz's method.
fn fraction(a: f64, b: f64, x: f64) -> f64 {
    let (mut value, mut upper, mut lower) = (1.0, 1.0, 0.0);
    for term in 1..FRACTION_TERMS {
        let (m, order) = ((term / 2) as f64, a + term as f64);
        let factor = if term % 2 == 0 { m * (b - m) } else { -(a + m) * (a + b + m) };
        let d = factor * x / (order * (order - 1.0));
        (upper, lower) = (1.0 + d / upper, 1.0 / (1.0 + d * lower));
        value *= upper * lower;
        if term % 2 == 1 && (upper * lower - 1.0).abs() < 1e-14 {
            break;
        }
    }
    value
}

#[cfg(test)]
mod tests {
    use std::f64::consts::FRAC_PI_2;

    use super::*;

    #[test]
    fn closed_forms_hold_from_the_far_tail_to_the_far_side() {
        for p in [1e-90, 1e-9, 0.025, 0.5, 0.9_f64] {
            let exact = [
                (0.5, 0.5, (FRAC_PI_2 * p).sin().powi(2)),
                (7.0, 1.0, p.powf(1.0 / 7.0)),
                (1.0, 1e6, -((-p).ln_1p() / 1e6).exp_m1()),
            ];
            for (a, b, x) in exact {
                assert!((beta_quantile(a, b, p) / x - 1.0).abs() < 1e-7, "{a} {b} {p}");
            }
        }
    }
}
