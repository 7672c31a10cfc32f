//! The lazy sequence of a query's answers.

mod costs;
mod levels;
mod monad;

use std::cell::RefCell;
use std::fmt;
use std::hash::Hash;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

pub use self::levels::Levels;
pub use self::monad::{choose, guard, weigh, with_strategy};
use crate::budget::{Lease, buffer};
use crate::error::Error;
use crate::search::lone::Lone;
use crate::search::node::{Node, Value};
use crate::search::run::Run;
use crate::search::{
    Branch, BreadthFirst, CheapestFirst, DepthFirst, Diagonal, Interleaved, IterativeDeepening, MiniKanren, Search,
    Solution, into_typed,
};
use crate::trace::TraceEvent;

/// Answers in Prolog's order. The fastest, but an endless branch hides all those after it.
pub type Dfs<T> = Answers<DepthFirst, T>;
/// Answers by a diagonal `bind` and a shuffling `alt`. A branch that never answers stops it.
pub type Diag<T> = Answers<Diagonal, T>;
/// Answers by their steps, and depth-first where those are equal. It reaches every answer.
pub type Bfs<T> = Answers<BreadthFirst, T>;
/// Answers in the order of [`Bfs`], in memory proportional to depth. It reaches every answer.
pub type Iddfs<T> = Answers<IterativeDeepening, T>;
/// Answers from branches that take steps in turn. It reaches every answer.
pub type Fair<T> = Answers<Interleaved, T>;
/// Answers in miniKanren's order: the two sides of a choice share the steps equally. It reaches every answer.
pub type Kanren<T> = Answers<MiniKanren, T>;
/// Answers by the total of [`cost`](crate::weights), and then by steps. It reaches every answer if every endless
/// branch gains cost.
pub type Cheapest<T> = Answers<CheapestFirst, T>;
/// The answers of [`Dfs`], in its order and with its first error, found on the threads of rayon.
#[cfg(feature = "parallel")]
pub type Par<T> = Answers<crate::search::Parallel, T>;

type Stream<S> = <<S as Search>::Stream<Solution> as IntoIterator>::IntoIter;

/// The answers of a search with strategy `S`, found as they are asked for.
///
/// It is an iterator of `Result<T, Error>`, and an error is its last item. It borrows nothing,
/// and stays on the thread that made it.
#[must_use = "a query does nothing until its answers are asked for"]
pub struct Answers<S: Search, T> {
    state: State<S>,
    is_finished: bool,
    /// No Rust code reads its answers on their way out.
    is_one_query: bool,
    /// Made when a limit is set or the search starts.
    run: Option<Rc<Run>>,
    /// Without one, every value is given as it is.
    reader: Option<Reader<T>>,
    is_distinct: bool,
}

/// Says what to give for a value, if anything.
type Reader<T> = Box<dyn FnMut(Value) -> Result<Option<T>, Error>>;

#[inline]
fn read<T: 'static>(reader: &mut Option<Reader<T>>, value: Value) -> Result<Option<T>, Error> {
    match reader {
        Some(reader) => reader(value),
        None => into_typed(Ok(value)).map(Some),
    }
}

enum State<S: Search> {
    Ready(Node),
    Running(Stream<S>),
    Lone(Lone),
}

