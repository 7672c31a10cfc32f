//! `assume`: facts that hold for part of a branch.
//!
//! The facts are a chain on the heap, which is one word of the [`Env`]. `index` finds them by their
//! arguments, and `sets` names the set that a chain holds, for tables.

mod chain;
mod index;
mod key;
mod sets;
pub(crate) mod typed;

use hashbrown::DefaultHashBuilder;

use self::index::Indexes;
use self::key::{Key, Parts};
use self::sets::Sets;
use super::Machine;
use super::code::{Code, Next, Role};
use super::env::Env;
use super::observe::Origin;
use crate::heap::Word;

/// What a query has worked out about its chains.
#[derive(Default)]
pub(super) struct Assumptions {
    /// How many facts it has assumed, in all branches.
    count: usize,
    indexes: Indexes,
    /// The size of the indexes before the last collection. They are likely to be built again.
    forgotten_bytes: usize,
    /// Outlives the indexes, since choice points hold its hashes.
    hasher: DefaultHashBuilder,
    sets: Sets,
}

/// Takes a ground fact as a packed call, the code of its relation's clauses, and a packed call of the
/// goals. The clauses are asked first whether they state the fact already, which takes no step.
pub static ASSUME: Code = Code::barrier(3, |m, _| m.ask_if_stated(), &ADD);

/// The continuation of that question. It has the goals, and the registers from before it.
static STATED: Code = Code::builtin(Role::Return, 2, |m, _| {
    let [_, _, goals, env] = m.pop_frame();
    m.commit([]);
    // A proof does not show the question.
    m.env = env;
    m.unpack(goals)
});

static ADD: Code = Code::builtin(Role::Jump, 3, |m, _| {
    let [fact, _, goals] = m.registers();
    let assumed = m.extend_chain(fact);
    m.work_under(assumed);
    m.unpack(goals)
});

static RESTORE: Code = Code::builtin(Role::Return, 1, |m, _| {
    let [_, _, assumed] = m.pop_frame();
    m.set_env(Env { assumed, ..m.env() });
    m.proceed()
});

/// Takes the arguments of `try_facts`, with the key's parts and hash.
static NEXT_ASSUMED: Code = Code::builtin(Role::Jump, 5, |m, _| {
    let [goal, first, parts, hash, from] = m.registers();
    // Facts are alternatives without a step between them.
    m.tick(0);
    m.try_facts(goal, Key { relation: m.key(goal), parts: Parts::of(parts), hash }, first, from.as_index())
});

impl Machine {
    fn assumptions(&mut self) -> &mut Assumptions {
        self.session.assumptions.get_or_insert_default()
    }

    fn ask_if_stated(&mut self) -> Next {
        let [fact, clauses, goals] = self.registers();
        self.push_barrier(&ASSUME, [fact, clauses, goals]);
        self.push_frame([STATED.frame(), self.cont, goals, self.env]);
        let clauses = self.code(self.key(clauses));
        if clauses.role == Role::Facts && !self.has_store() {
            return self.try_assumed(fact);
        }
        self.load(fact);
        (clauses.run)(self, clauses.label)
    }

    /// Whether the running call only asks if its relation states a fact, so that rules do not apply.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn seeks_stated_fact(&self) -> bool {
        self.cells[self.cont.address()] == STATED.known_frame()
    }

    /// Makes `assumed` the assumptions until the present continuation is reached.
    pub(super) fn work_under(&mut self, assumed: Word) {
        let env = self.env();
        if env.assumed != assumed {
            self.push_frame([RESTORE.frame(), self.cont, env.assumed]);
            self.set_env(Env { assumed, ..env });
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
        if !self.has_assumptions() {
            return self.fail();
        }
        let (key, inherited) = (self.key_for(goal), self.link_at(self.env().assumed).inherited);
        let first = self.inherited_facts(goal, key, inherited);
        self.try_facts(goal, key, first, inherited)
    }

    /// The list of the first `count` facts that may match, in an order that is not the order in which
    /// they were assumed. A table serves every caller that assumed the same set.
    fn inherited_facts(&mut self, goal: Word, key: Key, count: usize) -> Word {
        if count == 0 {
            return Word::NIL;
        }
        let candidates = self.candidates(key);
        let mut facts: Vec<Word> = candidates.from(0).take_while(|&(at, _)| at < count).map(|(_, fact)| fact).collect();
        facts.retain(|&fact| {
            self.fields(goal).iter().zip(self.fields(fact)).all(|(&a, &b)| self.follow(a).may_equal(b))
        });
        let sorted: Vec<Word> = self.heap.rank(&facts).into_iter().map(|at| facts[at]).collect();
        self.links(&sorted)
    }

    /// Tries each fact of the list `first`, and then those with this key at `from` and after.
    fn try_facts(&mut self, goal: Word, key: Key, first: Word, from: usize) -> Next {
        let [next, later] = {
            let candidates = self.candidates(key);
            let mut candidates = candidates.from(from);
            [candidates.next(), candidates.next()]
        };
        let (fact, first, from, has_more) = if first.is_list() {
            let [fact, rest] = self.parts(first);
            (fact, rest, from, rest.is_list() || next.is_some())
        } else if let Some((position, fact)) = next {
            (fact, first, position + 1, later.is_some())
        } else {
            return self.fail();
        };
        if has_more {
            self.push_choice(&NEXT_ASSUMED, [goal, first, key.parts.word(), key.hash, Word::index(from)]);
        }
        self.note_origin(Origin::Assumed);
        let equal = (0..self.key(fact).arity()).all(|index| {
            let (argument, value) = (self.field(goal, index), self.field(fact, index));
            self.unify(argument, value)
        });
        self.proceed_if(equal)
    }
}

impl Assumptions {
    /// The indexes refer to cells, so a collection ends them.
    pub(super) fn forget_addresses(&mut self) {
        self.forgotten_bytes = std::mem::take(&mut self.indexes).bytes();
    }

    /// The same for a copy of the heap, which builds its own indexes.
    #[cfg(feature = "parallel")]
    pub(super) fn for_copy(&self) -> Self {
        Self { count: self.count, hasher: self.hasher.clone(), sets: self.sets.clone(), ..Self::default() }
    }

    pub(super) fn bytes(&self) -> usize {
        self.indexes.bytes().max(self.forgotten_bytes) + self.sets.bytes()
    }
}
