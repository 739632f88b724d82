//! Unbounded sides, sublayers, and the wall's own responses.

use rayon::prelude::*;
use serde_json::Value;

use crate::harness::{Scratch, example, number, warns};

const LINEAR: [&str; 2] = ["analysis.soil=linear", "analysis.uncertainty=[]"];
const UNBOUNDED: [&str; 3] = ["boundaries.sides=", "domain.front=", "domain.behind="];
const HALF_SPACE: &str = "boundaries={base='viscoelastic', half_space={density=2200, \
     shear_wave_velocity=800, poisson_ratio=0.25}}";

fn wall(changes: &[&[&str]]) -> Value {
    Scratch::new().run(&example("reference-wall"), &changes.concat())
}

/// The largest relative difference in any rms, and its response.
fn gap(a: &Value, b: &Value, soil: &str) -> (f64, String) {
    let names = a["analyses"][soil]["responses"].as_object().unwrap().keys();
    let of = |name: &String| {
        let key = format!("analyses.{soil}.responses.{name}.rms");
        ((number(a, &key) / number(b, &key) - 1.0).abs(), name.clone())
    };
    names.map(of).max_by(|a, b| a.0.total_cmp(&b.0)).unwrap()
}

#[test]
fn the_place_of_unbounded_sides_does_not_matter() {
    let damped = |ratio: &str| {
        ["foundation", "backfill"].map(|soil| format!("materials.{soil}.damping_ratio={ratio}"))
    };
    [("0.01", "boundaries.base=rigid"), ("0.25", "boundaries.base=rigid"), ("0.05", HALF_SPACE)]
        .par_iter()
        .for_each(|(ratio, base)| {
            let [near, far] = [6, 60].map(|metres| {
                let sides = ["front", "behind"].map(|side| format!("domain.{side}={metres}"));
                let own = [damped(ratio), sides].concat();
                let own: Vec<&str> = own.iter().map(String::as_str).collect();
                wall(&[&LINEAR, &[base, "boundaries.sides=unbounded"], &own])
            });
            let (gap, name) = gap(&near, &far, "linear");
            assert!(gap < 0.01, "{ratio}, {base}: {name} differs by {gap}");
            assert!(!warns(&near, "narrow-domain") && !warns(&near, "light-damping"));
        });
}

/// A point in the case keeps the elements short all the way to the sides.
#[test]
fn elements_that_widen_away_from_the_wall_cost_no_accuracy() {
    let wide = ["domain.front=50", "domain.behind=50", "materials.foundation.damping_ratio=0.02"];
    let (stretched, even) =
        (wall(&[&LINEAR, &wide]), wall(&[&LINEAR, &wide, &["points.p={x=1, y=1}"]]));
    assert!(number(&stretched, "mesh.dofs") < 0.75 * number(&even, "mesh.dofs"));
    assert!(gap(&stretched, &even, "linear").0 < 3e-3, "{:?}", gap(&stretched, &even, "linear"));
}

#[test]
fn a_basis_for_many_modes_stays_sound() {
    let soft = [
        "materials.foundation={density=1680, shear_wave_velocity=120, poisson_ratio=0.49, \
         damping_ratio=0.02}",
        "domain={depth=40, front=80, behind=80}",
        "analysis.tolerance=1e-4",
        "correlations=[]",
    ];
    let results = wall(&[&LINEAR, &[HALF_SPACE], &soft]);
    assert!(number(&results, "analyses.linear.solver.basis_size") > 100.0);
    assert!(number(&results, "analyses.linear.solver.frequencies") < 1500.0);
}

#[test]
fn too_little_damping_for_unbounded_sides_is_warned_of() {
    let light = [
        "materials.foundation.damping_ratio=0.005",
        "materials.backfill.damping_ratio=0.005",
        "mesh={order=1, element_size=3}",
    ];
    let results = wall(&[&LINEAR, &UNBOUNDED, &light]);
    assert!(warns(&results, "light-damping"));
    assert!(number(&results, "analyses.linear.solver.error_indicator") > 0.0);
}

#[test]
fn sides_are_unbounded_unless_the_case_places_them() {
    let (own, placed) = (wall(&[&LINEAR, &UNBOUNDED]), wall(&[&LINEAR, &["boundaries.sides="]]));
    assert_eq!(own["case"]["boundaries"]["sides"], "unbounded");
    assert_eq!(placed["case"]["boundaries"]["sides"], "viscoelastic");
    assert!(warns(&placed, "narrow-domain") && !warns(&own, "narrow-domain"));
}

