//! The order in which the analyses run and are shown.

use super::{
    Analysis, Context, Results, Study, contact, convergence, design, excitation, first_passage,
    fragility, free_field, hazard, model, nonlinear, permanent_displacement, perturbation,
    pseudo_static, sampling, simulation, site, stationary, sweep, thrust_comparison, time_history,
};
use crate::{Case, Result};

/// An analysis may use the results of those before it. The last two run all the others again.
pub const ORDER: &[Analysis] = &[
    site::ANALYSIS,
    excitation::ANALYSIS,
    hazard::ANALYSIS,
    pseudo_static::ANALYSIS,
    model::ANALYSIS,
    stationary::ANALYSIS,
    time_history::ANALYSIS,
    model::SOIL_STATE,
    free_field::ANALYSIS,
    perturbation::ANALYSIS,
    first_passage::ANALYSIS,
    contact::ANALYSIS,
    convergence::ANALYSIS,
    simulation::ANALYSIS,
    sampling::ANALYSIS,
    thrust_comparison::ANALYSIS,
    permanent_displacement::ANALYSIS,
    nonlinear::ANALYSIS,
    fragility::ANALYSIS,
    sweep::ANALYSIS,
    design::ANALYSIS,
];

/// Runs a case to its end.
pub fn run(case: &Case, context: &Context) -> Result<Results> {
    let (results, ending) = Study::attempt(case, ORDER, context);
    ending.map(|()| results)
}
