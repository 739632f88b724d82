//! The responses, each a linear function of the displacements and the input acceleration.
//!
//! Displacements are relative to the model's base beneath the heel. Forces are those that the
//! soil's elements, inertia included, exert on the wall's nodes: they balance exactly, as sampled
//! stresses do not.

use std::collections::HashSet;
use std::ops::Range;

use super::element::ElementMatrices;
use super::numbering::Numbering;
use super::probe::{Stencil, locate, on_edges, on_surface};
use super::{Entry, Extras, Kind, Quantity, Response};
use crate::Result;
use crate::site::mesh::{Element, Point, Site, WallOutline, polygon};

#[derive(Debug, Clone, PartialEq)]
pub struct Output {
    pub name: Response,
    pub quantity: Quantity,
}

/// Rows are the named outputs. A wall adds its acceleration at half its height, and the pressure at
/// each station.
#[derive(Debug, Default)]
pub struct ResponseTerms {
    pub named: Vec<Output>,
    /// Heights above the heel, rising.
    pub stations: Vec<f64>,
    pub entries: Vec<Entry>,
    /// What the input acceleration adds directly.
    pub feedthrough: Vec<Entry>,
    /// The row from which the displacement of the free field is still to be taken.
    pub relative: Option<usize>,
}

impl ResponseTerms {
    pub fn row_count(&self) -> usize {
        self.pressure_rows().end
    }

    pub fn wall_acceleration_row(&self) -> Option<usize> {
        (!self.stations.is_empty()).then_some(self.named.len())
    }

    pub fn pressure_rows(&self) -> Range<usize> {
        let first = self.named.len() + usize::from(!self.stations.is_empty());
        first..first + self.stations.len()
    }
}

/// An element, and the place in it of a node through which it acts on a part of the wall.
#[derive(Clone, Copy, PartialEq)]
struct Contact {
    element: usize,
    local: usize,
    point: Point,
}

pub(super) struct Builder<'a> {
    site: &'a Site,
    numbering: &'a Numbering,
    elements: &'a [ElementMatrices],
    datum: Stencil,
    terms: ResponseTerms,
}

impl<'a> Builder<'a> {
    pub fn build(
        site: &'a Site,
        numbering: &'a Numbering,
        elements: &'a [ElementMatrices],
        extras: Extras,
    ) -> Result<ResponseTerms> {
        let datum = on_edges(site, &site.base, 0, 0.0);
        let mut builder =
            Self { site, numbering, elements, datum, terms: ResponseTerms::default() };
        match &site.wall {
            Some(wall) => builder.add_wall(wall),
            None => builder.add_surface(),
        }
        for probe in extras.probes {
            let stencil = locate(&site.mesh, probe, |_| true)?;
            builder.add_motion(probe.name.clone(), probe.quantity, probe.axis as usize, &stencil);
        }
        if let Some(wall) = &site.wall {
            builder.add_own(wall, extras.stem_foot);
            builder.add_pressure(wall);
        }
        Ok(builder.terms)
    }

    fn add_wall(&mut self, wall: &WallOutline) {
        let middle = on_edges(self.site, &wall.back, 1, self.site.mesh.nodes[wall.top][1] / 2.0);
        for (name, stencil) in [
            (Response::TopDisplacement, vec![(wall.top, 1.0)]),
            (Response::MiddleDisplacement, middle),
            (Response::HeelDisplacement, vec![(wall.heel, 1.0)]),
            (Response::ToeDisplacement, vec![(wall.toe, 1.0)]),
        ] {
            self.add_motion(name, Quantity::Displacement, 0, &stencil);
        }
        let (back, base) = (self.contacts(wall, Face::Back), self.contacts(wall, Face::Base));
        // Thrust is positive towards the toe, and the normal force in compression.
        let row = self.name(Response::Thrust, Quantity::Force);
        self.add_force(row, &back, 0, |_| -1.0);
        let row = self.name(Response::ThrustMoment, Quantity::Moment);
        self.add_force(row, &back, 0, |[_, y]| -y);
        let row = self.name(Response::BaseShear, Quantity::Force);
        self.add_force(row, &base, 0, |_| 1.0);
        let row = self.name(Response::BaseNormal, Quantity::Force);
        self.add_force(row, &base, 1, |_| 1.0);
    }

