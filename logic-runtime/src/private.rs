//! What generated code needs. Nothing here is stable.

pub use logic_macros::{explain, logic, query, why_not};

pub use crate::answers::with_strategy;
pub use crate::heap::flat::atom::Traits;
pub use crate::heap::shape::{ERR, Fields, NONE, OK, OwnOrder, SOME, Shape};
pub use crate::heap::word::Word;
pub use crate::heap::{Integer, LongName, Text};
pub use crate::machine::api::*;
pub use crate::plan::{Captured, plan, shared_plan};
pub use crate::proof::ProofKind;
pub use crate::rows::clauses::Clauses;
pub use crate::rows::facts::Row;
pub use crate::rows::literal::{Hint, Literal, Loader};
#[cfg(feature = "parallel")]
pub use crate::search::parallel::with_eager_division;
pub use crate::sharing::Sendable;
pub use crate::site::{Site, SiteKind};
pub use crate::typing::detect::{Detect, Seen, Undetected, kind};
pub use crate::typing::items::{Count, Signature, called, code_at, remaining, signature, spare};
pub use crate::typing::modes::{Determinism, Modes, all, of_facts};
pub use crate::typing::scalars::Scalar;
pub use crate::typing::shapes::{Unseen, parameters};
pub use crate::typing::{Any, Erased, Required, Same};
pub use crate::typing::{catch, elements, list, option, reads, relation, result, same, ty, type_of, value, writes};
pub use crate::value::canonical::{NoSingles, Plain};
pub use crate::value::convert::{Converter, OpaqueType, learn_converted};
pub use crate::value::decode::{Codec, Derived, Read, Reader};
pub use crate::value::encode::Writer;
pub use crate::value::lend::lend;
pub use crate::value::opaque::Opaque;
pub use crate::value::own_order::{Instance, Instances, order_of_instances};
pub use crate::value::term::Term;
pub use crate::value::{Canonical, Logic};
pub use crate::witness::Ty;

use crate::rows::facts::Facts;

/// What error messages name. For an item that is exported this deep, rustc prints where it is defined
/// rather than a path through this module.
pub mod check {
    pub use crate::machine::Readable;
    pub use crate::plan::{ask_why_not, choose_a_strategy, choose_a_strategy_to_explain};
    pub use crate::typing::Callable;
    pub use crate::typing::items::{Arity, GoalArity, Item, PartialArity};
    pub use crate::typing::items::{Assumable, Function, Grammar, Relation};
    pub use crate::typing::items::{Assumption, Goal, Nonterminal, Value};
    pub use crate::typing::modes::{AlwaysOrdered, Closed, ExactOrder, Keyed, Unique};
    pub use crate::typing::opaques::{CapturedOpaque, DeclaredOpaque};
    pub use crate::typing::scalars::{Discrete, Number, Whole};
    pub use crate::typing::shapes::{Field, Pattern, Shaped};
    pub use crate::value::encode::Encode;
    pub use crate::value::opaque::Atomic;
    pub use crate::value::open::Answer;
}

// Under names that users' items cannot hide.
pub type Bool = bool;
pub type Char = char;
pub type F32 = f32;
pub type F64 = f64;
pub type I128 = i128;
pub type Label = u32;
pub type Hash = u64;
pub type Usize = usize;
pub type Store<'a> = &'a Facts;
pub use std::clone::Clone;
pub use std::cmp::{Eq, Ord, PartialOrd};
pub use std::convert::From;
pub use std::default::Default;
pub use std::fmt::Debug;
pub use std::hash::{BuildHasher, Hash as Hashable};
pub use std::iter::IntoIterator;
pub use std::marker::Sized;
pub use std::ops::{Fn, FnMut};
pub use std::option::Option::{self, None, Some};
pub use std::result::Result::{Err, Ok};
pub use std::string::String;
pub use std::vec::Vec;

/// A row of the `facts` relation `R`.
pub fn row<R: check::Item>(values: &[&dyn check::Encode]) -> Row {
    Row::new(R::code().site.expect("a declared relation has a site"), values)
}
