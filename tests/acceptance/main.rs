//! End-to-end tests, through the command and the public library.

mod answers;
mod case_errors;
mod case_reading;
mod checkpoints;
mod command;
mod compatibility;
mod folder;
mod harness;
mod library;
mod main_job;
mod manual;
mod meshes;
mod misreading;
mod nonlinear;
mod nonlinear_sampling;
mod peers;
mod permanent;
mod pseudo_static;
mod real_sites;
mod records;
mod report;
mod sampling;
mod shaking;
mod slips;
mod studies;
mod unbounded;
