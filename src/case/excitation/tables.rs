//! Spectra from tables: of power, or of response, from which a compatible power spectral density
//! follows.

use std::f64::consts::TAU;

use crate::case::keys::excitation::{Derived, SpectrumKind, at};
use crate::case::param::Param;
use crate::case::{Excitation, required};
use crate::motion::{Compatible, ResponseSpectrum, Spectrum, Table};
use crate::support::units::{ACCELERATION, Dimension, FREQUENCY, POWER_DENSITY, TIME};
use crate::{Error, Result, Warning};

const MAX_ROWS: usize = 100_000;
const LONGEST_PERIOD: f64 = 100.0;
const USUAL_DAMPING: f64 = 0.05;
/// Eurocode 8 allows a suite of motions to fall 10% short of its spectrum.
const ALLOWED_MISMATCH: f64 = 0.1;

impl Excitation {
    pub(super) fn tabulated_spectrum(&self, values: &[f64]) -> Result<Spectrum> {
        self.derived.fixed.clone().map_or_else(|| self.tabulate(&self.derived, values), Ok)
    }

    pub(super) fn compatible_spectrum(&self, values: &[f64]) -> Result<Spectrum> {
        let Some(fixed) = &self.derived.fixed else {
            return Ok(self.match_response(&self.derived, values)?.spectrum);
        };
        let design = self
            .ground_acceleration
            .as_ref()
            .filter(|_| self.spectrum == Some(SpectrumKind::Eurocode8));
        Ok(fixed.scaled(design.map_or(1.0, |design| design.at(values) / design.mean())))
    }

    pub(super) fn derive_from_table(
        &self,
        derived: &mut Derived,
        means: &[f64],
        warnings: &mut Vec<Warning>,
    ) -> Result<()> {
        let is_fixed = |param: &Param| param.index().is_none();
        match self.spectrum {
            Some(SpectrumKind::Tabulated) => {
                let spectrum = self.tabulate(derived, means)?;
                derived.fixed =
                    Some(spectrum).filter(|_| self.densities.iter().flatten().all(is_fixed));
            }
            Some(SpectrumKind::ResponseSpectrum | SpectrumKind::Eurocode8) => {
                let compatible = self.match_response(derived, means)?;
                warnings.extend(mismatch_warning(&compatible));
                let mut shape = self.accelerations.iter().flatten().chain(&self.duration);
                derived.fixed = shape.all(is_fixed).then(|| compatible.spectrum.clone());
                derived.compatible = Some(compatible);
            }
            Some(
                SpectrumKind::KanaiTajimi
                | SpectrumKind::Ou
                | SpectrumKind::OuLi
                | SpectrumKind::CloughPenzien,
            )
            | None => {}
        }
        Ok(())
    }

    fn tabulate(&self, derived: &Derived, values: &[f64]) -> Result<Spectrum> {
        let listed =
            || listed((&self.frequencies, "frequencies"), (&self.densities, "densities"), values);
        let [frequencies, densities] = derived.table.clone().map_or_else(listed, Ok)?;
        Ok(Spectrum::tabulated(
            frequencies.iter().map(|frequency| TAU * frequency).collect(),
            densities,
        ))
    }

    fn match_response(&self, derived: &Derived, values: &[f64]) -> Result<Compatible> {
        const CODE: &str = "the spectrum of Eurocode 8";
        let target = if self.spectrum == Some(SpectrumKind::Eurocode8) {
            let design = *required(
                &at(&self.ground_acceleration, values),
                "excitation.ground_acceleration",
                CODE,
            )?;
            let ground = *required(&self.ground_type, "excitation.ground_type", CODE)?;
            ResponseSpectrum::eurocode_8(design, ground, self.spectrum_type != Some(2))
        } else {
            let listed = || {
                listed((&self.periods, "periods"), (&self.accelerations, "accelerations"), values)
            };
            let [periods, accelerations] = derived.table.clone().map_or_else(listed, Ok)?;
            ResponseSpectrum {
                periods,
                accelerations,
                damping: self.oscillator_damping.unwrap_or(USUAL_DAMPING),
            }
        };
        let range = target.matched_range().ok_or_else(|| {
            Error::input("the periods span too little to give a spectrum")
                .at_key("excitation.spectrum")
                .with_remedy("cover the model's natural periods; 0.03 to 4 s is usual")
        })?;
        Ok(target.compatible(range, self.duration_for("a response spectrum", values)?))
    }

    /// Frequencies in Hz with densities, or periods with accelerations.
    pub(super) fn read_table(&self) -> Result<Option<[Vec<f64>; 2]>> {
        let Some(path) = self.table.as_ref().filter(|_| self.uses("table")) else {
            return Ok(None);
        };
        let columns = Table::read(path).and_then(|table| self.columns(&table));
        columns.map(Some).map_err(|error| error.in_file(path))
    }

