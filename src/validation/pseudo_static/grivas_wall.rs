//! Grivas & Vlavianos (1982): one wall by every method of earth pressure, in lb and ft.

use super::rows::{PUBLISHED, RECOMPUTED, check_all, exists};
use crate::Result;
use crate::limit_equilibrium::sliding_block::{ATC_VELOCITY_PER_G, Peaks, weight_against_sliding};
use crate::limit_equilibrium::{
    Angle, Forces, Method, MohrCoulomb, Plane, Rotation, Seismic, Thrust, Wedge, Weight,
};
use crate::support::units::GRAVITY;
use crate::validation::Table;
use crate::validation::Tolerance::{Absolute, Relative};

const PAPER: &str = "Grivas & Vlavianos (1982)";
const LIGHTER: Seismic = Seismic { kh: 0.24, kv: 0.16 };
const HEAVIER: Seismic = Seismic { kh: 0.24, kv: -0.16 };
const THIRD: f64 = 16.0 / 3.0;
const INCH: f64 = 0.0254;

/// Table 5.1: the thrust with its lever, height and dip; whether it is shaken; and the printed
/// capacity, demand and factor of overturning and of sliding.
#[rustfmt::skip]
const STABILITY: [(&str, [f64; 4], bool, [f64; 6]); 6] = [
    ("Coulomb", [2867.0, 8.55, THIRD, 10.5], false, [89277.0, 15021.0, 5.9, 9572.0, 2818.0, 3.39]),
    ("Dubrova", [12800.0, 8.55, 3.96, 15.5], false, [114095.0, 48898.0, 2.33, 11535.0, 12335.0, 0.934]),
    ("Mononobe-Okabe", [4608.0, 9.0, THIRD, 10.5], true, [105934.0, 46141.0, 2.29, 11261.0, 7813.0, 1.44]),
    ("Seed-Whitman", [5171.0, 9.0, THIRD, 10.5], true, [106867.0, 49091.0, 2.167, 11330.0, 8368.0, 1.35]),
    ("Prakash-Basavanna", [4480.0, 8.55, THIRD, 10.5], true, [105358.0, 45470.0, 2.31, 11245.0, 7687.0, 1.46]),
    ("Saran-Prakash", [16995.0, 9.0, 3.85, 10.5], true, [126224.0, 86316.0, 1.46, 12780.0, 19989.0, 0.64]),
];

/// Dubrova's thrust, its height, and the pressure 4 ft down, on a vertical back.
const ROTATIONS: [(&str, Rotation, [f64; 3]); 5] = [
    ("top, outward", Rotation::TopOutward, [3296.1, 7.767, 234.56]),
    ("top, inward", Rotation::TopInward, [80999.0, 3.286, 693.84]),
    ("toe, outward", Rotation::ToeOutward, [12800.0, 3.901, 169.22]),
    ("toe, inward", Rotation::ToeInward, [12800.0, 8.305, 1046.46]),
    ("centre", Rotation::Centre, [3296.1, 12.547, 491.23]),
];

pub fn tables() -> Result<Vec<Table>> {
    Ok(vec![printed()?, recomputed()?, not_reproduced()?])
}

fn wedge(seismic: Seismic) -> Wedge {
    Wedge {
        height: 16.0,
        back: Angle::from_degrees(-5.0),
        slope: Angle::ZERO,
        wall_friction: Angle::from_degrees(15.5),
        soil: MohrCoulomb::new(100.0, 34.0_f64.to_radians(), 0.0),
        seismic,
    }
}

fn vertical() -> Wedge {
    Wedge { back: Angle::ZERO, ..wedge(Seismic::REST) }
}

fn thrust(method: Method, seismic: Seismic) -> Result<Thrust> {
    exists(method.thrust(&wedge(seismic)))
}

fn coefficient(method: Method, seismic: Seismic) -> Result<f64> {
    Ok(thrust(method, seismic)?.force / wedge(seismic).fluid_thrust())
}

fn base_friction() -> f64 {
    Angle::from_degrees(34.0).tan()
}

/// The capacity, demand and factor of overturning, and then of sliding.
fn stability(thrust: &Thrust, lever: f64, seismic: Seismic) -> [f64; 6] {
    let forces = Forces::new(8.55, Weight::at(13680.0, 6.2, 6.7), seismic, thrust, lever);
    let (tips, slides) = (forces.overturning, forces.sliding(base_friction(), 0.0));
    [tips.capacity, tips.demand, tips.factor(), slides.capacity, slides.demand, slides.factor()]
}

