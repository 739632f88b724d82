//! Bare numbers in the wrong unit.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use crate::harness::{Scratch, data_case};

#[test]
fn a_likely_slip_is_named_with_its_meaning() {
    let (small, rigid) = (data_case("small-wall"), data_case("pseudo-static"));
    let sources = "[hazard]\nattenuation = {b1 = '2000 cm/s^2', b2 = 0.8, b3 = 2}\n\
        sources = [{distance = '20 km', min_magnitude = 4, max_magnitude = 7, b_value = 1}]";
    let slips: [(&str, &str, &str); 21] = [
        (&small, "excitation.peak_acceleration=0.3", "\"0.3 g\""),
        (&small, "excitation.rms_acceleration=0.1", "\"0.1 g\""),
        (&small, "excitation.ground_acceleration=0.24", "\"0.24 g\""),
        (&small, "excitation.accelerations=[0.3, 0.75, 0.2]", "\"0.75 g\""),
        (&small, "excitation.ground_omega=2.6", "\"2.6 Hz\""),
        (&small, "materials.foundation.density=19", "`unit_weight`"),
        (&small, "materials.foundation.density=120", "\"120 pcf\""),
        (&small, "materials.foundation.unit_weight=1800", "`density`"),
        (&small, "materials.foundation.youngs_modulus=2.96e11", "power of ten"),
        (&small, "materials.foundation.youngs_modulus={mean='296 MPa', std=30}", "\"30 MPa\""),
        (&small, "materials.wall.youngs_modulus=2e7", "kPa"),
        (
            &small,
            "materials.backfill.curves={model='tabulated', strains=[1e-4, 0.01, 0.1], \
             modulus_ratios=[1, 0.75, 0.3], damping_ratios=[0.01, 0.05, 0.15]}",
            "percent",
        ),
        (&small, "reliability.limits.top_displacement=15", "\"15 cm\""),
        (&small, "reliability.limits.thrust=400", "\"400 kN/m\""),
        (
            &small,
            "sweep.parameters={key='excitation.rms_acceleration', values=[0.05, 0.1]}",
            "\"0.1 g\"",
        ),
        (&rigid, "pseudo_static.base_friction=0.52", "\"0.52 rad\""),
        (&rigid, "pseudo_static.base_adhesion=20", "\"20 kPa\""),
        (&rigid, "materials.backfill.cohesion=15", "\"15 kPa\""),
        (&rigid, "wall.base_width=3000", "\"3000 mm\""),
        (&rigid, "domain.depth=12000", "\"12000 mm\""),
        (sources, "hazard.attenuation.b4=25", "\"25 km\""),
    ];
    let scratch = Scratch::new();
    for (case, slip, meaning) in slips {
        scratch
            .check(case, &[slip])
            .exits(0, &[slip.split('=').next().unwrap(), "far from usual", meaning]);
    }
    scratch
        .check(&data_case("hazard-in-g"), &[])
        .exits(0, &["hazard.curve.peak_accelerations", "\"1.5 g\""]);
}

#[test]
fn a_unit_silences_the_doubt_and_a_bare_number_stays_si() {
    let (scratch, case) = (Scratch::new(), data_case("small-wall"));
    let [bare, stated] = ["0.3", "'0.3 m/s^2'"]
        .map(|peak| scratch.run(&case, &[&format!("excitation.peak_acceleration={peak}")]));
    assert_eq!(bare["analyses"], stated["analyses"]);
    assert!(bare["warnings"].to_string().contains("unusual-value"));
    assert!(!stated["warnings"].to_string().contains("unusual-value"));
    let swept = scratch
        .run(&case, &["sweep.parameters={key='excitation.rms_acceleration', values=['0.01 g']}"]);
    assert!(!swept.to_string().contains("far from usual"));
}

#[test]
fn the_warning_comes_before_the_solving() {
    let scratch = Scratch::new();
    scratch.write("case.toml", data_case("small-wall"));
    let mut command =
        scratch.command(&["run", "case.toml", "--set", "mesh=", "--set", "wall.height=6000"]);
    let mut child = command.stderr(Stdio::piped()).spawn().unwrap();
    let first = BufReader::new(child.stderr.take().unwrap()).lines().next().unwrap().unwrap();
    child.kill().and_then(|()| child.wait()).unwrap();
    assert!(first.contains("\"6000 mm\"") && !scratch.path("out/results.json").exists(), "{first}");
}

#[test]
fn a_backslash_in_a_path_gets_a_hint() {
    let case = data_case("small-wall")
        .replace("spectrum = \"kanai-tajimi\"", r#"record = "data\tabas.AT2""#);
    Scratch::new().check(&case, &[]).exits(2, &["backslash", "single quotes"]);
}
