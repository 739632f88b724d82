//! Times the kernels, without reading or writing files: `cargo bench`.

use divan::Bencher;
use quakewall::{
    Barrier, Case, Distribution, FirstPassage, Model, RandomInputs, Record, Response, SamplingPlan,
    SoilModel, SpectralMoments, Spectrum,
};

fn main() {
    divan::main();
}

fn reference_wall(soil: SoilModel) -> Model {
    let case = Case::from_toml(include_str!("../examples/reference-wall.toml"), "").unwrap();
    Model::new(&case.with("mesh.element_size", 1.0).unwrap(), soil).unwrap()
}

fn spectrum() -> Spectrum {
    Spectrum::clough_penzien(1.0, 16.5, 0.8, 1.65, 0.8).unwrap()
}

fn record() -> Record {
    spectrum().synthetic_record(40.0, 0.01, 1).unwrap()
}

/// Assembly, factorisations, the Krylov basis and the integration over frequency.
#[divan::bench(args = [SoilModel::Linear, SoilModel::EquivalentLinear], sample_count = 20)]
fn solve(bencher: Bencher, soil: SoilModel) {
    let model = reference_wall(soil);
    let inputs: Vec<f64> = model.inputs().means().iter().map(|mean| 1.05 * mean).collect();
    bencher.bench_local(|| model.solve(&inputs).unwrap());
}

#[divan::bench]
fn transfer_function_at_1000_frequencies(bencher: Bencher) {
    let model = reference_wall(SoilModel::Linear);
    let solution = model.solve(&model.inputs().means()).unwrap();
    let omegas: Vec<f64> = (0..1000).map(|line| 0.15 * f64::from(line)).collect();
    bencher.bench_local(|| solution.transfer_function(&Response::Thrust, &omegas).unwrap());
}

#[divan::bench]
fn synthetic_record_of_4000_steps(bencher: Bencher) {
    let spectrum = spectrum();
    bencher.bench(|| spectrum.synthetic_record(40.0, 0.01, 1).unwrap());
}

#[divan::bench]
fn oscillator_over_4000_steps(bencher: Bencher) {
    let record = record();
    bencher.bench(|| record.pseudo_acceleration(0.3, 0.05).unwrap());
}

#[divan::bench]
fn sliding_block_over_4000_steps(bencher: Bencher) {
    let record = record();
    bencher.bench(|| record.newmark_displacement(1.0).unwrap());
}

#[divan::bench]
fn first_passage_at_100_000_samples(bencher: Bencher) {
    let inputs = RandomInputs::new(vec![Distribution::lognormal(4.0, 1.0).unwrap()]).unwrap();
    let moments = SpectralMoments::new([1.0, 15.0, 250.0]).unwrap();
    let passage = FirstPassage::new(moments, 10.0, Barrier::TwoSided).unwrap();
    let failure = |threshold: &[f64]| Ok(passage.vanmarcke(threshold[0])?.value());
    bencher
        .bench(|| quakewall::sample(&inputs, &SamplingPlan::sobol(100_000, 1), failure).unwrap());
}
