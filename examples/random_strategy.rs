//! A sixth strategy from the five operations of `Search`: seeded random order.
//! Open branches wait in one worklist, so a deep search needs no deep stack.

use std::{any::Any, marker::PhantomData, rc::Rc};

use logic_runtime::lists::{length, permutation};
use logic_runtime::prelude::*;

/// What to do with an answer. Its type is erased so that one worklist can hold every branch.
type Then = Box<dyn Fn(Box<dyn Any>) -> Vec<Task>>;

enum Task {
    Answer(Box<dyn Any>),
    Later(Box<dyn Fn() -> Vec<Task>>),
    Bind(Vec<Task>, Then),
}

/// The `bind`s round a task, innermost first.
#[derive(Clone)]
struct Rest(Option<Rc<(Then, Rest)>>);

impl Drop for Rest {
    fn drop(&mut self) {
        while let Some((_, mut outer)) = self.0.take().and_then(Rc::into_inner) {
            self.0 = outer.0.take();
        }
    }
}

struct Random<const SEED: u64>;
struct Pool<T, const SEED: u64>(Vec<Task>, PhantomData<T>);

impl<const SEED: u64> Search for Random<SEED> {
    type Stream<T: Clone + 'static> = Pool<T, SEED>;

    fn unit<T: Clone + 'static>(value: T) -> Pool<T, SEED> {
        Pool(vec![Task::Answer(Box::new(value))], PhantomData)
    }
    fn zero<T: Clone + 'static>() -> Pool<T, SEED> {
        Pool(Vec::new(), PhantomData)
    }
    fn alt<T: Clone + 'static>(first: Pool<T, SEED>, mut second: Pool<T, SEED>) -> Pool<T, SEED> {
        second.0.extend(first.0);
        second
    }
    fn wrap<T: Clone + 'static>(later: impl Fn() -> Pool<T, SEED> + 'static) -> Pool<T, SEED> {
        Pool(vec![Task::Later(Box::new(move || later().0))], PhantomData)
    }
    fn bind<A: Clone + 'static, B: Clone + 'static>(
        first: Pool<A, SEED>,
        then: impl Fn(A) -> Pool<B, SEED> + 'static,
    ) -> Pool<B, SEED> {
        let then: Then = Box::new(move |value| then(*value.downcast().expect("`first` yields `A`s")).0);
        Pool(vec![Task::Bind(first.0, then)], PhantomData)
    }
}

impl<T: 'static, const SEED: u64> IntoIterator for Pool<T, SEED> {
    type Item = Option<T>;
    type IntoIter = Box<dyn Iterator<Item = Option<T>>>;

    /// Each item runs one task, picked at random. `None` says that it found no answer yet.
    fn into_iter(self) -> Self::IntoIter {
        let mut work: Vec<_> = self.0.into_iter().map(|task| (task, Rest(None))).collect();
        let mut state = SEED;
        Box::new(std::iter::from_fn(move || {
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
            let (task, rest) = work.swap_remove(((state >> 33) as usize).checked_rem(work.len())?);
            let (tasks, rest) = match (task, rest.0.as_deref()) {
                (Task::Answer(value), None) => return Some(Some(*value.downcast().expect("the pool yields `T`s"))),
                (Task::Answer(value), Some((then, outer))) => (then(value), outer.clone()),
                (Task::Later(later), _) => (later(), rest),
                (Task::Bind(tasks, then), _) => (tasks, Rest(Some(Rc::new((then, rest))))),
            };
            work.extend(tasks.into_iter().map(|task| (task, rest.clone())));
            Some(None)
        }))
    }
}

fn main() -> Result<(), logic_runtime::Error> {
    let shuffled: Answers<Random<1>, _> = query!(|order| permutation([1, 2, 3], order));
    println!("seed 1: {:?}", shuffled.to_vec()?);
    let shuffled: Answers<Random<2>, _> = query!(|order| permutation([1, 2, 3], order));
    println!("seed 2: {:?}", shuffled.to_vec()?);

    logic! {
        rel count(list: Vec<()>, n: usize);
        count([], 0);
        count([_, ..rest], n + 1) :- count(rest, n);
    }
    let deep: Answers<Random<3>, _> = query!(|n| length(_list, 100_000), count(_list, n));
    println!("recursion depth: {:?}", deep.to_vec()?);
    Ok(())
}
