//! The section that circles cut: zones of material, and the room in which to search.

use super::{Circle, SliceBase, SlicePart, Slices};
use crate::limit_equilibrium::Angle;
use crate::site::loads::{WATER_UNIT_WEIGHT, Water};
use crate::site::mesh::{Point, Section};
use crate::support::units::GRAVITY;

/// Slices of equal angle. More are cut at every corner and interface.
const SLICES: u32 = 60;

/// The part of a polygon between two levels.
#[derive(Debug, Clone)]
pub(super) struct Zone {
    pub material: usize,
    pub outline: Vec<Point>,
    pub levels: [f64; 2],
}

#[derive(Debug, Clone)]
pub struct Ground {
    pub(super) zones: Vec<Zone>,
    /// The stretch of surface on which a circle may come out, from the wall away.
    pub(super) front: [Point; 2],
    /// The stretch on which it may go in, from the wall away.
    pub(super) behind: [Point; 2],
    /// The points that it must pass beneath.
    pub(super) obstacles: Vec<Point>,
    /// The level that it may not go below.
    pub(super) floor: f64,
    pub loading: Option<GroundLoading>,
}

/// With it, the list of materials goes on: the surcharge as a unit weight on a depth of 1, and then
/// each of the first `materials` as it is below the water.
#[derive(Debug, Clone, Copy)]
pub struct GroundLoading {
    pub materials: usize,
    pub section: Section,
    pub water: Option<Water>,
}

/// The materials of a stack from the top down, each with its thickness. The last has no end.
pub type Stack<'a> = &'a [(usize, f64)];

impl Ground {
    /// How far from the wall, in wall heights, a circle may reach.
    pub const REACH: f64 = 4.0;

    /// A wall of material `wall`, with circles down to `depth` below its base.
    pub fn round_wall(
        section: &Section,
        [slope, embedment, depth]: [f64; 3],
        wall: usize,
        [backfill, foundation]: [Stack; 2],
    ) -> Self {
        let corners = section.polygon();
        let (top, toe) = (section.back_top(), -section.base_width);
        let reach = Self::REACH * section.height;
        // Ground that falls away is followed until it reaches the level of the base.
        let run = if slope < 0.0 { section.height / (-slope).tan() } else { f64::INFINITY };
        let surface = |x: f64| [x, top[1] + (x - top[0]) * slope.tan()];
        let near = top[0].max(0.0);
        let far = surface((near + reach).min(top[0] + run).max(near));
        let nose = corners.iter().fold(toe, |least, corner| least.min(corner[0]));
        let left = nose - reach;

        let crest = corners.iter().position(|&corner| corner == top).unwrap_or_default();
        let behind = [&corners[..=crest], &[far, [far[0], 0.0]]].concat();
        let in_front = [&corners[crest..], &[[left, 0.0], [left, top[1]]]].concat();
        let below = [[left, 0.0], [far[0], 0.0], [far[0], -2.0 * depth], [left, -2.0 * depth]];
        let mut zones = vec![
            Zone { material: wall, outline: corners, levels: [0.0, section.height] },
            Zone { material: foundation[0].0, outline: in_front, levels: [0.0, embedment] },
        ];
        zones.extend(layers(backfill, &behind, section.height));
        zones.extend(layers(foundation, &below, 0.0));
        Self {
            zones,
            front: [[nose, embedment], [left, embedment]],
            behind: [surface(near), far],
            obstacles: vec![[0.0, 0.0], [toe, 0.0]],
            floor: -depth,
            loading: None,
        }
    }

