//! A lognormal random field with mean 1, by the Karhunen-Loeve expansion (Ghanem & Spanos 1991).
//!
//! The logarithm is `s G - s^2 v / 2`, where `G` is the sum of `xi(k) sqrt(lambda(k)) phi(k)` over
//! independent standard normals `xi`, and `v <= 1` is the variance that the kept terms give `G` at
//! that point. The correlation is a product of a horizontal and a vertical one, so the modes are
//! products of modes on two lines, found on uniform grids over the points' bounding box. Time and
//! memory thus grow only in proportion to the number of points.

use nalgebra::{DMatrix, DVector};

/// Grid intervals in one correlation length; interpolation then loses under 1% of the variance.
const INTERVALS_PER_LENGTH: f64 = 40.0;
const FEWEST_INTERVALS: f64 = 32.0;
const MOST_INTERVALS: f64 = 400.0;

/// The correlation of the logarithm at a distance `d` along an axis with correlation length `l`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Autocorrelation {
    /// `exp(-|d| / l)`, whose scale of fluctuation is `2 l`.
    Exponential,
    /// `exp(-(d / l)^2)`, whose scale of fluctuation is `sqrt(pi) l`.
    SquaredExponential,
}

/// What defines a field.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct FieldStatistics {
    /// The coefficient of variation at a point.
    pub cov: f64,
    /// The horizontal and vertical correlation lengths.
    pub lengths: [f64; 2],
    /// The shape of the correlation.
    pub autocorrelation: Autocorrelation,
}

/// Where the expansion ends: at whichever is reached first.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Truncation {
    /// The fraction of the logarithm's variance to keep.
    pub variance: f64,
    /// The most terms.
    pub terms: usize,
}

/// A field at fixed points.
#[derive(Debug, Clone)]
pub struct RandomField {
    axes: [Axis; 2],
    /// The horizontal and vertical mode of each term, by falling variance.
    terms: Vec<(usize, usize)>,
    log_std: f64,
    point_variance: Vec<f64>,
    variance_kept: f64,
}

impl RandomField {
    /// Expands the field at one or more points, each of which stands for an area.
    pub fn new(
        statistics: &FieldStatistics,
        truncation: Truncation,
        points: &[[f64; 2]],
        areas: &[f64],
    ) -> Self {
        let axes = [0, 1].map(|k| {
            let coordinates: Vec<f64> = points.iter().map(|point| point[k]).collect();
            Axis::new(&coordinates, statistics.lengths[k], statistics.autocorrelation)
        });
        let total_area: f64 = areas.iter().sum();
        let (mut terms, mut variance_kept) = (Vec::new(), 0.0);
        let mut point_variance = vec![0.0; points.len()];
        for (i, j) in ranked_terms(&axes).into_iter().take(truncation.terms) {
            terms.push((i, j));
            for (point, (variance, area)) in point_variance.iter_mut().zip(areas).enumerate() {
                let added = (axes[0].mode_at(i, point) * axes[1].mode_at(j, point)).powi(2);
                *variance += added;
                variance_kept += added * area / total_area;
            }
            if variance_kept >= truncation.variance {
                break;
            }
        }
        let log_std = statistics.cov.powi(2).ln_1p().sqrt();
        Self { axes, terms, log_std, point_variance, variance_kept }
    }

    /// The number of standard normal variables that one realisation takes.
    pub fn terms(&self) -> usize {
        self.terms.len()
    }

    /// The fraction of the logarithm's variance that the terms keep, averaged by area.
    pub fn variance_kept(&self) -> f64 {
        self.variance_kept
    }

    /// The field at every point, for one standard normal value of each term.
    pub fn realise(&self, normals: &[f64]) -> Vec<f64> {
        let [across, up] = &self.axes;
        let used = self.terms.iter().map(|&(_, j)| j + 1).max().unwrap_or(0);
        let mut profiles = DMatrix::zeros(across.modes.nrows(), used);
        for (&(i, j), &xi) in self.terms.iter().zip(normals) {
            profiles.column_mut(j).axpy(xi, &across.modes.column(i), 1.0);
        }
        let grid = profiles * up.modes.columns(0, used).transpose();
        let value = |(point, variance): (usize, &f64)| {
            let gaussian = up.interpolate(point, |j| across.interpolate(point, |i| grid[(i, j)]));
            (self.log_std * (gaussian - 0.5 * self.log_std * variance)).exp()
        };
        self.point_variance.iter().enumerate().map(value).collect()
    }
}

fn ranked_terms([across, up]: &[Axis; 2]) -> Vec<(usize, usize)> {
    let variance = |&(i, j): &(usize, usize)| across.variances[i] * up.variances[j];
    let mut terms: Vec<_> = (0..across.variances.len())
        .flat_map(|i| (0..up.variances.len()).map(move |j| (i, j)))
        .collect();
    terms.sort_by(|a, b| variance(b).total_cmp(&variance(a)));
    terms
}

/// The expansion along one line.
#[derive(Debug, Clone)]
struct Axis {
    variances: DVector<f64>,
    /// Each column is a mode on the grid, times the root of its variance.
    modes: DMatrix<f64>,
    /// Each point's grid interval and its fraction of the way along it.
    places: Vec<(usize, f64)>,
}

