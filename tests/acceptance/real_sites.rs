//! Water, surcharge, stiffness that grows with stress, motions at the surface and published curves.

use std::f64::consts::TAU;

use num_complex::Complex64;
use serde_json::Value;

use crate::harness::{Scratch, data_case, example, number, project, warns};

const GRAVITY: f64 = 9.80665;

const DEPOSIT: &str = "
[domain]
depth = 30
[materials.foundation]
density = 1900
shear_wave_velocity = 250
poisson_ratio = 0.3
damping_ratio = 0.05
curves = { model = 'seed-idriss' }
[excitation]
spectrum = 'kanai-tajimi'
ground_omega = 16.5
ground_damping = 0.8
rms_acceleration = 0.5
duration = 10
max_frequency = 10
[analysis]
strain_averaging = 'sublayer'
";

fn list(results: &Value, key: &str) -> Vec<f64> {
    serde_json::from_value(results.pointer(&format!("/{}", key.replace('.', "/"))).unwrap().clone())
        .unwrap()
}

/// The largest relative error in the surface's amplification, against `exact` of the circular
/// frequency.
fn amplification_error(results: &Value, exact: impl Fn(f64) -> Complex64) -> f64 {
    let ours =
        list(results, "analyses.linear.responses.surface_acceleration.transfer_function.magnitude");
    let pairs = list(results, "input.spectrum.frequencies").into_iter().zip(ours);
    pairs.map(|(hertz, ours)| (ours / exact(TAU * hertz).norm() - 1.0).abs()).fold(0.0, f64::max)
}

#[test]
fn a_modulus_that_grows_as_a_power_of_depth_has_its_bessel_solution() {
    for (power, water) in [(0.5, None), (0.25, None), (0.5, Some("water.behind=0"))] {
        let exponent = format!("materials.foundation.stress_exponent={power}");
        let results = Scratch::new()
            .run(DEPOSIT, &[&exponent[..]].into_iter().chain(water).collect::<Vec<_>>());
        let stress = (1900.0 - water.map_or(0.0, |_| 1000.0)) * GRAVITY * 30.0;
        let at_base =
            250.0 * (stress / 1e5_f64).powf(power / 2.0) * Complex64::new(1.0, 0.1).sqrt();
        // The base over the surface is Γ(1 − ν) (x/2)^ν J₋ν(x), here by its series.
        let order = (1.0 - power) / (2.0 - power);
        let exact = |omega: f64| {
            let half = omega * 30.0 / ((2.0 - power) * at_base);
            let terms = (1..80).scan(Complex64::ONE, |term, k| {
                *term *= -half * half / (f64::from(k) * (f64::from(k) - order));
                Some(*term)
            });
            (1.0 + terms.sum::<Complex64>()).inv()
        };
        let error = amplification_error(&results, exact);
        assert!(error < 0.005, "power {power}, {water:?}: {error}");
    }
}

#[test]
fn a_surcharge_is_a_mass_on_the_surface() {
    let results =
        Scratch::new().run(DEPOSIT, &["domain.surcharge='60 kPa'", "mesh.element_size=2"]);
    let exact = |omega: f64| {
        let wavenumber = omega / (250.0 * Complex64::new(1.0, 0.1).sqrt());
        ((30.0 * wavenumber).cos()
            - 60e3 / GRAVITY / 1900.0 * wavenumber * (30.0 * wavenumber).sin())
        .inv()
    };
    assert!(amplification_error(&results, exact) < 0.002);
}

#[test]
fn a_surface_motion_comes_back_at_the_surface() {
    let record = format!(
        "excitation={{record='{}', location='surface', peak_acceleration='0.15 g'}}",
        project("examples/records/motion-0001.csv").display()
    );
    let in_front = "points.ground={x=-250, y=0, quantity='acceleration'}";
    let beside_wall =
        [in_front, "domain.front=", "domain.behind=", "mesh.element_size=2.5", "domain.depth=6"];
    for (case, changes, name) in [
        (DEPOSIT.to_owned(), &[][..], "surface_acceleration"),
        (data_case("small-wall"), &beside_wall[..], "ground"),
    ] {
        let results = Scratch::new().run(
            &case,
            &[&[&record[..], "analysis.soil=[linear, equivalent-linear]"], changes].concat(),
        );
        for soil in ["linear", "equivalent_linear"] {
            let history =
                |key: &str| list(&results, &format!("analyses.{soil}.time_histories.0.{key}"));
            let (given, found) =
                (history("input_acceleration"), history(&format!("responses.{name}")));
            let worst = given.iter().zip(&found).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max);
            assert!(worst < 0.02 * 0.15 * GRAVITY, "{name}, {soil}: {worst}");
        }
    }
}