    pub fn slice(&self, circle: &Circle) -> Slices {
        let Circle { centre: [x0, y0], radius, .. } = *circle;
        let mut slices = Slices::new(radius);
        let submerged = self.loading.map_or(0, |loading| loading.materials + 1);
        if let Some(water) = self.loading.and_then(|loading| loading.water) {
            let bed = self.front[0][1];
            let lever = y0 - bed - 0.4 * (water.front - bed);
            slices.first_submerged = submerged;
            slices.water_moments[1] = GRAVITY * water.added_mass([bed, water.front], bed) * lever;
        }
        let (mut crossings, mut parts) = (Vec::new(), Vec::new());
        for edge in self.edges(circle).windows(2).filter(|edge| edge[1] > edge[0]) {
            let angle = Angle::from_radians(0.5 * (edge[0] + edge[1]));
            let length = radius * (edge[1] - edge[0]);
            let [x, y] = [x0 + radius * angle.sin, y0 - radius * angle.cos];
            let (mut material, mut surface, width) = (None, y, length * angle.cos);
            let level = |loading: GroundLoading| {
                Some(loading.water?.level((1.0 + x / loading.section.base_width).clamp(0.0, 1.0)))
            };
            let table = self.loading.and_then(level).unwrap_or(f64::NEG_INFINITY);
            parts.clear();
            for zone in &self.zones {
                for [low, high] in zone.spans(x, &mut crossings).filter(|span| span[1] > y) {
                    if low <= y {
                        material = Some(zone.material);
                    }
                    let (low, table) = (low.max(y), table.clamp(low.max(y), high));
                    surface = surface.max(high);
                    for (material, [low, high]) in
                        [(zone.material, [table, high]), (submerged + zone.material, [low, table])]
                    {
                        let (area, below_centre) = ((high - low) * width, y0 - 0.5 * (low + high));
                        parts.extend((high > low).then_some(SlicePart {
                            material,
                            area,
                            below_centre,
                        }));
                    }
                }
            }
            if let Some(GroundLoading { materials, section, water }) = self.loading {
                let surcharge =
                    SlicePart { material: materials, area: width, below_centre: y0 - surface };
                parts.extend((x > section.back_top()[0]).then_some(surcharge));
                let head = water
                    .map_or(0.0, |water| table.clamp(y, surface) - water.front.clamp(y, surface));
                slices.water_moments[0] += WATER_UNIT_WEIGHT * head * width * radius * angle.sin;
            }
            if let Some(material) = material {
                slices.add(SliceBase { material, angle, length }, &parts);
            }
        }
        slices
    }

    /// The angles, from straight down, at which slices meet.
    fn edges(&self, circle: &Circle) -> Vec<f64> {
        let Circle { centre: [x0, y0], radius, ends } = *circle;
        let at_x = |x: f64| ((x - x0) / radius).clamp(-1.0, 1.0).asin();
        let [first, last] = ends.map(at_x);
        let even = (0..=SLICES).map(|k| first + (last - first) * f64::from(k) / f64::from(SLICES));
        // The wall is the first zone, and the soils have no other corners within reach.
        let corners = self.zones[0].outline.iter().map(|corner| at_x(corner[0]));
        let levels = self.zones.iter().flat_map(|zone| zone.levels);
        let interfaces = levels.map(|y| ((y0 - y) / radius).acos()).flat_map(|a| [-a, a]);
        let extra = corners.chain(interfaces).filter(|angle| (first..last).contains(angle));
        let mut edges: Vec<f64> = even.chain(extra).collect();
        edges.sort_unstable_by(f64::total_cmp);
        edges
    }
}

impl Zone {
    /// The stretches of the vertical through `x` that lie in the zone.
    fn spans<'a>(
        &self,
        x: f64,
        crossings: &'a mut Vec<f64>,
    ) -> impl Iterator<Item = [f64; 2]> + 'a {
        crossings.clear();
        let mut from = self.outline[self.outline.len() - 1];
        for &to in &self.outline {
            if (from[0] <= x) != (to[0] <= x) {
                crossings.push(from[1] + (to[1] - from[1]) * (x - from[0]) / (to[0] - from[0]));
            }
            from = to;
        }
        crossings.sort_unstable_by(f64::total_cmp);
        let [low, high] = self.levels;
        let spans =
            crossings.chunks_exact(2).map(move |pair| [pair[0].max(low), pair[1].min(high)]);
        spans.filter(|span| span[1] > span[0])
    }
}

/// Cuts a polygon into layers from the level `top` down. The first also takes all above it.
fn layers(stack: Stack, outline: &[Point], top: f64) -> Vec<Zone> {
    let mut level = top;
    let zone = |(index, &(material, thickness)): (usize, &(usize, f64))| {
        let high = if index == 0 { f64::INFINITY } else { level };
        level = if index + 1 == stack.len() { f64::NEG_INFINITY } else { level - thickness };
        Zone { material, outline: outline.to_vec(), levels: [level, high] }
    };
    stack.iter().enumerate().map(zone).collect()
}
