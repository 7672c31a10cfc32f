//! A branch with the conjunctions around it folded in, for strategies whose `bind` is associative.

use std::rc::Rc;

use super::branch::{Branch, Outcome, Rest};
use super::node::Node;
use super::solution::Solution;
use crate::machine::Branching;

#[derive(Clone)]
pub(super) struct Path {
    branch: Branch,
    then: Then,
}

/// The rests of the enclosing conjunctions, innermost first.
#[derive(Clone, Default)]
struct Then(Option<Rc<(Rest, Then)>>);

pub(super) enum Step {
    Failed,
    Solved(Solution),
    Paused(Path),
}

impl Path {
    pub(super) fn new(branch: Branch) -> Self {
        Self { branch, then: Then::default() }
    }

    /// The branch, if its answers are those of the whole path.
    #[inline]
    pub(super) fn alone(&self) -> Option<&Branch> {
        self.then.0.is_none().then_some(&self.branch)
    }

    pub(super) fn branch(&self) -> &Branch {
        &self.branch
    }

    pub(super) fn into_branch(self) -> Branch {
        self.branch
    }

    /// As [`Branch::leap`].
    #[inline]
    pub(super) fn leap(self, branching: Branching, allowed: u64, mut fork: impl FnMut(u64, Self)) -> (u64, Step) {
        let Self { branch, mut then } = self;
        let (steps, outcome) =
            branch.leap(branching, allowed, |steps, branch| fork(steps, Self { branch, then: then.clone() }));
        let branch = match (outcome, &then.0) {
            (Outcome::Failed, _) => return (steps, Step::Failed),
            (Outcome::Solved(solution), None) => return (steps, Step::Solved(solution)),
            (Outcome::Paused(branch), _) => branch,
            // The rest is users' code, which must not run before its turn.
            (Outcome::Solved(solution), Some(link)) if steps > 0 => {
                Branch::new(Node::unit(solution), link.0.run.clone())
            }
            (Outcome::Solved(solution), Some(link)) => {
                let branch = link.0.resume(solution);
                then = link.1.clone();
                branch
            }
            (Outcome::Conjoined(first, rest), _) => {
                then = Then(Some(Rc::new((rest, then))));
                first
            }
        };
        (steps, Step::Paused(Self { branch, then }))
    }
}

impl Drop for Then {
    #[inline]
    fn drop(&mut self) {
        while let Some((_, mut outer)) = self.0.take().and_then(Rc::into_inner) {
            self.0 = outer.0.take();
        }
    }
}
