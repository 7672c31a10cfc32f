//! The order in which a rule joins new rows of one of its atoms with the rest.

use super::relation::{FEW_ROWS, Relation};
use super::rule::{Atom, Calculation, Goal, Test, has, ready_test};
use crate::machine::builtin::arithmetic::Comparison;

pub(super) struct Plan {
    /// The first reads the new rows.
    pub(super) steps: Vec<Step>,
    /// Each derived relation that it reads, with a size at which the order is to be chosen again.
    expiry: Vec<(usize, u32)>,
}

pub(super) enum Step {
    Read(Read),
    Absent(Read),
    Differ([usize; 2]),
    Compare(Comparison, [usize; 2]),
    Calculate(&'static Calculation),
    /// The result is known already.
    Verify(&'static Calculation),
}

/// Each pair is a column and a slot.
pub(super) struct Read {
    pub(super) relation: usize,
    /// Those of `key`.
    pub(super) columns: u64,
    pub(super) key: Vec<(usize, usize)>,
    pub(super) binds: Vec<(usize, usize)>,
    /// They come after `binds`.
    pub(super) checks: Vec<(usize, usize)>,
}

impl Read {
    /// Looks an atom up by `columns`, once the slots in `known` are.
    fn new(atom: &Atom, columns: u64, mut known: u64) -> Self {
        let (key, binds, checks) = Default::default();
        let mut read = Self { relation: atom.relation, columns, key, binds, checks };
        for (column, &slot) in atom.args.iter().enumerate() {
            let part = match (has(columns, column), has(known, slot)) {
                (true, _) => &mut read.key,
                (false, true) => &mut read.checks,
                (false, false) => &mut read.binds,
            };
            part.push((column, slot));
            known |= 1 << slot;
        }
        read
    }
}

impl Plan {
    /// Takes each test as soon as it can run, and else the atom that is expected to give the fewest rows.
    pub(super) fn new(
        relations: &[Relation],
        first: &Atom,
        mut guard: Option<&Atom>,
        mut pending: Vec<&'static Goal>,
        constants: u64,
    ) -> Self {
        let mut plan = Self { steps: vec![Step::Read(Read::new(first, 0, constants))], expiry: Vec::new() };
        let mut known = constants | first.slots();
        loop {
            if let Some(at) = ready_test(&pending, known) {
                let goal = pending.remove(at);
                plan.steps.extend(test(goal, known));
                known |= goal.outputs();
                continue;
            }
            let calls = pending.iter().enumerate().filter_map(|(at, goal)| Some((Some(at), goal.as_call()?)));
            let fanout = |atom: &Atom| relations[atom.relation].fanout(atom.bound(known));
            let candidates = guard.map(|atom| (None, atom)).into_iter().chain(calls);
            let Some((at, atom)) = candidates.min_by(|a, b| fanout(a.1).total_cmp(&fanout(b.1))) else { return plan };
            plan.read(relations, atom, known);
            known |= atom.slots();
            match at {
                Some(at) => drop(pending.remove(at)),
                None => guard = None,
            }
        }
    }

    fn read(&mut self, relations: &[Relation], atom: &Atom, known: u64) {
        let derived = relations[atom.relation].as_derived();
        let columns = if derived.is_some_and(|it| it.taken <= FEW_ROWS) { 0 } else { atom.bound(known) };
        self.steps.push(Step::Read(Read::new(atom, columns, known)));
        self.expiry.extend(derived.map(|it| (atom.relation, it.taken.saturating_mul(2).max(FEW_ROWS))));
    }

    pub(super) fn has_expired(&self, relations: &[Relation]) -> bool {
        self.expiry.iter().any(|&(relation, size)| relations[relation].as_derived().is_some_and(|it| it.taken > size))
    }
}

fn test(goal: &'static Goal, known: u64) -> Option<Step> {
    let Goal::Test(test) = goal else { return None };
    Some(match test {
        Test::Absent(atom, columns) => Step::Absent(Read::new(atom, *columns, known)),
        Test::Differ(operands) => Step::Differ(*operands),
        Test::Compare(comparison, operands) => Step::Compare(*comparison, *operands),
        Test::Calculate(calculation) if has(known, calculation.result) => Step::Verify(calculation),
        Test::Calculate(calculation) => Step::Calculate(calculation),
    })
}
