//! Relations for interpreters and type checkers, which look at a term as it is at that moment.
//!
//! **Their answers depend on when they run.** `is_var(x), x == 1` holds, and `x == 1, is_var(x)` does not. Only `when_bound`
//! waits. `not` still waits for its variables, so negate one of these with `if`. Lazy calls in what they read are evaluated first.
//!
//! ```
//! use logic_runtime::meta::{copy_except, is_var};
//! use logic_runtime::prelude::*;
//!
//! let instance: Dfs<Term> = query!(|both| copy_except('f(_a, _b), _b, _copy), is_var(_a), both == ('f(_a, _b), _copy));
//! assert_eq!(instance.to_vec()?[0].to_string(), "('f(_0, _1), 'f(_2, _1))");
//! # Ok::<(), logic_runtime::Error>(())
//! ```

use std::cmp::Ordering;

use super::primitive::{call_when_bound, copy_of, same_terms, sign_of, var_test};
use crate::{Rel, logic};

logic! {
    /// `term` is an unbound variable now. One that has a domain or a `!=` is still unbound.
    #[semidet()]
    pub rel is_var<T>(term: T);
    is_var(term) :- var_test(term);

    /// `a` and `b` are equal now, with the same variables in the same places. It binds nothing.
    #[semidet()]
    pub rel identical<T>(a: T, b: T);
    identical(a, b) :- same_terms(a, b);

    /// How `a` stands to `b` now, in a total order on all terms. It agrees with `<` wherever that holds.
    ///
    /// Variables come after all else. Two of them keep their order until one is bound or constrained, or a goal waits for it.
    #[semidet(-> order)]
    pub rel compare<T>(a: T, b: T, order: Ordering);
    compare(a, b, order) :- sign_of(a, b, sign), ordering(sign, order);

    rel ordering(sign: i64, order: Ordering);
    ordering(-1, Ordering::Less);
    ordering(0, Ordering::Equal);
    ordering(1, Ordering::Greater);

    /// `fresh` is `term` with new variables.
    ///
    /// They have the domains of the old ones, and their `!=` constraints. Waiting goals and undecided arithmetic are not copied.
    #[det(term -> fresh)]
    #[semidet()]
    pub rel copy<T>(term: T, fresh: T);
    copy(term, fresh) :- copy_of(term, _, fresh);

    /// As `copy`, but the variables of `keep` stay as they are. This is how a `let` makes a type polymorphic.
    #[det(term, keep -> fresh)]
    #[semidet()]
    pub rel copy_except<T, K>(term: T, keep: K, fresh: T);
    copy_except(term, keep, fresh) :- copy_of(term, keep, fresh);

    /// Runs `goal` as soon as `term` is no variable, though its parts may be. If that is never, it is `ErrorKind::Floundered`.
    pub rel when_bound<T>(term: T, goal: Rel<()>);
    when_bound(term, goal) :- call_when_bound(term, goal);
}
