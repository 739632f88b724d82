//! Sweeps and design, on cases whose answers are known.

use serde_json::Value;

use crate::harness::{Scratch, example, number};

/// A block on which Coulomb's thrust is Rankine's, γH²/6, so that its factor against sliding is
/// 24 B H tan 45° / (18 H² / 6) = 8 B / H.
const BLOCK: &str = "
    wall = { height = 6, top_width = 1.5, base_width = 1.5 }
    materials.backfill = { unit_weight = 18e3, friction_angle = 30 }
    materials.wall = { unit_weight = 24e3 }
    [pseudo_static]
    method = 'mononobe-okabe'
    kh = 0
    wall_friction = 0
    base_friction = 45
    modes = ['sliding']
";
const SLIDING: &str = "pseudo_static.modes.sliding.factor_of_safety";

/// With a top of 1.5 m, the mean width takes the place of B.
fn sliding_factor(base_width: f64, height: f64) -> f64 {
    8.0 * (1.5 + base_width) / 2.0 / height
}

#[test]
fn a_sweep_of_two_keys_fills_one_table_past_its_failing_points() {
    let sweep = "
        [[sweep.parameters]]
        key = 'wall.base_width'
        values = [1.0, '200 cm', 3]
        [[sweep.parameters]]
        key = 'wall.height'
        between = ['2 m', 8]
        count = 3
        spacing = 'logarithmic'";
    let scratch = Scratch::new();
    scratch
        .try_run(&format!("{BLOCK}{sweep}"), &[])
        .exits(0, &["3 of the sweep's 9 points failed"]);
    scratch.quakewall(&["check", "case.toml"]).exits(0, &["3 of the sweep's 9 points will fail"]);
    let table = scratch.table("out/sweep.csv");
    assert_eq!(table["wall.height (m)"], ["2", "4", "8"].repeat(3));
    for (point, failure) in table["failure"].iter().enumerate() {
        let cell = |header: &str| table[header][point].parse::<f64>();
        let (width, height) =
            (cell("wall.base_width (m)").unwrap(), cell("wall.height (m)").unwrap());
        if width < 1.5 {
            assert!(cell(SLIDING).is_err() && failure.contains("wider than the base"));
        } else {
            assert!((cell(SLIDING).unwrap() - sliding_factor(width, height)).abs() < 1e-9);
        }
    }
    assert!(scratch.read("out/figures/sweep.svg").contains("wall height 8 m"));
}

#[test]
fn a_point_of_a_sweep_is_the_run_with_that_value() {
    let quick = [
        "mesh.element_size=3",
        "mesh.order=1",
        "excitation.max_frequency=10",
        "analysis.soil=linear",
    ];
    let sweep = "
        [[sweep.parameters]]
        key = 'excitation.spectrum'
        values = ['kanai-tajimi', 'ou-li']
        [[sweep.parameters]]
        key = 'materials.foundation.youngs_modulus'
        values = ['200 MPa']";
    let (scratch, wall) = (Scratch::new(), example("reference-wall"));
    let swept = scratch.run(&format!("{wall}{sweep}"), &quick);
    // The modulus keeps its scatter.
    let point = ["excitation.spectrum=ou-li", "materials.foundation.youngs_modulus.mean=2e8"];
    let alone = scratch.run(&wall, &[quick.as_slice(), &point].concat());
    let outputs = swept["sweep"]["points"][1]["outputs"].as_object().unwrap();
    assert!(
        outputs.contains_key("analyses.linear.responses.top_displacement.reliability.gumbel.beta")
    );
    for (key, value) in outputs {
        assert_eq!(value.as_f64(), Some(number(&alone, key)), "{key}");
    }
}

#[test]
fn a_bad_study_is_refused_with_its_key() {
    let one = |keys: &str| format!("sweep.parameters=[{{{keys}}}]");
    let refusals = [
        (one("key='wall.hieght', values=[1]"), "did you mean `height`?"),
        (one("key='materials.wal.density', values=[1]"), "did you mean `wall`?"),
        (one("key='wall.height', values=['3 kPa']"), "wrong unit for a length"),
        (one("key='wall.height'"), "give `values`"),
        (one("key='wall.height', values=[]"), "0 points"),
        (one("key='wall.height', between=[1, 2], count=1e9"), "at most 10000"),
        (one("key='pseudo_static.method', between=[1, 2]"), "not a number"),
        (one("key='sweep.outputs', values=[1]"), "outside [sweep]"),
        (
            "sweep={outputs='pseudo_static.trust', parameters={key='wall.height', values=5}}"
                .into(),
            "`thrust`?",
        ),
        ("design={key='wall.height', between=[2, 9], target=3}".into(), "no reliability index"),
        ("design={key='mesh.order', between=[1, 2], target=3}".into(), "varies smoothly"),
    ];
    for (study, cause) in refusals {
        Scratch::new().try_run(BLOCK, &[&study]).exits(2, &[cause]);
    }
}

#[test]
fn design_finds_the_width_of_the_closed_form() {
    let design = format!(
        "[design]\nkey = 'wall.base_width'\nbetween = [1, 9]\ntarget = 3.2\noutput = '{SLIDING}'"
    );
    let (scratch, case) = (Scratch::new(), format!("{BLOCK}{design}"));
    let results = scratch.run(&case, &["design.tolerance=1e-6"]);
    let factor = sliding_factor(number(&results, "design.solution.value"), 6.0);
    assert!((3.2..=3.200_001).contains(&factor), "{factor}");

    scratch.try_run(&case, &["design.target=1"]).exits(0, &["Every value"]);
    scratch
        .try_run(&case, &["design.target=50"])
        .exits(3, &["`design.between`", "highest result is 7.000"]);
    assert_eq!(scratch.table("out/not-converged/design.csv")["result"].len(), 6);
}

#[test]
fn design_meets_a_target_index_when_its_answer_is_run() {
    let quick = [
        "mesh.element_size=3",
        "mesh.order=1",
        "excitation.max_frequency=10",
        "analysis.soil=linear",
    ];
    let design =
        "[design]\nkey = 'excitation.rms_acceleration'\nbetween = ['0.1 g', '0.6 g']\ntarget = 3";
    let (scratch, wall) = (Scratch::new(), example("reference-wall"));
    let found: Value = scratch.run(&format!("{wall}{design}"), &quick);
    let answer = format!("excitation.rms_acceleration={}", number(&found, "design.solution.value"));
    let rerun = scratch.run(&wall, &[quick.as_slice(), &[&answer]].concat());
    let key = "analyses.linear.responses.top_displacement.reliability.best.beta";
    assert_eq!(found["design"]["solution"]["output"], key);
    assert!((3.0..=3.01).contains(&number(&rerun, key)));
}
