//! The tables of validation for a terminal and for the manual.

use super::table::Row;
use super::{Table, Tolerance};
use crate::output::Document;
use crate::output::numbers::significant;
use crate::support::units::show;

const PARTS: [(bool, &str, &str); 2] = [
    (
        true,
        "Verification",
        "Does the program solve its equations correctly? Each row has a tolerance, and the command \
         fails if one is missed.",
    ),
    (
        false,
        "Comparison with the papers",
        "How do the answers stand beside those in print? These rows are shown and not judged: the \
         sources leave inputs open, and some of their figures contradict each other.",
    ),
];

pub fn text(tables: &[Table]) -> String {
    let mut parts = Vec::new();
    for (is_verification, title, purpose) in PARTS {
        let mut document = Document::new(title);
        document.section("Purpose").text(purpose.to_owned());
        for table in tables.iter().filter(|table| table.is_verification() == is_verification) {
            let section = document.section(&table.title);
            table
                .notes
                .iter()
                .fold(section, |section, note| section.text(note.clone()))
                .table("", cells(table));
        }
        parts.push(document.summary());
    }
    parts.push(verdict(tables));
    parts.join("\n")
}

pub fn markdown(tables: &[Table]) -> String {
    let mut page = format!(
        "# Validation\n\n`quakewall validate` recomputes every value below from cases that are \
         built into the program, and\n`quakewall validate --markdown` writes this page. {}\n",
        verdict(tables)
    );
    for (is_verification, title, purpose) in PARTS {
        page += &format!("\n## {title}\n\n{purpose}\n");
        for table in tables.iter().filter(|table| table.is_verification() == is_verification) {
            page += &format!("\n### {}\n", table.title);
            table.notes.iter().for_each(|note| page += &format!("\n{note}\n"));
            for (index, row) in cells(table).iter().enumerate() {
                let escaped: Vec<String> =
                    row.iter().map(|cell| cell.replace('|', "\\|")).collect();
                let line = format!("| {} |\n", escaped.join(" | "));
                page += &match index {
                    0 => format!("\n{line}|---|{}\n", "--:|".repeat(row.len() - 1)),
                    _ => line,
                };
            }
        }
    }
    page
}

fn verdict(tables: &[Table]) -> String {
    let checks =
        || tables.iter().flat_map(|table| &table.rows).filter(|row| row.tolerance.is_some());
    match checks().filter(|row| !row.passes()).count() {
        0 => format!("All {} checks pass.", checks().count()),
        failed => format!("{failed} of {} checks FAIL.", checks().count()),
    }
}

/// The header and the rows, or nothing for a table that is only notes.
fn cells(table: &Table) -> Vec<Vec<String>> {
    let header = ["Quantity", table.source, "Quakewall", "Difference", "Allowed", "Result"];
    let columns = if table.is_verification() { 6 } else { 4 };
    let header = (!table.rows.is_empty()).then(|| header.map(String::from));
    let rows = header.into_iter().chain(table.rows.iter().map(row_cells));
    rows.map(|row| row[..columns].to_vec()).collect()
}

fn row_cells(row: &Row) -> [String; 6] {
    let gap = row.ours - row.expected;
    let relative = || match row.expected {
        0.0 => signed(gap),
        expected => format!("{:+.2}%", without_dust(100.0 * gap / expected.abs(), 0.005)),
    };
    let (difference, allowed) = match row.tolerance {
        Some(Tolerance::Absolute(amount)) => {
            (signed(without_dust(gap, 1e-6 * amount)), show(amount, ""))
        }
        Some(Tolerance::Relative(share)) => (relative(), format!("{}%", show(100.0 * share, ""))),
        None => (relative(), String::new()),
    };
    // A source's value keeps the digits that it was given, up to six.
    let expected = show(format!("{:.5e}", row.expected).parse().unwrap_or(row.expected), "");
    let result = if row.passes() { "pass" } else { "FAIL" };
    [row.quantity.clone(), expected, significant(row.ours, 5), difference, allowed, result.into()]
}

fn signed(value: f64) -> String {
    format!("{}{}", if value > 0.0 { "+" } else { "" }, significant(value, 2))
}

/// Rounding error would make the page differ from one machine to the next.
fn without_dust(value: f64, dust: f64) -> f64 {
    if value.abs() < dust { 0.0 } else { value }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_missed_tolerance_or_a_nan_fails_and_a_comparison_cannot() {
        let mut checked = Table::new("Checked", "Exact");
        checked.check("near", 2.0, 2.01, Tolerance::Relative(0.01));
        checked.check("far", 2.0, 2.03, Tolerance::Relative(0.01));
        checked.check("lost", 2.0, f64::NAN, Tolerance::Absolute(1.0));
        let mut compared = Table::new("Compared", "Published");
        compared.compare("other", 2.0, 5.0);
        let tables = [checked, compared];
        assert!(text(&tables).ends_with("2 of 3 checks FAIL."));
        let page = markdown(&tables);
        assert!(page.contains("2 of 3 checks FAIL"), "{page}");
        assert!(page.contains("| far | 2 | 2.0300 | +1.50% | 1% | FAIL |"), "{page}");
        assert!(page.ends_with("| other | 2 | 5.0000 | +150.00% |\n"), "{page}");
    }
}
