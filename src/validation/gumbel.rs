//! The Gumbel levels that Li, Li & Kong (2010) derive from their own means and standard deviations.

use super::{Table, Tolerance};
use crate::Result;
use crate::frequency_domain::random_vibration::Gumbel;

const INDICES: [f64; 4] = [1.5, 2.0, 2.5, 3.0];

/// A mean and a standard deviation of their Table 11, and its levels in their Tables 12 and 13.
const PUBLISHED: [(f64, f64, [f64; 4]); 3] = [
    (4.02, 3.91, [10.40, 13.74, 17.74, 22.50]),
    (2.56, 2.53, [6.69, 8.85, 11.43, 14.52]),
    (1118.08, 839.95, [2489.81, 3208.79, 4067.15, 5091.88]),
];

pub fn tables() -> Result<Vec<Table>> {
    let mut table = Table::new("The Gumbel tables of Li, Li & Kong (2010)", "Published");
    table.note(
        "The levels of their Tables 12 and 13 follow from the peak statistics of their Table 11 \
         alone, so these rows test the Gumbel model and no mesh. The column that Table 11 calls \
         variance has to be read as a standard deviation. Their levels at an index of 4 are left \
         out: they lie 4 to 5% below what their own formula gives.",
    );
    for (mean, std, levels) in PUBLISHED {
        for (index, level) in INDICES.into_iter().zip(levels) {
            let quantity = format!("Mean {mean}, standard deviation {std}: level at index {index}");
            table.check(
                quantity,
                level,
                Gumbel { mean, std }.level_at(index),
                Tolerance::Relative(0.006),
            );
        }
    }
    Ok(vec![table])
}
