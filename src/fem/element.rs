//! Element matrices per unit modulus and density.
//!
//! Twice the strain energy density is (λ + G)(εx + εy)² + G((εx − εy)² + γxy²). The change of area
//! is projected on polynomials one degree below the element's (the B-bar method, Hughes 1980), so
//! that quadrilaterals do not lock as Poisson's ratio nears 1/2. Three-node triangles have no
//! freedom to give up, and do lock.

use nalgebra::Matrix3;

use super::Kind;
use super::shape::{MAX_NODES, Sample, quadrature};
use crate::site::mesh::{ElementKind, Point};

/// What couples two nodes of an element. Blocks are in the order xx, xy, yx, yy.
#[derive(Debug, Clone, Copy, Default)]
pub struct NodePair {
    area: [f64; 4],
    /// ∫ ∇Ni · ∇Nj and ∫ ∇Nj × ∇Ni, which make up the shear block.
    shear: [f64; 2],
    pub mass: f64,
}

impl NodePair {
    #[inline]
    pub fn block(&self, kind: Kind) -> [f64; 4] {
        let [dot, cross] = self.shear;
        match kind {
            Kind::Area => self.area,
            Kind::Shear => [dot, cross, -cross, dot],
            Kind::Mass => [self.mass, 0.0, 0.0, self.mass],
            _ => [0.0; 4],
        }
    }
}

#[derive(Debug, Clone)]
pub struct ElementMatrices {
    pub area: f64,
    node_count: usize,
    pairs: Vec<NodePair>,
}

impl ElementMatrices {
    /// Gives `None` for an element that is inside out at a quadrature point.
    pub fn new(kind: ElementKind, nodes: &[Point]) -> Option<Self> {
        let mut samples = Vec::with_capacity(MAX_NODES);
        for (parent, weight) in quadrature(kind) {
            let sample = Sample::new(kind, nodes, parent);
            samples.push((Some(weight * sample.jacobian).filter(|area| *area > 0.0)?, sample));
        }
        let changes = area_changes(kind, &samples)?;

        let node_count = nodes.len();
        let mut pairs = vec![NodePair::default(); node_count * node_count];
        for i in 0..node_count {
            for j in 0..=i {
                let mut pair = NodePair::default();
                for (weight, Sample { values, gradients: [x, y], .. }) in &samples {
                    pair.shear[0] += weight * (x[i] * x[j] + y[i] * y[j]);
                    pair.shear[1] += weight * (y[i] * x[j] - x[i] * y[j]);
                    pair.mass += weight * values[i] * values[j];
                }
                pair.area = [(0, 0), (0, 1), (1, 0), (1, 1)]
                    .map(|(a, b)| (0..3).map(|k| changes[i][a][k] * changes[j][b][k]).sum());
                let ([xx, xy, yx, yy], [dot, cross]) = (pair.area, pair.shear);
                pairs[j * node_count + i] =
                    NodePair { area: [xx, yx, xy, yy], shear: [dot, -cross], ..pair };
                pairs[i * node_count + j] = pair;
            }
        }
        Some(Self { area: samples.iter().map(|(weight, _)| weight).sum(), node_count, pairs })
    }

    /// The pairs of one node with every node of the element.
    #[inline]
    pub fn row(&self, node: usize) -> &[NodePair] {
        &self.pairs[node * self.node_count..][..self.node_count]
    }

    /// The fraction of the element's area whose inertia a node carries.
    pub fn tributary_area(&self, node: usize) -> f64 {
        self.row(node).iter().map(|pair| pair.mass).sum()
    }
}

/// For each node and direction, the change of area along orthonormal polynomials of the element.
fn area_changes(
    kind: ElementKind,
    samples: &[(f64, Sample)],
) -> Option<[[[f64; 3]; 2]; MAX_NODES]> {
    let [x0, y0] = samples[0].1.position;
    let monomials = |sample: &Sample| {
        nalgebra::Vector3::new(1.0, sample.position[0] - x0, sample.position[1] - y0)
    };
    let gram: Matrix3<f64> =
        samples.iter().map(|(weight, s)| *weight * monomials(s) * monomials(s).transpose()).sum();
    let lower = gram.cholesky()?.unpack();
    let kept = if kind.order() == 1 { 1 } else { 3 };

    let mut changes = [[[0.0; 3]; 2]; MAX_NODES];
    for (weight, sample) in samples {
        let polynomials = lower.solve_lower_triangular(&monomials(sample))?;
        for (node, change) in changes.iter_mut().enumerate() {
            for (along, gradient) in change.iter_mut().zip(&sample.gradients) {
                for k in 0..kept {
                    along[k] += weight * polynomials[k] * gradient[node];
                }
            }
        }
    }
    Some(changes)
}
