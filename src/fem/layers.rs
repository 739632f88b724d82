//! The ground beyond unbounded sides, as perfectly matched discrete layers (Guddati & Lim 2006).
//!
//! Each side is continued by columns of complex width, which are linear across that width and
//! integrated at its midpoint. Such a column reflects no wave, whatever its width, and damps those
//! of about its own length. The widths span all that the site carries. The free field is exact.

use std::collections::HashMap;

use num_complex::Complex64;

use super::free_field::edge_pair;
use super::numbering::Numbering;
use super::{Entry, Kind};
use crate::site::mesh::{Edge, Site, polygon};

const COLUMNS: usize = 10;
/// Of the first and the last column, in heights of the model.
const WIDTHS: [f64; 2] = [0.08, 15.0];
/// The widths' angle in the complex plane. At 45° the backward waves of a layer on rock would grow.
pub const TURN: f64 = -25.0 * std::f64::consts::PI / 180.0;

/// Their nodes are numbered after the mesh's.
#[derive(Debug, Default)]
pub struct Layers {
    /// For each of their nodes, that of the side which it continues.
    pub sources: Vec<usize>,
    pub columns: Vec<Column>,
}

#[derive(Debug)]
pub struct Column {
    edges: Vec<Edge>,
    /// −1 on the left, and 1 on the right.
    pub outward: f64,
    width: f64,
    /// From the side to its middle.
    reach: f64,
    pub is_last: bool,
    /// Its near and far node, for each node of the side.
    nodes: HashMap<usize, [usize; 2]>,
}

/// What couples two free nodes, by their ranks. The order is xx, xy, yx, yy.
#[derive(Debug, Clone, Copy)]
pub struct Block {
    pub owner: usize,
    pub ranks: [usize; 2],
    pub area: [Complex64; 4],
    pub shear: [Complex64; 4],
    pub mass: Complex64,
}

impl Layers {
    pub fn new(site: &Site) -> Self {
        let [low, high] = polygon::bounds(site.mesh.nodes.iter().copied());
        let growth = (WIDTHS[1] / WIDTHS[0]).powf(1.0 / (COLUMNS - 1) as f64);
        let mut layers = Self::default();
        for (edges, outward) in [(&site.left, -1.0), (&site.right, 1.0)] {
            let mut side: Vec<usize> =
                edges.iter().flat_map(|&edge| site.mesh.edge_nodes(edge)).collect();
            side.sort_unstable();
            side.dedup();
            let (mut near, mut start) = (side.clone(), 0.0);
            for index in (0..COLUMNS).filter(|_| !side.is_empty()) {
                let width = WIDTHS[0] * growth.powi(index as i32) * (high[1] - low[1]);
                let far: Vec<usize> =
                    (site.mesh.nodes.len() + layers.sources.len()..).take(side.len()).collect();
                layers.sources.extend(&side);
                let nodes = side
                    .iter()
                    .zip(near.iter().zip(&far))
                    .map(|(&node, (&near, &far))| (node, [near, far]))
                    .collect();
                let (edges, is_last) = (edges.clone(), index + 1 == COLUMNS);
                layers.columns.push(Column {
                    edges,
                    outward,
                    width,
                    reach: start + width / 2.0,
                    is_last,
                    nodes,
                });
                (near, start) = (far, start + width);
            }
        }
        layers
    }

    /// The nodes of each of their elements.
    pub fn cells(&self, site: &Site) -> Vec<Vec<usize>> {
        let cell = |column: &Column, edge: Edge| {
            site.mesh.edge_nodes(edge).iter().flat_map(|node| column.nodes[node]).collect()
        };
        self.columns
            .iter()
            .flat_map(|column| column.edges.iter().map(move |&edge| cell(column, edge)))
            .collect()
    }

