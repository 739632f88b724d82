//! What is read from the model as it shakes.

use super::grid::{Grid, Place};
use super::soil_cells::Face;
use super::stem::StemFoot;
use super::system::System;
use super::wall::Amplitudes;
use super::water;
use crate::Result;
use crate::fem::{Probe, Quantity, Response, on_edges, on_surface};
use crate::site::loads::Water;
use crate::site::mesh::{Point, WallOutline};

/// A history that a run gives. Displacements are since gravity, and forces are totals.
#[derive(Debug, Clone, PartialEq)]
pub enum Channel {
    /// With the sign that it has in the bonded model.
    Response(Response, Quantity),
    /// Of the wall's base over the soil beneath it, outward.
    Slip,
    /// Of the middle of the wall's base.
    Settlement,
    /// Of the free field's surface, in front of a wall.
    GroundAcceleration,
    /// On the back, at this height.
    Pressure(f64),
}

/// The weights in x and y on a force that the soil takes at a point.
type Weights = fn(Point) -> [f64; 2];

const FACE_FORCES: [(Response, Quantity, Face, Weights); 5] = [
    (Response::Thrust, Quantity::Force, Face::Back, |_| [1.0, 0.0]),
    (Response::ThrustMoment, Quantity::Moment, Face::Back, |[_, y]| [y, 0.0]),
    (Response::BaseShear, Quantity::Force, Face::Base, |_| [-1.0, 0.0]),
    (Response::BaseNormal, Quantity::Force, Face::Base, |_| [0.0, -1.0]),
    (Response::FrontForce, Quantity::Force, Face::Front, |_| [-1.0, 0.0]),
];

/// What still water adds to a force of the soil on one face of the wall. None for any other
/// response, and where it adds nothing.
pub fn water_part(grid: &Grid, water: &Water, response: &Response) -> Option<f64> {
    let (_, _, face, weights) = FACE_FORCES.into_iter().find(|(name, ..)| name == response)?;
    let outline = grid.site.wall.as_ref()?;
    let pushes = water::pushes(grid, water).filter(|push| Face::of(push.edge, outline) == face);
    let part: f64 = pushes.map(|push| -push.work_on(weights(push.point))).sum();
    (part.abs() > 1e-6).then_some(part)
}

#[derive(Debug, Clone)]
pub enum Gauge {
    Displacement(Motion),
    Velocity(Motion),
    /// With the axis of the input that is added to it.
    Acceleration(Motion, usize),
    /// Weights in x and y on the forces that the soil takes at touches.
    Force(Vec<(usize, [f64; 2])>),
    /// The same, to which the stem's other loads are added.
    Stem(Vec<(usize, [f64; 2])>, StemFoot),
}

/// A weighted sum of motions.
#[derive(Debug, Clone, Default)]
pub struct Motion {
    /// Axis, slot and weight.
    soil: Vec<(usize, usize, f64)>,
    wall: Amplitudes,
}

impl Motion {
    fn of<'a>(axis: usize, terms: impl IntoIterator<Item = (f64, &'a Place)>) -> Self {
        let mut motion = Self::default();
        for (factor, place) in terms {
            match place {
                Place::Soil(stencil) => motion
                    .soil
                    .extend(stencil.iter().map(|&(slot, weight)| (axis, slot, factor * weight))),
                Place::Wall(influence) => motion
                    .wall
                    .iter_mut()
                    .zip(influence)
                    .for_each(|(sum, shape)| *sum += factor * shape[axis]),
            }
        }
        motion
    }

    fn read(&self, soil: &[Vec<f32>; 2], wall: &Amplitudes) -> f64 {
        let of_soil =
            self.soil.iter().map(|&(axis, slot, weight)| weight * f64::from(soil[axis][slot]));
        of_soil.chain(self.wall.iter().zip(wall).map(|(weight, value)| weight * value)).sum()
    }

    /// In the last interval.
    pub fn travel(&self, system: &System) -> f64 {
        self.read(&system.nodes.travel, &system.body.travel)
    }

    pub fn velocity(&self, system: &System) -> f64 {
        self.read(&system.nodes.moves, &system.body.moves) / system.dt
    }
}

/// The channels of a grid, with the responses first and the pressures last.
#[derive(Debug, Clone, Default)]
pub struct Gauges(pub(super) Vec<(Channel, Gauge)>);

impl Gauges {
    /// `stem_foot` is the level of a cantilever's slab top.
    pub fn new(grid: &Grid, probes: &[Probe], stem_foot: Option<f64>) -> Result<Self> {
        let mut gauges = Self::default();
        match &grid.site.wall {
            Some(wall) => gauges.add_wall(grid, wall),
            None => {
                let surface = grid.in_soil(&on_surface(&grid.site.mesh));
                gauges.add_motion(
                    grid,
                    Response::SurfaceDisplacement,
                    Quantity::Displacement,
                    0,
                    &surface,
                );
                gauges.add_motion(
                    grid,
                    Response::SurfaceAcceleration,
                    Quantity::Acceleration,
                    0,
                    &surface,
                );
            }
        }
        if let Some(level) = stem_foot {
            gauges.add_stem(grid, level);
        }
        for probe in probes {
            // A user's point keeps a name that a later release has given to a response.
            gauges.0.retain(|(channel, _)| !matches!(channel, Channel::Response(name, _) if *name == probe.name));
            gauges.add_motion(
                grid,
                probe.name.clone(),
                probe.quantity,
                probe.axis as usize,
                &grid.place(probe)?,
            );
        }
        let ground = grid.in_soil(&on_edges(&grid.site, &grid.site.left, 1, grid.site.bed()));
        let ground = Gauge::Acceleration(Motion::of(0, [(1.0, &ground)]), 0);
        gauges.0.push((Channel::GroundAcceleration, ground));
        if let Some(wall) = &grid.site.wall {
            gauges.add_slip_and_settlement(grid, wall);
            gauges.add_pressures(grid);
        }
        Ok(gauges)
    }

