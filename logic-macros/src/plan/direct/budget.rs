//! How much direct code a block gets. It doubles the time to compile, and a large block is slow already.

use std::collections::BTreeSet;

use super::program::Program;
use crate::plan::version::Address;

/// A block has room for this many rules, general and direct together, where each mode counts.
const ROOM: usize = 1500;
/// Even the largest block has this much, for its small loops.
const LEAST: usize = 60;

/// How many rules of direct code the block may have.
pub(super) fn allowance(program: Program<'_>) -> usize {
    ROOM.saturating_sub((0..program.0.len()).map(|relation| rules_of(program, relation)).sum()).max(LEAST)
}

fn rules_of(program: Program<'_>, relation: usize) -> usize {
    let procs = program
        .units(relation)
        .flat_map(|(part, unit)| (0..unit.procs.len()).map(move |proc| Address { relation, part, proc }));
    procs.filter_map(|address| program.rules(address)).map(|(_, rules)| rules.source.len()).sum()
}

/// The relations that have no more than `allowance` rules, with all that they lead to.
pub(super) fn affordable(program: Program<'_>, allowance: usize) -> BTreeSet<usize> {
    let all = 0..program.0.len();
    let sizes: Vec<usize> = all.clone().map(|relation| rules_of(program, relation)).collect();
    if sizes.iter().sum::<usize>() <= allowance {
        return all.collect();
    }
    let callees: Vec<BTreeSet<usize>> = all.clone().map(|relation| program.callees(relation).collect()).collect();
    let fits = |&root: &usize| {
        let (mut seen, mut pending, mut size) = (BTreeSet::from([root]), vec![root], 0);
        while let Some(relation) = pending.pop().filter(|_| size <= allowance) {
            size += sizes[relation];
            pending.extend(callees[relation].iter().filter(|&&callee| seen.insert(callee)));
        }
        size <= allowance
    };
    all.filter(fits).collect()
}
