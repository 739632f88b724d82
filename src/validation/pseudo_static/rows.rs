//! What the tables of the three papers share.

use crate::validation::{Table, Tolerance};
use crate::{Error, Result};

pub const PUBLISHED: &str = "Published";

/// The heading of values that tests/peers/limit_equilibrium.py worked out from the paper's
/// formulas.
pub const RECOMPUTED: &str = "Recomputed";

/// Checks several quantities of one row of a paper.
pub fn check_all<const N: usize>(
    table: &mut Table,
    row: &str,
    quantities: [(&str, Tolerance); N],
    expected: [f64; N],
    ours: [f64; N],
) {
    for (index, (quantity, tolerance)) in quantities.into_iter().enumerate() {
        table.check(format!("{row}: {quantity}"), expected[index], ours[index], tolerance);
    }
}

pub fn exists<T>(value: Option<T>) -> Result<T> {
    value.ok_or_else(|| Error::other("a published example gave no answer"))
}
