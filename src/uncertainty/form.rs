//! The first-order reliability method (Hasofer & Lind 1974).
//!
//! Failure is a negative margin. The design point is the point of zero margin nearest the origin
//! of standard normal space, and the index is its distance, negative if the origin fails. The
//! search is Rackwitz and Fiessler's, with the line search of Zhang & Der Kiureghian (1995).

use nalgebra::DVector;
use serde::{Deserialize, Serialize};

use super::evaluation::evaluate_all;
use super::probability::{Joint, normal};

/// No step goes further than this many standard deviations, so that a flat start does not throw it
/// away.
const LONGEST_STEP: f64 = 4.0;
const HALVINGS: i32 = 12;
/// The fraction of the predicted fall in merit that a step must achieve.
const SUFFICIENT_DECREASE: f64 = 0.1;

/// How closely to search.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct FormSettings {
    /// The step of the central differences, in standard deviations.
    pub difference_step: f64,
    /// The search ends this near the limit state, in standard deviations. The index is of second
    /// order in the distance along the limit state, which need only be below the root of this.
    pub tolerance: f64,
    /// The most iterations.
    pub max_iterations: usize,
}

impl Default for FormSettings {
    fn default() -> Self {
        Self { difference_step: 1e-4, tolerance: 1e-7, max_iterations: 200 }
    }
}

/// How a search ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum FormStatus {
    /// The design point was found.
    Converged,
    /// The iterations ran out.
    IterationLimit,
    /// No step brought the search nearer: the margin has a kink or never reaches zero.
    Stalled,
    /// The margin does not change with any input.
    Flat,
    /// The search ran into inputs for which the model has no value.
    Undefined,
    /// The limit is so far away that no search was made.
    DoesNotGovern,
}

impl FormStatus {
    /// What happened, to follow "the search".
    pub fn explanation(self) -> &'static str {
        match self {
            Self::Converged => "converged",
            Self::IterationLimit => "ran out of iterations",
            Self::Stalled => "stalled, as the margin has a kink or never reaches zero",
            Self::DoesNotGovern => "was not made, as the limit does not govern",
            Self::Flat => "found a margin that changes with no input",
            Self::Undefined => "ran into inputs for which the model has no answer",
        }
    }
}

/// The outcome of a search. Unless it converged, the point is only the last one reached.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Form {
    /// How the search ended.
    pub status: FormStatus,
    /// The reliability index, if the search converged.
    pub beta: Option<f64>,
    /// The design point in the space of independent standard normals.
    pub standard_point: Vec<f64>,
    /// The inputs at the design point.
    pub inputs: Vec<f64>,
    /// Each input's correlation with failure, positive if larger values fail. For independent
    /// inputs these are the direction cosines, whose squares sum to 1.
    pub importance: Vec<f64>,
    /// The iterations used.
    pub iterations: usize,
}

impl Form {
    /// The first-order failure probability, if the search converged.
    pub fn failure_probability(&self) -> Option<f64> {
        self.beta.map(normal::survival)
    }
}

/// Searches for the design point of a margin, which gives `None` where it has no value.
pub fn form(
    joint: &Joint,
    settings: &FormSettings,
    margin: impl Fn(&[f64]) -> Option<f64> + Sync,
) -> Form {
    let margin =
        |u: &DVector<f64>| margin(&joint.inputs_at(u.as_slice())).filter(|g| g.is_finite());
    let origin = DVector::zeros(joint.dimension());
    let mut search = Search { margin: &margin, u: origin.clone(), normal: origin, iterations: 0 };
    let outcome = search.run(settings);
    Form {
        status: outcome.err().unwrap_or(FormStatus::Converged),
        beta: outcome.ok(),
        inputs: joint.inputs_at(search.u.as_slice()),
        importance: joint.correlate(search.normal.as_slice()).collect(),
        standard_point: search.u.as_slice().to_vec(),
        iterations: search.iterations,
    }
}

struct Search<'a> {
    margin: &'a (dyn Fn(&DVector<f64>) -> Option<f64> + Sync),
    u: DVector<f64>,
    /// The unit vector towards failure.
    normal: DVector<f64>,
    iterations: usize,
}

