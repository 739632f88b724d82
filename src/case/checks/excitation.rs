//! The case's excitation, and the checks of its synthetic motions.

use crate::case::excitation::process::POINTS_PER_CYCLE;
use crate::case::keys::excitation::Location;
use crate::case::{Case, Excitation, required};
use crate::support::units::TIME;
use crate::{Error, Result};

const MAX_EXPORTED_POINTS: usize = 20_000_000;

impl Case {
    pub(super) fn check_simulation(&self) -> Result<()> {
        let Some(simulation) = &self.simulation else { return Ok(()) };
        let Some(excitation) =
            self.excitation.as_ref().filter(|keys| keys.has_spectrum() && !self.soils().is_empty())
        else {
            return Err(Error::input(
                "a simulation needs a spectrum, and linear or equivalent-linear soil",
            )
            .at_key("simulation")
            .with_remedy("give `excitation.spectrum`, or remove [simulation]"));
        };
        let longest_dt = 1.0 / (POINTS_PER_CYCLE[1] * excitation.max_frequency);
        if simulation.dt.is_some_and(|dt| dt > longest_dt) {
            return Err(Error::input("this step is too long to carry `max_frequency`")
                .at_key("simulation.dt")
                .with_remedy(format!("use {} or less", TIME.show(longest_dt))));
        }
        let most = simulation.motions.min(
            MAX_EXPORTED_POINTS / excitation.process_at(&self.means(), simulation.dt)?.steps(),
        );
        if simulation.export > most {
            let cause = format!("at most {most} of these motions can be exported");
            return Err(Error::input(cause).at_key("simulation.export"));
        }
        Ok(())
    }
}

impl Case {
    /// The shaking, which every dynamic analysis needs.
    pub(crate) fn excitation(&self) -> Result<&Excitation> {
        required(&self.excitation, "excitation", "a dynamic analysis")
    }

    /// False for a case with records, or with no shaking at all.
    pub(crate) fn has_spectrum(&self) -> bool {
        self.excitation.as_ref().is_some_and(Excitation::has_spectrum)
    }

    pub(crate) fn is_input_at_surface(&self) -> bool {
        self.excitation.as_ref().is_some_and(|keys| keys.location == Some(Location::Surface))
    }

    pub(crate) fn record_count(&self) -> usize {
        self.excitation.as_ref().map_or(0, |keys| keys.records().len())
    }

    pub(super) fn complete_excitation(&mut self) -> Result<()> {
        let means = self.means();
        if let Some(excitation) = &mut self.excitation {
            excitation.complete(&means, &mut self.warnings)?;
        }
        Ok(())
    }
}
