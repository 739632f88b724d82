//! A solved model: its transfer functions at any frequency, and its statistics under the spectrum.

use faer::{Mat, MatRef};
use num_complex::Complex64;
use rayon::prelude::*;

use super::WarmStart;
use super::bands::solve_by_bands;
use super::quadrature::Sweep;
use super::reduced::ReducedSystem;
use super::sparse_solve::displacements;
use crate::Result;
use crate::fem::{Discretisation, FrontField, SparseOperator, StrainPoints, System};
use crate::linalg::{columns, inner_products, product};

/// Stands in for ω = 0, where a model on a half-space has no equilibrium but its responses have a
/// limit.
pub const LOWEST_OMEGA: f64 = 1e-2;

/// Frequencies that are solved together: at least, and at most in a reduced model.
const BATCH: [usize; 2] = [64, 512];

/// The response to a unit harmonic input acceleration.
pub enum Transfer {
    Direct(Box<System<SparseOperator>>),
    Reduced { system: Box<ReducedSystem>, basis: Vec<Complex64> },
}

impl Transfer {
    /// Every output (rows) at each frequency (columns).
    pub fn outputs(&self, omegas: &[f64]) -> Result<Mat<Complex64>> {
        self.in_batches(omegas, |omegas| {
            let states = self.batch_states(omegas)?;
            Ok(match self {
                Self::Direct(system) => system.observe(omegas, states.as_ref()),
                Self::Reduced { system, .. } => system.observe(omegas, states.as_ref()),
            })
        })
    }

    pub fn front_field(&self) -> &FrontField {
        match self {
            Self::Direct(system) => &system.front,
            Self::Reduced { system, .. } => &system.front,
        }
    }

    /// The coordinates (rows) at each frequency (columns), for [`Self::strains`].
    pub fn states(&self, omegas: &[f64]) -> Result<Mat<Complex64>> {
        self.in_batches(omegas, |omegas| self.batch_states(omegas))
    }

    /// [`Discretisation::strains`] for each column of `states`.
    pub fn strains(
        &self,
        model: &Discretisation,
        element: usize,
        points: StrainPoints,
        states: MatRef<Complex64>,
    ) -> Mat<Complex64> {
        match self {
            Self::Direct(_) => model.strains(element, points, states),
            Self::Reduced { basis, .. } => {
                let basis = columns(basis, model.numbering.dof_count());
                product(model.strains(element, points, basis).as_ref(), states)
            }
        }
    }

    fn batch_states(&self, omegas: &[f64]) -> Result<Mat<Complex64>> {
        match self {
            Self::Direct(system) => displacements(system, omegas),
            Self::Reduced { system, .. } => {
                Ok(solve_by_bands(&system.operator, omegas, system.forces(omegas).as_ref()))
            }
        }
    }

