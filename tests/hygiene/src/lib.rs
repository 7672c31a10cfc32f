//! Correct programs, which must compile without a warning wherever they stand.
//!
//! One crate for each edition has this source, and knows the runtime only as `renamed`.
#![deny(warnings, missing_docs, clippy::pedantic)]
#![deny(
    missing_debug_implementations,
    rust_2018_idioms,
    trivial_casts,
    unreachable_pub,
    unused_qualifications,
    unused_results
)]
#![forbid(unsafe_code)]

/// Asserts that a query has these answers, depth-first.
#[cfg(test)]
macro_rules! answers {
    ($expected:expr, $($query:tt)*) => {
        assert_eq!(::renamed::query!($($query)*).dfs().to_vec().unwrap(), $expected)
    };
}

pub mod forms;
#[cfg(test)]
mod inference;
#[cfg(test)]
mod macros;
#[cfg(test)]
mod names;
#[cfg(test)]
mod places;
#[cfg(test)]
mod unwarned;
