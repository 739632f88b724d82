//! Surcharge and still water, and the faces of a site on which they act.

use std::collections::HashMap;

use super::mesh::{Edge, Mesh, Site};
use crate::support::units::GRAVITY;

pub const WATER_DENSITY: f64 = 1000.0;
pub const WATER_UNIT_WEIGHT: f64 = WATER_DENSITY * GRAVITY;

#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Loads {
    /// On each square metre of the backfill's plan. It has mass.
    pub surcharge: f64,
    pub water: Option<Water>,
}

/// Levels above the heel. Under the wall the head falls evenly from one to the other.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Water {
    pub front: f64,
    pub behind: f64,
}

impl Water {
    /// Without a level in front, the ground there is drained to the wall's base.
    pub fn of_levels(front: Option<f64>, behind: Option<f64>) -> Option<Self> {
        let behind = behind.or(front)?;
        Some(Self { behind, front: front.unwrap_or(behind.min(0.0)) })
    }

    /// `share` is 0 in front of the wall and 1 behind it.
    pub fn level(&self, share: f64) -> f64 {
        self.front + share * (self.behind - self.front)
    }

    pub fn pressure(&self, share: f64, y: f64) -> f64 {
        WATER_UNIT_WEIGHT * (self.level(share) - y).max(0.0)
    }

    /// The free water that moves with the front between two levels, above ground at `bed`. At a
    /// depth z of H it is 7/8 ρ √(H z) for each metre (Westergaard 1933).
    pub fn added_mass(&self, [low, high]: [f64; 2], bed: f64) -> f64 {
        let depth = (self.front - bed).max(0.0);
        let above = |y: f64| (self.front - y).clamp(0.0, depth).powf(1.5);
        7.0 / 12.0 * WATER_DENSITY * depth.sqrt() * (above(low) - above(high))
    }
}

impl Mesh {
    /// Each edge that bounds a region, and whether nothing lies across it.
    pub fn region_edges(&self) -> Vec<(Edge, bool)> {
        let edges = || (0..self.elements.len()).flat_map(|element| self.edges_of(element));
        let region = |edge: Edge| self.elements[edge.element].region;
        let regions: HashMap<_, _> =
            edges().map(|edge| (self.edge_ends(edge), region(edge))).collect();
        let bounding = |edge: Edge| {
            let [start, end] = self.edge_ends(edge);
            let across = regions.get(&[end, start]);
            (across != Some(&region(edge))).then_some((edge, across.is_none()))
        };
        edges().filter_map(bounding).collect()
    }
}

impl Site {
    /// 0 in front of the wall and 1 behind it or on a flat site. Beneath the wall it lies between.
    pub fn share_behind(&self, [x, y]: [f64; 2]) -> f64 {
        let Some(wall) = &self.wall else { return 1.0 };
        let [toe, heel, top] = [wall.toe, wall.heel, wall.top].map(|node| self.mesh.nodes[node]);
        if y <= 0.0 {
            return ((x - toe[0]) / (heel[0] - toe[0])).clamp(0.0, 1.0);
        }
        let at_level = |&edge: &Edge| {
            let [[x0, y0], [x1, y1]] = self.mesh.edge_points(edge);
            (y0 < y && y <= y1).then(|| x0 + (x1 - x0) * (y - y0) / (y1 - y0))
        };
        f64::from(x > wall.back.iter().find_map(at_level).unwrap_or(top[0]))
    }

    /// The level of the ground in front.
    pub fn bed(&self) -> f64 {
        let levels = self.left.iter().flat_map(|&edge| self.mesh.edge_points(edge));
        levels.map(|[_, y]| y).reduce(f64::max).unwrap_or(0.0)
    }

    /// Where the surcharge starts.
    pub fn crest(&self) -> f64 {
        self.wall.as_ref().map_or(f64::NEG_INFINITY, |wall| self.mesh.nodes[wall.top][0])
    }

    /// The soil's edges that face the sky, each with its length in plan.
    pub fn ground_surface(&self) -> impl Iterator<Item = (Edge, f64)> {
        let wall = self.wall.as_ref().map(|wall| wall.region);
        self.mesh.region_edges().into_iter().filter_map(move |(edge, is_free)| {
            let [start, end] = self.mesh.edge_points(edge);
            let is_soil = Some(self.mesh.elements[edge.element].region) != wall;
            (is_free && is_soil && start[0] > end[0] + 1e-9).then_some((edge, start[0] - end[0]))
        })
    }

    /// Those that carry the surcharge.
    pub fn loaded_surface(&self) -> Vec<(Edge, f64)> {
        let is_behind = |&(edge, _): &(Edge, f64)| {
            self.share_behind(self.mesh.centre(edge.element)) > 0.5
                && self.mesh.edge_points(edge)[0][0] > self.crest()
        };
        self.ground_surface().filter(is_behind).collect()
    }

    /// The nodes of the wall's bare front, each with the levels between which it takes the water.
    pub fn wetted_front(&self) -> Vec<(usize, [f64; 2])> {
        let wall = self.wall.as_ref().map(|wall| wall.region);
        let mut stations = Vec::new();
        for (edge, is_free) in self.mesh.region_edges() {
            let [[_, high], [_, low]] = self.mesh.edge_points(edge);
            if is_free && Some(self.mesh.elements[edge.element].region) == wall && high > low + 1e-9
            {
                let nodes = self.mesh.edge_nodes(edge);
                let end = (high - low) * if nodes.len() == 2 { 0.5 } else { 1.0 / 6.0 };
                stations.extend(nodes.into_iter().zip([
                    [high - end, high],
                    [low, low + end],
                    [low + end, high - end],
                ]));
            }
        }
        stations
    }
}
