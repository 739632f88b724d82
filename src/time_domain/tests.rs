//! One element against theory.

use std::f64::consts::{PI, TAU};

use super::backbone::Backbone;
use super::element::{Block, Quad, Relaxation};
use super::gravity::backbone;
use super::lanes::Lanes;
use super::{Interface, Soil, Strength};
use crate::site::material::{Curves, Elastic};

const MODULUS: f64 = 8e7;
const PRESSURE: f64 = 1e5;
const SAND: Strength = Strength { cohesion: 5e3, friction: 0.6 };
/// A distorted element, which must feel an even strain as a square does.
const CORNERS: [[f64; 2]; 4] = [[0.0, 0.0], [1.2, 0.1], [1.0, 0.9], [-0.2, 1.1]];

struct Specimen {
    block: Block,
    rates: [f32; 3],
    shear: f64,
}

impl Specimen {
    /// At rest under an even pressure.
    fn new(
        strength: Option<Strength>,
        curves: Option<&Curves>,
        damping_ratio: f64,
        dt: f64,
    ) -> Self {
        let elastic =
            Elastic { density: 2000.0, shear_modulus: MODULUS, poisson_ratio: 0.25, damping_ratio };
        let soil = Soil {
            elastic,
            strength,
            curves,
            water_force: [0.0; 2],
            vertical_stress: PRESSURE,
            interface: Interface::default(),
        };
        let relaxation = Relaxation::exact_at(3.0 * TAU);
        let mut specimen =
            Self { block: Block::default(), rates: relaxation.rates(dt), shear: 0.0 };
        specimen.block.fill(0, &Quad::new(CORNERS), &soil, relaxation.moduli(&soil)[0]);
        specimen.strain(PRESSURE / (2.0 * relaxation.moduli(&soil)[0]), 0.0);
        let backbone = backbone(&soil, PRESSURE, &relaxation, &Backbone::new(1.0, 1.0, None));
        specimen.block.harden(0, backbone, (&relaxation, damping_ratio));
        specimen
    }

    /// The pressure and τxy after increments of compression and of γxy.
    fn strain(&mut self, squeeze: f64, shear: f64) -> [f64; 2] {
        let moves = CORNERS.map(|[x, y]| {
            [shear * y - squeeze * x / 2.0, -squeeze * y / 2.0]
                .map(|moved| Lanes::splat(moved as f32))
        });
        let step = self.block.step(moves, self.rates.map(Lanes::splat));
        assert!(step.strains[3].0[0].abs() < 1e-6 * (squeeze.abs() + shear.abs()) as f32 + 1e-12);
        self.shear += shear;
        [step.stresses[0].0[0].into(), step.stresses[2].0[0].into()]
    }

    /// The last stress, and the work on the way.
    fn shear_to(&mut self, strain: f64) -> [f64; 2] {
        const STEPS: usize = 400;
        let (increment, mut stress, mut work) =
            ((strain - self.shear) / STEPS as f64, self.strain(0.0, 0.0)[1], 0.0);
        for _ in 0..STEPS {
            let before = std::mem::replace(&mut stress, self.strain(0.0, increment)[1]);
            work += increment * (before + stress) / 2.0;
        }
        [stress, work]
    }
}

fn sand(curves: Option<&Curves>) -> Specimen {
    Specimen::new(Some(SAND), curves, 0.0, 1e-3)
}

#[test]
fn first_loading_follows_the_hyperbola_to_mohr_and_coulombs_strength() {
    let strength = SAND.cohesion * SAND.friction.cos() + PRESSURE * SAND.friction.sin();
    let reference = strength / MODULUS;
    for x in (-12..=8).map(|k| 10_f64.powf(f64::from(k) / 4.0)) {
        let [stress, _] = sand(None).shear_to(x * reference);
        // Eight chords can do no better.
        assert!((stress / (strength * x / (1.0 + x)) - 1.0).abs() < 0.03, "at {x}: {stress}");
    }
    assert!((sand(None).shear_to(1e-3 * reference)[0] / (1e-3 * strength) - 1.0).abs() < 1e-3);
    assert!((sand(None).shear_to(500.0 * reference)[0] / strength - 1.0).abs() < 1e-4);
}

