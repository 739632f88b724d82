//! All that the stepping takes from the mesh: the soil's cells, the free field at each side, the
//! base, and where the soil touches the wall.

use std::collections::HashMap;

use super::properties::Properties;
use super::quad::Quad;
use super::soil_cells::{FREE_FIELD_WIDTH, Face, SoilCells};
use super::strips::Strips;
use super::touches::{Touch, touches};
use super::wall::{Influence, WallShapes};
use crate::Result;
use crate::fem::{Probe, locate, on_edges};
use crate::site::material::Elastic;
use crate::site::mesh::{Edge, Point, Site, polygon};
use crate::support::units::GRAVITY;

#[derive(Debug, Clone)]
pub struct Cell {
    /// The mesh's element whose material it has.
    pub element: usize,
    pub quad: Quad,
    pub is_free_field: bool,
}

/// A node of the model's base, with all that move as one with it.
#[derive(Debug, Clone)]
pub struct Footing {
    pub slots: Vec<usize>,
    /// The elements above it, each with the length of base that the node takes from it.
    pub shares: Vec<(usize, f64)>,
    /// From the heel. None under the free field.
    pub distance: Option<f64>,
}

/// Where a motion is read.
#[derive(Debug, Clone)]
pub enum Place {
    /// Weights on slots.
    Soil(Vec<(usize, f64)>),
    Wall(Influence),
}

pub struct Grid {
    pub site: Site,
    pub is_base_rigid: bool,
    pub(super) cells: Vec<Cell>,
    pub(super) strips: Strips,
    /// Along x and along y, the slots that move as one.
    pub(super) ties: [Vec<Vec<usize>>; 2],
    pub(super) footings: Vec<Footing>,
    /// The slots of the nodes that the free field shares with the site.
    pub(super) side_slots: Vec<usize>,
    pub(super) touches: Vec<Touch>,
    pub(super) wall: Option<WallShapes>,
    pub(super) wall_edges: Vec<Edge>,
    /// The nodes of the wall's bare front, with the levels between which each takes the water.
    pub(super) wetted: Vec<(usize, [f64; 2])>,
    /// The slots that carry the surcharge, each with its length in plan and its cell.
    surface: Vec<(usize, f64, usize)>,
    /// The slots of the ground in front of the wall, each with its length in plan and its element.
    pub(super) apron: Vec<(usize, f64, usize)>,
    /// The points of a drawing in which soil and wall can part, and those of each element.
    pub(super) vertices: Vec<(Point, Place)>,
    pub outlines: Vec<Vec<usize>>,
    /// The model's base beneath the heel.
    pub(super) datum: Place,
}

impl Grid {
    /// The site's elements are linear. `bending` is the wall's material, and the frequency up to
    /// which its modes are kept.
    pub fn new(site: Site, is_base_rigid: bool, bending: Option<(Elastic, f64)>) -> Result<Self> {
        let mut soil = SoilCells::of(&site)?;
        let wall = site.wall.as_ref().zip(bending);
        let wall = wall
            .map(|(outline, (material, omega))| WallShapes::new(&site, outline, material, omega))
            .transpose()?;
        let sides = [(&site.left, -1.0), (&site.right, 1.0)]
            .map(|(side, outward)| soil.add_free_field(&site, side, outward));
        let faces =
            site.wall.as_ref().map(|outline| soil.part_from(&site, outline)).unwrap_or_default();
        let strips = Strips::new(&soil.points, &mut soil.corners);
        let cell = |(corners, &(element, is_free_field)): (&[usize; 4], _)| Cell {
            element,
            quad: Quad::new(corners.map(|node| soil.points[node])),
            is_free_field,
        };
        let classes = [0, 1].map(|axis| soil.classes(axis, &strips));
        let mut grid = Self {
            cells: soil.corners.iter().zip(&soil.sources).map(cell).collect(),
            ties: classes
                .each_ref()
                .map(|(_, slots)| slots.iter().filter(|slots| slots.len() > 1).cloned().collect()),
            footings: footings(&site, &classes[0]),
            side_slots: sides
                .concat()
                .into_iter()
                .flat_map(|node| strips.slots[node].clone())
                .collect(),
            touches: wall
                .as_ref()
                .map(|shapes| touches(&site, &faces, shapes, &strips))
                .unwrap_or_default(),
            datum: Place::Soil(Vec::new()),
            vertices: Vec::new(),
            outlines: Vec::new(),
            wall_edges: site
                .mesh
                .region_edges()
                .into_iter()
                .map(|(edge, _)| edge)
                .filter(|edge| {
                    site.wall
                        .as_ref()
                        .is_some_and(|wall| site.mesh.elements[edge.element].region == wall.region)
                })
                .collect(),
            wetted: site.wetted_front(),
            surface: surface(&site, &soil, &strips),
            apron: apron(&site, &strips),
            site,
            is_base_rigid,
            strips,
            wall,
        };
        grid.datum = grid.in_soil(&on_edges(&grid.site, &grid.site.base, 0, 0.0));
        grid.draw(&soil);
        Ok(grid)
    }

