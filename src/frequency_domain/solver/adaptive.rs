//! Grows a rational Krylov basis until the responses stop changing.
//!
//! The basis is built in stages, each expanding about two frequencies side by side. The indicator
//! compares the responses with and without the newest vectors. It takes the change of each rms and,
//! since that could vanish by chance, also the rms of the *difference* between the two. It is an
//! estimate and not a bound, but it errs on the safe side, for it measures the smaller basis.

use num_complex::Complex64;

use super::krylov::Expansion;
use super::quadrature::{ALLOWANCES, Sweep, integrals, integrate};
use super::reduced::{Projection, ReducedSystem, coordinates};
use super::solution::Effort;
use super::warm_start::Stage;
use super::{FrequencyProblem, Solution, Transfer, WarmStart};
use crate::fem::{Drive, Operator, Pencil, System};
use crate::linalg::{LANES, join_if, stack};
use crate::{Error, Result};

const STEPS_PER_CHECK: usize = 2;
const MAX_STEPS: usize = 18;
const MAX_BASIS: usize = 480;

/// A later stage starts with fewer steps than the first, as it has one place to mend.
const LATER_STEPS: usize = 4;
/// In tolerances. Further off than this every other check is skipped, and nearer than that no stage
/// is given up.
const FAR: f64 = 10.0;
const NEAR: f64 = 2.0;
/// A stage goes on while the error falls to this fraction from one check to the next.
const GAIN: f64 = 0.6;

/// A shift lies below the real axis, away from the poles, by this many times the damping ratio and
/// within these fractions of its frequency. From further off, sharp resonances cannot be told apart.
const SHIFT_DAMPING: (f64, [f64; 2]) = (10.0, [0.02, 0.2]);
const NEAREST_SHIFT: f64 = 0.002;

/// Multiples of the tolerance for the rms of the difference, which is mostly one of phase.
const DIFFERENCE_ALLOWANCES: [f64; 3] = [12.0, 36.0, 24.0];

/// A basis grows to this fraction of the tolerance, and its warm start is then followed while it
/// meets the whole. Nearby systems so get the same basis and grid, and the responses are smooth in
/// the inputs, which differences and iterations need.
const MARGIN: f64 = 0.6;

pub fn reduce<O: Operator>(
    system: &System<O>,
    problem: &FrequencyProblem,
    start: Option<&WarmStart>,
) -> Result<Solution> {
    let followed = start.and_then(|warm_start| warm_start.adapted(problem));
    let mut tolerance = problem.tolerance * if followed.is_some() { 1.0 } else { MARGIN };
    let mut warm_start = followed.unwrap_or_else(|| WarmStart::fresh(problem));

    let drives = system.coupling.drives();
    let (multiple, [least, most]) = SHIFT_DAMPING;
    let turn =
        Complex64::new(1.0, -(multiple * problem.resonance.damping_ratio).clamp(least, most));
    let mut growth = Growth {
        system,
        drives: &drives,
        turn,
        projection: Projection::new(system, 2 * MAX_STEPS),
        open: vec![],
        leading: 0,
    };
    for stage in &warm_start.stages {
        growth.open(stage)?;
    }
    let mut hoped_for = f64::INFINITY;
    loop {
        let reduced = growth.projection.reduced_system();
        let is_large = system.operator.is_large();
        let sweep =
            sweep(&reduced, problem, (&warm_start.edges, tolerance), growth.leading, is_large)?;
        let (error, by_frequency) = indicator(&sweep, problem, reduced.feedthrough.len());
        if error <= tolerance {
            warm_start.edges.clone_from(&sweep.edges);
            let basis_size = Some(growth.projection.size());
            let effort = Effort {
                basis_size,
                factorisations: 2 * warm_start.stages.len(),
                error_indicator: error,
            };
            let transfer = Transfer::Reduced {
                system: Box::new(reduced),
                basis: growth.projection.into_basis(),
            };
            return Ok(Solution::new(transfer, sweep, effort, Some(warm_start)));
        }
        if growth.projection.size() >= MAX_BASIS {
            return Err(Error::not_converged(format!(
                "the reduced model's error indicator is still {error:.1e} with {MAX_BASIS} \
                 vectors, against a tolerance of {:.1e}",
                problem.tolerance
            ))
            .with_remedy(
                "raise analysis.tolerance, lower excitation.max_frequency, or set \
                 analysis.solver = \"direct\"",
            ));
        }
        tolerance = MARGIN * problem.tolerance;
        let gains = error < hoped_for.max(NEAR * tolerance);
        match warm_start.stages.last_mut().filter(|stage| gains && stage.steps < MAX_STEPS) {
            Some(stage) => {
                let checks = if error > FAR * tolerance { 2 } else { 1 };
                let steps = (STEPS_PER_CHECK * checks).min(MAX_STEPS - stage.steps);
                hoped_for = error * GAIN.powi((steps / STEPS_PER_CHECK) as i32);
                stage.steps += steps;
                growth.advance(steps);
            }
            None => {
                let stage =
                    Stage { omegas: quartiles(&sweep.omegas, &by_frequency), steps: LATER_STEPS };
                hoped_for = f64::INFINITY;
                growth.open(&stage)?;
                warm_start.stages.push(stage);
            }
        }
    }
}

