//! The site that the wall and the domain make together.

use crate::case::keys::geometry::{Domain, Layer, Wall};
use crate::case::{Case, required};
use crate::fem::Sides;
use crate::site::mesh;
use crate::site::mesh::{Layout, Section, near_field};
use crate::{Error, Result};

const MESHER: &str = "the finite-element model";

const MAX_LAYERS: usize = 200;

/// Between a wall and unbounded sides, in its own heights.
const NEAR_FIELD: f64 = 1.5;
/// To each side of a flat site, over its depth.
const COLUMN_WIDTH: f64 = 1.0 / 128.0;

impl Case {
    pub(crate) fn sides(&self) -> Sides {
        self.boundaries.sides.unwrap_or(Sides::Viscoelastic)
    }

    pub(super) fn choose_sides(&mut self) {
        let has_extent =
            self.domain.front.and(self.domain.behind).is_some() || self.mesh.file.is_some();
        let usual = if has_extent || self.all_soils().is_empty() {
            Sides::Viscoelastic
        } else {
            Sides::Unbounded
        };
        self.boundaries.sides.get_or_insert(usual);
    }

    /// Whether the bonded model is level ground without end, in which every x is alike.
    pub(crate) fn is_column(&self) -> bool {
        self.sides() == Sides::Unbounded && self.is_level()
    }

    /// Whether every vertical of the model moves alike.
    pub(crate) fn is_level(&self) -> bool {
        self.wall.is_none()
            && self.mesh.file.is_none()
            && self.random_fields.is_empty()
            && self.sides() != Sides::Free
    }

    /// The site for the built-in mesher: that of the bonded model, if the case has one.
    pub(crate) fn layout(&self) -> Result<Layout> {
        self.layout_of(self.is_bonded())
    }

    /// From the wall to each side, as far as the case's points and the ground that the wall
    /// strains.
    fn near_extent(&self, section: Option<&Section>, depth: f64, is_bonded: bool) -> [f64; 2] {
        let [front, behind] = near_field(section, depth, self.domain.backfill_slope);
        let least = match section {
            Some(section) if is_bonded => NEAR_FIELD * section.height,
            None if is_bonded => depth,
            _ => 0.0,
        };
        let toe = section.map_or(0.0, |section| -section.base_width);
        let reach = |own: f64, beyond: fn(f64, f64) -> f64| {
            self.points
                .values()
                .map(|point| 1.05 * beyond(point.x, toe))
                .fold(own.max(least), f64::max)
        };
        [reach(front, |x, toe| toe - x), reach(behind, |x, _| x)]
    }

    pub(crate) fn layout_of(&self, is_bonded: bool) -> Result<Layout> {
        let domain = &self.domain;
        let extent = |value: &Option<f64>, key: &str| {
            let remedy = "add it, or name a Gmsh file in `mesh.file`";
            required(value, key, MESHER).copied().map_err(|error| error.with_remedy(remedy))
        };
        let section = self.wall.as_ref().map(|wall| wall.section(MESHER)).transpose()?;
        let depth = extent(&domain.depth, "domain.depth")?;
        let [front, behind] = if is_bonded && self.is_column() {
            [COLUMN_WIDTH * depth; 2]
        } else if is_bonded && self.sides() != Sides::Unbounded {
            let remedy = "add it, or set boundaries.sides = \"unbounded\"";
            let side = |value, key| extent(value, key).map_err(|error| error.with_remedy(remedy));
            [side(&domain.front, "domain.front")?, side(&domain.behind, "domain.behind")?]
        } else {
            let [front, behind] = self.near_extent(section.as_ref(), depth, is_bonded);
            [domain.front.unwrap_or(front), domain.behind.unwrap_or(behind)]
        };
        Ok(self.layout_within(section, depth, [front, behind]))
    }

    pub(crate) fn layout_within(
        &self,
        section: Option<Section>,
        depth: f64,
        [front, behind]: [f64; 2],
    ) -> Layout {
        let domain = &self.domain;
        let stack = |layers: &[Layer]| {
            let plain = |Layer { material, thickness }| mesh::Layer { material, thickness };
            layers.iter().cloned().map(plain).collect()
        };
        Layout {
            section,
            depth,
            front,
            behind,
            backfill_slope: domain.backfill_slope.to_radians(),
            embedment: domain.embedment,
            foundation: stack(&domain.foundation_layers),
            backfill: stack(&domain.backfill_layers),
        }
    }

    pub(super) fn check_geometry(&self) -> Result<()> {
        self.wall.as_ref().map_or(Ok(()), Wall::check)?;
        let Domain { foundation_layers, backfill_layers, embedment, .. } = &self.domain;
        if self.wall.as_ref().is_some_and(|wall| *embedment >= wall.height) {
            let cause = "the ground in front must lie below the wall's top";
            return Err(Error::input(cause).at_key("domain.embedment"));
        }
        for (stack, layers) in [("foundation", foundation_layers), ("backfill", backfill_layers)] {
            if !(1..=MAX_LAYERS).contains(&layers.len()) {
                let cause = format!("there must be from 1 to {MAX_LAYERS} layers");
                return Err(Error::input(cause).at_key(format!("domain.{stack}_layers")));
            }
        }
        if self.all_soils().is_empty() || self.mesh.file.is_some() {
            return Ok(());
        }
        if self.wall.is_none() && self.points.is_empty() && self.materials.contains_key(mesh::WALL)
        {
            return Err(Error::input("the case has the material of a wall, but no wall")
                .at_key("wall")
                .with_remedy("add [wall], or remove [materials.wall] for a flat site"));
        }
        let layout = self.layout()?;
        layout.check()?;
        let soils =
            layout.foundation.iter().chain(layout.section.iter().flat_map(|_| &layout.backfill));
        let names = soils.map(|layer| layer.material.as_str());
        let means = self.means();
        (names.chain(layout.section.map(|_| mesh::WALL)))
            .try_for_each(|name| self.material(name, &means).map(drop))
    }
}
