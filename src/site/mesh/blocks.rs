//! The block-structured grid of a [`Layout`].
//!
//! Bands lie between the levels at which something changes: a layer, the wall's base, the slab's
//! top, the ground in front. Strips lie between rails: the model's sides, toe, heel and the stem's
//! faces. Each band and strip is divided once, so neighbouring blocks conform. Under a sloping
//! surface the rows of the top backfill layer fan out.

use super::layout::interfaces;
use super::sizing::Spacing;
use super::{Element, ElementKind, Grading, Layer, Layout, Mesh, Point, Sizing, WALL};

/// Levels or rails closer than this, in metres, are one.
const COINCIDENT: f64 = 1e-6;

/// The strips from left to right. Strip k lies between rails k and k + 1.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Strip {
    Front,
    Toe,
    Stem,
    Heel,
    Behind,
}

#[derive(Debug, Clone, Copy)]
struct Band {
    bottom: f64,
    top: f64,
}

pub(super) struct Blocks<'a> {
    layout: &'a Layout,
    sizing: &'a Sizing,
    bands: Vec<Band>,
    strips: Vec<Strip>,
}

impl<'a> Blocks<'a> {
    pub fn new(layout: &'a Layout, sizing: &'a Sizing) -> Self {
        let mut levels = vec![-layout.depth, 0.0];
        levels.extend(interfaces(&layout.foundation, 0.0));
        if let Some(section) = layout.section {
            levels.extend([section.height, section.footing().thickness, layout.embedment]);
            levels.extend(interfaces(&layout.backfill, section.height));
        }
        levels.sort_by(f64::total_cmp);
        levels.dedup_by(|above, below| *above - *below < COINCIDENT);
        let bands = levels.windows(2).map(|pair| Band { bottom: pair[0], top: pair[1] }).collect();
        let strips = vec![Strip::Front, Strip::Toe, Strip::Stem, Strip::Heel, Strip::Behind];
        let mut blocks = Self { layout, sizing, bands, strips: Vec::new() };
        blocks.strips = strips.into_iter().filter(|&s| blocks.width(s, 0.0) > COINCIDENT).collect();
        blocks
    }

    /// The x of the six rails at level `y`.
    fn rails(&self, y: f64) -> [f64; 6] {
        let Layout { front, behind, .. } = *self.layout;
        let Some(section) = self.layout.section else {
            return [-front, 0.0, 0.0, 0.0, 0.0, behind];
        };
        let slab = section.footing();
        let [stem_front, stem_back] = section.stem_faces(y);
        let left = -section.base_width - front;
        // The rails through toe and heel keep their share of the room beside a leaning stem.
        let toe = stem_front - slab.toe_length * (stem_front - left) / (front + slab.toe_length);
        let heel =
            stem_back + slab.heel_length * (behind - stem_back) / (behind + slab.heel_length);
        [left, toe, stem_front, stem_back, heel, behind]
    }

    fn width(&self, strip: Strip, y: f64) -> f64 {
        let rails = self.rails(y);
        rails[strip as usize + 1] - rails[strip as usize]
    }

    /// The point at `share` of the way across a strip, on the row that meets the wall at level `y`.
    fn point(&self, strip: Strip, share: f64, y: f64) -> Point {
        let x_at = |y: f64| {
            let rails = self.rails(y);
            (1.0 - share) * rails[strip as usize] + share * rails[strip as usize + 1]
        };
        match self.layout.section {
            Some(section) if strip > Strip::Stem => {
                let floor = self.layout.slope_floor(section);
                let run = x_at(section.height) - section.back_top()[0];
                let fan = ((y - floor) / (section.height - floor)).max(0.0);
                [x_at(y), y + fan * run * self.layout.backfill_slope.tan()]
            }
            _ => [x_at(y), y],
        }
    }

