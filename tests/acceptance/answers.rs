//! What a run says of its own answer: the estimate that leads, and the reasons to doubt it.

use serde_json::Value;

use crate::harness::{Scratch, data_case, example, number, warns};

const TOP: &str = "analyses.linear.responses.top_displacement";
const UNCERTAIN: &str =
    "materials.foundation.youngs_modulus={mean=2.964e8, cov=0.3, distribution='lognormal'}";

fn small_wall(changes: &[&str]) -> Value {
    Scratch::new().run(&data_case("small-wall"), changes)
}

#[test]
fn forces_beyond_the_contact_are_warned_of_in_strong_shaking_only() {
    let [weak, strong] =
        [0.02, 1.0].map(|rms| small_wall(&[&format!("excitation.rms_acceleration='{rms} m/s^2'")]));
    assert!(!warns(&weak, "beyond-contact") && warns(&strong, "beyond-contact"));
    let text = strong["warnings"].to_string();
    assert!(
        text.contains("times") && text.contains("generous") && text.contains("nonlinear"),
        "{text}"
    );
}

#[test]
fn a_thin_embedment_cannot_carry_the_force_on_it() {
    let results = small_wall(&["domain.embedment=0.05"]);
    assert!(results["warnings"].to_string().contains("front"), "{}", results["warnings"]);
    assert!(number(&results, "analyses.linear.responses.front_force.rms") > 0.0);
}

#[test]
fn one_strain_for_a_deep_stratum_is_warned_of() {
    let [whole, sliced] = ["stratum", "sublayer"].map(|averaging| {
        let changes =
            ["analysis.uncertainty=[]", &format!("analysis.strain_averaging={averaging}")];
        Scratch::new().run(&example("reference-wall"), &changes)
    });
    assert!(warns(&whole, "uneven-strain") && !warns(&sliced, "uneven-strain"));
}

#[test]
fn many_independent_slices_get_a_hint() {
    let layers: Vec<String> =
        (0..8).map(|k| format!("{{material='s{k}', thickness=1.5}}")).collect();
    let mut changes = vec![
        format!("domain.foundation_layers=[{}]", layers.join(",")),
        "materials.foundation=".into(),
        "analysis.uncertainty=perturbation".into(),
    ];
    changes.extend((0..8).map(|k| {
        format!(
            "materials.s{k}={{density=1900, shear_wave_velocity={{mean={}, cov=0.15}}, \
             poisson_ratio=0.3, damping_ratio=0.03}}",
            220 + 10 * k
        )
    }));
    assert!(warns(
        &small_wall(&changes.iter().map(String::as_str).collect::<Vec<_>>()),
        "independent-layers"
    ));
}

#[test]
fn a_resolved_sampled_estimate_leads_and_the_fragility_keeps_the_field() {
    let results = small_wall(&[
        "random_fields.foundation={cov=0.5, horizontal_length=20, vertical_length=4}",
        "analysis.uncertainty=monte-carlo",
        "monte_carlo.samples=48",
        "mesh.order=1",
        "reliability.limits.top_displacement=0.02",
        "excitation.rms_acceleration=",
        "excitation.peak_acceleration='0.3 g'",
        "fragility.peak_accelerations=['0.2 g', '0.3 g']",
    ]);
    let best = number(&results, &format!("{TOP}.reliability.best.failure_probability"));
    let sampled =
        number(&results, &format!("{TOP}.monte_carlo.reliability.vanmarcke.failure_probability"));
    let at_means = number(&results, &format!("{TOP}.reliability.vanmarcke.failure_probability"));
    assert!(best == sampled && best > 1.5 * at_means, "{best}, {sampled}, {at_means}");
    let curve = &results["fragility"]["transient"]["linear"]["top_displacement"];
    assert!(
        (number(curve, "points.1.failure_probability") - best).abs() < 0.02,
        "{curve} against {best}"
    );
}

#[test]
fn a_limit_far_away_does_not_govern_and_its_probability_is_a_bound() {
    let scratch = Scratch::new();
    let changes = [
        UNCERTAIN,
        "analysis.uncertainty=[perturbation, form]",
        "reliability.limits.top_displacement='50 m'",
    ];
    let ending = scratch.try_run(&data_case("small-wall"), &changes).succeeds();
    assert!(warns(&scratch.json("out/results.json"), "limit-does-not-govern"));
    assert!(ending.stdout.contains("< 1e-12"), "{}", ending.stdout);
}

#[test]
fn a_design_on_a_key_that_hardly_matters_is_warned_of() {
    let design = |key: &str, between: &str, target: f64| {
        let keys = format!("design={{key='{key}', between={between}, target={target}}}");
        small_wall(&["reliability.limits.top_displacement='2.5 cm'", "mesh.order=1", &keys])
    };
    let index = number(
        &design("wall.top_width", "[0.5, 0.6]", 0.0),
        &format!("{TOP}.reliability.best.beta"),
    );
    let idle = design("wall.top_width", "[0.4, 0.8]", index);
    let telling = design("excitation.rms_acceleration", "[0.5, 3.0]", 3.0);
    assert!(warns(&idle, "design-insensitive") && !warns(&telling, "design-insensitive"));
}

#[test]
fn a_wall_that_barely_stands_is_warned_of() {
    let run = |changes: &[&str]| {
        Scratch::new()
            .run(&example("pseudo-static"), &[&["pseudo_static.reliability=[]"], changes].concat())
    };
    let slippery = ["pseudo_static.base_friction=5"];
    assert!(!warns(&run(&[]), "unstable-at-rest") && warns(&run(&slippery), "unstable-at-rest"));
}

#[test]
fn the_sliding_formulas_take_the_peaks_of_the_motion_that_the_case_names() {
    let [input, wall] = ["input", "wall"].map(|motion| {
        let changes = [
            "analysis.soil=linear",
            "analysis.uncertainty=[]",
            "reliability.limits={}",
            &format!("permanent_displacement.motion={motion}"),
        ];
        number(
            &Scratch::new().run(&example("wall-on-sand"), &changes),
            "permanent_displacement.peak_acceleration",
        )
    });
    assert!(wall > 1.3 * input, "{wall} against {input}");
}
