//! A time step that is proved stable: 2/ω, with a bound on the highest frequency.
//!
//! No mode of an assembly is above the highest of its elements' (Irons & Treharne 1971), and the
//! same holds node by node for their mass-weighted means. A contact spring between two moves a and
//! b stores no more than (1 + ε) a² + (1 + 1/ε) b², for any ε, which divides it between soil and
//! wall.

use nalgebra::DMatrix;

use super::contact::{Contacts, DAMPING};
use super::element::{HOURGLASS, Quad, Relaxation};
use super::grid::Grid;
use super::properties::{Properties, Soil};

/// For rounding, and for the hourglass modes of a distorted element.
const MARGIN: f64 = 0.98;
const DIVISIONS: [f64; 8] = [0.03, 0.06, 0.12, 0.25, 0.5, 1.0, 3.0, 10.0];

pub fn stable_step(grid: &Grid, properties: &Properties, relaxation: &Relaxation) -> f64 {
    let masses = grid.masses(properties, |_| true);
    let mut stiffnesses = vec![0.0; masses.len()];
    for (block, lane, cell) in grid.lanes() {
        let soil = &properties.elements[cell.element];
        let share = highest_stiffness(&cell.quad, soil, relaxation.moduli(soil)[1]);
        grid.strips.groups[block]
            .corners(lane)
            .into_iter()
            .for_each(|slot| stiffnesses[slot] += share);
    }
    let springs = Contacts::new(grid, properties).springs;
    let damped = 1.0 + 2.0 * DAMPING;
    let mut touching = vec![0.0; masses.len()];
    springs.iter().for_each(|spring| touching[spring.slot] += damped * spring.stiffness);
    let [bending, rocking] = grid.wall.as_ref().map_or([0.0; 2], |shapes| {
        let material = properties.elements[shapes.element].elastic;
        let stiffness = DMatrix::from_fn(shapes.count, shapes.count, |row, column| {
            let product = |of: &[[f64; 2]]| of[row][0] * of[column][0] + of[row][1] * of[column][1];
            springs
                .iter()
                .map(|spring| damped * spring.stiffness * product(&spring.wall))
                .sum::<f64>()
        });
        let bending = shapes.omegas(&material).into_iter().fold(0.0, f64::max);
        [bending * bending, stiffness.symmetric_eigen().eigenvalues.max() / material.density]
    });
    let highest = |division: f64| {
        let of_slot =
            |slot: usize| (stiffnesses[slot] + (1.0 + division) * touching[slot]) / masses[slot];
        let slots = (0..masses.len()).filter(|&slot| masses[slot] > 0.0);
        slots.map(of_slot).fold(bending + (1.0 + 1.0 / division) * rocking, f64::max)
    };
    MARGIN * 2.0 / DIVISIONS.map(highest).into_iter().fold(f64::INFINITY, f64::min).sqrt()
}

/// The largest eigenvalue of an element's stiffness matrix (Flanagan & Belytschko 1984).
fn highest_stiffness(quad: &Quad, soil: &Soil, modulus: f64) -> f64 {
    let [to_x, to_y] = quad.gradients;
    let product = |a: [f64; 2], b: [f64; 2]| 2.0 * (a[0] * b[0] + a[1] * b[1]);
    let (xx, yy, xy) = (product(to_x, to_x), product(to_y, to_y), product(to_x, to_y));
    let area_modulus = modulus / (1.0 - 2.0 * soil.elastic.poisson_ratio);
    let (constrained, lame) = (area_modulus + modulus, area_modulus - modulus);
    let spread = constrained.powi(2) * ((xx - yy).powi(2) + 4.0 * xy * xy)
        + 4.0 * lame.powi(2) * (xx * yy - xy * xy);
    quad.area * (constrained * (xx + yy) + spread.sqrt()) / 2.0 + 4.0 * HOURGLASS[0] * modulus
}
