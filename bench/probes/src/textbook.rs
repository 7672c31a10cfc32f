//! miniKanren's search as a user would write it on the public trait. It recurses on the native stack.

use std::rc::Rc;

use logic_runtime::Search;

pub struct Textbook;

pub enum Stream<T> {
    Nil,
    Cons(T, Box<Self>),
    Later(Box<dyn FnOnce() -> Self>),
}

impl<T> Iterator for Stream<T> {
    type Item = Option<T>;

    fn next(&mut self) -> Option<Option<T>> {
        let (item, rest) = match std::mem::replace(self, Self::Nil) {
            Self::Nil => return None,
            Self::Cons(answer, rest) => (Some(answer), *rest),
            Self::Later(later) => (None, later()),
        };
        *self = rest;
        Some(item)
    }
}

fn bind<A: Clone + 'static, B: Clone + 'static>(first: Stream<A>, then: Rc<dyn Fn(A) -> Stream<B>>) -> Stream<B> {
    match first {
        Stream::Nil => Stream::Nil,
        Stream::Cons(answer, rest) => Textbook::alt(then(answer), bind(*rest, then)),
        Stream::Later(later) => Stream::Later(Box::new(move || bind(later(), then))),
    }
}

impl Search for Textbook {
    type Stream<T: Clone + 'static> = Stream<T>;

    fn unit<T: Clone + 'static>(value: T) -> Stream<T> {
        Stream::Cons(value, Box::new(Stream::Nil))
    }

    fn zero<T: Clone + 'static>() -> Stream<T> {
        Stream::Nil
    }

    fn alt<T: Clone + 'static>(first: Stream<T>, second: Stream<T>) -> Stream<T> {
        match (first, second) {
            (Stream::Nil, only) | (only, Stream::Nil) => only,
            (Stream::Cons(answer, rest), second) => Stream::Cons(answer, Box::new(Self::alt(second, *rest))),
            (Stream::Later(later), second) => Stream::Later(Box::new(move || Self::alt(second, later()))),
        }
    }

    fn wrap<T: Clone + 'static>(later: impl Fn() -> Stream<T> + 'static) -> Stream<T> {
        Stream::Later(Box::new(later))
    }

    fn bind<A: Clone + 'static, B: Clone + 'static>(
        first: Stream<A>,
        then: impl Fn(A) -> Stream<B> + 'static,
    ) -> Stream<B> {
        bind(first, Rc::new(then))
    }
}
