//! Haddad, Rezazadeh Eidgahee & Naderpour (2017): a static cantilever wall.

use super::rows::{PUBLISHED, RECOMPUTED};
use crate::Result;
use crate::validation::Tolerance::{Absolute, Relative};
use crate::validation::outcome::run;
use crate::validation::{Table, Tolerance};

const CASE: &str = include_str!("../../../examples/haddad-2017.toml");
const PAPER: &str = "Haddad, Rezazadeh Eidgahee & Naderpour (2017)";
const MODES: [&str; 3] = ["sliding", "overturning", "bearing"];
const SAMPLED: &str = "pseudo_static.reliability=monte-carlo";
const AT_MEANS: &str = "pseudo_static.reliability=[]";
const UNCORRELATED: &str = "correlations=[]";

/// The paper's Taylor series has two more independent inputs than its simulation.
const TAYLOR: [&str; 5] = [
    UNCORRELATED,
    "pseudo_static.reliability=taylor",
    "materials.fill.unit_weight={ mean = 18e3, std = 2e3 }",
    "pseudo_static.heel_fill=fill",
    "pseudo_static.base_friction_coefficient={ mean = 0.383864, std = 0.07 }",
];

/// A name, a key below each mode with the factor that it is shown by, and the three values.
type Row = (&'static str, &'static str, f64, [f64; 3], Tolerance);

pub fn tables() -> Result<Vec<Table>> {
    Ok(vec![table_ii()?, variants()?, not_reproduced()?])
}

fn table_ii() -> Result<Table> {
    const MEDIAN: &str = "reliability.monte_carlo.median";
    const CHANCE: &str = "reliability.monte_carlo.failure_probability";
    const SERIES: &str = "reliability.taylor_normal.failure_probability";
    let mut table = Table::new(format!("{PAPER}: Table II"), PUBLISHED);
    table.note(
        "The section is inferred from the paper's numbers. So is the rest: the thrust leaves out \
         cohesion, the bearing factor is Vesic's, the simulated factors are medians, and the \
         Taylor series takes the soil on the heel and the base's friction as inputs of their own.",
    );
    #[rustfmt::skip]
    let runs: [(&[&str], [Row; 2]); 3] = [
        (
            &TAYLOR,
            [
                ("At the means", "factor_of_safety", 1.0, [0.932, 1.312, 2.236], Absolute(0.001)),
                ("Taylor, probability (%)", SERIES, 100.0, [59.55, 17.44, 26.97], Absolute(0.1)),
            ],
        ),
        (
            &[SAMPLED, UNCORRELATED],
            [
                ("Uncorrelated, median factor", MEDIAN, 1.0, [0.934, 1.313, 2.246], Relative(0.015)),
                ("Uncorrelated, probability (%)", CHANCE, 100.0, [57.13, 8.25, 14.51], Absolute(0.7)),
            ],
        ),
        (
            &[SAMPLED],
            [
                ("Correlated, median factor", MEDIAN, 1.0, [0.935, 1.311, 2.235], Relative(0.015)),
                ("Correlated, probability (%)", CHANCE, 100.0, [58.83, 7.123, 10.40], Absolute(0.7)),
            ],
        ),
    ];
    for (overrides, rows) in runs {
        let outcome = run(CASE, overrides)?;
        for (name, key, factor, expected, by) in rows {
            for (mode, expected) in MODES.into_iter().zip(expected) {
                let ours = factor * outcome.number(&format!("pseudo_static.modes.{mode}.{key}"))?;
                table.check(format!("{name}: {mode}"), expected, ours, by);
            }
        }
    }
    Ok(table)
}

fn variants() -> Result<Table> {
    let mut table = Table::new(format!("{PAPER}: other rules"), RECOMPUTED);
    table.note(
        "The load lies 1.35 m from the middle of a 3.6 m base, so the paper's linear pressure does \
         not apply, and its bearing factor of 2.236 is too high.",
    );
    let rows = [
        ("Bearing factor without tension", "bearing_pressure=no-tension", 1.369),
        ("Bearing factor with Meyerhof's Nγ", "bearing_factors=meyerhof", 1.827),
        ("Bearing factor with Hansen's Nγ", "bearing_factors=hansen", 1.791),
    ];
    for (name, change, expected) in rows {
        let outcome = run(CASE, &[AT_MEANS, &format!("pseudo_static.{change}")])?;
        let ours = outcome.number("pseudo_static.modes.bearing.factor_of_safety")?;
        table.check(name, expected, ours, Absolute(0.001));
    }
    let outcome = run(CASE, &[AT_MEANS, "pseudo_static.bearing_pressure=effective-width"])?;
    let capacity = outcome.number("pseudo_static.modes.bearing.capacity")?;
    let ours = capacity / outcome.number("pseudo_static.weight")?;
    table.check("Capacity of the effective width over the weight", 0.994, ours, Absolute(0.001));
    Ok(table)
}

fn not_reproduced() -> Result<Table> {
    let mut table = Table::new(format!("{PAPER}: what cannot be reproduced"), PUBLISHED);
    table.note("A separate simulation with two million samples gives 17.0% too.");
    let outcome = run(CASE, &[SAMPLED, "correlations.0.coefficient=0.6"])?;
    let ours = outcome
        .number("pseudo_static.modes.bearing.reliability.monte_carlo.failure_probability")?;
    table.compare(
        "Bearing, friction and cohesion correlated by +0.6: probability (%)",
        17.86,
        100.0 * ours,
    );
    Ok(table)
}
