//! The names in the runtime's library. The macro cannot see what a path names, so these are only likely to be its relations.

use proc_macro2::Ident;

/// One line for each module.
const NAMES: &str = "
    append member select permutation reverse length nth last concat sort dedup group sum min max all_different map filter fold foldr all any
    functor arity arg is_symbol is_number is_string is_compound
    is_var identical compare copy copy_except when_bound
    label label_in_order element count total weighted minimize maximize
    cost estimate
    item satisfy literal optional many many1 sep_by sep_by1 chainl chainl1 spaces token symbol integer";

/// Whether a call of this name may enter the library from outside.
pub fn is_called_by_user(name: &Ident) -> bool {
    NAMES.split_whitespace().any(|listed| name == listed)
        && std::env::var("CARGO_PKG_NAME").ok().is_none_or(|package| package != "logic-runtime")
}
