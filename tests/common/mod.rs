//! A test case is a query and its answers, and runs under every strategy unless it says otherwise.
//!
//! ```text
//! case!(|x| member(x, [1, 2])).gives(["1", "2"]);
//! case!(let n = 0; |x| x == 1 / n).ends_with(ErrorKind::Arithmetic, "divides by zero");
//! case!(|n| nat(n)).under(COMPLETE).first(2).gives(["Nat::Z", "Nat::S(Nat::Z)"]);
//! ```
//!
//! Every case also runs without direct code, with that made to hand over, and with tables filled only by their clauses.
//! Answers are compared as their `Debug` text, which for `Term` and `Open` is source syntax.
#![allow(dead_code, reason = "each test crate uses a part of this")]

use std::fmt::Debug;

use logic_runtime::__private::{Trial, with_strategy, with_trial};
use logic_runtime::search::{BreadthFirst, CheapestFirst, Diagonal, Interleaved, IterativeDeepening, MiniKanren};
use logic_runtime::{Answers, Dfs, Error, ErrorKind, Search};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strategy {
    Dfs,
    Diag,
    Bfs,
    Iddfs,
    Fair,
    Kanren,
    Cheapest,
    /// It divides the search every few steps. Without the feature, this is `Dfs`.
    Par,
}

pub const ALL: &[Strategy] = {
    use Strategy::{Bfs, Cheapest, Dfs, Diag, Fair, Iddfs, Kanren, Par};
    &[Dfs, Diag, Bfs, Iddfs, Fair, Kanren, Cheapest, Par]
};
/// The strategies that reach every answer, where nothing has a cost.
pub const COMPLETE: &[Strategy] =
    &[Strategy::Bfs, Strategy::Iddfs, Strategy::Fair, Strategy::Kanren, Strategy::Cheapest];

#[cfg(not(feature = "integrations"))]
pub use logic_runtime::search::DepthFirst as Parallel;
#[cfg(feature = "integrations")]
pub use logic_runtime::{__private::with_eager_division, search::Parallel};

#[cfg(not(feature = "integrations"))]
pub fn with_eager_division<T>(_: u64, work: impl FnOnce() -> T) -> T {
    work()
}

/// Direct code switched off, and made to hand over: at once, and at points further and further in.
pub const TRIALS: &[Trial] = {
    use Trial::{HandOverEvery as Every, Off};
    &[Off, Every(1), Every(2), Every(3), Every(4), Every(5), Every(7), Every(11), Every(17), Every(29)]
};

/// Makes a [`Case`] from what `query!` takes, after any `let` statements that it needs.
#[macro_export]
macro_rules! case {
    (@with [$($setup:tt)*] let $name:pat = $value:expr; $($rest:tt)*) => {
        $crate::case!(@with [$($setup)* let $name = $value;] $($rest)*)
    };
    (@with [$($setup:tt)*] $($query:tt)*) => {{
        fn ask(strategy: $crate::common::Strategy, limits: $crate::common::Limits) -> $crate::common::Outcome {
            $($setup)*
            limits.run_under(strategy, ::logic_runtime::query!($($query)*))
        }
        $crate::common::Case::new(ask)
    }};
    ($($all:tt)*) => { $crate::case!(@with [] $($all)*) };
}

#[derive(Clone, Copy)]
pub struct Limits {
    pub answers: usize,
    /// So that a test which diverges fails instead of hanging.
    pub steps: u64,
    pub memory: usize,
}

#[derive(Debug, PartialEq)]
pub struct Outcome {
    pub answers: Vec<String>,
    pub error: Option<Error>,
    pub steps: u64,
}

impl Limits {
    pub const DEFAULT: Self = Self { answers: usize::MAX, steps: 2_000_000, memory: 1 << 30 };

    pub fn run_under<T: Debug + 'static>(self, strategy: Strategy, search: Dfs<T>) -> Outcome {
        match strategy {
            Strategy::Dfs => self.run(search),
            Strategy::Diag => self.run::<Diagonal, T>(with_strategy(search)),
            Strategy::Bfs => self.run::<BreadthFirst, T>(with_strategy(search)),
            Strategy::Iddfs => self.run::<IterativeDeepening, T>(with_strategy(search)),
            Strategy::Fair => self.run::<Interleaved, T>(with_strategy(search)),
            Strategy::Kanren => self.run::<MiniKanren, T>(with_strategy(search)),
            Strategy::Cheapest => self.run::<CheapestFirst, T>(with_strategy(search)),
            Strategy::Par => self.run::<Parallel, T>(with_strategy(search)),
        }
    }

    pub fn run<S: Search, T: Debug + 'static>(self, search: Answers<S, T>) -> Outcome {
        let mut search = search.max_steps(self.steps).max_memory(self.memory);
        let (mut answers, mut error) = (Vec::new(), None);
        for answer in search.by_ref().take(self.answers) {
            assert!(error.is_none(), "an error must be the last item");
            match answer {
                Ok(answer) => answers.push(format!("{answer:?}")),
                Err(ended) => error = Some(ended),
            }
        }
        Outcome { answers, error, steps: search.steps() }
    }
}

#[must_use = "a case checks nothing until it is given its expected result"]
pub struct Case {
    ask: fn(Strategy, Limits) -> Outcome,
    strategies: &'static [Strategy],
    limits: Limits,
}

pub fn sorted<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    items.sort();
    items
}

impl Case {
    pub fn new(ask: fn(Strategy, Limits) -> Outcome) -> Self {
        Self { ask, strategies: ALL, limits: Limits::DEFAULT }
    }

    pub fn under(self, strategies: &'static [Strategy]) -> Self {
        Self { strategies, ..self }
    }

