//! Nodes, elements and edges.

use super::{Point, polygon};

/// The shape and order of an element.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ElementKind {
    Tri3,
    Tri6,
    Quad4,
    Quad8,
    Quad9,
}

impl ElementKind {
    pub fn corner_count(self) -> usize {
        match self {
            Self::Tri3 | Self::Tri6 => 3,
            Self::Quad4 | Self::Quad8 | Self::Quad9 => 4,
        }
    }

    pub fn order(self) -> usize {
        match self {
            Self::Tri3 | Self::Quad4 => 1,
            Self::Tri6 | Self::Quad8 | Self::Quad9 => 2,
        }
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct Element {
    pub kind: ElementKind,
    /// Gmsh's order: corners counter-clockwise, then mid-sides, then the centre.
    pub nodes: Vec<usize>,
    /// Index into [`Mesh::regions`].
    pub region: usize,
}

/// The side of an element that runs from its corner `side` to the next corner.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Edge {
    pub element: usize,
    pub side: usize,
}

/// A conforming, connected mesh in which every node belongs to an element.
#[derive(Debug, Clone, PartialEq)]
pub struct Mesh {
    pub nodes: Vec<Point>,
    pub elements: Vec<Element>,
    /// The material name of each region.
    pub regions: Vec<String>,
}

impl Mesh {
    /// The two ends of an edge, then its middle node if it has one.
    pub fn edge_nodes(&self, edge: Edge) -> Vec<usize> {
        let Element { kind, nodes, .. } = &self.elements[edge.element];
        let corners = kind.corner_count();
        let mut on_edge = vec![nodes[edge.side], nodes[(edge.side + 1) % corners]];
        if kind.order() == 2 {
            on_edge.push(nodes[corners + edge.side]);
        }
        on_edge
    }

    /// The mean of an element's corners.
    pub fn centre(&self, element: usize) -> Point {
        let Element { kind, nodes, .. } = &self.elements[element];
        let corners = &nodes[..kind.corner_count()];
        [0, 1].map(|axis| {
            corners.iter().map(|&node| self.nodes[node][axis]).sum::<f64>() / corners.len() as f64
        })
    }

    /// The nodes at the start and the end of an edge.
    pub fn edge_ends(&self, edge: Edge) -> [usize; 2] {
        let Element { kind, nodes, .. } = &self.elements[edge.element];
        [nodes[edge.side], nodes[(edge.side + 1) % kind.corner_count()]]
    }

    /// The positions of an edge's start and end.
    pub fn edge_points(&self, edge: Edge) -> [Point; 2] {
        self.edge_ends(edge).map(|node| self.nodes[node])
    }

    /// The straight distance between an edge's ends.
    pub fn edge_length(&self, edge: Edge) -> f64 {
        let [start, end] = self.edge_points(edge);
        polygon::distance(start, end)
    }

    /// The sides of an element, counter-clockwise.
    pub fn edges_of(&self, element: usize) -> impl Iterator<Item = Edge> + use<> {
        (0..self.elements[element].kind.corner_count()).map(move |side| Edge { element, side })
    }

    pub fn longest_edge(&self, element: usize) -> f64 {
        self.edges_of(element).map(|edge| self.edge_length(edge)).fold(0.0, f64::max)
    }

    pub fn corners(&self, element: usize) -> Vec<Point> {
        self.edges_of(element).map(|edge| self.edge_points(edge)[0]).collect()
    }

    /// The signed area within an element's corners.
    pub fn area(&self, element: usize) -> f64 {
        polygon::area(&self.corners(element))
    }

    /// The index of a material's region, which is added if it is new.
    pub(super) fn region_named(&mut self, material: &str) -> usize {
        self.regions.iter().position(|name| name == material).unwrap_or_else(|| {
            self.regions.push(material.to_owned());
            self.regions.len() - 1
        })
    }

    pub(super) fn add_node(&mut self, point: Point) -> usize {
        self.nodes.push(point);
        self.nodes.len() - 1
    }
}
