//! Where the soil's nodes meet the wall.

use std::f64::consts::PI;

use super::soil_cells::{Contact, Face};
use super::strips::Strips;
use super::wall::{Influence, WallShapes};
use crate::fem::on_edges;
use crate::site::mesh::{Point, Site, WallOutline, polygon};

/// A node of the soil against one flat stretch of the wall.
#[derive(Debug, Clone)]
pub struct Touch {
    pub face: Face,
    pub slot: usize,
    pub point: Point,
    /// From the wall's centroid to that point.
    pub arm: [f64; 2],
    /// From the wall into the soil.
    pub normal: [f64; 2],
    pub shares: Vec<Share>,
    pub wall: Influence,
}

/// One of the soil's elements at a touch.
#[derive(Debug, Clone, Copy)]
pub struct Share {
    pub element: usize,
    /// The wall's element across the face.
    pub wall_element: usize,
    /// Of the face that the node takes from it.
    pub length: f64,
    /// Its own, across the face.
    pub thickness: f64,
}

impl Touch {
    pub fn length(&self) -> f64 {
        self.shares.iter().map(|share| share.length).sum()
    }
}

pub fn touches(
    site: &Site,
    contacts: &[Contact],
    shapes: &WallShapes,
    strips: &Strips,
) -> Vec<Touch> {
    let mut touches: Vec<Touch> = Vec::new();
    for &Contact { edge, face, element, nodes } in contacts {
        let ([start, end], length) = (site.mesh.edge_points(edge), site.mesh.edge_length(edge));
        let normal = [(end[1] - start[1]) / length, (start[0] - end[0]) / length];
        let share = Share {
            element,
            wall_element: edge.element,
            length: length / 2.0,
            thickness: site.mesh.area(element) / length,
        };
        for (node, of_wall) in nodes.into_iter().zip(site.mesh.edge_ends(edge)) {
            let slot = strips.slots[node][0];
            let is_same = |touch: &&mut Touch| {
                (touch.slot, touch.face) == (slot, face)
                    && polygon::distance(touch.normal, normal) < 1e-6
            };
            if let Some(touch) = touches.iter_mut().find(is_same) {
                touch.shares.push(share);
                continue;
            }
            let (mut point, mut stencil) = (site.mesh.nodes[of_wall], vec![(of_wall, 1.0)]);
            if let Some(outline) = site.wall.as_ref().filter(|_| face == Face::Base) {
                point[0] += inset(site, outline, point[0]);
                stencil = on_edges(site, &outline.base, 0, point[0]);
            }
            let (arm, wall) =
                ([0, 1].map(|axis| point[axis] - shapes.centroid[axis]), shapes.at(&stencil));
            touches.push(Touch { face, slot, point, arm, normal, shares: vec![share], wall });
        }
    }
    touches
}

/// The ground fails through the middle of the element in front of the last node that the wall
/// presses down, so that node must meet the wall half an element inside its toe. The inset fades
/// towards the heel, where the backfill continues the load.
fn inset(site: &Site, outline: &WallOutline, x: f64) -> f64 {
    let [toe, heel] = [outline.toe, outline.heel].map(|node| site.mesh.nodes[node][0]);
    let [start, end] = site.mesh.edge_points(outline.base[0]);
    (end[0] - start[0]).abs() / 2.0 * (1.0 + (PI * (x - toe) / (heel - toe)).cos()) / 2.0
}
