//! Springs, dashpots and free-field loads on the edges of the model (Liu, Gu & Du 2006).
//!
//! Per unit length: springs aN G/R and aT G/R, dashpots ρ cp and ρ cs. On the sides they act on the
//! motion relative to the free field, whose traction is added.

use std::collections::HashMap;

use super::added_mass::{SURCHARGE, edge_shares};
use super::free_field::edge_pair;
use super::front_field::Readings;
use super::layers::Layers;
use super::numbering::Numbering;
use super::{Entry, FreeFieldTerms, FrontFieldTerms, Kind, on_edges};
use crate::site::mesh::{Edge, Mesh, Site};

/// A roller is a spring so much stiffer than its element that it yields by less than rounding.
const ROLLER: f64 = 1e14;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Base {
    /// The input is the motion of the base.
    Rigid,
    /// The input is the outcrop motion of a half-space (Joyner & Chen 1975), which has a material
    /// of its own or else continues the elements above it.
    Viscoelastic { own_material: bool },
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Sides {
    /// Continued by [`Layers`].
    Unbounded,
    Viscoelastic,
    Roller,
    Free,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Boundaries {
    pub base: Base,
    pub sides: Sides,
    pub normal_spring: f64,
    pub tangential_spring: f64,
    /// R; by default each node's distance from the heel.
    pub spring_distance: Option<f64>,
}

#[derive(Debug, Default)]
pub struct BoundaryTerms {
    /// In the mesh's matrix. Each joins two degrees of freedom along one axis.
    pub supports: Vec<Entry>,
    /// Forces on the mesh's degrees of freedom (rows) from the free field's levels (columns).
    pub coupling: Vec<Entry>,
    pub free_field: FreeFieldTerms,
    pub front: FrontFieldTerms,
    /// The same behind the wall, which only the profiles need.
    pub behind: FrontFieldTerms,
}

/// A node of a boundary edge with the part of the edge that it carries.
struct Tributary {
    node: usize,
    length: f64,
    /// Length over R.
    spring: f64,
}

pub(super) struct Builder<'a> {
    site: &'a Site,
    boundaries: &'a Boundaries,
    numbering: &'a Numbering,
    terms: BoundaryTerms,
}

impl<'a> Builder<'a> {
    /// `relative` is the output that is measured from the free field in front.
    pub fn build(
        site: &'a Site,
        boundaries: &'a Boundaries,
        (numbering, layers): (&'a Numbering, &Layers),
        relative: Option<usize>,
    ) -> BoundaryTerms {
        let mut builder = Self { site, boundaries, numbering, terms: BoundaryTerms::default() };
        builder.add_front_field(relative);
        match boundaries.base {
            Base::Viscoelastic { .. } => builder.add_half_space(layers),
            Base::Rigid => {}
        }
        match boundaries.sides {
            Sides::Unbounded => builder.end_layers(layers),
            Sides::Viscoelastic => builder.add_open_sides(),
            Sides::Roller => builder.add_rollers(),
            Sides::Free => {}
        }
        builder.terms
    }

    /// The shear column of one side, with the level of each of its nodes.
    fn lone_column(
        &self,
        edges: &[Edge],
        bears_surcharge: bool,
    ) -> (FrontFieldTerms, HashMap<usize, usize>) {
        let mut column = FreeFieldTerms::default();
        let levels = self.add_column(edges, bears_surcharge, &mut column);
        let mut heights = vec![0.0; levels.len()];
        levels.iter().for_each(|(&node, &level)| heights[level] = self.site.mesh.nodes[node][1]);
        (FrontFieldTerms { column, readings: Readings { heights, ..Readings::default() } }, levels)
    }

    fn add_front_field(&mut self, relative: Option<usize>) {
        let site = self.site;
        let (mut front, levels) = self.lone_column(&site.left, site.wall.is_none());
        let at_heel = on_edges(site, &site.left, 1, 0.0).into_iter();
        let at_base = on_edges(
            site,
            &site.left,
            1,
            front.readings.heights.first().map_or(0.0, |lowest| lowest - 1e6),
        );
        let weights = at_heel.chain(at_base.into_iter().map(|(node, weight)| (node, -weight)));
        let weights = weights.filter_map(|(node, weight)| Some((*levels.get(&node)?, weight)));
        front.readings.relative = relative.map(|row| (row, weights.collect()));
        self.terms.front = front;
        self.terms.behind = self.lone_column(&site.right, true).0;
    }

    fn end_layers(&mut self, layers: &Layers) {
        let site = self.site;
        for (edge, node) in layers
            .columns
            .iter()
            .filter(|column| column.is_last)
            .flat_map(|column| column.far_nodes(site))
        {
            self.support(node, 1, edge.element, Kind::Spring, ROLLER);
        }
    }

    /// A horizontal spring would tie the base to the outcrop, which a half-space does not do.
    fn add_half_space(&mut self, layers: &Layers) {
        for column in &layers.columns {
            let (edge, foot) = column.end(self.site, false);
            let ([x, y], owner) = (self.site.mesh.nodes[foot], self.half_space_owner(edge));
            let from_heel = (column.middle(x).powi(2) + y * y).sqrt();
            let spring = self.boundaries.normal_spring
                / self.boundaries.spring_distance.map_or(from_heel, Into::into);
            let supports = [
                (0, Kind::ShearDashpot, 1.0.into()),
                (1, Kind::PressureDashpot, 1.0.into()),
                (1, Kind::Spring, spring),
            ];
            for (axis, kind, value) in supports {
                self.terms.supports.extend(column.along(
                    foot,
                    axis,
                    (owner, kind, value),
                    self.numbering,
                ));
            }
        }
        for &edge in &self.site.base {
            let owner = self.half_space_owner(edge);
            for Tributary { node, length, spring } in self.tributaries(edge) {
                self.support(node, 0, owner, Kind::ShearDashpot, length);
                self.support(node, 1, owner, Kind::PressureDashpot, length);
                self.support(node, 1, owner, Kind::Spring, self.boundaries.normal_spring * spring);
            }
        }
    }

    fn add_rollers(&mut self) {
        for &edge in self.site.left.iter().chain(&self.site.right) {
            for node in self.site.mesh.edge_nodes(edge) {
                self.support(node, 1, edge.element, Kind::Spring, ROLLER);
            }
        }
    }

    fn add_open_sides(&mut self) {
        let sides = [(&self.site.left, -1.0), (&self.site.right, 1.0)];
        let mut columns = FreeFieldTerms::default();
        let levels = sides.map(|(edges, outward)| {
            self.add_column(edges, outward > 0.0 || self.site.wall.is_none(), &mut columns)
        });
        self.terms.free_field = columns;
        let feet = levels.each_ref().map(|levels| levels.values().copied().min().unwrap_or(0));
        for (side, (edges, outward)) in sides.into_iter().enumerate() {
            // On a half-space, columns of unequal mass drift apart with the ground's velocity,
            // without bound. The springs are anchored to the mean drift, so that they do not tear
            // the model.
            let drift = match self.boundaries.base {
                Base::Viscoelastic { .. } => vec![(feet[side], -0.5), (feet[1 - side], 0.5)],
                Base::Rigid => vec![],
            };
            for &edge in edges {
                self.add_traction(edge, outward, &levels[side]);
                self.add_side_supports(edge, &levels[side], &drift);
            }
        }
    }

    /// Adds the shear column of one side to `columns`, and gives the level of each of its nodes.
    fn add_column(
        &self,
        edges: &[Edge],
        bears_surcharge: bool,
        columns: &mut FreeFieldTerms,
    ) -> HashMap<usize, usize> {
        let mesh = &self.site.mesh;
        let mut nodes: Vec<_> = edges.iter().flat_map(|&edge| mesh.edge_nodes(edge)).collect();
        nodes.retain(|&node| self.numbering.rank(node).is_some());
        nodes.sort_by(|&a, &b| mesh.nodes[a][1].total_cmp(&mesh.nodes[b][1]));
        nodes.dedup();
        let foot = columns.level_count;
        columns.level_count += nodes.len();
        let levels: HashMap<usize, usize> = nodes.into_iter().zip(foot..).collect();
        for &edge in edges {
            let nodes = mesh.edge_nodes(edge);
            for (i, j) in (0..nodes.len()).flat_map(|i| (0..nodes.len()).map(move |j| (i, j))) {
                let ends = [i, j].map(|index| levels.get(&nodes[index]).copied());
                columns.add(edge.element, ends, edge_pair(mesh, &nodes, i, j));
            }
        }
        if let (Base::Viscoelastic { .. }, Some(&lowest)) = (self.boundaries.base, edges.first()) {
            columns.matrix.push(Entry::new(
                foot,
                foot,
                self.half_space_owner(lowest),
                Kind::ShearDashpot,
                1.0,
            ));
        }
        if bears_surcharge && !levels.is_empty() {
            let top = columns.level_count - 1;
            columns.matrix.push(Entry::new(top, top, SURCHARGE, Kind::AddedMass, 1.0));
            columns.load.push(Entry::new(top, 0, SURCHARGE, Kind::AddedMass, -1.0));
        }
        levels
    }

    fn add_traction(&mut self, edge: Edge, outward: f64, levels: &HashMap<usize, usize>) {
        let nodes = self.site.mesh.edge_nodes(edge);
        for (i, j) in (0..nodes.len()).flat_map(|i| (0..nodes.len()).map(move |j| (i, j))) {
            if let Some(&level) = levels.get(&nodes[j]) {
                let traction = edge_pair(&self.site.mesh, &nodes, i, j).traction;
                self.couple(nodes[i], 1, level, edge, Kind::Shear, outward * traction);
            }
        }
    }

    fn add_side_supports(
        &mut self,
        edge: Edge,
        levels: &HashMap<usize, usize>,
        drift: &[(usize, f64)],
    ) {
        for Tributary { node, length, spring } in self.tributaries(edge) {
            let Some(&level) = levels.get(&node) else { continue };
            let normal = self.boundaries.normal_spring * spring;
            let tangential = self.boundaries.tangential_spring * spring;
            self.support(node, 0, edge.element, Kind::Spring, normal);
            self.support(node, 1, edge.element, Kind::Spring, tangential);
            self.support(node, 0, edge.element, Kind::PressureDashpot, length);
            self.support(node, 1, edge.element, Kind::ShearDashpot, length);
            self.couple(node, 0, level, edge, Kind::Spring, normal);
            self.couple(node, 0, level, edge, Kind::PressureDashpot, length);
            for &(foot, share) in drift {
                self.couple(node, 0, foot, edge, Kind::Spring, share * normal);
            }
        }
    }

    fn half_space_owner(&self, edge: Edge) -> usize {
        match self.boundaries.base {
            Base::Viscoelastic { own_material: true } => self.site.mesh.elements.len(),
            Base::Viscoelastic { own_material: false } | Base::Rigid => edge.element,
        }
    }

    fn tributaries(&self, edge: Edge) -> Vec<Tributary> {
        let mesh: &Mesh = &self.site.mesh;
        let nodes = mesh.edge_nodes(edge);
        let ([x0, y0], [x1, y1]) = (mesh.nodes[nodes[0]], mesh.nodes[nodes[1]]);
        let edge_length = (x1 - x0).hypot(y1 - y0);
        let shares = edge_shares(nodes.len());
        let tributary = |(node, share): (usize, &f64)| {
            let [x, y] = mesh.nodes[node];
            // A flat site has no heel, and its origin may lie on the boundary.
            let distance = self.boundaries.spring_distance.unwrap_or(x.hypot(y).max(edge_length));
            Tributary { node, length: share * edge_length, spring: share * edge_length / distance }
        };
        nodes.iter().copied().zip(shares).map(tributary).collect()
    }

    fn support(&mut self, node: usize, axis: usize, owner: usize, kind: Kind, value: f64) {
        if let Some(dof) = self.numbering.dof(node, axis) {
            self.terms.supports.push(Entry::new(dof, dof, owner, kind, value));
        }
    }

    fn couple(
        &mut self,
        node: usize,
        axis: usize,
        level: usize,
        edge: Edge,
        kind: Kind,
        value: f64,
    ) {
        if let Some(dof) = self.numbering.dof(node, axis) {
            self.terms.coupling.push(Entry::new(dof, level, edge.element, kind, value));
        }
    }
}
