//! Integration over frequency by Gauss-Kronrod panels, halved until every resonance is resolved.

use faer::{Mat, MatRef};
use num_complex::Complex64;

use super::FrequencyProblem;
use crate::motion::Spectrum;
use crate::{Error, Result};

const POINTS: usize = 15;
const MAX_PANELS: usize = 1000;

/// A resonance narrower than this fraction of its frequency has no damping but that of rounding.
const NARROWEST: f64 = 1e-6;

/// Position on [0, 1], Kronrod weight and Gauss weight, for one half of the (7, 15) pair.
const HALF_RULE: [(f64, f64, f64); 8] = [
    (0.0, 0.209_482_141_084_727_83, 0.417_959_183_673_469_4),
    (0.207_784_955_007_898_47, 0.204_432_940_075_298_9, 0.0),
    (0.405_845_151_377_397_2, 0.190_350_578_064_785_4, 0.381_830_050_505_118_9),
    (0.586_087_235_467_691_1, 0.169_004_726_639_267_9, 0.0),
    (0.741_531_185_599_394_4, 0.140_653_259_715_525_92, 0.279_705_391_489_276_7),
    (0.864_864_423_359_769_1, 0.104_790_010_322_250_18, 0.0),
    (0.949_107_912_342_758_5, 0.063_092_092_629_978_55, 0.129_484_966_168_869_7),
    (0.991_455_371_120_812_6, 0.022_935_322_010_529_22, 0.0),
];

/// The integrals that must be accurate: the variance, the variance of the rate, and the variance
/// under white noise. Each entry says how many times the tolerance it is allowed.
pub const ALLOWANCES: [f64; 3] = [1.0, 3.0, 10.0];

/// A weight for each of the integrals in [`ALLOWANCES`].
pub type Measures = [f64; 3];

/// The values at every frequency of the final panels, in rising order.
pub struct Sweep {
    pub omegas: Vec<f64>,
    pub weights: Vec<Measures>,
    pub values: Mat<Complex64>,
    pub edges: Vec<f64>,
    /// Estimated from the lower-order rule, and so far above the true error as a rule.
    pub error: f64,
}

impl Sweep {
    /// The integrals of |H|² of a leading row, kept above what rounding would give.
    pub fn totals(&self, problem: &FrequencyProblem, row: usize) -> Measures {
        let floor = problem.negligible(row).powi(2);
        integrals(&self.weights, |index| self.values[(row, index)].norm_sqr() + floor)
    }
}

pub fn integrals(weights: &[Measures], value: impl Fn(usize) -> f64) -> Measures {
    let mut sums = [0.0; 3];
    for (index, weights) in weights.iter().enumerate() {
        let value = value(index);
        sums.iter_mut().zip(weights).for_each(|(sum, weight)| *sum += weight * value);
    }
    sums
}

/// Edges so close that no resonance can hide between two points.
pub fn initial_edges(problem: &FrequencyProblem) -> Vec<f64> {
    let first = 0.6 * problem.resonance.omega.min(problem.max_omega);
    let span = (problem.max_omega / first).ln();
    let count = (span / (12.0 * problem.resonance.damping_ratio).clamp(0.1, 0.9)).ceil();
    let inner = (0..count as usize).map(|index| first * (span * index as f64 / count).exp());
    [0.0].into_iter().chain(inner).chain([problem.max_omega]).collect()
}

struct Panel {
    ends: [f64; 2],
    omegas: [f64; POINTS],
    weights: [Measures; POINTS],
    values: Mat<Complex64>,
    /// For each leading row: the integrals, and how far the lower-order rule is from them.
    sums: Vec<(Measures, Measures)>,
}

/// `evaluate` gives a column of values for each frequency; the leading rows steer the refinement.
pub fn integrate(
    problem: &FrequencyProblem,
    edges: &[f64],
    tolerance: f64,
    evaluate: impl Fn(&[f64]) -> Result<Mat<Complex64>>,
) -> Result<Sweep> {
    let mut pending: Vec<[f64; 2]> = edges.windows(2).map(|ends| [ends[0], ends[1]]).collect();
    let mut panels: Vec<Panel> = Vec::new();
    loop {
        let omegas: Vec<f64> = pending.iter().flat_map(|&ends| points(ends)).collect();
        let values = evaluate(&omegas)?;
        for (index, ends) in pending.drain(..).enumerate() {
            panels.push(Panel::new(problem, ends, values.subcols(index * POINTS, POINTS)));
        }
        let (error, errors) = errors(&panels);
        if error <= tolerance {
            return Ok(merge(panels, error));
        }
        let is_narrow = |Panel { ends: [low, high], .. }: &Panel| high - low < NARROWEST * high;
        if panels.len() > MAX_PANELS || panels.iter().any(is_narrow) || !error.is_finite() {
            return Err(Error::not_converged(
                "a resonance is too sharp to integrate over frequency",
            )
            .with_remedy(
                "give the soil some damping, without which the response has no finite variance; \
                 or raise analysis.tolerance if it is very small",
            ));
        }
        let worst = errors.iter().copied().fold(0.0, f64::max);
        let acceptable = (tolerance / 4.0).max(worst / 30.0).min(worst / 2.0);
        let mut errors = errors.into_iter();
        for panel in
            panels.extract_if(.., |_| errors.next().is_some_and(|error| error > acceptable))
        {
            let [low, high] = panel.ends;
            pending.extend([[low, (low + high) / 2.0], [(low + high) / 2.0, high]]);
        }
    }
}

