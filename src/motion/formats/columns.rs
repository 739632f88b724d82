//! Plain text and CSV: accelerations in a column, with or without a column of times.

use super::channel::Channel;
use super::contents::Contents;
use super::values::{find, truncated};
use crate::motion::Table;
use crate::motion::table::{Line, labelled_number, unit_in};
use crate::support::units::{ACCELERATION, TIME};
use crate::{Error, Result};

/// The channel that reads the values along each row in turn.
const ALONG_ROWS: &str = "rows";

pub fn read(lines: &[Line], channel: Option<&str>) -> Result<Contents> {
    let table = Table::parse(lines)?;
    let mut contents = Contents { format: "text", dt: stated_step(&table), ..Contents::default() };
    let title = table.header.first().filter(|_| table.header.len() > 1);
    contents.description =
        title.map_or("", |title| title.trim_matches(|c| "#%!,;\" ".contains(c))).to_owned();
    let declared = table.header.iter().find_map(|line| labelled_number(line, "npts"));
    let declared = declared.map_or(0, |(count, _)| count as usize);

    let (width, time) = (table.columns.len(), time_column(&table));
    let runs_along_rows = table.remainder.is_some() || declared == width * table.lines.len();
    let is_wrapped = time.is_none() && width > 2 && runs_along_rows;
    if is_wrapped || channel == Some(ALONG_ROWS) {
        contents.unit = stated_unit(&table);
        let rows = (0..table.lines.len())
            .flat_map(|row| table.columns.iter().map(move |column| column[row]));
        contents.values =
            rows.chain(table.remainder.iter().flat_map(|(_, row)| row.clone())).collect();
    } else {
        let mut table = table.whole()?;
        if let Some(time) = time {
            let unit = table.unit(time, &TIME).unwrap_or(1.0);
            contents.dt = Some(rounded(even_step(&table.columns[time], &table.lines)? * unit));
        }
        let column = acceleration_column(&table, time, channel, &mut contents)?;
        let heading = table.heading(column);
        if ["time", "vel", "disp"].iter().any(|other| find(heading, other) == Some(0))
            && find(heading, "acc").is_none()
            && table.unit(column, &ACCELERATION).is_none()
        {
            return Err(Error::input(format!("the column to be read is headed `{heading}`"))
                .with_remedy("a record needs a column of accelerations"));
        }
        contents.unit = table.unit(column, &ACCELERATION).or_else(|| stated_unit(&table));
        contents.values = table.columns.swap_remove(column);
        // Some programs write the number of points above a single column.
        if width == 1
            && contents.values.len() > 20
            && contents.values[0] == (contents.values.len() - 1) as f64
        {
            contents.values.remove(0);
        }
    }
    if contents.values.len() < declared {
        return Err(truncated(declared, contents.values.len()));
    }
    Ok(contents)
}

fn stated_step(table: &Table) -> Option<f64> {
    const LABELS: [&str; 5] = ["dt", "time step", "timestep", "time_step", "sampling interval"];
    table.header.iter().find_map(|line| {
        let (step, rest) = LABELS.iter().find_map(|label| labelled_number(line, label))?;
        let is_in_ms = rest.trim_start().starts_with("ms") || find(line, "(ms)").is_some();
        Some(if is_in_ms { step / 1000.0 } else { step })
    })
}

/// The unit on which all the lines that speak of units or of acceleration agree.
fn stated_unit(table: &Table) -> Option<f64> {
    let has_any = |line: &str, words: &[&str]| words.iter().any(|word| find(line, word).is_some());
    let lines = table
        .header
        .iter()
        .filter(|line| has_any(line, &["unit", "acc"]) && !has_any(line, &["peak", "max", "pga"]));
    let mut units = lines.filter_map(|line| unit_in(line, &ACCELERATION));
    units.next().filter(|first| units.all(|other| other == *first))
}

fn is_headed_time(table: &Table, column: usize) -> bool {
    let heading = table.heading(column).to_lowercase();
    let name = heading.split(|c: char| !c.is_alphabetic()).next().unwrap_or_default();
    ["t", "time"].contains(&name)
        || (table.unit(column, &TIME).is_some() && !heading.contains("acc"))
}

