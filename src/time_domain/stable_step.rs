//! A time step that is proved stable, and the inertia that the thinnest elements need for it.
//!
//! Central differences are stable while dt² K + 2 dt C ≤ 4 M. No mode of an assembly is above the
//! highest of its elements' (Irons & Treharne 1971), so that holds if it does at every node, in x
//! and in y, with a diagonal bound on each element's K. A contact spring between two moves a and b
//! stores no more than (1 + ε) a² + (1 + 1/ε) b², for any ε, which shares it out between the two.
//!
//! Thin rows limit the step by their vertical mass, and thin columns by their horizontal one. They
//! get inertia in that direction alone. It has no weight, and the earthquake does not pull on it.

use nalgebra::{DMatrix, Matrix3};

use super::contact::{DAMPING, Spring};
use super::element::HOURGLASS;
use super::grid::Grid;
use super::nodes::Masses;
use super::properties::{Properties, Soil};
use super::quad::Quad;
use super::relaxation::Relaxation;
use crate::support::roots::threshold;

/// For rounding, and for the hourglass modes of a distorted element.
const MARGIN: f64 = 0.98;
/// Added inertia lengthens the step by this factor at most.
const MOST_LENGTHENING: f64 = 2.0;
/// And it goes to nodes that together hold no more than this fraction of the site's mass.
const MOST_SCALED: f64 = 0.15;

/// Bounds on what resists the moves of each slot.
pub struct Stability {
    masses: Vec<f64>,
    /// Without the free field's.
    site_masses: Vec<f64>,
    /// In x and in y.
    stiffnesses: [Vec<f64>; 2],
    viscosities: [Vec<f64>; 2],
    contact_stiffnesses: [Vec<f64>; 2],
    /// The wall's highest ω² in bending, and on its contact springs.
    wall_bending: f64,
    wall_rocking: f64,
}

impl Stability {
    pub fn new(grid: &Grid, properties: &Properties, relaxation: &Relaxation) -> Self {
        let zeros = || [(); 2].map(|()| vec![0.0; grid.strips.slot_count]);
        let mut bounds = Self {
            masses: grid.masses(properties, |_| true),
            site_masses: grid.masses(properties, |cell| !cell.is_free_field),
            stiffnesses: zeros(),
            viscosities: zeros(),
            contact_stiffnesses: zeros(),
            wall_bending: 0.0,
            wall_rocking: 0.0,
        };
        for (block, lane, cell) in grid.lanes() {
            let soil = &properties.elements[cell.element];
            let stiffnesses = diagonal_bound(&cell.quad, soil, relaxation.moduli(soil)[1]);
            let viscous_time = cell.quad.viscous_time(soil);
            for slot in grid.strips.groups[block].corners(lane) {
                for (axis, stiffness) in stiffnesses.into_iter().enumerate() {
                    bounds.stiffnesses[axis][slot] += stiffness;
                    bounds.viscosities[axis][slot] += viscous_time * stiffness;
                }
            }
        }
        bounds.add_wall(grid, properties);
        bounds
    }

    fn add_wall(&mut self, grid: &Grid, properties: &Properties) {
        let Some(shapes) = &grid.wall else { return };
        let mut on_wall = DMatrix::zeros(shapes.count, shapes.count);
        for touch in &grid.touches {
            let bound = Spring::new(touch, properties).diagonal_bound();
            for (axis, stiffness) in bound.into_iter().enumerate() {
                let damped = (1.0 + 2.0 * DAMPING) * stiffness;
                self.contact_stiffnesses[axis][touch.slot] += damped;
                on_wall += DMatrix::from_fn(shapes.count, shapes.count, |row, column| {
                    damped * touch.wall[row][axis] * touch.wall[column][axis]
                });
            }
        }
        let material = properties.elements[shapes.element].elastic;
        self.wall_bending = shapes.omegas(&material).into_iter().fold(0.0, f64::max).powi(2);
        self.wall_rocking = on_wall.symmetric_eigenvalues().max() / material.density;
    }

