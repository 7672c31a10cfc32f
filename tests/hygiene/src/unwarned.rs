//! Programs that come near to what the checks refuse or warn about.

use renamed::lists::{all, member};
use renamed::prelude::*;

#[derive(Logic, Debug, PartialEq)]
#[logic(crate = renamed)]
enum Nat {
    Z,
    S(Box<Nat>),
}

logic! {
    grammar backwards(stack: Vec<char>) over char;
    backwards([]) --> [];
    backwards([c, ..stack]) --> backwards(stack), [c];

    grammar repeated(count: Nat) over char;
    repeated(Nat::Z) --> [];
    repeated(Nat::S(n)) --> repeated(n), "a";

    rel even(n: Nat);
    even(Nat::Z);
    even(Nat::S(n)) :- odd(n);

    rel odd(n: Nat);
    odd(Nat::S(n)) :- even(n);

    rel gcd(a: i64, b: i64, divisor: i64);
    gcd(a, 0, a) :- !;
    gcd(a, b, divisor) :- gcd(b, a % b, divisor);

    #[table]
    rel near(a: i64, b: i64);
    near(1, 2);
    near(a, b) :- mirrored(a, b), not far(a);

    rel mirrored(a: i64, b: i64);
    mirrored(a, b) :- near(b, a);

    #[table]
    rel far(a: i64);
    far(9);

    rel equal_first(a: i64, b: i64, equal: bool);
    equal_first(a, a, equal) :- !, equal == true;
    equal_first(_, _, false);

    rel bound_later(n: i64);
    bound_later(n) :- n == m + 1, not m == 1, m > 0, member(m, [1, 2]);

    rel shown(n: i64, width: usize, text: String);
    shown(n, width, { format!("{n:width$}") });

    rel shadowed(x: i64, point: (i64, i64));
    shadowed(x, point) :- x == { [point].iter().map(|x| x.0).sum() };

    rel all_above(limit: i64, list: Vec<i64>);
    all_above(limit, list) :- all(|x| x > limit, list), not (member(x, list), x == 0);

    rel counted<T>(list: Vec<T>, count: usize);
    counted([], 0);
    counted([_, ..rest], n + 1) :- counted(rest, n), { n < 9 };

    rel
    spread
    (n: i64);
    spread(n) :-
    not
    member(n, [1]),
    n in
    numbers();

    fun numbers() -> Vec<i64>;
    numbers() = [1, 2]; numbers() = [3];
}

#[test]
fn recursion_that_ends() {
    answers!([()], || backwards("ab", "ba", []), repeated(Nat::S(Nat::Z), "a", []), odd(Nat::S(Nat::Z)));
    answers!([6], |divisor| gcd(12, 18, divisor));
    answers!([1], |b| near(2, b));
    answers!([false], |equal| equal_first(1, 2, equal));
}

#[test]
fn variables_that_are_used_and_bound() {
    answers!([3], |n| bound_later(n));
    answers!(["  7"], |text| shown(7, 3, text));
    answers!([1], |x| shadowed(x, (1, 2)));
    answers!([2], |count| all_above(1, [2, 3]), counted("ab", count));
}

#[test]
fn any_layout() {
    answers!([2, 3], |n| spread(n));
}
