//! The model projected on a shared basis, term by term, so that the system of any sample is a short
//! sum of small matrices. Every element of a region has the same material here.

use std::collections::BTreeMap;

use faer::{Mat, MatRef};
use num_complex::Complex64;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::{SharedBasis, Solution};
use crate::fem::{
    Attachment, DenseOperator, Discretisation, Entry, FreeFieldTerms, Kind, Part, Pencil, System,
    Term, Weights,
};
use crate::linalg::{Scalar, columns, real_product, weighted_sum};

/// A matrix, stored by columns, for each term that has one.
#[derive(Debug, Clone, Serialize, Deserialize)]
struct Sum {
    rows: usize,
    terms: Vec<(Term, Vec<f64>)>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct ParametricModel {
    size: usize,
    translates: bool,
    operator: Sum,
    load: Sum,
    coupling: Sum,
    outputs: Sum,
    feedthrough: Vec<Entry>,
    free_field: FreeFieldTerms,
}

impl ParametricModel {
    /// Keeps the named outputs, without the pressures.
    pub fn project(model: &Discretisation, basis: &SharedBasis) -> Self {
        let mesh = &model.site.mesh;
        // Each unknown's values in the basis are one contiguous column.
        let values = basis.vectors().transpose().to_owned();
        let named = model.responses.named.len();
        let by_region = |entries: &[Entry], rows: usize| -> Vec<Entry> {
            let region =
                |owner: usize| mesh.elements.get(owner).map_or(mesh.regions.len(), |e| e.region);
            let kept = entries.iter().filter(|entry| entry.row < rows);
            kept.map(|&entry| Entry {
                term: Term { owner: region(entry.term.owner), ..entry.term },
                ..entry
            })
            .collect()
        };
        let all = |entries: &[Entry]| by_region(entries, usize::MAX);
        let transposed = |entries: &[Entry]| -> Vec<Entry> {
            all(entries).into_iter().map(|e| Entry { row: e.column, column: e.row, ..e }).collect()
        };

        let continuum: Vec<Term> = (0..mesh.regions.len())
            .flat_map(|owner| Kind::CONTINUUM.map(|kind| Term { owner, kind }))
            .collect();
        let mut terms: Vec<_> = continuum
            .into_par_iter()
            .map(|term| (term, project_region(model, term, &values)))
            .collect();
        terms.extend(project_diagonal(&all(&model.boundary.supports), &values));

        let free_field = &model.boundary.free_field;
        Self {
            size: values.nrows(),
            translates: basis.translates(),
            operator: Sum { rows: values.nrows(), terms },
            load: Sum::project(&transposed(&model.load), 1, &values),
            coupling: Sum::project(
                &transposed(&model.boundary.coupling),
                free_field.level_count,
                &values,
            ),
            outputs: Sum::project(&by_region(&model.responses.entries, named), named, &values),
            feedthrough: by_region(&model.responses.feedthrough, named),
            free_field: FreeFieldTerms {
                matrix: all(&free_field.matrix),
                load: all(&free_field.load),
                ..*free_field
            },
        }
    }

    pub fn size(&self) -> usize {
        self.size
    }

    /// `weights` holds one material for each region.
    pub fn assemble(&self, weights: &Weights) -> System<DenseOperator> {
        let parts = Pencil::from_fn(|part| self.operator.split(part, weights));
        let [load, _] = self.load.split(Part::Mass, weights);
        let attachment = |sum: &Sum| Attachment {
            dofs: (0..self.size).collect(),
            parts: Pencil::from_fn(|part| sum.part(part, weights)),
            row_count: sum.rows,
        };
        let first_vector = || (0..self.size).map(|index| f64::from(index == 0).into()).collect();
        System {
            operator: DenseOperator { size: self.size, parts },
            load: load.into_iter().map(Complex64::from).collect(),
            free_field: self.free_field.assemble(weights),
            coupling: attachment(&self.coupling),
            outputs: attachment(&self.outputs),
            feedthrough: weights.inertia(&self.feedthrough, self.outputs.rows),
            translation: self.translates.then(first_vector),
        }
    }