    fn add_own(&mut self, wall: &WallOutline, stem_foot: Option<f64>) {
        let (site, top) = (self.site, [(wall.top, 1.0)]);
        let height = site.mesh.nodes[wall.top][1];
        if let Some(row) = self.name_if_free(Response::Tilt) {
            self.add_stencil(
                row,
                Kind::Displacement,
                0,
                [(wall.top, 1.0 / height), (wall.heel, -1.0 / height)],
            );
        }
        if !site.left.is_empty() && self.is_free(&Response::RelativeDisplacement) {
            self.terms.relative = Some(self.terms.named.len());
            self.add_motion(Response::RelativeDisplacement, Quantity::Displacement, 0, &top);
        }

        // Positive into the backfill, so that it resists the thrust.
        let of_wall = |element: &&Element| element.region == wall.region;
        let nodes: HashSet<usize> = site
            .mesh
            .elements
            .iter()
            .filter(of_wall)
            .flat_map(|element| element.nodes.clone())
            .collect();
        let taken = [Face::Back, Face::Base].map(|face| self.contacts(wall, face)).concat();
        let mut front = self.touching(
            |element| site.mesh.elements[element].region != wall.region,
            |node| nodes.contains(&node),
        );
        front.retain(|contact| !taken.contains(contact));
        if let Some(row) =
            (!front.is_empty()).then(|| self.name_if_free(Response::FrontForce)).flatten()
        {
            self.add_force(row, &front, 0, |_| 1.0);
        }

        // What the stem exerts on the slab, positive as a thrust makes it.
        let Some(level) = stem_foot else { return };
        let is_stem = |element: usize| {
            site.mesh.elements[element].region == wall.region
                && site.mesh.centre(element)[1] > level
        };
        let cut =
            self.touching(is_stem, |node| (site.mesh.nodes[node][1] - level).abs() < 1e-9 * height);
        let [low, high] = polygon::bounds(cut.iter().map(|contact| contact.point));
        if let Some(row) = self.name_if_free(Response::StemShear) {
            self.add_force(row, &cut, 0, |_| -1.0);
        }
        if let Some(row) = self.name_if_free(Response::StemMoment) {
            self.add_force(row, &cut, 1, |[x, _]| x - 0.5 * (low[0] + high[0]));
        }
    }

    fn is_free(&self, name: &Response) -> bool {
        self.terms.named.iter().all(|output| output.name != *name)
    }

    /// A user's point keeps a name that a later release has given to a response.
    fn name_if_free(&mut self, name: Response) -> Option<usize> {
        let quantity = name.quantity().filter(|_| self.is_free(&name))?;
        Some(self.name(name, quantity))
    }

    fn add_stencil(
        &mut self,
        row: usize,
        kind: Kind,
        axis: usize,
        stencil: impl IntoIterator<Item = (usize, f64)>,
    ) {
        for (node, weight) in stencil {
            if let Some(dof) = self.numbering.dof(node, axis) {
                self.terms.entries.push(Entry::new(row, dof, 0, kind, weight));
            }
        }
    }

    fn add_surface(&mut self) {
        let stencil = on_surface(&self.site.mesh);
        self.add_motion(Response::SurfaceDisplacement, Quantity::Displacement, 0, &stencil);
        self.add_motion(Response::SurfaceAcceleration, Quantity::Acceleration, 0, &stencil);
    }

    /// Pressure is the thrust weighted by a hat function of height, so that it integrates to the
    /// thrust.
    fn add_pressure(&mut self, wall: &WallOutline) {
        let mesh = &self.site.mesh;
        let ends = wall.back.iter().flat_map(|&edge| mesh.edge_nodes(edge).into_iter().take(2));
        let mut stations: Vec<f64> = ends.map(|node| mesh.nodes[node][1]).collect();
        stations.sort_by(f64::total_cmp);
        stations.dedup_by(|a, b| (*a - *b).abs() < 1e-9);
        let back = self.contacts(wall, Face::Back);
        for (index, &here) in stations.iter().enumerate() {
            let below = here - stations[index.saturating_sub(1)];
            let above = stations.get(index + 1).map_or(0.0, |next| next - here);
            let hat = |height: f64| {
                let reach = if height < here { below } else { above };
                (1.0 - (height - here).abs() / reach.max(1e-6)).max(0.0)
            };
            let row = self.terms.named.len() + 1 + index;
            self.add_force(row, &back, 0, |[_, y]| -2.0 * hat(y) / (below + above));
        }
        self.terms.stations = stations;
        if let Some(row) = self.terms.wall_acceleration_row() {
            let middle = on_edges(self.site, &wall.back, 1, mesh.nodes[wall.top][1] / 2.0);
            self.add_stencil(row, Kind::Acceleration, 0, middle);
            self.terms.feedthrough.push(Entry::new(row, 0, 0, Kind::Acceleration, 1.0));
        }
    }

