//! The histories of a run, at equal intervals of several steps.
//!
//! Forces and accelerations are means over each interval, which keeps the impacts of single steps
//! out of their peaks. Four neighbouring means then give the value at an instant, to fourth order.

use super::gauges::{Gauge, Gauges};
use super::system::System;

pub struct Recorder<'a> {
    gauges: &'a Gauges,
    /// For each gauge, the value at rest and then one for each interval.
    values: Vec<Vec<f64>>,
    /// Of each acceleration's gauge, at the end of the last interval.
    velocities: Vec<f64>,
}

impl<'a> Recorder<'a> {
    /// Starts from a system at rest.
    pub fn new(gauges: &'a Gauges, system: &System) -> Self {
        let at_rest = |(_, gauge): &(_, Gauge)| match gauge {
            Gauge::Displacement(_) | Gauge::Velocity(_) | Gauge::Acceleration(..) => vec![0.0],
            Gauge::Force(weights) => {
                vec![weighted(weights, |touch| system.contacts.springs[touch].force)]
            }
        };
        Self {
            gauges,
            values: gauges.0.iter().map(at_rest).collect(),
            velocities: vec![0.0; gauges.0.len()],
        }
    }

    /// After an interval of `steps`, in which the input's mean acceleration was `input`.
    pub fn read(&mut self, system: &System, steps: usize, input: [f64; 2]) {
        let gauges = self.gauges.0.iter().zip(&mut self.velocities);
        for (values, ((_, gauge), velocity)) in self.values.iter_mut().zip(gauges) {
            values.push(match gauge {
                Gauge::Displacement(motion) => values[values.len() - 1] + motion.travel(system),
                Gauge::Velocity(motion) => motion.travel(system) / (steps as f64 * system.dt),
                Gauge::Acceleration(motion, axis) => {
                    let before = std::mem::replace(velocity, motion.velocity(system));
                    (*velocity - before) / (steps as f64 * system.dt) + input[*axis]
                }
                Gauge::Force(weights) => {
                    weighted(weights, |touch| system.contacts.springs[touch].sum) / steps as f64
                }
            });
        }
    }

    pub fn values(&self, gauge: usize) -> &[f64] {
        &self.values[gauge]
    }

    /// From t = 0, for each gauge.
    pub fn histories(self) -> Vec<Vec<f64>> {
        let history = |(means, (_, gauge)): (Vec<f64>, &(_, Gauge))| {
            if matches!(gauge, Gauge::Displacement(_)) {
                return means;
            }
            let at = |index: usize| means[index.min(means.len() - 1)];
            let instant = |k: usize| (7.0 * (at(k) + at(k + 1)) - (at(k - 1) + at(k + 2))) / 12.0;
            std::iter::once(means[0]).chain((1..means.len()).map(instant)).collect()
        };
        self.values.into_iter().zip(&self.gauges.0).map(history).collect()
    }
}

fn weighted(weights: &[(usize, [f64; 2])], force: impl Fn(usize) -> [f64; 2]) -> f64 {
    weights.iter().map(|&(touch, [x, y])| x * force(touch)[0] + y * force(touch)[1]).sum()
}
