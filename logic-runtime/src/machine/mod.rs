//! The machine that compiled clauses drive. It knows no strategy.
//!
//! All state that a branch can return to is on the heap and never changed untrailed: frames are
//! immutable, and rarely used registers live in one record, the [`env`]. So a choice point, a
//! forked branch and a tabled consumer are each a [`Call`] and a position in the trail.

mod apply;
pub(crate) mod arithmetic;
pub(crate) mod assume;
pub(crate) mod code;
mod control;
mod differ;
mod each;
mod env;
mod exclude;
mod fork;
mod gather;
mod host;
pub(crate) mod inspect;
mod iterate;
mod lane;
mod lazy;
mod members;
mod memory;
mod observe;
mod outsider;
pub(crate) mod query;
mod run;
mod scan;
mod shared_cut;
mod supposed;
mod table;
mod table_set;
pub(crate) mod thread;
mod versions;
mod wait;

/// What compiled clauses name.
pub(crate) mod api {
    pub use super::Machine;
    pub use super::arithmetic::{Comparison, Numeric, Operator};
    pub use super::assume::ASSUME;
    pub use super::code::{Code, Next, Role};
    pub use super::control::{FAIL, MATCHED, PROBE, rarely};
    pub use super::each::{ELEMENTS, RANGE};
    pub use super::exclude::REFUTED;
    pub use super::gather::{COLLECT, COLLECTED, WITNESS};
    pub use super::query::run_query;
    pub use super::wait::Need;
}

use std::ops::{Deref, DerefMut};
use std::rc::Rc;

use self::code::{Code, Next};
use self::control::Choice;
pub use self::host::Readable;
use self::query::Query;
use crate::budget::Lease;
use crate::hashing::Map;
use crate::heap::flat::Flat;
use crate::heap::foreign::collection;
use crate::heap::{Heap, Word};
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
    /// Also hands out the rest of each conjunction.
    Splitting,
    /// As `Splitting`, for a driver that may run a branch more than once.
    Replaying,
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
    choices: Vec<Choice>,
    /// One past the index of the barrier of the innermost committed choice; 0 outside any.
    region: usize,
    /// Cells below this may be seen by other branches or by consumers: never freed by
    /// backtracking, and always trailed.
    floor: usize,
    branching: Branching,
    /// The value of `region` at which an alternative becomes a branch: 0, or in place never.
    forking_region: usize,
    /// Stops at every jump, to split, observe or collect.
    watchful: bool,
    /// Code by number: a copy of part of the registry that needs no lock.
    codes: Vec<Option<&'static Code>>,
    session: Session,
    meter: run::Meter,
    branches: fork::Branches,
    tables: table::Tables,
    bags: Vec<gather::Bag>,
    iterations: iterate::Iterations,
    scratch: Vec<Word>,
    flat: Flat,
}

/// What belongs to the running query, and is dropped when the machine is reused.
#[derive(Default)]
struct Session {
    query: Option<Rc<Query>>,
    /// The query's parameters.
    answer: Option<Word>,
    /// Tells this query's lambdas from another's. Zero until one is made.
    identity: i64,
    explains: bool,
    listener: Option<Listener>,
    /// Until these are set, no term need be searched for lazy calls or constraints.
    has_lazy: bool,
    has_constraints: bool,
    sources: Map<usize, Rc<scan::Source>>,
    assumptions: Option<Box<assume::Assumptions>>,
    /// What the inputs of the latest Rust block own.
    input_bytes: usize,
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
            choices: Vec::new(),
            region: 0,
            floor: 0,
            branching: Branching::InPlace,
            forking_region: usize::MAX,
            watchful: false,
            codes: Vec::new(),
            session: Session::default(),
            meter: run::Meter::default(),
            branches: fork::Branches::default(),
            tables: table::Tables::default(),
            bags: Vec::new(),
            iterations: iterate::Iterations::default(),
            scratch: Vec::new(),
            flat: Flat::default(),
        }
    }

    /// Lets go of everything from the last query but the allocations.
    fn reset(&mut self) {
        self.heap.reset();
        self.choices.clear();
        self.bags.clear();
        self.iterations.end_from(0);
        self.flat.clear();
        self.branches.reset();
        self.tables = table::Tables::default();
        self.session = Session::default();
        (self.region, self.floor, self.line) = (0, 0, 0);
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
        self.args[..N].copy_from_slice(&args);
        code
    }

    #[inline(always)]
    fn registers<const N: usize>(&self) -> [Word; N] {
        std::array::from_fn(|index| self.args[index])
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
