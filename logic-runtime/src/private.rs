//! What generated code needs. Nothing here is stable.

use std::any;

pub use logic_macros::{explain, logic, query};

pub use crate::heap::Text;
pub use crate::heap::shape::{ERR, Fields, NONE, OK, SOME, Shape};
pub use crate::heap::word::Word;
pub use crate::machine::api::*;
pub use crate::proof::ProofKind;
pub use crate::rows::facts::Row;
pub use crate::rows::literal::{Clauses, Hint, Literal, Loader};
pub use crate::site::Site;
pub use crate::typing::items::*;
pub use crate::typing::shapes::*;
pub use crate::typing::*;
pub use crate::value::decode::{Derived, Read, Reader, field};
pub use crate::value::encode::{Encode, Writer};
pub use crate::value::term::Term;
pub use crate::value::{Canonical, Logic};

use crate::answers::Answers;
use crate::error::Error;
use crate::heap::flat::Flat;
use crate::machine::query::{Body, Query};
use crate::proof::Proof;
use crate::rows::facts::Facts;
use crate::search::node::Node;
use crate::search::{Search, Solution};
use crate::value::encode::encode_input;
use crate::value::open::Answer;

// Under names that users' items cannot hide.
pub type Bool = bool;
pub type Char = char;
pub type F64 = f64;
pub type I128 = i128;
pub type Label = u32;
pub type Hash = u64;
pub type Index = usize;
pub use std::option::Option::{None, Some};
pub use std::result::Result::{Err, Ok};
pub use std::string::String;
pub use std::vec::Vec;

/// A row of the `facts` relation `R`.
pub fn row<R: Item>(values: &[&dyn Encode]) -> Row {
    Row::new(R::code().site.expect("a declared relation has a site"), values)
}

/// The Rust variables of a query, copied.
#[derive(Default)]
pub struct Captured {
    terms: Flat,
    refused: Option<Error>,
}

impl Captured {
    pub fn push<V: Encode + ?Sized>(&mut self, value: &V, as_chars: bool) {
        if let Err(error) = encode_input(value, as_chars, &mut self.terms) {
            self.refused = Some(error);
        }
        self.terms.end_scope();
    }
}

/// A compiled query whose answers are `X`.
pub struct Plan<X> {
    code: Next,
    parameters: usize,
    captured: Captured,
    read: fn(&mut Reader<'_>, Word) -> Result<X, Error>,
    body: Body,
}

pub fn plan<X>(
    _: Ty<X>,
    code: Next,
    parameters: usize,
    captured: Captured,
    read: fn(&mut Reader<'_>, Word) -> Result<X, Error>,
    body: impl Fn(&mut Machine, Label) -> Next + 'static,
) -> Plan<X> {
    Plan { code, parameters, captured, read, body: Box::new(body) }
}

pub fn parameter<X: Answer>(reader: &mut Reader<'_>, parameters: Word, index: usize) -> Result<X, Error> {
    X::read_answer(reader, reader.field(parameters, index))
}

impl<X: 'static> Plan<X> {
    fn into_node(self, facts: Option<&Facts>, explains: bool) -> Node {
        let Self { code, parameters, captured, read, body } = self;
        if let Some(error) = captured.refused.or_else(|| facts?.refused.clone()) {
            return Node::unit(Solution::error(error));
        }
        let read = Box::new(move |reader: &mut Reader<'_>, word, proof: Option<Proof>| {
            let answer = read(reader, word)?;
            Ok(match proof {
                Some(proof) => Box::new((answer, proof)) as Box<dyn any::Any>,
                None => Box::new(answer),
            })
        });
        Node::query(Query { code, body, captured: captured.terms, parameters, read, facts: facts.cloned(), explains })
    }
}

// rustc quotes this name and the next line when it cannot infer the strategy. The witness comes
// first so that an expected answer type is known while `build` is checked.
pub fn choose_a_strategy<Strategy, X: 'static>(
    answer: Ty<X>,
    facts: Option<&Facts>,
    build: impl FnOnce(Ty<X>) -> Plan<X>,
) -> Answers<Strategy, X>
where
    Strategy: Search, // write `let answers: Dfs<_> = query!(..)` or `query!(..).dfs()`
{
    Answers::new(build(answer).into_node(facts, false))
}

pub fn choose_a_strategy_to_explain<Strategy, X: 'static>(
    answer: Ty<X>,
    facts: Option<&Facts>,
    build: impl FnOnce(Ty<X>) -> Plan<X>,
) -> Answers<Strategy, (X, Proof)>
where
    Strategy: Search, // write `let answers: Dfs<_> = explain!(..)` or `explain!(..).dfs()`
{
    Answers::new(build(answer).into_node(facts, true))
}
