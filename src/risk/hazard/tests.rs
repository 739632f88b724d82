use super::*;
use crate::uncertainty::probability::{standard_normal, stream, uniform};

const LAW: Attenuation = Attenuation { b1: 11.0, b2: 0.5, b3: 1.32, b4: 25e3, log_std: 0.6 };
const MAGNITUDES: Magnitudes = Magnitudes { least: 4.0, greatest: 7.0, decay: 2.0 };

#[test]
fn two_sources_with_scatter_match_simulated_earthquakes() {
    const COUNT: u32 = 400_000;
    let source = |distances, rate| Source { magnitudes: MAGNITUDES, distances, rate: Some(rate) };
    let line = source(Distances::Line { distance: 10e3, length: 80e3 }, 0.1);
    let ring = source(Distances::Area { inner: 5e3, outer: 60e3 }, 0.3);
    let hazard = Hazard::Sources(LAW, vec![line, ring]);
    let rng = &mut stream(1, 0);
    let mut draw = || {
        let distance = match uniform(rng) {
            ..0.25 => f64::hypot(10e3, 40e3 * uniform(rng)),
            _ => (25e6 + 3575e6 * uniform(rng)).sqrt(),
        };
        let magnitude = 4.0 - (1.0 - uniform(rng) * (1.0 - f64::exp(-6.0))).ln() / 2.0;
        LAW.median(magnitude, distance) * (0.6 * standard_normal(rng)).exp()
    };
    let peaks: Vec<f64> = (0..COUNT).map(|_| draw()).collect();
    let count = f64::from(COUNT);
    for level in [0.1, 0.5, 1.5, 4.0] {
        let seen = peaks.iter().filter(|&&peak| peak > level).count() as f64 / count;
        let error = (seen * (1.0 - seen) / count).sqrt();
        assert!((hazard.exceedance(level) - seen).abs() < 4.0 * error, "{level}");
    }
    let [mean, std] = hazard.moments();
    assert!((peaks.iter().sum::<f64>() / count - mean).abs() < 4.0 * std / count.sqrt());
    let square: f64 = hazard.events().iter().map(|[a, share]| a * a * share).sum();
    assert!((square / (mean * mean + std * std) - 1.0).abs() < 1e-3);
    assert_eq!(hazard.rate(), Some(0.4));
}

#[test]
fn a_tabulated_curve_is_a_power_law_between_its_points() {
    let hazard = Hazard::Curve(vec![[1.0, 1e-2], [2.0, 1.25e-3], [10.0, 1e-5]]);
    assert!((hazard.exceedance(4.0) - 4.0_f64.powi(-3)).abs() < 1e-15);
    assert_eq!([0.5, 11.0].map(|a| hazard.exceedance(a)), [1.0, 0.0]);
    assert!((hazard.events().iter().map(|event| event[1]).sum::<f64>() - 1.0).abs() < 1e-12);
    assert!((hazard.moments()[0] - 1.495).abs() < 1e-4);
}
