//! The mesh, boundaries and damping of the finite-element model.

use std::path::PathBuf;

use super::materials::MaterialKeys;
use super::usual;
use crate::Result;
use crate::case::frame::{choice, key, number, section};
use crate::fem::Sides;
use crate::support::units::{FREQUENCY, LENGTH, RATIO};

choice!(
    pub enum Base {
        Rigid = "rigid",
        Viscoelastic = "viscoelastic",
    }
);

choice!(Sides { Unbounded = "unbounded", Viscoelastic = "viscoelastic", Roller = "roller", Free = "free" });

choice!(
    pub enum DampingModel {
        Hysteretic = "hysteretic",
        Rayleigh = "rayleigh",
    }
);

choice!(
    pub enum ComplexModulus {
        Linear = "linear",
        Shake = "shake",
    }
);

section! {
    pub struct MeshKeys {
        /// No edge is longer than this. The default suits each soil's softened wavelength at the
        /// cut-off.
        element_size: Option<f64> = number(LENGTH).positive().usually(usual::ELEMENT_SIZE),
        /// The size of the elements at the wall for nonlinear soil. Left out: a sixth of the wall's
        /// height, or `element_size` if that is less.
        nonlinear_element_size: Option<f64> =
            number(LENGTH).positive().usually(usual::ELEMENT_SIZE),
        /// 1 for linear elements, 2 for quadratic. Left out: 2, or the order of `file`.
        order: Option<usize> = key().at_least(1.0).at_most(2.0),
        /// A Gmsh file in place of `[wall]` and `[domain]`. Its surfaces are named as the
        /// materials, and its curves `base`, `left` and `right`.
        file: Option<PathBuf> = key(),
        /// The unit of the coordinates in `file`.
        unit: String = key().default("m"),
    }
}

impl MeshKeys {
    /// Metres in one unit of the file's coordinates.
    pub fn file_scale(&self) -> Result<f64> {
        LENGTH.factor(&self.unit).map_err(|error| error.at_key("mesh.unit"))
    }
}

section! {
    pub struct Boundaries {
        /// `rigid`: the input is the base's motion. `viscoelastic`: it is the outcrop motion of a
        /// half-space.
        base: Base = key().default("rigid"),
        /// `unbounded` continues the ground for ever; `viscoelastic` sides follow the free field;
        /// `roller` holds vertical motion. Left out: `viscoelastic` with `mesh.file` or with both
        /// `domain.front` and `domain.behind`, and otherwise `unbounded`.
        sides: Option<Sides> = key(),
        /// The factor on G/R of a viscoelastic boundary's normal springs.
        normal_spring: f64 = number(RATIO).at_least(0.0).default(1.0),
        /// The same for its tangential springs.
        tangential_spring: f64 = number(RATIO).at_least(0.0).default(0.5),
        /// R for every spring. Left out, it is each node's distance from the heel.
        spring_distance: Option<f64> = number(LENGTH).positive().usually(usual::SITE_WIDTH),
        /// The material below a viscoelastic base. Left out, it is the one just above the base.
        half_space: Option<MaterialKeys> = key(),
    }
}

section! {
    pub struct Damping {
        /// `hysteretic` is the same at every frequency; `rayleigh` is met at two.
        model: DampingModel = key().default("hysteretic"),
        /// The two frequencies of Rayleigh damping.
        frequencies: Option<[f64; 2]> = number(FREQUENCY).positive().usually(usual::FREQUENCY),
        /// The hysteretic factor on stiffness: `linear` is 1 + 2iξ, `shake` √(1 − 4ξ²) + 2iξ.
        complex_modulus: ComplexModulus = key().default("linear"),
    }
}
