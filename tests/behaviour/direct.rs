//! Direct code, in each way that it can hand over. `case!` holds it to the general code at every point.

use logic_runtime::__private::{Trial, Word, forced_hand_overs, with_trial};
use logic_runtime::ErrorKind;
use logic_runtime::lists::{append, length, map, member, reverse, select};
use logic_runtime::prelude::*;
use logic_runtime::terms::{arg, arity, functor, is_number};

use crate::case;

#[derive(Logic, Debug)]
enum Expr {
    Num(i64),
    Neg(Box<Expr>),
    Add { left: Box<Expr>, right: Box<Expr> },
}

#[derive(Logic, Debug)]
struct Metres(i64);
use self::Metres as Length;

logic! {
    rel count(from: i64, to: i64, list: Vec<i64>);
    count(i, n, list) :- if i > n { list == [] } else { list == [i, ..rest], count(i + 1, n, rest) };

    rel mirror(e: Expr, mirrored: Expr);
    mirror(Expr::Num(n), Expr::Num(-n));
    mirror(Expr::Neg(e), Expr::Neg(m)) :- mirror(e, m);
    mirror(Expr::Add { left, right }, Expr::Add { left: r, right: l }) :- mirror(left, l), mirror(right, r);

    rel mirrored(n: i64, e: Expr);
    mirrored(n, e) :- mirror(Expr::Add { left: Expr::Neg(Expr::Num(n)), right: Expr::Num(2) }, e);

    rel is_even(n: u8);
    is_even(0);
    is_even(n) :- n > 0, is_odd(n - 1);
    rel is_odd(n: u8);
    is_odd(n) :- n > 0, is_even(n - 1);

    fun power(base: i128, n: u8) -> i128;
    power(_, 0) = 1;
    power(base, n) = base * power(base, n - 1) :- n > 0;

    rel halved(x: f64, times: u8, result: f64);
    halved(x, 0, x);
    halved(x, n, y) :- n > 0, halved(x / 2.0, n - 1, y);
}

#[test]
fn functions_and_loops() {
    case!(|xs| count(1, 6, xs)).gives(["[1, 2, 3, 4, 5, 6]"]);
    case!(|e| mirrored(1, e)).gives(["Add { left: Num(-2), right: Neg(Num(-1)) }"]);
    case!(|| is_even(8), is_odd(5), not is_even(7)).holds();
    case!(|n| n == power(10, 30)).gives([10_i128.pow(30)]);
    case!(|y| halved(1.0, 3, y)).gives([0.125]);
    case!(|n| n == power(10, 40)).ends_with(ErrorKind::Arithmetic, "overflows `i128`");
}

#[test]
fn a_trial_does_meet_direct_code() {
    let forced_by = |trial| {
        let before = forced_hand_overs();
        with_trial(trial, || query!(|xs| count(1, 20, xs)).dfs().first()).unwrap();
        forced_hand_overs() - before
    };
    assert_eq!([Trial::Usual, Trial::Off].map(forced_by), [0, 0]);
    assert!(cfg!(feature = "collect-always") || forced_by(Trial::HandOverEvery(3)) >= 10);
}

#[test]
fn a_call_in_another_mode_than_was_predicted() {
    case!(|| count(1, 2, [1, 2]), not count(1, 2, [1, 3])).holds();
    case!(|xs| count(_from, 2, xs), _from == 1).ends_with(ErrorKind::Floundered, "still waits");
    case!(|e| mirror(Expr::Neg(Expr::Num(_n)), e), _n == 4).gives(["Neg(Num(-4))"]);
    // The result is inside the argument, or is watched.
    case!(|| append([1], _xs, _xs)).fails();
    case!(|| append([[1], [2]], [[3], .._xs], _xs)).fails();
    case!(|xs| xs != [1, 2], count(1, 2, xs)).fails();
}