    fn draw(&mut self, soil: &SoilCells) {
        let elements = self.site.mesh.elements.iter();
        let mut outlines: Vec<_> = elements.map(|element| (element.nodes.clone(), true)).collect();
        for (corners, &(element, _)) in
            soil.corners.iter().zip(&soil.sources).filter(|(_, source)| !source.1)
        {
            outlines[element] = (corners.to_vec(), false);
        }
        let mut numbers = HashMap::new();
        for (nodes, is_wall) in outlines {
            let vertex = |node: usize| {
                *numbers.entry((node, is_wall)).or_insert_with(|| {
                    let place = if is_wall {
                        self.in_wall(&[(node, 1.0)])
                    } else {
                        self.in_soil(&[(node, 1.0)])
                    };
                    self.vertices.push((soil.points[node], place));
                    self.vertices.len() - 1
                })
            };
            let outline = nodes.into_iter().map(vertex).collect();
            self.outlines.push(outline);
        }
    }

    pub fn points(&self) -> impl Iterator<Item = Point> {
        self.vertices.iter().map(|(point, _)| *point)
    }

    /// Of the whole model.
    pub fn height(&self) -> f64 {
        let [low, high] = polygon::bounds(self.points());
        high[1] - low[1]
    }

    /// Zero for a flat site.
    pub fn wall_height(&self) -> f64 {
        self.site.wall.as_ref().map_or(0.0, |wall| self.site.mesh.nodes[wall.top][1])
    }

    pub fn bending_modes(&self) -> usize {
        self.wall.as_ref().map_or(0, WallShapes::bending_modes)
    }

    /// The soil's elements against a face of the wall.
    pub fn touching(&self, face: Face) -> impl Iterator<Item = usize> {
        self.touches_of(face).flat_map(|(_, touch)| &touch.shares).map(|share| share.element)
    }

    pub(super) fn touches_of(&self, face: Face) -> impl Iterator<Item = (usize, &Touch)> {
        self.touches.iter().enumerate().filter(move |(_, touch)| touch.face == face)
    }

    /// Every cell, with its block and its lane in that.
    pub(super) fn lanes(&self) -> impl Iterator<Item = (usize, usize, &Cell)> {
        self.strips.groups.iter().enumerate().flat_map(move |(block, group)| {
            group
                .cells
                .iter()
                .enumerate()
                .filter_map(move |(lane, &cell)| Some((block, lane, &self.cells[cell?])))
        })
    }

    /// What the cells that `count` give to each slot.
    pub(super) fn masses(&self, properties: &Properties, counts: fn(&Cell) -> bool) -> Vec<f64> {
        let mut masses = vec![0.0; self.strips.slot_count];
        for (block, lane, cell) in self.lanes().filter(|(_, _, cell)| counts(cell)) {
            let quarter = properties.elements[cell.element].elastic.density * cell.quad.area / 4.0;
            self.strips.groups[block]
                .corners(lane)
                .into_iter()
                .for_each(|slot| masses[slot] += quarter);
        }
        for &(slot, length, _) in
            self.surface.iter().filter(|(.., cell)| counts(&self.cells[*cell]))
        {
            masses[slot] += length * properties.loads.surcharge / GRAVITY;
        }
        masses
    }

