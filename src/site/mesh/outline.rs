//! Finds heel, toe, base and back from the shape of the wall's region.
//!
//! The base runs from the first to the last downward-facing edge in the wall's lower half, so it
//! may be inclined or carry a shear key. The back rises from the heel to where the wall's crest
//! begins.

use std::collections::HashMap;

use super::adjacency::Adjacency;
use super::{Edge, Mesh, WALL, WallOutline, polygon};
use crate::{Error, Result};

/// An edge within 30 degrees of the horizontal belongs to an underside or a crest.
const LEVEL_COSINE: f64 = 0.866;

/// The crest lies within this fraction of the wall's height from its highest point.
const CREST_SHARE: f64 = 0.1;

impl WallOutline {
    /// The outline of the region named [`WALL`], if there is one, with the backfill on its right.
    pub(super) fn find(mesh: &Mesh, adjacency: &Adjacency) -> Result<Option<Self>> {
        let Some(region) = mesh.regions.iter().position(|name| name == WALL) else {
            return Ok(None);
        };
        let perimeter = perimeter(mesh, adjacency, region)?;
        let [[_, bottom], [_, summit]] =
            polygon::bounds(perimeter.iter().map(|&edge| mesh.edge_points(edge)[0]));
        let share_of_height =
            |edge: Edge| (mesh.edge_points(edge)[0][1] - bottom) / (summit - bottom);
        let rightwards = |edge: Edge| {
            let [start, end] = mesh.edge_points(edge);
            (end[0] - start[0]) / mesh.edge_length(edge)
        };
        let touches_soil = |edge: &Edge| adjacency.across(mesh, *edge).is_some();
        let underside = |edge: &Edge| {
            rightwards(*edge) > LEVEL_COSINE && share_of_height(*edge) < 0.5 && touches_soil(edge)
        };
        let (Some(first), Some(last)) =
            (perimeter.iter().position(underside), perimeter.iter().rposition(underside))
        else {
            return Err(unrecognised("its underside does not rest on soil"));
        };
        let below_crest = |edge: &&Edge| {
            rightwards(**edge) > -LEVEL_COSINE || share_of_height(**edge) < 1.0 - CREST_SHARE
        };
        let face: Vec<Edge> =
            perimeter[last + 1..].iter().take_while(below_crest).copied().collect();
        let Some(&highest) = face.last() else { return Err(unrecognised("it has no back face")) };
        Ok(Some(Self {
            region,
            heel: mesh.edge_ends(perimeter[last])[1],
            toe: mesh.edge_ends(perimeter[first])[0],
            top: mesh.edge_ends(highest)[1],
            back: face.into_iter().filter(touches_soil).collect(),
            base: perimeter[first..=last].to_vec(),
        }))
    }
}

/// The outer edges of a region, counter-clockwise from its highest node.
pub(super) fn perimeter(mesh: &Mesh, adjacency: &Adjacency, region: usize) -> Result<Vec<Edge>> {
    let inside = |element: usize| mesh.elements[element].region == region;
    let edges: Vec<Edge> = (0..mesh.elements.len())
        .filter(|&element| inside(element))
        .flat_map(|element| mesh.edges_of(element))
        .filter(|&edge| !adjacency.across(mesh, edge).is_some_and(|other| inside(other.element)))
        .collect();
    let level = |edge: &Edge| mesh.edge_points(*edge)[0][1];
    let highest = edges.iter().max_by(|a, b| level(a).total_cmp(&level(b)));
    let mut next = highest.map(|&edge| mesh.edge_ends(edge)[0]);
    let mut leaving: HashMap<usize, Edge> =
        edges.iter().map(|&edge| (mesh.edge_ends(edge)[0], edge)).collect();
    let mut outer = Vec::new();
    while let Some(edge) = next.and_then(|node| leaving.remove(&node)) {
        outer.push(edge);
        next = Some(mesh.edge_ends(edge)[1]);
    }
    // What is left rims a hole, whose area is negative, or a second body.
    let origin = outer.first().map_or([0.0; 2], |&edge| mesh.edge_points(edge)[0]);
    let swept = |&edge: &Edge| {
        let [start, end] = mesh.edge_points(edge);
        polygon::turn([origin, start, end])
    };
    match leaving.values().map(swept).sum::<f64>() > 0.0 {
        true => Err(unrecognised("it is in more than one piece")),
        false => Ok(outer),
    }
}

fn unrecognised(why: &str) -> Error {
    Error::input(format!("cannot find the heel and toe of the surface `{WALL}`: {why}"))
        .with_remedy("draw one wall, with y upwards, that shares its curves with the soil")
}