logic! {
    rel pick<T>(x: T, list: Vec<T>, rest: Vec<T>);
    pick(x, [x, ..xs], xs);
    pick(x, [y, ..xs], [y, ..rest]) :- pick(x, xs, rest);

    rel triple(sum: i64, found: (i64, i64, i64));
    triple(sum, (a, b, c)) :- pick(a, [1, 2, 3, 4], l1), pick(b, l1, l2), a < b, pick(c, l2, _), a + b + c == sum;

    rel sums(limit: i64, pairs: Vec<(i64, i64)>);
    sums(n, pairs) :- pairs == [(a, b) for a in 1..n, b in [1, 2, 3], not (pick(c, [4, 5], _), a + b == c)];

    rel first_above(limit: i64, x: i64);
    first_above(limit, x) :- pick(x, [1, 5, 3, 7], _), x > limit, !;
    first_above(_, 0);

    rel either(n: i64, x: i64);
    either(n, x) :- (x == n | x == n + 1 | first_above(n, x)), x != 3;

    // Its clauses look exclusive, but for 2 they are not.
    rel label(n: i64, name: String);
    label(n, "small") :- n * n < 5;
    label(n, "large") :- n * n >= 5;
    label(n, "even") :- n % 2 == 0, n < 3;

    rel labels(ns: Vec<i64>, names: Vec<String>);
    labels([], []);
    labels([n, ..ns], [name, ..names]) :- label(n, name), labels(ns, names);

    rel measure(length: Metres, n: i64);
    measure(Metres(n), m) :- twice(n, m);
    measure(Length(n), n);

    rel twice(n: i64, m: i64);
    twice(n, 2 * n);
}

