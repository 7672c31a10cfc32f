//! `Ordering` and `PhantomData`, whose constructors clauses can write.

use std::cmp::Ordering;
use std::marker::PhantomData;

use super::shapes::{Pattern, Shaped, name_hash};
use crate::heap::Word;
use crate::heap::shape::{Fields, Shape};
use crate::value::Logic;
use crate::value::canonical::atomic;
use crate::value::decode::{Read, Reader};
use crate::value::encode::{Encode, Writer};

macro_rules! units {
    ([$($generics:tt)*] $type:ty, $owner:literal, $index:expr, $($rank:literal $name:literal $value:expr),*) => {
        const _: () = {
            static SHAPES: [Shape; [$($rank),*].len()] = [$(Shape::new($name, $owner, $rank, Fields::Unit)),*];

            atomic!([$($generics)*] $type);

            #[diagnostic::do_not_recommend]
            impl<P, $($generics)*> Pattern<P> for $type {}

            #[diagnostic::do_not_recommend]
            impl<$($generics)*> Shaped for $type {
                type Checked = Self;
                const IS_STRUCT: bool = SHAPES.len() == 1;
                const VARIANTS: &'static [(u64, &'static [u64])] = &[$((name_hash($name), &[])),*];

                #[inline]
                fn shape(index: usize) -> &'static Shape {
                    &SHAPES[index]
                }
            }

            #[diagnostic::do_not_recommend]
            impl<$($generics)*> Encode for $type {
                #[inline]
                fn write<'a>(&'a self, writer: &mut Writer<'a>) {
                    let index: fn(&Self) -> usize = $index;
                    writer.token(SHAPES[index(self)].key());
                }
            }

            #[diagnostic::do_not_recommend]
            impl<$($generics)*> Logic for $type {
                #[inline]
                fn read(reader: &mut Reader<'_>, word: Word) -> Read<Self> {
                    let index = SHAPES.iter().position(|shape| shape.key() == reader.key(word));
                    index.map(|index| [$($value),*][index]).ok_or_else(|| reader.mismatch::<Self>(word))
                }
            }
        };
    };
}

units!([] Ordering, "Ordering", |&order| (order as isize + 1) as usize,
    0 "Less" Ordering::Less, 1 "Equal" Ordering::Equal, 2 "Greater" Ordering::Greater);

units!([T: ?Sized + 'static] PhantomData<T>, "PhantomData", |_| 0, 0 "PhantomData" PhantomData);
