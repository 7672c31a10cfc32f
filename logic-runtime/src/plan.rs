//! What `query!` builds, and how that becomes `Answers`.

use std::any;
use std::rc::Rc;

use crate::answers::{Answers, Dfs};
use crate::error::Error;
use crate::failure::Failure;
use crate::heap::Word;
use crate::heap::flat::Flat;
use crate::machine::Machine;
use crate::machine::code::Next;
use crate::machine::query::{Body, Purpose, Query, SharedBody};
use crate::proof::Proof;
use crate::rows::facts::Facts;
use crate::search::node::Node;
use crate::search::{Search, Solution};
use crate::typing::Required;
use crate::value::decode::Reader;
use crate::value::encode::{Encode, encode_input};
use crate::witness::Ty;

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
    read: fn(&mut Reader<'_>, Word) -> Result<Required<X>, Error>,
    body: Body,
}

// rustc quotes the line of `body` when a Rust block moves a variable.
pub fn plan<X>(
    _: Ty<X>,
    code: Next,
    parameters: usize,
    captured: Captured,
    read: fn(&mut Reader<'_>, Word) -> Result<Required<X>, Error>,
    body: impl Fn(&mut Machine, u32) -> Next + 'static, // a Rust block may run many times: clone what it consumes
) -> Plan<X> {
    Plan { code, parameters, captured, read, body: Body::Local(Box::new(body)) }
}

/// As `plan`, for a query that can run on other threads.
pub fn shared_plan<X>(
    _: Ty<X>,
    code: Next,
    parameters: usize,
    captured: Captured,
    read: fn(&mut Reader<'_>, Word) -> Result<Required<X>, Error>,
    body: impl Fn(&mut Machine, u32) -> Next + Send + Sync + 'static, // a Rust block may run many times: clone what it consumes
) -> Plan<X> {
    Plan { code, parameters, captured, read, body: Body::Shared(SharedBody::new(body)) }
}

impl<X: 'static> Plan<X> {
    fn into_node(self, facts: Option<&Facts>, purpose: Purpose) -> Node {
        let Self { code, parameters, captured, read, body } = self;
        if let Some(error) = captured.refused.or_else(|| facts?.refused.clone()) {
            return Node::unit(Solution::error(error));
        }
        let read = move |reader: &mut Reader<'_>, word, proof: Option<Proof>| {
            let answer = read(reader, word)?.value;
            Ok(match proof {
                Some(proof) => Box::new((answer, proof)) as Box<dyn any::Any>,
                None => Box::new(answer),
            })
        };
        let (captured, facts) = (captured.terms, facts.cloned());
        Node::query(Rc::new(Query { code, body, captured, parameters, facts, purpose, read }))
    }
}

// rustc quotes this name and the line of the bound when it cannot infer the strategy. The
// witness comes first so that an expected answer type is known while `build` is checked.
pub fn choose_a_strategy<Strategy, X: 'static>(
    answer: Ty<X>,
    facts: Option<&Facts>,
    build: impl FnOnce(Ty<X>) -> Plan<X>,
) -> Answers<Strategy, X>
where
    Strategy: Search, // write `let answers: Dfs<_> = query!(..)` or `query!(..).dfs()`
{
    Answers::new(build(answer).into_node(facts, Purpose::Answers))
}

pub fn choose_a_strategy_to_explain<Strategy, X: 'static>(
    answer: Ty<X>,
    facts: Option<&Facts>,
    build: impl FnOnce(Ty<X>) -> Plan<X>,
) -> Answers<Strategy, (X, Proof)>
where
    Strategy: Search, // write `let answers: Dfs<_> = explain!(..)` or `explain!(..).dfs()`
{
    Answers::new(build(answer).into_node(facts, Purpose::Proofs))
}

pub fn ask_why_not<X: 'static>(
    answer: Ty<X>,
    facts: Option<&Facts>,
    build: impl FnOnce(Ty<X>) -> Plan<X>,
) -> Dfs<Failure> {
    Answers::new(build(answer).into_node(facts, Purpose::Failure))
}
