//! Programs that are long, deep, wide or endless.

use logic_runtime::prelude::*;

#[derive(Logic, Debug, PartialEq)]
pub enum Nat {
    Z,
    S(Box<Nat>),
}

logic! {
    pub rel depth(n: usize, d: usize);
    depth(0, 0);
    depth(n, d + 1) :- n > 0, depth(n - 1, d);

    pub rel nested(n: usize, term: Term);
    nested(0, 'z);
    nested(n, 's(t)) :- n > 0, nested(n - 1, t);

    pub rel peano(n: usize, nat: Nat);
    peano(0, Nat::Z);
    peano(n, Nat::S(t)) :- n > 0, peano(n - 1, t);

    /// A term with 2^n leaves.
    pub rel doubled(n: usize, leaf: Term, term: Term);
    doubled(0, leaf, leaf);
    doubled(n, leaf, term) :- n > 0, doubled(n - 1, 'f(leaf, leaf), term);

    pub rel churn(n: usize, garbage: Vec<usize>);
    churn(0, _);
    churn(n, [x, .._]) :- n > 0, churn(n - 1, [n, x, n]);

    /// Each turn leaves a finished goal, constraint, choice point, cut and Rust value behind.
    pub rel litter(n: usize);
    litter(0);
    litter(n) :- n > 0, y == x + 1, x != 0, once (x in [0, n] | false), _boxed == { Opaque::new(y) }, litter(y - 2);

    /// Each turn forks, and the alternative fails.
    pub rel stutter(n: usize);
    stutter(0);
    stutter(n) :- n > 0, x in [0, n], x > 0, stutter(x - 1);

    pub lazy fun from(n: usize) -> Vec<usize>;
    from(n) = [n, ..from(n + 1)];

    pub rel element(index: usize, stream: Vec<usize>, x: usize);
    element(0, [x, .._], x);
    element(n, [_, ..xs], x) :- n > 0, element(n - 1, xs, x);

    pub lazy fun successor(n: usize) -> usize;
    successor(n) = n + 1;

    pub rel delayed(n: usize, start: usize, end: usize);
    delayed(0, x, x);
    delayed(n, x, end) :- n > 0, delayed(n - 1, successor(x), end);

    #[allow(left_recursion)]
    pub rel forever();
    forever() :- forever();

    #[allow(left_recursion)]
    pub rel deeper();
    deeper() :- deeper(), deeper();

    #[allow(left_recursion)]
    pub rel wider(path: Vec<bool>);
    wider(path) :- wider([true, ..path]) | wider([false, ..path]);

    pub lazy fun endless() -> usize;
    endless() = endless();

    #[table]
    pub rel naturals(n: usize);
    naturals(0);
    naturals(n + 1) :- naturals(n);

    #[table]
    pub rel countdown(n: usize);
    countdown(0);
    countdown(n) :- n > 0, countdown(n - 1);

    #[table]
    pub rel climb(n: usize);
    climb(n) :- n >= 0, climb(n + 1);
}