#[test]
fn a_surface_motion_that_the_soil_cannot_carry_is_named() {
    let changes = [
        "excitation.location=surface",
        "excitation.rms_acceleration=6",
        "excitation.max_frequency=25",
        "analysis.soil=equivalent-linear",
    ];
    let ending = Scratch::new().try_run(DEPOSIT, &changes);
    assert!(ending.stderr.contains("deconvolution"), "{}", ending.stderr);
}

#[test]
fn the_profile_and_the_spectra_of_the_free_field_are_those_of_the_mesh() {
    let scratch = Scratch::new();
    scratch.copy_in("examples");
    let results =
        scratch.run(&example("layered-site").replace("records/", "examples/records/"), &[]);
    let of = |key: &str| format!("analyses.equivalent_linear.{key}");
    let (levels, peaks) = (
        list(&results, &of("free_field.levels")),
        list(&results, &of("free_field.peak_acceleration")),
    );
    for (level, name) in [(0.0, "surface_acceleration"), (-8.0, "top_of_clay")] {
        let place = levels.iter().position(|y| (y - level).abs() < 1e-9).unwrap();
        assert!(
            (peaks[place] / number(&results, &of(&format!("responses.{name}.max_abs"))) - 1.0)
                .abs()
                < 1e-3
        );
    }
    // A stiff oscillator follows the ground.
    let stiffest = number(&results, &of("free_field.surface_spectrum.0"));
    assert!((stiffest / peaks[peaks.len() - 1] - 1.0).abs() < 0.1);
}

#[test]
fn curves_from_a_file_are_those_of_their_name() {
    let scratch = Scratch::new();
    let rows = [
        "1e-4;1;1",
        "3.16e-4;1;1",
        "1e-3;1;1",
        "3.16e-3;0.98;2.1",
        "0.01;0.9;3.8",
        "0.0316;0.75;5.9",
        "0.1;0.53;8.8",
        "0.316;0.35;12.5",
        "1;0.17;16.9",
    ];
    scratch.write(
        "clay.csv",
        format!("Clay, PI 30\r\nStrain (%);G/Gmax;Damping (%)\r\n{}\r\n", rows.join("\r\n")),
    );
    let [named, read] =
        ["model='vucetic-dobry', plasticity_index=30", "model='tabulated', file='clay.csv'"].map(
            |keys| {
                let results = scratch.run(
                    DEPOSIT,
                    &[
                        "analysis.soil=equivalent-linear",
                        &format!("materials.foundation.curves={{{keys}}}"),
                    ],
                );
                number(&results, "analyses.equivalent_linear.responses.surface_displacement.rms")
            },
        );
    assert!((named / read - 1.0).abs() < 1e-6);
}

#[test]
fn uncertain_soil_under_a_suite_scales_each_record() {
    let files = [1, 2]
        .map(|k| project(&format!("examples/records/motion-000{k}.csv")).display().to_string());
    let run = |scales: &str| {
        let suite =
            format!("excitation={{record={files:?}, record_scales={scales}, max_frequency=10}}");
        let soil = "materials.foundation.shear_wave_velocity={mean=250, cov=1e-4}";
        Scratch::new().run(
            DEPOSIT,
            &[&suite, soil, "analysis.uncertainty=monte-carlo", "monte_carlo.samples=40"],
        )
    };
    let (plain, scaled) = (run("[1, 1]"), run("[1, 3]"));
    let key = "analyses.linear.responses.surface_displacement";
    let peaks = list(&plain, &format!("{key}.suite.max_abs"));
    let mean = number(&scaled, &format!("{key}.monte_carlo.mean"));
    assert!((mean / ((peaks[0] + 3.0 * peaks[1]) / 2.0) - 1.0).abs() < 0.01, "{mean}, {peaks:?}");
}

#[test]
fn the_water_on_a_quay_has_its_closed_forms_and_its_cautions() {
    let scratch = Scratch::new();
    scratch.copy_in("examples");
    let quay = example("quay-wall").replace("records/", "examples/records/");
    let results = scratch.run(&quay, &["analysis.soil=nonlinear", "pseudo_static.reliability=[]"]);
    let weight = 1000.0 * GRAVITY;
    let forces = [
        ("behind", 7.5 * 7.5 / 2.0),
        ("front", 7.0 * 7.0 / 2.0),
        ("uplift", 8.0 * 7.25),
        ("hydrodynamic", 7.0 / 12.0 * 0.1 * 7.0 * 7.0),
    ];
    for (name, area) in forces {
        assert!(
            (number(&results, &format!("pseudo_static.water.{name}")) / (weight * area) - 1.0)
                .abs()
                < 1e-9,
            "{name}"
        );
    }
    assert!(warns(&results, "liquefaction"));
    scratch.check(&quay, &["pseudo_static.method=saran-prakash"]).exits(2, &["water"]);
}

