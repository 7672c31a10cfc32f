//! The relations that come with the crate, written in `logic!`.

pub mod fd;
pub mod lists;
pub mod meta;
pub mod parse;
pub mod terms;
pub mod weights;

/// The machine's builtins, declared as untyped relations so that clauses can call them.
///
/// A mode's lowest bit is the first argument. Those that begin with `__` wait or look in ways that no
/// mode can state, and the macro's analysis knows them by name. The last entry answers for direct code, where
/// nothing has to wait.
mod primitive {
    use crate::heap::Word;
    use crate::machine::Machine;
    use crate::machine::builtin::{inspect, meta, optimum, terms, weight};
    use crate::machine::code::Next;
    use crate::machine::constraint::finite::{self, relations};
    use crate::machine::signal::{Rest, Signal};
    use crate::typing::Any;
    use crate::typing::items::{Count, Item, Relation, Signature};
    use crate::typing::modes::Determinism::{Det, Nondet, Semidet};
    use crate::typing::modes::Modes;

    macro_rules! primitives {
        ($($name:ident = $code:path, $arity:literal, $args:ty, $modes:expr $(, $now:expr)?;)*) => {$(
            #[allow(non_camel_case_types, reason = "it names a relation")]
            pub(super) enum $name {}

            impl Item for $name {
                type Checked = Self;
                type Kind = Relation;
                type Declared = Count<$arity>;
                type Total = Count<$arity>;
                const MODES: Modes = Modes { declared: &$modes, ..Modes::NONE };

                fn code() -> Next {
                    &$code
                }

                $(
                    #[inline(always)]
                    fn directly(m: &mut Machine, args: &[Word], _: Option<Rest<'_>>) -> Option<Signal> {
                        let words: &[Word; $arity] = args.try_into().ok()?;
                        let followed: [Word; $arity] = std::array::from_fn(|at| m.follow(words[at]));
                        $now(m, followed).map(Signal::of)
                    }
                )?
            }

            impl<P> Signature<P, $args> for $name {}
        )*};
    }

    primitives! {
        __known = inspect::KNOWN, 1, (Any, ()), [], inspect::is_known;
        __when_ground = inspect::WHEN_GROUND, 2, (Any, (Any, ())), [];
        sorts_before = inspect::SORTS_BEFORE, 2, (Any, (Any, ())), [(0b11, 0, Semidet)];
        ranks_before = inspect::RANKS_BEFORE, 2, (Any, (Any, ())), [(0b11, 0, Semidet)];
        functor_of = terms::FUNCTOR, 3, (Any, (Any, (Any, ()))), [(0b001, 0b110, Semidet), (0b110, 0b001, Semidet)], terms::functor_now;
        arity_of = terms::ARITY, 2, (Any, (Any, ())), [(0b01, 0b10, Semidet)], terms::arity_now;
        arg_of = terms::ARG, 3, (Any, (Any, (Any, ()))), [(0b011, 0b100, Semidet), (0b010, 0b101, Nondet)], terms::arg_now;
        symbol_test = terms::IS_SYMBOL, 1, (Any, ()), [(1, 0, Semidet)], terms::is_symbol;
        number_test = terms::IS_NUMBER, 1, (Any, ()), [(1, 0, Semidet)], terms::is_number;
        string_test = terms::IS_STRING, 1, (Any, ()), [(1, 0, Semidet)], terms::is_string;
        compound_test = terms::IS_COMPOUND, 1, (Any, ()), [(1, 0, Semidet)], terms::is_compound;
        var_test = meta::IS_VAR, 1, (Any, ()), [(0, 0, Semidet)], meta::is_var;
        same_terms = meta::IDENTICAL, 2, (Any, (Any, ())), [(0, 0, Semidet)];
        sign_of = meta::COMPARE, 3, (Any, (Any, (Any, ()))), [(0, 0b100, Det)];
        copy_of = meta::COPY, 3, (Any, (Any, (Any, ()))), [(0b001, 0b100, Det), (0b011, 0b100, Det), (0, 0, Semidet)];
        call_when_bound = meta::WHEN_BOUND, 2, (Any, (Any, ())), [];
        label_by_size = finite::LABEL, 1, (Any, ()), [(1, 0, Det)];
        label_from_left = finite::LABEL_IN_ORDER, 1, (Any, ()), [(1, 0, Det)];
        distinct = relations::ALL_DIFFERENT, 1, (Any, ()), [(1, 0, Semidet)];
        element_of = relations::ELEMENT, 3, (Any, (Any, (Any, ()))), [(0b011, 0b100, Semidet)];
        count_of = relations::COUNT, 3, (Any, (Any, (Any, ()))), [(0b011, 0b100, Det)];
        total_of = relations::TOTAL, 2, (Any, (Any, ())), [(0b01, 0b10, Det)];
        weighted_of = relations::WEIGHTED, 3, (Any, (Any, (Any, ()))), [(0b011, 0b100, Det)];
        best_value = optimum::OPTIMUM, 4, (Any, (Any, (Any, (Any, ())))), [];
        add_cost = weight::COST, 1, (Any, ()), [(1, 0, Det)];
        set_estimate = weight::ESTIMATE, 1, (Any, ()), [(1, 0, Det)];
    }
}
