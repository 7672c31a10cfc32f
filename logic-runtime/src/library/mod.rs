//! The relations that come with the crate, written in `logic!`.

pub mod lists;
pub mod parse;
pub mod terms;

/// The machine's builtins, declared as untyped relations so that clauses can call them.
mod primitive {
    use crate::machine::builtin::inspect;
    use crate::machine::code::Next;
    use crate::typing::Any;
    use crate::typing::items::{Count, Item, Relation, Signature};

    macro_rules! primitives {
        ($($name:ident = $code:ident, $arity:literal, $args:ty;)*) => {$(
            #[allow(non_camel_case_types, reason = "it names a relation")]
            pub(super) enum $name {}

            impl Item for $name {
                type Checked = Self;
                type Kind = Relation;
                type Declared = Count<$arity>;
                type Total = Count<$arity>;

                fn code() -> Next {
                    &inspect::$code
                }
            }

            impl<P> Signature<P, $args> for $name {}
        )*};
    }

    primitives! {
        known = KNOWN, 1, (Any, ());
        when_ground = WHEN_GROUND, 2, (Any, (Any, ()));
        when_bound = WHEN_BOUND, 2, (Any, (Any, ()));
        sorts_before = SORTS_BEFORE, 2, (Any, (Any, ()));
        classify = CLASSIFY, 2, (Any, (Any, ()));
        decompose = DECOMPOSE, 3, (Any, (Any, (Any, ())));
        compose = COMPOSE, 3, (Any, (Any, (Any, ())));
    }
}
