//! What a declared name tells other blocks about itself.
//!
//! Arguments are nested pairs of witnesses, `(first, (second, ()))`, so that any prefix can be
//! taken for a partial application.

use std::marker::PhantomData;

use super::modes::Modes;
use super::{Any, Ty, never};
use crate::heap::Word;
use crate::machine::Machine;
use crate::machine::api::{Callee, Joins};
use crate::machine::assume::typed::typed_call;
use crate::machine::code::Next;
use crate::machine::signal::{Rest, Signal};

#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a relation",
    label = "this is a Rust type",
    note = "relations, functions and grammars are declared in `logic!`"
)]
pub trait Item {
    type Checked: Item;
    type Kind;
    /// How many arguments it is declared with.
    type Declared;
    /// With a function's result, or a nonterminal's input and rest.
    type Total;
    const MODES: Modes = Modes::NONE;
    /// It never commits to an answer, and calls nothing of another block that could.
    const IS_LOGICAL: bool = false;

    fn check() -> Ty<Self::Checked> {
        Ty::NEW
    }

    fn code() -> Next;

    /// The code for a call whose arguments have the witnesses `Args`.
    #[inline(always)]
    fn code_at<Args>() -> Next {
        Self::code()
    }

    /// Makes a call for direct code, if that needs none of the general code. A search needs a `Rest`.
    #[inline(always)]
    fn directly(_: &mut Machine, _: &[Word], _: Option<Rest<'_>>) -> Option<Signal> {
        None
    }

    /// Its clauses as joins, if a table may want them so.
    fn joins() -> Option<&'static Joins> {
        None
    }

    fn callee() -> Callee {
        Callee { code: Self::code(), joins: Self::joins() }
    }

    /// The code of the clauses, without what a lazy function or a tabled relation puts in front of them.
    #[inline(always)]
    fn equations() -> Next {
        Self::code()
    }
}

/// `P` is as for a type's parameters.
pub trait Signature<P, Args> {}

pub fn signature<R: Signature<(A, B, C, D), Args>, Args, A, B, C, D>(_: Ty<R>, _: A, _: B, _: C, _: D) -> Args {
    never()
}

/// A call of `R` whose arguments have the witnesses `Args`.
pub struct Called<R, Args>(PhantomData<(R, Args)>);

pub fn called<R, Args>(_: Ty<R>, _: &Args) -> Ty<Called<R, Args>> {
    Ty::NEW
}

#[diagnostic::do_not_recommend]
impl<R: Item, Args> Item for Called<R, Args> {
    type Checked = Self;
    type Kind = R::Kind;
    type Declared = R::Declared;
    type Total = R::Total;

    #[inline(always)]
    fn code() -> Next {
        R::code_at::<Args>()
    }

    #[inline(always)]
    fn directly(machine: &mut Machine, args: &[Word], rest: Option<Rest<'_>>) -> Option<Signal> {
        R::directly(machine, args, rest)
    }
}

/// `Item::code_at` for a relation whose answers may come from assumed facts of other types.
pub fn code_at<R: Item, Args>() -> Next {
    typed_call(R::code(), std::any::type_name::<Args>())
}

pub enum Relation {}
pub enum Assumable {}
pub enum Function {}
pub enum Grammar {}

macro_rules! uses {
    ($($trait:ident [$($kind:ident)*] $message:literal $label:literal;)*) => {$(
        #[diagnostic::on_unimplemented(message = $message, label = $label)]
        pub trait $trait<R>: Sized {
            type Checked: Item;

            fn check(_: (Ty<R>, Ty<Self>)) -> Ty<Self::Checked> {
                Ty::NEW
            }
        }

        $(
            #[diagnostic::do_not_recommend]
            impl<R: Item> $trait<R> for $kind {
                type Checked = R;
            }
        )*
    )*};
}

uses! {
    Goal [Relation Assumable Grammar]
        "`{R}` is a function, not a goal" "say what its result is, as in `{R}(..) == result`";
    Value [Function]
        "`{R}` is not a function, so it has no value"
        "call it as a goal, or end its arguments with `..` to pass it as a value";
    Nonterminal [Grammar]
        "`{R}` is not a nonterminal" "write `where` before a goal that reads no input";
    Assumption [Assumable]
        "`{R}` cannot be assumed" "declare it as an `#[assumable] rel`, or with `facts`";
}

pub struct Count<const N: usize>;

/// An item, how many arguments it takes, and how many a call gives it.
type Counts<R, Takes, const GIVEN: usize> = (Ty<R>, Ty<Takes>, Count<GIVEN>);

