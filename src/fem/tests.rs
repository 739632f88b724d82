//! One battery for every kind of element, on a distorted mesh of the unit square.

use std::collections::HashMap;

use nalgebra::{DMatrix, DVector};

use super::Kind;
use super::element::ElementMatrices;
use crate::site::mesh::ElementKind::{Quad4, Quad8, Quad9, Tri3, Tri6};
use crate::site::mesh::{ElementKind, Point};

const KINDS: [ElementKind; 5] = [Tri3, Tri6, Quad4, Quad8, Quad9];

struct Square {
    kind: ElementKind,
    nodes: Vec<Point>,
    elements: Vec<Vec<usize>>,
}

impl Square {
    fn new(kind: ElementKind, divisions: usize) -> Self {
        let corner = |[i, j]: [usize; 2]| {
            let [x, y] = [i, j].map(|index| index as f64 / divisions as f64);
            let bulge = 16.0 * x * (1.0 - x) * y * (1.0 - y);
            [x + 0.11 * bulge, y - 0.07 * bulge * (1.0 + x)]
        };
        let (mut nodes, mut numbers) = (Vec::new(), HashMap::new());
        let mut node_amid = |corners: &[[usize; 2]]| {
            let mean = |axis: usize| {
                corners.iter().map(|&c| corner(c)[axis]).sum::<f64>() / corners.len() as f64
            };
            let mut key = corners.to_vec();
            key.sort_unstable();
            *numbers.entry(key).or_insert_with(|| {
                nodes.push([mean(0), mean(1)]);
                nodes.len() - 1
            })
        };
        let mut elements = Vec::new();
        for (i, j) in (0..divisions * divisions).map(|cell| (cell / divisions, cell % divisions)) {
            let [a, b, c, d] = [[i, j], [i + 1, j], [i + 1, j + 1], [i, j + 1]];
            let shapes = match kind.corner_count() {
                3 => vec![vec![a, b, c], vec![a, c, d]],
                _ => vec![vec![a, b, c, d]],
            };
            for corners in shapes {
                let count = corners.len();
                let sides = (0..count).map(|k| vec![corners[k], corners[(k + 1) % count]]);
                let places = (corners.iter().map(|&corner| vec![corner]))
                    .chain(sides.filter(|_| kind.order() == 2))
                    .chain((kind == Quad9).then(|| corners.clone()));
                elements.push(places.map(|corners| node_amid(&corners)).collect());
            }
        }
        Self { kind, nodes, elements }
    }

    fn matrix(&self, term: Kind) -> DMatrix<f64> {
        let mut matrix = DMatrix::zeros(2 * self.nodes.len(), 2 * self.nodes.len());
        for element in &self.elements {
            let points: Vec<Point> = element.iter().map(|&node| self.nodes[node]).collect();
            let matrices = ElementMatrices::new(self.kind, &points).unwrap();
            for (local, row) in element.iter().enumerate() {
                for (pair, column) in matrices.row(local).iter().zip(element) {
                    for (entry, value) in pair.block(term).into_iter().enumerate() {
                        matrix[(2 * row + entry / 2, 2 * column + entry % 2)] += value;
                    }
                }
            }
        }
        matrix
    }

    /// For a shear modulus of 1.
    fn stiffness(&self, poisson_ratio: f64) -> DMatrix<f64> {
        self.matrix(Kind::Area) / (1.0 - 2.0 * poisson_ratio) + self.matrix(Kind::Shear)
    }

    fn sample(&self, field: impl Fn(Point) -> [f64; 2]) -> DVector<f64> {
        DVector::from_iterator(
            2 * self.nodes.len(),
            self.nodes.iter().flat_map(|&point| field(point)),
        )
    }

    /// The relative rms error under a body force of `load` times `exact`, with the edges held at
    /// `exact`.
    fn error(&self, poisson_ratio: f64, load: f64, exact: impl Fn(Point) -> [f64; 2]) -> f64 {
        let (mass, exact) = (self.matrix(Kind::Mass), self.sample(exact));
        let stiffness = self.stiffness(poisson_ratio);
        let residual = load * &mass * &exact - &stiffness * &exact;
        let is_inside = |dof: &usize| self.nodes[dof / 2].iter().all(|&x| x > 0.0 && x < 1.0);
        let inside: Vec<usize> = (0..exact.len()).filter(is_inside).collect();
        let within = |matrix: &DMatrix<f64>| matrix.select_rows(&inside).select_columns(&inside);
        let error = within(&stiffness).cholesky().unwrap().solve(&residual.select_rows(&inside));
        (error.dot(&(within(&mass) * &error)) / exact.dot(&(&mass * &exact))).sqrt()
    }
}

const WAVENUMBER: f64 = 3.0;

/// Free of divergence, and held by a body force of 2 k² G times itself.
fn vortex([x, y]: Point) -> [f64; 2] {
    let (x, y) = (WAVENUMBER * x, WAVENUMBER * y);
    [x.sin() * y.cos(), -x.cos() * y.sin()]
}

/// Free of curl, and held by a body force of 2 k² (λ + 2G) times itself.
fn swelling([x, y]: Point) -> [f64; 2] {
    let (x, y) = (WAVENUMBER * x, WAVENUMBER * y);
    [x.cos() * y.sin(), x.sin() * y.cos()]
}

#[test]
fn a_distorted_patch_takes_uniform_strain_exactly() {
    let uniform = |[x, y]: Point| [0.3 + 2.0 * x - 0.5 * y, -0.1 + 1.5 * x + 0.7 * y];
    for kind in KINDS {
        let square = Square::new(kind, 3);
        assert!(square.error(0.3, 0.0, uniform) < 1e-13, "{kind:?}");

        let (motion, lambda) = (square.sample(uniform), 0.6 / 0.4);
        let energy = lambda * 2.7 * 2.7 + 2.0 * (2.0 * 2.0 + 0.7 * 0.7) + 1.0;
        assert!(
            (motion.dot(&(square.stiffness(0.3) * &motion)) - energy).abs() < 1e-11,
            "{kind:?}"
        );
    }
}

#[test]
fn only_rigid_motions_cost_no_energy() {
    for kind in KINDS {
        let energies = Square::new(kind, 2).stiffness(0.3).symmetric_eigenvalues();
        assert_eq!(energies.iter().filter(|energy| **energy < 1e-9).count(), 3, "{kind:?}");
    }
}

#[test]
fn the_error_falls_with_one_more_than_the_order() {
    let shear = 2.0 * WAVENUMBER * WAVENUMBER;
    for kind in KINDS {
        for (field, load) in [(vortex as fn(Point) -> _, shear), (swelling, 3.5 * shear)] {
            let coarse = 10 / kind.order();
            let [coarse, fine] =
                [coarse, 2 * coarse].map(|n| Square::new(kind, n).error(0.3, load, field));
            let (slope, cap) = ((coarse / fine).log2(), [1e-2, 1e-3][kind.order() - 1]);
            assert!(slope > kind.order() as f64 + 0.85 && fine < cap, "{kind:?}: {slope}, {fine}");
        }
    }
}

#[test]
fn only_three_node_triangles_lock() {
    for kind in KINDS {
        let square = Square::new(kind, 12 / kind.order());
        let error =
            |poisson_ratio| square.error(poisson_ratio, 2.0 * WAVENUMBER * WAVENUMBER, vortex);
        let (usual, stiff) = (error(0.3), error(0.49));
        assert_eq!(stiff > 0.015, kind == Tri3, "{kind:?}: {usual} and {stiff}");
    }
}
