//! A sampled study that is stopped, killed or changed before its end.

use std::process::{Child, Stdio};
use std::time::Duration;

use crate::harness::{Scratch, number};
use crate::sampling::SMALL;

const CHECKPOINT: &str = "out/checkpoint.jsonl";
const RUN: [&str; 6] = ["run", "case.toml", "--threads", "1", "--set", "monte_carlo.samples=1500"];

/// A run that has saved at least one more batch.
fn run_until_it_saves(scratch: &Scratch) -> Child {
    let lines = || {
        std::fs::read_to_string(scratch.path(CHECKPOINT)).unwrap_or_default().matches('\n').count()
    };
    let before = lines().max(1);
    let mut run =
        scratch.command(&RUN).stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
    while lines() <= before {
        assert!(run.try_wait().unwrap().is_none(), "the run ended before it could be stopped");
        std::thread::sleep(Duration::from_millis(2));
    }
    run
}

#[test]
fn a_killed_run_resumes_to_the_same_result_and_only_for_the_same_case() {
    let scratch = Scratch::new();
    scratch.write("case.toml", SMALL);
    let mut run = run_until_it_saves(&scratch);
    run.kill().unwrap();
    run.wait().unwrap();
    scratch.write(CHECKPOINT, scratch.read(CHECKPOINT) + r#"{"stage":"cut sh"#);

    let saved = scratch.read(CHECKPOINT);
    let changed = [&RUN[..], &["--set", "wall.height=4.5"]].concat();
    scratch.quakewall(&changed).exits(2, &["another case", "`wall.height` was 4.0 and is 4.5"]);
    assert_eq!(scratch.read(CHECKPOINT), saved);

    if cfg!(unix) {
        let run = run_until_it_saves(&scratch);
        let interrupt = format!("kill -INT {}", run.id());
        std::process::Command::new("sh").args(["-c", &interrupt]).status().unwrap();
        let ending = run.wait_with_output().unwrap();
        assert_eq!(ending.status.code(), Some(1));
        assert!(String::from_utf8_lossy(&ending.stderr).contains("to resume"));
    }

    scratch.quakewall(&RUN).exits(0, &["resuming from the checkpoint"]);
    assert!(!scratch.path(CHECKPOINT).exists());
    scratch.quakewall(&["run", "case.toml", "--out", "whole", RUN[4], RUN[5]]).succeeds();
    for file in ["results.json", "samples-linear.csv"] {
        assert!(scratch.read(&format!("out/{file}")) == scratch.read(&format!("whole/{file}")));
    }
}

#[test]
fn nonlinear_samples_resume_to_the_same_result() {
    let scratch = Scratch::new();
    scratch.write("case.toml", crate::nonlinear_sampling::COLUMN);
    let mut run = run_until_it_saves(&scratch);
    run.kill().unwrap();
    run.wait().unwrap();
    scratch.quakewall(&RUN).exits(0, &["nonlinear soil, monte-carlo: resuming"]);
    scratch.quakewall(&["run", "case.toml", "--out", "whole", RUN[4], RUN[5]]).succeeds();
    assert!(scratch.read("out/results.json") == scratch.read("whole/results.json"));
}

#[test]
fn a_checkpoint_of_format_1_is_resumed_and_a_later_one_is_refused() {
    let checkpoint = include_str!("../data/format-1/checkpoint.jsonl");
    let case = include_str!("../data/format-1/sampled-case.toml");
    let scratch = Scratch::new();
    scratch
        .write(CHECKPOINT, checkpoint.replacen("\"format_version\":1", "\"format_version\":2", 1));
    scratch.try_run(case, &[]).exits(2, &["has format 2"]);

    scratch.write(CHECKPOINT, checkpoint);
    scratch.try_run(case, &[]).exits(0, &["resuming from the checkpoint at 4 of 40"]);
    let saved = serde_json::from_str(checkpoint.lines().nth(1).unwrap()).unwrap();
    let rms = number(&saved, "samples.0.Ok.0").sqrt();
    let table = scratch.read("out/samples-linear.csv");
    assert!(table.lines().nth(1).unwrap().split(',').any(|cell| cell.parse() == Ok(rms)));
}
