//! What a declared name tells other blocks about itself.
//!
//! Arguments are nested pairs of witnesses, `(first, (second, ()))`, so that any prefix can be
//! taken for a partial application.

use super::{Any, Ty, never};
use crate::machine::code::Next;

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

    fn code() -> Next;

    /// For a lazy function, the code that evaluates it.
    #[inline(always)]
    fn equations() -> Next {
        Self::code()
    }
}

/// `P` is as for a type's parameters. `Wanted` is the call's shape, which a declaration that has
/// an error accepts as it is.
pub trait Signature<P, Wanted, Args> {}

pub enum Relation {}
pub enum Assumable {}
pub enum Function {}
pub enum Grammar {}
/// The kind, count or arguments of a declaration that has an error, which pass every check.
#[derive(Clone, Copy)]
pub struct Unknown;

pub struct Count<const N: usize>;

pub fn item<R: Item>() -> Ty<R::Checked> {
    Ty::NEW
}

macro_rules! uses {
    ($($function:ident $trait:ident [$($kind:ident)*] $message:literal $note:literal;)*) => {$(
        #[diagnostic::on_unimplemented(message = $message, label = "used here", note = $note)]
        pub trait $trait<R> {
            type Checked: Item;
        }

        $(
            #[diagnostic::do_not_recommend]
            impl<R: Item> $trait<R> for $kind {
                type Checked = R;
            }
        )*

        pub fn $function<R: Item<Kind = K>, K: $trait<R>>(_: Ty<R>) -> Ty<K::Checked> {
            Ty::NEW
        }
    )*};
}

uses! {
    as_goal Goal [Relation Assumable Grammar Unknown]
        "`{R}` is a function, not a goal" "say what its result is, as in `{R}(..) == result`";
    as_term Value [Function Unknown]
        "`{R}` is not a function, so it has no value"
        "call it as a goal, or end its arguments with `..` to pass it as a value";
    as_nonterminal Nonterminal [Grammar Unknown]
        "`{R}` is not a nonterminal" "write `where` before a goal that reads no input";
    as_assumption Assumption [Assumable Unknown]
        "`{R}` cannot be assumed" "mark its declaration `#[assumable]`, or declare it with `facts`";
}

pub trait Is<const N: usize> {}

impl<const N: usize> Is<N> for Count<N> {}

impl<const N: usize> Is<N> for Unknown {}

#[diagnostic::on_unimplemented(
    message = "`{R}` takes {TAKES} argument(s), but is given {GIVEN}",
    label = "wrong number of arguments"
)]
pub trait Arity<R, const TAKES: usize, const GIVEN: usize> {
    type Checked: Item;
}

#[diagnostic::do_not_recommend]
impl<R: Item, const N: usize> Arity<R, N, N> for Count<N> {
    type Checked = R;
}

pub fn declared_arity<R: Item<Declared: Is<TAKES>>, const TAKES: usize, const GIVEN: usize>(
    _: Ty<R>,
    _: Count<GIVEN>,
) -> Ty<<Count<GIVEN> as Arity<R, TAKES, GIVEN>>::Checked>
where
    Count<GIVEN>: Arity<R, TAKES, GIVEN>,
{
    Ty::NEW
}

pub fn total_arity<R: Item<Total: Is<TAKES>>, const TAKES: usize, const GIVEN: usize>(
    _: Ty<R>,
    _: Count<GIVEN>,
) -> Ty<<Count<GIVEN> as Arity<R, TAKES, GIVEN>>::Checked>
where
    Count<GIVEN>: Arity<R, TAKES, GIVEN>,
{
    Ty::NEW
}

pub fn signature<R: Signature<(A, B, C, D), W, Args>, W, Args, A, B, C, D>(
    _: Ty<R>,
    _: W,
    _: A,
    _: B,
    _: C,
    _: D,
) -> Args {
    never()
}

#[diagnostic::on_unimplemented(message = "too many arguments for `{R}`", label = "more than it takes")]
pub trait Prefix<R, Wanted> {
    type Checked;
}

#[diagnostic::do_not_recommend]
impl<R, Args> Prefix<R, Unknown> for Args {
    type Checked = Args;
}

#[diagnostic::do_not_recommend]
impl<R, Wanted, First, Rest: Prefix<R, Wanted>> Prefix<R, (Any, Wanted)> for (First, Rest) {
    type Checked = (First, Rest::Checked);
}

pub fn prefix<R, Wanted, Args: Prefix<R, Wanted>>(_: Ty<R>, _: Wanted, _: Args) -> Args::Checked {
    never()
}

pub trait Accepts<T> {}

impl<T> Accepts<T> for Ty<T> {}

impl<T> Accepts<T> for Any {}

/// The tuple of the types that a partial application still takes: a prefix of `Spare`.
#[diagnostic::on_unimplemented(
    message = "a relation that is a value can take 8 arguments at most",
    label = "give it more of them here"
)]
pub trait Remaining<Spare, Tuple> {}

impl<A, B, C, D, E, F, G, H> Remaining<(A, B, C, D, E, F, G, H), A> for Unknown {}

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
    #[inline(always)]
    pub fn code(self) -> Next {
        R::code()
    }

    #[inline(always)]
    pub fn equations(self) -> Next {
        R::equations()
    }
}
