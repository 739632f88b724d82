//! The finite-element analysis, beyond the closed forms and reference values of `validate`.

use std::f64::consts::TAU;

use num_complex::Complex64;
use serde_json::Value;

use crate::harness::{Scratch, example, number, warns};

const LINEAR: [&str; 2] = ["analysis.soil=['linear']", "analysis.uncertainty=[]"];

const LAYER: &str = "
    domain = { depth = 20, front = 10, behind = 10 }
    points.top = { x = 3, y = 0, quantity = 'acceleration' }
    points.lift = { x = 3, y = 0, quantity = 'acceleration', direction = 'vertical' }
    [materials.foundation]
    density = 1900
    shear_wave_velocity = 200
    poisson_ratio = 0.3
    damping_ratio = 0.05
    [excitation]
    spectrum = 'kanai-tajimi'
    ground_omega = 15
    ground_damping = 0.6
    rms_acceleration = 0.5
    max_frequency = 15
";

fn linear_wall(overrides: &[&str]) -> Value {
    Scratch::new().run(&example("reference-wall"), &[&LINEAR, overrides].concat())
}

fn list(value: &Value) -> Vec<f64> {
    value.as_array().unwrap().iter().map(|number| number.as_f64().unwrap()).collect()
}

/// The largest relative difference between the rms responses of two runs.
fn difference(a: &Value, b: &Value, soil: &str) -> f64 {
    let responses = a["analyses"][soil]["responses"].as_object().unwrap();
    let rms = |run, name| number(run, &format!("analyses.{soil}.responses.{name}.rms"));
    responses.keys().map(|name| (rms(a, name) / rms(b, name) - 1.0).abs()).fold(0.0, f64::max)
}

#[test]
fn a_layer_has_the_closed_form_transfer_function_on_either_base() {
    let rock = "boundaries.half_space={density=2400, shear_wave_velocity=800, poisson_ratio=0.25}";
    let on_rock = ["boundaries.base=viscoelastic", rock];
    for (base, impedance) in [(&[][..], f64::INFINITY), (&on_rock, 2400.0 * 800.0)] {
        let results = Scratch::new().run(LAYER, &[base, &["mesh.element_size=1"]].concat());
        let top = &results["analyses"]["linear"]["responses"]["top"];
        let [magnitudes, phases] =
            ["magnitude", "phase"].map(|key| list(&top["transfer_function"][key]));
        let velocity = 200.0 * Complex64::new(1.0, 0.1).sqrt();
        for (index, frequency) in
            list(&results["input"]["spectrum"]["frequencies"]).iter().enumerate()
        {
            let phase = TAU * frequency * 20.0 / velocity;
            let exact =
                (phase.cos() + Complex64::I * 1900.0 * velocity / impedance * phase.sin()).inv();
            let found = Complex64::from_polar(magnitudes[index], phases[index].to_radians());
            assert!((found / exact - 1.0).norm() < 0.001, "{frequency} Hz: {found} for {exact}");
        }
        assert!(number(&results, "analyses.linear.responses.lift.rms") < 1e-6 * number(top, "rms"));
    }
}

#[test]
fn the_first_frequency_of_a_layer_converges_at_twice_the_order() {
    for (order, coarse) in [(1, 5.0), (2, 10.0)] {
        let error = |size: f64| {
            let mesh = format!("mesh={{order={order}, element_size={size}}}");
            let results = Scratch::new().run(LAYER, &[&mesh, "analysis.modes=2"]);
            number(&results, "analyses.linear.natural_frequencies.0.frequency") / 2.5 - 1.0
        };
        let (coarse, fine) = (error(coarse), error(coarse / 2.0));
        assert!(((coarse / fine).log2() - 2.0 * f64::from(order)).abs() < 0.1, "{coarse}, {fine}");
    }
}

#[test]
fn the_reduced_model_is_within_a_thousandth_of_the_direct_solver() {
    let light =
        ["materials.foundation.damping_ratio=0.005", "materials.backfill.damping_ratio=0.005"];
    let variants: [&[&str]; 5] = [
        &[],
        &light,
        &[light[0], light[1], "boundaries.sides=roller"],
        &["boundaries.base=viscoelastic"],
        &["damping={model='rayleigh', frequencies=[2.7, 8]}", "boundaries.sides=free"],
    ];
    for variant in variants {
        let coarse = [variant, &["mesh={order=1, element_size=3}"]].concat();
        let direct = linear_wall(
            &[&coarse[..], &["analysis.solver=direct", "analysis.tolerance=1e-4"]].concat(),
        );
        let miss = difference(&linear_wall(&coarse), &direct, "linear");
        assert!(miss < 1e-3, "{variant:?}: {miss}");
    }
}

