//! Solves a small dense pencil at many frequencies, several at a time in the lanes of a vector
//! register.
//!
//! A Galerkin projection keeps x̄ᵀ A x in the half-plane where damping puts it, so no pivoting is
//! needed. The factors of a leading block are then part of the whole's, and its solution comes
//! almost free.

use faer::{Mat, MatRef};
use num_complex::Complex64;

use crate::fem::{Coefficient, Pencil};
use crate::linalg::{Lanes, vectorised};

/// The solutions for the columns of `forces`, with all the degrees of freedom and with the
/// `leading` ones alone.
pub fn solve_nested(
    pencil: &Pencil<Mat<Complex64>>,
    omegas: &[f64],
    forces: MatRef<Complex64>,
    leading: usize,
) -> [Mat<Complex64>; 2] {
    let size = forces.nrows();
    let by_rows: Vec<Coefficient> = (0..size * size)
        .map(|entry| Pencil::from_fn(|part| pencil[part][(entry / size, entry % size)]))
        .collect();
    let mut solutions = [(); 2].map(|()| Mat::zeros(size, omegas.len()));
    let mut upper = vec![Lanes::default(); size * (size + 1)];
    let mut x = vec![Lanes::default(); size];

    vectorised(
        #[inline(always)]
        || {
            for columns in Lanes::groups(omegas.len()) {
                let omega = columns.map(|column| omegas[column]);
                for (index, coefficients) in by_rows.chunks(size).enumerate() {
                    let (done, rest) = upper.split_at_mut(index * (size + 1));
                    let row = &mut rest[..=size];
                    for (entry, c) in row.iter_mut().zip(coefficients) {
                        *entry = c.at_each(omega);
                    }
                    row[size] = Lanes::from_fn(|lane| forces[(index, columns[lane])]);
                    eliminate(row, done, index);
                }
                for (solution, count) in solutions.iter_mut().zip([size, leading]) {
                    substitute(&upper, size, &mut x[..count]);
                    for (lane, &column) in columns.iter().enumerate() {
                        for (value, x) in
                            solution.col_as_slice_mut(column).iter_mut().zip(&x[..count])
                        {
                            *value = x.get(lane);
                        }
                    }
                }
            }
        },
    );
    solutions
}

/// Clears a row left of its diagonal with the rows above it, and scales it to a unit diagonal.
#[inline(always)]
fn eliminate(row: &mut [Lanes], done: &[Lanes], diagonal: usize) {
    let width = row.len();
    // Two rows at a time halve the traffic to memory.
    for (pair, above) in done.chunks(2 * width).enumerate() {
        let (index, (first, second)) = (2 * pair, above.split_at(width));
        let near = row[index];
        if second.is_empty() {
            for (entry, first) in row[index + 1..].iter_mut().zip(&first[index + 1..]) {
                *entry = *entry - near * *first;
            }
            break;
        }
        let far = row[index + 1] - near * first[index + 1];
        let above = first[index + 2..].iter().zip(&second[index + 2..]);
        for (entry, (first, second)) in row[index + 2..].iter_mut().zip(above) {
            *entry = *entry - (near * *first + far * *second);
        }
    }
    let inverse = row[diagonal].inverse();
    for entry in &mut row[diagonal + 1..] {
        *entry = *entry * inverse;
    }
}

#[inline(always)]
fn substitute(upper: &[Lanes], size: usize, x: &mut [Lanes]) {
    for index in (0..x.len()).rev() {
        let row = &upper[index * (size + 1)..][..=size];
        let mut sum = row[size];
        for (entry, known) in row[index + 1..].iter().zip(&x[index + 1..]) {
            sum = sum - *entry * *known;
        }
        x[index] = sum;
    }
}
