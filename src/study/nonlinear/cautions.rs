//! The reasons to trust a nonlinear result less.

use super::meshing::ELEMENTS_PER_WAVELENGTH;
use super::model::Model;
use super::results::{Mechanism, Nonlinear, Run, Stepping};
use crate::site::mesh::{WALL, polygon};
use crate::study::prelude::*;
use crate::time_domain::{COLLAPSE, Ending, MAX_DAMPING_RATIO};

/// Of the wall's height, from which the unchanged geometry of small strains is in doubt.
pub const LARGE_DISPLACEMENT: f64 = 0.05;
/// The same for the strain in a flat site.
const LARGE_STRAIN: f64 = 0.1;
const LARGE_ENERGY_ERROR: f64 = 0.02;
/// A shift of the convergence check from which the result is not converged.
const LARGE_SHIFT: f64 = 0.1;
/// Above this, the time step falls steeply, and effective stress is the better description.
const STIFF_IN_VOLUME: f64 = 0.49;

pub const TOE_YIELD: &str = "Strain localises there, so the result depends on the mesh, and a \
     finer one gives more. Set analysis.convergence_check = true to measure that.";

/// Also gives what is known of the solver before it runs.
pub fn of_model(model: &Model, context: &Context) -> Result<Stepping> {
    if let Some(found) = &model.deconvolution {
        let message = format!(
            "Nonlinear soil is shaken at its base by the motion that gives the stated one at the \
             surface of {} soil with the mean inputs. Its own surface then moves somewhat \
             otherwise.",
            found.soil
        );
        context.warn(Warning::new("deconvolved-base-motion", message));
    }
    for name in [Response::StemShear, Response::StemMoment].iter().filter(|name| {
        model.case.reliability.limits.contains_key(*name)
            && !model.case.points.contains_key(name.key())
    }) {
        context.warn(Warning::new(
            "idle-limit",
            format!("Nonlinear soil has no `{name}`, so it does not check that limit."),
        ));
    }
    let (case, mesh, means) = (&model.case, &model.grid.site.mesh, model.case.means());
    let materials = model.materials(&means)?;
    let properties = model.properties(&materials, &means)?;
    let mut resolved_frequency = f64::INFINITY;
    for (region, name) in mesh.regions.iter().enumerate().filter(|(_, name)| *name != WALL) {
        let members =
            (0..mesh.elements.len()).filter(|&element| mesh.elements[element].region == region);
        let soils = members.clone().map(|element| &properties.elements[element]);
        let warn = |code: &str, message: String| {
            context.warn(Warning::new(code, format!("With nonlinear soil, `{name}` {message}")))
        };
        let strengths: Vec<f64> =
            soils.clone().filter_map(|soil| Some(soil.strength?.cohesion)).collect();
        match (case.strength(name, &means), strengths.iter().copied().reduce(f64::max)) {
            (Some(_), _) => {}
            (None, Some(most)) => warn(
                "strength-from-curves",
                format!(
                    "has no `friction_angle` or `cohesion`, so it takes the strength at which its \
                     curves end, up to {}. Curves are measured at small strain and misstate the \
                     strength: give it.",
                    Shown::of("Pa").amount(most)
                ),
            ),
            (None, None) => warn(
                "elastic-soil",
                "has neither a strength nor curves, so it stays elastic.".to_owned(),
            ),
        }
        if soils.clone().any(|soil| soil.elastic.damping_ratio > MAX_DAMPING_RATIO) {
            warn(
                "damping-capped",
                format!(
                    "has its damping at small strain cut to {MAX_DAMPING_RATIO}, the most that \
                     the solver can give."
                ),
            );
        }
        if materials[region].elastic.poisson_ratio > STIFF_IN_VOLUME {
            warn(
                "short-step",
                format!(
                    "has a Poisson's ratio above {STIFF_IN_VOLUME}, which shortens the time step \
                     and slows the run."
                ),
            );
        }
        for element in members {
            let [low, high] = polygon::bounds(mesh.corners(element));
            let height = mesh.area(element) / (high[0] - low[0]);
            let wave = properties.elements[element].elastic.shear_wave_velocity() / height;
            resolved_frequency = resolved_frequency.min(wave / ELEMENTS_PER_WAVELENGTH[0]);
        }
    }
    if resolved_frequency < case.excitation()?.max_frequency / 2.0 {
        let message = format!(
            "The mesh of nonlinear soil carries shear waves up to {} Hz only. Use smaller \
             elements.",
            significant(resolved_frequency, 2)
        );
        context.warn(Warning::new("coarse-mesh", message));
    }
    for name in case
        .reliability
        .limits
        .keys()
        .filter(|name| model.measures.iter().all(|measure| measure.name != **name))
    {
        let message = format!("The model has no response `{name}`, so its limit was not checked.");
        context.warn(Warning::new("idle-limit", message));
    }
    Ok(Stepping {
        bending_modes: model.grid.bending_modes(),
        resolved_frequency,
        ..Stepping::default()
    })
}