/// Whether a column numbers the rows.
fn is_counter(table: &Table, column: usize) -> bool {
    let values = &table.columns[column];
    table.columns.len() > 1
        && values.windows(2).all(|pair| pair[1] - pair[0] == 1.0)
        && !is_headed_time(table, column)
}

/// The column that is headed as time, or else one that rises at nearly every row.
fn time_column(table: &Table) -> Option<usize> {
    let rises = |&column: &usize| {
        let values = &table.columns[column];
        let rising = values.windows(2).filter(|pair| pair[1] >= pair[0]).count();
        values.last() > values.first()
            && 20 * rising >= 19 * (values.len() - 1)
            && !is_counter(table, column)
    };
    let mut columns = (0..table.columns.len()).filter(|_| table.columns.len() > 1);
    columns.clone().find(|&column| is_headed_time(table, column)).or_else(|| columns.find(rises))
}

fn acceleration_column(
    table: &Table,
    time: Option<usize>,
    wanted: Option<&str>,
    contents: &mut Contents,
) -> Result<usize> {
    let mut columns: Vec<usize> = (0..table.columns.len())
        .filter(|&column| Some(column) != time && !is_counter(table, column))
        .collect();
    let is_headed = |&column: &usize| {
        find(table.heading(column), "acc").is_some() || table.unit(column, &ACCELERATION).is_some()
    };
    let has_headings = columns.iter().any(is_headed);
    if has_headings && wanted.is_none() {
        columns.retain(is_headed);
    }
    match columns[..] {
        [] => return Err(Error::input("the table has no column of accelerations")),
        [only] => return Ok(only),
        _ if wanted.is_none() && !has_headings => {
            let no_time = if time.is_none() {
                "none of them rises as time does"
            } else {
                "none is headed as acceleration"
            };
            return Err(Error::input(format!(
                "the table has {} columns, and {no_time}",
                table.columns.len()
            ))
            .with_remedy(format!(
                "choose a column by its number with --channel, or `channel` in a case; \
                 the channel `{ALONG_ROWS}` reads values that run along the rows"
            )));
        }
        _ => {}
    }
    let channel =
        |&column: &usize| Channel { number: column + 1, name: table.heading(column).to_owned() };
    let channels: Vec<Channel> = columns.iter().map(channel).collect();
    let chosen = Channel::choose(&channels, wanted, &mut contents.warnings)?;
    contents.is_vertical = channels[chosen].is_vertical();
    Ok(columns[chosen])
}

/// The step of times that are even but for the rounding of their digits.
fn even_step(times: &[f64], lines: &[usize]) -> Result<f64> {
    let [first, .., last] = *times else {
        return Err(Error::input("a record needs two points or more"));
    };
    let step = (last - first) / (times.len() - 1) as f64;
    let is_last_digit =
        |digit: &f64| times.iter().all(|time| (time / digit - (time / digit).round()).abs() < 1e-4);
    let last_digit = (1..=7).map(|places| 0.1_f64.powi(places)).find(is_last_digit);
    let allowed = last_digit.filter(|digit| 3.0 * digit < step).unwrap_or(0.0).max(0.02 * step);
    if step > 0.0
        && times
            .iter()
            .zip(0..)
            .all(|(time, row)| (time - first - f64::from(row) * step).abs() <= allowed)
    {
        return Ok(step);
    }
    let steps: Vec<f64> = times.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let usual = *steps.clone().select_nth_unstable_by(steps.len() / 2, f64::total_cmp).1;
    let oddness = |row: usize| (steps[row] - usual).abs();
    let worst = (0..steps.len()).map(oddness).fold(0.0, f64::max);
    let row = (0..steps.len()).find(|&row| oddness(row) >= 0.5 * worst).unwrap_or(0);
    let (here, usual) = (TIME.show(rounded(steps[row])), TIME.show(rounded(usual)));
    Err(Error::input(format!(
        "the time steps are uneven: this one is {here}, and most are {usual}"
    ))
    .at_line(lines[row + 1])
    .with_remedy(
        "restore missing rows, write the times with more digits, or resample at equal steps",
    ))
}

/// Drops the noise that a difference of printed times leaves.
fn rounded(step: f64) -> f64 {
    crate::support::units::rounded(step, 9)
}