    fn in_batches(
        &self,
        omegas: &[f64],
        solve: impl Fn(&[f64]) -> Result<Mat<Complex64>> + Sync,
    ) -> Result<Mat<Complex64>> {
        let omegas: Vec<f64> = omegas.iter().map(|omega| omega.max(LOWEST_OMEGA)).collect();
        let width = match self {
            Self::Direct(_) => BATCH[0],
            Self::Reduced { .. } => omegas.len().div_ceil(4).clamp(BATCH[0], BATCH[1]),
        };
        let batches: Vec<_> = omegas.par_chunks(width).map(&solve).collect::<Result<_>>()?;
        let mut joined = Mat::zeros(batches.first().map_or(0, Mat::nrows), omegas.len());
        for (index, batch) in batches.into_iter().enumerate() {
            joined.subcols_mut(index * width, batch.ncols()).copy_from(batch);
        }
        Ok(joined)
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Effort {
    /// Absent from a direct solution.
    pub basis_size: Option<usize>,
    pub factorisations: usize,
    pub error_indicator: f64,
}

pub struct Solution {
    pub transfer: Transfer,
    pub effort: Effort,
    pub warm_start: Option<WarmStart>,
    /// The leading rows of its values are the outputs, and the last ones the coordinates.
    sweep: Sweep,
}

impl Solution {
    pub(super) fn new(
        transfer: Transfer,
        sweep: Sweep,
        effort: Effort,
        warm_start: Option<WarmStart>,
    ) -> Self {
        Self { transfer, effort, warm_start, sweep }
    }

    pub fn frequency_count(&self) -> usize {
        self.sweep.omegas.len()
    }

    pub fn quadrature_error(&self) -> f64 {
        self.sweep.error
    }

    /// ∫ ωᵏ |H|² S dω for k = 0, 1, 2.
    pub fn moments(&self, output: usize) -> [f64; 3] {
        let Sweep { omegas, weights, values, .. } = &self.sweep;
        let mut moments = [0.0; 3];
        for ((omega, [weight, ..]), value) in
            omegas.iter().zip(weights).zip(values.row(output).iter())
        {
            let variance = weight * value.norm_sqr();
            moments = [
                moments[0] + variance,
                moments[1] + variance * omega,
                moments[2] + variance * omega * omega,
            ];
        }
        moments.map(|moment| moment.max(0.0))
    }

    /// The fraction of an output's variance that lies above a frequency.
    pub fn share_above(&self, output: usize, lowest: f64) -> f64 {
        let Sweep { omegas, weights, values, .. } = &self.sweep;
        let above = (0..omegas.len()).filter(|&k| omegas[k] > lowest);
        let variance: f64 = above.map(|k| weights[k][0] * values[(output, k)].norm_sqr()).sum();
        variance / self.moments(output)[0].max(f64::MIN_POSITIVE)
    }

    pub fn covariance(&self, a: usize, b: usize) -> f64 {
        let Sweep { weights, values, .. } = &self.sweep;
        (0..weights.len())
            .map(|k| weights[k][0] * (values[(a, k)] * values[(b, k)].conj()).re)
            .sum()
    }

    /// `left` and `right`, such that the covariance of the degrees of freedom is `left × rightᴴ`.
    pub fn covariance_factors(&self) -> (Mat<Complex64>, MatRef<'_, Complex64>) {
        let weight = |_, [variance, ..]: [f64; 3]| variance;
        match self.basis() {
            Some(basis) => (product(basis, self.coordinate_covariance(weight).as_ref()), basis),
            None => (self.weighted_states(weight), self.states()),
        }
    }

    pub(super) fn basis(&self) -> Option<MatRef<'_, Complex64>> {
        match &self.transfer {
            Transfer::Direct(_) => None,
            Transfer::Reduced { system, basis } => {
                Some(columns(basis, basis.len() / system.load.len()))
            }
        }
    }

    /// Σ weight q qᴴ, with a weight made from the frequency and its quadrature weights.
    pub(super) fn coordinate_covariance(
        &self,
        weight: impl Fn(f64, [f64; 3]) -> f64,
    ) -> Mat<Complex64> {
        let conjugate =
            inner_products(self.weighted_states(weight).transpose(), self.states().transpose());
        conjugate.conjugate().to_owned()
    }

    fn weighted_states(&self, weight: impl Fn(f64, [f64; 3]) -> f64) -> Mat<Complex64> {
        let (Sweep { omegas, weights, .. }, states) = (&self.sweep, self.states());
        let weights: Vec<f64> = omegas.iter().zip(weights).map(|(&o, &w)| weight(o, w)).collect();
        Mat::from_fn(states.nrows(), states.ncols(), |row, k| weights[k] * states[(row, k)])
    }

    fn states(&self) -> MatRef<'_, Complex64> {
        let count = match &self.transfer {
            Transfer::Direct(system) => system.load.len(),
            Transfer::Reduced { system, .. } => system.load.len(),
        };
        self.sweep.values.get(self.sweep.values.nrows() - count.., ..)
    }
}
