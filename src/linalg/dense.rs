//! faer's matrix products behind plain functions, which keeps its generics out of other modules.

use faer::linalg::matmul::matmul;
use faer::{Accum, Mat, MatMut, MatRef, Par};
use num_complex::Complex64;

/// Views a list of equally long vectors, stored one after another, as the columns of a matrix.
pub fn columns<T>(values: &[T], length: usize) -> MatRef<'_, T> {
    MatRef::from_column_major_slice(values, length, values.len() / length)
}

/// `sum += scale * a * b`
pub fn add_product(
    sum: MatMut<Complex64>,
    scale: Complex64,
    a: MatRef<Complex64>,
    b: MatRef<Complex64>,
) {
    matmul(sum, Accum::Add, a, b, scale, Par::Seq);
}

pub fn product(a: MatRef<Complex64>, b: MatRef<Complex64>) -> Mat<Complex64> {
    let mut result = Mat::zeros(a.nrows(), b.ncols());
    add_product(result.as_mut(), Complex64::ONE, a, b);
    result
}

pub fn real_product(a: MatRef<f64>, b: MatRef<f64>) -> Mat<f64> {
    let mut result = Mat::zeros(a.nrows(), b.ncols());
    matmul(result.as_mut(), Accum::Replace, a, b, 1.0, Par::Seq);
    result
}

/// `aᴴ b`
pub fn inner_products(a: MatRef<Complex64>, b: MatRef<Complex64>) -> Mat<Complex64> {
    let mut result = Mat::zeros(a.ncols(), b.ncols());
    matmul(result.as_mut(), Accum::Replace, a.adjoint(), b, Complex64::ONE, Par::Seq);
    result
}

pub fn stack(blocks: &[&Mat<Complex64>]) -> Mat<Complex64> {
    let mut stacked = Mat::zeros(blocks.iter().map(|block| block.nrows()).sum(), blocks[0].ncols());
    let mut first = 0;
    for block in blocks {
        stacked.subrows_mut(first, block.nrows()).copy_from(block);
        first += block.nrows();
    }
    stacked
}
