//! Finding summaries that the clauses bear out.
//!
//! A summary starts by claiming everything, and is weakened until they do. Each claim can only be
//! broken by a finite run, so one that is still there then holds, by induction on that run.

use super::claim::Claim;
use super::inference::Inference;
use super::mode::{Callable, Given, Mode, ModeId};
use super::walk;
use crate::hir::ProcedureId;

/// Infers a mode of a procedure, and all that it depends on.
pub fn infer(inference: &mut Inference<'_>, procedure: ProcedureId, args: Vec<Given>) -> ModeId {
    let first_new = inference.count();
    let wanted = inference.enter(Mode { callee: Callable::Procedure(procedure), args });
    // What is ground decides the order of goals. So that is settled before any answers are counted.
    settle(inference, |claim| matches!(claim, Claim::Runs | Claim::Grounds(_)));
    (first_new..inference.count()).for_each(|id| inference.make_due(id));
    settle(inference, |_| true);
    wanted
}

/// Weakens the `wanted` claims until they all hold.
fn settle(inference: &mut Inference<'_>, wanted: fn(Claim) -> bool) {
    while let Some(id) = inference.next_due() {
        let summary = walk::summarise(inference, id, wanted);
        inference.weaken(id, summary, wanted);
    }
}