/// The error of the worst integral, and each panel's worst contribution to any.
fn errors(panels: &[Panel]) -> (f64, Vec<f64>) {
    let (mut worst, mut by_panel) = (0.0_f64, vec![0.0_f64; panels.len()]);
    for row in 0..panels[0].sums.len() {
        for (measure, allowance) in ALLOWANCES.into_iter().enumerate() {
            let total: f64 = panels.iter().map(|panel| panel.sums[row].0[measure]).sum();
            if !total.is_finite() {
                return (f64::INFINITY, by_panel);
            }
            let mut sum = 0.0;
            for (panel, error) in panels.iter().zip(&mut by_panel).filter(|_| total != 0.0) {
                let share = (panel.sums[row].1[measure] / (total * allowance)).abs();
                *error = error.max(share);
                sum += share;
            }
            worst = worst.max(sum);
        }
    }
    (worst, by_panel)
}

fn merge(mut panels: Vec<Panel>, error: f64) -> Sweep {
    panels.sort_by(|a, b| a.ends[0].total_cmp(&b.ends[0]));
    let mut values = Mat::zeros(panels[0].values.nrows(), POINTS * panels.len());
    for (index, panel) in panels.iter().enumerate() {
        values.subcols_mut(index * POINTS, POINTS).copy_from(&panel.values);
    }
    Sweep {
        omegas: panels.iter().flat_map(|panel| panel.omegas).collect(),
        weights: panels.iter().flat_map(|panel| panel.weights).collect(),
        edges: [0.0].into_iter().chain(panels.iter().map(|panel| panel.ends[1])).collect(),
        values,
        error,
    }
}

impl Panel {
    fn new(problem: &FrequencyProblem, ends: [f64; 2], values: MatRef<Complex64>) -> Self {
        let omegas = points(ends);
        let measures = |rule: [f64; POINTS]| -> [Measures; POINTS] {
            let spectral = spectral_weights(problem.spectrum, ends, &omegas, &rule);
            let white = |index: usize| if problem.broadband { rule[index] } else { 0.0 };
            std::array::from_fn(|k| [spectral[k], spectral[k] * omegas[k] * omegas[k], white(k)])
        };
        let half_width = (ends[1] - ends[0]) / 2.0;
        let weights = measures(std::array::from_fn(|index| half_width * rule(index).1));
        let lower = measures(std::array::from_fn(|index| half_width * rule(index).2));
        let sums = (0..problem.quantities.len()).map(|row| {
            let floor = problem.negligible(row).powi(2);
            let value = |index: usize| values[(row, index)].norm_sqr() + floor;
            let (fine, coarse) = (integrals(&weights, value), integrals(&lower, value));
            (fine, [0, 1, 2].map(|measure| fine[measure] - coarse[measure]))
        });
        Self { ends, omegas, weights, sums: sums.collect(), values: values.to_owned() }
    }
}

fn rule(index: usize) -> (f64, f64, f64) {
    let (position, kronrod, gauss) = HALF_RULE[index.abs_diff(POINTS / 2)];
    (if index < POINTS / 2 { -position } else { position }, kronrod, gauss)
}

fn points([low, high]: [f64; 2]) -> [f64; POINTS] {
    std::array::from_fn(|index| (low + high + (high - low) * rule(index).0) / 2.0)
}

/// Weights that hold the spectrum. Where a table puts kinks within the panel, the polynomial
/// through the rule's points is integrated against it piece by piece, so that a ragged spectrum
/// costs no solves.
fn spectral_weights(
    spectrum: &Spectrum,
    [low, high]: [f64; 2],
    omegas: &[f64; POINTS],
    plain: &[f64; POINTS],
) -> [f64; POINTS] {
    let kinks = spectrum.breakpoints();
    let kinks = &kinks[kinks.partition_point(|&k| k <= low)..kinks.partition_point(|&k| k < high)];
    if kinks.is_empty() {
        return std::array::from_fn(|index| plain[index] * spectrum.density(omegas[index]));
    }
    let used = || (0..POINTS).filter(|&index| plain[index] != 0.0);
    let barycentric: [f64; POINTS] = std::array::from_fn(|index| {
        let others = used().filter(|&other| other != index);
        others.map(|other| (high - low) / (omegas[index] - omegas[other])).product()
    });
    let mut weights = [0.0; POINTS];
    let ends: Vec<f64> = [low].into_iter().chain(kinks.iter().copied()).chain([high]).collect();
    for piece in ends.windows(2) {
        for (index, omega) in points([piece[0], piece[1]]).into_iter().enumerate() {
            let mass = rule(index).2 * (piece[1] - piece[0]) / 2.0;
            if mass == 0.0 {
                continue;
            }
            // The tiny offset keeps a point that falls on a node finite.
            let pull = |node: usize| barycentric[node] / (omega - omegas[node] + 1e-100);
            let scale = mass * spectrum.density(omega) / used().map(pull).sum::<f64>();
            used().for_each(|node| weights[node] += scale * pull(node));
        }
    }
    weights
}
