//! Sixteen soil elements at a time: strain at one point, stress, and the forces on their corners.
//!
//! The in-plane deviator s = ((σx − σy)/2, τxy) is the sum of the sliders of a [`Backbone`], each
//! scaled back to its part of the strength c cos φ + p sin φ. The mean pressure p is elastic, and
//! is cut off where that strength ends while its strain is remembered, so that a crack opens and
//! closes.
//!
//! The soil dilates by sin ψ for each unit of shear strain that its strongest slider slips, which
//! is once the whole strength is mobilised.
//!
//! Damping at small strain adds the [`Relaxation`]s of each stress, within the strength. A bulk
//! viscosity (von Neumann & Richtmyer 1950) keeps friction from feeding vibration at the scale of
//! the mesh. It adds nothing to the strength.

use super::backbone::{Backbone, SLIDERS};
use super::lanes::Lanes;
use super::properties::Soil;
use super::quad::Quad;
use super::relaxation::Relaxation;
use super::sliders::{Slider, TINY, exceeds, scaled_back, slide_four, squared_radius};

/// The hourglass stiffness over G, and its yield force over the strength times the element's size:
/// a tenth of those of true bending (Flanagan & Belytschko 1981). It must yield, or it would carry
/// the wall across every slip plane.
pub const HOURGLASS: [f64; 2] = [0.025, 0.05];

/// In Pa: the strength of a material that has none.
const UNBREAKABLE: f64 = 1e15;

/// A lane without an element stays zero throughout. What changes has cache lines of its own.
#[derive(Debug, Clone, Default)]
#[repr(C, align(64))]
pub struct Block {
    gradients: [[Lanes; 2]; 2],
    skew: [Lanes; 2],
    pub area: Lanes,
    area_modulus: Lanes,
    /// The bulk viscosity over the time step.
    viscosity: Lanes,
    /// K sin ψ.
    dilatancy: Lanes,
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
    pub fn fill(&mut self, lane: usize, quad: &Quad, soil: &Soil, modulus: f64, dt: f64) {
        let set = |lanes: &mut Lanes, value: f64| lanes.0[lane] = value as f32;
        for axis in 0..2 {
            (0..2).for_each(|k| set(&mut self.gradients[axis][k], quad.gradients[axis][k]));
            set(&mut self.skew[axis], quad.skew[axis]);
        }
        set(&mut self.area, quad.area);
        let area_modulus = modulus / (1.0 - 2.0 * soil.elastic.poisson_ratio);
        set(&mut self.area_modulus, area_modulus);
        set(&mut self.viscosity, area_modulus * quad.viscous_time(soil) / dt);
        set(&mut self.dilatancy, area_modulus * soil.strength.map_or(0.0, |of| of.dilation.sin()));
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

    /// The largest radius of Mohr's circle under the present pressure.
    #[inline(always)]
    pub fn strength(&self) -> Lanes {
        let pressure = self.pressure.max(self.least_pressure);
        self.sin_friction.mul_add(pressure, self.cohesion).max(Lanes::ZERO)
    }

    pub fn slider_moduli(&self) -> [Lanes; SLIDERS] {
        self.sliders.map(|slider| slider.modulus)
    }

    /// Gives each slider the lesser of its own modulus and `most`. Its stress stays.
    #[inline(always)]
    pub fn limit_moduli(&mut self, moduli: &[Lanes; SLIDERS], most: Lanes) {
        for (slider, modulus) in self.sliders.iter_mut().zip(moduli) {
            slider.modulus = modulus.min(most);
        }
    }

    /// Those of a [`Step`], from each corner's displacement.
    #[inline(always)]
    pub fn strains(&self, moves: [[Lanes; 2]; 4]) -> [Lanes; 5] {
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
        let [[xx, xy], [yx, yy]] = slopes;
        [-(xx + yy), xx - yy, xy + yx, hourglass[0], hourglass[1]]
    }

    /// `moves` holds each corner's displacement in this step.
    #[inline(always)]
    pub fn step(&mut self, moves: [[Lanes; 2]; 4], rates: [Lanes; 3]) -> Step {
        let strains = self.compress(moves);
        let deviator = self.slide(&strains);
        self.resist(&strains, deviator, rates)
    }

    /// Finds the new pressure, and gives the strains.
    #[inline(always)]
    fn compress(&mut self, moves: [[Lanes; 2]; 4]) -> [Lanes; 5] {
        let strains = self.strains(moves);
        let pressure = self.area_modulus.mul_add(strains[0], self.pressure);
        self.pressure = pressure + self.dilation(pressure, [strains[1], strains[2]]);
        strains
    }

    /// Gives the sum of the sliders.
    #[inline(always)]
    fn slide(&mut self, strains: &[Lanes; 5]) -> [Lanes; 2] {
        let (shear, strength) = ([strains[1], strains[2]], self.strength());
        // A loop here would tempt the compiler to put the sliders in the lanes.
        let [a, b, c, d, e, f, g, h] = &mut self.sliders;
        let weak = slide_four([a, b, c, d], shear, strength);
        let strong = slide_four([e, f, g, h], shear, strength);
        [weak[0] + strong[0], weak[1] + strong[1]]
    }

    #[inline(always)]
    fn resist(&mut self, strains: &[Lanes; 5], deviator: [Lanes; 2], rates: [Lanes; 3]) -> Step {
        let (strength, hourglass) = (self.strength(), [strains[3], strains[4]]);
        let viscous = (self.viscosity * strains[0]).where_above(self.pressure, self.least_pressure);
        let p = self.damped(0, self.pressure.max(self.least_pressure), rates) + viscous;
        let p = p.max(self.least_pressure);
        let damped = [self.damped(1, deviator[0], rates), self.damped(2, deviator[1], rates)];
        let square = squared_radius(damped);
        let [s, t] =
            if exceeds(square, strength) { scaled_back(damped, square, strength) } else { damped };

        let [to_x, to_y] = self.gradients;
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
        Step { forces, strains: *strains, stresses: [p, s, t, bends_x, bends_y] }
    }

    /// The pressure that is gained as the strongest slider N returns to the strength, which that
    /// gain raises too:
    ///
    /// ```text
    /// Δλ = (|s_N + G_N Δe| − strength) / (G_N + K sin φ sin ψ),    Δp = K sin ψ Δλ
    /// ```
    #[inline(always)]
    fn dilation(&self, pressure: Lanes, shear: [Lanes; 2]) -> Lanes {
        let mut trial = self.sliders[SLIDERS - 1];
        let square = trial.load(shear);
        let strength = self.sin_friction.mul_add(pressure, self.cohesion);
        if !exceeds(square, strength) {
            return Lanes::ZERO;
        }
        let excess = square.sqrt() - strength;
        let stiffness = self.dilatancy.mul_add(self.sin_friction, trial.modulus).max(TINY);
        // An open crack has room to spare.
        (self.dilatancy / stiffness * excess.max(Lanes::ZERO))
            .where_above(pressure, self.least_pressure)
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
