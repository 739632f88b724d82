//! A mesh together with the parts of it that mean something to the analysis.

use super::adjacency::Adjacency;
use super::{Edge, Mesh, polygon};
use crate::Result;

#[derive(Debug, Clone, PartialEq)]
pub struct Site {
    pub mesh: Mesh,
    /// The model's base, from left to right.
    pub base: Vec<Edge>,
    /// The vertical side in front of the wall, from the base upwards.
    pub left: Vec<Edge>,
    /// The vertical side behind the wall, from the base upwards.
    pub right: Vec<Edge>,
    /// Absent from a flat site, which has only soil.
    pub wall: Option<WallOutline>,
}

/// Where the wall meets the soil. The edges are sides of the wall's own elements.
#[derive(Debug, Clone, PartialEq)]
pub struct WallOutline {
    /// Index into [`Mesh::regions`].
    pub region: usize,
    /// Node at the back end of the base.
    pub heel: usize,
    /// Node at the front end of the base.
    pub toe: usize,
    /// Node at the top of the back face.
    pub top: usize,
    /// Every edge that touches the retained soil, from the heel upwards.
    pub back: Vec<Edge>,
    /// The underside, from the toe to the heel.
    pub base: Vec<Edge>,
}

impl Site {
    /// Finds the parts of a generated mesh, whose base and sides lie on its bounding box.
    pub(super) fn from_blocks(mesh: Mesh) -> Result<Self> {
        let adjacency = Adjacency::new(&mesh)?;
        let free = adjacency.free_edges();
        let [low, high] = polygon::bounds(mesh.nodes.iter().copied());
        let tolerance = 1e-12 * polygon::distance(low, high);
        let along = |axis: usize, level: f64| {
            let on_level = |point: &[f64; 2]| (point[axis] - level).abs() <= tolerance;
            let edges = free.iter().filter(|&&edge| mesh.edge_points(edge).iter().all(on_level));
            sorted_along(&mesh, edges.copied().collect(), 1 - axis)
        };
        let (base, left, right) = (along(1, low[1]), along(0, low[0]), along(0, high[0]));
        let wall = WallOutline::find(&mesh, &adjacency)?;
        Ok(Self { mesh, base, left, right, wall })
    }

    /// Two for each node, those that the boundaries hold included.
    pub fn dofs(&self) -> usize {
        2 * self.mesh.nodes.len()
    }
}

/// Edges in ascending order of x (axis 0) or y (axis 1).
pub(super) fn sorted_along(mesh: &Mesh, mut edges: Vec<Edge>, axis: usize) -> Vec<Edge> {
    let position = |edge: Edge| mesh.edge_points(edge).iter().map(|point| point[axis]).sum::<f64>();
    edges.sort_by(|&a, &b| position(a).total_cmp(&position(b)));
    edges
}
