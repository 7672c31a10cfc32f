//! `Logic` for the types of the standard library, and of the crates that features name.

mod compounds;
mod pointers;
mod scalars;
mod sequences;
