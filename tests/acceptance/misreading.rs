//! Records and tables that could be taken for what they are not.

use serde_json::Value;

use crate::harness::{Ending, Scratch, data_case, number, project, warns};
use crate::records::motion;

/// A file of tests/data/records, then flags.
fn split(line: &str) -> (std::path::PathBuf, Vec<&str>) {
    let mut words = line.split(' ');
    (project(&format!("tests/data/records/{}", words.next().unwrap())), words.collect())
}

fn read(line: &str) -> Value {
    let (file, flags) = split(line);
    motion(&file, &flags)
}

fn refused(line: &str) -> Ending {
    let (file, flags) = split(line);
    Scratch::new().quakewall(&[&["motion", file.to_str().unwrap()], &flags[..]].concat())
}

#[test]
fn one_rule_finds_the_component_and_the_processing() {
    for line in ["cosmos-usgs-labels.V2c", "csmip-Z-first.V2", "table-ZNE.csv", "cosmos-good.V2c"] {
        let found = read(line);
        assert!((number(&found, "pga_g") - 0.2).abs() < 0.005, "{line}");
        assert!(
            !warns(&found, "vertical-record") && !warns(&found, "uncorrected-record"),
            "{line}"
        );
    }
    for line in [
        "peer-UD.AT2",
        "peer-community.AT2",
        "three-components.txt --channel 2",
        "v-n90e-n00e.txt --channel 1",
    ] {
        assert!(warns(&read(line), "vertical-record"), "{line}");
    }
    for line in ["cosmos-uncorrected.V1c", "esm-unprocessed.ASC"] {
        assert!(warns(&read(line), "uncorrected-record"), "{line}");
    }
}

#[test]
fn every_layout_gives_the_pulse() {
    let layouts = [
        "five-a-line.txt --channel rows --dt 0.01 --unit g",
        "unit-in-peak-line.txt --unit gal",
        "count-then-dt-lines.txt --unit gal",
        "count-dt-one-column.txt --unit g",
        "count-dt-two-columns.txt --unit g",
        "touching-fields.txt",
        "acceleration-in-g.AT2",
        "commented-v2-lines.txt",
        "three-components.txt",
        "v-n90e-n00e.txt",
    ];
    for line in layouts {
        let found = read(line);
        assert_eq!([number(&found, "points"), number(&found, "dt")], [200.0, 0.01], "{line}");
        assert!((number(&found, "pga_g") - 0.24511).abs() < 1e-5, "{line}");
        assert!((number(&found, "pgv") - 0.1936).abs() < 1e-4, "{line}");
        assert!(!warns(&found, "record-peak-differs"), "{line}");
    }
}

#[test]
fn what_is_no_record_is_refused_with_the_cause() {
    let faults = [
        ("cosmos-null.V2c", "null"),
        ("spectrum-as-record.csv", "spectr"),
        ("strain-as-record.csv --unit g", "strain"),
        ("five-a-line.txt --dt 0.01 --unit g", "--channel rows"),
        ("five-a-line.txt --channel 1 --dt 0.01 --unit g", "--channel rows"),
        ("unit-in-peak-line.txt --channel rows --unit gal", "one point for each row"),
        ("volume-1-other-title.V1", "uncorrected"),
    ];
    for (line, cause) in faults {
        refused(line).exits(2, &[cause]);
    }
    let scratch = Scratch::new();
    let foreign: [(&[u8], &str); 3] = [
        (
            b"000001D STA  00HNZXX\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0",
            "miniSEED",
        ),
        (b"\x89HDF\r\n", "HDF5"),
        (b"<?xml version", "XML"),
    ];
    for (bytes, name) in foreign {
        scratch.write("record", bytes);
        scratch.quakewall(&["motion", "record"]).exits(2, &[name]);
    }
}

fn hazard(path: &str) -> String {
    format!("[hazard.curve]\nfile = '{}'", project(path).display())
}

fn at_years(results: &Value, years: f64) -> f64 {
    let found = results["hazard"]["return_periods"]
        .as_array()
        .unwrap()
        .iter()
        .find(|found| found["years"] == years);
    number(found.unwrap(), "peak_acceleration") / 9.80665
}

