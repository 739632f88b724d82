//! A hazard curve that is given as a table, in the case or in a file.

use std::path::{Path, PathBuf};

use crate::case::frame::{key, number, section};
use crate::case::required;
use crate::motion::Table;
use crate::risk::hazard::Hazard;
use crate::support::units::{ACCELERATION, ANNUAL_RATE, YEARS};
use crate::{Error, Result};

const MAX_POINTS: usize = 10_000;
const EXAMPLE: &str = "head the columns `peak acceleration (g)` and either `annual rate` or \
                       `return period (years)`";

section! {
    pub struct CurveKeys {
        /// A text or CSV file of two columns: the peak acceleration with its unit in the heading,
        /// then the `annual rate` or the `return period` in years.
        file: Option<PathBuf> = key().one_of("place"),
        /// Peak accelerations, in place of `file`.
        peak_accelerations: Option<Vec<f64>> = number(ACCELERATION).positive().one_of("place"),
        /// How often a year each is exceeded.
        annual_rates: Option<Vec<f64>> = number(ANNUAL_RATE).positive().one_of("rates"),
        /// The mean time between exceedances of each.
        return_periods: Option<Vec<f64>> = number(YEARS).positive().one_of("rates"),
    }
}

impl CurveKeys {
    pub fn build(&self) -> Result<Hazard> {
        match &self.file {
            Some(path) => read(path).and_then(curve).map_err(|error| error.in_file(path)),
            None => curve(self.listed()?).map_err(|error| error.at_key("hazard.curve")),
        }
    }

    fn listed(&self) -> Result<Vec<[f64; 2]>> {
        const PURPOSE: &str = "a hazard curve";
        let from_periods =
            || Some(self.return_periods.as_ref()?.iter().map(|t| t.recip()).collect());
        let rates = self.annual_rates.clone().or_else(from_periods);
        let rates = required(&rates, "hazard.curve.annual_rates", PURPOSE)?;
        let peaks = required(&self.peak_accelerations, "hazard.curve.peak_accelerations", PURPOSE)?;
        if rates.len() != peaks.len() {
            let cause =
                format!("there are {} accelerations and {} rates", peaks.len(), rates.len());
            return Err(Error::input(cause).at_key("hazard.curve"));
        }
        Ok(peaks.iter().zip(rates).map(|(&peak, &rate)| [peak, rate]).collect())
    }
}

fn read(path: &Path) -> Result<Vec<[f64; 2]>> {
    let table = Table::read(path)?;
    let refuse = |cause: &str| Error::input(cause).with_remedy(EXAMPLE);
    if table.columns.len() != 2 {
        return Err(refuse("a hazard curve has two columns"));
    }
    let with_unit = |column: usize| Some((column, table.unit(column, &ACCELERATION)?));
    let (first, unit) = (with_unit(0).or(with_unit(1)))
        .ok_or_else(|| refuse("no heading states a unit of acceleration"))?;
    let heading = table.heading(1 - first).to_lowercase();
    let says = |words: &[&str]| words.iter().any(|word| heading.contains(word));
    let to_rate: fn(f64) -> f64 = match (says(&["period"]), says(&["rate", "frequency"])) {
        (true, false) => f64::recip,
        (false, true) => |rate| rate,
        _ => {
            return Err(refuse(
                "the headings do not say whether these are rates or return periods",
            ));
        }
    };
    let point = |(row, &line): (usize, &usize)| {
        let point = [unit * table.columns[first][row], to_rate(table.columns[1 - first][row])];
        let error = || Error::input("both values must be above zero").at_line(line);
        point
            .iter()
            .all(|value| value.is_finite() && *value > 0.0)
            .then_some(point)
            .ok_or_else(error)
    };
    table.lines.iter().enumerate().map(point).collect()
}

fn curve(mut points: Vec<[f64; 2]>) -> Result<Hazard> {
    if !(2..=MAX_POINTS).contains(&points.len()) {
        return Err(Error::input(format!("a hazard curve has from 2 to {MAX_POINTS} points")));
    }
    points.sort_by(|a, b| a[0].total_cmp(&b[0]));
    match points.windows(2).find(|pair| pair[1][0] == pair[0][0] || pair[1][1] > pair[0][1]) {
        Some(pair) => Err(Error::input(format!(
            "{} is given twice, or is exceeded more often than a lower acceleration",
            ACCELERATION.show(pair[1][0])
        ))),
        None => Ok(Hazard::Curve(points)),
    }
}
