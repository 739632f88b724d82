//! PEER's AT2. The last line of the header is `NPTS= 7802, DT= .005 SEC` in the first database and
//! in NGA-West2, and `7991 0.005 NPTS, DT` in NGA-West1.

use super::contents::{Contents, not_acceleration};
use super::values::{block, damaged_header, find, header, point_count, row};
use crate::Result;
use crate::motion::table::{Line, labelled_number, leading_number, unit_in};
use crate::support::units::ACCELERATION;

pub fn read(lines: &[Line]) -> Option<Result<Contents>> {
    let is_count = |line: &Line| find(line.text, "npts").and(find(line.text, "dt")).is_some();
    let at = header(lines).iter().position(is_count)?;
    // A table with a column of times may state the same two numbers above it.
    let rows: Vec<Vec<f64>> =
        lines[at + 1..].iter().take(4).map(|line| row(line.text, None)).collect::<Option<_>>()?;
    let is_timed = rows.len() > 1
        && rows.iter().all(|row| row.len() == 2)
        && rows.is_sorted_by(|a, b| a[0] < b[0]);
    (!is_timed).then(|| contents(lines, at))
}

fn contents(lines: &[Line], at: usize) -> Result<Contents> {
    let mut contents = Contents { format: "PEER AT2", ..Contents::default() };
    for line in &lines[..at] {
        let is_of = |what: &&str| find(line.text, &format!("{what} time")).is_some();
        if let Some(what) = ["velocity", "displacement"].into_iter().find(is_of) {
            return Err(not_acceleration(what, line));
        }
        let after_word = find(line.text, "unit").map(|start| &line.text[start..]);
        contents.unit = contents.unit.or_else(|| unit_in(after_word?, &ACCELERATION));
    }
    let is_title = |text: &&str| {
        ["database", "strong-motion data", "unit"].iter().all(|word| find(text, word).is_none())
    };
    let title = lines[..at].iter().map(|line| line.text).find(is_title).unwrap_or_default();
    let component = title.rsplit(',').next().and_then(|last| last.split_whitespace().next());
    contents.is_vertical = component.is_some_and(|name| ["UP", "DWN", "V"].contains(&name));
    contents.description = title.to_owned();

    let line = &lines[at];
    let (count, dt) = match leading_number(line.text) {
        Some((count, rest)) => {
            (Some(count), leading_number(rest.trim_start_matches([',', ';', ' '])))
        }
        None => (
            labelled_number(line.text, "npts").map(|(count, _)| count),
            labelled_number(line.text, "dt"),
        ),
    };
    contents.dt = Some(dt.ok_or_else(|| damaged_header("the time step").at_line(line.number))?.0);
    contents.values =
        block(&lines[at + 1..], point_count(count, line)?, None, &mut contents.warnings)?;
    Ok(contents)
}
