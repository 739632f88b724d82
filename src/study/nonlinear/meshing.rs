//! The mesh for nonlinear soil: even at the wall, with no refinement at heel and toe, and then ever
//! wider columns out to the free field.

use crate::site::mesh::{Grading, Layout, Site, Sizing, check_dofs};
use crate::study::model::meshing::read_site;
use crate::study::prelude::*;

const ELEMENTS_IN_WALL: f64 = 6.0;
/// In a shear wavelength at the cut-off: beside a wall, and in a column, which costs little.
pub const ELEMENTS_PER_WAVELENGTH: [f64; 2] = [8.0, 16.0];
/// From one element to the next: near the wall, and then in the columns beyond.
const GROWTH: [f64; 2] = [1.1, 1.3];
/// From the wall to each side, in heights of the whole model.
const REACH: f64 = 4.0;

#[derive(Debug, Clone)]
pub struct Meshed {
    pub site: Site,
    /// How many of the leading elements are not in the wide columns.
    pub near: usize,
    /// Whether a flat site is one column, in which every x is alike.
    pub is_column: bool,
}

pub fn site(case: &Case, context: &Context) -> Result<Meshed> {
    let is_column =
        case.wall.is_none() && case.mesh.file.is_none() && case.random_fields.is_empty();
    let site = match &case.mesh.file {
        Some(path) => read_site(case, path, context)?.with_order(1),
        None => {
            let mut layout = case.layout_of(false)?;
            let sizing = sizing(case, &layout)?;
            if is_column {
                let least =
                    sizing.by_material.iter().map(|(_, size)| *size).fold(sizing.size, f64::min);
                (layout.front, layout.behind) = (least, least);
            }
            layout.mesh(&sizing).map_err(|error| {
                match (error.key(), case.mesh.nonlinear_element_size) {
                    (Some("mesh.element_size"), Some(_)) => {
                        error.at_key("mesh.nonlinear_element_size")
                    }
                    _ => error,
                }
            })?
        }
    };
    let near = site.mesh.elements.len();
    let site = if site.wall.is_some() { extended(&site, 1.0) } else { site };
    check_dofs(site.dofs() as f64).map_err(|error| error.at_key("mesh"))?;
    Ok(Meshed { site, near, is_column })
}

/// To `factor` times the usual reach, or its own if that is more.
pub fn extended(site: &Site, factor: f64) -> Site {
    let [low, high] = crate::site::mesh::polygon::bounds(site.mesh.nodes.iter().copied());
    let own = if factor > 1.0 { high[0].max(-low[0]) } else { 0.0 };
    site.extended(factor * own.max(REACH * (high[1] - low[1])), GROWTH[1])
}

fn sizing(case: &Case, layout: &Layout) -> Result<Sizing> {
    let chosen = case.mesh.nonlinear_element_size;
    let height = layout.section.map_or(layout.depth, |section| section.height);
    let near_wall =
        chosen.unwrap_or((height / ELEMENTS_IN_WALL).min(case.mesh.element_size.unwrap_or(height)));
    let per_wavelength = ELEMENTS_PER_WAVELENGTH[usize::from(layout.section.is_none())];
    let backfill = layout.backfill.iter().filter(|_| layout.section.is_some());
    let by_material = layout.foundation.iter().chain(backfill).map(|layer| {
        let velocity = case.material(&layer.material, &case.means())?.elastic.shear_wave_velocity();
        let size = (velocity / case.excitation()?.max_frequency / per_wavelength)
            .max(chosen.unwrap_or(0.0));
        Ok((
            layer.material.clone(),
            if layout.section.is_some() { size } else { size.min(near_wall) },
        ))
    });
    Ok(Sizing {
        size: near_wall,
        by_material: by_material.collect::<Result<_>>()?,
        order: 1,
        grading: layout.section.map(|_| Grading {
            stretch: 0.0,
            near_wall,
            growth: GROWTH[0],
            smallest: f64::INFINITY,
        }),
    })
}