#[test]
fn the_direct_and_the_sampled_solver_agree_with_the_reduced_one() {
    let small = [
        HALF_SPACE,
        "domain.front=",
        "domain.behind=",
        "mesh.element_size=4",
        "excitation.max_frequency=10",
    ];
    let [reduced, direct] = ["analysis.solver=reduced", "analysis.solver=direct"]
        .map(|solver| wall(&[&LINEAR, &small, &[solver]]));
    assert!(gap(&reduced, &direct, "linear").0 < 2e-3);

    let sampled = [
        "analysis.uncertainty=monte-carlo",
        "analysis.strain_averaging=sublayer",
        "monte_carlo.samples=16",
        "monte_carlo.check_samples=4",
    ];
    let [shared, full] = ["monte_carlo.model=reduced", "monte_carlo.model=full"]
        .map(|model| wall(&[&small, &sampled, &[model]]));
    for soil in ["linear", "equivalent_linear"] {
        for name in ["top_displacement", "relative_displacement", "tilt", "thrust"] {
            let key = format!("analyses.{soil}.responses.{name}.monte_carlo.mean");
            let ratio = number(&shared, &key) / number(&full, &key);
            assert!((ratio - 1.0).abs() < 5e-3, "{key}: {ratio}");
        }
    }
}

#[test]
fn on_a_flat_site_sublayers_follow_strain_by_element() {
    let scratch = Scratch::new();
    scratch.copy_in("examples");
    let site = example("layered-site").replace("records/", "examples/records/");
    let [sliced, each] = ["sublayer", "element"].map(|averaging| {
        scratch.run(
            &site,
            &[
                "mesh.element_size=",
                "excitation.peak_acceleration='0.3 g'",
                &format!("analysis.strain_averaging={averaging}"),
            ],
        )
    });
    for name in ["surface_displacement", "surface_acceleration"] {
        let key = format!("analyses.equivalent_linear.responses.{name}.max_abs");
        let ratio = number(&sliced, &key) / number(&each, &key);
        assert!((ratio - 1.0).abs() < 0.03, "{name}: {ratio}");
    }
}

/// The complex transfer function of a response at the lowest frequency, which is all but static.
fn when_static(results: &Value, name: &str) -> f64 {
    let of = |part: &str| {
        number(results, &format!("analyses.linear.responses.{name}.transfer_function.{part}.0"))
    };
    of("magnitude") * of("phase").to_radians().cos()
}

#[test]
fn the_forces_on_an_embedded_wall_balance_its_inertia() {
    let results = wall(&[&LINEAR, &UNBOUNDED, &["domain.embedment=1.5"]]);
    let mass = 2300.0 * 6.0 * (0.5 + 3.57) / 2.0;
    let pushed = when_static(&results, "base_shear") + when_static(&results, "front_force")
        - when_static(&results, "thrust");
    assert!((pushed / mass - 1.0).abs() < 0.02, "{pushed} against {mass}");
    let lean =
        when_static(&results, "top_displacement") - when_static(&results, "heel_displacement");
    assert!((when_static(&results, "tilt") * 6.0 / lean - 1.0).abs() < 1e-9);
}

#[test]
fn a_bare_stem_carries_its_own_inertia() {
    let bare = [
        "wall={height=6, top_width=0.5, base_width=4, cantilever={slab_thickness=0.6, \
         toe_length=1.5, heel_length=2}}",
        "materials.backfill={density=1e-3, youngs_modulus=1e3, poisson_ratio=0.3, \
         damping_ratio=0.05}",
        "correlations=[]",
    ];
    let results = wall(&[&LINEAR, &UNBOUNDED, &bare]);
    let (height, mass) = (5.4, 2300.0 * 0.5 * 5.4);
    for (name, expected) in [("stem_shear", mass), ("stem_moment", mass * height / 2.0)] {
        let ratio = when_static(&results, name) / expected;
        assert!((ratio.abs() - 1.0).abs() < 0.02, "{name}: {ratio}");
    }
}

#[test]
fn a_wall_of_no_weight_moves_with_the_free_field() {
    let weightless = |name: &str, modulus: f64| {
        format!(
            "materials.{name}={{density=1e-3, youngs_modulus={modulus}, poisson_ratio=0.3, \
             damping_ratio=0.05}}"
        )
    };
    let [wall_keys, backfill] = [weightless("wall", 1e6), weightless("backfill", 1e3)];
    let results = wall(&[&LINEAR, &UNBOUNDED, &[&wall_keys, &backfill, "correlations=[]"]]);
    let of = |key: &str| number(&results, &format!("analyses.linear.{key}"));
    let top = of("responses.top_displacement.rms");
    assert!(of("responses.relative_displacement.rms") < 0.01 * top);
    assert!((of("free_field.displacement") / top - 1.0).abs() < 0.01);
}
