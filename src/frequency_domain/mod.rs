//! The wall bonded to linear soil: its transfer functions, the iteration that softens the soil, and
//! the peaks of its random response.

pub mod equivalent_linear;
pub mod random_vibration;
pub mod solver;