impl Axis {
    fn new(coordinates: &[f64], length: f64, autocorrelation: Autocorrelation) -> Self {
        let start = coordinates.iter().copied().fold(f64::INFINITY, f64::min);
        let extent = coordinates.iter().map(|x| x - start).fold(f64::EPSILON, f64::max);
        let intervals =
            (INTERVALS_PER_LENGTH * extent / length).ceil().clamp(FEWEST_INTERVALS, MOST_INTERVALS);
        let (spacing, nodes) = (extent / intervals, intervals as usize + 1);
        let correlation = |i: usize, j: usize| {
            let distance = i.abs_diff(j) as f64 * spacing / length;
            match autocorrelation {
                Autocorrelation::Exponential => (-distance).exp(),
                Autocorrelation::SquaredExponential => (-distance * distance).exp(),
            }
        };
        let eigen = DMatrix::from_fn(nodes, nodes, correlation).symmetric_eigen();
        let mut order: Vec<usize> = (0..nodes).collect();
        order.sort_by(|&a, &b| eigen.eigenvalues[b].total_cmp(&eigen.eigenvalues[a]));
        let variances = eigen.eigenvalues.select_rows(&order).map(|value| value.max(0.0));
        let mut modes = eigen.eigenvectors.select_columns(&order);
        for (mut mode, variance) in modes.column_iter_mut().zip(&variances) {
            // An eigenvector's sign is arbitrary; fixing it gives one field on every machine.
            mode *= variance.sqrt().copysign(mode[0]);
        }
        let place = |x: &f64| {
            let position = (x - start) / spacing;
            let interval = (position as usize).min(nodes - 2);
            (interval, position - interval as f64)
        };
        Self { variances, modes, places: coordinates.iter().map(place).collect() }
    }

    fn interpolate(&self, point: usize, at_node: impl Fn(usize) -> f64) -> f64 {
        let (interval, fraction) = self.places[point];
        (1.0 - fraction) * at_node(interval) + fraction * at_node(interval + 1)
    }

    fn mode_at(&self, mode: usize, point: usize) -> f64 {
        self.interpolate(point, |node| self.modes[(node, mode)])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::uncertainty::{SamplingPlan, Scheme};

    /// A field on 21 by 9 points half a metre apart.
    fn field(autocorrelation: Autocorrelation, variance: f64, terms: usize) -> RandomField {
        let points: Vec<_> =
            (0..189).map(|k| [k % 21, k / 21].map(|n| 0.5 * f64::from(n))).collect();
        let statistics = FieldStatistics { cov: 0.3, lengths: [8.0, 2.0], autocorrelation };
        let width = |k: usize, last: usize| if k == 0 || k == last { 0.25 } else { 0.5 };
        let areas: Vec<f64> = (0..189).map(|k| width(k % 21, 20) * width(k / 21, 8)).collect();
        RandomField::new(&statistics, Truncation { variance, terms }, &points, &areas)
    }

    #[test]
    fn realisations_have_the_stated_mean_and_covariance() {
        for (shape, power) in
            [(Autocorrelation::Exponential, 1), (Autocorrelation::SquaredExponential, 2)]
        {
            let field = field(shape, 0.98, 2000);
            let design = SamplingPlan { scheme: Scheme::Sobol, samples: 2048, seed: 1 };
            let fields: Vec<_> =
                (0..2048).map(|i| field.realise(&design.point(i, field.terms()))).collect();
            let mean =
                |f: &dyn Fn(&[f64]) -> f64| fields.iter().map(|x| f(x)).sum::<f64>() / 2048.0;
            assert!((mean(&|x| x[47]) - 1.0).abs() < 0.005);
            for (right, up) in [(0, 0), (8, 0), (0, 3), (12, 5)] {
                let distance = (right as f64 / 16.0).powi(power) + (up as f64 / 4.0).powi(power);
                let exact = 1.09_f64.powf((-distance).exp()) - 1.0;
                let found = mean(&|x| (x[47] - 1.0) * (x[47 + right + 21 * up] - 1.0));
                assert!((found - exact).abs() < 0.005, "{shape:?} {right} {up}: {found} {exact}");
            }
        }
    }

    #[test]
    fn the_first_term_keeps_the_variance_of_the_closed_form() {
        // The first eigenvalue over a length L is 2 c / (w^2 + c^2), where w tan(w / 2) = c = L /
        // l.
        let share = |c: f64| {
            let w = (0..200).fold(1.0, |w: f64, _| 2.0 * (c / w).atan());
            2.0 * c / (w * w + c * c)
        };
        let kept = field(Autocorrelation::Exponential, 1.0, 1).variance_kept();
        assert!((kept / (share(1.25) * share(2.0)) - 1.0).abs() < 0.015, "{kept}");
    }

    #[test]
    fn the_expansion_ends_at_the_wanted_variance() {
        let enough = field(Autocorrelation::Exponential, 0.9, 2000);
        let short = field(Autocorrelation::Exponential, 0.9, enough.terms() - 1);
        assert!(short.variance_kept() < 0.9 && enough.variance_kept() >= 0.9);
    }
}
