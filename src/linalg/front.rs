//! The dense work on one front. Its panel holds the pivots' columns of L, one after another, with
//! the reciprocal of each diagonal entry in its place.
//!
//! Pivots go two at a time, as the degrees of freedom of a node do. Only a front without a border
//! may have an odd one at its end.

use std::ops::Range;

use faer::linalg::matmul::triangular::BlockStructure;
use faer::linalg::matmul::{matmul, triangular};
use faer::{Accum, MatMut, MatRef, Par};
use pulp::Simd;

use super::Scalar;
use super::prefetch::prefetch;

/// Columns that are eliminated between two matrix products.
const BLOCK: usize = 16;

/// With no more pivots than this, a matrix product does not repay its setting up.
const FEW_PIVOTS: usize = 6;

/// Unknowns that are eliminated together.
#[derive(Debug)]
pub struct Front {
    pub pivots: Range<usize>,
    /// The later degrees of freedom to which the pivots are coupled, as a stretch of the list of
    /// all borders.
    pub border: Range<usize>,
    pub children: Vec<usize>,
}

impl Front {
    #[inline]
    pub fn height(&self) -> usize {
        self.pivots.len() + self.border.len()
    }

    #[inline]
    pub fn panel_size(&self) -> usize {
        self.height() * self.pivots.len()
    }

    /// Adds the lower triangle of a child's update matrix, whose rows are `rows` of this front.
    #[inline(always)]
    pub fn absorb<T: Scalar>(
        &self,
        panel: &mut [T],
        update: &mut [T],
        rows: &[usize],
        child: &[T],
    ) {
        let (pivots, border) = (self.pivots.len(), self.border.len());
        for (j, source) in child.chunks(rows.len()).enumerate() {
            let (target, first_row) = match rows[j].checked_sub(pivots) {
                None => (&mut panel[rows[j] * self.height()..], 0),
                Some(column) => (&mut update[column * border..], pivots),
            };
            // Whole nodes are copied, with the unused entry above the diagonal.
            let target = target.as_chunks_mut::<2>().0;
            let (rows, source) = (rows.as_chunks::<2>().0, source.as_chunks::<2>().0);
            for (row, value) in rows[j / 2..].iter().zip(&source[j / 2..]) {
                let sum = &mut target[(row[0] - first_row) / 2];
                sum[0] += value[0];
                sum[1] += value[1];
            }
        }
    }

    /// Factorises the panel, and takes its outer product from the border's `update` matrix.
    #[inline(always)]
    pub fn eliminate<T: Scalar>(
        &self,
        simd: impl Simd,
        panel: &mut [T],
        update: &mut [T],
    ) -> Option<()> {
        let (height, pivots, border) = (self.height(), self.pivots.len(), self.border.len());
        for first in (0..pivots).step_by(BLOCK) {
            let width = BLOCK.min(pivots - first);
            let (done, rest) = panel.split_at_mut(first * height);
            let block = &mut rest[..width * height];
            if first > 0 {
                subtract_product(block, done, height, first);
            }
            for j in 0..width {
                let (earlier, rest) = block.split_at_mut(j * height);
                let diagonal = first + j;
                let column = &mut rest[diagonal..height];
                subtract_columns(simd, column, earlier, height, diagonal);
                let scale = column[0].inverse_root()?;
                column.iter_mut().for_each(|value| *value *= scale);
                column[0] = scale;
            }
        }
        if pivots > FEW_PIVOTS {
            subtract_square(update, panel, height, pivots);
        } else {
            for j in 0..border {
                let column = &mut update[j * border..][j..border];
                subtract_columns(simd, column, panel, height, pivots + j);
            }
        }
        Some(())
    }

    /// Solves L y = x on the front's own rows.
    #[inline(always)]
    pub fn forward<T: Scalar>(&self, simd: impl Simd, panel: &[T], x: &mut [T]) {
        let height = self.height();
        for j in (0..self.pivots.len()).step_by(2) {
            let (first, second) = column_pair(panel, height, j);
            if !self.border.is_empty() {
                prefetch(first, 1);
                prefetch(second, 1);
            }
            x[j] *= first[j];
            let ([a, b, below @ ..], Some(&diagonal)) = (&mut x[j..], second.get(j + 1)) else {
                return;
            };
            *b -= *a * first[j + 1];
            *b *= diagonal;
            T::add_columns(simd, below, [(-*a, &first[j + 2..]), (-*b, &second[j + 2..])]);
        }
    }

    /// Solves Lᵀ y = x on the front's own rows.
    #[inline(always)]
    pub fn backward<T: Scalar>(&self, simd: impl Simd, panel: &[T], x: &mut [T]) {
        let height = self.height();
        for j in (0..self.pivots.len().div_ceil(2)).rev().map(|pair| 2 * pair) {
            let (first, second) = column_pair(panel, height, j);
            if !self.border.is_empty() {
                prefetch(second, -1);
                prefetch(first, -1);
            }
            if let [a, b, below @ ..] = &mut x[j..] {
                let known = T::dots(simd, below, false, [&first[j + 2..], &second[j + 2..]]);
                *b -= known[1];
                *b *= second[j + 1];
                *a -= known[0];
                *a -= *b * first[j + 1];
            }
            x[j] *= first[j];
        }
    }
}

/// Column `j` and the next, which is empty after an odd last pivot.
#[inline(always)]
fn column_pair<T>(panel: &[T], height: usize, j: usize) -> (&[T], &[T]) {
    panel[j * height..panel.len().min((j + 2) * height)].split_at(height)
}

/// Takes from `target` each of `columns`, from `row` down, times its own entry in that row.
#[inline(always)]
fn subtract_columns<T: Scalar>(
    simd: impl Simd,
    target: &mut [T],
    columns: &[T],
    height: usize,
    row: usize,
) {
    for pair in columns.chunks(2 * height) {
        let (first, second) = pair.split_at(height);
        match second.get(row) {
            Some(&entry) => T::add_columns(
                simd,
                target,
                [(-first[row], &first[row..]), (-entry, &second[row..])],
            ),
            None => T::add_columns(simd, target, [(-first[row], &first[row..])]),
        }
    }
}

/// Brings a block of columns up to date with the `first` ones, which are `done`.
fn subtract_product<T: Scalar>(block: &mut [T], done: &[T], height: usize, first: usize) {
    let width = block.len() / height;
    let done = MatRef::from_column_major_slice(done, height, first).get(first.., ..);
    let target = MatMut::from_column_major_slice_mut(block, height, width).get_mut(first.., ..);
    matmul(target, Accum::Add, done, done.get(..width, ..).transpose(), T::from(-1.0), Par::Seq);
}

fn subtract_square<T: Scalar>(update: &mut [T], panel: &[T], height: usize, pivots: usize) {
    let below = MatRef::from_column_major_slice(panel, height, pivots).get(pivots.., ..);
    triangular::matmul(
        MatMut::from_column_major_slice_mut(update, below.nrows(), below.nrows()),
        BlockStructure::TriangularLower,
        Accum::Add,
        below,
        BlockStructure::Rectangular,
        below.transpose(),
        BlockStructure::Rectangular,
        T::from(-1.0),
        Par::Seq,
    );
}
