//! Still water. Its pressure is a steady force on soil and wall, and the free water in front moves
//! with the wall. The water in the soil moves with that, as part of its density.

use nalgebra::SMatrix;

use super::grid::{Cell, Grid};
use super::nodes::Nodal;
use super::properties::Properties;
use super::wall::{Amplitudes, MAX_SHAPES};
use crate::site::loads::Water;
use crate::site::mesh::{Edge, Point};

pub type ShapeMatrix = SMatrix<f64, MAX_SHAPES, MAX_SHAPES>;

/// What the cells that `count` give to each slot.
pub fn on_soil(grid: &Grid, properties: &Properties, counts: fn(&Cell) -> bool) -> Nodal {
    [0, 1].map(|axis| {
        let mut forces = vec![0.0; grid.strips.slot_count];
        for (block, lane, cell) in grid.lanes().filter(|(_, _, cell)| counts(cell)) {
            let quarter =
                properties.elements[cell.element].water_force[axis] * cell.quad.area / 4.0;
            grid.strips.groups[block]
                .corners(lane)
                .into_iter()
                .for_each(|slot| forces[slot] += quarter as f32);
        }
        forces
    })
}

/// The water's force on a short piece of the wall's outline.
pub struct Push {
    pub edge: Edge,
    /// The fraction of the way along that edge.
    along: f64,
    pub point: Point,
    force: [f64; 2],
}

impl Push {
    pub fn work_on(&self, [x, y]: [f64; 2]) -> f64 {
        self.force[0] * x + self.force[1] * y
    }
}

/// All round the wall.
pub fn pushes<'a>(grid: &'a Grid, water: &'a Water) -> impl Iterator<Item = Push> + 'a {
    const POINTS: u32 = 8;
    grid.wall_edges.iter().flat_map(move |&edge| {
        let [start, end] = grid.site.mesh.edge_points(edge);
        let outward = [end[1] - start[1], start[0] - end[0]];
        (0..POINTS).map(move |k| {
            let along = (f64::from(k) + 0.5) / f64::from(POINTS);
            let point = [0, 1]
                .map(|axis| start[axis] + along * (end[axis] - start[axis]) + 1e-6 * outward[axis]);
            let pressure = water.pressure(grid.site.share_behind(point), point[1]);
            let force = outward.map(|part| -pressure * part / f64::from(POINTS));
            Push { edge, along, point, force }
        })
    })
}

/// On each of the wall's shapes.
pub fn on_wall(grid: &Grid, water: &Water) -> Amplitudes {
    let mut forces = Amplitudes::default();
    let Some(shapes) = &grid.wall else { return forces };
    for push in pushes(grid, water) {
        let [start, end] = grid.site.mesh.edge_ends(push.edge);
        let influence = shapes.at(&[(start, 1.0 - push.along), (end, push.along)]);
        forces.iter_mut().zip(influence).for_each(|(force, shape)| *force += push.work_on(shape));
    }
    forces
}

/// The mass that the free water adds to the shapes, and its part in an even horizontal
/// acceleration.
pub fn added_mass(grid: &Grid, water: &Water) -> (ShapeMatrix, Amplitudes) {
    let (mut matrix, mut parts) = (ShapeMatrix::zeros(), Amplitudes::default());
    for (shapes, &(node, levels)) in
        grid.wall.iter().flat_map(|shapes| grid.wetted.iter().map(move |station| (shapes, station)))
    {
        let (mass, moves) =
            (water.added_mass(levels, grid.site.bed()), shapes.at(&[(node, 1.0)]).map(|[x, _]| x));
        matrix += ShapeMatrix::from_fn(|row, column| mass * moves[row] * moves[column]);
        parts.iter_mut().zip(moves).for_each(|(part, moved)| *part += mass * moved);
    }
    (matrix, parts)
}
