//! Arithmetic on sparse polynomials, highest power first: powers, a product, a long division and evaluation.

use logic_runtime::Error;
use logic_runtime::lists::{append, length, reverse};
use logic_runtime::prelude::*;

use super::{rep, show};

/// A coefficient and an exponent.
#[derive(Logic)]
struct Monomial(i64, i64);

#[derive(Logic, Debug)]
struct Figures(usize, usize, i64, i64);

logic! {
    pub rel work();
    work() :- summary(_);

    rel summary(figures: Figures);
    summary(Figures(quotient_terms, remainder_terms, quotient_value, remainder_value)) :-
        power([Monomial(1, 3), Monomial(-2, 1), Monomial(1, 0)], 7, a),
        power([Monomial(1, 2), Monomial(1, 1), Monomial(-1, 0)], 6, b),
        multiply(a, b, product),
        divide(product, [Monomial(1, 6), Monomial(-1, 2), Monomial(1, 0)], [], quotient, remainder),
        length(quotient, quotient_terms), length(remainder, remainder_terms),
        evaluate(quotient, 2, quotient_value), evaluate(remainder, 2, remainder_value);

    rel add(p: Vec<Monomial>, q: Vec<Monomial>, sum: Vec<Monomial>);
    add([], q, q);
    add([m, ..p], [], [m, ..p]);
    add([Monomial(a, i), ..p], [Monomial(b, j), ..q], sum) :-
        if i > j { sum == [Monomial(a, i), ..rest], add(p, [Monomial(b, j), ..q], rest) }
        else if i < j { sum == [Monomial(b, j), ..rest], add([Monomial(a, i), ..p], q, rest) }
        else if a + b == 0 { add(p, q, sum) }
        else { c == a + b, sum == [Monomial(c, i), ..rest], add(p, q, rest) };

    rel scale(p: Vec<Monomial>, factor: Monomial, scaled: Vec<Monomial>);
    scale([], _, []);
    scale([Monomial(a, i), ..p], Monomial(b, j), [Monomial(c, k), ..q]) :-
        c == a * b, k == i + j, scale(p, Monomial(b, j), q);

    rel multiply(p: Vec<Monomial>, q: Vec<Monomial>, product: Vec<Monomial>);
    multiply([], _, []);
    multiply([m, ..p], q, product) :- scale(q, m, first), multiply(p, q, rest), add(first, rest, product);

    rel power(p: Vec<Monomial>, n: i64, result: Vec<Monomial>);
    power(p, n, result) :-
        if n == 0 { result == [Monomial(1, 0)] }
        else if n % 2 == 0 { m == n / 2, power(p, m, half), multiply(half, half, result) }
        else { m == n - 1, power(p, m, rest), multiply(p, rest, result) };

    // The divisor's leading coefficient is 1.
    rel divide(
        p: Vec<Monomial>, divisor: Vec<Monomial>, found: Vec<Monomial>, quotient: Vec<Monomial>, rest: Vec<Monomial>
    );
    divide(p, [Monomial(1, j), ..d], found, quotient, remainder) :-
        if p == [Monomial(a, i), ..lower], i >= j {
            k == i - j, b == -a, scale(d, Monomial(b, k), s), add(lower, s, next),
            divide(next, [Monomial(1, j), ..d], [Monomial(a, k), ..found], quotient, remainder)
        } else {
            reverse(found, quotient), remainder == p
        };

    rel evaluate(p: Vec<Monomial>, x: i64, value: i64);
    evaluate(p, x, value) :- coefficients(p, rising), reverse(rising, falling), horner(falling, x, 0, value);

    // Of every power, lowest first.
    rel coefficients(p: Vec<Monomial>, dense: Vec<i64>);
    coefficients([], []);
    coefficients([Monomial(a, i), ..p], dense) :-
        if p == [Monomial(_, j), .._] { gap == i - j - 1 } else { gap == i },
        coefficients(p, lower), pad(gap, [a], higher), append(lower, higher, dense);

    rel pad(zeros: i64, list: Vec<i64>, padded: Vec<i64>);
    pad(n, list, padded) :- if n > 0 { m == n - 1, pad(m, [0, ..list], padded) } else { padded == list };

    rel horner(dense: Vec<i64>, x: i64, so_far: i64, value: i64);
    horner([], _, value, value);
    horner([a, ..rest], x, so_far, value) :- next == so_far * x + a, horner(rest, x, next, value);

    pub rel bench(n: i64);
    bench(n) :- rep(n), work(), false;
    bench(_);
}

pub fn check<S: Search>() -> Result<String, Error> {
    Ok(show::<S, _>(query!(|figures| summary(figures)))?.to_lowercase())
}
