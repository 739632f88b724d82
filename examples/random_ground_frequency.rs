//! A wall on uncertain soil, under a spectrum of our own making: two bands of shaking, of which the
//! lower may lie anywhere near the site's resonance.
//!
//! Run it with `cargo run --release --example random_ground_frequency`.

use std::f64::consts::TAU;

use quakewall::{
    Barrier, Case, Distribution, FirstPassage, Model, Response, Result, SamplingPlan, SoilModel,
    Spectrum,
};

const LIMIT: f64 = 0.04;
const DURATION: f64 = 10.0;

/// A bell at `hertz` and a weaker one at 8 Hz.
fn two_bands(hertz: f64) -> Result<Spectrum> {
    let omegas: Vec<f64> = (1..=100).map(|step| TAU * 0.15 * f64::from(step)).collect();
    let bell = |omega: f64, centre: f64| (-(omega / TAU - centre).powi(2)).exp();
    let densities = omegas.iter().map(|&omega| 0.03 * bell(omega, hertz) + 0.01 * bell(omega, 8.0));
    Spectrum::tabulated(omegas.clone(), densities.collect())
}

fn main() -> Result<()> {
    let case = Case::read(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/reference-wall.toml"))?;
    let model = Model::new(&case, SoilModel::Linear)?;

    let at_means = model.solve(&model.inputs().means())?;
    let omegas: Vec<f64> = (1..=500).map(|step| 0.1 * f64::from(step)).collect();
    let gains = at_means.transfer_function(&Response::TopDisplacement, &omegas)?;
    let peak = omegas.iter().zip(gains).max_by(|a, b| a.1.norm().total_cmp(&b.1.norm()));
    println!("The wall's top resonates at {:.2} Hz.", peak.map_or(0.0, |(omega, _)| omega / TAU));

    let inputs = model.inputs().with_input(Distribution::uniform(1.0, 4.0)?)?;
    let samples = quakewall::sample(&inputs, &SamplingPlan::sobol(128, 1), |values| {
        let (soil, band) = values.split_at(values.len() - 1);
        let solution = model.solve_under(soil, &two_bands(band[0])?)?;
        let moments = solution.moments(&Response::TopDisplacement)?;
        Ok(FirstPassage::new(moments, DURATION, Barrier::TwoSided)?.vanmarcke(LIMIT)?.value())
    })?;
    let failure = samples.mean();
    let [low, high] = failure.interval.unwrap_or([0.0, 1.0]);
    println!(
        "It passes {LIMIT} m with a probability of {:.2} ({low:.2} to {high:.2}).",
        failure.value
    );
    for (number, error) in samples.rejected() {
        eprintln!("Sample {number} is left out: {error}");
    }
    Ok(())
}
