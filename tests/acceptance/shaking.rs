//! Spectra from peaks, tables, codes and records; time histories; envelopes and simulation.

use std::f64::consts::{PI, TAU};

use serde_json::Value;

use crate::harness::{Scratch, example, number, project};

/// A layer of 20 m at 200 m/s, whose first frequency is 2.5 Hz.
const LAYER: &str = r#"
domain = { depth = 20.0, front = 2.0, behind = 2.0 }
boundaries.sides = "roller"
points.middle = { x = 0.0, y = -10.0 }

[materials.foundation]
density = 2000.0
shear_wave_velocity = 200.0
poisson_ratio = 0.3
damping_ratio = 0.05
curves = { model = "hardin-drnevich", reference_strain = 1e-3, max_damping = 0.2 }

[excitation]
"#;
const KANAI_TAJIMI: &str =
    "spectrum = 'kanai-tajimi'\nground_omega = 16.5\nground_damping = 0.6\nduration = 12.0\n";
const ENVELOPE: &str =
    "excitation.envelope={ rise_time = 2.0, decay_start = 5.0, decay_rate = 0.5 }";
const SURFACE: &str = "analyses.linear.responses.surface_displacement";

fn layer(excitation: &str) -> String {
    format!("{LAYER}{excitation}")
}

fn shaken_layer() -> String {
    layer(&format!("{KANAI_TAJIMI}rms_acceleration = 1.0\n"))
}

fn at<'a>(results: &'a Value, key: &str) -> &'a Value {
    results.pointer(&format!("/{}", key.replace('.', "/"))).unwrap()
}

fn list(results: &Value, key: &str) -> Vec<f64> {
    serde_json::from_value(at(results, key).clone()).unwrap()
}

#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found / expected - 1.0).abs() < tolerance, "{found} against {expected}");
}

#[test]
fn a_stated_peak_is_the_mean_peak_of_the_motions() {
    const COUNT: u32 = 200;
    let (scratch, case) =
        (Scratch::new(), layer(&format!("{KANAI_TAJIMI}peak_acceleration = '0.4 g'\n")));
    let export = format!("simulation={{ motions = {COUNT}, export = {COUNT}, dt = 0.004 }}");
    assert!(scratch.try_run(&case, &[&export]).succeeds().stdout.contains("peak factor"));
    let peak = |index: u32| {
        let text = scratch.read(&format!("out/motions/motion-{index:04}.csv"));
        text.lines()
            .skip(1)
            .map(|row| row.split_once(',').unwrap().1.parse::<f64>().unwrap().abs())
            .fold(0.0, f64::max)
    };
    assert_near((1..=COUNT).map(peak).sum::<f64>() / f64::from(COUNT), 0.4 * 9.806_65, 0.04);

    let results = scratch.run(&case, &["excitation.peak_factor=2.9"]);
    assert_near(number(&results, "excitation.intensity.peak_factor"), 2.9, 1e-12);
    assert_near(number(&results, "input.spectrum.rms_acceleration"), 0.4 * 9.806_65 / 2.9, 1e-12);
}

#[test]
fn a_table_in_any_units_gives_the_response_of_its_formula() {
    let scratch = Scratch::new();
    let row = |k: i32| {
        let frequency = 0.02 * f64::from(k);
        let p = (TAU * frequency / 16.5).powi(2);
        let density = 2.4 / (PI * 16.5 * 2.44) * (1.0 + 1.44 * p) / ((1.0 - p).powi(2) + 1.44 * p);
        format!("{frequency};{}\n", density * TAU / 9.806_65_f64.powi(2)).replace('.', ",")
    };
    let rows: String = (0..=1250).map(row).collect();
    let (tabulated, rms) =
        (layer("spectrum = 'tabulated'\ntable = 'power.csv'\n"), format!("{SURFACE}.rms"));
    scratch.write("power.csv", format!("Frequency (Hz);PSD (g²/Hz)\n{rows}"));
    assert_near(
        number(&scratch.run(&tabulated, &[]), &rms),
        number(&scratch.run(&shaken_layer(), &[]), &rms),
        1e-3,
    );
    scratch.write("power.csv", rows);
    scratch.try_run(&tabulated, &[]).exits(2, &["power.csv", "does not state the unit"]);
}

