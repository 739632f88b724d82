//! Shape functions and quadrature on the square [-1, 1]² and the unit right triangle.

use crate::site::mesh::{ElementKind, Point};

pub const MAX_NODES: usize = 9;

/// Positions of a quadrilateral's nodes.
const SQUARE: [[f64; 2]; MAX_NODES] = [
    [-1.0, -1.0],
    [1.0, -1.0],
    [1.0, 1.0],
    [-1.0, 1.0],
    [0.0, -1.0],
    [1.0, 0.0],
    [0.0, 1.0],
    [-1.0, 0.0],
    [0.0, 0.0],
];

/// Three-point Gauss rule on [-1, 1], as (position, weight).
pub const LINE_RULE: [(f64, f64); 3] =
    [(-0.774_596_669_241_483_4, 5.0 / 9.0), (0.0, 8.0 / 9.0), (0.774_596_669_241_483_4, 5.0 / 9.0)];

/// The shape functions of an element at one point within it.
pub struct Sample {
    pub values: [f64; MAX_NODES],
    /// Derivatives along x, then along y.
    pub gradients: [[f64; MAX_NODES]; 2],
    pub position: Point,
    /// Area in the plane per unit area of the parent element.
    pub jacobian: f64,
    /// Derivatives of the two parent coordinates along x and y.
    inverse: [[f64; 2]; 2],
}

impl Sample {
    pub fn new(kind: ElementKind, nodes: &[Point], parent: Point) -> Self {
        let mut functions = [[0.0; 3]; MAX_NODES];
        let mut position = [0.0; 2];
        let mut tangents = [[0.0; 2]; 2];
        for (index, node) in nodes.iter().enumerate() {
            let [value, along_r, along_s] = function(kind, index, parent);
            functions[index] = [value, along_r, along_s];
            for axis in 0..2 {
                position[axis] += value * node[axis];
                tangents[axis][0] += along_r * node[axis];
                tangents[axis][1] += along_s * node[axis];
            }
        }
        let [[xr, xs], [yr, ys]] = tangents;
        let jacobian = xr * ys - xs * yr;
        let inverse = [[ys / jacobian, -xs / jacobian], [-yr / jacobian, xr / jacobian]];
        let gradients = [0, 1]
            .map(|axis| functions.map(|[_, r, s]| r * inverse[0][axis] + s * inverse[1][axis]));
        Self { values: functions.map(|[value, ..]| value), gradients, position, jacobian, inverse }
    }

    pub fn at_centre(kind: ElementKind, nodes: &[Point]) -> Self {
        Self::new(kind, nodes, parent_centre(kind))
    }

    /// The sample at a point of the plane, by Newton's method, if the element contains the point.
    pub fn at_point(kind: ElementKind, nodes: &[Point], point: Point) -> Option<Self> {
        const SLACK: f64 = 1e-6;
        let mut parent = parent_centre(kind);
        for _ in 0..30 {
            let sample = Self::new(kind, nodes, parent);
            let miss = [0, 1].map(|axis| point[axis] - sample.position[axis]);
            let step = sample.inverse.map(|row| row[0] * miss[0] + row[1] * miss[1]);
            if step[0].abs() + step[1].abs() < 1e-10 {
                let [r, s] = parent;
                let outside = match kind.corner_count() {
                    3 => (r + s - 1.0).max(-r).max(-s),
                    _ => r.abs().max(s.abs()) - 1.0,
                };
                return (outside < SLACK).then_some(sample);
            }
            parent = [parent[0] + step[0], parent[1] + step[1]];
        }
        None
    }
}

fn parent_centre(kind: ElementKind) -> Point {
    if kind.corner_count() == 3 { [1.0 / 3.0; 2] } else { [0.0; 2] }
}

/// Points and weights that integrate the mass matrix of a straight-sided element exactly.
pub fn quadrature(kind: ElementKind) -> Vec<(Point, f64)> {
    let square = |rule: &[(f64, f64)]| {
        rule.iter()
            .flat_map(|&(r, wr)| rule.iter().map(move |&(s, ws)| ([r, s], wr * ws)))
            .collect()
    };
    let orbit = |a: f64, weight: f64| {
        [[a, a], [1.0 - 2.0 * a, a], [a, 1.0 - 2.0 * a]].map(|point| (point, weight / 2.0))
    };
    match kind {
        ElementKind::Tri3 => orbit(1.0 / 6.0, 1.0 / 3.0).to_vec(),
        // Degree 4 (Dunavant 1985).
        ElementKind::Tri6 => [
            orbit(0.445_948_490_915_965, 0.223_381_589_678_011),
            orbit(0.091_576_213_509_771, 0.109_951_743_655_322),
        ]
        .concat(),
        ElementKind::Quad4 => square(&[-1.0, 1.0].map(|sign| (sign / 3.0_f64.sqrt(), 1.0))),
        ElementKind::Quad8 | ElementKind::Quad9 => square(&LINE_RULE),
    }
}

/// Value and slope at t in [-1, 1] of the function of each node of an edge: the ends, then the
/// middle.
pub fn along_edge(node_count: usize, t: f64) -> Vec<[f64; 2]> {
    let function = if node_count == 2 { linear } else { quadratic };
    [-1.0, 1.0, 0.0][..node_count].iter().map(|&node| function(node, t)).collect()
}

fn linear(node: f64, t: f64) -> [f64; 2] {
    [(1.0 + node * t) / 2.0, node / 2.0]
}

fn quadratic(node: f64, t: f64) -> [f64; 2] {
    if node == 0.0 { [1.0 - t * t, -2.0 * t] } else { [t * (t + node) / 2.0, t + node / 2.0] }
}

/// The value of a node's function and its derivatives along the parent's two axes.
fn function(kind: ElementKind, node: usize, [r, s]: Point) -> [f64; 3] {
    let product = |line: fn(f64, f64) -> [f64; 2], node: usize| {
        let ([a, da], [b, db]) = (line(SQUARE[node][0], r), line(SQUARE[node][1], s));
        [a * b, da * b, a * db]
    };
    let areal = [[1.0 - r - s, -1.0, -1.0], [r, 1.0, 0.0], [s, 0.0, 1.0]];
    match kind {
        ElementKind::Tri3 => areal[node],
        ElementKind::Tri6 if node < 3 => {
            let [a, ar, a_s] = areal[node];
            [a * (2.0 * a - 1.0), (4.0 * a - 1.0) * ar, (4.0 * a - 1.0) * a_s]
        }
        ElementKind::Tri6 => {
            let ([a, ar, a_s], [b, br, bs]) = (areal[node - 3], areal[(node - 2) % 3]);
            [4.0 * a * b, 4.0 * (ar * b + a * br), 4.0 * (a_s * b + a * bs)]
        }
        ElementKind::Quad4 => product(linear, node),
        ElementKind::Quad9 => product(quadratic, node),
        // The serendipity element is the nine-node one with its centre tied to the other nodes.
        ElementKind::Quad8 => {
            let tie = if node < 4 { -0.25 } else { 0.5 };
            let (own, centre) = (product(quadratic, node), product(quadratic, 8));
            [0, 1, 2].map(|part| own[part] + tie * centre[part])
        }
    }
}
