//! What is read from nonlinear soil, and what it warns of.

use std::f64::consts::PI;

use serde_json::Value;

use crate::harness::{Scratch, number, project, warns};
use crate::nonlinear::{GRAVITY, MOVED, case, history, shaken, shared_case, write_record};

const CANTILEVER: &str = "wall={height=5, top_width=0.4, base_width=3.6, \
     cantilever={slab_thickness=0.6, toe_length=0.8, heel_length=2.4}}";
const SAND_COLUMN: &str = "
    domain.depth = 30
    analysis.soil = 'nonlinear'
    excitation = { record = 'record.csv', peak_acceleration = '0.2 g' }
    [materials.foundation]
    density = 1900
    shear_wave_velocity = 200
    poisson_ratio = 0.3
    friction_angle = 35
    curves.model = 'darendeli'
";

fn total(results: &Value, key: &str) -> f64 {
    let (name, part) = key.split_once('.').unwrap();
    number(results, &format!("analyses.nonlinear.responses.{name}.total.{part}"))
}

fn with_broad_record() -> Scratch {
    let scratch = Scratch::new();
    scratch
        .write("record.csv", std::fs::read(project("examples/records/motion-0001.csv")).unwrap());
    scratch
}

#[test]
fn a_stem_carries_the_statics_of_the_soil_and_the_water_behind_it() {
    for depth in [0.0_f64, 2.0] {
        let water = format!("water.behind={}", 0.6 + depth);
        let smooth = "pseudo_static={wall_friction=0, base_friction=35}";
        let results = shaken().run(&case("wall"), &[CANTILEVER, smooth, &water]);
        let list = |key: &str| -> Vec<f64> {
            let pressure = &results["analyses"]["nonlinear"]["pressure"];
            serde_json::from_value(pressure[key].clone()).unwrap()
        };
        let mut shear = 1e3 * GRAVITY * depth.powi(2) / 2.0;
        let mut moment = shear * depth / 3.0;
        for (y, p) in list("heights").windows(2).zip(list("at_rest").windows(2)) {
            let [low, high] = [y[0] - 0.6, y[1] - 0.6];
            if low > -1e-9 {
                shear += (high - low) * (p[0] + p[1]) / 2.0;
                moment += (high - low) * (p[0] * low + p[1] * high) / 2.0;
            }
        }
        assert!((total(&results, "stem_shear.at_rest") / shear - 1.0).abs() < 0.03, "{depth}");
        assert!((total(&results, "stem_moment.at_rest") / moment - 1.0).abs() < 0.01, "{depth}");
    }
}

#[test]
fn a_bare_stem_carries_its_own_inertia() {
    let scratch = Scratch::new();
    write_record(&scratch, "record.csv", 4.0, |t| (PI * t / 4.0).sin().powi(2));
    let bare = [
        CANTILEVER,
        "materials.backfill={density='0.1 kg/m^3', shear_wave_velocity=200, poisson_ratio=0.3, damping_ratio=0.05}",
        "excitation.peak_acceleration=1",
    ];
    let results = scratch.run(&case("wall"), &bare);
    let mass = 2400.0 * 0.4 * 4.4;
    assert!((history(&results, "responses/stem_shear")[200] / mass - 1.0).abs() < 0.02);
    assert!((history(&results, "responses/stem_moment")[200] / (2.2 * mass) - 1.0).abs() < 0.02);
}

#[test]
fn forces_are_given_with_still_water_and_without() {
    let scratch = shaken();
    let results = scratch.run(&case("wall"), &["water={behind=2, front=1}"]);
    let unit_weight = 1e3 * GRAVITY;
    for (name, exact) in [("thrust", 2.0), ("thrust_moment", 8.0 / 6.0), ("base_normal", 3.0 * 1.5)]
    {
        let water = total(&results, &format!("{name}.water"));
        assert!((water / (exact * unit_weight) - 1.0).abs() < 2e-3, "{name}: {water}");
    }
    assert!(scratch.read("out/report.html").contains("Thrust (kN/m), with still water"));
}

