//! The probability of failure against peak acceleration, and its lognormal fit.
//!
//! The fit `Φ(ln(a / median) / dispersion)` has the greatest binomial likelihood (Shinozuka et al.
//! 2000), found by Fisher scoring, so that levels at which none or all fail count too.

use crate::support::interpolation::{Axes, between};
use crate::uncertainty::probability::normal::{cdf, pdf, quantile, survival};

const ITERATIONS: usize = 200;
/// Probabilities nearer than this to 0 or 1 say nothing of where the curve rises.
const NEGLIGIBLE: f64 = 1e-9;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Lognormal {
    pub median: f64,
    pub dispersion: f64,
}

impl Lognormal {
    pub fn probability(self, acceleration: f64) -> f64 {
        cdf((acceleration / self.median).ln() / self.dispersion)
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct Curve {
    /// Rising accelerations, each with its failure probability.
    points: Vec<[f64; 2]>,
    /// None unless the curve rises through two or more of its points.
    pub fit: Option<Lognormal>,
}

impl Curve {
    pub fn new(points: Vec<[f64; 2]>) -> Self {
        Self { fit: fit(&points), points }
    }

    /// The computed curve: straight between its points on lognormal paper, and continued beyond
    /// them at the slope of the fit. The fit itself can be far off in the tail that hazard weights.
    pub fn probability(&self, acceleration: f64) -> f64 {
        let after = self.points.partition_point(|point| point[0] < acceleration);
        if after == 0 || after == self.points.len() {
            let [level, probability] = self.points[after.saturating_sub(1)];
            let shift = self.fit.map_or(0.0, |fit| (acceleration / level).ln() / fit.dispersion);
            return cdf(quantile(probability) + shift);
        }
        let ([a0, p0], [a1, p1]) = (self.points[after - 1], self.points[after]);

        let [z0, z1] = [p0, p1].map(quantile);
        if z0.is_finite() && z1.is_finite() {
            cdf(between([a0, z0], [a1, z1], acceleration, Axes::LogX))
        } else {
            between([a0, p0], [a1, p1], acceleration, Axes::LogX)
        }
    }

    /// The failure probability in one earthquake, from accelerations with their probabilities, and
    /// how much of it is in doubt because they lie beyond the points.
    pub fn per_event(&self, events: &[[f64; 2]]) -> [f64; 2] {
        let ([lowest, _], [highest, reached]) =
            (self.points[0], self.points[self.points.len() - 1]);
        let goes_on = self.fit.is_some() && reached > 0.0;
        events.iter().fold([0.0; 2], |[all, doubtful], &[acceleration, weight]| {
            let probability = self.probability(acceleration);
            let doubt = match acceleration {
                _ if acceleration < lowest => probability,
                _ if acceleration <= highest => 0.0,
                _ if goes_on => probability - reached,
                _ => 1.0 - reached,
            };
            [all + weight * probability, doubtful + weight * doubt]
        })
    }
}

fn fit(points: &[[f64; 2]]) -> Option<Lognormal> {
    let is_inside = |point: &&[f64; 2]| (NEGLIGIBLE..1.0 - NEGLIGIBLE).contains(&point[1]);
    points.iter().filter(is_inside).nth(1)?;
    let mut line = [0.0, 0.0];
    for _ in 0..ITERATIONS {
        let next = weighted_line(points.iter().filter_map(|&[acceleration, probability]| {
            let z = line[0] + line[1] * acceleration.ln();
            let (density, variance) = (pdf(z), cdf(z) * survival(z));
            let target = z + (probability - cdf(z)) / density;
            (variance > 1e-100).then(|| [acceleration.ln(), target, density * density / variance])
        }));
        let change = (next[0] - line[0]).abs() + (next[1] - line[1]).abs();
        line = next;
        if change < 1e-9 * (1.0 + line[1].abs()) {
            let fit = Lognormal { median: (-line[0] / line[1]).exp(), dispersion: line[1].recip() };
            return (line[1] > 0.0 && fit.median.is_normal()).then_some(fit);
        }
    }
    None
}

/// The intercept and slope of the least-squares line through `[x, y, weight]`.
fn weighted_line(points: impl Iterator<Item = [f64; 3]> + Clone) -> [f64; 2] {
    let sum = |of: &dyn Fn(f64, f64) -> f64| -> f64 {
        points.clone().map(|[x, y, weight]| weight * of(x, y)).sum()
    };
    let total = sum(&|_, _| 1.0);
    let (mean_x, mean_y) = (sum(&|x, _| x) / total, sum(&|_, y| y) / total);
    let slope = sum(&|x, y| (x - mean_x) * (y - mean_y)) / sum(&|x, _| (x - mean_x).powi(2));
    [mean_y - slope * mean_x, slope]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::risk::hazard::Hazard;

    fn sampled(truth: Lognormal) -> Curve {
        Curve::new((1..=10).map(f64::from).map(|a| [a, truth.probability(a)]).collect())
    }

    #[test]
    fn a_lognormal_curve_is_recovered() {
        for (median, dispersion) in [(4.0, 0.4), (3.3, 0.08), (25.0, 0.5), (0.6, 0.7)] {
            let fit = sampled(Lognormal { median, dispersion }).fit.unwrap();
            assert!((fit.median / median - 1.0).abs() < 1e-6, "{fit:?}");
            assert!((fit.dispersion / dispersion - 1.0).abs() < 1e-6, "{fit:?}");
        }
        assert_eq!(Curve::new(vec![[1.0, 0.0], [2.0, 0.3], [3.0, 1.0]]).fit, None);
    }

    #[test]
    fn accelerations_beyond_a_flat_curve_are_in_doubt() {
        let flat = |probability| Curve::new(vec![[2.0, probability], [4.0, probability]]);
        let events = [[1.0, 0.5], [3.0, 0.375], [5.0, 0.125]];
        assert_eq!(flat(1.0).per_event(&events), [1.0, 0.5]);
        assert_eq!(flat(0.0).per_event(&events), [0.0, 0.125]);
    }

    /// Under a hazard `k0 a^-k` the rate is `k0 median^-k exp(k² dispersion² / 2)` (Cornell et al.
    /// 2002).
    #[test]
    fn the_annual_rate_under_a_power_law_has_its_closed_form() {
        let hazard = Hazard::Curve([0.1, 100.0].map(|a: f64| [a, 0.01 * a.powf(-2.5)]).to_vec());
        let curve = sampled(Lognormal { median: 4.0, dispersion: 0.4 });
        let rate = hazard.rate().unwrap() * curve.per_event(&hazard.events())[0];
        assert!((rate / (0.01 / 32.0 * 0.5_f64.exp()) - 1.0).abs() < 1e-3, "{rate}");
    }
}