#[test]
fn unloading_is_the_backbone_doubled_and_the_loop_has_masings_damping() {
    let reference = SAND.at(PRESSURE) / MODULUS;
    for x in [1.0, 3.0, 10.0_f64] {
        let (mut specimen, amplitude) = (sand(None), x * reference);
        let [peak, _] = specimen.shear_to(amplitude);
        let [partly, first] = specimen.shear_to(0.4 * amplitude);
        assert!(
            (peak - partly - 2.0 * sand(None).shear_to(0.3 * amplitude)[0]).abs() < 1e-4 * peak
        );
        let ([trough, second], [closed, third]) =
            (specimen.shear_to(-amplitude), specimen.shear_to(amplitude));
        assert!((trough + peak).abs() < 1e-4 * peak && (closed - peak).abs() < 1e-4 * peak);

        let damping = (first + second + third) / (TAU * peak * amplitude);
        let of_hyperbola = 4.0 / PI * (1.0 + 1.0 / x) * (1.0 - x.ln_1p() / x) - 2.0 / PI;
        assert!((damping - of_hyperbola).abs() < 0.02, "{damping} for {of_hyperbola}");
        assert!((damping - Backbone::new(1.0, 1.0, None).masing_damping(x)).abs() < 1e-3);
    }
}

#[test]
fn curves_are_followed_at_small_strain_and_left_for_the_strength() {
    let darendeli =
        Curves::Darendeli { plasticity_index: 10.0, overconsolidation_ratio: 1.0, k0: 0.5 };
    let hyperbolic =
        Curves::HardinDrnevich { reference_strain: 2.5e-4, min_damping: 0.0, max_damping: 0.2 };
    for curves in [darendeli, hyperbolic] {
        for strain in [1e-6, 1e-5, 1e-4, 3e-4, 1e-3] {
            let ratio = sand(Some(&curves)).shear_to(strain)[0] / (MODULUS * strain);
            let given = curves.at(strain, PRESSURE).modulus_ratio;
            assert!((ratio / given - 1.0).abs() < 0.07, "at {strain}: {ratio} for {given}");
        }
        assert!((sand(Some(&curves)).shear_to(5.0)[0] / SAND.at(PRESSURE) - 1.0).abs() < 1e-3);
    }
}

#[test]
fn the_strength_follows_the_pressure_and_a_crack_closes_where_it_opened() {
    let (mut specimen, unit) = (sand(None), PRESSURE / (2.0 * MODULUS));
    specimen.strain(unit, 0.0);
    assert!((specimen.shear_to(1.0)[0] / SAND.at(2.0 * PRESSURE) - 1.0).abs() < 1e-3);
    let [tension, shear] = specimen.strain(-10.0 * unit, 0.0);
    assert!((tension + SAND.cohesion / SAND.friction.tan()).abs() < 0.1 && shear.abs() < 0.1);
    assert!((specimen.strain(9.0 * unit, 0.0)[0] / PRESSURE - 1.0).abs() < 1e-3);
}

#[test]
fn damping_at_small_strain_hardly_depends_on_the_frequency() {
    const STEPS: usize = 200;
    for (frequency, tolerance) in [(3.0, 0.01), (1.5, 0.1), (8.0, 0.1), (15.0, 0.15), (25.0, 0.15)]
    {
        let mut specimen = Specimen::new(None, None, 0.04, 1.0 / (frequency * STEPS as f64));
        let [mut in_phase, mut ahead] = [0.0; 2];
        for step in 1..=60 * STEPS {
            let phase = TAU * step as f64 / STEPS as f64;
            let stress = specimen.strain(0.0, 1e-4 * phase.sin() - specimen.shear)[1];
            let weight =
                if step > 59 * STEPS { 2.0 / (1e-4 * MODULUS * STEPS as f64) } else { 0.0 };
            (in_phase, ahead) =
                (in_phase + weight * stress * phase.sin(), ahead + weight * stress * phase.cos());
        }
        assert!((ahead / 0.08 - 1.0).abs() < tolerance, "at {frequency} Hz: {ahead}");
        assert!((in_phase - 1.0).abs() < tolerance, "at {frequency} Hz: {in_phase}");
    }
}
