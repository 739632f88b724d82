//! `quakewall motion`, and runs under real records.

use std::path::Path;

use serde_json::Value;

use crate::harness::{Scratch, example, number, project, warns};

const GAL: f64 = 1.0 / 980.665;

pub fn motion(file: &Path, flags: &[&str]) -> Value {
    let arguments = [&["motion", file.to_str().unwrap(), "--json"], flags].concat();
    serde_json::from_str(&Scratch::new().quakewall(&arguments).succeeds().stdout).unwrap()
}

#[test]
fn a_sine_has_its_closed_form_measures() {
    let scratch = Scratch::new();
    let omega = std::f64::consts::TAU * 2.0;
    let column: String =
        (0..=4000).map(|k| format!("{}\r\n", 0.1 * (omega * f64::from(k) * 0.005).sin())).collect();
    scratch.write("séisme 1/a record.txt", column.replace('.', ","));
    let found = motion(
        &scratch.path("séisme 1/a record.txt"),
        &["--dt", "5 ms", "--unit", "g", "--periods", "0.5"],
    );
    let amplitude = 0.980_665;
    for (key, expected) in [
        ("points", 4001.0),
        ("dt", 0.005),
        ("pga_g", 0.1),
        ("pgv", 2.0 * amplitude / omega),
        ("arias_intensity", std::f64::consts::FRAC_PI_2 * 0.1 * amplitude * 10.0),
        ("significant_duration", 18.0),
        ("response_spectrum.pseudo_acceleration_g.0", 1.0),
    ] {
        assert!((number(&found, key) / expected - 1.0).abs() < 1e-3, "{key}");
    }
}

#[test]
fn what_a_record_leaves_open_is_asked_for() {
    let scratch = Scratch::new();
    scratch.write("bare.txt", "0.1\n-0.2\n0.1\n");
    scratch.quakewall(&["motion", "bare.txt"]).exits(2, &["bare.txt", "--dt", "--unit"]);
    scratch
        .quakewall(&["motion", "bare.txt", "--dt", "-1", "--unit", "g"])
        .exits(2, &["--dt", "above 0"]);
    scratch
        .quakewall(&["motion", "bare.txt", "--dt", "0.01", "--unit", "m"])
        .exits(2, &["wrong unit"]);
    scratch
        .try_run(&example("woodland-hills"), &["excitation.record=bare.txt", "excitation.dt=0.01"])
        .exits(2, &["bare.txt", "`unit`"]);
    scratch.write("wide.csv", "time（s）,acceleration（g）\n０.００,0.1\n0.01,-0.2\n");
    assert_eq!(number(&motion(&scratch.path("wide.csv"), &[]), "points"), 2.0);
}

