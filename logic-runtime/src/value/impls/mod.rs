//! `Logic` for the types of the standard library, and of the crates that features name.

mod collections;
mod compounds;
mod packed;
mod path;
mod pointers;
mod scalars;
mod sequences;