impl<S: Search, T: 'static> Answers<S, T> {
    pub(crate) fn new(node: Node) -> Self {
        let is_one_query = node.as_query().is_some();
        Self {
            is_one_query,
            state: State::Ready(node),
            is_finished: false,
            run: None,
            reader: None,
            is_distinct: false,
        }
    }

    fn run(&mut self) -> &Rc<Run> {
        self.run.get_or_insert_with(Run::new)
    }

    /// Does a stretch of work. `Some(None)` if it found no answer.
    fn poll(&mut self) -> Option<Option<Result<T, Error>>> {
        self.poll_with(|this, value| read(&mut this.reader, value))
    }

    /// As `poll`, where `read` says what to give for an answer.
    #[inline]
    fn poll_with<U>(
        &mut self,
        read: impl FnOnce(&mut Self, Value) -> Result<Option<U>, Error>,
    ) -> Option<Option<Result<U, Error>>> {
        // Set until the work has gone well, so that after an error or a panic the iterator is finished.
        if std::mem::replace(&mut self.is_finished, true) {
            self.state = State::Ready(Node::default());
            return None;
        }
        let run = self.run.get_or_insert_with(Run::new);
        if let State::Ready(node) = &mut self.state {
            if let Err(error) = run.check() {
                return Some(Some(Err(error)));
            }
            self.state = match Lone::start::<S>(node, run) {
                Some(lone) => State::Lone(lone),
                None => State::Running(S::drive(Branch::new(std::mem::take(node), run.clone())).into_iter()),
            };
        }
        let found = match &mut self.state {
            State::Lone(lone) => lone.next(run),
            State::Running(stream) => {
                let found = stream.next();
                // After a limit no answer is read, since that may run users' code.
                let read = |solution: Solution| {
                    run.answer_cost.set(solution.cost());
                    solution.value()
                };
                found.map(|found| found.filter(|_| run.budget.tripped().is_none()).map(read))
            }
            State::Ready(_) => return None,
        };
        // A strategy cannot hide a limit by dropping the branch that met it.
        let found = match run.budget.tripped() {
            Some(error) => Some(Some(Err(error.clone()))),
            None => found.map(|found| found.and_then(|value| value.and_then(|value| read(self, value)).transpose())),
        };
        let answer = match found {
            Some(Some(Ok(answer))) => Some(Ok(answer)),
            Some(None) => None,
            ended => {
                self.state = State::Ready(Node::default());
                return ended;
            }
        };
        self.is_finished = false;
        Some(answer)
    }

    /// Counts the latest answer against the memory limit, for as long as `lease` lives.
    fn keep(run: &Run, lease: &mut Lease) {
        lease.add(buffer(size_of::<T>()) + run.budget.answer_bytes.take());
    }

    /// All the answers.
    ///
    /// # Errors
    /// The error that ended the search. The answers count against the memory limit meanwhile.
    pub fn to_vec(self) -> Result<Vec<T>, Error> {
        self.first_n(usize::MAX)
    }

    /// The first `n` answers, or all if there are fewer. It searches no further.
    ///
    /// # Errors
    /// The error that ended the search before then.
    pub fn first_n(mut self, n: usize) -> Result<Vec<T>, Error> {
        let run = self.run().clone();
        let mut lease = Lease::new(&run.budget);
        self.take(n).inspect(|_| Self::keep(&run, &mut lease)).collect()
    }

    /// The first answer, if there is one.
    ///
    /// # Errors
    /// The error that ended the search before then.
    pub fn first(mut self) -> Result<Option<T>, Error> {
        self.next().transpose()
    }

    /// Whether there is an answer.
    ///
    /// # Errors
    /// The error that ended the search before one was found.
    pub fn holds(self) -> Result<bool, Error> {
        Ok(self.first()?.is_some())
    }

    /// How many answers there are. Unlike `count`, this does not take an error for one.
    ///
    /// The answers of a `query!` are not built, so they need not be ground.
    ///
    /// # Errors
    /// The error that ended the search.
    pub fn try_count(mut self) -> Result<usize, Error> {
        if !self.may_pass_over_answers() {
            return self.try_fold(0, |count, answer| answer.map(|_| count + 1));
        }
        let budget = self.run().budget.clone();
        budget.only_counts.set(true);
        budget.unwanted.set(usize::MAX);
        while let Some(found) = self.poll_with(|_, _| Ok(Some(()))) {
            budget.unwanted.set(budget.unwanted.get() - usize::from(found.transpose()?.is_some()));
        }
        Ok(usize::MAX - budget.unwanted.get())
    }

    /// Whether nothing but the reader of this iterator would see an answer.
    fn may_pass_over_answers(&self) -> bool {
        self.is_one_query && self.reader.is_none()
    }

    /// Leaves out each answer that equals an earlier one. Those count against the memory limit.
    pub fn distinct(mut self) -> Self
    where
        T: Clone + Eq + Hash,
    {
        if std::mem::replace(&mut self.is_distinct, true) {
            return self;
        }
        let (run, mut inner, mut seen) = (self.run().clone(), self.reader.take(), hashbrown::HashSet::new());
        let mut lease = Lease::new(&run.budget);
        let mut is_new = move |answer: &T| {
            let is_new = !seen.contains(answer) && seen.insert(answer.clone());
            if is_new {
                // A hash table is a buffer that is about two thirds full.
                lease.add(buffer(3 * size_of::<T>() / 2 + 1) + run.budget.answer_bytes.get());
            }
            is_new
        };
        self.reader = Some(Box::new(move |value| Ok(read(&mut inner, value)?.filter(&mut is_new))));
        self
    }

    /// Ends the search with `StepLimit` rather than take more than `steps` steps.
    ///
    /// A step is one call of a relation, function, nonterminal or lambda, one element of `in` or
    /// [`choose`], one [`wrap`](Self::wrap), or one answer read from a table that is being filled.
    pub fn max_steps(mut self, steps: u64) -> Self {
        self.run().budget.max_steps.set(steps);
        self
    }

    /// Ends the search with `MemoryLimit` if it needs more than `bytes`. The default is 1 GiB.
    ///
    /// It counts all branches, tables and the answer being built, but not a `Facts` store or what
    /// an `Opaque` value owns.
    pub fn max_memory(mut self, bytes: usize) -> Self {
        self.run().budget.max_memory.set(bytes);
        self
    }

    /// Refuses with `DepthLimit` to make a value of a `#[derive(Logic)]` type that is nested more
    /// than `levels` deep. The default is 2,000.
    ///
    /// Rust drops such a value by recursion, so raise this only on a thread with the stack for it.
    pub fn max_depth(mut self, levels: usize) -> Self {
        self.run().budget.max_depth.set(levels);
        self
    }

    /// Ends the search with `Timeout` once `limit` has passed since the first answer was asked for.
    pub fn timeout(mut self, limit: Duration) -> Self {
        self.run().budget.timeout.set(Some(limit));
        self
    }

    /// Ends the search with `Cancelled` soon after any thread sets `flag`.
    pub fn cancel_on(mut self, flag: Arc<AtomicBool>) -> Self {
        self.run().budget.cancel.replace(Some(flag));
        self
    }

    /// As `cancel_on`, beside any flag of the user's.
    #[cfg(feature = "stream")]
    pub(crate) fn abandon_on(mut self, flag: Arc<AtomicBool>) -> Self {
        self.run().budget.abandoned.get_or_init(|| flag);
        self
    }

    /// The steps spent so far.
    #[must_use]
    pub fn steps(&self) -> u64 {
        self.run.as_ref().map_or(0, |run| run.budget.steps())
    }

    /// Tells `callback` of every call, exit, redo and failure. Set it before the search starts.
    ///
    /// ```
    /// use logic_runtime::{lists::member, prelude::*};
    ///
    /// let found = query!(|| member(2, [1, 2])).dfs().trace(|event| println!("{event}")).holds()?;
    /// assert!(found);
    /// # Ok::<(), logic_runtime::Error>(())
    /// ```
    pub fn trace(mut self, callback: impl FnMut(&TraceEvent) + 'static) -> Self {
        self.run().listener.replace(Some(Rc::new(RefCell::new(callback))));
        self
    }
}

