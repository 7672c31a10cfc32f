//! Logic programming inside Rust: relations over your own types, checked at compile time, with
//! the search strategy chosen by type.
//!
//! ```
//! use logic_runtime::prelude::*;
//!
//! logic! {
//!     rel road(from: char, to: char);
//!     road('a', 'b');
//!     road('b', 'a');
//!     road('b', 'c');
//!
//!     rel route(from: char, to: char, stops: Vec<char>);
//!     route(here, here, []);
//!     route(from, to, [next, ..rest]) :- road(from, next), route(next, to, rest);
//! }
//!
//! // `Dfs` would go round the cycle for ever.
//! let routes: Bfs<_> = query!(|stops| route('a', 'c', stops));
//! assert_eq!(routes.first()?, Some(vec!['b', 'c']));
//! # Ok::<(), logic_runtime::Error>(())
//! ```
//!
//! | To | See |
//! |---|---|
//! | write rules | [`logic!`], [`#[derive(Logic)]`](derive@Logic), and the library: [`lists`], [`terms`], [`meta`], [`parse`], [`fd`], [`weights`] |
//! | ask, and bound the search | [`query!`], [`Answers`], [`ErrorKind`] |
//! | choose a strategy | [`Dfs`], [`Bfs`], [`Iddfs`], [`Cheapest`], [`Kanren`], [`Fair`], [`Diag`], `Par`, or your own [`Search`] |
//! | supply data at run time | [`Facts`] |
//! | see why, or why not | [`explain!`], [`why_not!`], [`Answers::trace`] |
//!
//! | Feature | Adds |
//! |---|---|
//! | `uuid`, `chrono` | `Uuid`; `DateTime<Utc>` and `NaiveDate`, as terms |
//! | `serde` | `Serialize` for [`Term`], [`Open`], [`Proof`] and [`Failure`], and both traits for [`Opaque`] |
//! | `parallel` | `Par`, which is `Dfs` on all cores |
//! | `stream` | `spawn`, which runs a query on a thread of its own, to be read by async code |
#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod answers;
mod budget;
#[allow(missing_docs, reason = "public only through the hidden module")]
mod by_type;
mod error;
mod failure;
mod hashing;
#[allow(missing_docs, reason = "public only through the hidden module")]
mod heap;
mod library;
#[allow(missing_docs, reason = "public only through the hidden module")]
mod machine;
mod macros;
#[allow(missing_docs, reason = "public only through the hidden module")]
mod plan;
mod proof;
mod registry;
#[allow(missing_docs, reason = "public only through the hidden module")]
mod rows;
pub mod search;
#[allow(missing_docs, reason = "public only through the hidden module")]
mod sharing;
#[allow(missing_docs, reason = "public only through the hidden module")]
mod site;
mod sorting;
#[cfg(feature = "stream")]
mod spawn;
mod trace;
#[allow(missing_docs, reason = "public only through the hidden module")]
mod typing;
mod value;
#[allow(missing_docs, reason = "public only through the hidden module")]
mod witness;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;

pub use logic_macros::Logic;

#[cfg(feature = "parallel")]
pub use self::answers::Par;
pub use self::answers::{Answers, Bfs, Cheapest, Dfs, Diag, Fair, Iddfs, Kanren, Levels, choose, guard, weigh};
pub use self::error::{Error, ErrorKind};
pub use self::failure::{Expectation, Failure, FailureKind};
pub use self::library::{fd, lists, meta, parse, terms, weights};
pub use self::proof::{Proof, ProofKind};
pub use self::rows::facts::{Facts, Row};
pub use self::search::Search;
#[cfg(feature = "stream")]
pub use self::spawn::{Spawned, spawn};
pub use self::trace::{Port, TraceEvent};
pub use self::value::Logic;
pub use self::value::opaque::Opaque;
pub use self::value::open::Open;
pub use self::value::rel::Rel;
pub use self::value::term::{Term, View};

/// All that most programs need: `use logic_runtime::prelude::*;`.
pub mod prelude {
    #[cfg(feature = "parallel")]
    pub use crate::Par;
    pub use crate::{
        Answers, Bfs, Cheapest, Dfs, Diag, Facts, Fair, Iddfs, Kanren, Logic, Opaque, Open, Rel, Search, Term, choose,
        explain, guard, logic, query, why_not,
    };
}
