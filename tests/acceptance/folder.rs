//! No run loses a file.

use std::process::Stdio;

use crate::harness::{Scratch, data_case, example, project};

const HAZARD: &str = "PGA (g),annual rate\n0.05,0.014\n0.2,0.002\n0.8,0.00004\n";

#[test]
fn an_input_and_a_file_of_the_users_are_kept() {
    let scratch = Scratch::new();
    scratch.write("out/hazard.csv", HAZARD);
    let case = "[hazard.curve]\nfile = 'out/hazard.csv'";
    scratch.try_run(case, &[]).exits(2, &["`hazard.csv` (the case reads it)", "--out"]);
    scratch.run(&data_case("small-wall"), &[]);
    assert_eq!(scratch.read("out/hazard.csv"), HAZARD);

    for name in ["materials.csv", "report.html"] {
        let (written, path) = (scratch.read(&format!("out/{name}")), format!("out/{name}"));
        scratch.write(&path, "mine");
        scratch.try_run(&data_case("small-wall"), &[]).exits(2, &[name, "changed since"]);
        assert_eq!(scratch.read(&path), "mine");
        scratch.write(&path, written);
    }
    scratch.quakewall(&["run", "out/resolved-case.toml", "--out", "out"]).succeeds();
    scratch
        .quakewall(&["run", "out/resolved-case.toml", "--out", "out", "--set", "wall.height=5"])
        .exits(2, &["the case reads it"]);
}

#[test]
fn redrawing_keeps_a_report_of_the_users() {
    let scratch = Scratch::new();
    scratch.run(&example("pseudo-static"), &[]);
    scratch.write("mine/report.html", "mine");
    scratch.quakewall(&["report", "out", "--out", "mine"]).exits(2, &["not written by Quakewall"]);
    assert_eq!(scratch.read("mine/report.html"), "mine");
}

#[test]
fn an_exported_motion_that_is_read_stays() {
    let (scratch, case) = (Scratch::new(), data_case("small-wall"));
    scratch.run(&case, &["simulation={motions=10, export=2}"]);
    scratch.run(&case, &["excitation={record='out/motions/motion-0001.csv'}"]);
    scratch.run(&case, &[]);
    assert!(scratch.path("out/motions/motion-0001.csv").exists());
    assert!(!scratch.path("out/motions/motion-0002.csv").exists());
}

#[test]
fn a_file_named_as_a_checkpoint_stays() {
    let scratch = Scratch::new();
    scratch.write("out/checkpoint.jsonl", "{\"mine\": 1}\n");
    let sampled = ["analysis.uncertainty=monte-carlo", "materials.wall.density.cov=0.1"];
    scratch.try_run(&data_case("small-wall"), &sampled).exits(2, &["not a Quakewall checkpoint"]);
    assert_eq!(scratch.read("out/checkpoint.jsonl"), "{\"mine\": 1}\n");
}

#[test]
fn a_kill_while_writing_leaves_one_whole_run() {
    let scratch = Scratch::new();
    scratch.write("case.toml", data_case("small-wall"));
    let run = |folder: &str, height: u32| {
        let height = format!("wall.height={height}");
        let export = "simulation={motions=60, export=60}";
        let mut command = scratch.command(&[
            "run",
            "case.toml",
            "--out",
            folder,
            "--set",
            &height,
            "--set",
            export,
        ]);
        command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap()
    };
    let state = |folder: &str| {
        ["results.json", "responses.csv", "resolved-case.toml"]
            .map(|name| scratch.read(&format!("{folder}/{name}")))
    };
    for (folder, height) in [("5", 5), ("6", 6), ("out", 5)] {
        assert!(run(folder, height).wait().unwrap().success());
    }
    for attempt in 0..6 {
        let mut child = run("out", 6 - attempt % 2);
        let sign = scratch.path(["out/.writing/9", "out/.writing/plan"][attempt as usize / 3]);
        while !sign.exists() && child.try_wait().unwrap().is_none() {}
        child.kill().and_then(|()| child.wait()).unwrap();
        scratch.quakewall(&["report", "out"]).succeeds();
        assert!([state("5"), state("6")].contains(&state("out")));
        assert!(!scratch.path("out/.writing").exists());
    }
}

#[test]
fn an_export_does_not_replace_an_input() {
    let scratch = Scratch::new();
    scratch
        .write("record.csv", std::fs::read(project("examples/records/motion-0001.csv")).unwrap());
    scratch.write("case.toml", data_case("small-wall"));
    scratch
        .quakewall(&[
            "mesh",
            "case.toml",
            "--set",
            "excitation={record='record.csv'}",
            "--export",
            "record.csv",
        ])
        .exits(2, &["would overwrite"]);
}
