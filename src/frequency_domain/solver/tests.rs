//! The solvers against a closed form and against stepping in time.

use std::f64::consts::{PI, TAU};

use faer::Mat;
use num_complex::Complex64;

use super::{FrequencyProblem, Resonance, impulse_responses, reduce};
use crate::fem::{
    Attachment, Base, Boundaries, Damping, DenseOperator, Discretisation, Extras, FreeFieldTerms,
    Operator, Part, Pencil, Quantity, Sides, SparseOperator, System, Weights,
};
use crate::linalg::{Scalar, columns};
use crate::motion::Spectrum;
use crate::site::material::{Elastic, Stiffness};
use crate::site::mesh::{Layer, Layout, Section, Sizing};

fn white_noise(max_omega: f64) -> Spectrum {
    Spectrum::tabulated(vec![0.0, max_omega], vec![1.0, 1.0])
}

fn oscillator(omega: f64, damping_ratio: f64) -> System<DenseOperator> {
    let scalar = |value: f64| Mat::from_fn(1, 1, |_, _| Complex64::from(value));
    let no_materials = Weights {
        materials: &[],
        half_space: None,
        added_masses: &[],
        damping: Damping::Hysteretic,
    };
    let parts = Pencil { stiffness: Some(scalar(1.0)), damping: None, mass: None };
    let real = |value: f64| [vec![value], vec![]];
    let (stiffness, damping) = (real(omega * omega), real(2.0 * damping_ratio * omega));
    System {
        operator: DenseOperator { size: 1, parts: Pencil { stiffness, damping, mass: real(1.0) } },
        load: vec![-Complex64::ONE],
        free_field: FreeFieldTerms::default().assemble(&no_materials),
        front: crate::fem::FrontFieldTerms::default().assemble(&Weights {
            materials: &[],
            half_space: None,
            added_masses: &[],
            damping: Damping::Hysteretic,
        }),
        coupling: Attachment { dofs: vec![], parts: Pencil::default(), row_count: 0 },
        outputs: Attachment { dofs: vec![0], parts, row_count: 1 },
        feedthrough: vec![Complex64::ZERO],
        translation: None,
    }
}

/// Crandall & Mark (1963), with the first moment from Vanmarcke (1972).
#[test]
fn an_oscillator_under_white_noise_has_the_classical_moments() {
    let (omega, max_omega) = (11.0, 1e5);
    for zeta in [0.002, 0.05, 0.3] {
        let problem = FrequencyProblem {
            spectrum: &white_noise(max_omega),
            max_omega,
            quantities: &[Quantity::Displacement],
            tolerance: 1e-5,
            broadband: false,
            // A poor guess, so that the quadrature must find the resonance itself.
            resonance: Resonance { omega: 3.0, damping_ratio: 0.2 },
        };
        let moments = reduce(&oscillator(omega, zeta), &problem, None).unwrap().moments(0);
        let (variance, root) = (PI / (4.0 * zeta * omega.powi(3)), (1.0 - zeta * zeta).sqrt());
        let first = omega / root * (1.0 - 2.0 / PI * (zeta / root).atan());
        let of_rate = variance * omega * omega - 1.0 / max_omega;
        for (found, expected) in moments.into_iter().zip([variance, variance * first, of_rate]) {
            assert!((found / expected - 1.0).abs() < 1e-5, "{zeta}: {found} for {expected}");
        }
    }
}

fn small_wall() -> Discretisation {
    let layer = |material: &str| vec![Layer { material: material.into(), thickness: None }];
    let section =
        Section { height: 6.0, top_width: 0.5, base_width: 3.5, back_angle: 0.0, slab: None };
    let layout = Layout {
        section: Some(section),
        depth: 18.0,
        front: 12.0,
        behind: 12.0,
        backfill_slope: 0.0,
        embedment: 0.0,
        foundation: layer("foundation"),
        backfill: layer("backfill"),
    };
    let site = layout.mesh(&Sizing { size: 3.0, by_material: vec![], order: 1, grading: None });
    let boundaries = Boundaries {
        base: Base::Rigid,
        sides: Sides::Roller,
        normal_spring: 1.0,
        tangential_spring: 0.5,
        spring_distance: None,
    };
    Discretisation::new(site.unwrap(), boundaries, Extras::default()).unwrap()
}

/// The first output after the pulse {1/dt, 0, 0, ...}, by the constant-average-acceleration rule.
fn newmark(system: &System<SparseOperator>, dt: f64, steps: usize) -> Vec<f64> {
    let rate = 2.0 / dt;
    let factor = system.operator.factorise(Complex64::new(0.0, -rate)).unwrap();
    let zeros = vec![Complex64::ZERO; system.load.len()];
    let (mut displacement, mut velocity, mut acceleration) =
        (zeros.clone(), zeros.clone(), zeros.clone());
    let step = |index: usize| {
        let each =
            |value: &dyn Fn(usize) -> Complex64| (0..zeros.len()).map(value).collect::<Vec<_>>();
        let on_damping = each(&|k| rate * displacement[k] + velocity[k]);
        let on_mass = each(&|k| rate * (on_damping[k] + velocity[k]) + acceleration[k]);
        let mut next = zeros.clone();
        Complex64::add_scaled(&mut next, (f64::from(index == 0) / dt).into(), &system.load);
        system.operator.apply(Part::Damping, &on_damping, &mut next);
        system.operator.apply(Part::Mass, &on_mass, &mut next);
        factor.solve(&mut next);
        velocity = each(&|k| rate * next[k] - on_damping[k]);
        acceleration = each(&|k| rate * rate * next[k] - on_mass[k]);
        displacement = next;
        system.observe(&[0.0], columns(&displacement, zeros.len()))[(0, 0)].re
    };
    (0..steps).map(step).collect()
}

#[test]
fn the_impulse_response_is_that_of_newmark_stepping() {
    let (model, dt, steps) = (small_wall(), 0.001, 3000);
    let mesh = &model.site.mesh;
    let material = |region: usize| match mesh.regions[region].as_str() {
        "wall" => Elastic::new(2300.0, Stiffness::YoungsModulus(2e10), 0.2, 0.02),
        _ => Elastic::new(1950.0, Stiffness::YoungsModulus(3e8), 0.3, 0.05),
    };
    let materials: Vec<_> = mesh.elements.iter().map(|element| material(element.region)).collect();
    let damping = Damping::Rayleigh { omegas: [2.7 * TAU, 8.0 * TAU] };
    let system = model.assemble(&Weights {
        materials: &materials,
        half_space: None,
        added_masses: &[],
        damping,
    });

    let (max_omega, resonance) = (PI / dt, Resonance::estimate(24.0, &[1.0], &materials[..1]));
    let problem = FrequencyProblem {
        spectrum: &white_noise(max_omega),
        max_omega,
        quantities: &[Quantity::Displacement],
        tolerance: 1e-4,
        broadband: true,
        resonance,
    };
    let transfer = reduce(&system, &problem, None).unwrap().transfer;
    let found = impulse_responses(&transfer, 1, max_omega, dt, steps, resonance.settling_time());

    let stepped = newmark(&system, dt, steps);
    let peak = stepped.iter().fold(0.0, |peak, value| value.abs().max(peak));
    let misses = found.unwrap().remove(0).into_iter().zip(&stepped).map(|(a, b)| (a - b).abs());
    let worst = misses.fold(0.0, f64::max);
    assert!(peak > 0.05 && worst < 0.005 * peak, "{worst} against a peak of {peak}");
}