#[test]
fn a_tabulated_response_spectrum_gives_what_the_codes_own_does() {
    let scratch = Scratch::new();
    let rms = |excitation: &str| {
        number(
            &scratch.run(&layer(&format!("duration = 10\n{excitation}")), &[]),
            &format!("{SURFACE}.rms"),
        )
    };
    let code = rms("spectrum = 'eurocode-8'\nground_type = 'B'\nground_acceleration = '0.25 g'");
    scratch.write(
        "design.txt",
        "T (s)  Sa (g)\n0 0.3\n0.05 0.45\n0.1 0.6\n0.15 0.75\n0.5 0.75\n2 0.1875\n4 0.046875\n",
    );
    assert_near(rms("spectrum = 'response-spectrum'\ntable = 'design.txt'"), code, 2e-3);
}

#[test]
fn a_random_intensity_scatters_a_linear_response_by_as_much() {
    for excitation in [
        format!("{KANAI_TAJIMI}peak_acceleration = {{ mean = 3.0, cov = 0.2 }}"),
        "spectrum = 'eurocode-8'\nground_type = 'C'\nduration = 10\nground_acceleration = { mean \
         = 2.0, cov = 0.2 }"
            .into(),
        "spectrum = 'tabulated'\nfrequencies = [0, 20]\ndensities = [0.1, 0.1]\nscale = { mean = \
         1.0, cov = 0.2 }"
            .into(),
    ] {
        let results =
            Scratch::new().run(&layer(&excitation), &["analysis.uncertainty=perturbation"]);
        assert_near(number(&results, &format!("{SURFACE}.perturbation.cov")), 0.2, 1e-3);
    }
}

#[test]
fn exported_motions_give_back_their_spectrum_and_their_peaks() {
    let scratch = Scratch::new();
    let simulated =
        scratch.run(&shaken_layer(), &[ENVELOPE, "simulation={ motions = 40, export = 40 }"]);
    std::fs::rename(scratch.path("out/motions"), scratch.path("motions")).unwrap();
    let files: Vec<String> =
        (1..=40).map(|index| format!("motions/motion-{index:04}.csv")).collect();

    let fitted =
        scratch.run(&layer(&format!("spectrum = 'kanai-tajimi'\nfit_to = {files:?}")), &[]);
    assert_near(number(&fitted, "excitation.fit.ground_omega"), 16.5, 0.1);
    assert_near(number(&fitted, "excitation.fit.ground_damping"), 0.6, 0.15);

    let suite = scratch.run(&layer(&format!("record = {files:?}")), &[]);
    let mean = number(&simulated, &format!("{SURFACE}.simulation.mean_peak.simulated.value"));
    assert_near(number(&suite, &format!("{SURFACE}.suite.mean")), mean, 3e-3);
    let peaks = list(&suite, &format!("{SURFACE}.suite.max_abs"));
    assert_eq!(
        peaks[number(&suite, "analyses.linear.governing_record") as usize],
        number(&suite, &format!("{SURFACE}.max_abs"))
    );
}

#[test]
fn a_lightly_damped_response_does_not_wrap_around() {
    let scratch = Scratch::new();
    // Quiet for 2 s, then at resonance until the record ends.
    let value = |k: i32| if k < 200 { 0.0 } else { (TAU * 2.5 * 0.01 * f64::from(k)).sin() };
    scratch.write("late.txt", (0..=400).map(|k| format!("{}\n", value(k))).collect::<String>());
    let case = layer("record = 'late.txt'\ndt = 0.01\nunit = 'm/s2'");
    let results = scratch.run(&case, &["materials.foundation.damping_ratio=0.005"]);
    let history = list(&results, "analyses.linear.time_histories.0.responses.surface_displacement");
    let peak = number(&results, &format!("{SURFACE}.max_abs"));
    assert!(history[..190].iter().all(|value| value.abs() < 1e-3 * peak));
    // The first mode, with its share of 4/π, builds up towards 1/(2ξω²).
    let omega = TAU * 2.5;
    assert_near(peak, 4.0 / PI * -(-0.005 * omega * 2.0).exp_m1() / (0.01 * omega * omega), 0.01);
}

#[test]
fn soil_that_softens_by_element_settles_at_the_corners_of_a_wall() {
    let record =
        format!("excitation.record={}", project("examples/records/motion-0001.csv").display());
    let overrides = [
        &record,
        "excitation.peak_acceleration=0.1 g",
        "excitation.max_frequency=8",
        "analysis.soil=equivalent-linear",
        "analysis.strain_averaging=element",
    ];
    let results = Scratch::new().run(&example("time-history"), &overrides);
    let history = at(&results, "analyses.equivalent_linear.iteration.history");
    assert!(history.as_array().unwrap().len() < 40);
}

