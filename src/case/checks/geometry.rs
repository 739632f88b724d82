//! The site that the wall and the domain make together.

use crate::case::keys::geometry::{Domain, Layer, Wall};
use crate::case::{Case, required};
use crate::site::mesh;
use crate::site::mesh::{Layout, near_field};
use crate::{Error, Result};

const MESHER: &str = "the finite-element model";

const MAX_LAYERS: usize = 200;

impl Case {
    /// The site for the built-in mesher.
    pub(crate) fn layout(&self) -> Result<Layout> {
        let domain = &self.domain;
        let stack = |layers: &[Layer]| {
            let plain = |Layer { material, thickness }| mesh::Layer { material, thickness };
            layers.iter().cloned().map(plain).collect()
        };
        let extent = |value: &Option<f64>, key: &str| {
            let remedy = "add it, or name a Gmsh file in `mesh.file`";
            required(value, key, MESHER).copied().map_err(|error| error.with_remedy(remedy))
        };
        let section = self.wall.as_ref().map(|wall| wall.section(MESHER)).transpose()?;
        let depth = extent(&domain.depth, "domain.depth")?;
        let [front, behind] = match self.soils().is_empty() {
            true => {
                let [front, behind] = near_field(section.as_ref(), depth, domain.backfill_slope);
                [domain.front.unwrap_or(front), domain.behind.unwrap_or(behind)]
            }
            false => {
                [extent(&domain.front, "domain.front")?, extent(&domain.behind, "domain.behind")?]
            }
        };
        Ok(Layout {
            section,
            depth,
            front,
            behind,
            backfill_slope: domain.backfill_slope.to_radians(),
            embedment: domain.embedment,
            foundation: stack(&domain.foundation_layers),
            backfill: stack(&domain.backfill_layers),
        })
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
