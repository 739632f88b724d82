//! Reads a hazard curve: a table with a row for each acceleration, or an export of OpenQuake or the
//! USGS with a row for each site.

use std::path::Path;

use crate::support::table::{
    Line, Meaning, Table, Words, cells_of, choose, labelled_number, not_a_number, number,
    parse_file, years_in,
};
use crate::support::units::{ACCELERATION, GRAVITY};
use crate::{Error, Result};

const EXAMPLE: &str = "head the columns `PGA (g)` and one of `annual rate`, `return period \
     (years)` and `probability in 50 years`";
const OF_PEAK: &str = "use the curve of peak ground acceleration (PGA)";

/// How often an acceleration is exceeded, as a file states it.
#[derive(Clone, Copy)]
enum Frequency {
    /// Exceedances in so many years.
    Count(f64),
    /// The probability of one or more in so many years.
    Probability(f64),
    ReturnPeriod,
}

impl Frequency {
    /// None where a curve has run out: at a rate of zero, or a probability that rounds to one.
    fn annual_rate(self, value: f64, line: usize) -> Result<Option<f64>> {
        let rate = match self {
            Self::Count(years) => value / years,
            Self::Probability(years) => -(-value).ln_1p() / years,
            Self::ReturnPeriod if value == 0.0 => f64::NAN,
            Self::ReturnPeriod => value.recip(),
        };
        if rate >= 0.0 {
            return Ok(Some(rate).filter(|rate| rate.is_normal()));
        }
        let cause = match self {
            Self::Probability(_) => "a probability lies between 0 and 1; head percentages with (%)",
            Self::Count(_) | Self::ReturnPeriod => "both values must be above zero",
        };
        Err(Error::input(cause).at_line(line))
    }
}

/// Peak accelerations in m/s², each with its annual rate.
pub fn read_curve(path: &Path, site: Option<&str>, column: Option<&str>) -> Result<Vec<[f64; 2]>> {
    parse_file(path, |lines| {
        let (found, idle) = match by_site(lines, site, path) {
            Some(found) => (found, column.map(|_| "column")),
            None => (by_level(&Table::parse(lines)?.whole()?, column), site.map(|_| "site")),
        };
        match idle {
            Some(key) => Err(Error::input(format!("this file has no {key}s to choose from"))
                .with_remedy(format!("remove `hazard.curve.{key}`"))),
            None => found,
        }
    })
}

fn by_level(table: &Table, wanted: Option<&str>) -> Result<Vec<[f64; 2]>> {
    let refuse = |cause: &str| Error::input(cause).with_remedy(EXAMPLE);
    let all = || 0..table.columns.len();
    let with_unit: Vec<usize> =
        all().filter(|&column| table.unit(column, &ACCELERATION).is_some()).collect();
    let is_peak = |column: &&usize| table.meaning(**column) == Some(Meaning::PeakAcceleration);
    let &levels = with_unit
        .iter()
        .find(is_peak)
        .or(with_unit.first())
        .ok_or_else(|| refuse("no heading states a unit of acceleration"))?;
    let is_frequency = |column: &usize| {
        matches!(
            table.meaning(*column),
            Some(Meaning::Rate | Meaning::Probability | Meaning::ReturnPeriod)
        )
    };
    let mut others: Vec<usize> = all().filter(|column| !with_unit.contains(column)).collect();
    if wanted.is_none() && others.iter().any(is_frequency) {
        others.retain(is_frequency);
    }
    // The choice is among accelerations if there is one column of rates, and else among the rates.
    let (levels, rates) = match others[..] {
        [] => return Err(refuse("the table has no column of rates")),
        [only]
            if with_unit.len() > 1
                && (wanted.is_some() || with_unit.iter().filter(is_peak).count() != 1) =>
        {
            (table.choose(&with_unit, wanted, "hazard.curve.column")?, only)
        }
        _ => (levels, table.choose(&others, wanted, "hazard.curve.column")?),
    };
    table.expect(levels, &[Meaning::PeakAcceleration, Meaning::Acceleration], OF_PEAK)?;
    if table.meaning(levels) != Some(Meaning::PeakAcceleration) {
        check_titles(table.header.iter().rev().skip(1).map(String::as_str))?;
    }

    let heading = table.heading(rates);
    let words = Words::of(heading);
    if words.has("day* month* hour* non*") {
        return Err(refuse(&format!("`{heading}` is not a rate of exceedance in years")));
    }
    let frequency = match table.meaning(rates) {
        Some(Meaning::Rate | Meaning::Frequency) => {
            Frequency::Count(years_in(heading).unwrap_or(1.0))
        }
        Some(Meaning::ReturnPeriod | Meaning::Period) => Frequency::ReturnPeriod,
        Some(Meaning::Probability) => {
            let stated = table.header.iter().find_map(|line| investigation_time(line));
            Frequency::Probability(years_in(heading).or(stated).ok_or_else(|| {
                refuse("the heading does not say for how many years the probabilities are")
            })?)
        }
        _ => {
            return Err(refuse(
                "the headings do not say whether these are rates, probabilities or return periods",
            ));
        }
    };
    let scale = if heading.contains("(%)") || heading.contains("[%]") || words.has("percent") {
        0.01
    } else {
        1.0
    };
    let unit = table.unit(levels, &ACCELERATION).unwrap_or(1.0);
    let row = |(row, &line): (usize, &usize)| {
        (unit * table.columns[levels][row], scale * table.columns[rates][row], line)
    };
    points(table.lines.iter().enumerate().map(row), frequency)
}

