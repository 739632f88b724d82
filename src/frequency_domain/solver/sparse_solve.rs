//! The full model at given frequencies: one sparse factorisation each, with its residual checked.

use faer::Mat;
use num_complex::Complex64;
use rayon::prelude::*;

use crate::fem::{Operator, Part, SparseOperator, System};
use crate::linalg::{Scalar, norm};
use crate::{Error, Result};

const RESIDUAL_TOLERANCE: f64 = 1e-6;

const MAX_REFINEMENTS: usize = 4;

pub(super) fn displacements(
    system: &System<SparseOperator>,
    omegas: &[f64],
) -> Result<Mat<Complex64>> {
    let mut states = system.forces(omegas);
    let solve =
        |(index, &omega): (usize, &f64)| solve(&system.operator, omega, states.col_as_slice(index));
    let solved: Vec<_> = omegas.par_iter().enumerate().map(solve).collect::<Result<_>>()?;
    for (index, column) in solved.iter().enumerate() {
        states.col_as_slice_mut(index).copy_from_slice(column);
    }
    Ok(states)
}

/// Iterative refinement makes up for the want of pivoting where part of the model has no damping.
fn solve(operator: &SparseOperator, omega: f64, forces: &[Complex64]) -> Result<Vec<Complex64>> {
    let singular = || {
        let frequency = omega / std::f64::consts::TAU;
        Error::not_converged(format!(
            "the dynamic stiffness matrix is singular at {frequency:.3} Hz"
        ))
        .with_remedy("give the soil some damping")
    };
    let factor = operator.factorise(omega.into()).ok_or_else(singular)?;
    let mut displacements = vec![Complex64::ZERO; forces.len()];
    let mut residual = forces.to_vec();
    for _ in 0..MAX_REFINEMENTS {
        factor.solve(&mut residual);
        Complex64::add_scaled(&mut displacements, Complex64::ONE, &residual);
        residual.copy_from_slice(forces);
        for part in Part::ALL {
            let scale = -part.factor(omega.into());
            let scaled: Vec<_> = displacements.iter().map(|value| scale * value).collect();
            operator.apply(part, &scaled, &mut residual);
        }
        if norm(&residual) <= RESIDUAL_TOLERANCE * norm(forces) {
            return Ok(displacements);
        }
    }
    Err(singular())
}