    /// From weights on the site's nodes.
    pub(super) fn in_soil(&self, stencil: &[(usize, f64)]) -> Place {
        let slot =
            |&(node, weight): &(usize, f64)| Some((*self.strips.slots[node].first()?, weight));
        Place::Soil(stencil.iter().filter_map(slot).collect())
    }

    pub(super) fn in_wall(&self, stencil: &[(usize, f64)]) -> Place {
        Place::Wall(self.wall.as_ref().map(|shapes| shapes.at(stencil)).unwrap_or_default())
    }

    /// A point on the wall's outline is the wall's.
    pub(super) fn place(&self, probe: &Probe) -> Result<Place> {
        let region = self.site.wall.as_ref().map(|wall| wall.region);
        match locate(&self.site.mesh, probe, |element| Some(element.region) == region) {
            Ok(stencil) => Ok(self.in_wall(&stencil)),
            Err(_) => Ok(self.in_soil(&locate(&self.site.mesh, probe, |_| true)?)),
        }
    }
}

fn surface(site: &Site, soil: &SoilCells, strips: &Strips) -> Vec<(usize, f64, usize)> {
    let cells: HashMap<(usize, bool), usize> = soil.sources.iter().copied().zip(0..).collect();
    let mut surface = Vec::new();
    for (edge, length) in site.loaded_surface() {
        let ends = site.mesh.edge_ends(edge).map(|node| strips.slots[node][0]);
        surface.extend(ends.map(|slot| (slot, length / 2.0, cells[&(edge.element, false)])));
    }
    let loaded = [Some(&site.right), site.wall.is_none().then_some(&site.left)];
    for &edge in loaded.into_iter().flatten().filter_map(|side| side.last()) {
        let [a, b] = site.mesh.edge_ends(edge);
        let top = if site.mesh.nodes[a][1] > site.mesh.nodes[b][1] { a } else { b };
        surface.push((strips.slots[top][0], FREE_FIELD_WIDTH, cells[&(edge.element, true)]));
    }
    surface
}

/// Up to a wall's height from the toe, which holds any ground that heaves.
fn apron(site: &Site, strips: &Strips) -> Vec<(usize, f64, usize)> {
    let Some(wall) = &site.wall else { return Vec::new() };
    let (mesh, mut apron) = (&site.mesh, Vec::new());
    let farthest = mesh.nodes[wall.toe][0] - mesh.nodes[wall.top][1];
    for (edge, length) in site.ground_surface() {
        let [start, _] = mesh.edge_points(edge);
        if start[0] > farthest && site.share_behind(mesh.centre(edge.element)) < 0.5 {
            let slots =
                mesh.edge_ends(edge).into_iter().filter_map(|node| strips.slots[node].first());
            apron.extend(slots.map(|&slot| (slot, length / 2.0, edge.element)));
        }
    }
    apron
}

fn footings(site: &Site, (leaders, slots): &(Vec<usize>, Vec<Vec<usize>>)) -> Vec<Footing> {
    let mut footings: indexmap::IndexMap<usize, Footing> = Default::default();
    for &edge in &site.base {
        for node in site.mesh.edge_ends(edge) {
            let distance = Some(
                polygon::distance(site.mesh.nodes[node], [0.0; 2]).max(site.mesh.edge_length(edge)),
            );
            let footing = footings.entry(node).or_insert_with(|| Footing {
                slots: slots[leaders[node]].clone(),
                shares: Vec::new(),
                distance,
            });
            footing.shares.push((edge.element, site.mesh.edge_length(edge) / 2.0));
        }
    }
    for &lowest in [&site.left, &site.right].into_iter().filter_map(|side| side.first()) {
        for node in site.mesh.edge_ends(lowest) {
            if let Some(footing) = footings.get_mut(&node) {
                footing.shares.push((lowest.element, FREE_FIELD_WIDTH));
                footing.distance = None;
            }
        }
    }
    footings.into_values().collect()
}
