//! The materials that a model takes from a case.

use crate::case::frame::{join, unknown};
use crate::case::keys::materials::{DYNAMICS, MaterialKeys};
use crate::case::{Case, SoilModel};
use crate::site::material::{Elastic, Material};
use crate::{Error, Result};

impl Case {
    /// The keys of a material that `purpose` needs.
    pub(crate) fn material_keys(&self, name: &str, purpose: &str) -> Result<&MaterialKeys> {
        self.materials.get(name).ok_or_else(|| {
            let given: Vec<&str> = self.materials.keys().map(String::as_str).collect();
            let given = if given.is_empty() { "none".to_owned() } else { given.join(", ") };
            Error::input(format!("this material is missing, and {purpose} needs it"))
                .at_key(join("materials", name))
                .with_remedy(format!("add it; the case has: {given}"))
        })
    }

    /// A material of the finite-element model in the sample `values`.
    pub(crate) fn material(&self, name: &str, values: &[f64]) -> Result<Material> {
        (self.material_keys(name, DYNAMICS)?.material(values, name == "wall"))
            .map_err(|error| below(&join("materials", name), error))
    }

    /// The material below a viscoelastic base, if the case gives one.
    pub(crate) fn half_space(&self, values: &[f64]) -> Result<Option<Elastic>> {
        let elastic = self.boundaries.half_space.as_ref().map(|keys| keys.elastic(values, true));
        elastic.transpose().map_err(|error| below("boundaries.half_space", error))
    }

    /// An override on a misspelt material would add one that nothing uses, and change no result.
    fn check_overridden_materials(&self) -> Result<()> {
        let layers = self.domain.foundation_layers.iter().chain(&self.domain.backfill_layers);
        let mut used = vec!["wall", "backfill", "foundation"];
        used.extend(layers.map(|layer| layer.material.as_str()));
        used.extend(self.pseudo_static.iter().filter_map(|keys| keys.heel_fill.as_deref()));
        let is_stray = |name: &&String| {
            !used.contains(&name.as_str()) && self.document.is_added(&join("materials", name))
        };
        match self.materials.keys().find(is_stray).filter(|_| self.mesh.file.is_none()) {
            Some(name) => Err(unknown("material", name, &used).at_key(join("materials", name))),
            None => Ok(()),
        }
    }

    pub(super) fn check_materials(&self) -> Result<()> {
        self.check_overridden_materials()?;
        if !self.all_soils().is_empty() {
            let means = self.means();
            for (name, keys) in &self.materials {
                keys.check_stiffness(&means)
                    .map_err(|error| below(&join("materials", name), error))?;
            }
        }
        let has_curves = self.materials.values().any(|material| material.curves.is_some());
        if self.soils().contains(&SoilModel::EquivalentLinear) && !has_curves {
            return Err(Error::input("equivalent-linear soil needs a material with `curves`")
                .at_key("analysis.soil")
                .with_remedy("give the soils their curves, or run \"linear\" alone"));
        }
        Ok(())
    }
}

fn below(table: &str, error: Error) -> Error {
    let key = join(table, error.key().unwrap_or_default());
    error.at_key(key)
}
