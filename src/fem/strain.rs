//! The shear strain γ = √(γxy² + (εx − εy)²) of elements, which does not depend on the axes.

use faer::{Mat, MatRef};
use num_complex::Complex64;
use rayon::prelude::*;

use super::element::ElementMatrices;
use super::shape::{Sample, quadrature};
use super::{Discretisation, Kind};
use crate::linalg::Scalar;
use crate::site::mesh::{Element, Point};

/// Where in an element its strain is read.
#[derive(Debug, Clone, Copy)]
pub enum StrainPoints {
    Centre,
    /// At every point of its quadrature rule.
    Throughout,
}

impl Discretisation {
    /// The mean of γ² over each element, for displacements of covariance `left × rightᴴ`.
    pub fn strain_variances(&self, left: MatRef<Complex64>, right: MatRef<Complex64>) -> Vec<f64> {
        // Rows of the factors become contiguous, with real and imaginary parts side by side.
        let rows = |factor: MatRef<Complex64>| -> Vec<f64> {
            let parts = |row| {
                (0..factor.ncols()).flat_map(move |k| [factor[(row, k)].re, factor[(row, k)].im])
            };
            let mut values = Vec::with_capacity(2 * factor.nrows() * factor.ncols());
            (0..factor.nrows()).for_each(|row| values.extend(parts(row)));
            values
        };
        let width = 2 * left.ncols();
        let (left, right) = rayon::join(|| rows(left), || rows(right));
        let variance = |(element, matrices): (&Element, &ElementMatrices)| {
            let free = || {
                element
                    .nodes
                    .iter()
                    .enumerate()
                    .filter_map(|(i, &n)| Some((i, self.numbering.rank(n)?)))
            };
            let mut sum = 0.0;
            for (i, rank) in free() {
                let both = &left[2 * rank * width..][..2 * width];
                for (j, other_rank) in free().take_while(|&(j, _)| j <= i) {
                    let other = &right[2 * other_rank * width..][..2 * width];
                    let [dot, cross, ..] = matrices.row(i)[j].block(Kind::Shear);
                    let turned = f64::dot(&both[..width], &other[width..])
                        - f64::dot(&both[width..], &other[..width]);
                    let mirrored = if i == j { 1.0 } else { 2.0 };
                    sum += mirrored * (dot * f64::dot(both, other) + cross * turned);
                }
            }
            (sum / matrices.area).max(0.0)
        };
        self.site.mesh.elements.par_iter().zip(&self.elements).map(variance).collect()
    }

    /// γxy (even rows) and εx − εy (odd rows) at points of an element, for each column of `states`.
    /// The rows are weighted so that the sum of their squares is the mean of γ² over the points.
    pub fn strains(
        &self,
        element: usize,
        points: StrainPoints,
        states: MatRef<Complex64>,
    ) -> Mat<Complex64> {
        let mesh = &self.site.mesh;
        let Element { kind, nodes, .. } = &mesh.elements[element];
        let places: Vec<_> = nodes.iter().map(|&node| mesh.nodes[node]).collect();
        let weighted = |(parent, weight): (Point, f64)| {
            let sample = Sample::new(*kind, &places, parent);
            (sample.gradients, (weight * sample.jacobian / self.elements[element].area).sqrt())
        };
        let samples = match points {
            StrainPoints::Centre => vec![(Sample::at_centre(*kind, &places).gradients, 1.0)],
            StrainPoints::Throughout => quadrature(*kind).into_iter().map(weighted).collect(),
        };
        let mut strains = Mat::zeros(2 * samples.len(), states.ncols());
        for (local, &node) in nodes.iter().enumerate() {
            let Some(dof) = self.numbering.dof(node, 0) else { continue };
            for column in 0..states.ncols() {
                let (u, v) = (states[(dof, column)], states[(dof + 1, column)]);
                for (index, ([along_x, along_y], weight)) in samples.iter().enumerate() {
                    strains[(2 * index, column)] +=
                        weight * (along_y[local] * u + along_x[local] * v);
                    strains[(2 * index + 1, column)] +=
                        weight * (along_x[local] * u - along_y[local] * v);
                }
            }
        }
        strains
    }
}

/// A row of elements of a flat site, in which every vertical moves as the free field does.
pub struct Slice {
    pub elements: Vec<usize>,
    /// Weights on the free field's levels, for the strain at its middle and for how that varies.
    /// The sum of the squares of the two is the mean of γ².
    pub weights: [Vec<(usize, f64)>; 2],
}

impl Discretisation {
    /// Of a flat site from the built-in mesher.
    pub fn slices(&self, points: StrainPoints) -> Vec<Slice> {
        let (mesh, heights) = (&self.site.mesh, &self.boundary.front.readings.heights);
        let slice = |&edge| {
            let levels: Vec<f64> =
                mesh.edge_nodes(edge).into_iter().map(|node| mesh.nodes[node][1]).collect();
            let rise = levels[1] - levels[0];
            // A rigid base has no level.
            let weighted = |factors: &[f64]| {
                let on_level = |(y, factor): (&f64, &f64)| {
                    Some((
                        heights.binary_search_by(|height| height.total_cmp(y)).ok()?,
                        factor / rise,
                    ))
                };
                levels.iter().zip(factors).filter_map(on_level).collect()
            };
            let bend = match (points, levels.len()) {
                (StrainPoints::Throughout, 3) => {
                    [2.0, 2.0, -4.0].map(|factor| factor / 3_f64.sqrt()).to_vec()
                }
                _ => Vec::new(),
            };
            Slice { elements: Vec::new(), weights: [weighted(&[-1.0, 1.0]), weighted(&bend)] }
        };
        let mut slices: Vec<Slice> = self.site.left.iter().map(slice).collect();
        let tops: Vec<f64> = self
            .site
            .left
            .iter()
            .map(|&edge| mesh.edge_points(edge))
            .map(|[a, b]| a[1].max(b[1]))
            .collect();
        for element in 0..mesh.elements.len() {
            slices[tops.partition_point(|top| *top < mesh.centre(element)[1])]
                .elements
                .push(element);
        }
        slices
    }
}
