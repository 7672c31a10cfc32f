//! A strategy from outside the crate.

use logic_runtime::Search;
use logic_runtime::search::DepthFirst;

/// Depth-first search through the provided driver, as a user's strategy would run.
pub enum Provided {}

type Stream<T> = <DepthFirst as Search>::Stream<T>;

impl Search for Provided {
    type Stream<T: Clone + 'static> = Stream<T>;

    fn unit<T: Clone + 'static>(value: T) -> Stream<T> {
        DepthFirst::unit(value)
    }

    fn zero<T: Clone + 'static>() -> Stream<T> {
        DepthFirst::zero()
    }

    fn alt<T: Clone + 'static>(first: Stream<T>, second: Stream<T>) -> Stream<T> {
        DepthFirst::alt(first, second)
    }

    fn wrap<T: Clone + 'static>(later: impl Fn() -> Stream<T> + 'static) -> Stream<T> {
        DepthFirst::wrap(later)
    }

    fn bind<A: Clone + 'static, B: Clone + 'static>(
        first: Stream<A>,
        then: impl Fn(A) -> Stream<B> + 'static,
    ) -> Stream<B> {
        DepthFirst::bind(first, then)
    }
}
