//! The closed forms against the force balance of trial wedges, which shares no code with them.

use std::f64::consts::FRAC_PI_4;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::*;
use crate::limit_equilibrium::{Angle, MohrCoulomb, Seismic, Wedge};

fn wedge(degrees: [f64; 4], cohesion: f64, kh: f64, kv: f64) -> Wedge {
    let [phi, delta, back, slope] = degrees;
    Wedge {
        height: 6.0,
        back: Angle::from_degrees(back),
        slope: Angle::from_degrees(slope),
        wall_friction: Angle::from_degrees(delta),
        soil: MohrCoulomb::new(18e3, phi.to_radians(), cohesion),
        seismic: Seismic { kh, kv },
    }
}

/// The wall's force on the wedge above a plane at `rho`, which slides down for a `sense` of 1 and
/// up for -1.
fn trial(wedge: &Wedge, rho: f64, sense: f64) -> Option<f64> {
    let (back, slope) = (wedge.back.radians(), wedge.slope.radians());
    let top = [-wedge.height * back.tan(), wedge.height];
    let length = (top[1] - top[0] * slope.tan()) / (rho.sin() - rho.cos() * slope.tan());
    let end = [length * rho.cos(), length * rho.sin()];
    let weight = 0.5 * wedge.soil.unit_weight * (end[0] * top[1] - end[1] * top[0]);
    let cohesion = sense * wedge.soil.cohesion;
    let load = [
        -sense * wedge.seismic.kh * weight + cohesion * end[0],
        -(1.0 - wedge.seismic.kv) * weight + cohesion * end[1],
    ];
    // Resolve at right angles to the reaction of the plane.
    let across = rho - sense * wedge.soil.friction_radians;
    let push = (back + sense * wedge.wall_friction.radians() - across).cos();
    (length > 0.0 && weight > 0.0 && push > 0.0)
        .then(|| -(load[0] * across.cos() + load[1] * across.sin()) / push)
}

/// The largest active or the smallest passive force over all planes.
fn extreme(wedge: &Wedge, sense: f64) -> f64 {
    let value = |rho| trial(wedge, rho, sense).map_or(f64::NEG_INFINITY, |force| sense * force);
    let (mut centre, mut step) = (0.7, 0.01);
    for _ in 0..4 {
        let planes = (-150..=150).map(|k| centre + f64::from(k) * step);
        centre = planes.max_by(|&a, &b| value(a).total_cmp(&value(b))).unwrap();
        step /= 100.0;
    }
    sense * value(centre)
}

fn force(method: Method, wedge: &Wedge) -> f64 {
    method.thrust(wedge).unwrap().force
}

fn is_near(ours: f64, expected: f64, tolerance: f64) -> bool {
    (ours - expected).abs() <= tolerance * expected.abs()
}

proptest! {
    #![proptest_config(Config {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn mononobe_okabe_is_the_extreme_trial_wedge(
        phi in 25.0..42.0, share in 0.0..0.67, back in -15.0..20.0, slope in -10.0..15.0,
        kh in 0.0..0.4, kv in -0.2..0.2,
    ) {
        let wedge = wedge([phi, share * phi, back, slope], 0.0, kh, kv);
        let room: f64 = phi - wedge.seismic.tilt().degrees();
        prop_assert_eq!(Method::MononobeOkabe.thrust(&wedge).is_some(), room >= slope);
        prop_assume!(room > f64::abs(slope) + 0.5);
        prop_assert!(is_near(force(Method::MononobeOkabe, &wedge), extreme(&wedge, 1.0), 1e-10));
        let rest = wedge.at_rest();
        prop_assert!(is_near(force(Method::Coulomb, &wedge), extreme(&rest, 1.0), 1e-10));
        prop_assume!(phi * (1.0 + share) + slope - back < 80.0);
        let passive = force(Method::MononobeOkabePassive, &wedge);
        prop_assert!(is_near(passive, extreme(&wedge, -1.0), 1e-9));
    }

    #[test]
    fn a_fixed_plane_gives_prakash_and_basavannas_formula(
        phi in 30.0..42.0, delta in 0.0..20.0, back in -10.0..15.0, slope in 0.0..10.0,
        kh in 0.0..0.25, kv in -0.2..0.2,
    ) {
        let wedge = wedge([phi, delta, back, slope], 0.0, kh, kv);
        let [rho, b, i] = [45.0 + phi / 2.0, 90.0 - back, slope].map(f64::to_radians);
        let (a, r) = (b + i - f64::to_radians(delta), rho - i - f64::to_radians(phi));
        let cot = |angle: f64| angle.tan().recip();
        let along = ((1.0 - kv) * i.sin() + kh * i.cos()) * a.tan() / (a.tan() + r.tan());
        let across = ((1.0 - kv) * i.cos() - kh * i.sin()) / (cot(a) + cot(r));
        let shape = (b + i).sin().powi(2) * (cot(b + i) + cot(rho - i)) / b.sin().powi(2) / a.sin();
        let ours = force(Method::PrakashBasavanna(Plane::Fixed), &wedge);
        prop_assert!(is_near(ours, 0.5 * 18e3 * 36.0 * shape * (along + across), 1e-8));
        prop_assert!(is_near(ours, trial(&wedge, rho, 1.0).unwrap(), 1e-12));
    }

    #[test]
    fn shukla_without_its_crack_is_the_extreme_trial_wedge(
        phi in 15.0..40.0, cohesion in 0.0..12e3, kh in 0.0..0.2, kv in -0.2..0.2,
    ) {
        let wedge = wedge([phi, 0.0, 0.0, 0.0], cohesion, kh, kv);
        let thrust = Method::Shukla(CrackForm::Consistent).thrust(&wedge).unwrap();
        let tension = thrust.force * (thrust.crack_depth / (6.0 - thrust.crack_depth)).powi(2);
        prop_assert!((thrust.force - tension - extreme(&wedge, 1.0)).abs() < 1e-9 * thrust.force);
        let rest = force(Method::Shukla(CrackForm::Consistent), &wedge.at_rest());
        prop_assert!(is_near(rest, force(Method::Rankine, &wedge), 1e-12));
        let passive = force(Method::RankinePassive, &wedge);
        prop_assert!(is_near(passive, extreme(&wedge.at_rest(), -1.0), 1e-10));
    }
}

