//! Values that are terms by way of another value: those with `#[logic(opaque)]` or `#[logic(via = ..)]`.

use std::any::{TypeId, type_name};

use super::Logic;
use super::decode::{Read, Reader};
use super::encode::Encode;
use super::form::CONVERTED_TYPES;
use super::opaque::{Atomic, Opaque, bare_atom, read_atom};
use crate::heap::Word;
use crate::heap::flat::atom::Traits;

/// The two conversions of such a value. Both come from one call, so that its type is blamed once.
pub struct Converter<T> {
    pub convert: fn(&T) -> Box<dyn Encode>,
    pub read: fn(&mut Reader<'_>, Word) -> Read<T>,
}

/// A type with `#[logic(opaque)]`.
pub trait OpaqueType {
    const TRAITS: Traits;
}

impl<T: Clone + 'static> Converter<T> {
    #[inline]
    pub fn via<V: Logic + From<T>>() -> Self
    where
        T: From<V>,
    {
        Self {
            convert: |value| Box::new(V::from(value.clone())),
            read: |reader, word| V::read(reader, word).map(T::from),
        }
    }

    #[inline]
    pub fn opaque_field() -> Self
    where
        T: Atomic,
    {
        Self { convert: |value| Box::new(Opaque::new(value.clone())), read: read_atom }
    }

    #[inline]
    pub fn opaque_type() -> Self
    where
        T: Atomic + OpaqueType,
    {
        Self { convert: |value| Box::new(bare_atom(value.clone(), const { &T::TRAITS })), read: read_atom }
    }
}

/// Notes that the terms of `T` are not its constructors.
pub fn learn_converted<T: 'static>() {
    CONVERTED_TYPES.insert(TypeId::of::<T>(), type_name::<T>());
}
