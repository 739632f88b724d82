//! Sobol's indices: the fraction of an output's variance that an input causes alone (first order)
//! and with all its interactions (total).
//!
//! Each row has two independent points A and B and, for each group of inputs, A with that group
//! taken from B. The estimators are those of Saltelli et al. (2010) and Jansen (1999). The variance
//! splits only between independent inputs, so correlated ones form one group with one index.

use serde::{Deserialize, Serialize};

use super::{Estimate, Observations, SamplingPlan};

/// The points from which the indices follow.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct SobolPlan {
    /// One sample of this design makes one row.
    pub design: SamplingPlan,
    /// The coordinates of each independent group; together they are all of them.
    pub groups: Vec<Vec<usize>>,
}

/// The indices of one group for one output.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct SobolIndex {
    /// The fraction of the variance that the group causes alone.
    pub first_order: Estimate,
    /// The fraction that would vanish if the group were fixed.
    pub total: Estimate,
}

impl SobolPlan {
    /// The number of points.
    pub fn points(&self) -> usize {
        self.design.samples * self.row_length()
    }

    /// One point, in the space of independent standard normals.
    pub fn point(&self, index: usize) -> Vec<f64> {
        let dimension = self.groups.iter().map(Vec::len).sum();
        // Interleaved, so that A and B both get the sequence's best dimensions for the first
        // inputs.
        let both = self.design.point(index / self.row_length(), 2 * dimension);
        let mut point: Vec<f64> = both.iter().step_by(2).copied().collect();
        let take_from_b = |k: usize| point[k] = both[2 * k + 1];
        match index % self.row_length() {
            0 => {}
            1 => (0..dimension).for_each(take_from_b),
            place => self.groups[place - 2].iter().copied().for_each(take_from_b),
        }
        point
    }

    /// The indices of each group, from the output at each point. A row with a missing value is left
    /// out. There are none if the output does not vary or fewer than two rows remain.
    pub fn indices(&self, output: impl Fn(usize) -> Option<f64>) -> Option<Vec<SobolIndex>> {
        let length = self.row_length();
        let row =
            |r: usize| (r * length..(r + 1) * length).map(&output).collect::<Option<Vec<_>>>();
        let rows: Vec<_> = (0..self.design.samples).filter_map(|r| Some((r, row(r)?))).collect();
        let average = |f: &dyn Fn(&[f64]) -> f64| {
            rows.iter().map(|(_, y)| f(y)).sum::<f64>() / rows.len() as f64
        };
        if rows.iter().all(|(_, y)| y[0] == y[1]) {
            return None;
        }
        let mean = average(&|y| 0.5 * (y[0] + y[1]));
        let spread = |y: &[f64]| 0.5 * ((y[0] - mean).powi(2) + (y[1] - mean).powi(2));
        let variance = average(&spread);
        let share = |part: &dyn Fn(&[f64]) -> f64| {
            let value = average(part) / variance;
            // The ratio to first order, so that the interval includes the variance's own error.
            let linearised = |y: &[f64]| value + (part(y) - value * spread(y)) / variance;
            let values = rows.iter().map(|(r, y)| (*r, linearised(y)));
            Some(Observations::new(&self.design, values)?.mean())
        };
        let index = |k: usize| {
            Some(SobolIndex {
                first_order: share(&|y| (y[1] - mean) * (y[k] - y[0]))?,
                total: share(&|y| 0.5 * (y[k] - y[0]).powi(2))?,
            })
        };
        (2..length).map(index).collect()
    }

    fn row_length(&self) -> usize {
        self.groups.len() + 2
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;
    use crate::uncertainty::Scheme;
    use crate::uncertainty::probability::{Distribution, Joint};

    fn indices(joint: &Joint, f: fn(&[f64]) -> f64) -> Option<Vec<SobolIndex>> {
        let design = SamplingPlan { scheme: Scheme::Sobol, samples: 16_384, seed: 1 };
        let plan = SobolPlan { design, groups: joint.independent_groups() };
        plan.indices(|i| Some(f(&joint.inputs_at(&plan.point(i)))))
    }

    fn assert_close(found: Estimate, exact: f64) {
        let [low, high] = found.interval.unwrap();
        assert!((found.value - exact).abs() <= (high - low + 1e-12).min(0.01), "{found:?} {exact}");
    }

    #[test]
    fn ishigamis_function_has_its_known_indices() {
        let joint = Joint::new(vec![Distribution::uniform(-PI, PI).unwrap(); 3], &[]).unwrap();
        let f = |x: &[f64]| x[0].sin() * (1.0 + 0.1 * x[2].powi(4)) + 7.0 * x[1].sin().powi(2);
        let (first, second) = (0.5 * (1.0 + 0.02 * PI.powi(4)).powi(2), 49.0 / 8.0);
        let shared = 0.08 * PI.powi(8) / 225.0;
        let exact = [(first, first + shared), (second, second), (0.0, shared)];
        for (found, (alone, total)) in indices(&joint, f).unwrap().into_iter().zip(exact) {
            assert_close(found.first_order, alone / (first + second + shared));
            assert_close(found.total, total / (first + second + shared));
        }
    }

    #[test]
    fn correlated_inputs_share_one_index() {
        let joint = Joint::new(vec![Distribution::STANDARD_NORMAL; 3], &[(0, 2, 0.5)]).unwrap();
        let found = indices(&joint, |x| x.iter().sum()).unwrap();
        assert_close(found[0].first_order, 0.75);
        assert_close(found[1].total, 0.25);
        assert_eq!(indices(&joint, |_| 0.1), None);
    }
}
