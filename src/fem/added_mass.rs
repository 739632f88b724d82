//! The mass of a surcharge on the ground, and of the water that moves with the wall's front.

use super::layers::Layers;
use super::numbering::Numbering;
use super::{Entry, Kind};
use crate::site::mesh::Site;

/// The surcharge's place among the added masses. The water's nodes follow it.
pub const SURCHARGE: usize = 0;

/// The length of an edge that each of its nodes carries, as a fraction.
pub fn edge_shares(node_count: usize) -> &'static [f64] {
    if node_count == 2 { &[0.5; 2] } else { &[1.0 / 6.0, 1.0 / 6.0, 2.0 / 3.0] }
}

fn on_node(
    numbering: &Numbering,
    node: usize,
    axis: usize,
    owner: usize,
    value: f64,
) -> Option<Entry> {
    numbering.dof(node, axis).map(|dof| Entry::new(dof, dof, owner, Kind::AddedMass, value))
}

pub fn of_surcharge(site: &Site, numbering: &Numbering) -> Vec<Entry> {
    let mut entries = Vec::new();
    for (edge, length) in site.loaded_surface() {
        let nodes = site.mesh.edge_nodes(edge);
        for (&node, share) in nodes.iter().zip(edge_shares(nodes.len())) {
            entries.extend(
                (0..2).filter_map(|axis| on_node(numbering, node, axis, SURCHARGE, share * length)),
            );
        }
    }
    entries
}

pub fn of_surcharge_beyond(site: &Site, layers: &Layers, numbering: &Numbering) -> Vec<Entry> {
    let loaded = layers.columns.iter().filter(|column| site.wall.is_none() || column.outward > 0.0);
    let lines = loaded.flat_map(|column| [0, 1].map(|axis| (column, axis)));
    let mass = (SURCHARGE, Kind::AddedMass, 1.0.into());
    lines
        .flat_map(|(column, axis)| column.along(column.end(site, true).1, axis, mass, numbering))
        .collect()
}

pub fn of_water(site: &Site, numbering: &Numbering) -> Vec<Entry> {
    let stations = site.wetted_front().into_iter().zip(SURCHARGE + 1..);
    stations.filter_map(|((node, _), owner)| on_node(numbering, node, 0, owner, 1.0)).collect()
}

/// Their inertia under a unit input acceleration.
pub fn load(masses: &[Entry]) -> impl Iterator<Item = Entry> {
    let horizontal = masses.iter().filter(|entry| entry.row % 2 == 0);
    horizontal.map(|&entry| Entry { column: 0, value: -entry.value, ..entry })
}