#[test]
fn an_iteration_that_fails_under_a_record_names_it() {
    let scratch = Scratch::new();
    scratch.write(
        "sine.txt",
        (0..300).map(|k| format!("{}\n", (0.13 * f64::from(k)).sin())).collect::<String>(),
    );
    let overrides = [
        "analysis.soil=equivalent-linear",
        "equivalent_linear.max_iterations=1",
        "mesh.element_size=2",
    ];
    scratch
        .try_run(&layer("record = 'sine.txt'\ndt = 0.01\nunit = 'm/s2'"), &overrides)
        .exits(3, &["sine.txt"]);
}

#[test]
fn simulation_agrees_with_theory_stationary_and_not() {
    const MOTIONS: f64 = 2000.0;
    for envelope in [ENVELOPE, "excitation.duration=12"] {
        let results = Scratch::new().run(
            &example("non-stationary"),
            &["excitation.envelope=", envelope, "simulation={ motions = 2000 }"],
        );
        for (name, response) in at(&results, "analyses.linear.responses").as_object().unwrap() {
            // Two half-widths of a 95% interval are four standard errors.
            let [low, high] = list(response, "simulation.rms.interval")[..] else { panic!() };
            let gap = number(response, "simulation.rms.value")
                - number(response, "simulation.theoretical_rms");
            assert!(gap.abs() < high - low && high / low < 1.03, "{name}");
            let peak = |method: &str| number(response, &format!("simulation.mean_peak.{method}"));
            assert_near(peak("vanmarcke"), peak("simulated.value"), 0.05);
            assert!(peak("poisson") > peak("simulated.value"), "{name}");
            if envelope != ENVELOPE {
                assert_eq!(number(response, "simulation.theoretical_rms"), number(response, "rms"));
                continue;
            }
            let theory = list(response, "non_stationary.rms");
            let simulated = list(response, "simulation.rms_history");
            assert_eq!(theory.len(), simulated.len());
            for (simulated, theory) in simulated.into_iter().zip(theory) {
                assert_near(simulated, theory, 4.5 / (2.0 * MOTIONS).sqrt());
            }
        }
        if envelope == ENVELOPE {
            let top = at(&results, "analyses.linear.responses.top_displacement");
            assert!(
                number(top, "non_stationary.reliability.vanmarcke.beta")
                    > number(top, "reliability.vanmarcke.beta")
            );
        }
    }
}

#[test]
fn a_simulation_depends_on_its_seed_and_not_on_the_threads() {
    let scratch = Scratch::new();
    scratch.write("case.toml", shaken_layer());
    let simulated = |seed: &str, threads: &str| {
        let arguments = [
            "run",
            "case.toml",
            "--set",
            ENVELOPE,
            "--set",
            "simulation.motions=130",
            "--set",
            seed,
            "--threads",
            threads,
        ];
        scratch.quakewall(&arguments).succeeds();
        at(&scratch.json("out/results.json"), &format!("{SURFACE}.simulation")).clone()
    };
    let first = simulated("simulation.seed=5", "1");
    assert_eq!(first, simulated("simulation.seed=5", "3"));
    assert_ne!(first, simulated("simulation.seed=6", "1"));
}

#[test]
fn impossible_shaking_is_refused_with_its_key() {
    let scratch = Scratch::new();
    let faults: [(&[&str], &str); 8] = [
        (&["excitation.spectrum="], "a `spectrum` or a `record`"),
        (&["excitation.spectrum=clough-penzien"], "excitation.filter_omega"),
        (&["excitation.spectrum=eurocode-8"], "excitation.ground_acceleration"),
        (
            &[
                "excitation.spectrum=tabulated",
                "excitation.frequencies=[2, 1]",
                "excitation.densities=[1, 1]",
            ],
            "excitation.frequencies",
        ),
        (
            &[
                "excitation.spectrum=tabulated",
                "excitation.frequencies=[1, 2]",
                "excitation.densities=[0, 0]",
            ],
            "no usable power",
        ),
        (&[ENVELOPE, "excitation.envelope.rise_time=6"], "excitation.envelope.decay_start"),
        (&["simulation.dt=0.02"], "simulation.dt"),
        (&["simulation.motions=20", "excitation.duration=1e5"], "excitation.duration"),
    ];
    for (overrides, phrase) in faults {
        scratch.try_run(&shaken_layer(), overrides).exits(2, &[phrase]);
    }
    scratch
        .try_run(&shaken_layer(), &["excitation.bedrock_omega=20"])
        .exits(0, &["no effect: `bedrock_omega`"]);
}
