//! Points of a mesh at which a motion is read, as weights on its nodes.

use super::shape::{Sample, along_edge};
use super::{Quantity, Response};
use crate::site::mesh::polygon::distance;
use crate::site::mesh::{Edge, Element, Mesh, Point, Site};
use crate::{Error, Result};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Axis {
    Horizontal,
    Vertical,
}

/// A point at which to read a displacement or an acceleration.
#[derive(Debug, Clone, PartialEq)]
pub struct Probe {
    pub name: Response,
    pub point: Point,
    pub axis: Axis,
    pub quantity: Quantity,
}

/// Weights on nodes that interpolate at a point.
pub type Stencil = Vec<(usize, f64)>;

/// Looks in the elements that `count`.
pub fn locate(mesh: &Mesh, probe: &Probe, counts: impl Fn(&Element) -> bool) -> Result<Stencil> {
    let within = |element: &Element| {
        let points: Vec<Point> = element.nodes.iter().map(|&node| mesh.nodes[node]).collect();
        let reach = points.iter().map(|&point| distance(point, points[0])).fold(0.0, f64::max);
        if distance(probe.point, points[0]) > 2.0 * reach {
            return None;
        }
        let sample = Sample::at_point(element.kind, &points, probe.point)?;
        Some(element.nodes.iter().copied().zip(sample.values).collect())
    };
    mesh.elements.iter().filter(|element| counts(element)).find_map(within).ok_or_else(|| {
        let [x, y] = probe.point;
        Error::input(format!("the point ({x}, {y}) lies outside the model"))
            .at_key(format!("points.{}", probe.name))
            .with_remedy("the heel is the origin, the backfill lies at x > 0 and y points up")
    })
}

/// The node of a flat site's surface that is nearest to x = 0.
pub fn on_surface(mesh: &Mesh) -> Stencil {
    let nodes = &mesh.nodes;
    let level = nodes.iter().map(|[_, y]| *y).fold(f64::NEG_INFINITY, f64::max);
    let distance = |node: &usize| nodes[*node][0].abs() + 1e9 * (level - nodes[*node][1]);
    let nearest = (0..nodes.len()).min_by(|a, b| distance(a).total_cmp(&distance(b)));
    nearest.map(|node| (node, 1.0)).into_iter().collect()
}

/// The point of a chain of edges whose coordinate along `axis` is nearest to `target`.
pub fn on_edges(site: &Site, edges: &[Edge], axis: usize, target: f64) -> Stencil {
    let candidates = edges.iter().filter_map(|&edge| {
        let nodes = site.mesh.edge_nodes(edge);
        let [from, to] = [0, 1].map(|end| site.mesh.nodes[nodes[end]][axis]);
        let along = Some((target - from) / (to - from)).filter(|t| t.is_finite())?.clamp(0.0, 1.0);
        Some(((from + along * (to - from) - target).abs(), nodes, along))
    });
    let Some((_, nodes, along)) = candidates.min_by(|a, b| a.0.total_cmp(&b.0)) else {
        return vec![];
    };
    let shape = along_edge(nodes.len(), 2.0 * along - 1.0);
    nodes.into_iter().zip(shape).map(|(node, [value, _])| (node, value)).collect()
}
