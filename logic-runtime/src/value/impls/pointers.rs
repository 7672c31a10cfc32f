//! References and owning pointers, which are written as what they point to.

use std::rc::Rc;
use std::sync::Arc;

use crate::heap::Word;
use crate::value::Logic;
use crate::value::canonical::{Canonical, Plain, canonical};
use crate::value::decode::{Read, Reader};
use crate::value::encode::{Encode, Writer};

macro_rules! transparent {
    ($($pointer:ty),*) => {$(
        canonical!([T: Canonical + ?Sized] $pointer => T::Type, [T];);

        #[diagnostic::do_not_recommend]
        impl<T: Encode + ?Sized> Encode for $pointer {
            fn write<'a>(&'a self, writer: &mut Writer<'a>) {
                T::write(self, writer);
            }
        }
    )*};
}

transparent!(&T, &mut T, Box<T>, Rc<T>, Arc<T>);

macro_rules! owning {
    ($($pointer:ident)*) => {$(
        impl<T: Plain> Plain for $pointer<T> {}

        #[diagnostic::do_not_recommend]
        impl<T: Logic> Logic for $pointer<T> {
            fn read(reader: &mut Reader<'_>, word: Word) -> Read<Self> {
                // With what the allocator adds.
                reader.allocate(size_of::<T>() + 8)?;
                T::read(reader, word).map(Self::new)
            }
        }

        #[diagnostic::do_not_recommend]
        impl Logic for $pointer<str> {
            #[inline]
            fn read(reader: &mut Reader<'_>, word: Word) -> Read<Self> {
                String::read(reader, word).map(Self::from)
            }
        }

        #[diagnostic::do_not_recommend]
        impl<T: Logic> Logic for $pointer<[T]> {
            fn read(reader: &mut Reader<'_>, word: Word) -> Read<Self> {
                Vec::read(reader, word).map(Self::from)
            }
        }
    )*};
}

owning!(Box Rc Arc);
