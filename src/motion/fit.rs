//! The stationary spectrum that stands for the strong phase of one or more records.
//!
//! The strong phase is the significant duration, which holds 90% of ∫ a² dt. The filters are fitted
//! by least squares to the fraction of energy below each frequency, weighted by energy. That needs
//! no smoothing, and gives no weight to the bands that the record's processing has emptied.

use std::f64::consts::TAU;

use super::spectrum::Shape;
use super::{Filter, Fourier, Record, Spectrum};

const STRONG_SHARE: f64 = 0.9;
const BANDS: usize = 300;
/// The first band ends at this fraction of the cut-off.
const LOWEST_EDGE: f64 = 2e-3;
/// The bounds of the ground's frequency and damping, and of the high-pass filter's.
const BOUNDS: [[f64; 2]; 4] =
    [[0.1 * TAU, 50.0 * TAU], [0.02, 2.0], [0.01 * TAU, 10.0 * TAU], [0.4, 1.0]];
/// The high-pass filter stays this far below the ground's frequency, or it would serve as a second
/// resonance and the two could swap roles.
const HIGHEST_CORNER: f64 = 0.5;

/// How the variance of the strong phase is spread over frequency, below a cut-off.
#[derive(Debug, Clone)]
pub struct StrongPhase {
    /// The mean over the records, in s.
    pub duration: f64,
    /// The mean over the records, in m²/s⁴.
    pub variance: f64,
    /// From zero to the cut-off, in rad/s.
    edges: Vec<f64>,
    /// The fraction in each band, to which every record adds alike.
    shares: Vec<f64>,
}

#[derive(Debug, Clone)]
pub struct Fit {
    pub spectrum: Spectrum,
    /// The largest gap between the fitted and the recorded fraction of energy below a frequency.
    pub misfit: f64,
    /// Whether a parameter came to rest at the end of its range.
    pub is_at_bound: bool,
}

impl StrongPhase {
    /// None if a record holds nothing below the cut-off.
    pub fn of<'a>(
        records: impl ExactSizeIterator<Item = &'a Record>,
        max_omega: f64,
    ) -> Option<Self> {
        let edge = |k: usize| max_omega * LOWEST_EDGE.powf((BANDS - k) as f64 / (BANDS - 1) as f64);
        let edges: Vec<f64> = [0.0].into_iter().chain((1..=BANDS).map(edge)).collect();
        let mut phase = Self { duration: 0.0, variance: 0.0, edges, shares: vec![0.0; BANDS] };
        let weight = 1.0 / records.len() as f64;
        for record in records {
            let energies = band_energies(record, &phase.edges);
            let (total, duration) = (energies.iter().sum::<f64>(), record.significant_duration());
            if !(total / duration).is_normal() {
                return None;
            }
            phase.duration += weight * duration;
            phase.variance += weight * STRONG_SHARE * total / duration;
            phase
                .shares
                .iter_mut()
                .zip(energies)
                .for_each(|(share, energy)| *share += weight * energy / total);
        }
        Some(phase)
    }

    /// The records' own spectrum, averaged over bands a third of an octave wide.
    pub fn smoothed(&self) -> Spectrum {
        const MERGED: usize = 10;
        let band = |(index, shares): (usize, &[f64])| {
            let [low, high] = [index, index + 1].map(|end| self.edges[end * MERGED]);
            ((low + high) / 2.0, self.variance * shares.iter().sum::<f64>() / (high - low))
        };
        let (mut omegas, mut densities): (Vec<f64>, Vec<f64>) =
            self.shares.chunks(MERGED).enumerate().map(band).unzip();
        omegas.push(self.edges[BANDS]);
        densities.push(densities[densities.len() - 1]);
        Spectrum::tabulated(omegas, densities)
    }

    /// `held` has the frequency and damping of the ground and, for Clough-Penzien, of the high-pass
    /// filter. Those that are None are fitted.
    pub fn fit(&self, held: &[Option<f64>]) -> Fit {
        let median =
            self.edges[cumulative(&self.shares).take_while(|&share| share < 0.5).count() + 1];
        let parameters = |point: &[f64]| -> Vec<f64> {
            let free =
                point.iter().zip(BOUNDS).map(|(log, [least, most])| log.exp().clamp(least, most));
            let mut found: Vec<f64> =
                held.iter().zip(free).map(|(held, free)| held.unwrap_or(free)).collect();
            if held.get(2) == Some(&None) {
                found[2] = found[2].min(HIGHEST_CORNER * found[0]);
            }
            found
        };
        let cost = |point: &[f64]| -> f64 {
            let gaps = self.gaps(&shape(&parameters(point)));
            gaps.iter().zip(&self.shares).map(|(gap, share)| share * gap * gap).sum()
        };
        let search = |[damping, corner]: [f64; 2]| {
            minimise(cost, &[median, damping, corner * median, 0.6].map(f64::ln)[..held.len()])
        };
        let [broad, narrow] = [[0.6, 0.1], [0.2, 0.3]].map(search);
        let best = parameters(if cost(&broad) <= cost(&narrow) { &broad } else { &narrow });

        let unit = Spectrum { shape: shape(&best), intensity: 1.0 };
        let misfit =
            self.gaps(&unit.shape).into_iter().fold(0.0, |worst, gap| gap.abs().max(worst));
        let is_at_bound =
            (0..2).any(|index| held[index].is_none() && BOUNDS[index].contains(&best[index]));
        let intensity = self.variance / unit.moments_below(self.edges[BANDS])[0];
        Fit { spectrum: Spectrum { intensity, ..unit }, misfit, is_at_bound }
    }

    /// The shape's share of energy below the end of each band, less that of the records.
    fn gaps(&self, shape: &Shape) -> Vec<f64> {
        let unit = Spectrum { shape: shape.clone(), intensity: 1.0 };
        let energy = |ends: &[f64]| (ends[1] - ends[0]) * unit.density((ends[0] + ends[1]) / 2.0);
        let energies: Vec<f64> = self.edges.windows(2).map(energy).collect();
        let total: f64 = energies.iter().sum();
        cumulative(&energies)
            .zip(cumulative(&self.shares))
            .map(|(energy, share)| energy / total - share)
            .collect()
    }
}