    /// With the widths turned by `turn`.
    pub fn blocks(&self, site: &Site, numbering: &Numbering, turn: f64) -> Vec<Block> {
        let mut blocks = Vec::new();
        for (column, &edge) in self
            .columns
            .iter()
            .flat_map(|column| column.edges.iter().map(move |edge| (column, edge)))
        {
            let (nodes, width) =
                (site.mesh.edge_nodes(edge), Complex64::from_polar(column.width, turn));
            // As in the mesh, the change of area loses its highest polynomial along the edge.
            let (highest, norm): (&[f64], _) = match nodes.len() {
                2 => (&[-0.5, 0.5], 3.0),
                _ => (&[1.0 / 3.0, 1.0 / 3.0, -2.0 / 3.0], 5.0),
            };
            for (i, j) in (0..nodes.len()).flat_map(|i| (0..nodes.len()).map(move |j| (i, j))) {
                let (pair, mirrored) =
                    (edge_pair(&site.mesh, &nodes, i, j), edge_pair(&site.mesh, &nodes, j, i));
                let dropped = site.mesh.edge_length(edge) * highest[i] * highest[j] / norm;
                for (a, b) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
                    let ranks = [column.nodes[&nodes[i]][a], column.nodes[&nodes[j]][b]]
                        .map(|node| numbering.rank(node));
                    let [Some(row), Some(other)] = ranks else { continue };
                    let [slope_a, slope_b] = [a, b].map(|end| column.outward * [-1.0, 1.0][end]);
                    let (across, along) = (slope_a * slope_b / width, width / 4.0 * pair.stiffness);
                    let [xy, yx] = [slope_a * pair.traction, slope_b * mirrored.traction]
                        .map(|mixed| Complex64::from(mixed / 2.0));
                    let dot = across * pair.mass + along;
                    blocks.push(Block {
                        owner: edge.element,
                        ranks: [row, other],
                        area: [across * (pair.mass - dropped), xy, yx, along],
                        shear: [dot, yx - xy, xy - yx, dot],
                        mass: width / 4.0 * pair.mass,
                    });
                }
            }
        }
        blocks
    }

    /// The inertia of their nodes under a unit input acceleration.
    pub fn load(&self, site: &Site, numbering: &Numbering) -> Vec<Entry> {
        let mut load = Vec::new();
        for column in &self.columns {
            for &edge in &column.edges {
                let nodes = site.mesh.edge_nodes(edge);
                for (i, node) in nodes.iter().enumerate() {
                    let length: f64 =
                        (0..nodes.len()).map(|j| edge_pair(&site.mesh, &nodes, i, j).mass).sum();
                    let dofs =
                        column.nodes[node].into_iter().filter_map(|node| numbering.dof(node, 0));
                    load.extend(dofs.flat_map(|dof| {
                        Entry::complex(
                            dof,
                            0,
                            edge.element,
                            Kind::Mass,
                            -column.width() * length / 2.0,
                        )
                    }));
                }
            }
        }
        load
    }
}

impl Column {
    pub fn width(&self) -> Complex64 {
        Complex64::from_polar(self.width, TURN)
    }

    /// The complex x of its middle, given that of its side.
    pub fn middle(&self, side: f64) -> Complex64 {
        side + self.outward * Complex64::from_polar(self.reach, TURN)
    }

    /// The lowest or the highest edge of its side, with the node at that end.
    pub fn end(&self, site: &Site, is_top: bool) -> (Edge, usize) {
        let edge = self.edges[if is_top { self.edges.len() - 1 } else { 0 }];
        let [a, b] = site.mesh.edge_ends(edge);
        (edge, if (site.mesh.nodes[a][1] > site.mesh.nodes[b][1]) == is_top { a } else { b })
    }

    /// In the order of the side's edges, with repeats.
    pub fn far_nodes<'a>(&'a self, site: &'a Site) -> impl Iterator<Item = (Edge, usize)> + 'a {
        let of_edge = move |&edge: &Edge| {
            site.mesh.edge_nodes(edge).into_iter().map(move |node| (edge, self.nodes[&node][1]))
        };
        self.edges.iter().flat_map(of_edge)
    }

    /// Entries for `value` on each metre of the line that continues a node of the side.
    pub fn along(
        &self,
        node: usize,
        axis: usize,
        (owner, kind, value): (usize, Kind, Complex64),
        numbering: &Numbering,
    ) -> Vec<Entry> {
        let dofs = || self.nodes[&node].into_iter().filter_map(|node| numbering.dof(node, axis));
        let pairs = dofs().flat_map(|row| dofs().map(move |column| (row, column)));
        pairs
            .flat_map(|(row, column)| {
                Entry::complex(row, column, owner, kind, value * self.width() / 4.0)
            })
            .collect()
    }
}

impl Block {
    pub fn entries(&self) -> impl Iterator<Item = Entry> {
        let mass = [self.mass, Complex64::ZERO, Complex64::ZERO, self.mass];
        let values = Kind::CONTINUUM.into_iter().zip([self.area, self.shear, mass]);
        values.flat_map(move |(kind, block)| {
            let [row, column] = self.ranks.map(|rank| 2 * rank);
            (0..4).flat_map(move |k| {
                Entry::complex(row + k / 2, column + k % 2, self.owner, kind, block[k])
            })
        })
    }
}
