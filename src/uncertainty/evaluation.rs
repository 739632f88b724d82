//! What the methods ask of a function: outputs for given inputs, or the reason why there are none.

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

/// A function's outputs at one point.
pub type Evaluation = Result<Vec<f64>, Rejection>;

/// Why a function has no outputs at a point.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Rejection {
    /// The class of the cause.
    pub kind: RejectionKind,
    /// The cause in words.
    pub cause: String,
}

/// The class of a rejected point.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum RejectionKind {
    /// An input lies outside its physical range.
    Unphysical,
    /// The analysis found no solution.
    NotConverged,
}

impl Rejection {
    /// An input lies outside its physical range.
    pub fn unphysical(cause: impl Into<String>) -> Self {
        Self { kind: RejectionKind::Unphysical, cause: cause.into() }
    }

    /// The analysis found no solution.
    pub fn not_converged(cause: impl Into<String>) -> Self {
        Self { kind: RejectionKind::NotConverged, cause: cause.into() }
    }
}

/// Evaluates points in parallel. Of several errors it returns the first, whatever the threads do.
pub(super) fn evaluate_all<T: Send, E: Send>(
    count: usize,
    evaluate: impl Fn(usize) -> Result<T, E> + Sync + Send,
) -> Result<Vec<T>, E> {
    (0..count).into_par_iter().map(evaluate).collect::<Vec<_>>().into_iter().collect()
}
