//! Numbers, `bool`, `char` and `()`.

use std::num::NonZero;

use crate::heap::{Atom, Float, Heap, Integer, Word};
use crate::value::Logic;
use crate::value::canonical::{Canonical, Plain, atomic};
use crate::value::decode::{Read, Reader};
use crate::value::encode::{Encode, Writer};

/// A value of any of these types, as it is written.
enum Scalar {
    Word(Word),
    Integer(Integer),
    Float(Float),
}

macro_rules! scalar {
    ($($type:ty: $write:expr, $read:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl Encode for $type {
            #[inline]
            fn write<'a>(&'a self, writer: &mut Writer<'a>) {
                let scalar: fn(Self) -> Scalar = $write;
                match scalar(*self) {
                    Scalar::Word(word) => writer.token(word),
                    Scalar::Integer(value) => writer.integer(value),
                    Scalar::Float(value) => writer.float(value),
                }
            }

            #[inline]
            fn write_simply(value: &Self, heap: &mut Heap) -> Option<Word> {
                let scalar: fn(Self) -> Scalar = $write;
                Some(match scalar(*value) {
                    Scalar::Word(word) => word,
                    Scalar::Integer(value) => heap.integer(value),
                    Scalar::Float(value) => heap.float(value),
                })
            }
        }

        #[diagnostic::do_not_recommend]
        impl Logic for $type {
            #[inline]
            fn read(reader: &mut Reader<'_>, word: Word) -> Read<Self> {
                Self::read_simply(reader.heap, reader.heap.follow(word)).ok_or_else(|| reader.mismatch::<Self>(word))
            }

            #[inline]
            fn read_simply(heap: &Heap, word: Word) -> Option<Self> {
                let read: fn(&Heap, Word) -> Option<Self> = $read;
                read(heap, word)
            }
        }
    )*};
}

macro_rules! integers {
    ($($type:ty)*) => {
        $(atomic!([] $type); atomic!([] NonZero<$type>);)*
        scalar! {$(
            $type: |n| Scalar::Integer(Integer::Signed(n as i128)),
                |heap, word| heap.as_integer(word)?.signed()?.try_into().ok();
            NonZero<$type>: |n| Scalar::Integer(Integer::Signed(n.get() as i128)),
                |heap, word| NonZero::new(heap.as_integer(word)?.signed()?.try_into().ok()?);
        )*}
    };
}

integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 usize);

scalar! {
    u128: |n| Scalar::Integer(n.into()), |heap, word| heap.as_integer(word)?.unsigned();
    NonZero<u128>: |n| Scalar::Integer(n.get().into()),
        |heap, word| NonZero::new(heap.as_integer(word)?.unsigned()?);
    f32: |x| Scalar::Float(Float::Single(x)),
        |heap, word| if let Float::Single(x) = heap.as_float(word)? { Some(x) } else { None };
    f64: |x| Scalar::Float(Float::Double(x)),
        |heap, word| if let Float::Double(x) = heap.as_float(word)? { Some(x) } else { None };
    bool: |b| Scalar::Word(Word::bool(b)),
        |_, word| (word.atom_kind() == Some(Atom::Bool)).then(|| word.payload() != 0);
    char: |c| Scalar::Word(Word::char(c)),
        |_, word| char::from_u32(word.payload() as u32).filter(|&c| Word::char(c) == word);
    (): |()| Scalar::Word(Word::UNIT), |_, word| (word == Word::UNIT).then_some(());
}

atomic!([] u128);
atomic!([] NonZero<u128>);
atomic!([] f64);
atomic!([] bool);
atomic!([] char);
atomic!([]());

impl Canonical for f32 {
    type Type = Self;
    type Opaques = ();
}

impl Plain for f32 {}
