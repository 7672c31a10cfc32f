//! The types that clauses know as `String` and as `Vec`.

use std::borrow::Cow;
use std::collections::VecDeque;

use crate::budget::buffer;
use crate::heap::{Heap, Text, Word};
use crate::value::Logic;
use crate::value::canonical::{Canonical, Plain, canonical};
use crate::value::decode::{Read, Reader, Unread};
use crate::value::encode::{Encode, Writer};

macro_rules! texts {
    ($($type:ty),*) => {$(
        canonical!([] $type => String, [];);

        #[diagnostic::do_not_recommend]
        impl Encode for $type {
            fn write<'a>(&'a self, writer: &mut Writer<'a>) {
                writer.text(Text::string(self));
            }
        }
    )*};
}

texts!(str, Cow<'_, str>);
canonical!([] String => String, [];);

/// Longer text is counted against the memory limit before it is copied.
const SMALL_TEXT: usize = 1024;

#[diagnostic::do_not_recommend]
impl Encode for String {
    fn write<'a>(&'a self, writer: &mut Writer<'a>) {
        writer.text(Text::string(self));
    }

    fn write_simply(text: &Self, heap: &mut Heap) -> Option<Word> {
        (text.len() <= SMALL_TEXT).then(|| heap.text(Text::string(text)))
    }
}

impl Plain for String {}

#[diagnostic::do_not_recommend]
impl Logic for String {
    fn read(reader: &mut Reader<'_>, word: Word) -> Read<Self> {
        let text = reader.heap.as_string(reader.heap.follow(word)).ok_or_else(|| reader.mismatch::<Self>(word))?;
        reader.allocate(text.len())?;
        Ok(text)
    }
}

#[diagnostic::do_not_recommend]
impl Logic for Cow<'static, str> {
    #[inline]
    fn read(reader: &mut Reader<'_>, word: Word) -> Read<Self> {
        String::read(reader, word).map(Self::Owned)
    }
}

macro_rules! lists {
    ($([$($generics:tt)*] $type:ty;)*) => {$(
        canonical!([T: Canonical $($generics)*] $type => Vec<T::Type>, [T];);

        #[diagnostic::do_not_recommend]
        impl<T: Encode $($generics)*> Encode for $type {
            fn write<'a>(&'a self, writer: &mut Writer<'a>) {
                writer.list(self.iter());
            }
        }
    )*};
}

lists! {
    [] [T];
    [] Vec<T>;
    [] VecDeque<T>;
    [, const N: usize] [T; N];
}

impl<T: Plain> Plain for Vec<T> {}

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
impl<T: Logic> Logic for VecDeque<T> {
    fn read(reader: &mut Reader<'_>, word: Word) -> Read<Self> {
        Vec::read(reader, word).map(Self::from)
    }
}

#[diagnostic::do_not_recommend]
impl<T: Logic, const N: usize> Logic for [T; N] {
    fn read(reader: &mut Reader<'_>, word: Word) -> Read<Self> {
        Vec::read(reader, word)?.try_into().map_err(|_| reader.mismatch::<Self>(word))
    }
}