#[test]
fn every_distribution_has_its_resultant_and_height() {
    const STRIPS: u32 = 20_000;
    let wedge = wedge([34.0, 15.0, 0.0, 0.0], 5e3, 0.15, 0.05);
    let rotating = Rotation::ALL.into_iter().flat_map(|rotation| {
        [Method::Dubrova(rotation, Plane::Critical), Method::SaranPrakash(rotation, Plane::Fixed)]
    });
    let cracked = [CrackForm::Consistent, CrackForm::Published].map(Method::Shukla);
    let others = [Method::Rankine, Method::RankinePassive, Method::SeedWhitman, Method::Coulomb];
    for method in rotating.chain(cracked).chain(others) {
        let strip = wedge.height / f64::from(STRIPS);
        let (mut force, mut moment) = (0.0, 0.0);
        for depth in (0..STRIPS).map(|k| (f64::from(k) + 0.5) * strip) {
            let part = strip * method.pressure(&wedge, depth).unwrap();
            (force, moment) = (force + part, moment + part * (wedge.height - depth));
        }
        let thrust = method.thrust(&wedge).unwrap();
        assert!(is_near(force, thrust.force, 1e-4), "{method:?}: {force} {thrust:?}");
        assert!(is_near(moment / force, thrust.height, 1e-4), "{method:?}");
    }
}

#[test]
fn rankine_under_a_slope_has_the_textbook_coefficients() {
    let wedge = wedge([30.0, 20.0, 0.0, 15.0], 0.0, 0.0, 0.0);
    let cos = wedge.slope.cos;
    let root = (cos * cos - 0.75).sqrt();
    let ratio = (cos - root) / (cos + root);
    let coefficient = |method| force(method, &wedge) / wedge.fluid_thrust();
    assert!(is_near(coefficient(Method::Rankine), cos * ratio, 1e-12));
    assert!(is_near(coefficient(Method::RankinePassive), cos / ratio, 1e-12));
}

#[test]
fn the_fixed_plane_of_a_rotating_wall_has_its_closed_form() {
    let wedge = wedge([34.0, 15.0, 0.0, 0.0], 0.0, 0.2, -0.1);
    let [half, delta] = [17.0_f64, 15.0].map(f64::to_radians);
    let theta = wedge.seismic.tilt().radians();
    let expected = wedge.fluid_thrust() / theta.cos() * (FRAC_PI_4 - half + theta).sin()
        / ((FRAC_PI_4 + half).tan() * (FRAC_PI_4 + half + delta).sin());
    let method = Method::SaranPrakash(Rotation::TopOutward, Plane::Fixed);
    assert!(is_near(force(method, &wedge), expected, 1e-12));
}

#[test]
fn a_crack_as_deep_as_the_wall_leaves_no_thrust() {
    let wedge = wedge([20.0, 0.0, 0.0, 0.0], 80e3, 0.1, 0.0);
    assert_eq!(force(Method::Rankine, &wedge), 0.0);
    assert_eq!(force(Method::Shukla(CrackForm::Published), &wedge), 0.0);
}
