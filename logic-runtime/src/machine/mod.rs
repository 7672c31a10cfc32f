//! The machine that compiled clauses drive. It knows no strategy.
//!
//! All state that a branch can return to is on the heap and never changed untrailed: frames are
//! immutable, and rarely used registers live in one record, the [`env`]. So a choice point, a
//! forked branch and a tabled consumer are each a `Call` and a position in the trail.
//!
//! Each folder owns some of the state, whose fields are private to it.

pub(crate) mod assume;
pub(crate) mod branch;
pub(crate) mod builtin;
mod clauses;
pub(crate) mod code;
pub(crate) mod constraint;
mod control;
mod diagnosis;
mod direct;
mod env;
mod index;
mod memory;
mod observe;
mod place;
mod pool;
pub(crate) mod query;
mod run;
mod scan;
mod select;
pub(crate) mod signal;
mod suspend;
mod tabling;

/// What compiled clauses name.
pub(crate) mod api {
    pub use super::Machine;
    pub use super::assume::ASSUME;
    pub use super::builtin::arithmetic::{Comparison, Numeric, Operator};
    pub use super::builtin::{AGGREGATE, AGGREGATED, Aggregate, COLLECT, COLLECTED, ELEMENTS, RANGE, WITNESS};
    pub use super::code::{Code, Next, Role};
    pub use super::constraint::{REFUTED, WITHIN};
    pub use super::control::FAIL;
    pub use super::diagnosis::{FIRST_BRANCH, NO_VALUE};
    pub use super::direct::{Trial, forced_hand_overs, with_trial};
    pub use super::index::Index;
    pub use super::query::run_query;
    pub use super::select::{MATCHED, PROBE, rarely};
    pub use super::signal::{Rest, Signal, as_rest};
    pub use super::suspend::Need;
    pub use super::tabling::joins::{Callee, JoinCall, JoinGoal, JoinRule, Joins};
    pub use super::tabling::{Policy, Table};
}

use std::ops::{Deref, DerefMut};
use std::rc::Rc;

pub use self::builtin::Readable;
use self::code::{Code, Next};
use self::query::Query;
use crate::budget::Lease;
use crate::heap::flat::Flat;
use crate::heap::flat::collection;
use crate::heap::{Heap, Word};
use crate::site::Site;
use crate::trace::Listener;

/// The most values that one jump can pass. The macro enforces it.
pub(crate) const REGISTERS: usize = 256;

/// How a machine treats alternatives.
#[derive(Clone, Copy, PartialEq, Eq, Default)]
pub(crate) enum Branching {
    /// Backtracks into them itself.
    #[default]
    InPlace,
    /// Hands them out as branches.
    Forking,
    /// As `Forking`, and keeps the weight of each.
    Weighing,
    /// As `Forking`, and pauses just after each fork.
    #[cfg_attr(not(feature = "parallel"), allow(dead_code))]
    Unrolling,
    /// As `Forking`, and also hands out the rest of each conjunction.
    Splitting,
    /// As `Weighing` and `Splitting`, for a driver that may run a branch more than once.
    Replaying,
}

impl Branching {
    pub(crate) fn keeps_weights(self) -> bool {
        matches!(self, Self::Weighing | Self::Replaying)
    }
}

/// The state of one query, shared by its branches, of which one runs at a time.
#[repr(C)] // Apart, `cont` and `env` are not read as one vector just after one of them is written.
pub struct Machine {
    /// The frame to return to.
    cont: Word,
    heap: Heap,
    env: Word,
    pub args: [Word; REGISTERS],
    /// The line of the clause just entered, until an observer has noted it.
    pub line: u32,
    /// The latest call of the library from outside it.
    pub library_call: Option<&'static Site>,
    control: control::Control,
    /// Cells below this may be seen by other branches or by consumers: never freed by
    /// backtracking, and always trailed.
    floor: usize,
    branching: Branching,
    /// Stops at every jump, to split, observe or collect.
    watchful: bool,
    /// Code by number: a copy of part of the registry that needs no lock.
    codes: Vec<Option<&'static Code>>,
    /// The same for runs of ground clauses.
    clause_tables: Vec<Option<&'static crate::rows::clauses::Table>>,
    session: Session,
    meter: run::Meter,
    direct: direct::Direct,
    branches: branch::Branches,
    tables: tabling::Tables,
    bags: builtin::Bags,
    iterations: builtin::Iterations,
    texts: builtin::Texts,
    scratch: Vec<Word>,
    flat: Flat,
}

/// What belongs to the running query, and is dropped when the machine is reused.
#[derive(Default)]
struct Session {
    query: Option<Rc<Query>>,
    /// The query's parameters.
    answer: Option<Word>,
    explains: bool,
    diagnosis: Option<Box<diagnosis::Diagnosis>>,
    /// The rows that scans have read since the last answer, or the last step that they were charged.
    rows_read: u32,
    listener: Option<Listener>,
    suspensions: suspend::Suspensions,
    constraints: constraint::Constraints,
    builtins: builtin::Builtins,
    assumptions: Option<Box<assume::Assumptions>>,
    /// Counts the sets and maps that Rust blocks have made.
    collections: Option<collection::Meter>,
    lease: Option<Lease>,
    memory: memory::Thresholds,
}

impl Machine {
    fn new() -> Self {
        Self {
            heap: Heap::default(),
            args: [Word::NIL; REGISTERS],
            cont: Word::NIL,
            env: Word::NIL,
            line: 0,
            library_call: None,
            control: control::Control::new(),
            floor: 0,
            branching: Branching::InPlace,
            watchful: false,
            codes: Vec::new(),
            clause_tables: Vec::new(),
            session: Session::default(),
            meter: run::Meter::default(),
            direct: direct::Direct::default(),
            branches: branch::Branches::default(),
            tables: tabling::Tables::default(),
            bags: builtin::Bags::default(),
            iterations: builtin::Iterations::default(),
            texts: builtin::Texts::default(),
            scratch: Vec::new(),
            flat: Flat::default(),
        }
    }

    /// Lets go of everything from the last query but the allocations.
    fn reset(&mut self) {
        self.heap.reset();
        self.control.clear();
        self.bags.clear();
        self.iterations.end_from(0);
        self.flat.clear();
        self.branches.reset();
        self.tables.reset();
        self.session = Session::default();
        (self.floor, self.line, self.library_call) = (0, 0, None);
    }

    fn lease(&self) -> Lease {
        Lease::new(self.budget())
    }

    fn budget(&self) -> &Rc<crate::budget::Budget> {
        self.heap.budget.as_ref().expect("a machine is given its budget before it runs")
    }

    /// Sets the registers and returns `code`, to jump there.
    #[inline(always)]
    fn jump<const N: usize>(&mut self, code: Next, args: [Word; N]) -> Next {
        self.pass(args);
        code
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pass<const N: usize>(&mut self, args: [Word; N]) {
        self.args[..N].copy_from_slice(&args);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn registers<const N: usize>(&self) -> [Word; N] {
        std::array::from_fn(|index| self.args[index])
    }

    #[inline(always)]
    fn followed_registers<const N: usize>(&self) -> [Word; N] {
        let mut words = self.registers();
        words.iter_mut().for_each(|word| *word = self.follow(*word));
        words
    }
}

impl Deref for Machine {
    type Target = Heap;

    #[inline(always)]
    fn deref(&self) -> &Heap {
        &self.heap
    }
}

impl DerefMut for Machine {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Heap {
        &mut self.heap
    }
}
