//! A type as a value, for code that rustc checks and nothing runs. `typing` has what can be done with one.

use std::marker::PhantomData;

/// A term of type `T` is expected, or found.
pub struct Ty<T>(PhantomData<fn() -> T>);

impl<T> Ty<T> {
    pub const NEW: Self = Self(PhantomData);
}

impl<T> Clone for Ty<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Ty<T> {}
