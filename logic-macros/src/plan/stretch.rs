//! Cutting a rule at its jumps, and what a frame must hold across each.

use std::collections::BTreeSet;

use super::flat::Op;
use super::matching::{Build, Matcher, Step};
use super::pattern::{ProcId, SiteId, Target};
use crate::syntax::VarId;

/// The part of a rule from one jump to the next.
pub struct Stretch {
    /// The variables that it needs from the stretch before, which a frame holds.
    pub live: Vec<VarId>,
    /// How many of the rule's operations are still to run when it begins.
    pub(super) remaining: usize,
    pub steps: Vec<Step>,
    /// Without one, it returns to the top frame.
    pub call: Option<Call>,
}

pub struct Call {
    pub target: Target,
    pub args: Vec<Build>,
    /// The call is put off until these computed values are known.
    pub waits: Option<(Vec<VarId>, SiteId)>,
    /// It goes straight back to choosing among this procedure's rules.
    pub loops: bool,
}

pub(super) fn live(set: &BTreeSet<VarId>, later: &[Op]) -> BTreeSet<VarId> {
    later.iter().flat_map(Op::vars).filter(|id| set.contains(id)).collect()
}

/// Cuts `ops` at each jump. `given` are the variables that the rule's region did not make.
pub(super) fn stretches(id: ProcId, given: &BTreeSet<VarId>, mut matcher: Matcher, mut ops: &[Op]) -> Vec<Stretch> {
    let mut stretches: Vec<Stretch> = Vec::new();
    loop {
        let (live_before, remaining) = (matcher.set.iter().copied().collect(), ops.len());
        // The trampoline wakes goals, and they must run before a commit. So one can only begin a later stretch.
        if let [Op::Commit, rest @ ..] = ops
            && !stretches.is_empty()
        {
            matcher.push(Step::Commit(matcher.set.difference(given).copied().collect()));
            ops = rest;
        }
        let end = ops.iter().position(|op| matches!(op, Op::Commit | Op::Call { .. })).unwrap_or(ops.len());
        ops[..end].iter().for_each(|op| matcher.op(op));
        ops = &ops[end..];
        let mut call = None;
        if let [Op::Call { target, args, waits }, rest @ ..] = ops {
            let loops = stretches.is_empty() && *target == Target::Proc(id);
            (call, ops) =
                (Some(Call { target: *target, args: matcher.values(args), waits: waits.clone(), loops }), rest);
        }
        stretches.push(Stretch { live: live_before, remaining, steps: matcher.steps, call });
        if ops.is_empty() {
            return stretches;
        }
        matcher = Matcher::new(live(&matcher.set, ops));
    }
}
