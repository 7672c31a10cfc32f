//! `cost` and `estimate`. A branch's weight is in its environment, so backtracking takes it back.

use crate::error::{Error, ErrorKind};
use crate::heap::{Integer, Word};
use crate::machine::code::{Code, Next, Role};
use crate::machine::env::Env;
use crate::machine::suspend::Need;
use crate::machine::{Branching, Machine};
use crate::value::term::Term;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Weight {
    pub(crate) cost: u64,
    /// A lower bound on the cost that is still to come.
    pub(crate) estimate: u64,
}

impl Weight {
    pub(crate) fn of(cost: u64) -> Self {
        Self { cost, estimate: 0 }
    }

    /// No answer of the branch costs less.
    pub(crate) fn bound(self) -> u64 {
        self.cost.saturating_add(self.estimate)
    }

    /// The weight after a `later` part of the branch, if that has any.
    pub(crate) fn then(self, later: Self) -> Result<Self, Error> {
        let overflow = || Error::new(ErrorKind::Arithmetic, "the total of `cost` overflows `u64`");
        let cost = self.cost.checked_add(later.cost).ok_or_else(overflow)?;
        Ok(if later == Self::default() { self } else { Self { cost, ..later } })
    }
}

pub(crate) static COST: Code =
    Code::builtin(Role::Jump, 1, |m, _| m.weigh(&COST, |old, cost| Weight::of(old.cost).then(Weight::of(cost))));

pub(crate) static ESTIMATE: Code =
    Code::builtin(Role::Jump, 1, |m, _| m.weigh(&ESTIMATE, |old, estimate| Ok(Weight { estimate, ..old })));

/// A step after each change of weight, at which a strategy sees the new one.
static WEIGHED: Code = Code::builtin(Role::Element, 0, |m, _| m.proceed());

impl Machine {
    fn weigh(&mut self, again: Next, change: fn(Weight, u64) -> Result<Weight, Error>) -> Next {
        let amount = self.follow(self.args[0]);
        if amount.is_lazy() {
            return self.force(amount, again);
        }
        if let Some(site) = amount.is_var().then(|| self.running(again)).flatten() {
            return self.suspend(Need::Bound, &[amount], again, site);
        }
        let Some(amount) = self.as_u64(amount) else {
            let message = format!("a weight is a `u64`, found `{}`", Term::sketch(self, amount));
            return self.throw(Error::new(ErrorKind::Type, message));
        };
        if !self.branching.keeps_weights() {
            return &WEIGHED;
        }
        let old = self.weight_in(self.env);
        match change(old, amount) {
            Ok(new) => self.set_weight(old, new),
            Err(error) => self.throw(error),
        }
    }

    fn set_weight(&mut self, old: Weight, new: Weight) -> Next {
        let parts = [new.cost, new.estimate].map(|part| self.integer(Integer::Signed(part.into())));
        let weight = self.record(&parts);
        self.set_env(Env { weight, ..self.env() });
        // A branch that has not become dearer is still the cheapest.
        let may_lose_turn = self.branching == Branching::Replaying || new.bound() > old.bound();
        if may_lose_turn && !self.control.is_in_region() {
            self.allow_no_more_steps();
        }
        &WEIGHED
    }

    fn as_u64(&self, word: Word) -> Option<u64> {
        self.as_integer(word)?.unsigned()?.try_into().ok()
    }

    /// The weight in an environment.
    pub(in crate::machine) fn weight_in(&self, env: Word) -> Weight {
        let record = self.env_at(env).weight;
        if record == Word::NIL {
            return Weight::default();
        }
        let [cost, estimate] = [0, 1].map(|at| self.as_u64(self.field(record, at)).unwrap_or(0));
        Weight { cost, estimate }
    }
}
