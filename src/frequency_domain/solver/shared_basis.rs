//! One real basis for a whole range of materials, by proper orthogonal decomposition of the
//! displacement covariances of a few solved samples.
//!
//! The inner product is the elastic energy, in which Galerkin projection is optimal. With plain
//! displacements, truncation would strain the stiff wall and lock the reduced model.

use faer::{Mat, MatRef};
use nalgebra::{DMatrix, SymmetricEigen};
use num_complex::Complex64;
use rayon::prelude::*;

use super::Solution;
use crate::fem::{Operator, SparseOperator, System};
use crate::linalg::{Scalar, columns, product, real_product};

/// The fraction of an adjoint response's energy that is not worth a vector.
const ADJOINT_RESOLUTION: f64 = 1e-6;

pub struct SharedBasis {
    metric: SparseOperator,
    /// Adds ω²M to the metric, which keeps it definite on a half-space.
    omega: f64,
    /// Whether the first vector is the rigid translation.
    translates: bool,
    vectors: Vec<f64>,
    /// The metric times each vector.
    images: Vec<f64>,
}

/// Real vectors whose outer products sum to one sample's covariance, scaled to unit energy.
pub struct Snapshots(Vec<f64>);

impl SharedBasis {
    pub fn new(metric: SparseOperator, omega: f64, translates: bool) -> Self {
        let mut basis = Self { metric, omega, translates, vectors: vec![], images: vec![] };
        if translates {
            basis.append(Mat::from_fn(basis.length(), 1, |row, _| (1 - row % 2) as f64));
        }
        basis
    }

