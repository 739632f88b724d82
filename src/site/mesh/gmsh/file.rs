//! The content of an MSH file, and the sections that both versions share.

use std::collections::{BTreeMap, HashMap};

use super::cursor::Cursor;
use crate::site::mesh::ElementKind;
use crate::{Error, Result};

/// The most physical groups that one element may belong to.
pub(super) const MAX_GROUPS_EACH: usize = 64;

/// No site is this large, in metres, and products of coordinates stay finite.
const MAX_COORDINATE: f64 = 1e12;

/// The nodes, elements and physical groups of a file, as it states them.
#[derive(Debug, Clone, PartialEq, Default)]
pub struct MshFile {
    pub version: String,
    pub binary: bool,
    pub nodes: Vec<[f64; 3]>,
    /// Triangles and quads, each once however many groups hold it.
    pub faces: Vec<Face>,
    /// The two end nodes of each line element.
    pub(super) lines: Vec<[usize; 2]>,
    /// Keyed by dimension and physical tag.
    pub groups: BTreeMap<(i64, u64), Group>,
    pub node_of_tag: HashMap<u64, usize>,
    pub face_of_nodes: HashMap<Vec<usize>, usize>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Face {
    pub kind: ElementKind,
    pub nodes: Vec<usize>,
}

#[derive(Debug, Clone, PartialEq, Default)]
pub struct Group {
    pub name: Option<String>,
    /// Indices of nodes, lines or faces, by the group's dimension.
    pub members: Vec<usize>,
}

/// What an element type's number stands for.
#[derive(Debug, Clone, Copy)]
pub(super) enum Shape {
    Point,
    Line,
    Face(ElementKind),
}

impl MshFile {
    /// Reads the coordinates of the node with this tag.
    pub(super) fn read_node(&mut self, cursor: &mut Cursor, tag: u64) -> Result<()> {
        let point = [cursor.real()?, cursor.real()?, cursor.real()?];
        if !point.iter().all(|coordinate| coordinate.abs() < MAX_COORDINATE) {
            return Err(cursor.error(format!("node {tag} has an impossible coordinate")));
        }
        if self.node_of_tag.insert(tag, self.nodes.len()).is_some() {
            return Err(cursor.error(format!("node {tag} is defined twice")));
        }
        self.nodes.push(point);
        Ok(())
    }

    /// Reads the node tags of one element, each with `next_tag`.
    pub(super) fn read_element<'a>(
        &mut self,
        cursor: &mut Cursor<'a>,
        (shape, node_count): (Shape, usize),
        physical_tags: &[u64],
        next_tag: fn(&mut Cursor<'a>) -> Result<u64>,
    ) -> Result<()> {
        let node = |_| {
            let tag = next_tag(cursor)?;
            let index = self.node_of_tag.get(&tag).copied();
            index.ok_or_else(|| cursor.error(format!("an element uses the undefined node {tag}")))
        };
        let nodes: Vec<usize> = (0..node_count).map(node).collect::<Result<_>>()?;
        let (dimension, member) = match shape {
            Shape::Point => (0, nodes[0]),
            Shape::Line => {
                self.lines.push([nodes[0], nodes[1]]);
                (1, self.lines.len() - 1)
            }
            Shape::Face(kind) => (2, self.face_index(kind, nodes)),
        };
        for &tag in physical_tags {
            self.groups.entry((dimension, tag)).or_default().members.push(member);
        }
        Ok(())
    }

    /// Version 2 repeats an element for each group that holds it.
    fn face_index(&mut self, kind: ElementKind, nodes: Vec<usize>) -> usize {
        let mut key = nodes.clone();
        key.sort_unstable();
        *self.face_of_nodes.entry(key).or_insert_with(|| {
            self.faces.push(Face { kind, nodes });
            self.faces.len() - 1
        })
    }
}

/// Gmsh's element types that a plane model can use, each with its number of nodes.
pub(super) const ELEMENT_TYPES: [(i64, Shape, usize); 8] = [
    (15, Shape::Point, 1),
    (1, Shape::Line, 2),
    (8, Shape::Line, 3),
    (2, Shape::Face(ElementKind::Tri3), 3),
    (9, Shape::Face(ElementKind::Tri6), 6),
    (3, Shape::Face(ElementKind::Quad4), 4),
    (16, Shape::Face(ElementKind::Quad8), 8),
    (10, Shape::Face(ElementKind::Quad9), 9),
];

pub(super) fn element_type(cursor: &Cursor, number: i64) -> Result<(Shape, usize)> {
    if let Some(&(_, shape, nodes)) = ELEMENT_TYPES.iter().find(|known| known.0 == number) {
        return Ok((shape, nodes));
    }
    Err(match number {
        4..=7 | 11..=14 | 17..=19 | 29..=31 | 92 | 93 => {
            Error::input("the mesh is 3D (it has volume elements), and the model is plane strain")
                .with_remedy("mesh a cross-section in the x-y plane with gmsh -2")
        }
        20..=28 | 36..=66 => Error::input("the mesh has elements of order 3 or higher")
            .with_remedy("remesh with Mesh.ElementOrder = 1 or 2"),
        _ => cursor.error(format!("element type {number} is not supported")),
    })
}
