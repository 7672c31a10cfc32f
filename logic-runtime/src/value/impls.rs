//! `Logic` for the standard library's types.

use std::borrow::Cow;
use std::num::NonZero;
use std::rc::Rc;
use std::sync::Arc;

use super::decode::{Read, Reader, Unread};
use super::encode::{Encode, Writer};
use super::{Canonical, Logic};
use crate::budget::buffer;
use crate::heap::shape::{ERR, NONE, OK, SOME};
use crate::heap::{Atom, Float, Heap, Integer, Text, Word};

macro_rules! scalar {
    ($($type:ty: $write:expr, $read:expr;)*) => {$(
        impl Canonical for $type {
            type Type = Self;
        }

        #[diagnostic::do_not_recommend]
        impl Encode for $type {
            #[inline]
            fn write<'a>(&'a self, writer: &mut Writer<'a>) {
                let write: fn(&mut Writer<'_>, &Self) = $write;
                write(writer, self);
            }
        }

        #[diagnostic::do_not_recommend]
        impl Logic for $type {
            #[inline]
            fn read(reader: &mut Reader<'_>, word: Word) -> Read<Self> {
                let read: fn(&Heap, Word) -> Option<Self> = $read;
                read(reader.heap, reader.heap.follow(word)).ok_or_else(|| reader.mismatch::<Self>(word))
            }
        }
    )*};
}

macro_rules! integers {
    ($($type:ty)*) => {
        scalar! {$(
            $type: |writer, &n| writer.integer(Integer::Signed(n as i128)),
                |heap, word| heap.as_integer(word)?.signed()?.try_into().ok();
            NonZero<$type>: |writer, n| writer.integer(Integer::Signed(n.get() as i128)),
                |heap, word| NonZero::new(heap.as_integer(word)?.signed()?.try_into().ok()?);
        )*}
    };
}

integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 usize);

scalar! {
    u128: |writer, &n| writer.integer(n.into()), |heap, word| heap.as_integer(word)?.unsigned();
    NonZero<u128>: |writer, n| writer.integer(n.get().into()),
        |heap, word| NonZero::new(heap.as_integer(word)?.unsigned()?);
    f32: |writer, &x| writer.float(Float::Single(x)),
        |heap, word| if let Float::Single(x) = heap.as_float(word)? { Some(x) } else { None };
    f64: |writer, &x| writer.float(Float::Double(x)),
        |heap, word| if let Float::Double(x) = heap.as_float(word)? { Some(x) } else { None };
    bool: |writer, &b| writer.token(Word::bool(b)),
        |_, word| (word.atom_kind() == Some(Atom::Bool)).then(|| word.payload() != 0);
    char: |writer, &c| writer.token(Word::char(c)),
        |_, word| char::from_u32(word.payload() as u32).filter(|&c| Word::char(c) == word);
    (): |writer, ()| writer.token(Word::UNIT), |_, word| (word == Word::UNIT).then_some(());
}

/// Types that are written as what they point to.
macro_rules! borrowed {
    ($([$($generics:tt)*] $type:ty, $write:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> Encode for $type {
            fn write<'a>(&'a self, writer: &mut Writer<'a>) {
                let write: fn(&mut Writer<'a>, &'a Self) = $write;
                write(writer, self);
            }
        }
    )*};
}

borrowed! {
    [] str, |writer, text| writer.text(Text::string(text));
    [] String, |writer, text| writer.text(Text::string(text));
    [] Cow<'_, str>, |writer, text| writer.text(Text::string(text));
    [T: Encode] [T], Writer::list;
    [T: Encode] Vec<T>, |writer, list| writer.list(list);
    [T: Encode, const N: usize] [T; N], |writer, list| writer.list(list);
    [T: Encode + ?Sized] &T, |writer, value| T::write(value, writer);
    [T: Encode + ?Sized] &mut T, |writer, value| T::write(value, writer);
    [T: Encode + ?Sized] Box<T>, |writer, value| T::write(value, writer);
    [T: Encode + ?Sized] Rc<T>, |writer, value| T::write(value, writer);
    [T: Encode + ?Sized] Arc<T>, |writer, value| T::write(value, writer);
}

macro_rules! canonical {
    ($([$($generics:tt)*] $type:ty => $canonical:ty;)*) => {$(
        impl<$($generics)*> Canonical for $type {
            type Type = $canonical;
        }
    )*};
}

canonical! {
    [] str => String;
    [] String => String;
    [] Cow<'_, str> => String;
    [T: Canonical] [T] => Vec<T::Type>;
    [T: Canonical] Vec<T> => Vec<T::Type>;
    [T: Canonical, const N: usize] [T; N] => Vec<T::Type>;
    [T: Canonical + ?Sized] &T => T::Type;
    [T: Canonical + ?Sized] &mut T => T::Type;
    [T: Canonical + ?Sized] Box<T> => T::Type;
    [T: Canonical + ?Sized] Rc<T> => T::Type;
    [T: Canonical + ?Sized] Arc<T> => T::Type;
    [T: Canonical] Option<T> => Option<T::Type>;
    [T: Canonical, E: Canonical] Result<T, E> => Result<T::Type, E::Type>;
}

#[diagnostic::do_not_recommend]
impl Logic for String {
    fn read(reader: &mut Reader<'_>, word: Word) -> Read<Self> {
        let text = reader.heap.as_string(reader.heap.follow(word)).ok_or_else(|| reader.mismatch::<Self>(word))?;
        reader.allocate(text.len())?;
        Ok(text)
    }
}

macro_rules! pointers {
    ($($pointer:ident)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T: Logic> Logic for $pointer<T> {
            fn read(reader: &mut Reader<'_>, word: Word) -> Read<Self> {
                // With what the allocator adds.
                reader.allocate(size_of::<T>() + 8)?;
                T::read(reader, word).map(Self::new)
            }
        }
    )*};
}

pointers!(Box Rc Arc);

#[diagnostic::do_not_recommend]
impl<T: Logic> Logic for Vec<T> {
    fn read(reader: &mut Reader<'_>, word: Word) -> Read<Self> {
        let (mut elements, mut pending, mut list) = (Vec::new(), false, reader.heap.follow(word));
        while list.is_list() {
            let [head, tail] = reader.heap.parts(list);
            reader.allocate(buffer(size_of::<T>()))?;
            match T::read(reader, head) {
                Ok(element) => elements.push(element),
                Err(Unread::Pending) => pending = true,
                Err(failed) => return Err(failed),
            }
            list = reader.heap.follow(tail);
        }
        if list != Word::NIL {
            return Err(reader.mismatch::<Self>(list));
        }
        if pending { Err(Unread::Pending) } else { Ok(elements) }
    }
}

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
        impl<$($type: Canonical),*> Canonical for ($($type,)*) {
            type Type = ($($type::Type,)*);
        }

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