    pub fn vectors(&self) -> MatRef<'_, f64> {
        columns(&self.vectors, self.length())
    }

    pub fn translates(&self) -> bool {
        self.translates
    }

    /// What a reduced solution holds that the basis lacks, down to a share `resolution` of its
    /// energy.
    pub fn snapshots(&self, solution: &Solution, resolution: f64) -> Snapshots {
        let Some(krylov) = solution.basis() else { return Snapshots(vec![]) };
        // Forces and crossing rates draw on higher frequencies than displacements do.
        let emphasis = |omega: f64, [variance, ..]: [f64; 3]| {
            variance.abs() * (1.0 + (omega / self.omega).powi(2))
        };
        let factor = hermitian_root(solution.coordinate_covariance(emphasis).as_ref());
        self.missing_parts(product(krylov, factor.as_ref()).as_ref(), resolution)
    }

    /// Adds the responses to the leading `count` outputs, applied as loads. The error of a Galerkin
    /// solution is orthogonal to its basis, and so then barely shows in those outputs. Forces need
    /// this most: they read strains at the wall's face, which hold little of the energy.
    pub fn add_adjoints(&mut self, system: &System<SparseOperator>, count: usize) {
        let omega = self.omega;
        let Some(factor) = system.operator.factorise(omega * Complex64::new(1.0, -0.3)) else {
            return;
        };
        for row in 0..count {
            let unit = Mat::from_fn(system.outputs.row_count, 1, |k, _| f64::from(k == row).into());
            let mut response = Mat::zeros(self.length(), 1);
            system.outputs.drive(&[omega], unit.as_ref(), response.as_mut());
            factor.solve(response.col_as_slice_mut(0));
            self.extend(
                &[self.missing_parts(response.as_ref(), ADJOINT_RESOLUTION)],
                ADJOINT_RESOLUTION,
            );
        }
    }

    fn missing_parts(&self, complex: MatRef<Complex64>, resolution: f64) -> Snapshots {
        let mut real = Mat::from_fn(complex.nrows(), 2 * complex.ncols(), |row, column| {
            let value = complex[(row, column / 2)];
            if column % 2 == 0 { value.re } else { value.im }
        });

        self.deflate(&mut real, usize::from(self.translates));
        let images = self.images_of(real.as_ref());
        let energy: f64 =
            (0..real.ncols()).map(|k| f64::dot(real.col_as_slice(k), images.col_as_slice(k))).sum();
        self.deflate(&mut real, self.vectors().ncols());
        let kept = self.principal_parts(real.as_ref(), resolution * energy);
        Snapshots(
            kept.col_iter().flat_map(|column| column.iter().map(|x| x / energy.sqrt())).collect(),
        )
    }

    /// Adds the directions that hold more than a share `resolution` of the samples' mean energy.
    pub fn extend(&mut self, samples: &[Snapshots], resolution: f64) {
        let all: Vec<f64> = samples.iter().flat_map(|sample| &sample.0).copied().collect();
        let mut new =
            self.principal_parts(columns(&all, self.length()), resolution * samples.len() as f64);
        self.deflate(&mut new, self.vectors().ncols());
        self.append(new);
    }

    fn length(&self) -> usize {
        self.metric.size()
    }

    fn append(&mut self, vectors: Mat<f64>) {
        let images = self.images_of(vectors.as_ref());
        for k in 0..vectors.ncols() {
            let (vector, image) = (vectors.col_as_slice(k), images.col_as_slice(k));
            let length = f64::dot(vector, image).sqrt();
            self.vectors.extend(vector.iter().map(|value| value / length));
            self.images.extend(image.iter().map(|value| value / length));
        }
    }

    /// Removes the parts along the first `count` vectors of the basis.
    fn deflate(&self, vectors: &mut Mat<f64>, count: usize) {
        let images = columns(&self.images, self.length()).get(.., ..count);
        let parts = real_product(images.transpose(), vectors.as_ref());
        *vectors -= real_product(self.vectors().get(.., ..count), parts.as_ref());
    }

    /// Orthogonal combinations of `vectors`, each of more than `least_energy`.
    fn principal_parts(&self, vectors: MatRef<f64>, least_energy: f64) -> Mat<f64> {
        if vectors.ncols() == 0 {
            return vectors.to_owned();
        }
        let gram = real_product(vectors.transpose(), self.images_of(vectors).as_ref());
        let eigen =
            SymmetricEigen::new(DMatrix::from_fn(gram.nrows(), gram.ncols(), |i, j| gram[(i, j)]));
        let kept: Vec<usize> =
            (0..gram.ncols()).filter(|&k| eigen.eigenvalues[k] > least_energy).collect();
        let mixing =
            Mat::from_fn(gram.nrows(), kept.len(), |row, k| eigen.eigenvectors[(row, kept[k])]);
        real_product(vectors, mixing.as_ref())
    }

    fn images_of(&self, vectors: MatRef<f64>) -> Mat<f64> {
        let mut images = vec![0.0; vectors.nrows() * vectors.ncols()];
        images.par_chunks_mut(self.length()).enumerate().for_each(|(index, image)| {
            let vector: Vec<f64> = vectors.col(index).iter().copied().collect();
            self.metric.apply_mass(&vector, image);
            image.iter_mut().for_each(|value| *value *= self.omega * self.omega);
            self.metric.apply_elastic(&vector, image);
        });
        columns(&images, self.length()).to_owned()
    }
}

/// L such that L Lᴴ is the given covariance.
fn hermitian_root(covariance: MatRef<Complex64>) -> Mat<Complex64> {
    // Pivoted Cholesky keeps the small directions accurate beside a huge drift.
    let size = covariance.nrows();
    let mut rest = covariance.to_owned();
    let mut root = Vec::new();
    for _ in 0..size {
        let alive = (0..size).filter(|&k| rest[(k, k)].re > 1e-13 * covariance[(k, k)].re);
        let Some(pivot) = alive.max_by(|&a, &b| rest[(a, a)].re.total_cmp(&rest[(b, b)].re)) else {
            break;
        };
        let scale = rest[(pivot, pivot)].re.sqrt();
        let column: Vec<Complex64> =
            rest.col_as_slice(pivot).iter().map(|value| value / scale).collect();
        for (index, value) in column.iter().enumerate() {
            Complex64::add_scaled(rest.col_as_slice_mut(index), -value.conj(), &column);
        }
        rest[(pivot, pivot)] = Complex64::ZERO;
        root.extend(column);
    }
    columns(&root, size).to_owned()
}
