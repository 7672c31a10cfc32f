//! The order in which the goals of a conjunction are looked at.
//!
//! Goals that commit to nothing have the same answers in any order. So a call that would leave a hole,
//! as in a difference list, may give way to the goal that fills it.

use std::collections::VecDeque;

use super::Walker;
use crate::hir::{Goal, GoalKind, Yield};
use crate::syntax::Node;

/// How many goals a call may give way to.
const LOOKAHEAD: usize = 8;

impl<'a> Walker<'_, 'a> {
    pub(super) fn goals(&mut self, goals: &'a [Goal<'a>]) {
        let mut goals: VecDeque<&'a Goal<'a>> = goals.iter().collect();
        while let Some(goal) = goals.remove(self.next_goal(&goals)) {
            self.goal(goal, &mut Vec::new());
            self.wake();
        }
    }

    fn next_goal(&mut self, goals: &VecDeque<&'a Goal<'a>>) -> usize {
        if !goals.front().is_some_and(|first| matches!(first.kind, GoalKind::Call(_))) {
            return 0;
        }
        let count = goals.iter().take(LOOKAHEAD).take_while(|goal| self.can_move(goal)).count();
        (0..count).filter(|_| count > 1).find(|&at| self.leaves_no_hole(goals[at])).unwrap_or(0)
    }

    fn can_move(&self, goal: &Goal<'a>) -> bool {
        let ignores_order = |node| self.inference.calls.ignores_order(node);
        match &goal.kind {
            GoalKind::Call(call) => {
                ignores_order(goal.source) && call.result.iter().all(|it| ignores_order(Node::Term(it.source)))
            }
            GoalKind::Unify(..)
            | GoalKind::Compare(..)
            | GoalKind::Differ(..)
            | GoalKind::Not(_)
            | GoalKind::Rust(_, Yield::Test) => ignores_order(goal.source),
            _ => false,
        }
    }

    /// Whether a goal would run now, and leave no call with an open argument.
    fn leaves_no_hole(&mut self, goal: &'a Goal<'a>) -> bool {
        let constrains = self.summary.constrains;
        let trial = self.branch(|this| this.goal(goal, &mut Vec::new()));
        let would_constrain = std::mem::replace(&mut self.summary.constrains, constrains) != constrains;
        !would_constrain
            && trial.waiting.is_empty()
            && trial.open_calls.iter().all(|call| trial.store.leaves(&call.site.args).is_empty())
    }
}
