//! Logic programming inside Rust.
#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod answers;
mod budget;
mod error;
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
mod site;
mod trace;
#[allow(missing_docs, reason = "public only through the hidden module")]
mod typing;
mod value;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;

pub use logic_macros::Logic;

pub use self::answers::{Answers, Bfs, Dfs, Diag, Fair, Iddfs, Levels, choose, guard};
pub use self::error::{Error, ErrorKind};
pub use self::library::{lists, parse, terms};
pub use self::proof::{Proof, ProofKind};
pub use self::rows::facts::{Facts, Row};
pub use self::search::Search;
pub use self::trace::{Port, TraceEvent};
pub use self::value::Logic;
pub use self::value::opaque::Opaque;
pub use self::value::open::Open;
pub use self::value::rel::Rel;
pub use self::value::term::{Term, View};

/// A map that costs nothing to create, for keys that users' data does not choose or that live briefly.
type Map<K, V> = hashbrown::HashMap<K, V, foldhash::fast::FixedState>;

/// All that most programs need: `use logic_runtime::prelude::*;`.
pub mod prelude {
    pub use crate::{
        Answers, Bfs, Dfs, Diag, Facts, Fair, Iddfs, Logic, Opaque, Open, Rel, Search, Term, choose, explain, guard,
        logic, query,
    };
}
