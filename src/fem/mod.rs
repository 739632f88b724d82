//! The plane-strain model of wall and soil, with time dependence exp(iωt):
//!
//! ```text
//! (K + iωC − ω²M) u = −M r a + B(ω) u_ff        y = H(ω) u + d a
//! ```
//!
//! u is relative to the input motion a, and u_ff is the motion of the free-field columns.
//! Every matrix is a sum of [`Term`]s: a part that depends on the mesh alone, in the
//! [`Discretisation`], times a [`Coefficient`] that depends on one element's material alone.

mod added_mass;
mod boundary;
mod dense_operator;
mod discretisation;
mod element;
mod extras;
mod free_field;
mod front_field;
mod layers;
mod numbering;
mod operator;
mod probe;
mod response;
mod response_name;
mod shape;
mod strain;
mod system;
mod term;
#[cfg(test)]
mod tests;

pub use boundary::{Base, Boundaries, Sides};
pub use dense_operator::DenseOperator;
pub use discretisation::Discretisation;
pub use extras::Extras;
pub use free_field::{ColumnFactor, FreeFieldTerms};
pub use front_field::{FrontField, FrontFieldTerms};
pub use operator::{Operator, SparseOperator};
pub use probe::{Axis, Probe, locate, on_edges, on_surface};
pub use response::Output;
pub use response_name::{Quantity, Response};
pub use strain::{Slice, StrainPoints};
pub use system::{Attachment, Drive, System};
pub use term::{Coefficient, Damping, Entry, Kind, Part, Pencil, Term, Weights};
