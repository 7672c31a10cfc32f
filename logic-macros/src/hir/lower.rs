//! From checked syntax to procedures and their clauses.

use std::collections::HashMap;

use proc_macro2::Ident;

use super::{Block, Clause, Goal, GoalKind, Procedure, ProcedureId, Scope};
use crate::syntax::{self, Kind, Node, Query, VarId};

/// The procedures of a block, by name.
type Names<'a> = HashMap<&'a Ident, ProcedureId>;

pub(super) struct Lowerer<'a, 'n> {
    pub(super) names: &'n Names<'a>,
    pub(super) clause: &'a syntax::Clause,
    variables: usize,
    /// The conjunction being written.
    goals: Vec<Goal<'a>>,
}

pub fn block(block: &syntax::Block) -> Block<'_> {
    let names: Names<'_> = block.definitions.iter().map(|definition| &definition.declaration.name).zip(0..).collect();
    let procedures = block.definitions.iter().map(|syntax::Definition { declaration, clauses }| {
        let is_lazy = declaration.kind == Kind::LazyFunction;
        let lowered = clauses.iter().map(|clause| Lowerer::new(&names, clause).clause(is_lazy));
        Procedure { declaration, sources: clauses, clauses: lowered.collect() }
    });
    Block { source: block, procedures: procedures.collect() }
}

pub fn query(query: &Query) -> Clause<'_> {
    Lowerer::new(&Names::new(), &query.clause).clause(false)
}

impl<'a, 'n> Lowerer<'a, 'n> {
    fn new(names: &'n Names<'a>, clause: &'a syntax::Clause) -> Self {
        Self { names, clause, variables: clause.variables.len(), goals: Vec::new() }
    }

    pub(super) fn temporary(&mut self) -> VarId {
        self.variables += 1;
        self.variables - 1
    }

    pub(super) fn push(&mut self, source: Node<'a>, kind: GoalKind<'a>) {
        self.goals.push(Goal { kind, source });
    }

    /// The goals that `write` pushes.
    pub(super) fn conjunction(&mut self, write: impl FnOnce(&mut Self)) -> Vec<Goal<'a>> {
        let outer = std::mem::take(&mut self.goals);
        write(self);
        std::mem::replace(&mut self.goals, outer)
    }

    fn clause(mut self, is_lazy: bool) -> Clause<'a> {
        let (source, mut computed) = (self.clause, Vec::new());
        let parameters: Vec<VarId> = source.args.iter().chain(source.result()).map(|_| self.temporary()).collect();
        let head = source.args.iter().map(|arg| self.skeleton(arg, &mut computed)).collect();

        let is_cut = |goal: &syntax::Goal| matches!(goal.kind, syntax::GoalKind::Cut);
        let conjuncts = source.body.conjuncts();
        let (guard, rest) = match conjuncts.iter().position(is_cut) {
            Some(cut) => (Some(self.all(&conjuncts[..cut])), &conjuncts[cut + 1..]),
            None => (None, conjuncts),
        };
        for segment in rest.split_inclusive(is_cut) {
            match segment {
                // Between two cuts, only these goals have anything left to prune.
                [goals @ .., cut] if is_cut(cut) => {
                    let shared = source.shared_by(&goals.iter().map(Node::Goal).collect::<Vec<_>>());
                    let scope = Scope { shared, goals: self.all(goals) };
                    self.push(Node::Goal(cut), GoalKind::Once(scope));
                }
                goals => goals.iter().for_each(|goal| self.goal(goal)),
            }
        }
        if let Some((result, &parameter)) = source.result().zip(parameters.last()) {
            self.produce(result, parameter, is_lazy);
        }
        self.compute(computed);
        Clause { source, variables: self.variables, parameters, head, guard, body: self.goals }
    }
}
