//! Terms as programs: rows with variables, and the relations of `meta`.

use std::cmp::Ordering;

use logic_runtime::ErrorKind::Floundered;
use logic_runtime::fd::label;
use logic_runtime::lists::length;
use logic_runtime::meta::{compare, copy, copy_except, identical, is_var, when_bound};
use logic_runtime::prelude::*;
use logic_runtime::terms::functor;

use crate::case;
use crate::common::scaled;

logic! {
    facts clause(head: Term, body: Vec<Term>);

    rel prove(goals);
    prove([]);
    prove([goal, ..goals]) :- clause(goal, body), prove(body), prove(goals);

    #[table]
    rel tabled(head);
    tabled(head) :- clause(head, []);

    fun state(term: i64) -> char;
    state(term) = 'v' :- is_var(term), !;
    state(_) = 'b';

    rel states(x: i64, before: char, after: char);
    states(x, before, after) :- before == state(x), x == 1, after == state(x);

    lazy fun one() -> i64;
    one() = 1;

    rel doubled(depth: i64, leaf: Term, tree: Term);
    doubled(0, leaf, leaf) :- !;
    doubled(n, leaf, 'node(half, half)) :- doubled(n - 1, leaf, half);
}

fn term<const N: usize>(name: &str, arguments: [Term; N]) -> Term {
    Term::compound(name, arguments)
}

fn addition() -> Facts {
    let ([x, y, z], next) = ([0, 7, usize::MAX].map(Term::variable), |n: &Term| term("s", [n.clone()]));
    Facts::from_iter([
        clause(term("add", [Term::symbol("z"), y.clone(), y.clone()]), vec![]),
        clause(term("add", [next(&x), y.clone(), next(&z)]), vec![term("add", [x, y, z])]),
    ])
}

#[test]
fn each_read_of_a_row_gives_fresh_variables() {
    case!(let f = addition(); &f, |n: Term| prove(['add('s('s('z)), 's('z), n)])).gives(["'s('s('s('z)))"]);
    case!(let f = addition(); &f, |a: Term, b: Term| prove(['add(a, b, 's('z))]))
        .gives(["('z, 's('z))", "('s('z), 'z)"]);
    case!(let f = addition(); &f, |both: Term| clause(_a, []), tabled(_b), both == [_a, _b])
        .gives(["['add('z, _0, _0), 'add('z, _1, _1)]"]);
}

#[test]
fn rows_are_the_same_whatever_their_variables_are_numbered() {
    let row = |a, b| clause(Term::variable(a), vec![Term::variable(b)]);
    let mut facts = Facts::from_iter([row(0, 1)]);
    assert!(!facts.insert(row(usize::MAX, usize::MAX >> 9)));
    assert!(facts.insert(row(4, 4)));
    assert!(facts.remove(row(9, 3)) && !facts.remove(row(0, 1)));
}

/// A scan would show in the steps, since every 256 rows are one.
#[test]
fn a_clause_is_found_by_its_name_and_first_argument() {
    let (size, x) = (20 + scaled(4000) as i64, Term::variable(0));
    let rows = (0..size).flat_map(|n| {
        let heads = [
            term(&format!("rule{n}"), [x.clone(), x.clone()]),
            term("edge", [n.into(), x.clone()]),
            term("nested", [term("id", [n.into(), x.clone()])]),
            term("spoke", [Term::symbol("hub"), n.into()]),
        ];
        heads.map(|head| clause(head, vec![]))
    });
    let facts = Facts::from_iter(rows);
    assert_eq!(query!(&facts, || clause('spoke('hub, 7), _)).dfs().max_steps(3).try_count(), Ok(1));
    let found = query!(&facts, || clause('rule7(1, _), _), clause('edge(7, [1, _]), _), clause('nested('id(7, _)), _));
    assert_eq!(found.dfs().max_steps(5).try_count(), Ok(1));
}

#[test]
fn ground_clauses_are_still_found_after_calls_of_many_shapes() {
    let facts =
        Facts::from_iter((0..20 + scaled(4000) as i64).map(|n| clause(term("edge", [n.into(), n.into()]), vec![])));
    let shapes = query!(&facts, || _n in 1..40, length(_xs, _n), functor(_goal, 'other, _xs), clause(_goal, _));
    assert_eq!(shapes.dfs().try_count(), Ok(0));
    assert_eq!(query!(&facts, |n: i64| clause('edge(7, n), _)).dfs().max_steps(3).to_vec(), Ok(vec![7]));
}

#[test]
fn is_var_tells_the_moment() {
    case!(|x, before, after| states(x, before, after)).gives(["(1, 'v', 'b')"]);
    case!(|before, after| states(1, before, after)).gives(["('b', 'b')"]);
    case!(|| is_var([_x])).fails();
    case!(|| _x within 0..3, _x != 1, is_var(_x)).holds();
    case!(|| is_var(one())).fails();
}

#[test]
fn identical_binds_nothing() {
    case!(|| identical('f(_x, [1]), 'f(_x, [1]))).holds();
    case!(|| identical('f(_x), 'f(_y))).fails();
    case!(|| identical(_x, 1)).fails();
    case!(|| _x == _y, identical([_x, one()], [_y, 1])).holds();
}

#[test]
fn compare_orders_any_terms() {
    case!(|order| compare([1, 2], [1, 3], order)).gives(["Less"]);
    case!(|order| compare('f(_x), 'f(_x), order)).gives(["Equal"]);
    case!(|order| compare(_x, 'f(_x), order)).gives(["Greater"]);
    case!(|order| compare((1: Term), 'a, order)).gives(["Less"]);
    case!(|| compare('f(_x), 'f(_y), _one), compare('f(_y), 'f(_x), _other), _one != _other).holds();
    case!(|order| compare(one(), 1, order)).gives(["Equal"]);
}

#[test]
fn a_copy_has_new_variables() {
    case!(|both: Term| copy('f(_x, _y, _x, 1), _c), both == [_x, _c]).gives(["[_0, 'f(_1, _2, _1, 1)]"]);
    case!(|both: Term| copy_except('f(_x, _y), [_y, _z], _c), both == [_y, _c]).gives(["[_0, 'f(_1, _0)]"]);
    case!(|x| copy_except([x], x, [1])).gives([1]);
    case!(|| copy_except([_x, _y], _x, _c), _c == [_x, _x], _x == 'f(_c)).fails();
    case!(|xs| copy([one()], xs)).gives(["[1]"]);
}

#[test]
fn a_copy_has_the_constraints_too() {
    case!(|y: Open<i64>| _x != 3, copy(_x, y)).gives(["_0 where _0 != 3"]);
    case!(|y: i64| _x within 1..=3, _x != 2, copy(_x, y), label([y])).gives([1, 3]);
    case!(|| _x != _k, copy_except(_x, _k, _y), _y == 1, _k == 1).fails();
    case!(|| _x != _k, copy_except(_x, _k, _y), _y == 1, _k == 2).holds();
}

#[test]
fn shared_subterms_are_looked_at_once() {
    case!(
        || doubled(200, _x, _tree),
        copy(_tree, _copy),
        compare(_tree, _copy, _order),
        _order != Ordering::Equal,
        _copy == _tree,
        identical(_copy, _tree)
    )
    .holds();
}

#[test]
fn when_bound_waits_for_the_outermost_layer() {
    case!(|s| when_bound(_x, || s == state(_x)), _x in 1..=2).gives(["'b'", "'b'"]);
    case!(|s| when_bound(_xs, || (_xs == [_x], s == state(_x))), _xs == [_]).gives(["'v'"]);
    case!(|n| when_bound(one(), || n in 1..=2)).gives([1, 2]);
    case!(|| when_bound((_x: i64), || true)).ends_with(Floundered, "`term`");
}
