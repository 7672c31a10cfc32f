//! Modes and determinism: what a call makes ground, how many answers it has, and that it does not flounder.
//!
//! `fixpoint` finds a summary for each mode in the `inference` table. For one of them, `walk`
//! runs the clauses on a `store` of what is known of their terms, and gathers a `formula` of the tests
//! that they make on ground values. `cases` decides from those whether clauses overlap or miss a case.
//!
//! The macro sees no types and no other block. So a claim may rest on premises, which `promise`
//! gathers, and which `emit` has rustc check.

mod calls;
mod cases;
mod claim;
mod fixpoint;
mod formula;
mod inference;
mod mode;
mod promise;
mod store;
mod subject;
#[cfg(any(test, feature = "survey"))]
pub mod survey;
mod walk;
mod words;

use std::collections::HashSet;
use std::rc::Rc;

use self::calls::Calls;
pub use self::claim::{Claim, OutsideCall, TypeCheck, TypeFact};
use self::inference::{Inference, Trust};
pub use self::mode::Given;
pub use self::promise::Proof;
use self::promise::prove;
use crate::hir;
use crate::report::{Report, location};
use crate::syntax::{self, Declaration, Determinism, Node, Promise, print};

/// A promise that holds if rustc finds what the macro could not see.
pub struct Obligation<'a> {
    pub declaration: &'a Declaration,
    pub promise: &'a Promise,
    /// Ways to prove it, of which one must hold. The first is the likeliest.
    pub proofs: Vec<Proof<'a>>,
}

/// Proves the promises of a block, and gives what is left to check.
pub fn check<'a>(block: &'a hir::Block<'a>, report: &mut Report) -> Vec<Obligation<'a>> {
    let has_promises = block.procedures.iter().any(|procedure| !procedure.declaration.options.promises.is_empty());
    // After an error clauses may be missing, and with them any promise would seem to be broken.
    if !has_promises || report.has_errors() {
        return Vec::new();
    }
    let calls = Rc::new(Calls::new(block.source));
    let mut trusting = Inference::new(block, calls.clone(), Trust::All);
    let mut wary = [Trust::PlainCalls, Trust::None].map(|trust| Inference::new(block, calls.clone(), trust));
    let (mut obligations, mut reported) = (Vec::new(), HashSet::new());
    for (id, &hir::Procedure { declaration, .. }) in block.procedures.iter().enumerate() {
        for promise in &declaration.options.promises {
            match prove(&mut trusting, id, promise) {
                Ok(proof) => {
                    let has_supposed = proof.outside.iter().any(|(_, claim)| matches!(claim, Claim::Grounds(_)));
                    let others = wary.iter_mut().filter(|_| has_supposed).filter_map(|it| prove(it, id, promise).ok());
                    obligations.push(Obligation {
                        declaration,
                        promise,
                        proofs: [proof].into_iter().chain(others).collect(),
                    });
                }
                // One mistake can break several promises.
                Err((claim, cause)) if reported.insert((location(cause.at.0), cause.problem.clone())) => {
                    report.error(cause.at, message(declaration, promise, claim, &cause.problem, cause.advice));
                }
                Err(_) => {}
            }
        }
    }
    obligations
}

fn message(declaration: &Declaration, promise: &Promise, claim: Claim, problem: &str, advice: &str) -> String {
    let name = &declaration.name;
    let promised = match (claim, promise.determinism) {
        (Claim::Runs, _) => format!("that `{name}` needs no other inputs"),
        (Claim::Grounds(index), _) => match declaration.parameters.get(index) {
            Some((parameter, _)) => format!("that `{name}` makes `{parameter}` ground"),
            None => format!("that `{name}` gives a ground result"),
        },
        (_, Determinism::Det) => format!("that `{name}` has exactly one answer"),
        _ => format!("that `{name}` has at most one answer"),
    };
    format!("{problem}\n`{}` promises {promised}\n{advice}", print::promise(promise))
}

impl Obligation<'_> {
    /// The error for a claim about a call that its callee's modes do not bear out. `has_modes` says that it has some.
    pub fn refusal(&self, call: &OutsideCall<'_>, claim: Claim, has_modes: bool) -> String {
        let (goal, callee) = (words::goal(call.goal), print::tokens(&call.callee.path));
        let written = call
            .goal
            .call()
            .filter(|written| std::ptr::eq(*written, call.callee))
            .map_or(&[][..], syntax::Call::written_args);
        let argument = |index: usize| written.get(index).map(|term| words::goal(Node::Term(term)));
        let (problem, advice) = match claim {
            _ if !has_modes => (
                format!("`{callee}` is in another block, and declares no mode"),
                "give it a `#[det]`, `#[semidet]` or `#[nondet]`; one that calls a relation it is given has a mode only in its own block",
            ),
            Claim::Runs => {
                let open = (0..call.args.len()).filter(|&index| !call.args[index].is_ground()).filter_map(argument);
                let open = Some(words::list(&open.collect::<Vec<_>>())).filter(|open| !open.is_empty());
                let open = open.map(|open| format!(", where {open} may not be ground")).unwrap_or_default();
                let advice = "bind its inputs first, or declare that mode; what is lazy must be `det` to be called from another block";
                (format!("no mode of `{callee}` fits {goal}{open}"), advice)
            }
            Claim::Grounds(index) => {
                let argument = argument(index).unwrap_or_else(|| "its result".to_owned());
                (
                    format!("no mode of `{callee}` makes {argument} ground in {goal}"),
                    "bind that first, or declare it as an output",
                )
            }
            Claim::AtMostOne => {
                (format!("{goal} may have several answers"), "put `once` before it, or promise `nondet`")
            }
            Claim::Succeeds => (
                format!("{goal} may fail"),
                "provide for its failure with `if` or another clause, or promise `semidet`",
            ),
        };
        let claim = if matches!(claim, Claim::Grounds(_)) { Claim::Runs } else { claim };
        message(self.declaration, self.promise, claim, &problem, advice)
    }
}
