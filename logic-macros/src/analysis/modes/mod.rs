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
pub use self::claim::{Claim, Column, OutsideCall, TypeCheck, TypeFact};
use self::inference::{Inference, Trust};
pub use self::mode::Given;
pub use self::promise::Proof;
use self::promise::prove;
use crate::hir;
use crate::report::Report;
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
                    let has_supposed = !proof.columns.is_empty()
                        || proof.outside.iter().any(|(_, claim)| matches!(claim, Claim::Grounds(_)));
                    let others = wary.iter_mut().filter(|_| has_supposed).filter_map(|it| prove(it, id, promise).ok());
                    obligations.push(Obligation {
                        declaration,
                        promise,
                        proofs: [proof].into_iter().chain(others).collect(),
                    });
                }
                // One mistake can break several promises.
                Err((claim, cause)) if reported.insert(cause.origin()) => {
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
        (Claim::Runs, _) => format!("that `{name}` can run when only its inputs are ground"),
        (Claim::Grounds(index), _) => match declaration.parameters.get(index) {
            Some((parameter, _)) => format!("that `{name}` makes `{parameter}` ground"),
            None => format!("that `{name}` gives a ground result"),
        },
        (_, Determinism::Det) => format!("that `{name}` has exactly one answer"),
        _ => format!("that `{name}` has at most one answer"),
    };
    format!("{problem}\n`{}` promises {promised}\n{advice}", print::promise(promise))
}

/// Why the modes of a callee in another block do not bear out a claim.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fault {
    NoModes,
    /// It may leave a lazy call, and has no `det` mode that fits.
    Lazy,
    Unfit,
}

impl Obligation<'_> {
    /// The error for a column that was supposed to be ground.
    pub fn open_column(&self, &(facts, column): &Column<'_>) -> String {
        let (name, column) = (&facts.name, &facts.parameters[column].0);
        let problem = format!("rows of `{name}` may have variables in `{column}`, whose type may hold a `Term`");
        let promise = print::promise(self.promise);
        format!(
            "{problem}\n`{promise}` needs it to be ground\ngive the column a type with no `Term`, `Rel`, `dyn` or cell in it"
        )
    }

    /// The error for a claim about a call that its callee's modes do not bear out.
    pub fn refusal(&self, call: &OutsideCall<'_>, claim: Claim, fault: Fault) -> String {
        let (goal, callee) = (words::goal(call.goal), print::tokens(&call.callee.path));
        let written = call
            .goal
            .call()
            .filter(|written| std::ptr::eq(*written, call.callee))
            .map_or(&[][..], syntax::Call::written_args);
        let argument = |index: usize| written.get(index).map(|term| words::goal(Node::Term(term)));
        let (problem, advice) = match claim {
            _ if fault == Fault::NoModes => (
                format!("`{callee}` is in another block, and declares no mode"),
                "give it a `#[det]`, `#[semidet]` or `#[nondet]`; one that calls a relation it is given has a mode only in its own block",
            ),
            _ if fault == Fault::Lazy => (
                format!("{goal} may leave a lazy call that fails later, and no `det` mode of `{callee}` fits it"),
                "declare such a mode, or put both in one block",
            ),
            Claim::Runs => {
                let open = (0..call.args.len()).filter(|&index| !call.args[index].is_ground()).filter_map(argument);
                let open = Some(words::list(&open.collect::<Vec<_>>())).filter(|open| !open.is_empty());
                let open = open.map(|open| format!(", where {open} may not be ground")).unwrap_or_default();
                let advice = "bind its inputs first, or declare that mode";
                (format!("no mode of `{callee}` fits {goal}{open}"), advice)
            }
            Claim::Grounds(index) => {
                let argument = argument(index).unwrap_or_else(|| "its result".to_owned());
                (
                    format!("no mode of `{callee}` makes {argument} ground in {goal}"),
                    "bind that first, or declare it as an output",
                )
            }
            Claim::AtMostOne => (format!("{goal} may have several answers"), words::USE_ONCE),
            Claim::Succeeds => (format!("{goal} may fail"), words::PROVIDE),
        };
        let claim = if matches!(claim, Claim::Grounds(_)) { Claim::Runs } else { claim };
        message(self.declaration, self.promise, claim, &problem, advice)
    }
}
