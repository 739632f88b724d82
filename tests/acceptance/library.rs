//! The typed library, against closed forms and against a run of the same case.

use std::f64::consts::TAU;

use quakewall::{
    Barrier, Case, Distribution, ErrorKind, FirstPassage, FormOptions, Model, Options,
    RandomInputs, Record, Response, SamplingPlan, SoilModel, SpectralMoments, Spectrum,
};

use crate::harness::project;

fn small_wall() -> Case {
    Case::read(project("tests/data/small-wall.toml")).unwrap()
}

#[test]
fn a_model_gives_what_a_run_of_its_case_does() {
    let case = small_wall()
        .with_all([("analysis", serde_json::json!({"soil": ["linear", "equivalent-linear"]}))])
        .unwrap();
    let results = quakewall::run(&case, &Options::default()).unwrap();
    for (soil, key) in
        [(SoilModel::Linear, "linear"), (SoilModel::EquivalentLinear, "equivalent_linear")]
    {
        let model = Model::new(&small_wall(), soil).unwrap();
        let solution = model.solve(&model.inputs().means()).unwrap();
        let moments = solution.moments(&Response::TopDisplacement).unwrap();
        let passage = FirstPassage::new(moments, 10.0, Barrier::TwoSided).unwrap();
        let run = |end: &str| {
            results.number(&format!("analyses.{key}.responses.top_displacement.{end}")).unwrap()
        };
        assert!((moments.rms() / run("rms") - 1.0).abs() < 1e-3);
        let index = passage.vanmarcke(0.02).unwrap().reliability_index();
        assert!((index - run("reliability.vanmarcke.beta")).abs() < 0.01);
    }
}

#[test]
fn the_moments_are_the_integrals_of_the_transfer_function() {
    let model = Model::new(&small_wall(), SoilModel::Linear).unwrap();
    let spectrum = Spectrum::clough_penzien(0.7, 25.0, 0.5, 2.0, 0.7).unwrap();
    let solution = model.solve_under(&[2000.0, 1.5e8, 2.5e8], &spectrum).unwrap();
    let step = TAU * 12.0 / 4000.0;
    let omegas: Vec<f64> = (0..4000).map(|line| step * (f64::from(line) + 0.5)).collect();
    let gains = solution.transfer_function(&Response::Thrust, &omegas).unwrap();
    for (power, moment) in (0..).zip(solution.moments(&Response::Thrust).unwrap().values()) {
        let term = |(omega, gain): (&f64, &quakewall::Complex64)| {
            omega.powi(power) * gain.norm_sqr() * spectrum.density(*omega) * step
        };
        assert!((omegas.iter().zip(&gains).map(term).sum::<f64>() / moment - 1.0).abs() < 1e-3);
    }
}

#[test]
fn form_is_exact_for_a_product_of_correlated_lognormals() {
    let marginals = vec![Distribution::lognormal(1.0, 0.3).unwrap(); 2];
    let inputs = RandomInputs::new(marginals).unwrap().with_correlations(&[(0, 1, 0.5)]).unwrap();
    let margin = |x: &[f64]| Ok(3.0 - x[0] * x[1]);
    let (variance, covariance) = (0.09_f64.ln_1p(), 0.045_f64.ln_1p());
    let exact = (3_f64.ln() + variance) / (2.0 * variance + 2.0 * covariance).sqrt();
    let point = quakewall::form(&inputs, &FormOptions::default(), margin).unwrap();
    assert!((point.reliability_index - exact).abs() < 1e-6);
    let samples = quakewall::sample(&inputs, &SamplingPlan::sobol(1 << 15, 3), margin).unwrap();
    let [low, high] = samples.failure_probability().interval.unwrap();
    assert!((low..high).contains(&point.failure_probability));
    assert!((samples.mean().value - (3.0 - 1.045)).abs() < 2e-3);
}

#[test]
fn a_block_slides_as_far_as_a_rectangular_pulse_drives_it() {
    let pulse = (0..3000).map(|step| if (1..=1000).contains(&step) { 3.0 } else { 0.0 });
    let record = Record::new(1e-3, pulse.collect()).unwrap();
    let exact = 0.5 * (3.0 - 1.0) * 3.0 / 1.0;
    assert!((record.newmark_displacement(1.0).unwrap() / exact - 1.0).abs() < 2e-3);
    assert_eq!(record.scaled(-1.0).unwrap().newmark_displacement(1.0).unwrap(), 0.0);
}

#[test]
fn bad_arguments_are_errors_and_bad_samples_are_listed() {
    let model = Model::new(&small_wall(), SoilModel::Linear).unwrap();
    let solution = model.solve(&model.inputs().means()).unwrap();
    let inputs = RandomInputs::new(vec![Distribution::normal(1.0, 1.0).unwrap()]).unwrap();
    let refusals = [
        model.solve(&[1900.0]).unwrap_err(),
        model.solve(&[-1.0, 2e8, 3e8]).unwrap_err(),
        solution.moments(&Response::SurfaceAcceleration).unwrap_err(),
        solution.transfer_function(&Response::Thrust, &[1e3]).unwrap_err(),
        Record::new(0.0, vec![0.0, 1.0]).unwrap_err(),
        Record::new(0.01, vec![0.0, f64::NAN]).unwrap_err(),
        Spectrum::kanai_tajimi(1.0, f64::NAN, 0.5).unwrap_err(),
        Spectrum::tabulated(vec![2.0, 1.0], vec![1.0; 2]).unwrap_err(),
        SpectralMoments::new([1.0, 2.0, 1.0]).unwrap_err(),
        inputs.with_correlations(&[(0, 1, 0.5)]).unwrap_err(),
        quakewall::sample(&inputs, &SamplingPlan::random(1, 1), |x| Ok(x[0])).unwrap_err(),
    ];
    assert!(refusals.iter().all(|error| error.kind() == ErrorKind::BadInput));
    assert!(solution.transfer_function(&Response::Thrust, &[]).unwrap().is_empty());
    let flat = quakewall::form(&inputs, &FormOptions::default(), |_| Ok(1.0)).unwrap_err();
    assert_eq!(flat.kind(), ErrorKind::NotConverged);

    let roots =
        quakewall::sample(&inputs, &SamplingPlan::latin_hypercube(1000, 1), |x| Ok(x[0].sqrt()))
            .unwrap();
    assert!(roots.rejected().count().abs_diff(159) < 6, "Φ(−1) of them are negative");
    assert_eq!(roots.values().count() + roots.rejected().count(), 1000);
}
