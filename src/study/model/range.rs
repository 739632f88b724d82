//! Warns where the mesh is too coarse, or the strains too large, for the answer to be trusted.

use std::f64::consts::TAU;

use super::{Model, Outcome};
use crate::study::prelude::*;

/// Node spacings in a wavelength below which waves travel several percent too fast, for linear
/// and for quadratic elements.
const LEAST_NODES_PER_WAVELENGTH: [f64; 2] = [6.0, 4.0];

/// Equivalent-linear analysis departs from nonlinear analysis and from recordings above this
/// effective strain (Kaklamanos et al. 2013 give peak strains of 0.1 to 0.4%).
const LARGEST_STRAIN: f64 = 3e-3;

/// Soil this soft has all but reached its strength, whatever its strain.
const LEAST_MODULUS_RATIO: f64 = 0.1;

/// Node spacings in a shear wavelength at the cut-off, where the mesh is coarsest.
pub(super) fn check_mesh(
    model: &Model,
    soil: SoilModel,
    outcome: &Outcome,
    context: &Context,
) -> f64 {
    let mesh = &model.discretisation.site.mesh;
    let (order, cutoff) = (mesh.order(), model.max_omega / TAU);
    let wavelength = |element: usize| outcome.materials[element].shear_wave_velocity() / cutoff;
    let nodes = |element: usize| order as f64 * wavelength(element) / mesh.longest_edge(element);
    let counts: Vec<f64> = (0..mesh.elements.len()).map(nodes).collect();
    let worst = (0..counts.len()).min_by(|&a, &b| counts[a].total_cmp(&counts[b])).unwrap_or(0);
    let least = LEAST_NODES_PER_WAVELENGTH[order - 1];
    if counts[worst] < least {
        let coarse: Vec<usize> = (0..counts.len()).filter(|&k| counts[k] < least).collect();
        let message = format!(
            "With {soil} soil, {} of the model is too coarse for the cut-off; {} it carries waves \
             only up to {:.1} Hz. Accelerations suffer most, displacements least. Use elements of \
             {:.2} m there, or set analysis.convergence_check = true to see the effect.",
            share(model, &coarse),
            place(model, worst),
            cutoff * counts[worst] / least,
            order as f64 * wavelength(worst) / least,
        );
        context.warn(Warning::new("coarse-mesh", message));
    }
    counts[worst]
}

/// `strains` holds each element's own effective strain.
pub(super) fn check_strains(
    model: &Model,
    outcome: &Outcome,
    strains: &[f64],
    context: &Context,
) -> Result<()> {
    let Some(iteration) = &outcome.iteration else { return Ok(()) };
    let mesh = &model.discretisation.site.mesh;
    for (region, name) in mesh.regions.iter().enumerate() {
        let Some(curves) = model.case.material(name, &model.case.means())?.curves else { continue };
        let in_region = |zone: &usize| mesh.elements[outcome.zones[*zone][0]].region == region;
        let zones: Vec<usize> = (0..outcome.zones.len()).filter(in_region).collect();
        let strain = |zone: usize| iteration.end.strains[zone];
        let Some(&worst) = zones.iter().max_by(|&&a, &&b| strain(a).total_cmp(&strain(b))) else {
            continue;
        };
        let is_beyond = |zone: &&usize| {
            strain(**zone) > LARGEST_STRAIN
                || iteration.soil[**zone].modulus_ratio < LEAST_MODULUS_RATIO
        };
        let beyond: Vec<usize> =
            zones.iter().filter(is_beyond).flat_map(|&zone| outcome.zones[zone].clone()).collect();
        if let Some(&peak) = beyond.iter().max_by(|&&a, &&b| strains[a].total_cmp(&strains[b])) {
            let message = format!(
                "In {} of the model the soil is past the range of the equivalent-linear method \
                 (strain above {}% or G/Gmax below {LEAST_MODULUS_RATIO}): `{name}` reaches an \
                 effective strain of {:.2}% and G/Gmax = {:.3}, and strains most {}. It is near \
                 failure there, so take the results as rough.",
                share(model, &beyond),
                100.0 * LARGEST_STRAIN,
                100.0 * strain(worst),
                iteration.soil[worst].modulus_ratio,
                place(model, peak),
            );
            context.warn(Warning::new("strain-out-of-range", message));
        }
        if let Some(last) = curves.last_strain().filter(|last| strain(worst) > *last) {
            let message = format!(
                "The strain in `{name}` reaches {:.3}%, past the end of its curves at {:.3}%, so \
                 their last values were used. Extend the table.",
                100.0 * strain(worst),
                100.0 * last,
            );
            context.warn(Warning::new("strain-beyond-curves", message));
        }
    }
    Ok(())
}

fn share(model: &Model, elements: &[usize]) -> String {
    let percent = 100.0 * model.parts.area(elements) / model.parts.areas.iter().sum::<f64>();
    if percent < 1.0 { "under 1%".to_owned() } else { format!("{percent:.0}%") }
}

fn place(model: &Model, element: usize) -> String {
    // Adding zero turns -0.0 into 0.0.
    let tenths = |metres: f64| (10.0 * metres).round() / 10.0 + 0.0;
    let [x, y] = model.discretisation.site.mesh.centre(element).map(tenths);
    format!("near x = {x:.1} m, y = {y:.1} m")
}