    /// The integral of the variance of shear strain over each region.
    pub fn strain_integrals(&self, solution: &Solution) -> Vec<f64> {
        let (left, right) = solution.covariance_factors();
        let parts = |factor: MatRef<Complex64>| {
            Mat::from_fn(self.size, 2 * factor.ncols(), |row, k| {
                if k % 2 == 0 { factor[(row, k / 2)].re } else { factor[(row, k / 2)].im }
            })
        };
        let covariance = real_product(parts(left.as_ref()).as_ref(), parts(right).transpose());
        let integral = |matrix: &[f64]| -> f64 {
            matrix
                .chunks(self.size)
                .enumerate()
                .map(|(k, column)| f64::dot(column, covariance.col_as_slice(k)))
                .sum()
        };
        let shear = self.operator.terms.iter().filter(|(term, _)| term.kind == Kind::Shear);
        shear.map(|(_, matrix)| integral(matrix).max(0.0)).collect()
    }
}

impl Sum {
    /// Projects entries whose columns are the degrees of freedom of the mesh.
    fn project(entries: &[Entry], rows: usize, values: &Mat<f64>) -> Self {
        let mut terms: BTreeMap<Term, Mat<f64>> = BTreeMap::new();
        for entry in entries {
            let transposed =
                terms.entry(entry.term).or_insert_with(|| Mat::zeros(values.nrows(), rows));
            f64::add_scaled(
                transposed.col_as_slice_mut(entry.row),
                entry.value,
                values.col_as_slice(entry.column),
            );
        }
        Self {
            rows,
            terms: terms
                .into_iter()
                .map(|(term, matrix)| (term, flatten(matrix.transpose())))
                .collect(),
        }
    }

    /// The real and the imaginary part; one that is zero is empty.
    fn split(&self, part: Part, weights: &Weights) -> [Vec<f64>; 2] {
        [|z: Complex64| z.re, |z: Complex64| z.im].map(|side| {
            let weighted =
                self.terms.iter().map(|(term, m)| (side(weights.of(*term)[part]), &m[..]));
            weighted_sum(&weighted.filter(|(weight, _)| *weight != 0.0).collect::<Vec<_>>())
        })
    }

    fn part(&self, part: Part, weights: &Weights) -> Option<Mat<Complex64>> {
        let [real, imaginary] = self.split(part, weights);
        let length = Some(real.len().max(imaginary.len())).filter(|length| *length > 0)?;
        Some(Mat::from_fn(self.rows, length / self.rows, |row, column| {
            let entry = |side: &[f64]| side.get(column * self.rows + row).copied().unwrap_or(0.0);
            Complex64::new(entry(&real), entry(&imaginary))
        }))
    }
}

fn flatten(matrix: MatRef<f64>) -> Vec<f64> {
    matrix.col_iter().flat_map(|column| column.iter().copied()).collect()
}

/// Vᵀ A V for one continuum term of one region, over that region's degrees of freedom alone.
fn project_region(model: &Discretisation, term: Term, values: &Mat<f64>) -> Vec<f64> {
    let size = values.nrows();
    let mut places = vec![usize::MAX; values.ncols() / 2];
    let (mut touched, mut images) = (Vec::new(), Vec::new());
    let elements = model.site.mesh.elements.iter().zip(&model.elements);
    for (element, matrices) in elements.filter(|(element, _)| element.region == term.owner) {
        let free = || {
            element
                .nodes
                .iter()
                .enumerate()
                .filter_map(|(i, &n)| Some((i, model.numbering.rank(n)?)))
        };
        for (i, rank) in free() {
            if places[rank] == usize::MAX {
                places[rank] = touched.len();
                (0..2).for_each(|axis| {
                    touched.extend_from_slice(values.col_as_slice(2 * rank + axis))
                });
                images.resize(touched.len(), 0.0);
            }
            for (j, other) in free() {
                let block = matrices.row(i)[j].block(term.kind);
                for (entry, value) in
                    block.into_iter().enumerate().filter(|(_, value)| *value != 0.0)
                {
                    let image = &mut images[places[rank] + entry / 2 * size..][..size];
                    f64::add_scaled(image, value, values.col_as_slice(2 * other + entry % 2));
                }
            }
        }
    }
    flatten(real_product(columns(&touched, size), columns(&images, size).transpose()).as_ref())
}

fn project_diagonal(entries: &[Entry], values: &Mat<f64>) -> Vec<(Term, Vec<f64>)> {
    let mut roots: BTreeMap<Term, Vec<f64>> = BTreeMap::new();
    for entry in entries {
        let scaled = values.col_as_slice(entry.row).iter().map(|value| value * entry.value.sqrt());
        roots.entry(entry.term).or_default().extend(scaled);
    }
    let square = |root: MatRef<f64>| flatten(real_product(root, root.transpose()).as_ref());
    roots.into_iter().map(|(term, root)| (term, square(columns(&root, values.nrows())))).collect()
}
