//! The solver against theory.
