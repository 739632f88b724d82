//! The random inputs of a case, taken together.

use crate::case::frame::{key, number, section};
use crate::support::units::RATIO;

section! {
    pub struct Correlation {
        /// The dotted keys of two random inputs.
        between: [String; 2] = key(),
        /// Their coefficient of correlation (Pearson's).
        coefficient: f64 = number(RATIO).at_least(-1.0).at_most(1.0),
    }
}