/// Both have many more modes below the cut-off than the reference wall.
#[test]
fn it_is_so_on_a_deep_soft_site_and_for_a_cantilever_too() {
    let soft = [
        "domain.depth=60",
        "materials.foundation.youngs_modulus=6e7",
        "materials.foundation.damping_ratio=0.02",
        "excitation.max_frequency=8",
        "mesh={order=1, element_size=4}",
    ];
    let cantilever = ["mesh={order=1, element_size=3}", "analysis.convergence_check=false"];
    for (name, changes) in [("reference-wall", &soft[..]), ("cantilever-layered", &cantilever)] {
        let run =
            |more: &[&str]| Scratch::new().run(&example(name), &[&LINEAR, changes, more].concat());
        let miss = difference(
            &run(&[]),
            &run(&["analysis.solver=direct", "analysis.tolerance=1e-4"]),
            "linear",
        );
        assert!(miss < 1e-3, "{name}: {miss}");
    }
}

#[test]
fn nearly_incompressible_soil_does_not_lock_either_element() {
    let undrained =
        ["materials.foundation.poisson_ratio=0.49", "materials.backfill.poisson_ratio=0.49"];
    let run = |mesh: &str| linear_wall(&[&undrained[..], &[mesh]].concat());
    let fine = run("mesh={order=2, element_size=1}");
    for default in ["mesh.order=1", "mesh.order=2"] {
        let miss = difference(&run(default), &fine, "linear");
        assert!(miss < 0.03, "{default}: {miss}");
    }
}

#[test]
fn a_slowly_shaken_wall_passes_its_own_inertia_to_the_soil() {
    let results = linear_wall(&[]);
    let at_lowest_frequency = |name: &str| {
        let curve = &results["analyses"]["linear"]["responses"][name]["transfer_function"];
        number(curve, "magnitude.0") * number(curve, "phase.0").to_radians().cos()
    };
    let mass = 2300.0 * 6.0 * (0.5 + 3.57) / 2.0;
    let net_force = at_lowest_frequency("base_shear") - at_lowest_frequency("thrust");
    // At a tenth of the first frequency, the ground amplifies the motion by about 1%.
    assert!((net_force / mass - 1.01).abs() < 0.01, "{}", net_force / mass);
}

#[test]
fn the_rms_pressures_sum_to_a_little_more_than_the_rms_thrust() {
    let linear = &linear_wall(&[])["analyses"]["linear"];
    let [heights, pressures] = ["heights", "rms"].map(|key| list(&linear["pressure"][key]));
    let strip = |k: usize| (heights[k] - heights[k - 1]) * (pressures[k] + pressures[k - 1]) / 2.0;
    let ratio = (1..heights.len()).map(strip).sum::<f64>() / number(linear, "responses.thrust.rms");
    assert!((1.0..1.15).contains(&ratio), "{ratio}");
}

#[test]
fn intensity_has_its_own_cov_as_its_share_and_correlation_adds_in() {
    let results = linear_wall(&[
        "analysis.uncertainty=['perturbation']",
        "excitation.rms_acceleration={mean=1.35, cov=0.2}",
        "correlations=[{between=['excitation.rms_acceleration', 'materials.foundation.density'], \
         coefficient=0.5}]",
    ]);
    let scatter = &results["analyses"]["linear"]["responses"]["top_displacement"]["perturbation"];
    let share = |key: &str| scatter["contributions"][key].as_f64().unwrap();
    assert!((share("excitation.rms_acceleration") - 0.2).abs() < 1e-6);
    let shares = scatter["contributions"].as_object().unwrap().keys().map(|key| share(key).powi(2));
    let variance = shares.sum::<f64>() + 0.2 * share("materials.foundation.density");
    assert!((number(scatter, "cov").powi(2) - variance).abs() < 1e-6);
}

#[test]
fn a_random_limit_is_less_safe_than_its_mean_and_the_mean_rate_less_still() {
    let index = |limit: &str, method: &str| {
        let results = linear_wall(&[&format!("reliability.limits.top_displacement={limit}")]);
        number(
            &results,
            &format!("analyses.linear.responses.top_displacement.reliability.{method}.beta"),
        )
    };
    let random = "{mean=0.06, std=0.01}";
    assert!(index("0.06", "poisson") > index(random, "poisson") + 0.3);
    assert!(index(random, "poisson") > index(random, "poisson_mean_rate"));
}