fn shape(parameters: &[f64]) -> Shape {
    let ground = Filter { omega: parameters[0], damping: parameters[1] };
    match *parameters {
        [_, _, omega, damping] => {
            Shape::CloughPenzien { ground, high_pass: Filter { omega, damping } }
        }
        _ => Shape::KanaiTajimi { ground },
    }
}

fn cumulative(values: &[f64]) -> impl Iterator<Item = f64> {
    values.iter().scan(0.0, |sum, value| {
        *sum += value;
        Some(*sum)
    })
}

/// The part of ∫ a² dt in each band, by Parseval's theorem.
fn band_energies(record: &Record, edges: &[f64]) -> Vec<f64> {
    const LEAST_STEPS: usize = 1 << 14;
    let fourier = Fourier::new(record.dt, record.acceleration.len().max(LEAST_STEPS), edges[BANDS]);
    let period = fourier.length() as f64 * record.dt;
    let mut energies = vec![0.0; BANDS];
    for (omega, amplitude) in
        fourier.omegas().into_iter().zip(fourier.amplitudes(&record.acceleration))
    {
        let mean_square = amplitude.norm_sqr() * if omega == 0.0 { 1.0 } else { 0.5 };
        energies[edges[1..BANDS].partition_point(|&edge| edge <= omega)] += period * mean_square;
    }
    energies
}

/// The simplex search of Nelder & Mead (1965), from steps of a half about `start`.
fn minimise(cost: impl Fn(&[f64]) -> f64, start: &[f64]) -> Vec<f64> {
    const MAX_STEPS: usize = 1000;
    let size = start.len();
    let rated = |point: Vec<f64>| (cost(&point), point);
    let between = |from: &[f64], to: &[f64], share: f64| {
        rated(from.iter().zip(to).map(|(a, b)| a + share * (b - a)).collect())
    };
    let corner = |axis: usize| {
        rated((0..size).map(|k| start[k] + if k == axis { 0.5 } else { 0.0 }).collect())
    };
    let mut simplex: Vec<(f64, Vec<f64>)> = (0..=size).map(corner).collect();
    for _ in 0..MAX_STEPS {
        simplex.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (best, worst) = (simplex[0].clone(), simplex[size].clone());
        if worst.0 - best.0 <= 1e-8 * best.0 {
            break;
        }
        let centre: Vec<f64> = (0..size)
            .map(|k| simplex[..size].iter().map(|(_, point)| point[k]).sum::<f64>() / size as f64)
            .collect();
        let reflected = between(&centre, &worst.1, -1.0);
        simplex[size] = if reflected.0 < best.0 {
            std::cmp::min_by(reflected, between(&centre, &worst.1, -2.0), |a, b| {
                a.0.total_cmp(&b.0)
            })
        } else if reflected.0 < simplex[size - 1].0 {
            reflected
        } else {
            between(&centre, &worst.1, 0.5)
        };
        if simplex[size].0 >= worst.0 {
            simplex = simplex.iter().map(|(_, point)| between(&best.1, point, 0.5)).collect();
        }
    }
    simplex.swap_remove(0).1
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::motion::Process;

    #[test]
    fn recovers_the_spectrum_that_made_the_records() {
        let (ground, high_pass) =
            (Filter { omega: 18.0, damping: 0.4 }, Filter { omega: 3.0, damping: 0.7 });
        for spectrum in
            [Spectrum::kanai_tajimi(1.2, ground), Spectrum::clough_penzien(1.2, ground, high_pass)]
        {
            let truth: Vec<Filter> = spectrum.filters().collect();
            let synthesiser =
                Process { spectrum, max_omega: 150.0, envelope: None, duration: 40.0, dt: 0.01 }
                    .synthesiser(0.0);
            let records: Vec<Record> = (0..100).map(|index| synthesiser.motion(3, index)).collect();
            let phase = StrongPhase::of(records.iter(), 150.0).unwrap();
            let fit = phase.fit(&vec![None; 2 * truth.len()]);
            assert!((phase.duration / 36.0 - 1.0).abs() < 0.01);
            assert!((fit.spectrum.variance().sqrt() / 1.2 - 1.0).abs() < 0.02);
            assert!(fit.misfit < 0.01 && !fit.is_at_bound, "{fit:?}");
            for (found, truth) in fit.spectrum.filters().zip(truth) {
                assert!((found.omega / truth.omega - 1.0).abs() < 0.1, "{fit:?}");
                assert!((found.damping / truth.damping - 1.0).abs() < 0.1, "{fit:?}");
            }
            assert_eq!(
                phase.fit(&[Some(15.0), None]).spectrum.filters().next().unwrap().omega,
                15.0
            );
        }
    }
}
