//! Search strategies: those that are built in, and what is needed to write another.
//!
//! Most programs only name a strategy through an alias such as [`Bfs`](crate::Bfs).

mod bfs;
mod branch;
mod cheapest;
mod dfs;
mod diag;
mod fair;
mod frontier;
mod iddfs;
mod kanren;
pub(crate) mod lone;
pub(crate) mod node;
#[cfg(feature = "parallel")]
pub(crate) mod parallel;
mod path;
pub(crate) mod run;
mod slab;
mod solution;
pub(crate) mod supply;
mod tree;

pub use self::bfs::BreadthFirst;
pub use self::branch::{Branch, Event, Rest};
pub use self::cheapest::CheapestFirst;
pub use self::dfs::DepthFirst;
pub use self::diag::Diagonal;
pub use self::fair::Interleaved;
pub use self::iddfs::IterativeDeepening;
pub use self::kanren::MiniKanren;
#[cfg(feature = "parallel")]
pub use self::parallel::Parallel;
pub use self::solution::Solution;
pub(crate) use self::solution::into_typed;
pub use self::tree::{Tree, Walk};

/// A search monad: five operations on streams of answers, which make a strategy.
///
/// A stream yields `Some(answer)`, or `None` to say that it did some work and found nothing. It
/// should do so after it forces a [`wrap`](Self::wrap), so that a caller can stop.
///
/// # Laws
///
/// "Equal" means the same answers in the same order. *As bags* means the same answers, on a finite
/// search, in any order.
///
/// | law | `Dfs`, `Par` | `Bfs`, `Iddfs`, `Cheapest` | `Fair` | `Diag`, `Kanren` |
/// |---|---|---|---|---|
/// | `unit(x).bind(f)` is `f(x)` | equal | equal | equal | equal |
/// | `m.bind(unit)` is `m` | equal | equal | equal | equal |
/// | `zero().bind(f)` is `zero()` | equal | equal | equal | equal |
/// | `bind` is associative | equal | equal | equal | as bags |
/// | `zero()` is a unit of `alt` | equal | equal | equal | equal |
/// | `alt` is associative | equal | equal | as bags | as bags |
/// | `a.alt(b).bind(f)` is `a.bind(f).alt(b.bind(f))` | equal | equal | equal | as bags |
/// | `wrap(m).bind(f)` is `wrap(m.bind(f))` | equal | equal | equal | equal |
/// | `alt` is commutative | as bags | as bags | as bags | as bags |
///
/// On an infinite search `Diag`'s `bind` is not associative even as bags: the grouping decides
/// which answers are reached.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a search strategy",
    note = "give the query one of the types `Dfs<_>`, `Bfs<_>`, `Iddfs<_>`, `Cheapest<_>`, `Kanren<_>`, `Fair<_>` or `Diag<_>`"
)]
pub trait Search: Sized + 'static {
    /// A lazy stream of answers.
    type Stream<T: Clone + 'static>: IntoIterator<Item = Option<T>> + 'static;

    /// The one answer `value`.
    fn unit<T: Clone + 'static>(value: T) -> Self::Stream<T>;

    /// No answer.
    fn zero<T: Clone + 'static>() -> Self::Stream<T>;

    /// The answers of both.
    fn alt<T: Clone + 'static>(first: Self::Stream<T>, second: Self::Stream<T>) -> Self::Stream<T>;

    /// The answers of `later()`, one step later. It must not be called before it is needed, and
    /// may be called more than once.
    fn wrap<T: Clone + 'static>(later: impl Fn() -> Self::Stream<T> + 'static) -> Self::Stream<T>;

    /// The answers of `then(x)` for each answer `x` of `first`.
    fn bind<A: Clone + 'static, B: Clone + 'static>(
        first: Self::Stream<A>,
        then: impl Fn(A) -> Self::Stream<B> + 'static,
    ) -> Self::Stream<B>;

    /// Runs a query, by mapping each [`Event`] to its operation.
    ///
    /// A strategy may override this with something faster that gives the same answers in the
    /// same order, as the built-in ones do.
    #[must_use]
    fn drive(branch: Branch) -> Self::Stream<Solution> {
        drive_by_operations::<Self>(branch)
    }
}

fn drive_by_operations<S: Search>(mut branch: Branch) -> S::Stream<Solution> {
    enum Pending<Stream> {
        Second(Branch),
        Alt(Stream),
        Bind(Rest),
    }
    // Forks can nest as deep as a relation has rows, so this keeps its own stack.
    let mut pending = Vec::new();
    loop {
        let mut stream = loop {
            match branch.advance() {
                Event::Failed => break S::zero(),
                Event::Solved(solution) => break S::unit(solution),
                Event::Called(callee) => break S::wrap(move || S::drive(callee.clone())),
                Event::Forked(first, second) => {
                    pending.push(Pending::Second(second));
                    branch = first;
                }
                Event::Conjoined(first, rest) => {
                    pending.push(Pending::Bind(rest));
                    branch = first;
                }
            }
        };
        branch = loop {
            match pending.pop() {
                None => return stream,
                Some(Pending::Alt(first)) => stream = S::alt(first, stream),
                Some(Pending::Bind(rest)) => stream = S::bind(stream, move |solution| S::drive(rest.resume(solution))),
                Some(Pending::Second(second)) => {
                    pending.push(Pending::Alt(stream));
                    break second;
                }
            }
        };
    }
}
