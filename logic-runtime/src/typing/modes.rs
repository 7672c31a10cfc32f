//! How rustc finishes the proof of a `#[det]`, `#[semidet]` or `#[nondet]`: the modes that a name tells
//! other blocks, and the facts about types that the macro cannot see.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use super::Ty;
use super::shapes::Shaped;

#[derive(Clone, Copy)]
pub enum Determinism {
    Det,
    Semidet,
    Nondet,
}

/// A set of arguments, with a bit for each.
type Arguments = u64;

pub struct Modes {
    /// The inputs and outputs of each.
    pub declared: &'static [(Arguments, Arguments, Determinism)],
    pub is_typed: bool,
    /// It may leave a lazy call that has no value. Its callers could not allow for that.
    pub fails_late: bool,
}

impl Modes {
    pub const NONE: Self = Self { declared: &[], is_typed: false, fails_late: false };

    /// Whether a mode needs no more than `ground`, has all of `inputs` and `outputs`, and is at least as strict as `least`.
    const fn has(&self, ground: Arguments, inputs: Arguments, outputs: Arguments, least: Determinism) -> bool {
        let least = if self.fails_late { Determinism::Det } else { least };
        let mut rest = self.declared;
        while let [(needed, made, determinism), others @ ..] = rest {
            if *needed & !ground == 0
                && inputs & !*needed == 0
                && outputs & !*made == 0
                && *determinism as u8 <= least as u8
            {
                return true;
            }
            rest = others;
        }
        false
    }

    pub const fn runs(&self, ground: Arguments) -> bool {
        self.has(ground, 0, 0, Determinism::Nondet)
    }

    pub const fn grounds(&self, ground: Arguments, argument: Arguments) -> bool {
        self.has(ground, 0, argument, Determinism::Nondet)
    }

    pub const fn has_at_most_one(&self, ground: Arguments) -> bool {
        self.has(ground, 0, 0, Determinism::Semidet)
    }

    /// `is_typed` says that the caller has its arguments' types checked.
    pub const fn succeeds(&self, ground: Arguments, not_fresh: Arguments, is_typed: bool) -> bool {
        (is_typed || !self.is_typed) && self.has(ground, not_fresh, 0, Determinism::Det)
    }
}

/// The modes of a `facts` relation with `all` columns, of which some are `ground` in every row.
pub const fn of_facts(all: Arguments, ground: Arguments) -> [(Arguments, Arguments, Determinism); 2] {
    let when_given = if ground == all { Determinism::Semidet } else { Determinism::Nondet };
    [(0, ground, Determinism::Nondet), (all, 0, when_given)]
}

/// A conjunction that is not nested, however long it is.
pub const fn all(mut conditions: &[bool]) -> bool {
    while let [true, rest @ ..] = conditions {
        conditions = rest;
    }
    conditions.is_empty()
}

macro_rules! facts {
    ($($trait:ident $message:literal $label:literal $note:literal;)*) => {$(
        #[diagnostic::on_unimplemented(message = $message, label = $label, note = $note)]
        pub trait $trait: Sized {
            type Checked;

            fn check(_: Ty<Self>) -> Ty<Self::Checked> {
                Ty::NEW
            }
        }
    )*};
}

facts! {
    Closed "no clause matches every `{Self}` here" "`#[det]` needs a clause for any other value too"
        "add a clause that matches anything, or promise `semidet`";
    AlwaysOrdered "two values of type `{Self}` may have no order" "then this and its opposite both fail, which `#[det]` rules out"
        "use `if` and `else`, or a cut and a last clause without a test; or derive `Ord`";
    ExactOrder "two values of type `{Self}` may be neither equal, less nor greater" "then no clause applies, which `#[det]` rules out"
        "write `<=` or `>=` for the last case, or use `if` and `else`";
    Unique "a `{Self}` may hold an element twice" "so this may have several answers, which the promise rules out"
        "put `once` before the goal, use a set, or promise `nondet`";
    Keyed "a `{Self}` may hold several pairs with one key" "so this may have several answers, which the promise rules out"
        "put `once` before the goal, use a map, or promise `nondet`";
}

macro_rules! holds_for {
    ($trait:ident: $([$($generics:tt)*] $type:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> $trait for $type {
            type Checked = Self;
        }
    )*};
}

macro_rules! scalars {
    ($($type:ty)*) => {
        holds_for!(Closed: $([] $type),*);
        holds_for!(ExactOrder: $([] $type),*);
    };
}

macro_rules! tuples {
    () => {};
    ($first:ident $($rest:ident)*) => {
        holds_for!(Closed: [$first, $($rest),*] ($first, $($rest,)*));
        holds_for!(ExactOrder: [$first: ExactOrder, $($rest: ExactOrder),*] ($first, $($rest,)*));
        tuples!($($rest)*);
    };
}

scalars!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize bool char);
scalars!(());
tuples!(A B C D E F G H I J K L);
holds_for!(Closed: [T: Shaped] T, [T] Vec<T>, [T] Option<T>, [T, E] Result<T, E>);
holds_for!(AlwaysOrdered: [T: Ord] T);
// A type's own order may tie different values, and a derived one cannot be told from it.
holds_for!(ExactOrder: [] String, [T: ExactOrder] Vec<T>, [T: ExactOrder] Option<T>);
holds_for!(Unique: [T, S] HashSet<T, S>, [T] BTreeSet<T>, [K, V, S] HashMap<K, V, S>, [K, V] BTreeMap<K, V>);
holds_for!(Keyed: [K, V, S] HashMap<K, V, S>, [K, V] BTreeMap<K, V>);

impl<S: Shaped> Ty<S> {
    /// Constructors with different names are taken to be different.
    #[inline(always)]
    pub fn require_own_name<const NAME: u64>(self) {
        const { assert!(!S::IS_STRUCT || S::VARIANTS[0].0 == NAME, "clauses with a mode cannot call a struct by two names") }
    }
}
