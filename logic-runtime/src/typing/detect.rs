//! What a type that is written out has, as constants.
//!
//! An inherent constant hides a trait's only where its bounds hold, so asking never fails.

use std::fmt::Debug;
use std::marker::PhantomData;
use std::panic::RefUnwindSafe;

use super::unfit::Unfit;
use crate::heap::flat::atom::{Compare, Show, compare, show};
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
    const IS_GROUND: bool = false;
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

/// Only a `Term` can hold a variable, and only an auto trait sees through every field of a recursive
/// type. `Term` lacks this one, which nearly all plain data has.
impl<T: RefUnwindSafe> Detect<T> {
    pub const IS_GROUND: bool = true;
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

/// The type in clauses of a `T` whose name does not tell: an alias, a type with a `via`, or one that is no term.
pub type Seen<T, const KIND: u8> = <Kind<KIND> as Of<T>>::Type;

const UNFIT: u8 = 0;
const CONVERTED: u8 = 1;
const PLAIN: u8 = 2;

pub const fn kind(is_logic: bool, is_plain: bool) -> u8 {
    match (is_logic, is_plain) {
        (false, _) => UNFIT,
        (true, false) => CONVERTED,
        (true, true) => PLAIN,
    }
}

pub enum Kind<const KIND: u8> {}

pub trait Of<T: ?Sized> {
    type Type;
}

impl<T: ?Sized> Of<T> for Kind<UNFIT> {
    type Type = Unfit<T>;
}

impl<T: Canonical> Of<T> for Kind<CONVERTED> {
    type Type = T::Type;
}

impl<T> Of<T> for Kind<PLAIN> {
    type Type = T;
}
