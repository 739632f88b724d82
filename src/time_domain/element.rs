//! Eight soil elements at a time: strain at one point, stress, and the forces on their corners.
//!
//! The in-plane deviator s = ((σx − σy)/2, τxy) is the sum of the sliders of a [`Backbone`], each
//! scaled back to its part of the strength c cos φ + p sin φ. The mean pressure p is elastic, and
//! is cut off where that strength ends while its strain is remembered, so that a crack opens and
//! closes.
//!
//! Damping at small strain adds a Σ (σ − zₖ), where each zₖ relaxes to the stress σ at its own
//! frequency. Unlike damping on the strain rate, that does not resist plastic flow.

use super::backbone::{Backbone, SLIDERS};
use super::lanes::Lanes;
use super::properties::Soil;
use crate::site::mesh::Point;

/// The relaxations' frequencies over the site's lowest. They keep the damping level from half of
/// that to ten times it, where the site's modes lie.
const RELAXATIONS: [f64; 3] = [0.5, 3.2, 20.0];
/// The relaxations cannot give much more.
pub const MAX_DAMPING_RATIO: f64 = 0.15;

/// The hourglass stiffness over G, and its yield force over the strength times the element's size:
/// a tenth of those of true bending (Flanagan & Belytschko 1981). It must yield, or it would carry
/// the wall across every slip plane.
pub const HOURGLASS: [f64; 2] = [0.025, 0.05];

/// Sliders that are tested for slip at once.
const TOGETHER: usize = 4;

/// In Pa: the strength of a material that has none.
const UNBREAKABLE: f64 = 1e15;

/// Damping that hardly depends on frequency, and is exact at one.
#[derive(Debug, Clone, Copy)]
pub struct Relaxation {
    unit_omega: f64,
    /// Σ iω/(ωₖ + iω) at the exact frequency.
    stiffening: f64,
    loss: f64,
}

impl Relaxation {
    /// In rad/s. Lower relaxations would leave the upper modes of a deep site undamped.
    const LEAST_OMEGA: f64 = 5.0;

    pub fn exact_at(omega: f64) -> Self {
        let unit_omega = omega.max(Self::LEAST_OMEGA);
        let ratios = RELAXATIONS.map(|factor| omega / (factor * unit_omega));
        let sum = |power: i32| ratios.iter().map(|r| r.powi(power) / (1.0 + r * r)).sum();
        Self { unit_omega, stiffening: sum(2), loss: sum(1) }
    }

    /// a, for this damping ratio.
    fn strength(&self, damping_ratio: f64) -> f64 {
        let loss_factor = 2.0 * damping_ratio.min(MAX_DAMPING_RATIO);
        loss_factor / (self.loss - loss_factor * self.stiffening).max(0.2 * self.loss)
    }

    /// The shear modulus under a steady load, and under a sudden one.
    pub fn moduli(&self, soil: &Soil) -> [f64; 2] {
        let a = self.strength(soil.elastic.damping_ratio);
        let relaxed = soil.elastic.shear_modulus / (1.0 + a * self.stiffening);
        [relaxed, relaxed * (1.0 + a * RELAXATIONS.len() as f64)]
    }

    /// The fraction of its way that each zₖ covers in a step, by the trapezoidal rule.
    pub fn rates(&self, dt: f64) -> [f32; 3] {
        RELAXATIONS
            .map(|factor| factor * self.unit_omega * dt)
            .map(|x| (x / (1.0 + x / 2.0)).min(1.0) as f32)
    }
}

/// What the shape of a quadrilateral contributes. Its corners run counter-clockwise from the lower
/// left.
#[derive(Debug, Clone, Copy)]
pub struct Quad {
    /// ∂/∂x and ∂/∂y of the first two shape functions at the centre. The other two are their
    /// negatives.
    pub gradients: [[f64; 2]; 2],
    /// The hourglass part of x and of y, which is zero in a parallelogram.
    pub skew: [f64; 2],
    pub area: f64,
}

impl Quad {
    pub fn new([a, b, c, d]: [Point; 4]) -> Self {
        let twice = (c[0] - a[0]) * (d[1] - b[1]) - (d[0] - b[0]) * (c[1] - a[1]);
        let gradients = [[b[1] - d[1], c[1] - a[1]], [d[0] - b[0], a[0] - c[0]]];
        Self {
            gradients: gradients.map(|pair| pair.map(|value| value / twice)),
            skew: [0, 1].map(|axis| a[axis] - b[axis] + c[axis] - d[axis]),
            area: twice / 2.0,
        }
    }
}

