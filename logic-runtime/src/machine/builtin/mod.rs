//! The goals that are no clauses: arithmetic, `in`, Rust blocks, calls of values, gathering, optima, inspection and weights.

mod aggregate;
mod apply;
pub(crate) mod arithmetic;
mod each;
mod gather;
mod host;
pub(crate) mod inspect;
mod iterate;
mod members;
pub(crate) mod meta;
pub(crate) mod optimum;
pub(crate) mod terms;
mod texts;
pub(crate) mod weight;

pub use self::aggregate::{AGGREGATE, AGGREGATED, Aggregate};
pub use self::each::{ELEMENTS, RANGE};
pub(super) use self::gather::Bags;
pub use self::gather::{COLLECT, COLLECTED, WITNESS};
pub use self::host::Readable;
pub(super) use self::iterate::Iterations;
pub(super) use self::texts::Texts;

/// What the builtins keep for a whole query.
#[derive(Default)]
pub(super) struct Builtins {
    /// Tells this query's lambdas from another's. Zero until one is made.
    identity: i64,
    /// What the inputs of the latest Rust block own.
    input_bytes: usize,
}
