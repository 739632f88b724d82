//! The two walls of Li, Li & Kong (2010), against an independent solver and against the paper.

mod independent;
mod paper;
mod runs;

use rayon::prelude::*;
use runs::{REFERENCE, Runs, WOODLAND};

use super::Table;
use super::outcome::{Outcome, run};
use crate::Result;

pub fn tables() -> Result<Vec<Table>> {
    let plain = |more: &[&'static str]| {
        [&["analysis.soil=linear", "analysis.uncertainty=[]"], more].concat()
    };
    #[rustfmt::skip]
    let cases = [
        (REFERENCE, vec![]),
        (WOODLAND, vec![]),
        (
            WOODLAND,
            vec![
                "excitation.rms_acceleration=2.03",
                "analysis.soil=equivalent-linear",
                "mesh.element_size=2.5",
            ],
        ),
        (REFERENCE, plain(&UNBOUNDED)),
        (WOODLAND, plain(&UNBOUNDED)),
        (REFERENCE, plain(&["boundaries.sides=roller"])),
        (REFERENCE, plain(&["boundaries.sides=roller", "damping={model='rayleigh', frequencies=[2.7, 8]}"])),
        (REFERENCE, plain(&["excitation.spectrum=ou-li", "excitation.bedrock_omega=25.13"])),
        (
            REFERENCE,
            plain(&[
                "analysis.uncertainty=monte-carlo",
                "monte_carlo={scheme='sobol', samples=256, check_samples=10}",
            ]),
        ),
    ];
    let outcomes: Vec<Outcome> =
        cases.par_iter().map(|(case, changes)| run(case, changes)).collect::<Result<_>>()?;
    let Ok(
        [
            reference,
            woodland,
            woodland_strong,
            unbounded,
            woodland_unbounded,
            rollers,
            rayleigh,
            ou,
            sampled,
        ],
    ) = <[_; _]>::try_from(outcomes)
    else {
        unreachable!("one outcome for each case")
    };
    let runs = Runs {
        reference,
        woodland,
        woodland_strong,
        unbounded,
        woodland_unbounded,
        rollers,
        rayleigh,
        ou,
        sampled,
    };
    Ok([independent::tables(&runs)?, paper::tables(&runs)?].concat())
}

const UNBOUNDED: [&str; 3] = ["boundaries.sides=unbounded", "domain.front=", "domain.behind="];
