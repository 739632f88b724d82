//! The thrust of soil with cohesion on a smooth vertical plane.
//!
//! The pressure is `γ (1 - kv) Kγ z - c Kc`, and a crack opens where that is negative. At rest
//! (Rankine 1857) `Kγ = Ka` and `Kc = 2 √Ka`. Under shaking the two follow from the critical
//! plane's tangent `T` (Shukla, Gupta & Sivakugan 2009), with `n = c cos θ / (γ (1 - kv) H)`:
//!
//! ```text
//! f  = sin φ sin(φ-θ) cos θ + 4 n² cos²φ + 2 n cos φ (sin φ cos θ + sin(φ-θ))
//! T  = (sin φ sin(φ-θ) + n sin 2φ + √f) / (sin φ cos(φ-θ) + 2 n cos²φ)
//! Kc = cos φ (1 + T²) / (T (cos φ + T sin φ))
//! Kγ = (cos(φ-θ) - sin(φ-θ) / T) / (cos θ (cos φ + T sin φ))
//! ```

use super::Thrust;
use crate::limit_equilibrium::wedge::Side;
use crate::limit_equilibrium::{Angle, Wedge};

/// How the tension crack enters Shukla's thrust.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum CrackForm {
    /// The tension above the crack is dropped. At rest this is Rankine's thrust.
    Consistent,
    /// As Brasil-Cavalcante & Rodriguez-Rebolledo (2017) print it, with the crack's depth and its
    /// term both doubled. It understates the overturning moment.
    Published,
}

/// Under a slope the thrust is parallel to the ground, and cohesion is left out.
pub fn rankine(wedge: &Wedge) -> Option<Thrust> {
    let coefficient = Wedge { wall_friction: wedge.slope, ..*wedge }.coefficient(Side::Active)?;
    if wedge.slope != Angle::ZERO {
        return Some(Thrust::triangular(wedge, coefficient, wedge.slope));
    }
    Some(cracked(wedge, coefficient, 2.0 * coefficient.sqrt(), CrackForm::Consistent))
}

pub fn rankine_passive(wedge: &Wedge) -> Option<Thrust> {
    let coefficient = Wedge { wall_friction: -wedge.slope, ..*wedge }.coefficient(Side::Passive)?;
    let weight = Thrust::triangular(wedge, coefficient, wedge.slope);
    let cohesion = if wedge.slope == Angle::ZERO { wedge.soil.cohesion } else { 0.0 };
    let uniform = 2.0 * cohesion * coefficient.sqrt() * wedge.height;
    let force = weight.force + uniform;
    let height = (weight.force * weight.height + uniform * 0.5 * wedge.height) / force;
    Some(Thrust { force, height, ..weight })
}

pub fn shukla(wedge: &Wedge, form: CrackForm) -> Option<Thrust> {
    let (phi, theta, n) = (wedge.soil.friction, wedge.seismic.tilt(), cohesion_number(wedge));
    let rest = phi - theta;
    let tangent = (phi.sin * (rest.sin + 2.0 * n * phi.cos) + discriminant(wedge).sqrt())
        / (phi.sin * rest.cos + 2.0 * n * phi.cos * phi.cos);
    let shared = phi.cos + tangent * phi.sin;
    let on_weight = (rest.cos - rest.sin / tangent) / (theta.cos * shared);
    let on_cohesion = phi.cos * (1.0 + tangent * tangent) / (tangent * shared);
    // A negative discriminant fails this test too.
    (tangent > 0.0 && tangent.is_finite() && theta.cos > 0.0)
        .then(|| cracked(wedge, on_weight, on_cohesion, form))
}

/// `f`, which is negative where no equilibrium exists.
pub fn discriminant(wedge: &Wedge) -> f64 {
    let (phi, theta) = (wedge.soil.friction, wedge.seismic.tilt());
    let cohesive = 2.0 * cohesion_number(wedge) * phi.cos;
    ((phi - theta).sin + cohesive) * (phi.sin * theta.cos + cohesive)
}

fn cohesion_number(wedge: &Wedge) -> f64 {
    wedge.soil.cohesion * wedge.seismic.tilt().cos * wedge.height / (2.0 * wedge.fluid_thrust())
}

fn cracked(wedge: &Wedge, on_weight: f64, on_cohesion: f64, form: CrackForm) -> Thrust {
    let height = wedge.height;
    let gradient = wedge.soil.unit_weight * wedge.seismic.gravity() * on_weight;
    let tension = wedge.soil.cohesion * on_cohesion;
    if tension >= gradient * height {
        return Thrust { force: 0.0, height: 0.0, dip: Angle::ZERO, crack_depth: height };
    }
    let depth = if form == CrackForm::Consistent { 1.0 } else { 2.0 } * tension / gradient;
    let force = 0.5 * gradient * height * height - tension * height + 0.5 * tension * depth;
    let crack_depth = depth.min(height);
    Thrust { force, height: (height - crack_depth) / 3.0, dip: Angle::ZERO, crack_depth }
}
