//! Studies that run the case again with other values: sweeps and design.

use crate::case::frame::{Json, choice, key, number, section};
use crate::support::units::RATIO;

pub const MAX_POINTS: usize = 10_000;

section! {
    pub struct Sweep {
        /// The one or two keys to vary. With two, every pair of values is run.
        parameters: Vec<Parameter> = key(),
        /// The dotted keys of the results to tabulate, in which `*` stands for any name. Left out:
        /// the main responses, factors of safety and reliability indices.
        outputs: Option<Vec<String>> = key(),
    }
}

choice!(
    pub enum Spacing {
        Linear = "linear",
        Logarithmic = "logarithmic",
    }
);

section! {
    pub struct Parameter {
        /// A dotted key of the case. On a random key, a number moves the `mean` and keeps `std` or
        /// `cov`; one that states no mean becomes fixed.
        key: String = key(),
        /// The values that it takes: numbers, quantities or choices.
        values: Option<Vec<Json>> = key().one_of("values"),
        /// The first and last of `count` values.
        between: Option<[Json; 2]> = key().one_of("values"),
        /// How many values `between` gives.
        count: usize = key().at_least(2.0).at_most(MAX_POINTS as f64).default(5),
        /// How they are spaced.
        spacing: Spacing = key().default("linear"),
    } with {
        /// The values to run, in SI where they are quantities.
        pub(crate) levels: Vec<Json>,
        pub(crate) unit: &'static str,
    }
}

section! {
    pub struct Design {
        /// The dotted key of the number to find.
        key: String = key(),
        /// The lowest and highest value to consider.
        between: [Json; 2] = key(),
        /// The least value that the result must have: a reliability index, unless `output` names
        /// something else.
        target: f64 = number(RATIO),
        /// The dotted key of the result. With `*` for any name, the lowest match counts. Left out:
        /// the lowest of the best estimates of an index.
        output: Option<String> = key(),
        /// How far above the target the result may end.
        tolerance: f64 = number(RATIO).positive().default(0.01),
    } with {
        /// `between` in SI, rising.
        pub(crate) bounds: [f64; 2],
        pub(crate) unit: &'static str,
    }
}