pub fn of_runs(model: &Model, found: &Nonlinear, context: &Context) {
    let under = |code: &str, applies: &dyn Fn(&Run) -> bool, what: &str| {
        let mut runs = found.runs.iter().filter(|run| applies(run));
        let Some(first) = runs.next() else { return };
        let others = match runs.count() {
            0 => String::new(),
            count => format!(" and {count} more"),
        };
        context.warn(Warning::new(code, format!("Under {}{others}, {what}", first.motion)));
    };
    let stands = "At the mean inputs the nonlinear model does not come to rest under gravity \
         alone, so it was not shaken. That passes every limit. Check the strengths and the \
         friction, and their units.";
    context.warn_if(found.outcome == Ending::DoesNotStand, "does-not-stand", stands);
    let [moved, tilted] = COLLAPSE;
    let collapses = format!(
        "the wall collapses: its top moves over {:.0}% of its height, or it tilts over {tilted} \
         rad. That passes every limit.",
        100.0 * moved
    );
    under("collapse", &|run| run.outcome == Ending::Collapsed, &collapses);
    let moving = "the nonlinear model is still moving long after the shaking, so its residual \
         values may be too small.";
    under("still-moving", &|run| run.outcome == Ending::StillMoving, moving);
    let yields = format!(
        "most of the wall's movement comes from the soil yielding under its toe. {TOE_YIELD}"
    );
    under("toe-yield", &|run| run.mechanism == Some(Mechanism::ToeYield), &yields);

    let height = model.grid.wall_height();
    let moved =
        found.responses.get(&Response::ResidualDisplacement).and_then(|response| response.value);
    let strain =
        found.fields.iter().flat_map(|fields| &fields.plastic_strain).copied().fold(0.0, f64::max);
    let large = match moved {
        Some(moved) if moved.abs() > LARGE_DISPLACEMENT * height => {
            Some(format!("The wall moves {:.0}% of its height", 100.0 * moved.abs() / height))
        }
        None if height == 0.0 && strain > LARGE_STRAIN => {
            Some(format!("The soil is left with a strain of {:.0}%", 100.0 * strain))
        }
        _ => None,
    };
    if let Some(large) = large {
        let message = format!(
            "{large}. The analysis keeps the first geometry, so take so large a value as a sign \
             of failure and not as a measure."
        );
        context.warn(Warning::new("large-displacement", message));
    }
    if let Some(energy) = found.energy.filter(|energy| energy.error > LARGE_ENERGY_ERROR) {
        let message = format!(
            "The energies of the nonlinear run balance only to {:.1}%. In very weak shaking that \
             is rounding; otherwise distrust the run.",
            100.0 * energy.error
        );
        context.warn(Warning::new("energy-balance", message));
    }
    if model.case.has_spectrum() && !model.case.samples_nonlinear_soil() {
        let message = "Nonlinear soil was shaken by one synthetic motion, and another would give \
             another answer. Add \"monte-carlo\" to analysis.uncertainty.";
        context.warn(Warning::new("one-motion", message));
    }
    of_convergence(model, found, context);
}

fn of_convergence(model: &Model, found: &Nonlinear, context: &Context) {
    let name = &model.limited().next().map_or(&model.measures[0], |(_, measure, _)| measure).name;
    for rerun in found.convergence_check.values() {
        let effect = match rerun.shifts.get(name) {
            Some(&shift) if shift.abs() > LARGE_SHIFT => {
                format!("the {} moves by {}", name.words(), signed_percent(shift))
            }
            None if rerun.outcome.is_failure() != found.outcome.is_failure() => {
                format!("the model {}", super::words::ending(rerun.outcome))
            }
            _ => continue,
        };
        context.warn(Warning::new(
            "unconverged-model",
            format!("With nonlinear soil and {}, {effect}.", rerun.change),
        ));
    }
}
