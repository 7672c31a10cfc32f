//! Taking untyped terms apart. Each of these waits until it knows enough.
//!
//! ```
//! use logic_runtime::prelude::*;
//! use logic_runtime::terms::functor;
//!
//! let renamed: Dfs<Term> = query!(|t| functor('plus(1, 'a), _, _args), functor(t, 'times, _args));
//! assert_eq!(renamed.to_vec()?[0].to_string(), "'times(1, 'a)");
//! # Ok::<(), logic_runtime::Error>(())
//! ```

use super::primitive::{__decompose, __known, __when_bound, classify, compose};
use crate::logic;

logic! {
    /// `term` is `'symbol(arguments)`, or just `'symbol` if the list of arguments is empty.
    ///
    /// It waits for `term`, or else for `symbol` and the length of `arguments`.
    #[semidet(term -> symbol, arguments)]
    #[semidet(symbol, arguments -> term)]
    pub rel functor(term, symbol, arguments);
    functor(term, symbol, arguments) :-
        if __known(term) { __decompose(term, symbol, arguments) }
        else { __decompose(term, symbol, arguments), compose(term, symbol, arguments) };

    /// `term` is a symbol such as `'a`.
    #[semidet(term)]
    pub rel is_symbol(term);
    is_symbol(term) :- __when_bound(term, || classify(term, 'symbol));

    /// `term` is an integer or a float.
    #[semidet(term)]
    pub rel is_number(term);
    is_number(term) :- __when_bound(term, || classify(term, 'number));

    /// `term` is a `String`.
    #[semidet(term)]
    pub rel is_string(term);
    is_string(term) :- __when_bound(term, || classify(term, 'string));

    /// `term` is a free-form structure such as `'plus(a, b)`.
    #[semidet(term)]
    pub rel is_compound(term);
    is_compound(term) :- __when_bound(term, || classify(term, 'compound));
}
