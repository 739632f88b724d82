//! The stress at rest, by dynamic relaxation (Underwood 1983): gravity rises slowly on elastic,
//! perfectly plastic soil, while a drag on every mass takes the motion out.

use std::f64::consts::{FRAC_PI_2, TAU};

use super::backbone::Backbone;
use super::grid::Grid;
use super::loops::{LeastSlips, Loops};
use super::overburden::Overburden;
use super::properties::{Properties, Soil};
use super::relaxation::Relaxation;
use super::system::System;
use crate::Result;
use crate::support::units::GRAVITY;

/// In periods of the site: the time over which gravity rises, and the longest wait for rest.
const RISE: usize = 3;
const MAX_PERIODS: usize = 40;
/// The drag over the critical one of the site's lowest mode.
const DRAG: f64 = 0.8;
/// Unbalanced accelerations in g: that of rest, and that from which a wall does not stand.
const AT_REST: f64 = 2e-5;
const UNSTABLE: f64 = 1e-3;
/// In Pa. Soil with no strength at rest still needs a backbone.
const LEAST_STRENGTH: f64 = 1.0;

/// A quarter wave over the model's height, at the soil's mean slowness.
pub fn site_omega(grid: &Grid, properties: &Properties) -> f64 {
    let cells = grid.cells.iter().filter(|cell| !cell.is_free_field);
    let slowness =
        |element: usize| properties.elements[element].elastic.shear_wave_velocity().recip();
    let (time, area) = cells.fold((0.0, 0.0), |(time, area), cell| {
        (time + cell.quad.area * slowness(cell.element), area + cell.quad.area)
    });
    FRAC_PI_2 / (grid.height() * time / area)
}

/// Whether the model comes to rest. `omega` is the site's lowest frequency, roughly.
pub fn settle(system: &mut System, omega: f64, poll: &dyn Fn() -> Result<()>) -> Result<bool> {
    let steps = (TAU / omega / system.dt).ceil() as usize;
    let loss = (2.0 * DRAG * omega * system.dt).min(0.5);
    system.keep = 1.0 - loss;
    let mut unbalanced = f64::INFINITY;
    for period in 0..MAX_PERIODS {
        poll()?;
        let load = |step: usize| {
            let risen = (((period * steps + step) as f64) / (RISE * steps) as f64).min(1.0);
            [0.0, -GRAVITY * risen * risen * (3.0 - 2.0 * risen)]
        };
        system.advance(&(0..steps).map(load).collect::<Vec<_>>(), &mut ());
        // Under a drag, a steady speed measures the force that nothing holds.
        unbalanced = largest_travel(system) / steps as f64 * loss / (system.dt.powi(2) * GRAVITY);
        if unbalanced.is_nan() || (period >= RISE && unbalanced < AT_REST) {
            break;
        }
    }
    (system.keep, system.is_settling) = (1.0, false);
    Ok(unbalanced < UNSTABLE)
}

/// Of the wall's points, or the root mean square of the soil's: a grain may still roll.
fn largest_travel(system: &System) -> f64 {
    let squares = system.nodes.travel.iter().flatten().map(|&travel| f64::from(travel).powi(2));
    let of_soil = (squares.sum::<f64>() / system.grid.cells.len() as f64).sqrt();
    let of_wall = system.grid.touches.iter().map(|touch| {
        let along = |axis: usize| {
            system
                .body
                .travel
                .iter()
                .zip(&touch.wall)
                .map(|(travel, shape)| travel * shape[axis])
                .sum::<f64>()
        };
        along(0).hypot(along(1))
    });
    if of_soil.is_nan() { of_soil } else { of_wall.fold(of_soil, f64::max) }
}

/// Gives every element the backbone of its stress at rest, and its damping.
pub fn harden(system: &mut System, properties: &Properties, relaxation: &Relaxation) {
    let hyperbola = Backbone::new(1.0, 1.0, None);
    if properties.follows_damping_curves {
        system.loops = vec![Loops::default(); system.blocks.len()];
    }
    for (index, lane, cell) in system.grid.lanes() {
        let (block, soil) = (&mut system.blocks[index], &properties.elements[cell.element]);
        let backbone = backbone(soil, block.pressure(lane), relaxation, &hyperbola);
        block.harden(lane, backbone, (relaxation, soil.elastic.damping_ratio));
        if let Some(loops) = system.loops.get_mut(index) {
            let fitted = backbone.map(|(backbone, _)| LeastSlips::fitted(&backbone, soil));
            loops.fill(lane, block, &fitted.unwrap_or_default());
        }
    }
    system.overburden = Overburden::new(system.grid, properties);
    system.base.release();
}

/// With the strength that it reaches; None for elastic soil. `hyperbola` has a unit reference
/// strain.
pub fn backbone(
    soil: &Soil,
    pressure: f64,
    relaxation: &Relaxation,
    hyperbola: &Backbone,
) -> Option<(Backbone, f64)> {
    let (strength, modulus) =
        (soil.strength?.at(pressure).max(LEAST_STRENGTH), relaxation.moduli(soil)[0]);
    let backbone = match soil.curves {
        Some(curves) => Backbone::new(
            modulus,
            strength,
            Some(&|strain| curves.at(strain, soil.vertical_stress).modulus_ratio),
        ),
        None => Backbone {
            strains: hyperbola.strains.map(|strain| strain * strength / modulus),
            ..*hyperbola
        },
    };
    Some((backbone, strength))
}
