//! What a type that is written out has, as constants.
//!
//! An inherent constant hides a trait's only where its bounds hold, so asking never fails.

use std::fmt::Debug;
use std::marker::PhantomData;

use super::opaques::Unfit;
use crate::heap::foreign::atom::{Compare, Show, compare, show};
use crate::heap::shape::OwnOrder;
use crate::value::canonical::Plain;
use crate::value::own_order::own_order;
use crate::value::{Canonical, Logic};

pub struct Detect<T: ?Sized>(PhantomData<T>);

/// The answers for a type that has nothing.
pub trait Undetected {
    const IS_LOGIC: bool = false;
    const IS_PLAIN: bool = false;
    const KEEPS_ORDER: bool = false;
    const OWN_ORDER: Option<OwnOrder> = None;
    const COMPARE: Option<Compare> = None;
    const SHOW: Option<Show> = None;
}

impl<T: ?Sized> Undetected for Detect<T> {}

impl<T: Logic> Detect<T> {
    pub const IS_LOGIC: bool = true;
    pub const KEEPS_ORDER: bool = T::KEEPS_ORDER;
}

impl<T: Plain> Detect<T> {
    pub const IS_PLAIN: bool = true;
}

impl<T: Logic + PartialOrd> Detect<T> {
    pub const OWN_ORDER: Option<OwnOrder> = Some(own_order::<T>);
}

impl<T: PartialOrd + 'static> Detect<T> {
    pub const COMPARE: Option<Compare> = Some(compare::<T>);
}

impl<T: Debug + 'static> Detect<T> {
    pub const SHOW: Option<Show> = Some(show::<T>);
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

/// The type in clauses of a `T` that is written as an `Opaque`.
pub type SeenOpaque<T, const IS_LOGIC: bool> = <Fitness<IS_LOGIC> as Of<T>>::Type;

pub enum Fitness<const IS_LOGIC: bool> {}

impl<T> Of<T> for Fitness<true> {
    type Type = T;
}

impl<T> Of<T> for Fitness<false> {
    type Type = Unfit<T>;
}