/// A lane without an element stays zero throughout. What changes has cache lines of its own.
#[derive(Debug, Clone, Default)]
#[repr(C, align(64))]
pub struct Block {
    gradients: [[Lanes; 2]; 2],
    skew: [Lanes; 2],
    pub area: Lanes,
    area_modulus: Lanes,
    least_pressure: Lanes,
    sin_friction: Lanes,
    /// c cos φ.
    cohesion: Lanes,
    /// Stiffness, and yield force over the strength.
    hourglass: [Lanes; 2],
    relaxation: Lanes,
    /// As if the soil could take any tension.
    pressure: Lanes,
    hourglass_forces: [Lanes; 2],
    /// The zₖ of the pressure and of the two parts of s.
    relaxed: [[Lanes; 3]; 3],
    sliders: [Slider; SLIDERS],
}

/// Its stress and modulus are over its weight, so that every slider slips at the whole strength.
#[derive(Debug, Clone, Copy, Default)]
#[repr(C)]
struct Slider {
    modulus: Lanes,
    weight: Lanes,
    stress: [Lanes; 2],
}

/// One step of a block.
pub struct Step {
    /// The resistance on each corner, in x and y.
    pub forces: [[Lanes; 2]; 4],
    /// The increments of −(εx + εy), εx − εy, γxy and the two hourglass modes.
    pub strains: [Lanes; 5],
    /// What works on each of those: p, (σx − σy)/2 and τxy, and the hourglass forces.
    pub stresses: [Lanes; 5],
}

impl Block {
    /// Until [`Self::harden`], the soil is elastic and perfectly plastic, with this shear modulus.
    pub fn fill(&mut self, lane: usize, quad: &Quad, soil: &Soil, modulus: f64) {
        let set = |lanes: &mut Lanes, value: f64| lanes.0[lane] = value as f32;
        for axis in 0..2 {
            (0..2).for_each(|k| set(&mut self.gradients[axis][k], quad.gradients[axis][k]));
            set(&mut self.skew[axis], quad.skew[axis]);
        }
        set(&mut self.area, quad.area);
        set(&mut self.area_modulus, modulus / (1.0 - 2.0 * soil.elastic.poisson_ratio));
        let (cohesion, sin) =
            soil.strength.map_or((UNBREAKABLE, 0.0), |of| (of.at(0.0), of.friction.sin()));
        set(&mut self.cohesion, cohesion);
        set(&mut self.sin_friction, sin);
        set(
            &mut self.least_pressure,
            if sin > 0.0 { (-cohesion / sin).max(-UNBREAKABLE) } else { -UNBREAKABLE },
        );
        set(&mut self.hourglass[0], HOURGLASS[0] * modulus);
        set(&mut self.hourglass[1], HOURGLASS[1] * quad.area.sqrt());
        for slider in &mut self.sliders {
            set(&mut slider.modulus, modulus);
            set(&mut slider.weight, 1.0 / SLIDERS as f64);
        }
    }

    /// The mean pressure that the soil carries.
    pub fn pressure(&self, lane: usize) -> f64 {
        self.pressure.max(self.least_pressure).0[lane].into()
    }

    /// Gives the soil at rest its backbone, if it has one, and its damping. The sliders all hold
    /// the same stress until then, so each starts elastic and weak shaking meets the whole modulus.
    pub fn harden(
        &mut self,
        lane: usize,
        backbone: Option<(Backbone, f64)>,
        damping: (&Relaxation, f64),
    ) {
        let at_rest = [
            self.pressure(lane) as f32,
            self.sliders[0].stress[0].0[lane],
            self.sliders[0].stress[1].0[lane],
        ];
        for (relaxed, stress) in self.relaxed.iter_mut().zip(at_rest) {
            relaxed.iter_mut().for_each(|z| z.0[lane] = stress);
        }
        self.relaxation.0[lane] = damping.0.strength(damping.1) as f32;
        let Some((Backbone { strains, weights }, strength)) = backbone else { return };
        for (index, slider) in self.sliders.iter_mut().enumerate() {
            slider.modulus.0[lane] = (strength / strains[index]) as f32;
            slider.weight.0[lane] = weights[index] as f32;
        }
    }