macro_rules! fix_strategy {
    ($($method:ident $alias:ident)*) => {$(
        impl<T> $alias<T> {
            #[doc = concat!("Makes this a [`", stringify!($alias), "`], where a type annotation does not fit.")]
            pub fn $method(self) -> Self {
                self
            }
        }
    )*};
}

fix_strategy!(dfs Dfs diag Diag bfs Bfs iddfs Iddfs fair Fair kanren Kanren cheapest Cheapest);
#[cfg(feature = "parallel")]
fix_strategy!(par Par);

impl<S: Search, T: 'static> Iterator for Answers<S, T> {
    type Item = Result<T, Error>;

    fn nth(&mut self, mut skipped: usize) -> Option<Self::Item> {
        while skipped > 0 {
            // The machine may drop all but one of them itself.
            let offered = if self.may_pass_over_answers() { skipped - 1 } else { 0 };
            self.run().budget.unwanted.set(offered);
            let dropped = self.next();
            skipped -= 1 + offered - self.run().budget.unwanted.take();
            dropped.map(drop)?;
        }
        self.next()
    }

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            if let Some(answer) = self.poll()? {
                return Some(answer);
            }
        }
    }
}

impl<S: Search, T: 'static> std::iter::FusedIterator for Answers<S, T> {}

impl<S: Search, T: 'static> fmt::Debug for Answers<S, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Answers").field("steps", &self.steps()).finish_non_exhaustive()
    }
}
