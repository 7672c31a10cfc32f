//! The relations that come with the crate, written in `logic!`.

pub mod lists;
pub mod parse;
pub mod terms;

/// The machine's builtins, declared as untyped relations so that clauses can call them.
///
/// A mode's lowest bit is the first argument. Those that begin with `__` wait or look in ways that no
/// mode can state, and the macro's analysis knows them by name.
mod primitive {
    use crate::machine::builtin::inspect;
    use crate::machine::code::Next;
    use crate::typing::Any;
    use crate::typing::items::{Count, Item, Relation, Signature};
    use crate::typing::modes::Determinism::Semidet;
    use crate::typing::modes::Modes;

    macro_rules! primitives {
        ($($name:ident = $code:ident, $arity:literal, $args:ty, $modes:expr;)*) => {$(
            #[allow(non_camel_case_types, reason = "it names a relation")]
            pub(super) enum $name {}

            impl Item for $name {
                type Checked = Self;
                type Kind = Relation;
                type Declared = Count<$arity>;
                type Total = Count<$arity>;
                const MODES: Modes = Modes { declared: &$modes, ..Modes::NONE };

                fn code() -> Next {
                    &inspect::$code
                }
            }

            impl<P> Signature<P, $args> for $name {}
        )*};
    }

    primitives! {
        __known = KNOWN, 1, (Any, ()), [];
        __when_ground = WHEN_GROUND, 2, (Any, (Any, ())), [];
        __when_bound = WHEN_BOUND, 2, (Any, (Any, ())), [];
        __decompose = DECOMPOSE, 3, (Any, (Any, (Any, ()))), [(0b001, 0b110, Semidet)];
        compose = COMPOSE, 3, (Any, (Any, (Any, ()))), [(0b110, 0b001, Semidet)];
        sorts_before = SORTS_BEFORE, 2, (Any, (Any, ())), [(0b11, 0, Semidet)];
        classify = CLASSIFY, 2, (Any, (Any, ())), [(0b01, 0b10, Semidet)];
    }
}
