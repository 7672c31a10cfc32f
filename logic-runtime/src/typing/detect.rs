//! What a type that is written out has, as constants.
//!
//! An inherent constant hides a trait's only where its bounds hold, so asking never fails.

use std::marker::PhantomData;

use crate::value::canonical::Plain;
use crate::value::{Canonical, Logic};

pub struct Detect<T: ?Sized>(PhantomData<T>);

/// The answers for a type that has nothing.
pub trait Undetected {
    const IS_LOGIC: bool = false;
    const IS_PLAIN: bool = false;
}

impl<T: ?Sized> Undetected for Detect<T> {}

impl<T: Logic> Detect<T> {
    pub const IS_LOGIC: bool = true;
}

impl<T: Plain> Detect<T> {
    pub const IS_PLAIN: bool = true;
}

/// The type in clauses of a `T` whose name does not tell: an alias, or a type with a `via`.
pub type Seen<T, const IS_CONVERTED: bool> = <Conversion<IS_CONVERTED> as Of<T>>::Type;

pub enum Conversion<const IS_CONVERTED: bool> {}

pub trait Of<T> {
    type Type;
}

impl<T> Of<T> for Conversion<false> {
    type Type = T;
}

impl<T: Canonical> Of<T> for Conversion<true> {
    type Type = T::Type;
}
