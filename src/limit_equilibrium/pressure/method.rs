//! The methods of earth pressure, behind one type.

use super::thrust::fixed_plane;
use super::{CrackForm, Plane, Rotation, Thrust, cohesive};
use crate::limit_equilibrium::Wedge;
use crate::limit_equilibrium::wedge::Side;

/// Seed & Whitman (1970): the increment is this times `kh γ H²`, at this fraction of the height.
const SEED_WHITMAN: (f64, f64) = (3.0 / 8.0, 0.6);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Method {
    Rankine,
    Coulomb,
    MononobeOkabe,
    SeedWhitman,
    PrakashBasavanna(Plane),
    Dubrova(Rotation, Plane),
    SaranPrakash(Rotation, Plane),
    Shukla(CrackForm),
    RankinePassive,
    CoulombPassive,
    MononobeOkabePassive,
}

impl Method {
    /// The resultant; none where no equilibrium exists.
    #[inline(always)]
    pub fn thrust(self, wedge: &Wedge) -> Option<Thrust> {
        // The usual method stays in the caller's loop, with its wedge in registers.
        if matches!(self, Self::MononobeOkabe) {
            active(wedge)
        } else {
            self.any_thrust(&{ *wedge })
        }
    }

    fn any_thrust(self, wedge: &Wedge) -> Option<Thrust> {
        match self {
            Self::MononobeOkabe | Self::PrakashBasavanna(Plane::Critical) => active(wedge),
            Self::Coulomb => active(&wedge.at_rest()),
            Self::MononobeOkabePassive => passive(wedge),
            Self::CoulombPassive => passive(&wedge.at_rest()),
            Self::SeedWhitman => seed_whitman(wedge),
            Self::PrakashBasavanna(Plane::Fixed) => on_fixed_plane(wedge),
            Self::Dubrova(rotation, plane) => rotation.thrust(&wedge.at_rest(), plane),
            Self::SaranPrakash(rotation, plane) => rotation.thrust(wedge, plane),
            Self::Rankine => cohesive::rankine(&wedge.at_rest()),
            Self::RankinePassive => cohesive::rankine_passive(&wedge.at_rest()),
            Self::Shukla(form) => cohesive::shukla(wedge, form),
        }
    }

    /// The thrust per metre of depth, along the resultant.
    pub fn pressure(self, wedge: &Wedge, depth: f64) -> Option<f64> {
        match self {
            Self::Dubrova(rotation, plane) => rotation.pressure(&wedge.at_rest(), plane, depth),
            Self::SaranPrakash(rotation, plane) => rotation.pressure(wedge, plane, depth),
            _ => Some(self.thrust(wedge)?.linear_pressure(wedge.height, depth)),
        }
    }

    /// A smooth number that falls through zero where the backfill ceases to stand.
    pub fn equilibrium_margin(self, wedge: &Wedge) -> f64 {
        match self {
            Self::Shukla(_) => cohesive::discriminant(wedge),
            _ if self.is_static() || self == Self::SeedWhitman => {
                wedge.at_rest().surface_margin(Side::Active)
            }
            _ => wedge.surface_margin(Side::Active),
        }
    }

    /// Whether, at some depth, a root that is not real was taken as zero.
    pub fn is_clamped(self, wedge: &Wedge) -> bool {
        match self {
            Self::Dubrova(rotation, Plane::Critical) => rotation.is_clamped(&wedge.at_rest()),
            Self::SaranPrakash(rotation, Plane::Critical) => rotation.is_clamped(wedge),
            _ => false,
        }
    }

    /// Whether the method knows no shaking.
    #[inline]
    pub fn is_static(self) -> bool {
        use Method::*;
        matches!(self, Rankine | Coulomb | Dubrova(..) | RankinePassive | CoulombPassive)
    }

    /// Whether the wall pushes the soil, so that the thrust is a resistance and not a load.
    pub fn is_passive(self) -> bool {
        match self {
            Self::Dubrova(rotation, _) | Self::SaranPrakash(rotation, _) => rotation.is_inward(),
            Self::RankinePassive | Self::CoulombPassive | Self::MononobeOkabePassive => true,
            _ => false,
        }
    }

    /// Whether the thrust acts on a vertical plane, takes no wall friction and knows cohesion.
    pub fn is_rankine_type(self) -> bool {
        matches!(self, Self::Rankine | Self::RankinePassive | Self::Shukla(_))
    }
}

#[inline(always)]
fn active(wedge: &Wedge) -> Option<Thrust> {
    let dip = wedge.back + wedge.wall_friction;
    Some(Thrust::triangular(wedge, wedge.coefficient(Side::Active)?, dip))
}

fn passive(wedge: &Wedge) -> Option<Thrust> {
    let dip = wedge.back - wedge.wall_friction;
    Some(Thrust::triangular(wedge, wedge.coefficient(Side::Passive)?, dip))
}

fn seed_whitman(wedge: &Wedge) -> Option<Thrust> {
    let (factor, level) = SEED_WHITMAN;
    let rest = active(&wedge.at_rest())?;
    let increment = factor * wedge.seismic.kh * wedge.soil.unit_weight * wedge.height.powi(2);
    let force = rest.force + increment;
    let moment = rest.force * rest.height + increment * level * wedge.height;
    Some(if force > 0.0 { Thrust { force, height: moment / force, ..rest } } else { rest })
}

/// Prakash & Basavanna's (1969) thrust is that of one trial wedge, with its forces resolved along
/// the ground's surface. One plane can stand where the backfill as a whole does not.
fn on_fixed_plane(wedge: &Wedge) -> Option<Thrust> {
    let coefficient = wedge.coefficient_on(fixed_plane(wedge.soil.friction_radians))?;
    Some(Thrust::triangular(wedge, coefficient, active(wedge)?.dip))
}