    /// `moves` holds each corner's displacement in this step.
    #[inline(always)]
    pub fn step(&mut self, moves: [[Lanes; 2]; 4], rates: [Lanes; 3]) -> Step {
        let [to_x, to_y] = self.gradients;
        let mut slopes = [[Lanes::ZERO; 2]; 2];
        let mut hourglass = [Lanes::ZERO; 2];
        for axis in 0..2 {
            let [a, b, c, d] = [moves[0][axis], moves[1][axis], moves[2][axis], moves[3][axis]];
            let (first, second) = (a - c, b - d);
            slopes[axis] = [
                to_x[0].mul_add(first, to_x[1] * second),
                to_y[0].mul_add(first, to_y[1] * second),
            ];
            let linear = self.skew[0].mul_add(slopes[axis][0], self.skew[1] * slopes[axis][1]);
            hourglass[axis] = (a + c) - (b + d) - linear;
        }
        let squeeze = -(slopes[0][0] + slopes[1][1]);
        let shear = [slopes[0][0] - slopes[1][1], slopes[0][1] + slopes[1][0]];

        self.pressure = self.area_modulus.mul_add(squeeze, self.pressure);
        let pressure = self.pressure.max(self.least_pressure);
        let strength = self.sin_friction.mul_add(pressure, self.cohesion).max(Lanes::ZERO);
        let deviator = self.slide(shear, strength);
        let p = self.damped(0, pressure, rates);
        let (s, t) = (self.damped(1, deviator[0], rates), self.damped(2, deviator[1], rates));

        let mut forces = [[Lanes::ZERO; 2]; 4];
        let (most, across) = (self.hourglass[1] * strength, self.area * t);
        let rows = [[self.area * (s - p), across], [across, -(self.area * (s + p))]];
        for axis in 0..2 {
            let bending = self.hourglass[0]
                .mul_add(hourglass[axis], self.hourglass_forces[axis])
                .within(most);
            self.hourglass_forces[axis] = bending;
            let along_x = (-bending).mul_add(self.skew[0], rows[axis][0]);
            let along_y = (-bending).mul_add(self.skew[1], rows[axis][1]);
            let first = along_x.mul_add(to_x[0], along_y * to_y[0]);
            let second = along_x.mul_add(to_x[1], along_y * to_y[1]);
            forces[0][axis] = bending + first;
            forces[1][axis] = second - bending;
            forces[2][axis] = bending - first;
            forces[3][axis] = -(bending + second);
        }
        let [bends_x, bends_y] = self.hourglass_forces;
        Step {
            forces,
            strains: [squeeze, shear[0], shear[1], hourglass[0], hourglass[1]],
            stresses: [p, s, t, bends_x, bends_y],
        }
    }

    #[inline(always)]
    fn slide(&mut self, strains: [Lanes; 2], strength: Lanes) -> [Lanes; 2] {
        // The least size keeps a slider at rest from dividing by zero.
        let (one, least) = (Lanes::splat(1.0), Lanes::splat(1e-12));
        let mut sum = [Lanes::ZERO; 2];
        // In most soil the stronger sliders never slip, and a root and a division cost the most.
        for sliders in self.sliders.as_chunks_mut::<TOGETHER>().0 {
            let (mut squares, mut largest) = ([Lanes::ZERO; TOGETHER], Lanes::ZERO);
            for (Slider { modulus, stress, .. }, square) in sliders.iter_mut().zip(&mut squares) {
                *stress = [
                    modulus.mul_add(strains[0], stress[0]),
                    modulus.mul_add(strains[1], stress[1]),
                ];
                *square = stress[0].mul_add(stress[0], stress[1].mul_add(stress[1], least));
                largest = largest.max(*square);
            }
            if largest.is_anywhere_above(strength * strength) {
                for square in &mut squares {
                    *square = (strength / square.sqrt()).min(one);
                }
                for (Slider { stress, .. }, kept) in sliders.iter_mut().zip(squares) {
                    *stress = [kept * stress[0], kept * stress[1]];
                }
            }
            for Slider { weight, stress, .. } in sliders {
                sum = [weight.mul_add(stress[0], sum[0]), weight.mul_add(stress[1], sum[1])];
            }
        }
        sum
    }

    #[inline(always)]
    fn damped(&mut self, component: usize, stress: Lanes, rates: [Lanes; 3]) -> Lanes {
        let mut lag = Lanes::ZERO;
        for (relaxed, rate) in self.relaxed[component].iter_mut().zip(rates) {
            let behind = stress - *relaxed;
            *relaxed = rate.mul_add(behind, *relaxed);
            lag = Lanes::splat(-0.5).mul_add(rate, Lanes::splat(1.0)).mul_add(behind, lag);
        }
        self.relaxation.mul_add(lag, stress)
    }
}
