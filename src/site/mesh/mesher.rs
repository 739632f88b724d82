//! Turns a [`Layout`] into a mesh: blocks first, then rings towards the singular corners.

use super::blocks::Blocks;
use super::{Layout, Site, Sizing, check_dofs, grading};
use crate::{Error, Result};

impl Layout {
    /// The number of degrees of freedom that [`Layout::mesh`] would give, to a few percent, at no
    /// cost.
    pub fn estimate_dofs(&self, sizing: &Sizing) -> Result<f64> {
        self.check()?;
        let rings = match (self.section, sizing.grading) {
            (Some(section), Some(grading)) => {
                section.singular_corners().len() as f64 * grading::estimate_elements(grading)
            }
            _ => 0.0,
        };
        let order = sizing.order as f64;
        Ok(2.0 * (Blocks::new(self, sizing).estimate_nodes(order) + rings * order * order))
    }

    pub fn mesh(&self, sizing: &Sizing) -> Result<Site> {
        check_dofs(self.estimate_dofs(sizing)?).map_err(|error| {
            let remedy = "use a larger element size, a lower max_frequency or a smaller domain";
            error.at_key("mesh.element_size").with_remedy(remedy)
        })?;
        let mut mesh = Blocks::new(self, sizing).mesh();
        if let (Some(section), Some(grading)) = (self.section, sizing.grading) {
            for corner in section.singular_corners() {
                grading::refine_towards(&mut mesh, corner, grading.smallest);
            }
        }
        if let Some(element) = mesh.first_tangled() {
            let [x, y] = mesh.centre(element);
            return Err(Error::input(format!("the geometry folds over near ({x:.2}, {y:.2})"))
                .at_key("domain")
                .with_remedy("ease the slope or the back angle, or draw the site in Gmsh"));
        }
        Ok(Site::from_blocks(mesh)?.with_order(sizing.order))
    }
}
