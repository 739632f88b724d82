//! The power spectral density that the keys of `[excitation]` describe, in one sample.

use std::f64::consts::{PI, TAU};

use crate::case::keys::excitation::{SpectrumKind, at};
use crate::case::param::Param;
use crate::case::{Excitation, required};
use crate::motion::{Filter, Spectrum, mean_peak};
use crate::{Error, Result};

const USUAL_BEDROCK_OMEGA: f64 = 8.0 * PI;

/// Kanai-Tajimi crosses zero infinitely often, so a peak needs a band. This is that of the older
/// processed records. It is not the cut-off, or a numerical setting would change the intensity.
const PEAK_BAND: f64 = 25.0 * TAU;

impl Excitation {
    pub fn spectrum_at(&self, values: &[f64]) -> Result<Spectrum> {
        let form = self.spectrum.ok_or_else(|| {
            Error::input("this analysis needs a spectrum, and the case gives records")
                .at_key("excitation.record")
                .with_remedy("name the records in `fit_to`, with spectrum = \"clough-penzien\"")
        })?;
        let bedrock_omega = at(&self.bedrock_omega, values).unwrap_or(USUAL_BEDROCK_OMEGA);
        let stated = match form {
            SpectrumKind::ResponseSpectrum | SpectrumKind::Eurocode8 => {
                self.compatible_spectrum(values)?
            }
            SpectrumKind::Tabulated => {
                let table = self.tabulated_spectrum(values)?;
                let factor = |rms: f64| rms / table.variance().sqrt();
                self.at_peak(
                    table.scaled(at(&self.rms_acceleration, values).map_or(1.0, factor)),
                    values,
                )?
            }
            SpectrumKind::KanaiTajimi => {
                self.filtered_noise(values, |rms, ground| Ok(Spectrum::kanai_tajimi(rms, ground)))?
            }
            SpectrumKind::Ou => self.filtered_noise(values, |rms, ground| {
                Ok(Spectrum::ou(rms, ground, bedrock_omega))
            })?,
            SpectrumKind::OuLi => self.filtered_noise(values, |rms, ground| {
                Ok(Spectrum::ou_li(rms, ground, bedrock_omega))
            })?,
            SpectrumKind::CloughPenzien => self.filtered_noise(values, |rms, ground| {
                let high_pass =
                    self.filter(1, "filter", [&self.filter_omega, &self.filter_damping], values)?;
                Ok(Spectrum::clough_penzien(rms, ground, high_pass))
            })?,
        };
        Ok(stated.scaled(at(&self.scale, values).unwrap_or(1.0)))
    }

    /// The mean peak of the ground's acceleration in stationary shaking, in m/s².
    pub fn peak_acceleration_at(&self, values: &[f64]) -> Result<f64> {
        let spectrum = self.spectrum_at(values)?;
        Ok(self.peak_factor_of(&spectrum, values)? * spectrum.variance().sqrt())
    }

    /// The mean peak of the input motion at the mean inputs: the spectrum's, or that over the
    /// records.
    pub fn mean_peak(&self, means: &[f64]) -> Result<f64> {
        if self.has_spectrum() {
            return self.peak_acceleration_at(means);
        }
        let peaks =
            (0..self.records().len()).map(|index| self.record_at(index, means).peak_acceleration());
        Ok(peaks.sum::<f64>() / self.records().len() as f64)
    }

    fn peak_factor_of(&self, spectrum: &Spectrum, values: &[f64]) -> Result<f64> {
        if let Some(factor) = at(&self.peak_factor, values) {
            return Ok(factor);
        }
        let duration = self.duration_for("a peak acceleration", values)?;
        let band = spectrum.breakpoints().last().copied().unwrap_or(PEAK_BAND);
        Ok(mean_peak(spectrum.moments_below(band), duration) / spectrum.variance().sqrt())
    }

    pub(super) fn duration_for(&self, purpose: &str, values: &[f64]) -> Result<f64> {
        required(&self.duration_at(values), "excitation.duration", purpose).copied()
    }

    /// Scaled to `peak_acceleration`, if that is given.
    fn at_peak(&self, spectrum: Spectrum, values: &[f64]) -> Result<Spectrum> {
        let Some(peak) = at(&self.peak_acceleration, values) else { return Ok(spectrum) };
        let rms = peak / self.peak_factor_of(&spectrum, values)?;
        Ok(Spectrum::with_shape(spectrum.shape, rms))
    }

    /// `shape` makes the spectrum from its rms and the ground's filter.
    fn filtered_noise(
        &self,
        values: &[f64],
        shape: impl Fn(f64, Filter) -> Result<Spectrum>,
    ) -> Result<Spectrum> {
        let ground =
            self.filter(0, "ground", [&self.ground_omega, &self.ground_damping], values)?;
        // Under a stated peak any rms will do, since the spectrum is scaled afterwards.
        let rms = at(&self.rms_acceleration, values).or(at(&self.peak_acceleration, values));
        let rms = rms.or(self.fit().map(|(_, fit)| fit.spectrum.variance().sqrt()));
        let rms = *required(&rms, "excitation.rms_acceleration", "this spectrum")
            .map_err(|error| error.with_remedy("add it, or `peak_acceleration`"))?;
        self.at_peak(shape(rms, ground)?, values)
    }

    /// The filter at `place` in the spectrum, from the keys that start with `name` or else from the
    /// fit.
    fn filter(
        &self,
        place: usize,
        name: &str,
        [omega, damping]: [&Option<Param>; 2],
        values: &[f64],
    ) -> Result<Filter> {
        let fitted = self.fit().and_then(|(_, fit)| fit.spectrum.filters().nth(place));
        let need = |value: Option<f64>, key: &str| {
            value.map_or_else(
                || required(&None, &format!("excitation.{name}_{key}"), "this spectrum").copied(),
                Ok,
            )
        };
        Ok(Filter {
            omega: need(at(omega, values).or(fitted.map(|filter| filter.omega)), "omega")?,
            damping: need(at(damping, values).or(fitted.map(|filter| filter.damping)), "damping")?,
        })
    }

    pub(super) fn check_spectrum(&self, means: &[f64]) -> Result<()> {
        let moments = self.spectrum_at(means)?.moments_below(TAU * self.max_frequency);
        if moments.iter().all(|moment| (1e-100..1e100).contains(moment)) {
            return Ok(());
        }
        Err(Error::input("the spectrum has no usable power below `max_frequency`")
            .at_key("excitation.spectrum")
            .with_remedy("check the sizes and units of its numbers"))
    }
}
