//! The fragility of the transient limits: the case's own dynamic analysis at each intensity.

use super::results::{FragilityCurve, FragilityPoint};
use crate::case::{Change, FirstPassageMethod, Fragility, UncertaintyMethod};
use crate::study::prelude::*;
use crate::study::rerun::rerun;
use crate::study::{first_passage, model, perturbation, stationary, time_history};
use crate::uncertainty::Tally;

/// By soil, and then by response.
type Curves = IndexMap<SoilModel, IndexMap<Response, FragilityCurve>>;

pub fn curves(case: &Case, keys: &Fragility, context: &Context) -> Result<Curves> {
    let mut curves = Curves::new();
    let methods = case.analysis.uncertainty.iter().take(1).map(|_| UncertaintyMethod::Perturbation);
    let lean = [Change::MeanStrengths, Change::OnlyMethods(methods.collect())];
    let order = [
        model::ANALYSIS,
        stationary::ANALYSIS,
        time_history::ANALYSIS,
        perturbation::ANALYSIS,
        first_passage::ANALYSIS,
    ];
    for &level in &keys.peak_accelerations {
        let in_g = format!("{:.3} g", level / GRAVITY);
        let found = rerun(
            case,
            &[&lean[..], &[Change::PeakAcceleration(level)]].concat(),
            &order,
            context,
        )?;
        if let Err(error) = &found.outcome
            && error.kind() == ErrorKind::NotConverged
            && !curves.is_empty()
        {
            let message =
                format!("The transient fragility ends below {in_g}: {}", error.in_brief());
            context.warn(Warning::new("short-fragility", message));
            break;
        }
        let results = found.results(&format!("the fragility at {in_g}"), context)?;
        for (soil, analysis) in results.analyses.iter() {
            for (name, response) in &analysis.responses {
                if let Some(point) = point(response, level, keys.first_passage) {
                    let of_soil = curves.entry(soil).or_default();
                    let curve = of_soil.entry(name.clone()).or_default();
                    curve.points.push(point);
                    curve.unit = Some(response.unit.clone());
                }
            }
        }
    }
    if case.excitation.as_ref().is_some_and(|excitation| excitation.envelope.is_some()) {
        let message = "The transient fragility takes the shaking as stationary for the whole \
                       duration, without its envelope, which errs on the safe side.";
        context.warn(Warning::new("stationary-fragility", message));
    }
    Ok(curves)
}

/// None for a response without a limit.
fn point(
    response: &ResponseResults,
    level: f64,
    method: FirstPassageMethod,
) -> Option<FragilityPoint> {
    let (failure_probability, interval) = if let Some(suite) = &response.suite {
        let tally = Tally { failures: suite.exceedances?, samples: suite.max_abs.len() };
        (tally.probability(), Some(tally.interval()))
    } else {
        let methods = &response.reliability.as_ref()?.methods;
        let safety = match method {
            FirstPassageMethod::Poisson => methods.poisson_with_scatter.or(methods.poisson),
            FirstPassageMethod::Vanmarcke => methods.vanmarcke_with_scatter.or(methods.vanmarcke),
            FirstPassageMethod::Gumbel => methods.gumbel,
        };
        (safety?.failure_probability, None)
    };
    let response = response.mean_peak();
    Some(FragilityPoint { peak_acceleration: level, failure_probability, interval, response })
}