impl Search<'_> {
    fn run(&mut self, settings: &FormSettings) -> Result<f64, FormStatus> {
        let mut margin = (self.margin)(&self.u).ok_or(FormStatus::Undefined)?;
        let (mut last_on_slope, mut retreats) = (None::<DVector<f64>>, 0);
        while self.iterations < settings.max_iterations {
            self.iterations += 1;
            let gradient = self.gradient(settings.difference_step)?;
            let slope = gradient.norm();
            if slope == 0.0 {
                // A step may overshoot onto a plateau, as past the end of a tabulated hazard curve.
                let last = last_on_slope.as_ref().filter(|_| retreats < HALVINGS);
                self.u = (&self.u + last.ok_or(FormStatus::Flat)?) * 0.5;
                margin = (self.margin)(&self.u).ok_or(FormStatus::Undefined)?;
                retreats += 1;
                continue;
            }
            last_on_slope = Some(self.u.clone());
            self.normal = -gradient / slope;
            let beta = self.normal.dot(&self.u) + margin / slope;
            let direction = beta * &self.normal - &self.u;
            if (margin / slope).abs().max(direction.norm_squared()) < settings.tolerance {
                return Ok(beta);
            }
            margin = self.advance(&direction, margin, slope)?;
        }
        Err(FormStatus::IterationLimit)
    }

    fn gradient(&self, step: f64) -> Result<DVector<f64>, FormStatus> {
        let values = evaluate_all(2 * self.u.len(), |point| {
            let mut u = self.u.clone();
            u[point / 2] += if point % 2 == 0 { step } else { -step };
            (self.margin)(&u).ok_or(FormStatus::Undefined)
        })?;
        Ok(DVector::from_fn(self.u.len(), |k, _| {
            (values[2 * k] - values[2 * k + 1]) / (2.0 * step)
        }))
    }

    /// Steps along `direction` so that `|u|^2 / 2 + penalty |margin|` falls; gives the new margin.
    fn advance(
        &mut self,
        direction: &DVector<f64>,
        margin: f64,
        slope: f64,
    ) -> Result<f64, FormStatus> {
        let penalty = 2.0 * self.u.norm().max((&self.u + direction).norm()) / slope;
        let merit = |u: &DVector<f64>, g: f64| 0.5 * u.norm_squared() + penalty * g.abs();
        let predicted = self.u.dot(direction) - penalty * margin.abs();
        let longest = (LONGEST_STEP / direction.norm()).min(1.0);
        let mut status = FormStatus::Stalled;
        for length in (0..HALVINGS).map(|halving| longest * 0.5_f64.powi(halving)) {
            let trial = &self.u + length * direction;
            let enough = merit(&self.u, margin) + SUFFICIENT_DECREASE * length * predicted;
            match (self.margin)(&trial) {
                Some(value) if merit(&trial, value) <= enough => {
                    self.u = trial;
                    return Ok(value);
                }
                Some(_) => {}
                None => status = FormStatus::Undefined,
            }
        }
        Err(status)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::uncertainty::probability::Distribution;

    fn search(marginals: Vec<Distribution>, rho: f64, g: fn(&[f64]) -> Option<f64>) -> Form {
        form(&Joint::new(marginals, &[(0, 1, rho)]).unwrap(), &FormSettings::default(), g)
    }

    fn standard(g: fn(&[f64]) -> Option<f64>) -> Form {
        search(vec![Distribution::STANDARD_NORMAL; 2], 0.0, g)
    }

    #[test]
    fn a_linear_limit_state_of_correlated_normals_is_exact() {
        let marginals = [Distribution::normal(10.0, 2.0), Distribution::normal(4.0, 1.0)];
        let marginals = marginals.map(Result::unwrap).to_vec();
        let found = search(marginals.clone(), 0.5, |x| Some(x[0] - x[1]));
        assert!((found.beta.unwrap() - 6.0 / 3.0_f64.sqrt()).abs() < 1e-8);
        assert!((found.importance[0] + 0.75_f64.sqrt()).abs() < 1e-8);
        let failing = search(marginals, 0.5, |x| Some(x[1] - x[0]));
        assert!((failing.beta.unwrap() + found.beta.unwrap()).abs() < 1e-8);
    }

    #[test]
    fn a_ratio_of_lognormals_is_exact() {
        let marginals = [Distribution::lognormal(8.0, 2.4), Distribution::lognormal(1.0, 0.3)];
        let found =
            search(marginals.map(Result::unwrap).to_vec(), 0.0, |x| Some(x[0] / x[1] - 1.0));
        let exact = 8.0_f64.ln() / (2.0 * 1.09_f64.ln()).sqrt();
        assert!((found.beta.unwrap() - exact).abs() < 1e-6);
    }

    #[test]
    fn a_strongly_curved_limit_state_converges() {
        // A disc of radius 1 about (3, 4): without the line search the iteration would cycle.
        let found =
            standard(|x| Some((x[0] - 3.0).hypot(x[1] - 4.0).ln() * (2.0 + (0.5 * x[0]).sin())));
        assert!((found.beta.unwrap() - 4.0).abs() < 1e-6, "{found:?}");
        assert!((found.inputs[0] - 2.4).abs() < 1e-3);
    }

    #[test]
    fn a_step_onto_a_plateau_is_taken_back() {
        // The first step ends at 2, and the margin is constant from 1.2.
        let found = standard(|x| Some(3.0 - x[0].min(1.2).exp()));
        assert!((found.beta.unwrap() - 3.0_f64.ln()).abs() < 1e-6, "{found:?}");
    }

    #[test]
    fn a_failed_search_gives_its_cause_and_no_index() {
        assert_eq!(standard(|_| Some(1.0)).status, FormStatus::Flat);
        assert_eq!(standard(|x| (x[0] < 2.0).then(|| 3.0 - x[0])).status, FormStatus::Undefined);
        assert_eq!(standard(|x| Some(1.0 + (x[0] - 1.0).powi(2))).beta, None);
    }
}
