//! A relation's clauses as the macro describes them for joins.

use std::sync::OnceLock;

use super::component::Component;
use crate::machine::builtin::arithmetic::{Comparison, Operator};
use crate::machine::code::Next;
use crate::machine::tabling::Table;
use crate::rows::clauses::Clauses;
use crate::rows::segment::Segment;

/// The clauses of a relation that only calls, compares and calculates, and builds no terms.
pub struct Joins {
    pub(super) arity: usize,
    pub(super) table: Option<&'static Table>,
    /// Its runs of ground clauses.
    runs: &'static [&'static Clauses],
    pub(super) rules: &'static [JoinRule],
    stated: OnceLock<Segment>,
    component: OnceLock<Option<Component>>,
}

/// Its values are in at most 64 slots, which `head` and `goals` name by number.
pub struct JoinRule {
    /// One row, which fills the first slots.
    pub constants: Option<&'static Clauses>,
    pub head: &'static [usize],
    pub goals: &'static [JoinGoal],
}

pub enum JoinGoal {
    Call(JoinCall, &'static [usize]),
    /// `not` of a call, with the bit set of the columns that are not `_`.
    Absent(JoinCall, &'static [usize], u64),
    Differ(&'static [usize; 2]),
    Compare(Comparison, &'static [usize; 2]),
    /// A constant for the type, two operands, and the result.
    Calculate(Operator, &'static [usize; 4]),
}

#[derive(Clone, Copy)]
pub struct JoinCall {
    pub callee: fn() -> Callee,
    /// If the call takes its arguments apart: one cell, which lists them and then the variables that are its columns.
    pub pattern: Option<&'static Clauses>,
}

#[derive(Clone, Copy)]
pub struct Callee {
    pub(crate) code: Next,
    pub(crate) joins: Option<&'static Joins>,
}

impl Joins {
    pub const fn new(
        arity: usize,
        table: Option<&'static Table>,
        runs: &'static [&'static Clauses],
        rules: &'static [JoinRule],
    ) -> Self {
        Self { arity, table, runs, rules, stated: OnceLock::new(), component: OnceLock::new() }
    }

    /// The rows of its ground clauses, if it has any.
    pub(super) fn stated(&self) -> Option<&Segment> {
        let load = || Segment::new(Clauses::to_rows(self.runs, self.arity));
        (!self.runs.is_empty()).then(|| self.stated.get_or_init(load))
    }

    /// Whether joins can fill its table.
    pub(in crate::machine::tabling) fn are_right(&'static self) -> bool {
        self.component().is_some()
    }

    /// This and all that it calls, if joins can fill its table.
    pub(super) fn component(&'static self) -> Option<&'static Component> {
        self.component.get_or_init(|| Component::of(self)).as_ref()
    }
}
