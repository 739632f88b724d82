//! What one solution hands to the next, so that a similar system is solved in the same way.

use serde::{Deserialize, Serialize};

use super::FrequencyProblem;
use super::quadrature::initial_edges;

/// Vectors about each frequency before the first check.
const FIRST_STEPS: usize = 6;

/// Where the first two expansions lie between the fundamental and the cut-off, on a log scale.
const SHIFT_POWERS: [f64; 2] = [0.22, 0.78];

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Stage {
    pub omegas: [f64; 2],
    pub steps: usize,
}

/// The basis and frequency grid that sufficed for one system, as a start for a similar one.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct WarmStart {
    fundamental: f64,
    pub stages: Vec<Stage>,
    pub edges: Vec<f64>,
}

impl WarmStart {
    pub fn fresh(problem: &FrequencyProblem) -> Self {
        let fundamental = problem.resonance.omega;
        let lowest = fundamental.min(problem.max_omega / 2.0);
        let omegas =
            SHIFT_POWERS.map(|power: f64| lowest * (problem.max_omega / lowest).powf(power));
        let stages = vec![Stage { omegas, steps: FIRST_STEPS }];
        Self { fundamental, stages, edges: initial_edges(problem) }
    }

    /// Stretches the warm start with the fundamental frequency, unless that has moved too far.
    pub fn adapted(&self, problem: &FrequencyProblem) -> Option<Self> {
        let ratio = problem.resonance.omega / self.fundamental;
        let stretch =
            |omega: f64| ratio * omega / (1.0 + (ratio - 1.0) * omega / problem.max_omega);
        let stretch_stage = |stage: &Stage| Stage { omegas: stage.omegas.map(stretch), ..*stage };
        (ratio.ln().abs() < 0.4).then(|| Self {
            fundamental: problem.resonance.omega,
            stages: self.stages.iter().map(stretch_stage).collect(),
            edges: self.edges.iter().copied().map(stretch).collect(),
        })
    }
}