    fn columns(&self, table: &Table) -> Result<[Vec<f64>; 2]> {
        let [first, second] = &table.columns[..] else {
            return Err(Error::input(format!(
                "a spectrum has two columns, and this table has {}",
                table.columns.len()
            )));
        };
        let is_power = self.spectrum == Some(SpectrumKind::Tabulated);
        let example = if is_power {
            "frequency (Hz), density (g^2/Hz)"
        } else {
            "period (s), acceleration (g)"
        };
        let unit = |column: usize, dimension: Dimension, fallback: Option<f64>| {
            table.unit(column, &dimension).or(fallback).ok_or_else(|| {
                Error::input(format!(
                    "the heading of column {} does not state the unit of {}",
                    column + 1,
                    dimension.name
                ))
                .with_remedy(format!(
                    "head the table `{example}`; {} takes {}",
                    dimension.name, dimension.examples
                ))
            })
        };
        let scaled =
            |column: &[f64], unit: f64| column.iter().map(|value| value * unit).collect::<Vec<_>>();
        let mut columns = if is_power {
            [
                scaled(first, unit(0, FREQUENCY, None)?),
                scaled(second, unit(1, POWER_DENSITY, None)?),
            ]
        } else {
            let periods = match table.unit(0, &FREQUENCY) {
                Some(hertz) => first.iter().map(|frequency| 1.0 / (frequency * hertz)).collect(),
                None => scaled(first, unit(0, TIME, Some(1.0))?),
            };
            let given = self.unit.as_ref().and_then(|unit| ACCELERATION.factor(unit).ok());
            [periods, scaled(second, unit(1, ACCELERATION, given)?)]
        };
        let is_possible = |x: f64, y: f64| match is_power {
            true => (0.0..=1e6).contains(&x) && (0.0..=1e12).contains(&y),
            false => (0.0..=LONGEST_PERIOD).contains(&x) && y > 0.0 && y <= 1e4,
        };
        if let Some(row) =
            (0..first.len()).find(|&row| !is_possible(columns[0][row], columns[1][row]))
        {
            let cause = "this row is out of range: a value is negative, far too large, or an \
                         acceleration of zero";
            return Err(Error::input(cause).at_line(table.lines[row]));
        }
        let falls = columns[0].first() > columns[0].last();
        let is_out_of_order =
            |pair: &[f64]| if falls { pair[1] >= pair[0] } else { pair[1] <= pair[0] };
        if let Some(row) = columns[0].windows(2).position(is_out_of_order) {
            let error = Error::input("this row repeats another or is out of order");
            return Err(error
                .at_line(table.lines[row + 1])
                .with_remedy("sort the table by its first column"));
        }
        if falls {
            columns.iter_mut().for_each(|column| column.reverse());
        }
        check_row_count(first.len()).map(|()| columns)
    }
}

/// A table that is written in the case, as two lists with their keys.
fn listed(
    (first, first_key): (&Option<Vec<f64>>, &str),
    (second, second_key): (&Option<Vec<Param>>, &str),
    values: &[f64],
) -> Result<[Vec<f64>; 2]> {
    let [first_key, second_key] = [first_key, second_key].map(|name| format!("excitation.{name}"));
    let or_file = |error: Error| error.with_remedy("add it, or name a file in `table`");
    let first = required(first, &first_key, "this spectrum").map_err(or_file)?;
    let second = required(second, &second_key, "this spectrum").map_err(or_file)?;
    check_row_count(first.len()).map_err(|error| error.at_key(&first_key))?;
    if !first.is_sorted_by(|a, b| a < b) {
        return Err(Error::input("each value must be above the one before").at_key(first_key));
    }
    if first.len() != second.len() {
        let cause =
            format!("there are {} values here, and {} in `{first_key}`", second.len(), first.len());
        return Err(Error::input(cause).at_key(second_key));
    }
    Ok([first.clone(), second.iter().map(|param| param.at(values)).collect()])
}

fn check_row_count(count: usize) -> Result<()> {
    if (2..=MAX_ROWS).contains(&count) {
        return Ok(());
    }
    Err(Error::input(format!("a spectrum needs from 2 to {MAX_ROWS} points, and this has {count}")))
}

fn mismatch_warning(compatible: &Compatible) -> Option<Warning> {
    let (period, mismatch) = compatible.worst_mismatch();
    (mismatch.abs() > ALLOWED_MISMATCH).then(|| {
        let message = format!(
            "The compatible power spectral density misses the response spectrum by {:+.0}% at a \
             period of {period:.3} s: no stationary motion of this duration has such a shape. \
             Check the match at the model's own periods.",
            100.0 * mismatch
        );
        Warning::new("spectrum-mismatch", message)
    })
}