    /// Takes only so many answers.
    pub fn first(self, answers: usize) -> Self {
        Self { limits: Limits { answers, ..self.limits }, ..self }
    }

    pub fn max_steps(self, steps: u64) -> Self {
        Self { limits: Limits { steps, ..self.limits }, ..self }
    }

    pub fn max_memory(self, memory: usize) -> Self {
        Self { limits: Limits { memory, ..self.limits }, ..self }
    }

    pub fn outcomes(&self) -> impl Iterator<Item = (Strategy, Outcome)> + '_ {
        self.strategies.iter().map(|&strategy| {
            let ask = || (self.ask)(strategy, self.limits);
            if strategy == Strategy::Par {
                return (strategy, self.divided());
            }
            let usual = with_and_without_direct_code(ask);
            if usual.error.is_none() && usual.steps <= 5_000 && self.limits.answers == usize::MAX {
                let plain = with_trial(Trial::NoTableShortcuts, || (self.ask)(strategy, Limits::DEFAULT));
                // The other orders go by steps, and those of filling a table are not promised.
                let order = if strategy == Strategy::Dfs { |answers| answers } else { sorted };
                assert_eq!((order(plain.answers), plain.error), (order(usual.answers.clone()), None), "without joins");
            }
            (strategy, usual)
        })
    }

    /// The outcome of `Par`, which must have the answers of `Dfs` however often it is divided.
    fn divided(&self) -> Outcome {
        let (alone, ask) = ((self.ask)(Strategy::Dfs, self.limits), || (self.ask)(Strategy::Par, self.limits));
        // Limits count the work that is done ahead, and each division copies the heap.
        let is_small = alone.steps <= 5_000
            && self.limits.memory == Limits::DEFAULT.memory
            && self.limits.steps == Limits::DEFAULT.steps;
        let is_limit = |error: &Error| error.kind() == ErrorKind::MemoryLimit;
        for steps in [1, 3, 10].into_iter().filter(|_| is_small && !alone.error.as_ref().is_some_and(is_limit)) {
            let divided = with_eager_division(steps, ask);
            assert_eq!(
                (&divided.answers, &divided.error),
                (&alone.answers, &alone.error),
                "divided every {steps} steps"
            );
        }
        ask()
    }

    /// These answers and no error: in this order under the first strategy, and in any order under
    /// the others. `Iddfs` must also have the order of `Bfs`, and `Par` that of `Dfs`.
    #[track_caller]
    pub fn gives<A: ToString>(self, expected: impl IntoIterator<Item = A>) {
        let expected: Vec<String> = expected.into_iter().map(|answer| answer.to_string()).collect();
        let mut by_cost = None;
        for (strategy, Outcome { answers, error, .. }) in self.outcomes() {
            assert!(error.is_none(), "{strategy:?} gave {answers:?}, and then {error:?}");
            if matches!(strategy, Strategy::Bfs | Strategy::Iddfs) {
                assert_eq!(&answers, by_cost.get_or_insert_with(|| answers.clone()), "Iddfs and Bfs differ");
            }
            if strategy == self.strategies[0] || (strategy, self.strategies[0]) == (Strategy::Par, Strategy::Dfs) {
                assert_eq!(answers, expected, "under {strategy:?}");
            } else {
                assert_eq!(sorted(answers), sorted(expected.clone()), "under {strategy:?}");
            }
        }
    }

    /// Exactly one answer, for a query without parameters.
    #[track_caller]
    pub fn holds(self) {
        self.gives(["()"]);
    }

    /// No answer, and no error.
    #[track_caller]
    pub fn fails(self) {
        self.gives([""; 0]);
    }

    /// An error of this kind, whose message contains `text`.
    #[track_caller]
    pub fn ends_with(self, kind: ErrorKind, text: &str) {
        for (strategy, Outcome { answers, error, .. }) in self.outcomes() {
            let error = error.unwrap_or_else(|| panic!("{strategy:?} gave {answers:?} and no error"));
            assert_eq!(error.kind(), kind, "under {strategy:?}: {error}");
            assert!(error.to_string().contains(text), "under {strategy:?}: {error}");
        }
    }
}

/// The outcome of a search, which must be the same without direct code, and wherever that hands over.
pub fn with_and_without_direct_code(ask: impl Fn() -> Outcome) -> Outcome {
    let usual = ask();
    // `collect-always` runs no direct code.
    // When memory runs out depends on how much garbage there is. Long searches get fewer trials, to save time.
    let trials: &[Trial] = match (&usual.error, usual.steps) {
        _ if cfg!(feature = "collect-always") => &[],
        (Some(error), _) if error.kind() == ErrorKind::MemoryLimit => &[],
        (_, ..=5_000) => TRIALS,
        (_, ..=100_000) => &[Trial::Off, Trial::HandOverEvery(101)],
        _ => &[],
    };
    for &trial in trials {
        assert_eq!(with_trial(trial, &ask), usual, "with {trial:?}, and as usual");
    }
    usual
}

/// Runs `test` on a thread with a 256 KiB stack.
pub fn on_small_stack<T: Send + 'static>(test: impl FnOnce() -> T + Send + 'static) -> T {
    let thread = std::thread::Builder::new().stack_size(256 << 10).spawn(test).expect("a thread starts");
    thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}

/// The size for a test of scale. The mode that collects at every jump runs a thousandth of it.
pub const fn scaled(size: usize) -> usize {
    if cfg!(feature = "collect-always") { size / 1000 } else { size }
}

/// The configuration of a property test: the same `cases` on every run.
pub fn seeded(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(20);
    proptest::test_runner::Config { cases, rng_seed, failure_persistence: None, ..Default::default() }
}