struct Growth<'a, O> {
    system: &'a System<O>,
    drives: &'a Pencil<Drive<'a>>,
    /// A shift over its frequency.
    turn: Complex64,
    projection: Projection<'a, O>,
    /// Only the newest stage keeps its factors, which bounds the memory.
    open: Vec<Expansion<'a, O>>,
    /// The size of the basis without its newest vectors.
    leading: usize,
}

impl<O: Operator> Growth<'_, O> {
    /// Shifts that add nothing move towards the real axis, where a false resonance may hide. If they
    /// add nothing even there, the basis is exact where its error was thought to be worst.
    fn open(&mut self, stage: &Stage) -> Result<()> {
        let (before, mut turn) = (self.projection.size(), self.turn);
        loop {
            self.expand(stage.omegas.map(|omega| turn * omega))?;
            self.advance(stage.steps);
            turn.im /= 4.0;
            if self.projection.size() > before {
                return Ok(());
            } else if turn.im.abs() < NEAREST_SHIFT {
                self.leading = before;
                return Ok(());
            }
        }
    }

    fn expand(&mut self, shifts: [Complex64; 2]) -> Result<()> {
        self.open.clear();
        let expand = |index: usize| Expansion::new(self.system, self.drives, shifts[index]);
        let (Some(low), Some(high)) =
            join_if(self.system.operator.is_large(), || expand(0), || expand(1))
        else {
            return Err(Error::not_converged("the dynamic stiffness matrix is singular")
                .with_remedy("check that every material has mass and stiffness"));
        };
        self.open = vec![low, high];
        Ok(())
    }

    fn advance(&mut self, steps: usize) {
        let [low, high] = &mut self.open[..] else { return };
        let run = |expansion: &mut Expansion<O>| -> Vec<_> {
            (0..steps).map(|_| expansion.advance().to_vec()).collect()
        };
        let (low, high) = join_if(self.system.operator.is_large(), || run(low), || run(high));
        let mut sizes = vec![self.projection.size()];
        for (low, high) in low.into_iter().zip(high) {
            self.projection.add(low);
            self.projection.add(high);
            sizes.push(self.projection.size());
        }
        // Steps that add nothing are no sign that nothing is missing.
        let earlier = sizes.iter().rev().skip(STEPS_PER_CHECK).find(|&&size| size < sizes[steps]);
        self.leading = earlier.copied().unwrap_or(self.leading);
    }
}

/// Each column holds the outputs, the outputs from the `leading` vectors alone, and the
/// coordinates.
fn sweep(
    system: &ReducedSystem,
    problem: &FrequencyProblem,
    (edges, tolerance): (&[f64], f64),
    leading: usize,
    shares_work: bool,
) -> Result<Sweep> {
    let values = |omegas: &[f64]| {
        let [fine, coarse] = coordinates(system, omegas, leading);
        let direct = system.direct_outputs(omegas);
        let outputs =
            [&fine, &coarse].map(|states| system.outputs.times(omegas, states.as_ref()) + &direct);
        stack(&[&outputs[0], &outputs[1], &fine])
    };
    integrate(problem, edges, tolerance, |omegas| {
        if !shares_work {
            return Ok(values(omegas));
        }
        let (low, high) = omegas.split_at((omegas.len() / 2).next_multiple_of(LANES));
        let (mut low, high) = rayon::join(|| values(low), || values(high));
        let first = low.ncols();
        low.resize_with(low.nrows(), omegas.len(), |row, k| high[(row, k - first)]);
        Ok(low)
    })
}

/// The indicator, and how the difference is spread over the frequencies.
fn indicator(sweep: &Sweep, problem: &FrequencyProblem, output_count: usize) -> (f64, Vec<f64>) {
    let (mut worst, mut by_frequency) = (0.0_f64, vec![0.0; sweep.omegas.len()]);
    for row in 0..problem.quantities.len() {
        let pair = |k: usize| (sweep.values[(row, k)], sweep.values[(output_count + row, k)]);
        let difference = |k: usize| (pair(k).0 - pair(k).1).norm_sqr();
        let totals = sweep.totals(problem, row);
        let differences = integrals(&sweep.weights, difference);
        let changes = integrals(&sweep.weights, |k| pair(k).0.norm_sqr() - pair(k).1.norm_sqr());
        for measure in (0..ALLOWANCES.len()).filter(|&measure| totals[measure] > 0.0) {
            let scale = 1.0 / (totals[measure] * DIFFERENCE_ALLOWANCES[measure].powi(2));
            let change = changes[measure] / (2.0 * totals[measure] * ALLOWANCES[measure]);
            worst = worst.max(change.abs()).max((differences[measure] * scale).abs().sqrt());
            for (index, share) in by_frequency.iter_mut().enumerate() {
                *share += (scale * sweep.weights[index][measure] * difference(index)).abs();
            }
        }
    }
    (worst, by_frequency)
}

fn quartiles(omegas: &[f64], shares: &[f64]) -> [f64; 2] {
    let total: f64 = shares.iter().sum();
    let [low, high] = [0.25, 0.75].map(|level| {
        let mut sum = 0.0;
        let reached = shares.iter().position(|share| {
            sum += share;
            sum >= level * total
        });
        omegas[reached.unwrap_or(0)]
    });
    // Two expansions about one frequency would repeat each other.
    [low.min(0.8 * high), high]
}