    pub fn longest_step(&self) -> f64 {
        let has_none_scaled = |dt: f64| self.scaled_fraction(dt) == 0.0;
        let mut stable = 1.0;
        while !has_none_scaled(stable) && stable > 1e-12 {
            stable /= 2.0;
        }
        let stable = last_before([stable, 2.0 * stable], |dt| !has_none_scaled(dt));
        last_before([stable, MOST_LENGTHENING * stable], |dt| {
            self.scaled_fraction(dt) > MOST_SCALED
        })
    }

    /// For a step no longer than [`Self::longest_step`].
    pub fn masses(self, dt: f64) -> Masses {
        let division = self.division(dt).unwrap_or(0.0);
        let inertias = [0, 1].map(|axis| {
            let inertia =
                |slot: usize| self.needed(axis, slot, dt, division).max(self.masses[slot]);
            (0..self.masses.len()).map(inertia).collect()
        });
        Masses { true_masses: self.masses, inertias }
    }

    /// The least ε with which the wall is stable, if there is one.
    fn division(&self, dt: f64) -> Option<f64> {
        let spare = (2.0 * MARGIN / dt).powi(2) - self.wall_bending - self.wall_rocking;
        // Past ε = 1 the soil at the contact would take the inertia that the wall lacks.
        (spare > self.wall_rocking).then(|| self.wall_rocking / spare)
    }

    fn needed(&self, axis: usize, slot: usize, dt: f64, division: f64) -> f64 {
        let stiffness =
            self.stiffnesses[axis][slot] + (1.0 + division) * self.contact_stiffnesses[axis][slot];
        dt * (dt * stiffness + 2.0 * self.viscosities[axis][slot]) / (2.0 * MARGIN).powi(2)
    }

    /// The fraction of the site's mass at nodes that need more inertia for this step.
    fn scaled_fraction(&self, dt: f64) -> f64 {
        let Some(division) = self.division(dt) else { return 1.0 };
        let is_short = |slot: &usize| {
            (0..2).any(|axis| self.needed(axis, *slot, dt, division) > self.masses[*slot])
        };
        let scaled = (0..self.masses.len()).filter(is_short).map(|slot| self.site_masses[slot]);
        scaled.sum::<f64>() / self.site_masses.iter().sum::<f64>()
    }
}

/// A value just short of where `is_past` starts to hold, or of the range's end.
fn last_before([low, high]: [f64; 2], is_past: impl Fn(f64) -> bool) -> f64 {
    const HALVINGS: usize = 9;
    (threshold([low, high], HALVINGS, is_past) - (high - low) / f64::from(1 << HALVINGS)).max(low)
}

/// Springs in x and in y at each corner that are together no softer than the element. They are in
/// the ratio of its own stiffnesses, and sized by its largest eigenvalue against them.
pub fn diagonal_bound(quad: &Quad, soil: &Soil, modulus: f64) -> [f64; 2] {
    let [to_x, to_y] = quad.gradients;
    let product = |a: [f64; 2], b: [f64; 2]| 2.0 * (a[0] * b[0] + a[1] * b[1]);
    let (xx, yy, xy) = (product(to_x, to_x), product(to_y, to_y), product(to_x, to_y));
    let area_modulus = modulus / (1.0 - 2.0 * soil.elastic.poisson_ratio);
    let constrained = area_modulus + modulus;
    let [x, y] = [constrained * xx + modulus * yy, constrained * yy + modulus * xx];
    // The products of εx + εy, εx − εy and γxy, each over the springs and times its modulus' root.
    let (sum, difference) = (xx / x + yy / y, xx / x - yy / y);
    let mixed = (area_modulus * modulus).sqrt();
    let (with_volume, with_stretch) = (mixed * (xy / x + xy / y), modulus * (xy / x - xy / y));
    let scaled = Matrix3::from([
        [area_modulus * sum, mixed * difference, with_volume],
        [mixed * difference, modulus * sum, with_stretch],
        [with_volume, with_stretch, modulus * (yy / x + xx / y)],
    ]);
    let largest = scaled.symmetric_eigenvalues().max();
    [x, y].map(|spring| quad.area * largest * spring + 4.0 * HOURGLASS[0] * modulus)
}