    pub fn channels(&self) -> impl Iterator<Item = &Channel> {
        self.0.iter().map(|(channel, _)| channel)
    }

    pub fn position(&self, channel: &Channel) -> Option<usize> {
        self.channels().position(|known| known == channel)
    }

    /// The displacements of the top of the back and of the heel, which every wall has.
    pub fn top_and_heel(&self) -> Option<[usize; 2]> {
        let place = |name| self.position(&Channel::Response(name, Quantity::Displacement));
        Some([place(Response::TopDisplacement)?, place(Response::HeelDisplacement)?])
    }

    fn add_motion(
        &mut self,
        grid: &Grid,
        name: Response,
        quantity: Quantity,
        axis: usize,
        place: &Place,
    ) {
        let relative = || Motion::of(axis, [(1.0, place), (-1.0, &grid.datum)]);
        let gauge = match quantity {
            Quantity::Acceleration => Gauge::Acceleration(Motion::of(axis, [(1.0, place)]), axis),
            Quantity::Velocity => Gauge::Velocity(relative()),
            _ => Gauge::Displacement(relative()),
        };
        self.0.push((Channel::Response(name, quantity), gauge));
    }

    fn add_wall(&mut self, grid: &Grid, wall: &WallOutline) {
        let height = grid.wall_height();
        let [top, heel, toe] =
            [wall.top, wall.heel, wall.toe].map(|node| grid.in_wall(&[(node, 1.0)]));
        let middle = grid.in_wall(&on_edges(&grid.site, &wall.back, 1, height / 2.0));
        for (name, place) in [
            (Response::TopDisplacement, &top),
            (Response::MiddleDisplacement, &middle),
            (Response::HeelDisplacement, &heel),
            (Response::ToeDisplacement, &toe),
        ] {
            self.add_motion(grid, name, Quantity::Displacement, 0, place);
        }
        let tilt = Motion::of(0, [(1.0 / height, &top), (-1.0 / height, &heel)]);
        self.0.push((
            Channel::Response(Response::Tilt, Quantity::Rotation),
            Gauge::Displacement(tilt),
        ));

        let [beside, beneath] = [0.0, -grid.height()]
            .map(|level| grid.in_soil(&on_edges(&grid.site, &grid.site.left, 1, level)));
        let relative =
            Motion::of(0, [(1.0, &top), (-1.0, &grid.datum), (-1.0, &beside), (1.0, &beneath)]);
        self.0.push((
            Channel::Response(Response::RelativeDisplacement, Quantity::Displacement),
            Gauge::Displacement(relative),
        ));

        for (name, quantity, face, weight) in FACE_FORCES {
            if face == Face::Front && grid.touches_of(face).next().is_none() {
                continue;
            }
            let weights = grid.touches_of(face).map(|(index, touch)| (index, weight(touch.point)));
            self.0.push((Channel::Response(name, quantity), Gauge::Force(weights.collect())));
        }
    }

    fn add_stem(&mut self, grid: &Grid, level: f64) {
        for (name, quantity) in
            [(Response::StemShear, Quantity::Force), (Response::StemMoment, Quantity::Moment)]
        {
            let foot = StemFoot::new(&grid.site, level, quantity);
            let weights = grid.touches.iter().map(|touch| foot.weight_at(&grid.site, touch));
            let gauge = Gauge::Stem(weights.enumerate().collect(), foot);
            self.0.push((Channel::Response(name, quantity), gauge));
        }
    }

    fn add_slip_and_settlement(&mut self, grid: &Grid, wall: &WallOutline) {
        let width: f64 = grid.touches_of(Face::Base).map(|(_, touch)| touch.length()).sum();
        let pairs = grid.touches_of(Face::Base).flat_map(|(_, touch)| {
            let share = touch.length() / width;
            [(share, Place::Soil(vec![(touch.slot, 1.0)])), (-share, Place::Wall(touch.wall))]
        });
        let pairs: Vec<_> = pairs.collect();
        let slip = Motion::of(0, pairs.iter().map(|(share, place)| (*share, place)));
        let middle = grid.in_wall(&[(wall.heel, 0.5), (wall.toe, 0.5)]);
        let settlement = Motion::of(1, [(-1.0, &middle), (1.0, &grid.datum)]);
        self.0.push((Channel::Slip, Gauge::Displacement(slip)));
        self.0.push((Channel::Settlement, Gauge::Displacement(settlement)));
    }

    /// The horizontal force at each level of nodes, over the height that they stand for. The top of
    /// a cantilever's heel has no height.
    fn add_pressures(&mut self, grid: &Grid) {
        let mut steep: Vec<_> =
            grid.touches_of(Face::Back).filter(|(_, touch)| touch.normal[0] > 0.1).collect();
        steep.sort_by(|a, b| a.1.point[1].total_cmp(&b.1.point[1]));
        for level in steep.chunk_by(|a, b| (a.1.point[1] - b.1.point[1]).abs() < 1e-9) {
            let rise: f64 = level.iter().map(|(_, touch)| touch.length() * touch.normal[0]).sum();
            let weights = level.iter().map(|&(index, _)| (index, [1.0 / rise, 0.0]));
            self.0.push((Channel::Pressure(level[0].1.point[1]), Gauge::Force(weights.collect())));
        }
    }
}
