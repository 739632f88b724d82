//! The soil's quadrilaterals, parted from the wall and with a free field at each side.

use std::collections::HashMap;

use super::strips::Strips;
use crate::site::mesh::{Edge, ElementKind, Point, Site, WallOutline};
use crate::{Error, Result};

/// In m. The free field is a last column so wide that the site beside it cannot disturb it. Its two
/// sides move as one, and it yields as any other soil does.
pub const FREE_FIELD_WIDTH: f64 = 1e5;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Face {
    Back,
    Base,
    Front,
}

impl Face {
    /// Of a side of one of the wall's elements.
    pub fn of(edge: Edge, outline: &WallOutline) -> Self {
        match (outline.base.contains(&edge), outline.back.contains(&edge)) {
            (true, _) => Self::Base,
            (_, true) => Self::Back,
            _ => Self::Front,
        }
    }
}

/// The soil's cells and nodes while they are built. The site's nodes keep their numbers.
pub struct SoilCells {
    pub points: Vec<Point>,
    pub corners: Vec<[usize; 4]>,
    /// The mesh's element of each cell, and whether it is of the free field.
    pub sources: Vec<(usize, bool)>,
    /// Pairs of nodes that move as one: vertically, and also horizontally if the flag is set.
    links: Vec<(usize, usize, bool)>,
}

/// A side of one of the wall's elements that touches soil.
pub struct Contact {
    pub edge: Edge,
    pub face: Face,
    /// The soil's element, and its own nodes at the edge's start and end.
    pub element: usize,
    pub nodes: [usize; 2],
}

impl SoilCells {
    pub fn of(site: &Site) -> Result<Self> {
        let mut soil = Self {
            points: site.mesh.nodes.clone(),
            corners: Vec::new(),
            sources: Vec::new(),
            links: Vec::new(),
        };
        for (index, element) in site.mesh.elements.iter().enumerate() {
            if site.wall.as_ref().is_some_and(|wall| wall.region == element.region) {
                continue;
            }
            let (ElementKind::Quad4, &[a, b, c, d]) = (element.kind, &element.nodes[..]) else {
                let [x, y] = site.mesh.centre(index);
                return Err(Error::input(format!(
                    "nonlinear soil needs quadrilaterals, and there \
                     is a triangle at ({x:.2}, {y:.2})"
                ))
                .at_key("mesh.file")
                .with_remedy(
                    "in Gmsh, set Mesh.RecombineAll = 1 and Mesh.SubdivisionAlgorithm = 1",
                ));
            };
            soil.corners.push([a, b, c, d]);
            soil.sources.push((index, false));
        }
        Ok(soil)
    }

    fn copy_of(&mut self, node: usize, shift: f64, is_tied_sideways: bool) -> usize {
        let [x, y] = self.points[node];
        self.points.push([x + shift, y]);
        self.links.push((node, self.points.len() - 1, is_tied_sideways));
        self.points.len() - 1
    }

    /// Gives the nodes of the side.
    pub fn add_free_field(&mut self, site: &Site, side: &[Edge], outward: f64) -> Vec<usize> {
        let (mut near, mut far) = (Vec::new(), HashMap::new());
        for &edge in side {
            let [start, end] = site.mesh.edge_ends(edge);
            let [far_start, far_end] = [start, end].map(|node| {
                *far.entry(node).or_insert_with(|| {
                    near.push(node);
                    self.copy_of(node, outward * FREE_FIELD_WIDTH, true)
                })
            });
            self.corners.push([start, far_start, far_end, end]);
            self.sources.push((edge.element, true));
        }
        near
    }

    /// Soil above the level of heel and toe gets a corner of its own there, which rests on the soil
    /// below but may slide with the wall. A shared corner would pin the backfill to the foundation,
    /// by more the coarser the mesh.
    pub fn part_from(&mut self, site: &Site, outline: &WallOutline) -> Vec<Contact> {
        let mesh = &site.mesh;
        let mut beside = HashMap::new();
        for (cell, corners) in self.corners.iter().enumerate() {
            beside.extend((0..4).map(|k| ([corners[(k + 1) % 4], corners[k]], (cell, k))));
        }
        for corner in [outline.heel, outline.toe] {
            let is_above = |&cell: &usize| {
                self.corners[cell].contains(&corner)
                    && mesh.centre(self.sources[cell].0)[1] > mesh.nodes[corner][1]
            };
            let above: Vec<usize> = (0..self.corners.len()).filter(is_above).collect();
            if !above.is_empty() {
                let own = self.copy_of(corner, 0.0, false);
                for cell in above {
                    self.corners[cell] =
                        self.corners[cell].map(|node| if node == corner { own } else { node });
                }
            }
        }
        let of_wall = (0..mesh.elements.len())
            .filter(|&element| mesh.elements[element].region == outline.region);
        let contact = |edge: Edge| {
            let &(cell, side) = beside.get(&mesh.edge_ends(edge))?;
            let face = Face::of(edge, outline);
            let nodes = [self.corners[cell][(side + 1) % 4], self.corners[cell][side]];
            Some(Contact { edge, face, element: self.sources[cell].0, nodes })
        };
        of_wall.flat_map(|element| mesh.edges_of(element)).filter_map(contact).collect()
    }

    /// Along an axis: the node that leads each node's class, and the slots of each leader's class.
    pub fn classes(&self, axis: usize, strips: &Strips) -> (Vec<usize>, Vec<Vec<usize>>) {
        let mut leaders: Vec<usize> = (0..self.points.len()).collect();
        for &(node, copy, _) in self.links.iter().filter(|link| axis == 1 || link.2) {
            leaders[copy] = leaders[node];
        }
        let mut slots = vec![Vec::new(); leaders.len()];
        leaders.iter().zip(&strips.slots).for_each(|(&leader, own)| slots[leader].extend(own));
        (leaders, slots)
    }
}
