//! The largest value as a Gumbel variable: Ps = exp(−exp(−(level − mode)/scale)).

use std::f64::consts::{EULER_GAMMA, PI};

use super::FailureProbability;
use crate::uncertainty::probability::normal;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Gumbel {
    pub mean: f64,
    pub std: f64,
}

impl Gumbel {
    pub(super) fn with_mode(mode: f64, scale: f64) -> Self {
        Self { mean: mode + EULER_GAMMA * scale, std: scale * PI / 6.0_f64.sqrt() }
    }

    pub fn exceeds(&self, level: f64) -> FailureProbability {
        FailureProbability::from_ln_hazard(-(level - self.mean) / self.scale() - EULER_GAMMA)
    }

    /// The level whose reliability index is `index`.
    pub fn level_at(&self, index: f64) -> f64 {
        self.mean - self.scale() * ((-normal::ln_cdf(index)).ln() + EULER_GAMMA)
    }

    fn scale(&self) -> f64 {
        self.std * 6.0_f64.sqrt() / PI
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Tables 12 and 13 of Li, Li & Kong (2010), from the means and standard deviations of their
    /// Table 11.
    #[test]
    fn gives_the_published_levels() {
        for (mean, std, levels) in [
            (4.02, 3.91, [10.40, 13.74, 17.74, 22.50]),
            (2.56, 2.53, [6.69, 8.85, 11.43, 14.52]),
            (1118.08, 839.95, [2489.81, 3208.79, 4067.15, 5091.88]),
        ] {
            for (index, level) in [1.5, 2.0, 2.5, 3.0].into_iter().zip(levels) {
                let found = Gumbel { mean, std }.level_at(index);
                assert!((found / level - 1.0).abs() < 0.006, "{found} against {level}");
            }
        }
    }
}
