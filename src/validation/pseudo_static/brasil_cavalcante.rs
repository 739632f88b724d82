//! Brasil-Cavalcante & Rodriguez-Rebolledo (2017): overturning under Shukla's thrust.

use super::rows::{PUBLISHED, RECOMPUTED, check_all};
use crate::Result;
use crate::validation::Tolerance::{Absolute, Relative};
use crate::validation::outcome::Outcome;
use crate::validation::{Table, outcome};

const CASE: &str = include_str!("../../../examples/brasil-cavalcante-2017.toml");
const PAPER: &str = "Brasil-Cavalcante & Rodriguez-Rebolledo (2017)";
const MODE: &str = "pseudo_static.modes.overturning";
const CONSISTENT: &str = "pseudo_static.crack=consistent";

/// Table 4, and the same points with the consistent crack.
const POINTS: [[f64; 16]; 2] = [
    [
        1.70, 2.55, 1.27, 1.77, 1.41, 2.04, 1.07, 1.46, 2.23, 3.53, 1.58, 2.27, 1.82, 2.75, 1.33,
        1.85,
    ],
    [
        1.225, 1.704, 0.992, 1.324, 1.036, 1.408, 0.849, 1.113, 1.523, 2.174, 1.197, 1.626, 1.280,
        1.776, 1.020, 1.357,
    ],
];

/// Tables 5 to 7: kh, its coefficient of variation and kv; the printed mean, standard deviation,
/// probability in % and index; and the first three with the consistent crack.
const ESTIMATES: [([f64; 3], [f64; 4], [f64; 3]); 8] = [
    ([0.2, 0.26, 0.0], [1.92, 0.62, 11.0, 1.25], [1.350, 0.334, 27.42]),
    ([0.2, 0.26, 0.1], [2.39, 0.90, 8.0, 1.37], [1.597, 0.443, 15.64]),
    ([0.2, 0.26, 0.2], [3.15, 1.48, 9.0, 1.35], [1.939, 0.616, 10.03]),
    ([0.035, 0.015, 0.0], [3.85, 1.45, 3.1, 1.86], [2.290, 0.553, 1.95]),
    ([0.1, 0.05, 0.0], [2.80, 0.85, 2.7, 1.93], [1.825, 0.393, 4.30]),
    ([0.2, 0.05, 0.0], [1.87, 0.45, 6.0, 1.58], [1.330, 0.248, 23.46]),
    ([0.3, 0.15, 0.0], [1.34, 0.34, 28.0, 0.57], [1.004, 0.210, 75.64]),
    ([0.4, 0.25, 0.0], [1.03, 0.36, 62.0, -0.32], [0.781, 0.251, 92.98]),
];

pub fn tables() -> Result<Vec<Table>> {
    let mut printed = Table::new(format!("{PAPER}: overturning"), PUBLISHED);
    printed.note(
        "These rows take the paper's form of Shukla's thrust, which doubles the tension crack and \
         its term. Its Table 4 cuts digits where it should round, and the column of its Table 6 \
         that is headed as a standard deviation of kh is a coefficient of variation. Nothing is \
         calibrated.",
    );
    let mut consistent = Table::new(format!("{PAPER}, with a consistent crack"), RECOMPUTED);
    consistent.note(
        "Only this form, which is the default, reduces to Rankine's thrust. It raises the paper's \
         failure probability from 11% to 27%.",
    );
    for (point, (published, recomputed)) in POINTS[0].into_iter().zip(POINTS[1]).enumerate() {
        let (name, changes) = (format!("Table 4, point {}: factor", point + 1), corner(point));
        let factor = |extra| run(&changes, extra)?.number(&format!("{MODE}.factor_of_safety"));
        printed.check(&name, published, factor(None)?, Absolute(0.01));
        consistent.check(name, recomputed, factor(Some(CONSISTENT))?, Absolute(0.001));
    }
    for ([kh, cov, kv], published, recomputed) in ESTIMATES {
        let row = format!("kh {kh}, cov {cov}, kv {kv}");
        let changes = [
            format!("pseudo_static.kh={{ mean = {kh}, cov = {cov} }}"),
            format!("pseudo_static.kv={kv}"),
        ];
        let [mean, std, chance] = ["mean factor", "its standard deviation", "probability (%)"];
        let loose = [(mean, 0.01), (std, 0.01), (chance, 1.0), ("index", 0.015)];
        let ours = estimates(&run(&changes, None)?)?;
        check_all(
            &mut printed,
            &row,
            loose.map(|(name, by)| (name, Absolute(by))),
            published,
            ours,
        );
        let tight =
            [(mean, 0.001), (std, 0.001), (chance, 0.01)].map(|(name, by)| (name, Absolute(by)));
        let [ours @ .., _] = estimates(&run(&changes, Some(CONSISTENT))?)?;
        check_all(&mut consistent, &row, tight, recomputed, ours);
    }
    let forms = [
        ("Means, paper's crack", None, [110.131, 0.8643, 1.7935]),
        ("Means", Some(CONSISTENT), [97.545, 1.3488, 1.2976]),
    ];
    for (row, extra, expected) in forms {
        let outcome = run(&[], extra)?;
        let ours = [
            1e-3 * outcome.number("pseudo_static.thrust")?,
            outcome.number("pseudo_static.height_of_action")?,
            outcome.number(&format!("{MODE}.factor_of_safety"))?,
        ];
        let quantities =
            ["thrust (kN/m)", "height (m)", "factor"].map(|name| (name, Relative(1e-4)));
        check_all(&mut consistent, row, quantities, expected, ours);
    }
    Ok(vec![printed, consistent])
}

fn run(changes: &[String], extra: Option<&str>) -> Result<Outcome> {
    let own = changes.iter().map(String::as_str).chain(extra);
    let overrides: Vec<&str> = own.chain(["pseudo_static.reliability=rosenblueth"]).collect();
    outcome::run(CASE, &overrides)
}

/// The inputs of a point in the paper's order: plus before minus, and kh changing fastest.
fn corner(point: usize) -> Vec<String> {
    let inputs = [
        ("pseudo_static.kh", 0.2, 0.052),
        ("materials.backfill.cohesion", 12e3, 1.32e3),
        ("materials.backfill.friction_angle", 20.0, 1.8),
        ("materials.backfill.unit_weight", 18e3, 0.9e3),
    ];
    let set = |(place, (key, mean, std)): (usize, (&str, f64, f64))| {
        format!("{key}={}", if point >> place & 1 == 0 { mean + std } else { mean - std })
    };
    inputs.into_iter().enumerate().map(set).collect()
}

fn estimates(outcome: &Outcome) -> Result<[f64; 4]> {
    let at = |key: &str| outcome.number(&format!("{MODE}.reliability.rosenblueth.{key}"));
    Ok([at("mean")?, at("std")?, 100.0 * at("failure_probability")?, at("beta")?])
}
