//! The pressure on a wall that rotates (Dubrova 1963; under shaking, Saran & Prakash 1977).
//!
//! The mobilised friction ψ is linear in depth, negative where the wall pushes the soil, and the
//! wall friction is the same share of it as δ is of φ. The force on the top `z` is that of a wedge
//! with the ψ of that depth, and the pressure is its derivative. Where |ψ| is too small for the
//! wedge to stand, the coefficient's root is taken as zero ("clamped").

use std::sync::LazyLock;

use super::thrust::fixed_plane;
use super::{Plane, Thrust};
use crate::limit_equilibrium::wedge::Side;
use crate::limit_equilibrium::{Angle, MohrCoulomb, Wedge};
use crate::uncertainty::probability::quadrature::{Rule, gauss_legendre};

static UNIT_RULE: LazyLock<Rule> = LazyLock::new(|| gauss_legendre(16, 0.0, 1.0));

/// The point that the wall turns about, and the way that it moves.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Rotation {
    ToeOutward,
    TopOutward,
    ToeInward,
    TopInward,
    /// The upper half moves inward.
    Centre,
}

impl Rotation {
    pub const ALL: [Self; 5] =
        [Self::ToeOutward, Self::TopOutward, Self::ToeInward, Self::TopInward, Self::Centre];

    /// ψ/φ at the top and at the base.
    fn ends(self) -> [f64; 2] {
        match self {
            Self::ToeOutward => [1.0, 0.0],
            Self::TopOutward => [0.0, 1.0],
            Self::ToeInward => [-1.0, 0.0],
            Self::TopInward => [0.0, -1.0],
            Self::Centre => [-1.0, 1.0],
        }
    }

    pub(super) fn is_inward(self) -> bool {
        matches!(self, Self::ToeInward | Self::TopInward)
    }

    pub(super) fn is_clamped(self, wedge: &Wedge) -> bool {
        let [top, base] = self.ends();
        let [active, passive] = least_friction(wedge);
        (top.max(base) > 0.0 && active > 0.0) || (top.min(base) < 0.0 && passive > 0.0)
    }

    pub(super) fn thrust(self, wedge: &Wedge, plane: Plane) -> Option<Thrust> {
        // Clamping excuses the depths that mobilise little friction, not a backfill that fails.
        wedge.coefficient(Side::Active)?;
        let [top, base] = self.ends();
        let [active, passive] = least_friction(wedge).map(|f| f / wedge.soil.friction_radians);
        let kink = |share: f64| ((share - top) / (base - top)).clamp(0.0, 1.0).max(0.0);
        let mut edges = [0.0, kink(active), kink(0.0), kink(-passive), 1.0];
        edges.sort_by(f64::total_cmp);
        let mut moment = 0.0;
        for piece in edges.windows(2).filter(|piece| piece[1] > piece[0]) {
            let length = piece[1] - piece[0];
            for (at, weight) in UNIT_RULE.iter() {
                moment += weight * length * self.above(wedge, plane, piece[0] + at * length)?;
            }
        }
        let total = self.above(wedge, plane, 1.0)?;
        let friction = if self.is_inward() { -wedge.wall_friction } else { wedge.wall_friction };
        let height = if total > 0.0 { wedge.height * moment / total } else { 0.0 };
        Some(Thrust { height, ..Thrust::triangular(wedge, total, wedge.back + friction) })
    }

    pub(super) fn pressure(self, wedge: &Wedge, plane: Plane, depth: f64) -> Option<f64> {
        const STEP: f64 = 1e-7;
        // One-sided, so as not to straddle the change of side at the centre.
        let share = (depth / wedge.height).clamp(0.0, 1.0 - STEP);
        let rise = self.above(wedge, plane, share + STEP)? - self.above(wedge, plane, share)?;
        Some(wedge.fluid_thrust() * rise / (STEP * wedge.height))
    }

    /// The force on the top `share` of the face, over the whole face's fluid thrust.
    fn above(self, wedge: &Wedge, plane: Plane, share: f64) -> Option<f64> {
        let [top, base] = self.ends();
        let mobilised = top + (base - top) * share;
        let with_friction = |part: f64| Wedge {
            soil: MohrCoulomb::new(wedge.soil.unit_weight, part * wedge.soil.friction_radians, 0.0),
            wall_friction: Angle::from_radians(part * wedge.wall_friction.radians()),
            ..*wedge
        };
        let side = if mobilised < 0.0 || self.is_inward() { Side::Passive } else { Side::Active };
        let coefficient = match plane {
            Plane::Critical => with_friction(mobilised.abs()).clamped_coefficient(side),
            Plane::Fixed => with_friction(mobilised)
                .coefficient_on(fixed_plane(mobilised * wedge.soil.friction_radians)),
        };
        Some(coefficient? * share * share)
    }
}

/// The friction in radians below which the active and the passive root are not real.
fn least_friction(wedge: &Wedge) -> [f64; 2] {
    let tilt = wedge.seismic.tilt();
    [(tilt + wedge.slope).radians(), (tilt - wedge.slope).radians()]
}
