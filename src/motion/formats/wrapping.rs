//! Whether the values of a table without times run along its rows or down its columns.

use crate::support::table::Table;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Order {
    AlongRows,
    DownColumns,
}

/// A motion changes less from one point to the next than over several, or between components. None
/// where neither order is clearly the smoother.
pub fn smoother_order(table: &Table) -> Option<Order> {
    const CLEARLY: f64 = 0.85;
    const LEAST_ROWS: usize = 8;
    let (columns, rows) = (&table.columns, table.lines.len());
    if columns.len() < 2 || rows < LEAST_ROWS {
        return None;
    }
    let gap = |a: &[f64], b: &[f64]| {
        a.iter().zip(b).map(|(a, b)| (a - b).abs()).sum::<f64>() / (rows - 1) as f64
    };
    let down =
        columns.iter().map(|column| gap(column, &column[1..])).sum::<f64>() / columns.len() as f64;
    let across = columns.windows(2).map(|pair| gap(&pair[0], &pair[1])).fold(0.0, f64::max);
    let along = across.max(gap(&columns[columns.len() - 1], &columns[0][1..]));
    match (along < CLEARLY * down, down < CLEARLY * along) {
        (true, _) => Some(Order::AlongRows),
        (_, true) => Some(Order::DownColumns),
        _ => None,
    }
}

pub fn along_rows(table: &Table) -> Vec<f64> {
    let rows =
        (0..table.lines.len()).flat_map(|row| table.columns.iter().map(move |column| column[row]));
    rows.chain(table.remainder.iter().flat_map(|(_, row)| row.clone())).collect()
}
