//! Still water. Its pressure is a steady force on soil and wall, and the free water in front moves
//! with the wall. The water in the soil moves with that, as part of its density.

use nalgebra::SMatrix;

use super::grid::{Cell, Grid};
use super::nodes::Nodal;
use super::properties::Properties;
use super::wall::{Amplitudes, MAX_SHAPES};
use crate::site::loads::Water;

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

/// The pressure all round the wall, on each of its shapes.
pub fn on_wall(grid: &Grid, water: &Water) -> Amplitudes {
    const POINTS: u32 = 8;
    let (site, mut forces) = (&grid.site, Amplitudes::default());
    let Some(shapes) = &grid.wall else { return forces };
    for &edge in &grid.wall_edges {
        let ([start, end], nodes) = (site.mesh.edge_points(edge), site.mesh.edge_ends(edge));
        let outward = [end[1] - start[1], start[0] - end[0]];
        for along in (0..POINTS).map(|k| (f64::from(k) + 0.5) / f64::from(POINTS)) {
            let point = [0, 1]
                .map(|axis| start[axis] + along * (end[axis] - start[axis]) + 1e-6 * outward[axis]);
            let pressure = water.pressure(site.share_behind(point), point[1]) / f64::from(POINTS);
            for (force, [x, y]) in
                forces.iter_mut().zip(shapes.at(&[(nodes[0], 1.0 - along), (nodes[1], along)]))
            {
                *force -= pressure * (x * outward[0] + y * outward[1]);
            }
        }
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
