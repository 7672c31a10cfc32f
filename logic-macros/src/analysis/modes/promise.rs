//! Proving what `#[det]`, `#[semidet]` and `#[nondet]` say.

use std::collections::HashSet;
use std::rc::Rc;

use super::claim::{Cause, Claim, Column, OutsideCall, Premise, TypeCheck};
use super::fixpoint::infer;
use super::inference::Inference;
use super::mode::{Given, ModeId};
use crate::hir::ProcedureId;
use crate::syntax::{Determinism, Promise};

/// What is left for rustc to check.
#[derive(Default)]
pub struct Proof<'a> {
    pub outside: Vec<(Rc<OutsideCall<'a>>, Claim)>,
    pub types: Vec<TypeCheck<'a>>,
    pub columns: Vec<Column<'a>>,
    pub fails_late: bool,
}

/// The claims that make up a promise. All but success are proved for any terms in place of the outputs,
/// so that a caller can count on them when it passes a pattern.
fn claims(inference: &mut Inference<'_>, procedure: ProcedureId, promise: &Promise) -> Vec<(ModeId, Claim)> {
    let declaration = inference.block.procedures[procedure].declaration;
    let (inputs, outputs) = declaration.directions(promise);
    let args = |other| {
        (0..declaration.total_arity()).map(|at| if inputs.contains(&at) { Given::Ground } else { other }).collect()
    };
    let general = infer(inference, procedure, args(Given::Unknown));
    let mut claims = vec![(general, Claim::Runs)];
    claims.extend(outputs.into_iter().map(|output| (general, Claim::Grounds(output))));
    if promise.determinism != Determinism::Nondet {
        claims.push((general, Claim::AtMostOne));
    }
    if promise.determinism == Determinism::Det && !declaration.options.allow_unproved_success {
        claims.push((infer(inference, procedure, args(Given::Fresh)), Claim::Succeeds));
    }
    claims
}

/// Otherwise gives the first claim that does not hold, and why.
pub fn prove<'a>(
    inference: &mut Inference<'a>,
    procedure: ProcedureId,
    promise: &Promise,
) -> Result<Proof<'a>, (Claim, Cause)> {
    let mut pending = claims(inference, procedure, promise);
    if let Some(broken) =
        pending.iter().find_map(|&(mode, claim)| Some((claim, inference.summary(mode).cause(claim)?.clone())))
    {
        return Err(broken);
    }
    let mut proof = Proof { fails_late: inference.summary(pending[0].0).fails_late, ..Proof::default() };
    let (mut seen, mut asked): (HashSet<_>, _) = (pending.iter().copied().collect(), HashSet::new());
    while let Some((mode, claim)) = pending.pop() {
        for premise in inference.summary(mode).premises(claim) {
            match premise {
                &Premise::Inferred(mode, claim) => pending.extend(seen.insert((mode, claim)).then_some((mode, claim))),
                Premise::Outside(call, claim) => {
                    let is_new = asked.insert((std::ptr::from_ref(call.callee), call.args.clone(), *claim));
                    proof.outside.extend(is_new.then(|| (call.clone(), *claim)));
                }
                Premise::Type(check) => proof.types.push(check.clone()),
                &Premise::GroundColumn(column) => proof.columns.push(column),
            }
        }
    }
    // A call that fits no mode at all is the first thing to say.
    proof.outside.sort_by_key(|&(_, claim)| claim);
    Ok(proof)
}
