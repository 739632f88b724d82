//! The lowest undamped modes on a fixed base, K φ = ω² M φ, by Lanczos iteration on K⁻¹M.

use nalgebra::{DMatrix, SymmetricEigen};

use crate::fem::{Discretisation, Operator, Weights};
use crate::linalg::Scalar;
use crate::{Error, Result};

/// On the residual; the error of a frequency is about its square.
const TOLERANCE: f64 = 1e-3;

#[derive(Debug, Clone)]
pub struct Mode {
    pub omega: f64,
    /// The fraction of the mass that the mode moves horizontally.
    pub mass_share: f64,
    pub shape: Vec<f64>,
}

pub fn natural_modes(model: &Discretisation, weights: &Weights, count: usize) -> Result<Vec<Mode>> {
    let operator = model.continuum(&weights.undamped());
    let size = operator.size();
    let count = count.min(size / 4);
    if count == 0 {
        return Ok(vec![]);
    }
    let failure = || {
        Error::not_converged("the natural frequencies did not converge")
            .with_remedy("ask for fewer with analysis.modes")
    };
    let factor = operator.factorise_elastic(&model.held_in_free_vibration()).ok_or_else(failure)?;
    let times_mass = |vector: &[f64]| {
        let mut inertia = vec![0.0; size];
        operator.apply_mass(vector, &mut inertia);
        inertia
    };

    // An irregular start holds some of every mode, whatever the symmetry of the model.
    let mut next: Vec<f64> = (0..size).map(|index| ((index * index) as f64).sin()).collect();
    next = times_mass(&next);
    factor.solve(&mut next);
    let (mut vectors, mut inertias): (Vec<Vec<f64>>, Vec<Vec<f64>>) = (vec![], vec![]);
    let mut tridiagonal = DMatrix::<f64>::zeros(0, 0);
    for step in 0..(40 + 6 * count).min(size) {
        let mut inertia = times_mass(&next);
        let length = f64::dot(&next, &inertia).sqrt();
        if step > count && step % 2 == 0 {
            let ritz = SymmetricEigen::new(tridiagonal.clone());
            let mut order: Vec<usize> = (0..step).collect();
            order.sort_by(|&a, &b| ritz.eigenvalues[b].total_cmp(&ritz.eigenvalues[a]));
            let residual =
                |&k: &usize| length * ritz.eigenvectors[(step - 1, k)].abs() / ritz.eigenvalues[k];
            if order[..count].iter().all(|k| residual(k) < TOLERANCE) {
                let horizontal = |inertia: &[f64]| inertia.iter().step_by(2).sum::<f64>();
                let mass = horizontal(&times_mass(&vec![1.0; size]));
                let moved: Vec<f64> = inertias.iter().map(|inertia| horizontal(inertia)).collect();
                let shape = |k: usize| {
                    let mut shape = vec![0.0; size];
                    for (vector, &part) in vectors.iter().zip(ritz.eigenvectors.column(k).iter()) {
                        f64::add_scaled(&mut shape, part, vector);
                    }
                    shape
                };
                let mode = |&k: &usize| Mode {
                    shape: shape(k),
                    omega: ritz.eigenvalues[k].sqrt().recip(),
                    mass_share: f64::dot(ritz.eigenvectors.column(k).as_slice(), &moved).powi(2)
                        / mass,
                };
                return Ok(order[..count].iter().map(mode).collect());
            }
        }
        next.iter_mut().chain(&mut inertia).for_each(|value| *value /= length);
        vectors.push(std::mem::replace(&mut next, inertia.clone()));
        inertias.push(inertia);

        factor.solve(&mut next);
        tridiagonal = tridiagonal.resize(step + 1, step + 1, 0.0);
        tridiagonal[(step, step)] = f64::dot(&next, &inertias[step]);
        if step > 0 {
            (tridiagonal[(step, step - 1)], tridiagonal[(step - 1, step)]) = (length, length);
        }
        for (vector, inertia) in vectors.iter().zip(&inertias).rev() {
            let part = f64::dot(&next, inertia);
            f64::add_scaled(&mut next, -part, vector);
        }
    }
    Err(failure())
}
