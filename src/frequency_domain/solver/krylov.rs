//! The Taylor coefficients of the response about a complex frequency, orthogonalised as they come
//! (second-order Arnoldi; Bai & Su 2005). The free field is expanded together with the mesh.

use num_complex::Complex64;

use crate::fem::{ColumnFactor, Drive, Operator, Part, Pencil, System};
use crate::linalg::{Cholesky, Scalar, norm, orthogonalise};

pub struct Expansion<'a, O> {
    system: &'a System<O>,
    shift: Complex64,
    factor: Cholesky<Complex64>,
    columns: ColumnFactor,
    drives: &'a Pencil<Drive<'a>>,
    /// Their sum at the shift.
    drive: Drive<'a>,
    /// Each holds a coefficient, mesh then free field, followed by the coefficient before it.
    pairs: Vec<Vec<Complex64>>,
}

impl<'a, O: Operator> Expansion<'a, O> {
    pub fn new(
        system: &'a System<O>,
        drives: &'a Pencil<Drive<'a>>,
        shift: Complex64,
    ) -> Option<Self> {
        Some(Self {
            system,
            shift,
            factor: system.operator.factorise(shift)?,
            columns: system.free_field.factorise(shift),
            drives,
            drive: Drive::at(drives, shift),
            pairs: Vec::new(),
        })
    }

    /// The mesh's part of the next vector.
    pub fn advance(&mut self) -> &[Complex64] {
        let System { load, free_field, .. } = self.system;
        let length = load.len() + free_field.load.len();
        let mut pair = vec![Complex64::ZERO; 2 * length];
        let (next, previous) = pair.split_at_mut(length);
        match self.pairs.last() {
            None => {
                next[..load.len()].copy_from_slice(load);
                next[load.len()..].copy_from_slice(&free_field.load);
            }
            Some(last) => {
                previous.copy_from_slice(&last[..length]);
                self.add_forces(&last[..length], &last[length..], next);
            }
        }
        self.solve(next);

        orthogonalise(&mut pair, self.pairs.iter().map(Vec::as_slice));
        let scale = 1.0 / norm(&pair).max(f64::MIN_POSITIVE);
        pair.iter_mut().for_each(|value| *value *= scale);
        self.pairs.push(pair);
        &self.pairs[self.pairs.len() - 1][..load.len()]
    }

    /// With ω = shift + step t, the coefficient of tᵏ is driven by the two before it.
    fn add_forces(&self, last: &[Complex64], before: &[Complex64], forces: &mut [Complex64]) {
        let System { operator, free_field, .. } = self.system;
        let step = self.shift.re;
        let mut on_damping = vec![Complex64::ZERO; last.len()];
        let mut on_mass = on_damping.clone();
        Complex64::add_scaled(&mut on_damping, -Complex64::I * step, last);
        Complex64::add_scaled(&mut on_mass, 2.0 * step * self.shift, last);
        Complex64::add_scaled(&mut on_mass, (step * step).into(), before);

        let (mesh_forces, column_forces) = forces.split_at_mut(operator.size());
        for (part, motion) in [(Part::Damping, on_damping), (Part::Mass, on_mass)] {
            let (mesh, columns) = motion.split_at(operator.size());
            operator.apply(part, mesh, mesh_forces);
            free_field.apply(part, columns, column_forces);
            self.drives[part].add(-1.0, columns, mesh_forces);
        }
    }

    fn solve(&self, forces: &mut [Complex64]) {
        let (mesh, columns) = forces.split_at_mut(self.system.operator.size());
        self.columns.solve(columns);
        self.drive.add(1.0, columns, mesh);
        self.factor.solve(mesh);
    }
}