macro_rules! arity_checks {
    ($($trait:ident $(#[$attribute:meta])*;)*) => {$(
        $(#[$attribute])*
        pub trait $trait<const TAKES: usize, const GIVEN: usize>: Sized {
            type Checked: Item;

            fn check(_: Counts<Self, Count<TAKES>, GIVEN>) -> Ty<Self::Checked> {
                Ty::NEW
            }
        }
    )*};
}

arity_checks! {
    Arity #[diagnostic::on_unimplemented(
        message = "`{Self}` takes {TAKES} argument(s), but is given {GIVEN}",
        label = "wrong number of arguments"
    )];
    GoalArity #[diagnostic::on_unimplemented(
        message = "`{Self}` takes {TAKES} argument(s), but is given {GIVEN}",
        label = "wrong number of arguments",
        note = "a nonterminal that is called as a goal takes two more than it declares: its input, and the rest"
    )];
    PartialArity #[diagnostic::on_unimplemented(
        message = "`{Self}` takes {TAKES} argument(s), but is given {GIVEN}",
        label = "too many arguments"
    )];
}

/// Lists every count: rustc would infer the given count from a single generic impl, and then
/// report a mismatch between hidden types.
macro_rules! arities {
    () => {};
    ($takes:literal $($fewer:literal)*) => {
        arities!(@ $takes: Arity $takes, GoalArity $takes, PartialArity $takes $(, PartialArity $fewer)*);
        arities!($($fewer)*);
    };
    (@ $takes:literal: $($trait:ident $given:literal),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<R: Item> $trait<$takes, $given> for R {
            type Checked = R;
        }
    )*};
}

// The macro allows 32 parameters, and a nonterminal has two more arguments.
arities!(34 33 32 31 30 29 28 27 26 25 24 23 22 21 20 19 18 17 16 15 14 13 12 11 10 9 8 7 6 5 4 3 2 1 0);

pub trait Accepts<T> {}

impl<T> Accepts<T> for Ty<T> {}

impl<T> Accepts<T> for Any {}

/// The tuple of the types that a partial application still takes: a prefix of `Spare`.
#[diagnostic::on_unimplemented(
    message = "a relation that is a value can take 8 arguments at most",
    label = "give it more of them here"
)]
pub trait Remaining<Spare, Tuple> {}

macro_rules! nested {
    () => { () };
    ($first:ident $($rest:ident)*) => { ($first, nested!($($rest)*)) };
}

macro_rules! remaining {
    ($([$($witness:ident $type:ident)*])*) => {$(
        #[diagnostic::do_not_recommend]
        impl<A, B, C, D, E, F, G, H, $($witness: Accepts<$type>),*> Remaining<(A, B, C, D, E, F, G, H), ($($type,)*)>
            for nested!($($witness)*)
        {
        }
    )*};
}

remaining! {
    [] [S A] [S A T B] [S A T B U C] [S A T B U C V D] [S A T B U C V D W E] [S A T B U C V D W E X F]
    [S A T B U C V D W E X F Y G] [S A T B U C V D W E X F Y G Z H]
}

pub fn remaining<Args: Remaining<Spare, Tuple>, Spare, Tuple>(_: Args, _: Spare) -> Ty<Tuple> {
    Ty::NEW
}

/// Eight types that fall back if nothing constrains them.
#[allow(clippy::too_many_arguments, reason = "each argument makes one type variable")]
pub fn spare<A, B, C, D, E, F, G, H>(_: A, _: B, _: C, _: D, _: E, _: F, _: G, _: H) -> (A, B, C, D, E, F, G, H) {
    never()
}

impl<R: Item> Ty<R> {
    pub fn kind(self) -> (Self, Ty<R::Kind>) {
        never()
    }

    pub fn declared<const GIVEN: usize>(self) -> Counts<R, R::Declared, GIVEN> {
        never()
    }

    pub fn total<const GIVEN: usize>(self) -> Counts<R, R::Total, GIVEN> {
        never()
    }

    #[inline(always)]
    pub fn code(self) -> Next {
        R::code()
    }

    /// A call in direct code.
    #[inline(always)]
    pub fn call(self, machine: &mut Machine, args: &[Word], mut rest: Option<Rest<'_>>) -> Signal {
        let lent = rest.as_deref_mut().map(|rest| rest as Rest<'_>);
        R::directly(machine, args, lent).unwrap_or_else(|| machine.call_out(R::code(), args, rest))
    }

    #[inline(always)]
    pub fn equations(self) -> Next {
        R::equations()
    }
}