#[test]
fn the_convergence_check_shows_that_a_narrow_domain_overstates_the_thrust() {
    let results = linear_wall(&["analysis.convergence_check=true"]);
    let shift = |rerun: &str| {
        number(&results, &format!("analyses.linear.convergence_check.{rerun}.shifts.thrust"))
    };
    let wide = linear_wall(&["domain.front=192", "domain.behind=192"]);
    let thrust = |results: &Value| number(results, "analyses.linear.responses.thrust.rms");
    assert!((shift("wider_domain") - (thrust(&wide) / thrust(&results) - 1.0)).abs() < 0.003);
    assert!((-0.25..-0.15).contains(&shift("wider_domain")));
    assert!(shift("finer_mesh").abs() < 0.01 && shift("higher_cutoff").abs() < 0.01);
    assert!(warns(&results, "model-not-converged"));
}

#[test]
fn strain_by_element_localises_and_says_where() {
    let settings = [
        "analysis={soil=['equivalent-linear'], strain_averaging='element'}",
        "mesh={order=1, element_size=1.5}",
    ];
    let scratch = Scratch::new();
    scratch
        .try_run(&example("reference-wall"), &settings)
        .exits(0, &["past the range", "near x ="]);
    let results = scratch.json("out/results.json");
    let analysis = &results["analyses"]["equivalent_linear"];
    assert!(warns(&results, "coarse-mesh"));
    assert!(analysis["iteration"]["history"].as_array().unwrap().len() < 50);

    let [strains, ratios] =
        ["effective_strain", "modulus_ratio"].map(|key| list(&analysis["fields"][key]));
    for (strain, ratio) in strains.iter().zip(&ratios).filter(|(_, ratio)| **ratio < 1.0) {
        assert!((ratio * (1.0 + strain / 2.5e-4) - 1.0).abs() < 1.1e-3);
    }
}

#[test]
fn an_iteration_that_runs_out_exits_3_and_keeps_its_history() {
    let scratch = Scratch::new();
    let settings = ["equivalent_linear.max_iterations=2", "mesh.element_size=3"];
    scratch
        .try_run(&example("reference-wall"), &settings)
        .exits(3, &["did not converge", "max_iterations"]);
    let results = scratch.json("out/not-converged/results.json");
    let iteration = &results["analyses"]["equivalent_linear"]["iteration"];
    assert_eq!(iteration["converged"], false);
    assert_eq!(iteration["history"].as_array().unwrap().len(), 2);
}

#[test]
fn soil_without_damping_has_no_finite_response() {
    for sides in ["boundaries.sides=roller", "boundaries.sides=viscoelastic"] {
        let settings = ["materials.foundation.damping_ratio=0", sides];
        Scratch::new().try_run(LAYER, &settings).exits(3, &["too sharp", "damping"]);
    }
}

#[test]
fn a_share_is_the_central_difference_of_two_whole_runs() {
    let run = |change: &str| {
        let settings = ["analysis.soil=equivalent-linear", "mesh.element_size=4", change];
        let tight = ["equivalent_linear.tolerance=1e-7", "analysis.uncertainty=[]"];
        Scratch::new().run(&example("reference-wall"), &[&tight[..], &settings].concat())
    };
    let perturbed = run("analysis.uncertainty=perturbation");
    let key = "materials.foundation.youngs_modulus";
    let [above, below] = [1.01, 0.99].map(|side| run(&format!("{key}={}", side * 2.964e8)));
    let responses = &perturbed["analyses"]["equivalent_linear"]["responses"];
    for (name, response) in responses.as_object().unwrap() {
        let rms = |run| number(run, &format!("analyses.equivalent_linear.responses.{name}.rms"));
        let share = response["perturbation"]["contributions"][key].as_f64().unwrap();
        let expected = (rms(&above) - rms(&below)) / (0.2 * rms(&perturbed));
        assert!((share - expected).abs() < 1e-3, "{name}: {share} for {expected}");
    }
}

/// A step past a fifth of a standard deviation is iterated in full, and a smaller one settled by
/// Newton's step.
#[test]
fn newtons_step_gives_the_contributions_of_the_full_iteration() {
    let [settled, iterated] = ["perturbation.step=0.2", "perturbation.step=0.201"].map(|step| {
        let changes = [
            step,
            "analysis.soil=equivalent-linear",
            "analysis.strain_averaging=sublayer",
            "mesh.element_size=4",
            "excitation.max_frequency=10",
        ];
        let results = Scratch::new().run(&example("reference-wall"), &changes);
        results["analyses"]["equivalent_linear"]["responses"].clone()
    });
    for (name, response) in settled.as_object().unwrap() {
        for (input, share) in response["perturbation"]["contributions"].as_object().unwrap() {
            let other = iterated[name]["perturbation"]["contributions"][input].as_f64().unwrap();
            assert!(
                (share.as_f64().unwrap() - other).abs() < 1e-3,
                "{name}, {input}: {share} against {other}"
            );
        }
    }
}
