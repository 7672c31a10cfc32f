//! Typed answers that may hold variables.

use std::marker::PhantomData;

use super::decode::Reader;
use super::term::Term;
use super::{Canonical, Logic};
use crate::error::Error;
use crate::heap::Word;

/// An answer of type `T` that may hold unbound variables, with their domains and pending `!=` constraints.
///
/// ```
/// use logic_runtime::prelude::*;
///
/// let lists: Dfs<Open<Vec<i64>>> = query!(|xs| xs == [1, _x, .._], _x != 2);
/// assert_eq!(lists.to_vec()?[0].to_string(), "[1, _0, .._1] where _0 != 2");
/// # Ok::<(), logic_runtime::Error>(())
/// ```
pub struct Open<T> {
    term: Term,
    marker: PhantomData<fn() -> T>,
}

impl<T> Open<T> {
    /// The answer as an untyped term, to inspect.
    #[must_use]
    pub fn term(&self) -> &Term {
        &self.term
    }

    /// The answer as a `T`.
    ///
    /// # Errors
    /// `Unbound` if it holds a variable; otherwise as [`Term::to`].
    pub fn ground(&self) -> Result<T, Error>
    where
        T: Logic,
    {
        self.term.to()
    }
}

impl<T: Canonical> Canonical for Open<T> {
    type Type = T::Type;
    type Opaques = T::Opaques;
}

/// Implements the standard traits of a typed wrapper by its `term`, with no bound on the type.
macro_rules! like_its_term {
    ($wrapper:ident) => {
        impl<T> Clone for $wrapper<T> {
            fn clone(&self) -> Self {
                Self { term: self.term.clone(), marker: PhantomData }
            }
        }

        impl<T> PartialEq for $wrapper<T> {
            fn eq(&self, other: &Self) -> bool {
                self.term == other.term
            }
        }

        impl<T> Eq for $wrapper<T> {}

        impl<T> std::hash::Hash for $wrapper<T> {
            fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
                self.term.hash(state);
            }
        }

        impl<T> std::fmt::Display for $wrapper<T> {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                std::fmt::Display::fmt(&self.term, f)
            }
        }

        impl<T> std::fmt::Debug for $wrapper<T> {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                std::fmt::Display::fmt(&self.term, f)
            }
        }

        #[diagnostic::do_not_recommend]
        impl<T> $crate::value::encode::Encode for $wrapper<T> {
            fn write<'a>(&'a self, writer: &mut $crate::value::encode::Writer<'a>) {
                self.term.write(writer);
            }
        }
    };
}
pub(super) use like_its_term;

like_its_term!(Open);

/// What a query's parameter can be read as.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be an answer",
    label = "this type does not implement `Logic`",
    note = "add `#[derive(Logic)]` to a type of your own, or wrap any other that is `Eq + Hash + Send + Sync` in `Opaque<_>`"
)]
pub trait Answer: Sized + 'static {
    #[doc(hidden)]
    fn read_answer(reader: &mut Reader<'_>, word: Word) -> Result<Self, Error>;

    #[doc(hidden)]
    fn check(_: crate::witness::Ty<Self>) {}

    #[doc(hidden)]
    fn read_parameter(reader: &mut Reader<'_>, parameters: Word, index: usize) -> Result<Self, Error> {
        Self::read_answer(reader, reader.field(parameters, index))
    }
}

#[diagnostic::do_not_recommend]
impl<T: Logic> Answer for T {
    fn read_answer(reader: &mut Reader<'_>, word: Word) -> Result<Self, Error> {
        reader.value(word)
    }
}

#[diagnostic::do_not_recommend]
impl<T: 'static> Answer for Open<T> {
    fn read_answer(reader: &mut Reader<'_>, word: Word) -> Result<Self, Error> {
        Ok(Self { term: reader.value(word)?, marker: PhantomData })
    }
}
