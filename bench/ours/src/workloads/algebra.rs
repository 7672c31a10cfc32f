//! Symbolic algebra with cuts: the third derivatives of four expressions, simplified at each step.

use logic_runtime::Error;
use logic_runtime::prelude::*;
use logic_runtime::terms::{is_number, is_symbol};

use super::{rep, sizes};

logic! {
    pub rel work();
    work() :- expression(e), derivatives(3, e, _);

    rel expression(e);
    expression('product('power('sum('x, 1), 4), 'difference('product(3, 'x), 'offset)));
    expression('quotient('sum('product('amplitude, 'x), 2), 'sum('power('x, 2), 1)));
    expression('product('exponential('negation('product('damping, 'x))), 'sine('product('frequency, 'x))));
    expression('logarithm('sum('product(1, 'cosine('x)), 'product('sum(2, 3), 'power('x, 2)))));

    rel derivatives(order, e, result);
    derivatives(0, e, e) :- !;
    derivatives(n, e, result) :- derivative(e, d), simplify(d, s), m == n - 1, derivatives(m, s, result);

    rel derivative(e, result);
    derivative('x, 1) :- !;
    derivative('sum(a, b), 'sum(da, db)) :- !, derivative(a, da), derivative(b, db);
    derivative('difference(a, b), 'difference(da, db)) :- !, derivative(a, da), derivative(b, db);
    derivative('product(a, b), 'sum('product(da, b), 'product(a, db))) :- !, derivative(a, da), derivative(b, db);
    derivative('quotient(a, b), d) :- !, derivative('product(a, 'power(b, -1)), d);
    derivative('power(a, n), 'product('product(n, 'power(a, m)), da)) :- !, m == n - 1, derivative(a, da);
    derivative('negation(a), 'negation(da)) :- !, derivative(a, da);
    derivative('exponential(a), 'product(da, 'exponential(a))) :- !, derivative(a, da);
    derivative('logarithm(a), 'quotient(da, a)) :- !, derivative(a, da);
    derivative('sine(a), 'product(da, 'cosine(a))) :- !, derivative(a, da);
    derivative('cosine(a), 'negation('product(da, 'sine(a)))) :- !, derivative(a, da);
    derivative(_, 0);

    rel simplify(e, simpler);
    simplify(e, e) :- is_number(e), !;
    simplify(e, e) :- is_symbol(e), !;
    simplify('sum(a, b), e) :- !, simplify(a, x), simplify(b, y), add(x, y, e);
    simplify('difference(a, b), e) :- !, simplify(a, x), simplify(b, y), multiply(-1, y, z), add(x, z, e);
    simplify('product(a, b), e) :- !, simplify(a, x), simplify(b, y), multiply(x, y, e);
    simplify('quotient(a, b), e) :- !, simplify(a, x), simplify(b, y), raise(y, -1, z), multiply(x, z, e);
    simplify('power(a, n), e) :- !, simplify(a, x), raise(x, n, e);
    simplify('negation(a), e) :- !, simplify(a, x), multiply(-1, x, e);
    simplify('exponential(a), 'exponential(x)) :- !, simplify(a, x);
    simplify('logarithm(a), 'logarithm(x)) :- !, simplify(a, x);
    simplify('sine(a), 'sine(x)) :- !, simplify(a, x);
    simplify('cosine(a), 'cosine(x)) :- simplify(a, x);

    rel add(a, b, result);
    add(0, b, b) :- !;
    add(a, 0, a) :- !;
    add(a, b, e) :- is_number(a), is_number(b), !, e == a + b;
    add('sum(a, b), c, e) :- !, add(b, c, d), add(a, d, e);
    add(a, b, e) :- coefficient(a, m, t), coefficient(b, n, t), !, k == m + n, multiply(k, t, e);
    add(a, 'sum(b, c), e) :-
        coefficient(a, m, t), coefficient(b, n, t), !, k == m + n, multiply(k, t, d), add(d, c, e);
    add(a, b, 'sum(a, b));

    rel coefficient(e, number, rest);
    coefficient('product(n, a), m, t) :- is_number(n), !, m == n, t == a;
    coefficient(a, 1, a);

    rel multiply(a, b, result);
    multiply(0, _, 0) :- !;
    multiply(_, 0, 0) :- !;
    multiply(1, b, b) :- !;
    multiply(a, 1, a) :- !;
    multiply(a, b, e) :- is_number(a), is_number(b), !, e == a * b;
    multiply(a, b, e) :- is_number(b), !, multiply(b, a, e);
    multiply('product(a, b), c, e) :- !, multiply(b, c, d), multiply(a, d, e);
    multiply(a, 'product(n, b), e) :- is_number(a), is_number(n), !, k == a * n, multiply(k, b, e);
    multiply(a, 'product(n, b), e) :- is_number(n), !, multiply(a, b, d), multiply(n, d, e);
    multiply(a, b, e) :- exponent(a, m, t), exponent(b, n, t), !, k == m + n, raise(t, k, e);
    multiply(a, b, 'product(a, b));

    rel exponent(e, number, base);
    exponent('power(a, n), m, t) :- !, m == n, t == a;
    exponent(a, 1, a);

    rel raise(base, n, result);
    raise(_, 0, 1) :- !;
    raise(a, 1, a) :- !;
    raise('power(a, m), n, e) :- !, k == m * n, raise(a, k, e);
    raise(a, n, 'power(a, n));

    pub rel bench(n: i64);
    bench(n) :- rep(n), work(), false;
    bench(_);
}

pub fn check<S: Search>() -> Result<String, Error> {
    sizes::<S>(query!(|result| expression(_e), derivatives(3, _e, result)))
}
