//! What to expect of a call that the general code makes. A wrong guess costs only time.

use std::collections::HashSet;

use super::program::Program;
use super::table::Given;
use crate::plan::Form;
use crate::plan::entry::Usage;
use crate::plan::flat::Op;
use crate::plan::pattern::{Pattern, Target};
use crate::plan::principal::Principal;
use crate::plan::unit::{Body, Named};
use crate::plan::version::{Address, Expected};
use crate::syntax::Kind;

/// The library's relations that have one answer, each with the arguments of which one must be given for that.
/// The macro cannot read the modes that another crate declares.
const LIBRARY: &[(&[usize], &str)] = &[
    (&[0, 1], "length reverse"),
    (&[0], "append nth last concat sort dedup sum min max all_different map filter fold foldr all arg arg_of"),
    (&[], "functor arity is_symbol is_number is_string is_compound __known __when_ground sorts_before"),
    (&[], "functor_of arity_of symbol_test number_test string_test compound_test"),
];

pub(super) struct Outlook {
    pub expected: Expected,
    /// It waits until these arguments are ground.
    pub inputs: std::ops::Range<usize>,
    /// It makes all its arguments ground.
    pub grounds: bool,
}

pub(super) fn outlook(program: Program<'_>, caller: Address, target: Target, given: &[Given]) -> Outlook {
    let is_closed = !given.contains(&Given::Open);
    let outlook = |expected, inputs| Outlook { expected, inputs, grounds: is_closed };
    let one_if = |condition: bool| if condition { Expected::One } else { Expected::Many };
    match (target, program.callee(caller, target), program.named(caller, target)) {
        (Target::Builtin("COLLECTED"), ..) => outlook(Expected::Plain, 0..0),
        (Target::Builtin("RANGE"), ..) => outlook(one_if(given[0] == Given::Ground), 1..3),
        (Target::Builtin("WITHIN"), ..) => Outlook { expected: Expected::One, inputs: 0..3, grounds: false },
        (Target::Value { .. }, ..) => outlook(Expected::One, 0..0),
        (_, Some(callee), _) => local(program, callee, given),
        (.., Some(Named::Outside { name, is_function })) => {
            let listed = LIBRARY.iter().find(|(_, names)| names.split(' ').any(|listed| name == listed));
            let is_given = |&at: &usize| given.get(at).is_some_and(|&it| it != Given::Free);
            let has_one = listed.is_some_and(|(inputs, _)| inputs.is_empty() || inputs.iter().any(is_given));
            // A list of a given length has new variables in it.
            let grounds = is_closed && (name != "length" || is_given(&0));
            Outlook { expected: one_if(*is_function || has_one), inputs: 0..0, grounds }
        }
        _ => outlook(Expected::Many, 0..0),
    }
}

fn local(program: Program<'_>, callee: Address, given: &[Given]) -> Outlook {
    let relation = &program.0[callee.relation];
    let is_test = given.iter().all(|&given| given == Given::Ground);
    let one_if = |condition: bool| if condition { Expected::One } else { Expected::Many };
    let (expected, inputs, grounds) = match program.form(callee) {
        Some(Form::Rows(rows, _)) => {
            let is_last = callee.part + 1 == relation.parts.len();
            (one_if(is_last && has_key(rows, given)), 0..0, true)
        }
        Some(Form::Code(unit)) => match &unit.procs[callee.proc].1 {
            Body::Rust(block, Usage::Value | Usage::Test) => (Expected::Plain, 0..block.reads.len(), true),
            Body::Rust(block, _) => (Expected::Many, 0..block.reads.len(), true),
            Body::Rules(rules) => {
                let is_one_fact =
                    matches!(&rules.source[..], [rule] if !rule.ops.iter().any(|op| matches!(op, Op::Call { .. })));
                (one_if(is_one_fact), 0..0, !given.contains(&Given::Open))
            }
        },
        None => (one_if(relation.declaration.kind == Kind::Facts && is_test), 0..0, true),
    };
    Outlook { expected, inputs, grounds }
}

/// Whether the ground arguments tell all rows apart.
fn has_key(rows: &[Vec<Pattern>], given: &[Given]) -> bool {
    let mut keys = HashSet::new();
    rows.iter().all(|row| {
        let known = row.iter().zip(given).filter(|(_, given)| **given == Given::Ground);
        keys.insert(known.map(|(pattern, _)| Principal::of(pattern)).collect::<Vec<_>>())
    })
}
