//! The reference path: one sparse factorisation at each frequency, with its residual checked.

use super::quadrature::{initial_edges, integrate};
use super::solution::Effort;
use super::sparse_solve::displacements;
use super::{FrequencyProblem, Solution, Transfer};
use crate::Result;
use crate::fem::{SparseOperator, System};
use crate::linalg::stack;

pub fn direct(system: System<SparseOperator>, problem: &FrequencyProblem) -> Result<Solution> {
    let solves = std::cell::Cell::new(0);
    let sweep = integrate(problem, &initial_edges(problem), problem.tolerance, |omegas| {
        solves.set(solves.get() + omegas.len());
        let states = displacements(&system, omegas)?;
        Ok(stack(&[&system.observe(omegas, states.as_ref()), &states]))
    })?;
    let effort = Effort { basis_size: None, factorisations: solves.get(), error_indicator: 0.0 };
    Ok(Solution::new(Transfer::Direct(Box::new(system)), sweep, effort, None))
}
