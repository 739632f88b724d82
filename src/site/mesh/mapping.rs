//! The isoparametric map of an element: positions inside it, and whether it folds over.
//!
//! Reference coordinates run from 0 to 1, on the unit square or the unit right triangle.

use super::{Element, ElementKind, Mesh, Point, polygon};

const QUAD_NODES: [Point; 9] = [
    [0.0, 0.0],
    [1.0, 0.0],
    [1.0, 1.0],
    [0.0, 1.0],
    [0.5, 0.0],
    [1.0, 0.5],
    [0.5, 1.0],
    [0.0, 0.5],
    [0.5, 0.5],
];
const TRIANGLE_NODES: [Point; 6] =
    [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [0.5, 0.0], [0.5, 0.5], [0.0, 0.5]];

/// Round-off, as a fraction of the square of an element's longest edge.
const FLAT: f64 = 1e-9;

/// The reference coordinates of the nodes of the full quadratic element of the same shape.
pub(super) fn reference_nodes(kind: ElementKind) -> &'static [Point] {
    if kind.corner_count() == 3 { &TRIANGLE_NODES } else { &QUAD_NODES }
}

/// The value at a reference point of the shape function of one node.
fn shape(kind: ElementKind, node: usize, [s, t]: Point) -> f64 {
    let [at_s, at_t] = reference_nodes(kind)[node];
    let linear = |at: f64, s: f64| if at == 0.0 { 1.0 - s } else { s };
    let quadratic = |at: f64, s: f64| match at == 0.5 {
        true => 4.0 * s * (1.0 - s),
        false => linear(at, s) * (2.0 * linear(at, s) - 1.0),
    };
    let barycentric = [1.0 - s - t, s, t];
    match kind {
        ElementKind::Tri3 => barycentric[node],
        ElementKind::Tri6 if node < 3 => quadratic(1.0, barycentric[node]),
        ElementKind::Tri6 => 4.0 * barycentric[node - 3] * barycentric[(node - 2) % 3],
        ElementKind::Quad4 => linear(at_s, s) * linear(at_t, t),
        ElementKind::Quad9 => quadratic(at_s, s) * quadratic(at_t, t),
        // The serendipity element is the nine-node one with its centre tied to the other nodes.
        ElementKind::Quad8 => {
            let tie = if node < 4 { -0.25 } else { 0.5 };
            shape(ElementKind::Quad9, node, [s, t]) + tie * shape(ElementKind::Quad9, 8, [s, t])
        }
    }
}

impl Mesh {
    /// The position of a reference point of an element.
    pub(super) fn position(&self, element: &Element, reference: Point) -> Point {
        let origin = self.nodes[element.nodes[0]];
        element.nodes.iter().enumerate().fold(origin, |sum, (local, &node)| {
            let weight = shape(element.kind, local, reference);
            [0, 1].map(|axis| sum[axis] + weight * (self.nodes[node][axis] - origin[axis]))
        })
    }

    /// The first element without area, or with a negative Jacobian at a node. A straight corner
    /// passes.
    pub(super) fn first_tangled(&self) -> Option<usize> {
        (0..self.elements.len()).find(|&index| {
            let element = &self.elements[index];
            let floor = FLAT * self.longest_edge(index).powi(2);
            self.area(index) <= floor
                || self.edges_of(index).any(|edge| self.edge_length(edge) == 0.0)
                || (0..element.nodes.len()).any(|local| self.jacobian(element, local) < -floor)
        })
    }

    fn jacobian(&self, element: &Element, local: usize) -> f64 {
        if element.kind.order() == 1 {
            let corner = |k: usize| self.nodes[element.nodes[(local + k) % element.nodes.len()]];
            return polygon::turn([corner(0), corner(1), corner(element.nodes.len() - 1)]);
        }
        // Central differences are exact, since the map is quadratic along each axis.
        let [s, t] = reference_nodes(element.kind)[local];
        let tangent = |[ds, dt]: Point| {
            let ahead = self.position(element, [s + ds, t + dt]);
            let behind = self.position(element, [s - ds, t - dt]);
            [ahead[0] - behind[0], ahead[1] - behind[1]]
        };
        polygon::turn([[0.0, 0.0], tangent([0.5, 0.0]), tangent([0.0, 0.5])])
    }
}
