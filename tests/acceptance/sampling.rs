//! Sampling of the finite-element model, against closed forms and the full model.

use serde_json::Value;

use crate::harness::{Scratch, example, number, warns};

pub const SMALL: &str = include_str!("../data/small-wall.toml");
const TOP: &str = "analyses.linear.responses.top_displacement";

/// Leaves the small wall with no random input.
const FIXED: [&str; 3] = [
    "materials.foundation.density=1900",
    "materials.foundation.youngs_modulus=2e8",
    "materials.backfill.youngs_modulus=3e8",
];

fn top(results: &Value, key: &str) -> f64 {
    number(results, &format!("{TOP}.{key}"))
}

fn column(scratch: &Scratch, file: &str, header: &str) -> Vec<String> {
    let text = scratch.read(file);
    let mut table = csv::Reader::from_reader(text.as_bytes());
    let place = table.headers().unwrap().iter().position(|name| name == header).unwrap();
    table.records().map(|row| row.unwrap()[place].to_owned()).collect()
}

fn numbers(scratch: &Scratch, file: &str, header: &str) -> Vec<f64> {
    column(scratch, file, header).iter().map(|cell| cell.parse().unwrap()).collect()
}

#[test]
fn the_reference_wall_has_the_moments_of_an_independent_solver() {
    let results = Scratch::new().run(
        &example("reference-wall"),
        &[
            "analysis={soil='linear', uncertainty=['perturbation', 'monte-carlo']}",
            "mesh={element_size=3, order=1}",
            "monte_carlo={samples=1024, scheme='sobol'}",
        ],
    );
    assert_eq!(top(&results, "monte_carlo.samples"), 1024.0);
    assert!((top(&results, "monte_carlo.mean") / top(&results, "rms") - 1.010).abs() < 0.003);
    assert!((top(&results, "monte_carlo.cov") - 0.118).abs() < 0.003);
    for (place, step) in [0.01, 0.1, 1.0].into_iter().enumerate() {
        let error = |key| top(&results, &format!("monte_carlo.perturbation_errors.{place}.{key}"));
        assert_eq!(error("step"), step);
        assert!((-0.06..0.0).contains(&error("std")), "{}", error("std"));
    }
    let check = |key| number(&results, &format!("analyses.linear.sampling.reduced_model.{key}"));
    assert_eq!(check("checked_samples"), 50.0);
    assert!((1e-12..1e-3).contains(&check("worst_error.displacement")));
}

#[test]
fn the_reduced_model_gives_every_sample_as_the_full_one_does() {
    let run = |model: &str| {
        let scratch = Scratch::new();
        let model = format!("monte_carlo.model={model}");
        scratch.run(SMALL, &["analysis.soil=equivalent-linear", "monte_carlo.samples=50", &model]);
        scratch
    };
    let (reduced, full) = (run("reduced"), run("full"));
    for (header, tolerance) in [("top_displacement rms (m)", 1e-3), ("thrust rms (N/m)", 1e-2)] {
        let [found, exact] =
            [&reduced, &full].map(|run| numbers(run, "out/samples-equivalent-linear.csv", header));
        let worst = found.iter().zip(&exact).map(|(a, b)| (a / b - 1.0).abs()).fold(0.0, f64::max);
        assert!(found.len() == 50 && 0.0 < worst && worst < tolerance, "{header}: {worst}");
    }
}

/// Linear soil responds in proportion to the shaking. With that alone random and lognormal, each
/// rms is lognormal too, and the average of first passage is a quadrature, which perturbation does.
#[test]
fn every_method_meets_the_closed_form_for_a_random_intensity() {
    let run = |limit: &str| {
        let changes = [
            "excitation.rms_acceleration={mean=1, cov=0.2, distribution='lognormal'}",
            "analysis.uncertainty=[perturbation, monte-carlo, importance-sampling]",
            "monte_carlo={samples=512, importance_samples=256, check_samples=10, scheme='sobol'}",
            limit,
        ];
        Scratch::new().run(SMALL, &[&FIXED[..], &changes].concat())
    };
    let exact = |results: &Value| top(results, "reliability.vanmarcke_with_scatter.beta");

    let likely = run("reliability.limits.top_displacement={mean=0.022, cov=0.1}");
    let median = top(&likely, "rms") / 1.04_f64.sqrt();
    assert!((top(&likely, "monte_carlo.quantiles.1.value") / median - 1.0).abs() < 0.005);
    assert!((top(&likely, "monte_carlo.cov") - 0.2).abs() < 0.004);
    let averaged = top(&likely, "monte_carlo.reliability.vanmarcke.beta");
    assert!(exact(&likely) < 2.5 && (averaged - exact(&likely)).abs() < 0.02, "{averaged}");

    let rare = run("reliability.limits.top_displacement=0.07");
    assert!(exact(&rare) > 4.5);
    assert!((top(&rare, "importance_sampling.beta") - exact(&rare)).abs() < 0.01);
    assert!((top(&rare, "form.beta") - exact(&rare)).abs() < 0.05);
    let top = &rare["analyses"]["linear"]["responses"]["top_displacement"];
    assert_eq!(top["form"]["status"], "converged");
    assert_eq!(top["importance_sampling"]["status"], "resolved");
    assert_eq!(top["monte_carlo"]["reliability"]["vanmarcke"]["status"], "too-few-samples");
}

