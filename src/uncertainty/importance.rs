//! Importance sampling about a design point (Melchers 1989).
//!
//! Points `u = centre + v`, with `v` standard normal, get the weight
//! `exp(-centre . v - |centre|^2 / 2)`. The estimate is unbiased wherever the centre lies, but a
//! second, distant region of failure would be sampled too rarely to show in its interval.

use serde::{Deserialize, Serialize};

use super::SamplingPlan;

/// A design moved to where failure is most likely.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct ImportanceSampling {
    /// The points about the centre.
    pub design: SamplingPlan,
    /// The design point, in the space of independent standard normals.
    pub centre: Vec<f64>,
}

impl ImportanceSampling {
    /// One point, in the space of independent standard normals.
    pub fn point(&self, index: usize) -> Vec<f64> {
        self.offset(index).iter().zip(&self.centre).map(|(v, c)| v + c).collect()
    }

    /// The factor on a point's probability of failure, which is 0 or 1 for a plain limit state.
    pub fn weight(&self, index: usize) -> f64 {
        let terms = self.offset(index).into_iter().zip(&self.centre);
        (-terms.map(|(v, c)| c * (v + 0.5 * c)).sum::<f64>()).exp()
    }

    fn offset(&self, index: usize) -> Vec<f64> {
        self.design.point(index, self.centre.len())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::uncertainty::probability::normal;
    use crate::uncertainty::probability::quadrature::gauss_hermite;
    use crate::uncertainty::{Observations, Scheme};

    #[test]
    fn it_corrects_the_first_order_answer_for_a_parabola() {
        let threshold = |across: f64| 5.0 + 0.2 * across * across;
        let exact: f64 =
            gauss_hermite(60).iter().map(|&(v, w)| w * normal::survival(threshold(v))).sum();
        let design = SamplingPlan { scheme: Scheme::Random, samples: 20_000, seed: 2 };
        let sampling = ImportanceSampling { design, centre: vec![5.0, 0.0] };
        let fails = |u: Vec<f64>| f64::from(u[0] > threshold(u[1]));
        let terms = (0..design.samples).map(|i| (i, sampling.weight(i) * fails(sampling.point(i))));
        let found = Observations::new(&design, terms).unwrap().probability();
        let [low, high] = found.interval.unwrap();
        assert!(low < exact && exact < high && high / low < 1.12, "{found:?} {exact}");
        assert!(normal::survival(5.0) > 1.5 * high);
    }
}
