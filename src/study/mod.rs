//! The analyses. Each has one folder, which holds how it runs, its results and how they are shown;
//! `order` lists them.

mod analysis;
mod checkpoint;
pub mod cluster;
mod context;
mod convergence;
mod design;
mod estimate;
mod excitation;
mod first_passage;
mod fragility;
mod hazard;
pub mod model;
mod order;
mod permanent_displacement;
mod perturbation;
mod present;
mod progress;
pub mod pseudo_static;
mod rerun;
mod responses;
pub mod results;
pub mod sampling;
mod select;
mod simulation;
mod stationary;
pub mod sweep;
mod thrust_comparison;
mod time_history;
mod view;

pub use analysis::{Analysis, Study};
pub use context::Context;
pub use order::{ORDER, run};
pub use responses::{Analyses, ResponseResults, SoilResults};
pub use results::Results;
pub use view::Named;