#[test]
fn peaks_do_not_depend_on_the_records_time_step() {
    let peaks = [0.01, 0.002].map(|dt| {
        let scratch = Scratch::new();
        let row = |step: u32| {
            let t = f64::from(step) * dt;
            let waves = (5.0 * PI * t).sin() + 0.5 * (17.0 * PI * t).sin();
            format!("{t},{}\n", 3.0 * waves * (PI * t / 2.0).sin().powi(2))
        };
        let rows: String = (0..=(2.0 / dt) as u32).map(row).collect();
        scratch.write("record.csv", format!("time (s),acceleration (m/s^2)\n{rows}"));
        let crest = "points.crest={x=0.5, y=5, quantity='acceleration'}";
        let results = scratch.run(&case("wall"), &["excitation.peak_acceleration=", crest]);
        assert_eq!(number(&results, "analyses.nonlinear.time_histories.0.dt"), dt);
        ["thrust", "thrust_moment", "base_normal", "crest"]
            .map(|name| number(&results, &format!("analyses.nonlinear.responses.{name}.max_abs")))
    });
    assert!(peaks[0].iter().zip(peaks[1]).all(|(a, b)| (a / b - 1.0).abs() < 0.05), "{peaks:?}");
}

#[test]
fn a_fixed_smooth_wall_takes_the_thrust_at_rest_and_woods_increment() {
    let scratch = Scratch::new();
    write_record(&scratch, "record.csv", 3.0, |t| 0.1 * GRAVITY * (PI * t / 3.0).sin().powi(2));
    let fixed = [
        "wall={height=5, top_width=8, base_width=8}",
        "domain.depth=1",
        "materials.foundation={density=2400, shear_wave_velocity=2000, poisson_ratio=0.25, damping_ratio=0.02}",
        "materials.backfill={unit_weight=20e3, shear_wave_velocity=150, poisson_ratio=0.3, damping_ratio=0.005}",
        "pseudo_static={wall_friction=0, base_friction=45}",
        "excitation.peak_acceleration=",
    ];
    let results = scratch.run(&case("wall"), &fixed);
    let (at_rest, weight) = (total(&results, "thrust.at_rest"), 20e3 * 25.0);
    assert!((at_rest / (0.3 / 0.7 * weight / 2.0) - 1.0).abs() < 0.06, "{at_rest}");
    assert!(number(&results, "analyses.nonlinear.mesh_error") < 0.01);
    // Wood (1973), for a long backfill with this Poisson's ratio.
    let increment = total(&results, "thrust.max") - at_rest;
    assert!((increment / (0.96 * 0.1 * weight) - 1.0).abs() < 0.06, "{increment}");
}

#[test]
fn a_wall_that_leans_back_or_stays_upright_is_not_said_to_yield_at_its_toe() {
    let soft = [
        "wall.base_width=5",
        "materials.foundation={density=1800, shear_wave_velocity=120, poisson_ratio=0.4, damping_ratio=0.02, cohesion='35 kPa'}",
        "pseudo_static={wall_friction=20, base_friction=0, base_adhesion='100 kPa'}",
    ];
    let results = shaken().run(&case("wall"), &soft);
    assert!(number(&results, "analyses.nonlinear.responses.residual_tilt.value") < 0.0);
    assert_eq!(results["analyses"]["nonlinear"]["mechanism"], "backward-tilt");
    let narrow = shaken().run(&case("wall"), &soft[1..]);
    assert_eq!(narrow["analyses"]["nonlinear"]["mechanism"], "ground-shear");
}