    /// What fills a block, or `None` for air.
    fn material(&self, strip: Strip, band: Band) -> Option<&'a str> {
        let Layout { foundation, backfill, embedment, section, .. } = self.layout;
        let y = (band.bottom + band.top) / 2.0;
        let layer_at = |layers: &'a [Layer], top: f64| {
            layers[interfaces(layers, top).filter(|&level| level > y).count()].material.as_str()
        };
        let Some(section) = section.filter(|_| y > 0.0) else {
            return Some(layer_at(foundation, 0.0));
        };
        match strip {
            Strip::Stem => Some(WALL),
            Strip::Toe | Strip::Heel if y < section.footing().thickness => Some(WALL),
            Strip::Heel | Strip::Behind => Some(layer_at(backfill, section.height)),
            Strip::Front | Strip::Toe => (y < *embedment).then(|| layer_at(foundation, 0.0)),
        }
    }

    /// The size allowed in a block, divided by how much its longer edge in one direction is
    /// stretched.
    fn allowed(&self, strip: Strip, band: Band, edges: [[Point; 2]; 2], nominal: f64) -> f64 {
        let longest =
            edges.map(|[a, b]| super::polygon::distance(a, b)).into_iter().fold(0.0, f64::max);
        let size = self.material(strip, band).map(|material| self.sizing.largest_in(material));
        size.map_or(f64::INFINITY, |size| size * nominal / longest)
    }

    fn grading(&self) -> Option<Grading> {
        self.layout.section.and(self.sizing.grading)
    }

    fn beside_wall(&self, length: f64, largest: f64) -> Spacing {
        Spacing::uniform(length, self.grading().map_or(largest, |g| largest.min(g.near_wall)))
    }

    /// The division of a strip, starting from its end nearer the wall.
    fn across(&self, strip: Strip) -> Spacing {
        let width = self.width(strip, 0.0);
        let allowed = |&band: &Band| {
            let edges =
                [band.bottom, band.top].map(|y| [0.0, 1.0].map(|s| self.point(strip, s, y)));
            self.allowed(strip, band, edges, width)
        };
        let largest = self.bands.iter().map(allowed).fold(f64::INFINITY, f64::min);
        match strip {
            Strip::Front | Strip::Behind => Spacing::graded(width, largest, self.grading(), 0.0)
                .stretched(self.grading().map_or(0.0, |grading| grading.stretch))
                .towards_base(self.grading(), [0.0, width]),
            _ => {
                let rails = self.rails(0.0);
                let [toe, heel] = [rails[Strip::Toe as usize], rails[Strip::Behind as usize]];
                let ends = [rails[strip as usize], rails[strip as usize + 1]];
                let gaps = ends.map(|x| (x - toe).min(heel - x));
                self.beside_wall(width, largest).towards_base(self.grading(), gaps)
            }
        }
    }

    /// The division of a band, starting from its end nearer the wall's base.
    fn through(&self, band: Band) -> Spacing {
        let height = band.top - band.bottom;
        let allowed = |&strip: &Strip| {
            let edges =
                [0.0, 1.0].map(|s| [band.bottom, band.top].map(|y| self.point(strip, s, y)));
            self.allowed(strip, band, edges, height)
        };
        let largest = self.strips.iter().map(allowed).fold(f64::INFINITY, f64::min);
        match band.bottom < 0.0 {
            true => Spacing::graded(height, largest, self.grading(), -band.top)
                .towards_base(self.grading(), [-band.top, -band.bottom]),
            false => self
                .beside_wall(height, largest)
                .towards_base(self.grading(), [band.bottom, band.top]),
        }
    }

    pub fn estimate_nodes(&self, order: f64) -> f64 {
        let columns: Vec<f64> =
            self.strips.iter().map(|&s| order * self.across(s).count()).collect();
        let in_band = |&band: &Band| {
            let strips = self.strips.iter().zip(&columns);
            let filled = strips.filter(|(strip, _)| self.material(**strip, band).is_some());
            order * self.through(band).count() * (1.0 + filled.map(|(_, count)| count).sum::<f64>())
        };
        1.0 + columns.iter().sum::<f64>() + self.bands.iter().map(in_band).sum::<f64>()
    }

    /// Each grid line from left to right, as its strip and its fraction of the way across.
    fn columns(&self) -> Vec<(Strip, f64)> {
        let lines = self.strips.iter().flat_map(|&strip| {
            let shares = ascending(self.across(strip), strip == Strip::Front);
            shares.into_iter().map(move |share| (strip, share))
        });
        [(Strip::Front, 0.0)].into_iter().chain(lines).collect()
    }

    /// Each grid line from the base upwards, as the band below it and its level.
    fn rows(&self) -> Vec<(Band, f64)> {
        let lines = self.bands.iter().flat_map(|&band| {
            let shares = ascending(self.through(band), band.bottom < 0.0);
            shares
                .into_iter()
                .map(move |share| (band, (1.0 - share) * band.bottom + share * band.top))
        });
        [(self.bands[0], self.bands[0].bottom)].into_iter().chain(lines).collect()
    }

    /// The linear mesh. A wall that comes to a point ends in triangles.
    pub fn mesh(&self) -> Mesh {
        let (columns, rows) = (self.columns(), self.rows());
        let mut mesh = Mesh { nodes: Vec::new(), elements: Vec::new(), regions: Vec::new() };
        let mut below = self.add_row(&mut mesh, &columns, rows[0]);
        for &(band, y) in &rows[1..] {
            let above = self.add_row(&mut mesh, &columns, (band, y));
            for (right, &(strip, _)) in columns.iter().enumerate().skip(1) {
                let Some(material) = self.material(strip, band) else { continue };
                let corners = [below[right - 1], below[right], above[right], above[right - 1]];
                let mut nodes: Vec<usize> = corners.into_iter().flatten().collect();
                nodes.dedup();
                let kind = if nodes.len() == 4 { ElementKind::Quad4 } else { ElementKind::Tri3 };
                let region = mesh.region_named(material);
                mesh.elements.push(Element { kind, nodes, region });
            }
            below = above;
        }
        mesh
    }

    /// Adds the nodes along the top of a band, leaving out those in the air.
    fn add_row(
        &self,
        mesh: &mut Mesh,
        columns: &[(Strip, f64)],
        (band, y): (Band, f64),
    ) -> Vec<Option<usize>> {
        let filled = |column: usize| {
            columns.get(column).is_some_and(|&(strip, _)| self.material(strip, band).is_some())
        };
        let mut previous = None;
        let node_at = |(column, &(strip, share)): (usize, &(Strip, f64))| {
            let closed = previous.is_some() && self.width(strip, y) < COINCIDENT;
            if !closed && (filled(column) || filled(column + 1)) {
                previous = Some(mesh.nodes.len());
                mesh.nodes.push(self.point(strip, share, y));
            }
            previous
        };
        columns.iter().enumerate().map(node_at).collect()
    }
}

/// Where each element ends, counted from the low end of a stretch that may be graded from its high
/// end.
fn ascending(spacing: Spacing, from_high_end: bool) -> Vec<f64> {
    let shares = spacing.shares();
    match from_high_end {
        true => shares.iter().rev().skip(1).map(|share| 1.0 - share).chain([1.0]).collect(),
        false => shares,
    }
}