/// None unless a heading gives accelerations beside the name or place of a site. They are in g.
/// OpenQuake writes each as `poe-0.1`, above probabilities; the USGS writes it bare, above annual
/// rates.
fn by_site(lines: &[Line], wanted: Option<&str>, path: &Path) -> Option<Result<Vec<[f64; 2]>>> {
    const LINES_ABOVE: usize = 20;
    let level = |cell: &str| number(cell.to_lowercase().trim_start_matches("poe-"));
    let is_heading = |cells: &Vec<&str>| {
        cells.iter().filter_map(|cell| level(cell)).count() >= 2
            && cells
                .iter()
                .any(|cell| ["lon", "longitude", "name"].contains(&cell.to_lowercase().as_str()))
    };
    let at = cells_of(&lines[..lines.len().min(LINES_ABOVE)]).iter().position(is_heading)?;
    let rows = cells_of(&lines[at..]);
    let heading: Vec<String> = rows[0].iter().map(|cell| cell.to_lowercase()).collect();
    let titles = lines[..at].iter().map(|line| line.text);
    let read = || {
        // The USGS names the measure only by the folder of its file.
        let folder = path.parent().and_then(Path::file_name).and_then(|name| name.to_str());
        let is_measure = |name: &&str| {
            *name == "PGV"
                || name
                    .strip_prefix("SA")
                    .is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))
        };
        check_titles(titles.clone().chain(folder.filter(is_measure)))?;
        let frequency = match heading.iter().any(|cell| cell.starts_with("poe-")) {
            false => Frequency::Count(1.0),
            true => Frequency::Probability(
                titles.clone().find_map(investigation_time).ok_or_else(|| {
                    Error::input("the file does not state its `investigation_time`")
                        .with_remedy("keep the first line of OpenQuake's export")
                })?,
            ),
        };
        let is_site = |(cells, _): &(&Vec<&str>, &Line)| {
            cells.iter().filter(|cell| number(cell).is_some()).count() >= 2
        };
        let sites: Vec<_> = rows.iter().zip(&lines[at..]).skip(1).filter(is_site).collect();
        let name = |(cells, _): &(&Vec<&str>, &Line)| {
            let under = |names: &[&str]| {
                cells.get(heading.iter().position(|cell| names.contains(&cell.as_str()))?).copied()
            };
            let place = [["lon", "longitude"], ["lat", "latitude"]]
                .map(|names| under(&names).and_then(number));
            let place = place[0].zip(place[1]);
            let asked: Vec<_> = wanted
                .iter()
                .flat_map(|wanted| wanted.split(','))
                .map(|part| number(part.trim()))
                .collect();
            match (under(&["name", "custom_site_id"]), place) {
                (_, Some((x, y))) if asked == [Some(x), Some(y)] => {
                    wanted.unwrap_or_default().to_owned()
                }
                (Some(name), _) => name.to_owned(),
                (None, place) => place.map(|(x, y)| format!("{x}, {y}")).unwrap_or_default(),
            }
        };
        let names: Vec<_> = (1..).zip(sites.iter().map(name)).collect();
        let (cells, line) = sites[choose(&names, wanted, ("site", "hazard.curve.site"))?];
        let point = |(column, cell): (usize, &String)| {
            let value = cells.get(column).copied().unwrap_or_default();
            Some(level(cell)?).map(|level| {
                number(value).map(|value| (GRAVITY * level, value, line.number)).ok_or_else(|| {
                    match value {
                        "" => Error::input("this row is truncated, or has an empty cell")
                            .at_line(line.number),
                        _ => not_a_number(&[value], line),
                    }
                })
            })
        };
        points(
            heading.iter().enumerate().filter_map(point).collect::<Result<Vec<_>>>()?.into_iter(),
            frequency,
        )
    };
    Some(read())
}

fn investigation_time(line: &str) -> Option<f64> {
    let labels = ["investigation_time", "investigation time", "exposure time"];
    labels
        .iter()
        .find_map(|label| labelled_number(line, label))
        .map(|(years, _)| years)
        .filter(|years| *years > 0.0)
}

/// Refuses a file whose titles name another measure of intensity.
fn check_titles<'a>(mut titles: impl Iterator<Item = &'a str>) -> Result<()> {
    let is_other = |title: &&str| {
        let words = Words::of(title);
        words.has("sa psa spectral avgsa pgv pgd mmi cav") && !words.has("pga")
    };
    titles.find(is_other).map_or(Ok(()), |title| {
        let title: String = title.trim_matches(['#', ',', ' ', '"']).chars().take(300).collect();
        Err(Error::input(format!(
            "this curve is of a spectral ordinate or another measure, and \
             not of peak acceleration: `{title}`"
        ))
        .with_remedy(OF_PEAK))
    })
}

/// From accelerations, each with its stated frequency and its line.
fn points(
    rows: impl Iterator<Item = (f64, f64, usize)>,
    frequency: Frequency,
) -> Result<Vec<[f64; 2]>> {
    let point = |(level, value, line): (f64, f64, usize)| {
        if !(level > 0.0 && level.is_finite()) {
            return Err(Error::input("both values must be above zero").at_line(line));
        }
        Ok(frequency.annual_rate(value, line)?.map(|rate| [level, rate]))
    };
    rows.map(point).filter_map(Result::transpose).collect()
}