#[test]
fn levels_that_nearly_meet_are_merged_and_a_thin_layer_is_named() {
    let layers = |thickness: f64| {
        format!(
            "domain.backfill_layers=[{{material='backfill', thickness={thickness}}}, {{material='foundation'}}]"
        )
    };
    let [meeting, nearly] = [(0.6, 4.4), (0.6004, 4.395)].map(|(embedment, thickness)| {
        shaken().run(
            &case("wall"),
            &[CANTILEVER, &format!("domain.embedment={embedment}"), &layers(thickness)],
        )
    });
    assert!((number(&nearly, MOVED) / number(&meeting, MOVED) - 1.0).abs() < 1e-3);
    assert!(!warns(&nearly, "short-step") && !warns(&nearly, "damping-capped"));

    let on_ground = ["domain.embedment=0.62", "points.front={x=-5, y=0.62}"];
    shaken().check(&case("wall"), &[&[CANTILEVER], &on_ground[..]].concat()).succeeds();
    let stub = CANTILEVER.replace("toe_length=0.8", "toe_length=0.02");
    assert!(shaken().check(&case("wall"), &[&stub]).stderr.contains("only 2.00 cm wide"));

    let seam = [
        "domain.foundation_layers=[{material='foundation', thickness=8}, {material='seam', thickness=0.02}, {material='foundation'}]",
        "materials.seam={density=1900, shear_wave_velocity=200, poisson_ratio=0.3, damping_ratio=0.02, cohesion=4e4}",
    ];
    let said = shaken().check(SAND_COLUMN, &seam).succeeds();
    assert!(said.stderr.contains("`seam` is only 2.00 cm thick"), "{said:?}");
}

#[test]
fn a_motion_at_the_surface_has_a_sound_base_motion_and_a_miss_is_told() {
    let scratch = with_broad_record();
    let strong = scratch.run(SAND_COLUMN, &["excitation.location=surface"]);
    let peak = |results: &Value, key: &str| {
        number(results, &format!("analyses.nonlinear.runs.0.surface_motion.{key}")) / GRAVITY
    };
    assert!((peak(&strong, "stated") - 0.2).abs() < 1e-9 && peak(&strong, "at_base") < 0.4);
    assert!(peak(&strong, "reached") < 0.18 && warns(&strong, "surface-motion-missed"));
    assert!(strong["warnings"].to_string().contains("g for the stated 0.20 g"));
    assert!(
        scratch
            .table("out/time-histories/nonlinear-1.csv")
            .contains_key("base acceleration (m/s^2)")
    );

    let weak = scratch.run(
        SAND_COLUMN,
        &["excitation.location=surface", "excitation.peak_acceleration='0.002 g'"],
    );
    assert!((peak(&weak, "reached") / 0.002 - 1.0).abs() < 0.1);
    assert!(!warns(&weak, "surface-motion-missed"));
}

#[test]
#[ignore = "needs ../shared/data"]
fn a_deep_soft_site_is_not_shaken_by_what_it_could_never_pass() {
    let results = Scratch::new().run(&shared_case("faults/surface-gain-unwarned"), &[]);
    assert_eq!(results["analyses"]["nonlinear"]["outcome"], "came-to-rest");
    assert!(results["warnings"].to_string().contains("could not bring higher frequencies"));
}

#[test]
fn a_rigid_base_that_nobody_asked_for_and_damping_that_nothing_uses_are_told() {
    let said = |changes: &[&str]| shaken().check(SAND_COLUMN, changes).succeeds().stderr;
    assert!(said(&[]).contains("as the case does not name one"));
    assert_eq!(said(&["boundaries.base=rigid"]), "");
    let damped = "materials.foundation.damping_ratio=0.1";
    assert!(said(&[damped]).contains("no use for `materials.foundation.damping_ratio`"));
    let undamped = "materials.foundation.curves={model='hardin-drnevich', reference_strain=1e-3, \
         min_damping=0, max_damping=0.2}";
    shaken().check(SAND_COLUMN, &[undamped]).succeeds();
    shaken().check(SAND_COLUMN, &[undamped, "analysis.soil=linear"]).exits(2, &["damping_ratio"]);
    assert!(!said(&[damped, "analysis.soil=[linear, nonlinear]"]).contains("no use for"));
}
