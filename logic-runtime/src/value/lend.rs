//! An iterator that borrows from values that it also owns, such as `text.chars()` with `text`.
//!
//! In safe Rust only an `async` block can hold both, so one is driven as a generator.

use std::cell::Cell;
use std::future::poll_fn;
use std::rc::Rc;
use std::task::{Context, Poll, Waker};

use crate::error::HostError;

/// Where the generator leaves each element.
pub struct Outlet<T>(Rc<Cell<Option<T>>>);

impl<T> Outlet<T> {
    /// Pauses once the block has run, and then after each element.
    pub async fn pour(self, items: Result<impl Iterator<Item = T>, HostError>) -> Result<(), HostError> {
        let (mut items, mut has_begun) = (items?, false);
        poll_fn(|_| {
            if std::mem::replace(&mut has_begun, true) {
                self.0.set(items.next());
            }
            Poll::Pending
        })
        .await
    }
}

/// The elements that `generator` pours into its outlet.
pub fn lend<T, F: Future<Output = Result<(), HostError>>>(
    generator: impl FnOnce(Outlet<T>) -> F,
) -> Result<Lent<T, F>, HostError> {
    let element = Rc::new(Cell::new(None));
    let mut lent = Lent { generator: Box::pin(generator(Outlet(element.clone()))), element };
    match lent.resume() {
        Poll::Ready(Err(error)) => Err(error),
        _ => Ok(lent),
    }
}

pub struct Lent<T, F> {
    generator: std::pin::Pin<Box<F>>,
    element: Rc<Cell<Option<T>>>,
}

impl<T, F: Future> Lent<T, F> {
    fn resume(&mut self) -> Poll<F::Output> {
        self.generator.as_mut().poll(&mut Context::from_waker(Waker::noop()))
    }
}

impl<T, F: Future> Iterator for Lent<T, F> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        self.resume().is_pending().then(|| self.element.take())?
    }
}
