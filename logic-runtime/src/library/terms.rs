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

use super::primitive::{arg_of, arity_of, compound_test, functor_of, number_test, string_test, symbol_test};
use crate::logic;

logic! {
    /// `term` is `'symbol(arguments)`, or just `'symbol` if the list of arguments is empty.
    ///
    /// It waits for `term`, or else for `symbol` and the length of `arguments`.
    #[semidet(term -> symbol, arguments)]
    #[semidet(symbol, arguments -> term)]
    pub rel functor(term, symbol, arguments);
    functor(term, symbol, arguments) :- functor_of(term, symbol, arguments);

    /// `term` is a free-form structure with `n` arguments, or a symbol and `n` is 0.
    ///
    /// It waits for `term`, and takes constant time.
    #[semidet(term -> n)]
    pub rel arity<T>(term: T, n: usize);
    arity(term, n) :- arity_of(term, n);

    /// `argument` is at `index` in the free-form structure `term`, counting from 0.
    ///
    /// It waits for `term`, and takes constant time. An unbound `index` tries each argument, from the left.
    #[semidet(index, term -> argument)]
    #[nondet(term -> index, argument)]
    pub rel arg<T, A>(index: usize, term: T, argument: A);
    arg(index, term, argument) :- arg_of(index, term, argument);

    /// `term` is a symbol such as `'a`.
    #[semidet(term)]
    pub rel is_symbol(term);
    is_symbol(term) :- symbol_test(term);

    /// `term` is an integer or a float.
    #[semidet(term)]
    pub rel is_number(term);
    is_number(term) :- number_test(term);

    /// `term` is a `String`.
    #[semidet(term)]
    pub rel is_string(term);
    is_string(term) :- string_test(term);

    /// `term` is a free-form structure such as `'plus(a, b)`.
    #[semidet(term)]
    pub rel is_compound(term);
    is_compound(term) :- compound_test(term);
}