fn printed() -> Result<Table> {
    use Method::*;
    let mut table = Table::new(format!("{PAPER}: thrust and stability"), PUBLISHED);
    table.note(
        "The paper's figures were not to hand. The base (8.55 ft) and the centroid (6.2 ft from \
         the toe, 6.7 ft up) are inferred from its numbers. The rows of its Table 5.1 take its \
         own thrusts and levers as inputs, since it does not derive them in one consistent way.",
    );
    let toe = Dubrova(Rotation::ToeOutward, Plane::Critical);
    let peaks = Peaks { acceleration: 0.2 * GRAVITY, velocity: 0.2 * ATC_VELOCITY_PER_G };
    let rows = [
        ("Coulomb: coefficient", 0.224, coefficient(Coulomb, Seismic::REST)?, Relative(0.005)),
        ("Coulomb: thrust (lb/ft)", 2867.0, thrust(Coulomb, Seismic::REST)?.force, Relative(0.005)),
        (
            "Mononobe-Okabe: coefficient",
            0.432,
            coefficient(MononobeOkabe, LIGHTER)?,
            Relative(0.005),
        ),
        (
            "Mononobe-Okabe: thrust (lb/ft)",
            4644.8,
            thrust(MononobeOkabe, LIGHTER)?.force,
            Relative(0.005),
        ),
        (
            "Seed-Whitman: thrust (lb/ft)",
            5171.0,
            thrust(SeedWhitman, HEAVIER)?.force,
            Relative(0.01),
        ),
        (
            "Prakash-Basavanna: thrust (lb/ft)",
            4480.0,
            thrust(PrakashBasavanna(Plane::Fixed), HEAVIER)?.force,
            Relative(0.01),
        ),
        ("Dubrova: height (ft)", 3.96, exists(toe.thrust(&vertical()))?.height, Absolute(0.07)),
        (
            "Richards-Elms: the bare formula (in)",
            0.02,
            peaks.richards_elms_formula(0.24 * GRAVITY) / INCH,
            Absolute(0.001),
        ),
    ];
    rows.into_iter().for_each(|(name, expected, ours, by)| table.check(name, expected, ours, by));
    for (name, [force, lever, height, dip], is_shaken, expected) in STABILITY {
        let thrust = Thrust { force, height, dip: Angle::from_degrees(dip), crack_depth: 0.0 };
        let ours = stability(&thrust, lever, if is_shaken { HEAVIER } else { Seismic::REST });
        let quantities = [
            ("resisting moment (lb ft/ft)", Relative(0.002)),
            ("overturning moment (lb ft/ft)", Relative(0.002)),
            // Coulomb's is printed with two digits only.
            ("overturning factor", Absolute(if name == "Coulomb" { 0.05 } else { 0.015 })),
            ("resisting force (lb/ft)", Relative(0.002)),
            ("sliding force (lb/ft)", Relative(0.002)),
            ("sliding factor", Absolute(0.015)),
        ];
        check_all(&mut table, &format!("Table 5.1, {name}"), quantities, expected, ours);
    }
    Ok(table)
}

fn recomputed() -> Result<Table> {
    use Method::*;
    let mut table = Table::new(format!("{PAPER}: values that it does not print"), RECOMPUTED);
    table.note("The same wall. Saran and Prakash's root is taken as zero where it is not real.");
    let weight = |seismic| -> Result<[f64; 2]> {
        let thrust = thrust(MononobeOkabe, seismic)?;
        let weight = exists(weight_against_sliding(&thrust, seismic, base_friction(), 0.0))?;
        Ok([weight, weight / thrust.force])
    };
    let factors = |method, seismic| Ok(stability(&thrust(method, seismic)?, 9.0, seismic));
    let [lighter, heavier]: [Result<[f64; 6]>; 2] =
        [LIGHTER, HEAVIER].map(|at| factors(MononobeOkabe, at));
    let (lighter, heavier) = (lighter?, heavier?);
    #[rustfmt::skip]
    let rows = [
        ("Coulomb, passive: coefficient", 7.7936, coefficient(CoulombPassive, Seismic::REST)?),
        ("Mononobe-Okabe, passive: coefficient", 5.9013, coefficient(MononobeOkabePassive, LIGHTER)?),
        ("Richards-Elms: static weight per thrust", 1.2755, weight(Seismic::REST)?[1]),
        ("Richards-Elms: weight per thrust", 2.6343, weight(LIGHTER)?[1]),
        ("Richards-Elms: weight (lb/ft)", 12245.0, weight(LIGHTER)?[0]),
        ("Mononobe-Okabe, kv 0.16 throughout: overturning factor", 1.701, lighter[2]),
        ("Mononobe-Okabe, kv 0.16 throughout: sliding factor", 1.060, lighter[5]),
        ("Mononobe-Okabe, kv -0.16 throughout: overturning factor", 2.140, heavier[2]),
        ("Mononobe-Okabe, kv -0.16 throughout: sliding factor", 1.329, heavier[5]),
        ("Seed-Whitman, increment at 0.6 H: height (ft)", 7.230, thrust(SeedWhitman, HEAVIER)?.height),
    ];
    rows.into_iter()
        .for_each(|(name, expected, ours)| table.check(name, expected, ours, Relative(1e-3)));
    let [force, height, pressure] = ["thrust (lb/ft)", "height (ft)", "pressure 4 ft down (psf)"]
        .map(|name| (name, Relative(1e-3)));
    for (name, rotation, expected) in ROTATIONS {
        let method = Dubrova(rotation, Plane::Critical);
        let thrust = exists(method.thrust(&vertical()))?;
        let ours = [thrust.force, thrust.height, exists(method.pressure(&vertical(), 4.0))?];
        check_all(
            &mut table,
            &format!("Dubrova, {name}"),
            [force, height, pressure],
            expected,
            ours,
        );
    }
    let shaken = [
        ("Saran-Prakash, toe, outward", Rotation::ToeOutward, [15174.5, 4.967]),
        ("Saran-Prakash, top, outward", Rotation::TopOutward, [5357.0, 7.805]),
    ];
    for (name, rotation, expected) in shaken {
        let thrust = thrust(SaranPrakash(rotation, Plane::Critical), HEAVIER)?;
        check_all(&mut table, name, [force, height], expected, [thrust.force, thrust.height]);
    }
    Ok(table)
}

fn not_reproduced() -> Result<Table> {
    let mut table = Table::new(format!("{PAPER}: what cannot be reproduced"), PUBLISHED);
    table.note(
        "Saran and Prakash's coefficient is not real where little friction is mobilised, and the \
         paper does not say what it took there. The thrusts behind its Table 5.2 share that doubt, \
         and its slip circle is not given.",
    );
    let ours = thrust(Method::SaranPrakash(Rotation::ToeOutward, Plane::Critical), HEAVIER)?;
    table.compare("Saran-Prakash: thrust (lb/ft)", 16995.0, ours.force);
    table.compare("Saran-Prakash: height (ft)", 3.85, ours.height);
    Ok(table)
}
