//! What a rule must know of those after it: their guards, and which of them may apply as well.

use std::collections::BTreeSet;

use super::exclusion::{Exclusion, exclusion, name_test, shaped_argument};
use super::program::Program;
use crate::plan::rules::Rules;
use crate::plan::select::{Test, arguments};
use crate::plan::version::{Address, Opening, Rule};

/// How many later parts of a relation are searched for a rule's rivals.
const MAX_PARTS: usize = 16;
/// A guard that more rules ask for is worked out once.
const MAX_REPEATS: usize = 2;

/// The rules of a procedure, and the positions of the arguments that are free and that are ground.
pub(super) struct Rivalry<'p> {
    pub program: Program<'p>,
    pub address: Address,
    pub planned: &'p Rules,
    pub free: BTreeSet<usize>,
    pub ground: BTreeSet<usize>,
}

fn are_sure(exclusions: &[Exclusion]) -> bool {
    exclusions.iter().all(|&exclusion| exclusion > Exclusion::Likely)
}

impl Rivalry<'_> {
    /// Completes the rule that follows `earlier`. Returns whether it is expected to leave an alternative.
    pub fn complete(&self, rule: &mut Rule, earlier: &[Rule]) -> bool {
        let (index, is_plain) = (earlier.len(), matches!(rule.opening, Opening::Plain));
        let is_useful = |test: &&Test| arguments(test).is_disjoint(&self.free);
        rule.guard = self.planned.rules[index].guard.iter().filter(is_useful).cloned().collect();
        let repeats = earlier.iter().filter(|earlier| earlier.rivals.contains(&index)).count();
        rule.is_guard_shared = repeats > MAX_REPEATS && !rule.guard.is_empty();
        rule.may_fork_in_vain = is_plain && self.may_fork(index);

        let mut searches = false;
        // After a cut, rivals matter only to what the head has bound.
        if is_plain || matches!(rule.opening, Opening::Cut) && rule.binds {
            (index + 1..self.planned.rules.len()).for_each(|later| searches |= self.compare(rule, later));
        }
        if rule.binds {
            let names: Vec<Test> = rule.guard.iter().filter_map(name_test).collect();
            rule.guard.extend(names);
        }
        searches && is_plain
    }

    /// Notes how a rule is told from a later one. Returns whether nothing that it reads is likely to.
    fn compare(&self, rule: &mut Rule, later: usize) -> bool {
        let read: Vec<&Test> = rule.guard.iter().filter(|test| arguments(test).is_subset(&self.ground)).collect();
        let by_reading = self.exclusions(&read, later);
        let is_likely_rival = by_reading.contains(&Exclusion::None);
        // A head that binds must know of its rivals before it has read anything. Its guard has seen the shapes.
        let by_shape = |test: &Test| Some((shaped_argument(test)?, self.exclusions(&[test], later)));
        let found = if are_sure(&by_reading) && !rule.binds {
            by_reading
        } else if let Some((arg, found)) = rule.guard.iter().filter_map(by_shape).find(|(_, found)| are_sure(found)) {
            rule.if_unbound.extend((!self.ground.contains(&arg)).then_some(arg));
            found
        } else {
            rule.rivals.push(later);
            Vec::new()
        };
        rule.enums.extend(found.into_iter().filter_map(Exclusion::slot));
        is_likely_rival
    }

    /// How `own` tests exclude each clause that a later rule stands for.
    fn exclusions(&self, own: &[&Test], later: usize) -> Vec<Exclusion> {
        let guard = &self.planned.rules[later].guard;
        if *guard != [Test::NextPartMayMatch] {
            return vec![exclusion(own, guard, &self.planned.source[later])];
        }
        let (mut address, mut found) = (self.address, Vec::new());
        for _ in 0..MAX_PARTS {
            address = address.next_part();
            if self.program.form(address).is_none() {
                return found;
            }
            let Some((_, part)) = self.program.rules(address).filter(|_| !found.contains(&Exclusion::None)) else {
                break;
            };
            let clauses =
                part.rules.iter().zip(&part.source).filter(|(rule, _)| rule.guard != [Test::NextPartMayMatch]);
            found.extend(clauses.map(|(rule, source)| exclusion(own, &rule.guard, source)));
        }
        vec![Exclusion::None]
    }

    /// Whether the guards of a rule and of a later one may both pass, for all that the shapes of the arguments say.
    fn may_fork(&self, index: usize) -> bool {
        let Rules { rules, source, .. } = self.planned;
        let shapes: Vec<&Test> = rules[index].guard.iter().filter(|test| shaped_argument(test).is_some()).collect();
        let mut later = rules.iter().zip(source).skip(index + 1);
        later.any(|(rule, source)| exclusion(&shapes, &rule.guard, source) <= Exclusion::Likely)
    }
}
