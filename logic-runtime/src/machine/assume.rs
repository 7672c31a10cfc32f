//! `assume`: facts that hold for part of a branch.

use super::Machine;
use super::code::{Code, Next, Role};
use super::env::Env;
use super::observe::Origin;
use crate::heap::Word;

static RESTORE: Code = Code::builtin(Role::Return, 1, |m, _| {
    let [_, _, assumed] = m.pop_frame();
    m.set_env(Env { assumed, ..m.env() });
    m.proceed()
});

/// Takes a record of a call's arguments, and a list of assumed facts to try.
static EACH_ASSUMED: Code = Code::builtin(Role::Jump, 2, |m, _| {
    let [goal, facts] = m.registers();
    let [fact, rest] = m.parts(facts);
    if rest != Word::NIL {
        m.push_choice(&EACH_ASSUMED, [goal, rest]);
    }
    m.note_origin(Origin::Assumed);
    let equal = (0..m.key(fact).arity()).all(|index| m.unify_fields(goal, fact, index));
    m.proceed_if(equal)
});

impl Machine {
    fn unify_fields(&mut self, a: Word, b: Word, index: usize) -> bool {
        let (a, b) = (self.field(a, index), self.field(b, index));
        self.unify(a, b)
    }

    /// Makes `assumed` the assumptions until the present continuation is reached.
    pub(super) fn work_under(&mut self, assumed: Word) {
        let env = self.env();
        if env.assumed != assumed {
            self.push_frame([RESTORE.frame(), self.cont, env.assumed]);
            self.set_env(Env { assumed, ..env });
        }
    }

    /// Adds a ground fact to `relation` until the present continuation is reached.
    ///
    /// A fact that is there already is not added, so a cycle of assumptions meets the same table.
    pub fn assume(&mut self, relation: Next, args: &[Word]) {
        let (fact, assumed) = (self.structure_from(relation.closure(args.len()), args), self.env().assumed);
        let others: Vec<Word> = self.items(assumed).collect();
        // Both sides are ground, so this unification binds nothing.
        let known = others.into_iter().any(|other| self.unify(fact, other));
        let known = known || relation.role == Role::Facts && self.is_stored(relation, fact);
        if !known {
            let assumed = self.link(fact, assumed);
            self.work_under(assumed);
        }
    }

    #[inline]
    pub fn has_assumptions(&self) -> bool {
        self.env().assumed != Word::NIL
    }

    /// Answers a call of `relation`, in the registers, from the facts assumed about it.
    pub fn call_assumed(&mut self, relation: Next) -> Next {
        let goal = self.pack(relation);
        self.try_assumed(goal)
    }

    /// As `call_assumed`, for a packed call.
    pub(super) fn try_assumed(&mut self, goal: Word) -> Next {
        let mut facts: Vec<Word> =
            self.items(self.env().assumed).filter(|&fact| self.key(fact) == self.key(goal)).collect();
        if facts.is_empty() {
            return self.fail();
        }
        facts.reverse();
        let facts = self.links(&facts);
        self.jump(&EACH_ASSUMED, [goal, facts])
    }
}