#[test]
fn sobol_indices_of_small_scatter_are_the_squared_shares_of_perturbation() {
    let changes =
        ["analysis.uncertainty=[perturbation, sobol-indices]", "monte_carlo.sobol_samples=512"];
    let results = Scratch::new().run(SMALL, &changes);
    let top = &results["analyses"]["linear"]["responses"]["top_displacement"];
    let shares = top["perturbation"]["contributions"].as_object().unwrap();
    for (key, share) in shares {
        let expected = (share.as_f64().unwrap() / number(top, "perturbation.cov")).powi(2);
        for index in ["first_order.value", "total.value"] {
            let found = number(&top["sobol_indices"][key], index);
            assert!((found - expected).abs() < 0.06, "{key} {index}: {found} {expected}");
        }
    }
    assert_eq!(shares.len(), 3);
}

#[test]
fn a_field_of_endless_correlation_is_one_random_modulus_and_a_short_one_averages_out() {
    let run = |change: &str| {
        let changes = ["monte_carlo={samples=64, scheme='sobol'}", change];
        Scratch::new().run(SMALL, &[&FIXED[..], &changes].concat())
    };
    let field = |length: f64| {
        let lengths = format!("horizontal_length={length}, vertical_length={length}");
        run(&format!("random_fields.foundation={{cov=0.2, {lengths}}}"))
    };
    let single =
        run("materials.foundation.youngs_modulus={mean=2e8, cov=0.2, distribution='lognormal'}");
    let (endless, short) = (field(1e8), field(5.0));
    let std = |results| top(results, "monte_carlo.std");
    assert!((std(&endless) / std(&single) - 1.0).abs() < 1e-3);
    assert!(std(&short) < 0.8 * std(&single));
    let kept = number(&short, "analyses.linear.sampling.random_fields.foundation.variance_kept");
    assert!((0.95..0.96).contains(&kept), "{kept}");
    // Without perturbation, the peak's scatter is the sampled one.
    assert!(top(&single, "peak.std") > 1.2 * top(&single, "peak.std_without_scatter"));
}

#[test]
fn unphysical_samples_are_counted_listed_and_bound_the_probability() {
    let scratch = Scratch::new();
    let results = scratch.run(SMALL, &["materials.backfill.damping_ratio={mean=0.05, cov=0.8}"]);
    let file = "out/samples-linear.csv";
    let damping = numbers(&scratch, file, "materials.backfill.damping_ratio");
    let negative: Vec<usize> = (0..200).filter(|&index| damping[index] < 0.0).collect();
    let statuses = column(&scratch, file, "status");
    assert!((0..200).filter(|&index| statuses[index] == "unphysical").eq(negative.clone()));
    assert_eq!(top(&results, "monte_carlo.samples"), (200 - negative.len()) as f64);

    let listed = results["analyses"]["linear"]["sampling"]["rejected"].as_array().unwrap();
    assert_eq!(listed.len(), negative.len());
    assert_eq!(listed[0]["inputs"]["materials.backfill.damping_ratio"], damping[negative[0]]);
    let found = |key| top(&results, &format!("monte_carlo.reliability.vanmarcke.{key}"));
    let share = negative.len() as f64 / 200.0;
    let if_safe = found("failure_probability") * (1.0 - share);
    assert!((found("bounds_with_rejected.0") - if_safe).abs() < 1e-12);
    assert!((found("bounds_with_rejected.1") - if_safe - share).abs() < 1e-12);
    assert!(warns(&results, "rejected-samples"));
}

#[test]
fn the_result_is_the_same_on_any_number_of_threads() {
    let scratch = Scratch::new();
    scratch.write("case.toml", SMALL);
    let [one, three] = ["1", "3"].map(|threads| {
        let soil = "analysis.soil=equivalent-linear";
        let methods = "analysis.uncertainty=[monte-carlo, form]";
        scratch
            .quakewall(&["run", "case.toml", "--threads", threads, "--set", soil, "--set", methods])
            .succeeds();
        (scratch.read("out/results.json"), scratch.read("out/samples-equivalent-linear.csv"))
    });
    assert!(one == three);
}

#[test]
fn a_study_that_cannot_be_done_says_why() {
    let scratch = Scratch::new();
    let field = "random_fields.foundation={cov=0.2, horizontal_length=9, vertical_length=3}";
    let bad: [(&[&str], &str); 4] = [
        (&["monte_carlo.samples=2e6"], "`monte_carlo.samples`"),
        (&[field, "monte_carlo.model=reduced"], "cannot be used with random fields"),
        (&[&field.replace("foundation", "clay")], "`random_fields.clay`"),
        (&["analysis.uncertainty=form", "reliability="], "need a limit"),
    ];
    for (changes, phrase) in bad {
        scratch.try_run(SMALL, changes).exits(2, &[phrase]);
    }
    let unreachable = ["monte_carlo.force_tolerance=1e-14", "monte_carlo.check_samples=2"];
    scratch.try_run(SMALL, &unreachable).exits(3, &["still misses the full one"]);
}
