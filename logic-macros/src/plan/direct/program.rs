//! A planned block, as direct code sees it: where a call leads, and what can have direct code at all.

use crate::hir::ProcedureId;
use crate::plan::entry::Entry;
use crate::plan::flat::{self, Op};
use crate::plan::pattern::{Pattern, Target};
use crate::plan::rules::Rules;
use crate::plan::unit::{Body, Named, Unit};
use crate::plan::version::Address;
use crate::plan::{Form, Relation};
use crate::syntax::Kind;

/// The code of a rule nests once for each call, and so does its planning.
const MAX_CALLS: usize = 32;
const MAX_OPERATIONS: usize = 160;
/// A fact with a larger term spends its time building that, and is not worth compiling twice.
const MAX_FACT_SIZE: usize = 40;

impl Address {
    pub(super) fn of(relation: ProcedureId) -> Self {
        Self { relation, part: 0, proc: 0 }
    }

    pub(super) fn next_part(self) -> Self {
        Self { part: self.part + 1, proc: 0, ..self }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Program<'p>(pub &'p [Relation<'p>]);

impl<'p> Program<'p> {
    pub fn form(self, address: Address) -> Option<&'p Form<'p>> {
        self.0[address.relation].parts.get(address.part).map(|part| &part.form)
    }

    pub fn unit(self, address: Address) -> Option<&'p Unit<'p>> {
        if let Form::Code(unit) = self.form(address)? { Some(unit) } else { None }
    }

    /// The parts of a relation that are code.
    pub fn units(self, relation: ProcedureId) -> impl Iterator<Item = (usize, &'p Unit<'p>)> {
        (0..self.0[relation].parts.len())
            .filter_map(move |part| Some((part, self.unit(Address { relation, part, proc: 0 })?)))
    }

    /// The other relations of the block that one calls.
    pub fn callees(self, relation: ProcedureId) -> impl Iterator<Item = ProcedureId> {
        let named = self.units(relation).flat_map(|(_, unit)| unit.callees.values());
        named.filter_map(Named::local).filter(move |&id| id != relation)
    }

    pub fn rules(self, address: Address) -> Option<(Entry, &'p Rules)> {
        let (entry, body) = &self.unit(address)?.procs[address.proc];
        if let Body::Rules(rules) = body { Some((*entry, rules)) } else { None }
    }

    pub fn ops(self, address: Address) -> impl Iterator<Item = &'p Op> {
        self.rules(address).into_iter().flat_map(|(_, rules)| &rules.source).flat_map(|rule| &rule.ops)
    }

    /// What a call in the unit of `caller` names, if it names an item.
    pub fn named(self, caller: Address, target: Target) -> Option<&'p Named> {
        let (Target::Item(slot) | Target::Equations(slot)) = target else { return None };
        self.unit(caller)?.callees.get(&slot)
    }

    /// Where a call leads, if that is in this block.
    pub fn callee(self, caller: Address, target: Target) -> Option<Address> {
        match (target, self.named(caller, target)) {
            (Target::Proc(proc), _) => Some(Address { proc, ..caller }),
            (Target::NextPart, _) => Some(caller.next_part()),
            // Which of several declarations a name stands for may depend on `cfg`.
            (_, Some(&Named::Local(id))) => self.0[id].declaration.conditions().is_empty().then_some(Address::of(id)),
            _ => None,
        }
    }

    /// Whether every call of an item hands over, since it is a table or is put off.
    pub fn needs_the_machine(self, relation: ProcedureId) -> bool {
        let declaration = self.0[relation].declaration;
        declaration.is_tabled() || declaration.kind == Kind::LazyFunction
    }

    pub fn can_be_direct(self, address: Address) -> bool {
        let declaration = self.0[address.relation].declaration;
        let is_plain = !declaration.options.assumable && declaration.kind != Kind::LazyFunction;
        is_plain && self.rules(address).is_some_and(|(_, rules)| rules.source.iter().all(is_suitable))
    }
}

fn is_suitable(rule: &flat::Rule) -> bool {
    let calls = rule.ops.iter().filter(|op| matches!(op, Op::Call { .. })).count();
    let is_suitable = |op: &Op| match op {
        Op::Variables(..) | Op::Call { target: Target::Builtin("ASSUME" | "AGGREGATE"), .. } => false,
        // Its first stretch would have to be begun again with the bag open.
        Op::OpenBag => calls > 1,
        Op::Unify(a, b, _) => calls > 0 || size(a) + size(b) <= MAX_FACT_SIZE,
        _ => true,
    };
    calls <= MAX_CALLS && rule.ops.len() <= MAX_OPERATIONS && rule.ops.iter().all(is_suitable)
}

pub(super) fn size(pattern: &Pattern) -> usize {
    1 + pattern.children().into_iter().map(size).sum::<usize>()
}
