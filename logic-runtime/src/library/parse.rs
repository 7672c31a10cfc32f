//! Nonterminals for building parsers.
//!
//! A *parser* is a nonterminal with one result, passed with `..`: `integer(..)`. Parsers come first
//! and the result last. Repetition tries the longest match first, and then each shorter one.
//!
//! ```
//! use logic_runtime::parse::{integer, sep_by, symbol, token};
//! use logic_runtime::prelude::*;
//!
//! logic! {
//!     grammar comma(nothing: ()) over char;
//!     comma(()) --> symbol(",");
//!
//!     grammar numbers(values: Vec<i64>) over char;
//!     numbers(values) --> sep_by(token(integer(..), ..), comma(..), values);
//! }
//!
//! let parses: Dfs<_> = query!(|values| numbers(values, "1, -20 ,300", []));
//! assert_eq!(parses.to_vec()?, [[1, -20, 300]]);
//! # Ok::<(), logic_runtime::Error>(())
//! ```

use crate::{Rel, logic};

logic! {
    /// Any one token.
    #[semidet(-> token)]
    pub grammar item<T>(token: T) over T;
    item(token) --> [token];

    /// One token for which `test` holds.
    pub grammar satisfy<T>(test: Rel<(T,)>, token: T) over T;
    satisfy(test, token) --> [token], where test(token);

    /// Exactly these tokens.
    #[semidet(tokens)]
    #[nondet(-> tokens)]
    pub grammar literal<T>(tokens: Vec<T>) over T;
    literal([]) --> [];
    literal([token, ..tokens]) --> [token], literal(tokens);

    /// `parser`, or else nothing.
    pub grammar optional<T, A>(parser: Rel<(A, Vec<T>, Vec<T>)>, value: Option<A>) over T;
    optional(parser, Some(value)) --> parser(value);
    optional(_, None) --> [];

    /// `parser` any number of times. It must read something each time.
    pub grammar many<T, A>(parser: Rel<(A, Vec<T>, Vec<T>)>, values: Vec<A>) over T;
    many(parser, [value, ..values]) --> parser(value), many(parser, values);
    many(_, []) --> [];

    /// `parser` once or more.
    pub grammar many1<T, A>(parser: Rel<(A, Vec<T>, Vec<T>)>, values: Vec<A>) over T;
    many1(parser, [value, ..values]) --> parser(value), many(parser, values);

    /// `parser` any number of times, with `separator` between. The separators' results are dropped.
    pub grammar sep_by<T, A, S>(parser: Rel<(A, Vec<T>, Vec<T>)>, separator: Rel<(S, Vec<T>, Vec<T>)>, values: Vec<A>) over T;
    sep_by(parser, separator, values) --> sep_by1(parser, separator, values);
    sep_by(_, _, []) --> [];

    /// `parser` once or more, with `separator` between.
    pub grammar sep_by1<T, A, S>(parser: Rel<(A, Vec<T>, Vec<T>)>, separator: Rel<(S, Vec<T>, Vec<T>)>, values: Vec<A>) over T;
    sep_by1(parser, separator, [value, ..values]) --> parser(value), separated(parser, separator, values);

    grammar separated<T, A, S>(parser: Rel<(A, Vec<T>, Vec<T>)>, separator: Rel<(S, Vec<T>, Vec<T>)>, values: Vec<A>) over T;
    separated(parser, separator, [value, ..values]) --> separator(_), parser(value), separated(parser, separator, values);
    separated(_, _, []) --> [];

    /// As `chainl1`, or else nothing, with the value `default`.
    pub grammar chainl<T, A>(
        parser: Rel<(A, Vec<T>, Vec<T>)>, operator: Rel<(Rel<(A, A, A)>, Vec<T>, Vec<T>)>, default: A, value: A,
    ) over T;
    chainl(parser, operator, _, value) --> chainl1(parser, operator, value);
    chainl(_, _, value, value) --> [];

    /// `parser` once or more, with `operator` between. Each operator's result is a relation
    /// `(left, right, combined)`, and they group to the left.
    pub grammar chainl1<T, A>(parser: Rel<(A, Vec<T>, Vec<T>)>, operator: Rel<(Rel<(A, A, A)>, Vec<T>, Vec<T>)>, value: A) over T;
    chainl1(parser, operator, value) --> parser(first), chain(parser, operator, first, value);

    grammar chain<T, A>(
        parser: Rel<(A, Vec<T>, Vec<T>)>, operator: Rel<(Rel<(A, A, A)>, Vec<T>, Vec<T>)>, left: A, value: A,
    ) over T;
    chain(parser, operator, left, value) -->
        operator(combine), parser(right), where combine(left, right, both), chain(parser, operator, both, value);
    chain(_, _, value, value) --> [];

    /// All the spaces, tabs and line ends that come next. It never leaves one, so it adds no parses.
    #[det]
    pub grammar spaces() over char;
    // A rule cannot look ahead, but a relation on the input and the rest can.
    spaces() --> skip == skip_spaces(..), skip();

    rel skip_spaces(input: Vec<char>, rest: Vec<char>);
    skip_spaces([], []);
    skip_spaces(input, input) :- input == [c, .._], c != ' ', c != '\t', c != '\n', c != '\r';
    skip_spaces([' ', ..input], rest) :- skip_spaces(input, rest);
    skip_spaces(['\t', ..input], rest) :- skip_spaces(input, rest);
    skip_spaces(['\n', ..input], rest) :- skip_spaces(input, rest);
    skip_spaces(['\r', ..input], rest) :- skip_spaces(input, rest);

    /// `parser`, and the spaces after it.
    pub grammar token<A>(parser: Rel<(A, Vec<char>, Vec<char>)>, value: A) over char;
    token(parser, value) --> parser(value), spaces();

    /// Exactly `text`, and the spaces after it.
    #[semidet(text)]
    pub grammar symbol(text: Vec<char>) over char;
    symbol(text) --> literal(text), spaces();

    /// Decimal digits, after an optional `-`. Too many are an `Arithmetic` error. As with any
    /// repetition, shorter runs of digits follow the longest, unless a cut comes after it.
    ///
    /// It is for reading: under `Dfs`, generating text adds leading zeros for ever.
    #[nondet(-> value)]
    pub grammar integer(value: i64) over char;
    integer(value) --> [c], where digit(c, first), digits(1, first, value);
    integer(value) --> "-", [c], where digit(c, first), digits(-1, -first, value);

    // The sign goes on each digit, since `i64::MIN` has no positive twin.
    grammar digits(sign: i64, so_far: i64, value: i64) over char;
    digits(sign, so_far, value) --> [c], where digit(c, next), digits(sign, 10 * so_far + sign * next, value);
    digits(_, value, value) --> [];

    rel digit(c: char, value: i64);
    digit('0', 0);
    digit('1', 1);
    digit('2', 2);
    digit('3', 3);
    digit('4', 4);
    digit('5', 5);
    digit('6', 6);
    digit('7', 7);
    digit('8', 8);
    digit('9', 9);
}
