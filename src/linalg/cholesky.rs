//! A = L Lᵀ for a symmetric matrix, real or complex, by the multifrontal method.
//!
//! faer's own complex factorisations are either Hermitian, which a damped dynamic stiffness is not,
//! or LU, at several times the cost. No pivoting is needed while x̄ᵀ A x stays within a half-plane,
//! as it does with damping (Higham 1998).

use std::sync::Arc;

use pulp::{Arch, Simd, WithSimd};

use super::front::Front;
use super::{Elimination, Scalar};

pub struct Cholesky<T> {
    elimination: Arc<Elimination>,
    /// Front by front.
    panels: Vec<T>,
}

impl<T: Scalar> Cholesky<T> {
    /// `fill(j, place, column)` must write entry (i, j) to `column[place[i]]` for every i ≥ j.
    /// Gives `None` at a pivot that is zero or, for a real matrix, negative.
    pub fn new(
        elimination: &Arc<Elimination>,
        fill: impl Fn(usize, &[usize], &mut [T]),
    ) -> Option<Self> {
        let panels = Arch::new().dispatch(Factorise(elimination, &fill))?;
        Some(Self { elimination: Arc::clone(elimination), panels })
    }

    /// Overwrites the right-hand side with the solution.
    pub fn solve(&self, x: &mut [T]) {
        Arch::new().dispatch(Solve(self, x));
    }
}

type Fill<'a, T> = &'a dyn Fn(usize, &[usize], &mut [T]);
struct Factorise<'a, T>(&'a Elimination, Fill<'a, T>);

impl<T: Scalar> WithSimd for Factorise<'_, T> {
    type Output = Option<Vec<T>>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Option<Vec<T>> {
        let Self(elimination @ Elimination { fronts, size, .. }, fill) = self;
        let border = |front| elimination.border(front).iter().map(|&dof| dof as usize);
        let zero = T::from(0.0);
        let mut panels = Vec::with_capacity(fronts.iter().map(Front::panel_size).sum());
        let mut updates = vec![Vec::new(); fronts.len()];
        let (mut place, mut rows) = (vec![0; *size], Vec::new());

        for (index, front) in fronts.iter().enumerate() {
            for (row, dof) in front.pivots.clone().chain(border(front)).enumerate() {
                place[dof] = row;
            }
            let start = panels.len();
            panels.resize(start + front.panel_size(), zero);
            let panel = &mut panels[start..];
            for (pivot, column) in front.pivots.clone().zip(panel.chunks_mut(front.height())) {
                fill(pivot, &place, column);
            }
            let mut update = vec![zero; front.border.len().pow(2)];
            for &child in &front.children {
                rows.clear();
                rows.extend(border(&fronts[child]).map(|dof| place[dof]));
                front.absorb(panel, &mut update, &rows, &std::mem::take(&mut updates[child]));
            }
            front.eliminate(simd, panel, &mut update)?;
            updates[index] = update;
        }
        Some(panels)
    }
}

struct Solve<'a, T>(&'a Cholesky<T>, &'a mut [T]);

impl<T: Scalar> WithSimd for Solve<'_, T> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self(Cholesky { elimination, panels }, x) = self;
        let tallest = elimination.fronts.iter().map(Front::height).max().unwrap_or(0);
        let mut local = vec![T::from(0.0); tallest];

        let mut start = 0;
        for front in &elimination.fronts {
            let local = gather(front, elimination.border(front), x, &mut local);
            front.forward(simd, &panels[start..][..front.panel_size()], local);
            start += front.panel_size();
            let (pivots, border) = local.split_at(front.pivots.len());
            x[front.pivots.clone()].copy_from_slice(pivots);
            for (dofs, values) in
                elimination.border(front).as_chunks::<2>().0.iter().zip(border.as_chunks::<2>().0)
            {
                x[dofs[0] as usize..][..2].copy_from_slice(values);
            }
        }
        for front in elimination.fronts.iter().rev() {
            let local = gather(front, elimination.border(front), x, &mut local);
            start -= front.panel_size();
            front.backward(simd, &panels[start..][..front.panel_size()], local);
            x[front.pivots.clone()].copy_from_slice(&local[..front.pivots.len()]);
        }
    }
}

/// Copies a front's rows of `x` to the start of `room`.
#[inline(always)]
fn gather<'a, T: Scalar>(front: &Front, dofs: &[u32], x: &[T], room: &'a mut [T]) -> &'a mut [T] {
    let local = &mut room[..front.height()];
    let (pivots, border) = local.split_at_mut(front.pivots.len());
    pivots.copy_from_slice(&x[front.pivots.clone()]);
    for (values, dofs) in border.as_chunks_mut::<2>().0.iter_mut().zip(dofs.as_chunks::<2>().0) {
        values.copy_from_slice(&x[dofs[0] as usize..][..2]);
    }
    local
}

#[cfg(test)]
mod tests {
    use nalgebra::{DMatrix, DVector};
    use nalgebra_sparse::{CooMatrix, CsrMatrix};
    use num_complex::Complex64;
    use rand::{RngExt, SeedableRng};

    use super::*;

    #[test]
    fn solves_random_complex_symmetric_systems_as_dense_lu_does() {
        let mut rng = rand::rngs::Xoshiro256PlusPlus::seed_from_u64(1);
        for nodes in [1, 2, 7, 30, 90] {
            let mut links = CooMatrix::new(nodes, nodes);
            for node in 0..nodes {
                for other in [node, rng.random_range(0..nodes), rng.random_range(0..nodes)] {
                    links.push(node, other, 1.0);
                    links.push(other, node, 1.0);
                }
            }
            let graph = CsrMatrix::from(&links);
            let (elimination, rank) = Elimination::of_plane_graph(graph.pattern()).unwrap();

            let mut random = || Complex64::new(rng.random_range(-1.0..1.0), rng.random::<f64>());
            let size = 2 * nodes;
            let mut a = DMatrix::from_diagonal_element(size, size, Complex64::new(-2.0, 9.0));
            for (node, other, _) in graph.triplet_iter() {
                for (i, j) in [(0, 0), (0, 1), (1, 1)] {
                    let (i, j, value) = (2 * rank[node] + i, 2 * rank[other] + j, random());
                    a[(i, j)] += value;
                    a[(j, i)] += value;
                }
            }
            let mut x = DVector::from_fn(size, |_, _| random());
            let expected = a.clone().lu().solve(&x).unwrap();

            let factor = Cholesky::new(&Arc::new(elimination), |j, place, column| {
                for i in (j..size).filter(|&i| a[(i, j)] != Complex64::ZERO) {
                    column[place[i]] = a[(i, j)];
                }
            });
            factor.unwrap().solve(x.as_mut_slice());
            assert!((x - &expected).norm() < 1e-12 * expected.norm());
        }
    }

    #[test]
    fn reports_a_matrix_that_is_not_positive() {
        let elimination = Arc::new(Elimination::dense(1));
        assert!(Cholesky::new(&elimination, |_, _, column| column[0] = -1.0).is_none());
        assert!(Cholesky::new(&elimination, |_, _, column| column[0] = Complex64::ZERO).is_none());
    }
}