#[test]
#[ignore = "needs ../shared/data"]
fn the_agencies_records_have_their_counts_and_peaks() {
    let bare: &[&str] = &["--dt", "0.01", "--unit", "g"];
    let records: [(&str, &[&str], f64, f64, f64); 18] = [
        ("ChiChi.txt", &["--unit", "g"], 11800.0, 0.005, 0.182_87),
        ("20180212_211557_WPWS_20.V2A", &[], 5800.0, 0.02, 4.16 * GAL),
        ("20180212_211557_WPWS_20.V2A", &["--channel", "S74E"], 5800.0, 0.02, 19.4 * GAL),
        ("20180212_211557_WPWS_20.V2A", &["--channel", "up"], 5800.0, 0.02, 2.73 * GAL),
        ("RSN960_NORTHR_LOS270.AT2", &[], 1999.0, 0.01, 0.471_626),
        ("HOW330.AT2", &[], 2999.0, 0.01, 0.163_312),
        ("GIL067.AT2", &[], 7991.0, 0.005, 0.357_029),
        ("RSN763_LOMAP_GIL067.AT2", &[], 7999.0, 0.005, 0.358_533),
        ("H-E12140.AT2", &[], 7802.0, 0.005, 0.143_328),
        ("elCentro.at2", &[], 1559.0, 0.02, 0.318_82),
        ("Northridge_1994_CNP-106.txt", bare, 2492.0, 0.01, 0.355_79),
        ("Northridge_1994_CNP-196.txt", bare, 2484.0, 0.01, 0.420_287),
        ("0111a.smc", &[], 6001.0, 0.005, 104.41 * GAL),
        ("ce36456p_CE36456.V2", &[], 3251.0, 0.02, 267.957 * GAL),
        ("ce36456p_CE36456.V2", &["--channel", "up"], 3250.0, 0.02, 94.805 * GAL),
        ("ce36456p_CE36456.V2", &["--channel", "3"], 3250.0, 0.02, 256.231 * GAL),
        ("AOM0051801241951.EW", &[], 9500.0, 0.01, 29.070 * GAL),
        ("HL.DLFA..HNE.D.20190728.160908.C.ACC.ASC", &[], 13876.0, 0.005, 0.227_973 * GAL),
    ];
    for (name, flags, points, dt, peak) in records {
        let found = motion(&project(&format!("../shared/data/records/{name}")), flags);
        assert_eq!((number(&found, "points"), number(&found, "dt")), (points, dt), "{name}");
        assert!((number(&found, "pga_g") / peak - 1.0).abs() < 2e-5, "{name}");
        let is_vertical = flags.contains(&"up");
        assert_eq!(warns(&found, "vertical-record"), is_vertical, "{name}");
        assert!(
            !warns(&found, "record-peak-differs") && !warns(&found, "uncorrected-record"),
            "{name}"
        );
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn the_measures_of_slammers_records_are_the_published_ones() {
    let folder = project("../shared/data/slammer");
    let files: Vec<_> =
        std::fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    let rows: Vec<_> = csv::Reader::from_path(folder.join("gm_summary.csv"))
        .unwrap()
        .into_records()
        .map(Result::unwrap)
        .collect();
    assert_eq!(rows.len(), 18);
    for row in rows {
        let earthquake = row[0].replace('.', "").replace(' ', "_");
        let start: String = earthquake.split(',').next().unwrap().chars().take(15).collect();
        let is_its =
            |name: &str| name.starts_with(&start) && name.ends_with(&format!("{}.csv", &row[1]));
        let file =
            files.iter().find(|path| is_its(path.file_name().unwrap().to_str().unwrap())).unwrap();
        let found = motion(file, &["--periods", "0"]);
        // Each tolerance is 1% and the table's last digit. Its velocities are in cm/s, and are not
        // from the trapezoidal rule, which loses up to 1.5% more at steps of 0.02 s.
        let coarse_step =
            if &row[2] == "0.02" { 0.015 * row[7].parse::<f64>().unwrap() } else { 0.0 };
        for (column, key, factor, digit) in [
            (2, "dt", 1.0, 0.0),
            (4, "arias_intensity", 1.0, 1e-3),
            (5, "significant_duration", 1.0, 0.1),
            (6, "pga_g", 1.0, 1e-3),
            (7, "pgv", 100.0, 0.1 + coarse_step),
        ] {
            let (ours, published) =
                (factor * number(&found, key), row[column].parse::<f64>().unwrap());
            assert!(
                (ours - published).abs() <= 0.01 * published + digit,
                "{earthquake} {key}: {ours}"
            );
        }
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn woodland_hills_under_the_canoga_park_record() {
    let record = format!(
        "excitation.record={}",
        project("../shared/data/records/Northridge_1994_CNP-106.txt").display()
    );
    let overrides =
        [record.as_str(), "excitation.dt=0.01", "excitation.unit=g", "analysis.soil=linear"];
    let results = Scratch::new().run(&example("woodland-hills"), &overrides);
    let top = number(&results, "analyses.linear.responses.top_displacement.max_abs");
    assert!((top / 0.0299 - 1.0).abs() < 0.02, "{top}");
}
