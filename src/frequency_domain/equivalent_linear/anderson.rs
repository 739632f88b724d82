//! Anderson mixing (Anderson 1965; Walker & Ni 2011) towards x = g(x), with residual f = g(x) − x.

use nalgebra::{DMatrix, DVector};
use serde::{Deserialize, Serialize};

const MAX_SECANTS: usize = 12;

/// The most by which mixing may move any unknown from the plain iterate.
const MAX_CORRECTION: f64 = 1.0;

/// Secants that repeat the others to within this share are left out of the fit.
const DEPENDENT: f64 = 1e-3;

/// A change of x and the change of f that came with it, scaled so that the latter has unit length.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Secant {
    step: Vec<f64>,
    response: Vec<f64>,
}

pub struct Anderson {
    /// Oldest first. Those of a similar problem make a good start.
    pub secants: Vec<Secant>,
    last: Option<(DVector<f64>, DVector<f64>)>,
}

impl Anderson {
    pub fn new(secants: Vec<Secant>) -> Self {
        Self { secants, last: None }
    }

    /// The next x, given the residual at this one.
    pub fn next(&mut self, x: &[f64], residual: &[f64]) -> Vec<f64> {
        let (x, residual) = (DVector::from_column_slice(x), DVector::from_column_slice(residual));
        self.remember(&x, &residual);
        let correction = self.correction(&residual).unwrap_or_else(|| DVector::zeros(x.len()));
        let scale = (MAX_CORRECTION / correction.amax()).min(1.0);
        (x + residual - scale * correction).data.into()
    }

    fn remember(&mut self, x: &DVector<f64>, residual: &DVector<f64>) {
        let Some((last_x, last_residual)) = self.last.replace((x.clone(), residual.clone())) else {
            return;
        };
        // A residual that has doubled shows that the secants no longer describe the problem.
        if residual.norm() > 2.0 * last_residual.norm() {
            self.secants.clear();
        }
        let response = residual - last_residual;
        let length = response.norm();
        if length > 0.0 {
            let (step, response) = ((x - last_x) / length, response / length);
            self.secants.push(Secant { step: step.data.into(), response: response.data.into() });
        }
        let excess = self.secants.len().saturating_sub(MAX_SECANTS.min(x.len()));
        self.secants.drain(..excess);
    }

    /// Fits the residual with the secants' responses, and gives the change of g that they predict.
    fn correction(&self, residual: &DVector<f64>) -> Option<DVector<f64>> {
        let count = Some(self.secants.len()).filter(|count| *count > 0)?;
        let matrix = |part: fn(&Secant) -> &Vec<f64>| {
            DMatrix::from_fn(residual.len(), count, |row, k| part(&self.secants[k])[row])
        };
        let (steps, responses) = (matrix(|secant| &secant.step), matrix(|secant| &secant.response));
        let gram =
            responses.tr_mul(&responses) + DMatrix::identity(count, count) * DEPENDENT.powi(2);
        let weights = gram.cholesky()?.solve(&responses.tr_mul(residual));
        Some((steps + responses) * weights)
    }
}
