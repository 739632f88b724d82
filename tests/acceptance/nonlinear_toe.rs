//! Walls on sand, which move by yielding under the toe: the mesh, dilation, loops and flutter.

use rayon::prelude::*;
use serde_json::Value;

use crate::harness::{Scratch, number, warns};
use crate::nonlinear::{MOVED, case, shaken, shared_case};

const MESH_ERROR: &str = "analyses.nonlinear.mesh_error";
const ON_SAND: [&str; 4] = [
    "materials.foundation.cohesion=0",
    "materials.foundation.friction_angle=35",
    "wall.base_width=2.4",
    "domain.embedment=0.8",
];

fn on_sand(changes: &[&str]) -> Value {
    shaken().run(&case("wall"), &[&ON_SAND, changes].concat())
}

#[test]
fn a_yielding_toe_is_resolved_and_its_mesh_error_is_that_of_a_finer_mesh() {
    let results = on_sand(&["analysis.convergence_check=true"]);
    let found = &results["analyses"]["nonlinear"];
    assert_eq!(found["mechanism"], "toe-yield");
    let shift = |rerun: &str| {
        number(found, &format!("convergence_check.{rerun}.shifts.residual_displacement")).abs()
    };
    let error = number(&results, MESH_ERROR);
    assert!((error - shift("finer_mesh")).abs() < 0.05, "{error} for {}", shift("finer_mesh"));
    assert!(shift("wider_domain") < 0.1 && number(found, "energy.error") < 0.02);
    assert!(!warns(&results, "mesh-error") && !warns(&results, "toe-yield"));

    let halved = number(&on_sand(&["mesh.nonlinear_element_size=0.4167"]), MOVED);
    assert!((halved / number(&results, MOVED) - 1.0).abs() < 0.1);
}

#[test]
fn a_mesh_that_is_too_coarse_is_told_with_the_size_to_take() {
    let results = on_sand(&["mesh.nonlinear_element_size=4"]);
    assert!(number(&results, MESH_ERROR) > 0.2);
    assert!(results["warnings"].to_string().contains("Try mesh.nonlinear_element_size = 2.0"));
}

#[test]
fn sand_dilates_at_its_friction_angle_less_thirty_degrees_which_strengthens_the_toe() {
    let [none, five, left_out] =
        ["foundation.dilation_angle=0", "foundation.dilation_angle=5", "foundation.cohesion=0"]
            .map(|change| {
                number(&on_sand(&["domain.embedment=0", &format!("materials.{change}")]), MOVED)
            });
    assert!(five == left_out && five < 0.97 * none, "{none}, {five}, {left_out}");
}

#[test]
fn loops_that_follow_the_curves_damp_less_and_are_shown() {
    let curves =
        ["foundation", "backfill"].map(|soil| format!("materials.{soil}.curves.model=darendeli"));
    let [masing, thinned] = ["masing", "curves"]
        .map(|loops| on_sand(&[&curves[0], &curves[1], &format!("analysis.hysteresis={loops}")]));
    // The strain of 1% is the curves' twenty-first.
    let excess = |results: &Value| {
        let soil = &results["analyses"]["nonlinear"]["soils"]["backfill"];
        number(soil, "model.damping_ratios.20") - number(soil, "given.damping_ratios.20")
    };
    assert!(excess(&masing) > 0.15 && excess(&thinned).abs() < 0.01);
    assert!(number(&thinned, "analyses.nonlinear.energy.error") < 0.02);
    assert!(number(&thinned, MOVED) > number(&masing, MOVED));
    assert!(!warns(&thinned, "assumed-damping-curve"));
    assert!(warns(&on_sand(&["analysis.hysteresis=curves"]), "assumed-damping-curve"));
}

#[test]
fn nearly_incompressible_soil_does_not_flutter() {
    let [usual, saturated] = [0.45, 0.499].map(|ratio| {
        let ratio = format!("materials.foundation.poisson_ratio={ratio}");
        on_sand(&[
            &ratio,
            "domain.embedment=0",
            "wall.base_width=2.8",
            "excitation.max_frequency=60",
        ])
    });
    for key in [MOVED, "analyses.nonlinear.responses.base_normal.max_abs"] {
        let ratio = number(&saturated, key) / number(&usual, key);
        assert!((ratio - 1.0).abs() < 0.15, "{key}: {ratio}");
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn the_contact_on_stiff_ground_does_not_flutter() {
    let [slow, all] = [25, 100].map(|cut_off| {
        let changes = [
            &format!("excitation.max_frequency={cut_off}"),
            "mesh.nonlinear_element_size=0.83",
            "permanent_displacement=",
        ];
        let results = Scratch::new().run(&shared_case("faults/flutter"), &changes);
        number(&results, "analyses.nonlinear.responses.base_normal.max_abs")
    });
    assert!(all < 1.5 * slow, "{all} for {slow}");
}

#[test]
#[ignore = "needs ../shared/data"]
fn halving_the_elements_hardly_moves_an_ordinary_wall() {
    let walls = [
        ("gravity", 6.0, 0.1),
        ("unembedded", 6.0, 0.15),
        ("water", 5.0, 0.1),
        ("low-cantilever", 4.0, 0.1),
        ("tall-cantilever", 9.0, 0.1),
        ("clay", 5.0, 0.1),
        ("random", 5.0, 0.1),
    ];
    walls.par_iter().for_each(|(name, height, allowed)| {
        let run = |change: &str| {
            let case = shared_case(&format!("cases/ordinary/{name}"));
            Scratch::new().run(&case, &["analysis.uncertainty=[]", change])
        };
        let usual = run("mesh={}");
        let halved = run(&format!("mesh.nonlinear_element_size={}", height / 12.0));
        let change = (number(&halved, MOVED) / number(&usual, MOVED) - 1.0).abs();
        assert!(change < *allowed, "{name}: {change}");
        assert!((number(&usual, MESH_ERROR) - change).abs() < 0.1, "{name}");
        assert!(number(&usual, "analyses.nonlinear.energy.error") < 0.02, "{name}");
        assert!(!warns(&usual, "mesh-error"), "{name}");
        if *name == "unembedded" {
            assert!((number(&halved, MOVED) / 0.233 - 1.0).abs() < 0.25);
        }
    });
}

#[test]
#[ignore = "needs ../shared/data"]
fn a_sliding_wall_moves_alike_at_any_poissons_ratio() {
    let runs = [(0.3, 1.0), (0.3, 0.5), (0.45, 1.0), (0.49, 1.0), (0.49, 0.5)];
    let run = |(ratio, size): &(f64, f64)| {
        let changes = [
            format!("materials.foundation.poisson_ratio={ratio}"),
            format!("materials.backfill.poisson_ratio={ratio}"),
            format!("mesh.nonlinear_element_size={size}"),
        ];
        let changes = changes.each_ref().map(String::as_str);
        number(&Scratch::new().run(&shared_case("cases/sliding-wall"), &changes), MOVED)
    };
    let moved: Vec<f64> = runs.par_iter().map(run).collect();
    assert!(moved.iter().all(|other| (other / moved[0] - 1.0).abs() < 0.15), "{moved:?}");
}