#[test]
fn us_units_change_the_summary_and_not_the_results() {
    let scratch = Scratch::new();
    let [si, us] = ["si", "us"].map(|units| {
        let changes = [
            &format!("output.units={units}")[..],
            "analysis.soil=linear",
            "analysis.uncertainty=[]",
        ];
        let summary = scratch.try_run(&example("highway-cantilever"), &changes).succeeds().stdout;
        (summary, scratch.json("out/results.json"), scratch.read("out/figures/section.svg"))
    });
    assert_eq!(si.1["analyses"], us.1["analyses"]);
    let inches = number(&us.1, "analyses.linear.responses.top_displacement.rms") / 0.0254;
    let line = us.0.lines().find(|line| line.contains("Top displacement (in)")).unwrap();
    assert!(line.contains(&format!("{inches:.3}")[..4]), "{line}");
    let is_metric = |word: &str| {
        ["m", "cm", "kN/m", "kPa", "m/s", "m/s^2"]
            .contains(&word.trim_matches(['(', ')', '.', ',', ';']))
    };
    assert!(
        si.0.split_whitespace().any(is_metric) && !us.0.split_whitespace().any(is_metric),
        "{}",
        us.0
    );
    assert!(us.2.contains("x (ft)") && us.2.contains("250 psf"));
}

#[test]
#[ignore = "needs ../shared/data"]
fn the_example_of_shake91_agrees_at_every_depth() {
    let read = |name: &str| {
        String::from_utf8_lossy(
            &std::fs::read(project(&format!("../shared/data/shake91/{name}"))).unwrap(),
        )
        .into_owned()
    };
    let (input, output) = (read("INP.DAT"), read("output1.txt"));
    let lines: Vec<&str> = input.lines().collect();
    let numbers = |from: usize, count: usize| -> Vec<f64> {
        lines[from..from + count]
            .iter()
            .flat_map(|line| line.split_whitespace())
            .map(|word| word.parse().unwrap())
            .collect()
    };
    let percent =
        |values: Vec<f64>| values.into_iter().map(|value| value / 100.0).collect::<Vec<_>>();
    let (mut layers, mut materials) = (Vec::new(), String::new());
    let profile = lines.iter().position(|line| line.contains("150-ft layer")).unwrap() + 1;
    for k in 0..16 {
        let [_, kind, thickness, _, weight, velocity] = numbers(profile + k, 1)[..] else {
            panic!()
        };
        let first = 4 + 10 * (kind as usize - 1);
        layers.push(format!("{{material='s{k}', thickness='{thickness} ft'}}"));
        materials += &format!(
            "s{k} = {{unit_weight='{} pcf', shear_wave_velocity='{velocity} ft/s', \
             poisson_ratio=0.3, damping_ratio=0.05, curves={{model='tabulated', strains={:?}, \
             modulus_ratios={:?}, damping_ratios={:?}}}}}\n",
            1000.0 * weight,
            percent(numbers(first, 2)),
            numbers(first + 2, 2),
            percent(numbers(first + 7, 2))
        );
    }
    let scratch = Scratch::new();
    let motion = read("DIAM.ACC");
    scratch.write(
        "motion.txt",
        motion
            .lines()
            .skip(3)
            .flat_map(str::split_whitespace)
            .take(1900)
            .collect::<Vec<_>>()
            .join("\n"),
    );
    let case = format!(
        "domain = {{depth='150 ft', foundation_layers=[{}]}}
        boundaries = {{base='viscoelastic', half_space={{unit_weight='140 pcf', shear_wave_velocity='4000 ft/s', poisson_ratio=0.25, damping_ratio=0.01}}}}
        damping = {{complex_modulus='shake'}}
        excitation = {{record='motion.txt', dt=0.02, unit='g', peak_acceleration='0.1 g'}}
        analysis = {{soil='equivalent-linear', strain_averaging='stratum'}}
        equivalent_linear = {{strain_ratio=0.5}}
        [materials]\n{materials}",
        layers.join(",")
    );
    let results = scratch.run(&case, &[]);
    let of = |key: &str| list(&results, &format!("analyses.equivalent_linear.free_field.{key}"));
    let rows = output.lines().map(|line| line.split_whitespace().collect::<Vec<_>>());
    let rows: Vec<_> = rows
        .filter(|row| row.len() == 7 && (row[0] == "WITHIN" || row[..2] == ["OUTCR.", "0.0"]))
        .collect();
    assert_eq!(rows.len(), 17);
    for row in rows {
        let [feet, expected] = [1, 2].map(|column| row[column].parse::<f64>().unwrap());
        let place = of("levels").iter().position(|y| (y + 0.3048 * feet).abs() < 1e-6).unwrap();
        let ratio = of("peak_acceleration")[place] / GRAVITY / expected;
        println!("{feet} ft: {ratio}");
        assert!((ratio - 1.0).abs() < 0.005, "{feet} ft: {ratio}");
    }
}
