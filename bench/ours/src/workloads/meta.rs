//! A meta-interpreter with negation and arithmetic, over five small programs whose clauses are held as terms.

use logic_runtime::Error;
use logic_runtime::prelude::*;

use super::{list, rep};

logic! {
    pub rel work();
    work() :- question(goal, _), solve(goal);

    rel solve(goal);
    solve('not(goal)) :- !, not solve(goal);
    solve('less(a, b)) :- !, a < b;
    solve('at_most(a, b)) :- !, a <= b;
    solve('sum(a, b, c)) :- !, c == a + b;
    solve(goal) :- definition(goal, body), solve_all(body);

    rel solve_all(goals);
    solve_all([]);
    solve_all([goal, ..goals]) :- solve(goal), solve_all(goals);

    rel question(goal, answer);
    question('insertion_sort([31, 4, 15, 92, 65, 35, 8, 97, 9, 32, 38, 46, 26, 43], sorted), sorted);
    question('count_moves(6, count), count);
    question('factorial_of('successor('successor('successor('successor('zero)))), value), value);
    question('distance('harbour, 'observatory, length), length);
    question('subset_sum([3, 5, 6, 7, 11, 13, 17], 31, chosen), chosen);

    rel definition(head, body);
    definition('concatenate([], ys, ys), []);
    definition('concatenate([x, ..xs], ys, [x, ..zs]), ['concatenate(xs, ys, zs)]);
    definition('element(x, [x, .._]), []);
    definition('element(x, [_, ..xs]), ['element(x, xs)]);
    definition('size([], 0), []);
    definition('size([_, ..xs], n), ['size(xs, m), 'sum(m, 1, n)]);
    definition('insertion_sort([], []), []);
    definition('insertion_sort([x, ..xs], sorted), ['insertion_sort(xs, rest), 'insert(x, rest, sorted)]);
    definition('insert(x, [], [x]), []);
    definition('insert(x, [y, ..ys], [x, y, ..ys]), ['at_most(x, y)]);
    definition('insert(x, [y, ..ys], [y, ..zs]), ['less(y, x), 'insert(x, ys, zs)]);
    definition('count_moves(discs, count), ['transfer(discs, 'left, 'right, 'middle, moves), 'size(moves, count)]);
    definition('transfer(0, _, _, _, []), []);
    definition('transfer(n, from, to, spare, moves), [
        'less(0, n), 'sum(n, -1, m), 'transfer(m, from, spare, to, before), 'transfer(m, spare, to, from, after),
        'concatenate(before, ['carry(from, to), ..after], moves)
    ]);
    definition('addition('zero, y, y), []);
    definition('addition('successor(x), y, 'successor(z)), ['addition(x, y, z)]);
    definition('multiplication('zero, _, 'zero), []);
    definition('multiplication('successor(x), y, z), ['multiplication(x, y, w), 'addition(y, w, z)]);
    definition('factorial('zero, 'successor('zero)), []);
    definition('factorial('successor(n), f), ['factorial(n, g), 'multiplication('successor(n), g, f)]);
    definition('numeral('zero, 0), []);
    definition('numeral('successor(x), n), ['numeral(x, m), 'sum(m, 1, n)]);
    definition('factorial_of(n, value), ['factorial(n, f), 'numeral(f, value)]);
    definition('street('harbour, 'market, 4), []);
    definition('street('harbour, 'lighthouse, 7), []);
    definition('street('market, 'cathedral, 3), []);
    definition('street('market, 'university, 6), []);
    definition('street('lighthouse, 'university, 5), []);
    definition('street('cathedral, 'university, 2), []);
    definition('street('cathedral, 'observatory, 9), []);
    definition('street('university, 'observatory, 4), []);
    definition('adjacent(a, b, length), ['street(a, b, length)]);
    definition('adjacent(a, b, length), ['street(b, a, length)]);
    definition('distance(from, to, length), ['journey(from, to, [from], length)]);
    definition('journey(to, to, _, 0), []);
    definition('journey(from, to, seen, length), [
        'adjacent(from, next, first), 'not('element(next, seen)), 'journey(next, to, [next, ..seen], rest),
        'sum(first, rest, length)
    ]);
    definition('subset([], [], 0), []);
    definition('subset([x, ..xs], [x, ..ys], total), ['subset(xs, ys, rest), 'sum(x, rest, total)]);
    definition('subset([_, ..xs], ys, total), ['subset(xs, ys, total)]);
    definition('subset_sum(numbers, total, chosen), ['subset(numbers, chosen, total)]);

    pub rel bench(n: i64);
    bench(n) :- rep(n), work(), false;
    bench(_);
}

pub fn check<S: Search>() -> Result<String, Error> {
    list::<S, Term>(query!(|answer| question(_goal, answer), solve(_goal)))
}
