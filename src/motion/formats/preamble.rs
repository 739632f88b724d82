//! The count and the time step as bare numbers above the values, as DEEPSOIL, eqsig and many
//! programs of one's own write them.

use std::ops::Range;

use super::contents::TIME_STEPS;
use super::values::{header, row};
use crate::support::table::Line;

/// A record is longer than this, and does not start at so large a whole number.
const LEAST_COUNT: f64 = 10.0;

pub struct Preamble {
    pub lines: Range<usize>,
    pub count: usize,
    pub dt: Option<f64>,
}

impl Preamble {
    pub fn of(lines: &[Line]) -> Option<Self> {
        let numbers = |line: &Line| row(line.text, None).filter(|cells| !cells.is_empty());
        let first = header(lines).iter().position(|line| numbers(line).is_some())?;
        let rows: Vec<Vec<f64>> = lines[first..].iter().map_while(numbers).take(12).collect();
        let is_count = |value: f64| value >= LEAST_COUNT && value.fract() == 0.0;
        let is_step = |value: f64| TIME_STEPS.contains(&value);
        // Times rise, and accelerations change gradually, so a count stands out from what follows.
        let stands_out = |count: f64, after: usize| {
            let next = rows.iter().skip(after).map(|row| row[0].abs());
            rows.len() > after + 4
                && (next.fold(0.0, f64::max) < count / 3.0 || rows[after].len() != rows[0].len())
        };
        let holds = |count: f64, after: usize| {
            let rest = || lines[first + after..].iter().filter_map(numbers);
            [rest().count(), rest().map(|row| row.len()).sum()].contains(&(count as usize))
        };
        let (length, count, dt) = match (&rows[0][..], rows.get(1).map(Vec::as_slice)) {
            (&[count, dt] | &[dt, count], _)
                if is_count(count)
                    && is_step(dt)
                    && (holds(count, 1) || (rows[0][0] == count && stands_out(count, 1))) =>
            {
                (1, count, Some(dt))
            }
            (&[count], Some(&[dt])) | (&[dt], Some(&[count]))
                if is_count(count) && is_step(dt) && holds(count, 2) =>
            {
                (2, count, Some(dt))
            }
            (&[count], _)
                if is_count(count)
                    && (holds(count, 1) || (count > 100.0 && stands_out(count, 1))) =>
            {
                (1, count, None)
            }
            _ => return None,
        };
        Some(Self { lines: first..first + length, count: count as usize, dt })
    }
}
