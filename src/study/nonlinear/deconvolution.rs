//! The base motion for one that is given at the surface. Nonlinear soil cannot be inverted, so it
//! is that of the bonded model's free field, at the mean inputs.

use crate::fem::FrontField;
use crate::frequency_domain::solver::LOWEST_OMEGA;
use crate::motion::{Fourier, Record};
use crate::study::model::{InputMotion, Model, Recorded, Request, spectrum};
use crate::study::prelude::*;

/// In s. The inverse of a site's transfer function lasts only as long as a wave takes to cross it.
const PADDING: f64 = 4.0;

pub struct Deconvolution {
    pub soil: SoilModel,
    max_omega: f64,
    /// As each record softens it, or the spectrum.
    free_fields: Vec<FrontField>,
}

impl Deconvolution {
    /// None for a motion that is given at the base.
    pub fn of(case: &Case) -> Result<Option<Self>> {
        if !case.is_input_at_surface() {
            return Ok(None);
        }
        let has_curves = case.materials.values().any(|material| material.curves.is_some());
        let soil = if has_curves { SoilModel::EquivalentLinear } else { SoilModel::Linear };
        let bonded = case.for_free_field(soil)?;
        let (model, keys, means) =
            (Model::build(&bonded, &Context::default())?, bonded.excitation()?, bonded.means());
        let solve = |motion: &dyn InputMotion| {
            let outcome = model.analyse(Request::new(soil, &means), motion)?;
            outcome.check().map(|()| outcome.solution.transfer.front_field().clone())
        };
        let free_fields = match keys.has_spectrum() {
            true => vec![solve(&spectrum(&bonded, &means)?)?],
            false => (0..keys.records().len())
                .map(|index| solve(&Recorded::new(&bonded, &keys.record_at(index, &means))?))
                .collect::<Result<_>>()?,
        };
        Ok(Some(Self { soil, max_omega: model.max_omega, free_fields }))
    }

    /// `source` is the number of the record, or 0 for a synthetic motion.
    pub fn at_base(&self, surface: &Record, source: usize) -> Record {
        let (dt, length) = (surface.dt, surface.acceleration.len());
        let fourier = Fourier::new(dt, length + (PADDING / dt) as usize, self.max_omega);
        let omegas: Vec<f64> =
            fourier.omegas().iter().map(|omega| omega.max(LOWEST_OMEGA)).collect();
        let Some(factors) = self.free_fields[source].base_inputs(&omegas) else {
            return surface.clone();
        };
        let amplitudes = fourier.amplitudes(&surface.acceleration);
        let mut acceleration = fourier.signal(|line| factors[line] * amplitudes[line]);
        acceleration.truncate(length);
        Record { dt, acceleration }
    }
}