#[test]
fn searches_and_regions() {
    case!(|t| triple(7, t)).gives(["(1, 2, 4)", "(1, 4, 2)", "(2, 4, 1)"]);
    case!(|pairs| sums(4, pairs)).gives(["[(1, 1), (1, 2), (2, 1), (3, 3)]"]);
    case!(|x| (_n == 2 | _n == 6 | _n == 9), first_above(_n, x)).gives([5, 7, 0]);
    case!(|x| either(2, x)).gives([2, 5]);
    case!(|names| labels([1, 2, 3], names)).gives([r#"["small", "small", "large"]"#, r#"["small", "even", "large"]"#]);
}

#[test]
fn a_struct_under_two_names_is_one_constructor() {
    case!(|n| measure(Metres(3), n)).gives([6, 3]);
}

logic! {
    rel wrapped(term, n);
    wrapped('telmow(x), n) :- twice(1, x), n == 1;
    wrapped('cxiokp(x), n) :- twice(2, x), n == 2;

    rel unwrapped(x, n);
    unwrapped(x, n) :- wrapped('cxiokp(y), n), x == y;
}

#[test]
fn names_with_one_hash_are_told_apart() {
    assert_eq!(Word::compound("telmow", 1), Word::compound("cxiokp", 1));
    case!(|x: i64, n: i64| unwrapped(x, n)).gives(["(4, 2)"]);
}

logic! {
    rel palindrome(n: i64, xs: Vec<i64>, size: usize);
    palindrome(n, xs, size) :- count(1, n, up), reverse(up, down), append(up, down, xs), length(xs, size);

    rel others(list: Vec<i64>, x: i64, doubled: Vec<i64>);
    others(list, x, doubled) :- select(x, list, rest), member(2, rest), map(|a, b| b == 2 * a, rest, doubled);

    rel digits(text: String, n: i64, sum: i64);
    digits(text, n, sum) :-
        pick(m, [n, n + 1], _), d in { text.bytes().map(|it| i64::from(it - b'0')) }, { d % 2 == 1 }, sum == { d + m };

    rel leaves(term, n);
    leaves(term, 1) :- is_number(term), !;
    leaves(term, n) :- functor(term, _, _), arity(term, size), leaves_before(size, term, 0, n);

    rel leaves_before(at: usize, term: Term, so_far: i64, n: i64);
    leaves_before(0, _, n, n) :- !;
    leaves_before(at, term, so_far, n) :-
        arg(at - 1, term, part), leaves(part, found), leaves_before(at - 1, term, so_far + found, n);

    rel road(from: u8, to: u8);
    road(1, 2); road(1, 3); road(2, 4); road(2, 5); road(3, 5); road(3, 6);
    road(4, 7); road(5, 7); road(5, 8); road(6, 8); road(7, 9); road(8, 9);
    road(from, 0) :- from == 6;

    rel two_roads(from: u8, to: u8);
    two_roads(from, to) :- road(from, by), road(by, to);

    #[table]
    pub rel reaches(from: u8, to: u8);
    reaches(from, to) :- road(from, to);
    reaches(from, to) :- reaches(from, by), road(by, to);

    rel later(x: i64, y: i64);
    later(x, y) :- y == x + 1;
}

logic! {
    rel dead_ends(to: u8);
    dead_ends(to) :- pick(from, [6, 7], _), reaches(from, to), not reaches(to, _);

    // Each expects one answer of the value, and has yet to build its result when it finds more.
    rel paired(find: Rel<(i64,)>, pair: (i64, i64));
    paired(find, (a, b)) :- find(a), twice(a, b);

    rel boxed(find: Rel<(Term,)>, found: Term, term: Term);
    boxed(find, x, 'box(x)) :- find(x), twice(1, _);

    rel knotted(term: Term);
    knotted(term) :- boxed(|it| (it == 1 | true), x, term), x == term;

    // Its call of a value leads to direct code that calls out again.
    rel odd_digits_above(limit: i64, sum: i64);
    odd_digits_above(limit, sum) :- pick(find, [digits("13", ..)], _), [s for find(0, s), s > limit] == [sum];

    rel waits_outside(n: i64, y: i64);
    waits_outside(n, y) :- pick(k, [n, 10], _), later(x, y), once pick(x, [k, 0], _);
}

#[test]
fn calls_of_the_general_code() {
    case!(|xs, n| palindrome(2, xs, n)).gives(["([1, 2, 2, 1], 4)"]);
    case!(|x, ys| others([1, 2, 3], x, ys)).gives(["(1, [4, 6])", "(3, [2, 4])"]);
    case!(|sum| digits("1234", 10, sum)).gives([11, 13, 12, 14]);
    case!(|n: i64| leaves('f(1, 'g(2, 'a, 3), 'b), n)).gives([3]);
    case!(|to| two_roads(3, to)).gives([7, 8, 8, 0]);
    case!(|to| dead_ends(to)).gives([0, 9, 9]);
    case!(|sum| odd_digits_above(3, sum)).gives([4]);
    case!(|y| waits_outside(1, y)).gives([2, 11]);
}

#[test]
fn a_result_that_is_built_late_holds_variables_and_not_their_first_values() {
    case!(|pair| paired(|x| x in 1..=3, pair)).gives(["(1, 2)", "(2, 4)", "(3, 6)"]);
    case!(|term| knotted(term)).fails();
}

#[test]
fn the_step_limit_is_met_at_the_same_place() {
    for steps in 1..40 {
        case!(|t| triple(100, t)).max_steps(steps).ends_with(ErrorKind::StepLimit, "steps");
    }
}

logic! {
    rel fibonacci(n: i64, f: i64);
    fibonacci(n, n) :- n < 2;
    fibonacci(n, f) :- n >= 2, fibonacci(n - 1, a), fibonacci(n - 2, b), f == a + b;

    rel tips(tree, count);
    tips('tip, 1) :- !;
    tips('fork(left, right), count) :- tips(left, a), tips(right, b), count == a + b;

    rel draw(x: i64, list: Vec<i64>, others: Vec<i64>);
    draw(x, [x, ..xs], xs);
    draw(x, [y, ..xs], [y, ..ys]) :- draw(x, xs, ys);

    /// The holes are older than the condition, which is undone after it has come to its commit.
    rel drawn_after_a_try(x: i64, others: Vec<i64>);
    drawn_after_a_try(x, others) :- if draw(x, [1, 2, 3], others), x > 1 { x < 3 } else { false };
    drawn_after_a_try(x, others) :- draw(x, [4, 5], others), not (draw(y, others, _), y < x);
}

#[test]
fn the_base_case_of_a_branching_recursion_is_tried_in_place() {
    case!(|f| fibonacci(9, f)).gives([34]);
    case!(|count: i64| _tip == 'tip, tips('fork('fork(_tip, 'tip), 'fork('tip, _any)), count)).gives([4]);
    case!(|| tips('fork('tip, 'twig), _)).fails();
}

#[test]
fn holes_that_a_search_fills_are_emptied_for_older_alternatives() {
    case!(|x, others| drawn_after_a_try(x, others)).gives(["(2, [1, 3])", "(4, [5])"]);
}