    fn name(&mut self, name: Response, quantity: Quantity) -> usize {
        self.terms.named.push(Output { name, quantity });
        self.terms.named.len() - 1
    }

    fn add_motion(
        &mut self,
        name: Response,
        quantity: Quantity,
        axis: usize,
        stencil: &[(usize, f64)],
    ) {
        let row = self.name(name, quantity);
        let (kind, datum) = match quantity {
            Quantity::Acceleration => (Kind::Acceleration, &[][..]),
            Quantity::Velocity => (Kind::Velocity, &self.datum[..]),
            Quantity::Displacement | Quantity::Rotation | Quantity::Force | Quantity::Moment => {
                (Kind::Displacement, &self.datum[..])
            }
        };
        let datum = datum.iter().map(|&(node, weight)| (node, -weight));
        let stencil: Vec<_> = stencil.iter().copied().chain(datum).collect();
        self.add_stencil(row, kind, axis, stencil);
        if kind == Kind::Acceleration && axis == 0 {
            self.terms.feedthrough.push(Entry::new(row, 0, 0, kind, 1.0));
        }
    }

    /// Sums the soil's forces on the wall along an axis, each weighted by a function of its place.
    fn add_force(
        &mut self,
        row: usize,
        contacts: &[Contact],
        axis: usize,
        weight: impl Fn(Point) -> f64,
    ) {
        for &Contact { element, local, point } in contacts {
            let reaction = -weight(point);
            if reaction == 0.0 {
                continue;
            }
            let (nodes, matrices) =
                (&self.site.mesh.elements[element].nodes, &self.elements[element]);
            for (&node, pair) in nodes.iter().zip(matrices.row(local)) {
                let Some(first) = self.numbering.dof(node, 0) else { continue };
                for kind in Kind::CONTINUUM {
                    let values = &pair.block(kind)[2 * axis..][..2];
                    for (dof, value) in (first..).zip(values).filter(|(_, v)| **v != 0.0) {
                        let entry = Entry::new(row, dof, element, kind, reaction * value);
                        self.terms.entries.push(entry);
                    }
                }
            }
            if axis == 0 {
                let inertia = reaction * matrices.tributary_area(local);
                self.terms.feedthrough.push(Entry::new(row, 0, element, Kind::Mass, inertia));
            }
        }
    }

    /// At the heel and the toe, soil above their level bears on a face and soil below it on the
    /// base.
    fn contacts(&self, wall: &WallOutline, face: Face) -> Vec<Contact> {
        let mesh = &self.site.mesh;
        let edges = if face == Face::Back { &wall.back } else { &wall.base };
        let on_face: HashSet<usize> =
            edges.iter().flat_map(|&edge| mesh.edge_nodes(edge)).collect();
        let mut contacts = self.touching(
            |element| mesh.elements[element].region != wall.region,
            |node| on_face.contains(&node),
        );
        contacts.retain(|&Contact { element, local, point }| {
            let at_corner = [wall.heel, wall.toe].contains(&mesh.elements[element].nodes[local]);
            !at_corner || (mesh.centre(element)[1] > point[1]) == (face == Face::Back)
        });
        contacts
    }

    fn touching(
        &self,
        acts: impl Fn(usize) -> bool,
        is_on_face: impl Fn(usize) -> bool,
    ) -> Vec<Contact> {
        let mesh = &self.site.mesh;
        let mut contacts = Vec::new();
        for element in (0..mesh.elements.len()).filter(|&element| acts(element)) {
            let nodes = mesh.elements[element]
                .nodes
                .iter()
                .enumerate()
                .filter(|(_, node)| is_on_face(**node));
            contacts.extend(nodes.map(|(local, &node)| Contact {
                element,
                local,
                point: mesh.nodes[node],
            }));
        }
        contacts
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Face {
    Back,
    Base,
}
