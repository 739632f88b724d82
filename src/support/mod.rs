//! What every layer needs: errors and warnings, text, units, roots and interpolation.

pub mod error;
pub mod interpolation;
pub mod parallel;
pub mod roots;
pub mod table;
pub mod text;
pub mod units;
pub mod warning;