#[test]
fn a_hazard_curve_is_read_by_its_whole_headings() {
    let scratch = Scratch::new();
    for name in [
        "rate-in-50-years",
        "openquake",
        "zero-tail",
        "annual-probability",
        "thousands",
        "ends-at-2475",
    ] {
        let results = scratch.run(&hazard(&format!("tests/data/tables/hazard-{name}.csv")), &[]);
        assert!((at_years(&results, 475.0) - 0.2).abs() < 2e-4, "{name}");
    }
    assert!((at_years(&scratch.json("out/results.json"), 2475.0) - 0.4).abs() < 1e-9);
    scratch.try_run(&hazard("tests/data/tables/hazard-sa.csv"), &[]).exits(2, &["spectral"]);

    let export =
        std::fs::read_to_string(project("tests/data/tables/hazard-openquake.csv")).unwrap();
    let case = "[hazard.curve]\nfile = 'curves.csv'";
    scratch.write("curves.csv", export.replace("'PGA'", "'SA(1.0)'"));
    scratch.try_run(case, &[]).exits(2, &["SA(1.0)"]);
    scratch.write("curves.csv", export + "11.0,45.5,0.0,1.0,0.9,0.5,0.1,0.01,0.0\n");
    scratch.try_run(case, &[]).exits(2, &["hazard.curve.site", "2 (11, 45.5)"]);
    for site in ["hazard.curve.site=2", "hazard.curve.site='11.0, 45.5'"] {
        assert!((at_years(&scratch.run(case, &[site]), 475.0) - 0.4).abs() < 4e-4);
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn the_usgs_export_gives_a_choice_of_site() {
    let (scratch, case) = (Scratch::new(), hazard("../shared/data/hazard/Set1-Case10.csv"));
    scratch.try_run(&case, &[]).exits(2, &["PEER S1-Area-Site2"]);
    let results = scratch.run(&case, &["hazard.curve.site=Site2"]);
    assert_eq!(number(&results, "hazard.rate"), 3.832_612_03e-2);
}

#[test]
fn a_spectrum_is_read_by_its_whole_headings() {
    let (scratch, case) = (Scratch::new(), data_case("spectrum"));
    let table = |name: &str| {
        format!("excitation.table={}", project(&format!("tests/data/{name}.csv")).display())
    };
    scratch.try_run(&case, &[&table("tables/spectrum-freq")]).exits(2, &["unit of a frequency"]);
    scratch
        .try_run(&case, &[&table("records/table-ZNE"), "excitation.channel=N"])
        .exits(2, &["holds times"]);
    let two = table("tables/spectrum-two-dampings");
    let choices: [(&[&str], f64); 3] = [
        (&[&two], 0.75),
        (&[&two, "excitation.oscillator_damping=0.02"], 0.9),
        (&[&two, "excitation.channel=2"], 0.9),
    ];
    for (overrides, plateau) in choices {
        let results = scratch.run(&case, overrides);
        let targets = results["excitation"]["compatible"]["target"].as_array().unwrap();
        let highest = targets.iter().filter_map(Value::as_f64).fold(0.0, f64::max);
        assert!((highest / 9.80665 - plateau).abs() < 1e-9, "{overrides:?}");
    }
}

#[test]
fn curves_from_a_file_are_those_of_the_lists() {
    let (scratch, case) = (Scratch::new(), data_case("small-wall"));
    let run = |curves: &str| {
        scratch.try_run(
            &case,
            &[
                "analysis.soil=equivalent-linear",
                &format!("materials.foundation.curves={{model='tabulated', {curves}}}"),
            ],
        )
    };
    let top = || {
        number(
            &scratch.json("out/results.json"),
            "analyses.equivalent_linear.responses.top_displacement.rms",
        )
    };
    run("strains=[1e-6, 1e-4, 1e-2], modulus_ratios=[1, 0.8, 0.2], damping_ratios=[0.01, 0.04, \
         0.2]")
    .succeeds();
    let listed = top();
    scratch.write(
        "sand.csv",
        "Sand\nDamping (%);Shear strain (%);G/Gmax\n1;0,0001;1\n4;0,01;0,8\n20;1;0,2\n",
    );
    run("file='sand.csv'").succeeds();
    assert!((top() / listed - 1.0).abs() < 1e-9);
    scratch.write("sand.csv", "strain,G/Gmax,damping (%)\n0.0001,1,1\n0.1,0.3,15\n");
    run("file='sand.csv'").exits(2, &["sand.csv", "whether it is in percent"]);
}
