//! Numbers and tables as an engineer reads them.

use crate::support::units::GRAVITY;

/// A heading with its unit, if it has one.
pub fn with_unit(heading: &str, unit: &str) -> String {
    if unit.is_empty() { heading.to_owned() } else { format!("{heading} ({unit})") }
}

/// A row of a table, from its first cell and the others.
pub fn row(first: impl Into<String>, others: impl IntoIterator<Item = String>) -> Vec<String> {
    std::iter::once(first.into()).chain(others).collect()
}

/// A table for people, its header first.
pub type Rows = Vec<Vec<String>>;

pub fn header<const N: usize>(cells: [&str; N]) -> Vec<String> {
    cells.map(str::to_owned).to_vec()
}

/// Three digits, or a dash.
pub fn brief(value: impl Into<Option<f64>>) -> String {
    significant(value.into().unwrap_or(f64::NAN), 3)
}

/// A number to so many significant digits, with an exponent only if it is very small or large.
pub fn significant(value: f64, digits: usize) -> String {
    if !value.is_finite() {
        return "-".to_owned();
    }
    if value == 0.0 {
        return "0".to_owned();
    }
    let scientific = format!("{value:.*e}", digits - 1);
    let exponent = scientific.split_once('e').and_then(|(_, power)| power.parse::<isize>().ok());
    match exponent {
        Some(exponent @ -3..=5) => {
            format!("{value:.*}", (digits - 1).saturating_add_signed(-exponent))
        }
        _ => scientific,
    }
}

/// An acceleration as a fraction of gravity.
pub fn in_g(acceleration: f64) -> String {
    brief(acceleration / GRAVITY)
}

/// What stands in a cell that has no value.
pub fn or_dash(cell: Option<String>) -> String {
    cell.unwrap_or_else(|| "-".to_owned())
}

pub fn signed_percent(fraction: f64) -> String {
    if fraction.abs() < 5e-4 { "0.0%".to_owned() } else { format!("{:+.1}%", 100.0 * fraction) }
}

/// A table from its header and its other rows.
pub fn table(header: Vec<String>, rows: impl IntoIterator<Item = Vec<String>>) -> Rows {
    std::iter::once(header).chain(rows).collect()
}
#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounds_to_significant_digits() {
        let shown =
            [1.40949, 330.54, 9.9996, -0.0012345, 2.5e-7, 12345.6].map(|v| significant(v, 4));
        assert_eq!(shown, ["1.409", "330.5", "10.00", "-0.001234", "2.500e-7", "12346"]);
    }
}
