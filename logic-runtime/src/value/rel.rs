//! Relations as values.

use std::marker::PhantomData;

use super::Logic;
use super::canonical::atomic;
use super::decode::{Read, Reader};
use super::open::like_its_term;
use super::term::Term;
use crate::heap::{Header, Word};

/// A relation as a value: a partial application such as `add(2, ..)`, or a lambda.
///
/// `T` is the tuple of the argument types that it still takes, as in `Rel<(i64, i64)>` or
/// `Rel<(char,)>`. Rust code can get one as an answer, display it, and give it to another query.
pub struct Rel<T> {
    term: Term,
    marker: PhantomData<fn() -> T>,
}

like_its_term!(Rel);

atomic!([T: 'static] Rel<T>);

#[diagnostic::do_not_recommend]
impl<T: 'static> Logic for Rel<T> {
    fn read(reader: &mut Reader<'_>, word: Word) -> Read<Self> {
        let key = reader.key(word);
        if !key.is_header() || key.kind() != Header::Closure {
            return Err(reader.mismatch::<Self>(word));
        }
        if let Some(&var) = reader.heap.variables(word).first() {
            return Err(reader.mismatch::<Self>(var));
        }
        Ok(Self { term: Term::read(reader, word)?, marker: PhantomData })
    }
}
