//! What clauses see of a type that is no term. Its declaration has been blamed, so its uses need not be.

use std::marker::PhantomData;
use std::ops::Deref;

use super::never;
use crate::heap::Word;
use crate::value::Logic;
use crate::value::canonical::atomic;
use crate::value::decode::{Read, Reader};
use crate::value::encode::{Encode, Writer};

pub struct Unfit<T: ?Sized>(PhantomData<T>);

atomic!([T: ?Sized + 'static] Unfit<T>);

impl<T: ?Sized> Deref for Unfit<T> {
    type Target = T;

    fn deref(&self) -> &T {
        never()
    }
}

#[diagnostic::do_not_recommend]
impl<T: ?Sized> Encode for Unfit<T> {
    fn write<'a>(&'a self, _: &mut Writer<'a>) {
        never()
    }
}

#[diagnostic::do_not_recommend]
impl<T: ?Sized + 'static> Logic for Unfit<T> {
    // The arguments of a `Rel` are not blamed, so a program that compiles can come here.
    fn read(reader: &mut Reader<'_>, word: Word) -> Read<Self> {
        Err(reader.mismatch::<Self>(word))
    }
}
