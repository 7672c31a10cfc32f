//! `Option`, `Result` and tuples.

use crate::heap::Word;
use crate::heap::shape::{ERR, NONE, OK, SOME};
use crate::value::Logic;
use crate::value::canonical::{Canonical, Plain, canonical};
use crate::value::decode::{Read, Reader};
use crate::value::encode::{Encode, Writer};

canonical! {
    [T: Canonical] Option<T> => Option<T::Type>, [T];
    [T: Canonical, E: Canonical] Result<T, E> => Result<T::Type, E::Type>, [T E];
}

impl<T: Plain> Plain for Option<T> {}
impl<T: Plain, E: Plain> Plain for Result<T, E> {}

#[diagnostic::do_not_recommend]
impl<T: Encode> Encode for Option<T> {
    fn write<'a>(&'a self, writer: &mut Writer<'a>) {
        match self {
            None => writer.token(NONE.key()),
            Some(value) => writer.structure(SOME.key(), &[value]),
        }
    }
}

#[diagnostic::do_not_recommend]
impl<T: Logic> Logic for Option<T> {
    fn read(reader: &mut Reader<'_>, word: Word) -> Read<Self> {
        match reader.key(word) {
            key if key == NONE.key() => Ok(None),
            key if key == SOME.key() => T::read(reader, reader.field(word, 0)).map(Some),
            _ => Err(reader.mismatch::<Self>(word)),
        }
    }
}

#[diagnostic::do_not_recommend]
impl<T: Encode, E: Encode> Encode for Result<T, E> {
    fn write<'a>(&'a self, writer: &mut Writer<'a>) {
        match self {
            Ok(value) => writer.structure(OK.key(), &[value]),
            Err(error) => writer.structure(ERR.key(), &[error]),
        }
    }
}

#[diagnostic::do_not_recommend]
impl<T: Logic, E: Logic> Logic for Result<T, E> {
    fn read(reader: &mut Reader<'_>, word: Word) -> Read<Self> {
        match reader.key(word) {
            key if key == OK.key() => T::read(reader, reader.field(word, 0)).map(Ok),
            key if key == ERR.key() => E::read(reader, reader.field(word, 0)).map(Err),
            _ => Err(reader.mismatch::<Self>(word)),
        }
    }
}

macro_rules! tuples {
    ($($arity:literal: $($type:ident $index:tt)*;)*) => {$(
        canonical!([$($type: Canonical),*] ($($type,)*) => ($($type::Type,)*), [$($type)*];);
        impl<$($type: Plain),*> Plain for ($($type,)*) {}

        #[diagnostic::do_not_recommend]
        impl<$($type: Encode),*> Encode for ($($type,)*) {
            fn write<'a>(&'a self, writer: &mut Writer<'a>) {
                writer.structure(Word::tuple($arity), &[$(&self.$index),*]);
            }
        }

        #[diagnostic::do_not_recommend]
        impl<$($type: Logic),*> Logic for ($($type,)*) {
            fn read(reader: &mut Reader<'_>, word: Word) -> Read<Self> {
                if reader.key(word) != Word::tuple($arity) {
                    return Err(reader.mismatch::<Self>(word));
                }
                let fields = ($($type::read(reader, reader.field(word, $index)),)*);
                Ok(($(fields.$index?,)*))
            }
        }
    )*};
}

tuples! {
    1: A 0;
    2: A 0 B 1;
    3: A 0 B 1 C 2;
    4: A 0 B 1 C 2 D 3;
    5: A 0 B 1 C 2 D 3 E 4;
    6: A 0 B 1 C 2 D 3 E 4 F 5;
    7: A 0 B 1 C 2 D 3 E 4 F 5 G 6;
    8: A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7;
    9: A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7 I 8;
    10: A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7 I 8 J 9;
    11: A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7 I 8 J 9 K 10;
    12: A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7 I 8 J 9 K 10 L 11;
}
