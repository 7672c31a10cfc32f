//! Terms that share their subterms. Each here stands for a tree of 2^60 leaves or more, so a test
//! only has to end to show that no operation walks that tree.

use logic_runtime::lists::sort;
use logic_runtime::prelude::*;

use crate::case;

logic! {
    /// `term` is `leaf` doubled `n` times, in this `shape`.
    rel doubled(shape, n, leaf, term);
    doubled(_, 0, leaf, leaf);
    doubled(shape, n, leaf, term) :- n > 0, twice(shape, leaf, both), doubled(shape, n - 1, both, term);

    rel twice(shape, term, both);
    twice('pair, t, (t, t));
    twice('tail, t, [t, ..t]);
    twice('wide, t, 'f(t, t, t, t, t, t, t, t, t, t, t, t, t, t, t, t, t, t, t, t, t, t, t, t, t, t, t, t, t, t));

    /// Two terms of each shape, which have no cell in common.
    rel twins(left_leaf, right_leaf, left, right);
    twins(a, b, left, right) :- shape in ['pair, 'tail, 'wide], doubled(shape, 60, a, left), doubled(shape, 60, b, right);

    #[table]
    rel pairs(term);
    pairs('leaf);
    pairs((a, b)) :- pairs(a), pairs(b);

    #[table]
    rel grown(n, leaf, term);
    grown(n, leaf, term) :- doubled('pair, n, leaf, term) | doubled('pair, n, leaf, term) | doubled('tail, n, leaf, term);

    #[assumable]
    rel noted(term);

    facts stored(term: Term);
}

const EACH: [&str; 3] = ["()"; 3];

#[test]
fn unification() {
    case!(|| twins([], [], _a, _b), _a == _b).gives(EACH);
    case!(|x: Term| twins(x, [1], _a, _b), _a == _b).gives(["[1]"; 3]);
    case!(|| twins([], [], _a, _b), (_a, 1) == (_b, 2) | twins([], [1], _a, _b), _a == _b).fails();
}

#[test]
fn the_occurs_check() {
    case!(|| twins(_, _, _a, _), _b == 'g(_c), _c == _a).gives(EACH);
    case!(|| twins(_, _, _a, _), _b == 'g(_c), _c == 'h(_a, _c) | twins(_x, _, _a, _), _x == _a).fails();
}

#[test]
fn disequality() {
    case!(|| twins([], [], _a, _b), _a != _b).fails();
    case!(|| twins(_x, _y, _a, _b), _a != _b, _x == _y).fails();
    case!(|| twins([], [], _a, _b), [_x, _c] != [1, _b], _c == _a, _x == 1).fails();
    case!(|x: Term| twins(x, [], _a, _b), _a != _b).gives(["_0 where _0 != []"; 3]);
    case!(|x: Term| twins(x, [], _a, _b), refute _a == _b).gives(["_0 where _0 != []"; 3]);
}

#[test]
fn comparison() {
    case!(|| twins([], [], _a, _b), _a <= _b, _a >= _a, (_a, 1) < (_b, 2), sort([_a, _b], _)).gives(EACH);
    case!(|| twins(_x, [1], _a, _b), _a < _b, _x == [0]).gives(EACH);
    case!(let nan = f64::NAN; || twins([1.0], [1.0], _a, _), _b == (_a, [nan]), _b <= _b).fails();
}

#[test]
fn tabled_calls_and_answers() {
    case!(|| doubled('pair, 60, 'leaf, _a), pairs(_a)).max_steps(1000).holds();
    case!(|| doubled('pair, 60, 'other, _a), pairs(_a)).max_steps(1000).fails();
    case!(|x: Term| grown(60, x, _a), _shape in ['pair, 'tail], doubled(_shape, 60, [], _a)).gives(["[]", "[]"]);
}

#[test]
fn facts_and_assumptions() {
    case!(|| twins([], [], _a, _b), assume noted(_a) { assume noted(_b) { noted(_b), pairs('leaf) } }).gives(EACH);
    let tree = query!(|term: Term| doubled('pair, 12, [], term)).dfs().first().unwrap().unwrap();
    let facts = Facts::from_iter([stored(tree)]);
    let depths = query!(&facts, |n: i64| n in [11, 12, 13, 60], doubled('pair, n, [], _a), stored(_a));
    assert_eq!(depths.dfs().to_vec(), Ok(vec![12]));
}
