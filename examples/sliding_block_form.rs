//! How likely a block is to slide 5 cm under one record, when its yield acceleration and the
//! record's scale are uncertain: by FORM, and by sampling as a check.
//!
//! Run it with `cargo run --release --example sliding_block_form`.

use quakewall::{
    Distribution, FormOptions, RandomInputs, Record, RecordOptions, Result, SamplingPlan,
};

const LIMIT: f64 = 0.05;
const GRAVITY: f64 = 9.80665;

fn main() -> Result<()> {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/records/motion-0001.csv");
    let record = Record::read(path, &RecordOptions::default())?;
    let record = record.scaled(0.4 * GRAVITY / record.peak_acceleration())?;

    let yield_acceleration = Distribution::lognormal(0.15 * GRAVITY, 0.03 * GRAVITY)?;
    let inputs = RandomInputs::new(vec![yield_acceleration, Distribution::lognormal(1.0, 0.25)?])?;
    let margin = |x: &[f64]| Ok(LIMIT - record.scaled(x[1])?.newmark_displacement(x[0])?);

    let options = FormOptions::default().difference_step(0.05).tolerance(1e-4);
    let point = quakewall::form(&inputs, &options, margin)?;
    println!(
        "FORM: {:.4}, most likely with a yield at {:.3} g and the record scaled by {:.2}.",
        point.failure_probability,
        point.inputs[0] / GRAVITY,
        point.inputs[1]
    );

    let samples = quakewall::sample(&inputs, &SamplingPlan::latin_hypercube(20_000, 1), margin)?;
    let failure = samples.failure_probability();
    let [low, high] = failure.interval.unwrap_or([0.0, 1.0]);
    println!("Sampling: {:.4} ({low:.4} to {high:.4}).", failure.value);
    Ok(())
}
