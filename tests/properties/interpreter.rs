//! Random programs, as data for an interpreter that maps each form to the real one.

use std::collections::HashMap;

use logic_runtime::fd::{label, minimize};
use logic_runtime::lists::length;
use logic_runtime::meta::{compare, copy, identical, when_bound};
use logic_runtime::prelude::*;
use logic_runtime::weights::{cost, estimate};
use proptest::prelude::*;

#[derive(Logic, Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Value {
    Int(i64),
    Pair(Box<Value>, Box<Value>),
}

#[derive(Logic, PartialEq)]
struct Descending(Value);

impl PartialOrd for Descending {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        other.0.partial_cmp(&self.0)
    }
}

fn successors() -> HashMap<Value, Value> {
    let pair = Value::Pair(Value::Int(0).into(), Value::Int(1).into());
    [(Value::Int(0), Value::Int(2)), (Value::Int(2), pair.clone()), (pair, Value::Int(0))].into()
}

/// The values of the variables `X`, `Y` and `Z`.
pub type Env = (Value, Value, Value);

#[derive(Logic, Clone, Debug)]
pub enum Expr {
    X,
    Y,
    Z,
    Int(i64),
    Pair(Box<Expr>, Box<Expr>),
}

#[derive(Logic, Clone, Debug)]
pub enum Goal {
    Test(Test, Expr, Expr),
    Join(Join, Box<Goal>, Box<Goal>),
    /// The goal sees the expressions as `X` and `Y`, and has a `Z` of its own.
    Scope(Scope, Expr, Expr, Box<Goal>),
}

#[derive(Logic, Clone, Copy, Debug)]
pub enum Test {
    Equal,
    Differ,
    /// The first is no pair that begins with the second.
    DifferFromAny,
    Edge,
    Table,
    SharedTable,
    Optimum,
    Less,
    Arithmetic,
    Range,
    Iterator,
    LazyChoice,
    LazyMatch,
    InMap,
    OwnOrder,
    Cost,
    Domains,
    Minimum,
    Inspect,
}

#[derive(Logic, Clone, Copy, Debug)]
pub enum Join {
    And,
    Or,
    If,
    Cut,
}

#[derive(Logic, Clone, Copy, Debug)]
pub enum Scope {
    Exists,
    Not,
    Refute,
    Once,
    Count,
    Aggregate,
    Assume,
}

/// The tests that never wait.
pub const CONSTRAINTS: &[Test] =
    &[Test::Equal, Test::Equal, Test::Differ, Test::Differ, Test::DifferFromAny, Test::Edge];
pub const TESTS: &[Test] = {
    use Test::*;
    &[
        Equal,
        Differ,
        DifferFromAny,
        Edge,
        Edge,
        Table,
        SharedTable,
        Optimum,
        Less,
        Arithmetic,
        Range,
        Iterator,
        LazyChoice,
        LazyMatch,
        InMap,
        OwnOrder,
        Cost,
        Domains,
        Minimum,
        Inspect,
    ]
};

logic! {
    pub rel solve(goal: Goal, env: Env);
    solve(Goal::Test(kind, a, b), env) :- test(kind, value(a, env), value(b, env));
    solve(Goal::Join(kind, g, h), env) :- join(kind, g, h, env);
    solve(Goal::Scope(kind, a, b, g), env) :- scope(kind, value(a, env), value(b, env), g);

    pub rel solve_all(goals: Vec<Goal>, env: Env);
    solve_all([], _);
    solve_all([goal, ..goals], env) :- solve(goal, env), solve_all(goals, env);

    /// The finite domain.
    pub rel domain(value: Value);
    domain(Value::Int(n)) :- n in 0..3;
    domain(Value::Pair(Value::Int(0), Value::Int(n))) :- n in 0..2;

    fun value(expr: Expr, env: Env) -> Value;
    value(Expr::X, (x, _, _)) = x;
    value(Expr::Y, (_, y, _)) = y;
    value(Expr::Z, (_, _, z)) = z;
    value(Expr::Int(n), _) = Value::Int(n);
    value(Expr::Pair(a, b), env) = Value::Pair(value(a, env), value(b, env));

    rel test(kind: Test, a: Value, b: Value);
    test(Test::Equal, a, a);
    test(Test::Differ, a, b) :- a != b;
    test(Test::DifferFromAny, a, b) :- a != Value::Pair(b, _);
    test(Test::Edge, a, b) :- edge(a, b);
    test(Test::Table, a, b) :- path(a, b);
    test(Test::SharedTable, a, b) :- b == furthest(a);
    test(Test::Optimum, a, Value::Int(n)) :- distance(a, Value::Int(2), n);
    test(Test::Less, a, b) :- a < b;
    test(Test::Arithmetic, Value::Int(a), Value::Int((a + 1) % 3));
    test(Test::Range, Value::Int(a), Value::Int(b)) :- b in 0..=a;
    test(Test::Iterator, Value::Int(a), Value::Int(b)) :- b in { (0..3).filter(move |&n| n != a) };
    test(Test::Domains, Value::Int(a), Value::Int(b)) :- a within 0..3, b within 0..3, a + 2 * b != 2, a <= b + 1, label([a, b]);
    test(Test::Minimum, Value::Int(a), Value::Int(b)) :- a in 0..3, c within 0..3, c != a, minimize(c, || label([c])), b == c;
    test(Test::Inspect, a, b) :- when_bound(a, || (a == Value::Int(n), n in 0..3, copy(a, c), compare(a, c, _), identical(a, c), b != c));
    test(Test::LazyChoice, a, b) :- a == either(b, Value::Int(1));
    test(Test::LazyMatch, a, b) :- a == first(b);
    test(Test::InMap, a, b) :- (map: HashMap<Value, Value>) == { successors() }, (a, b) in map;
    test(Test::OwnOrder, a, b) :- Descending(a) < Descending(b);
    test(Test::Cost, Value::Int(a), Value::Int(b)) :- estimate(1), b in 0..2, cost({ 1 + (a + b) as u64 % 3 });

    rel join(kind: Join, g: Goal, h: Goal, env: Env);
    join(Join::And, g, h, env) :- solve(g, env), solve(h, env);
    join(Join::Or, g, h, env) :- solve(g, env) | solve(h, env);
    join(Join::If, g, h, env) :- if solve(g, env) { solve(h, env) };
    join(Join::Cut, g, _, env) :- solve(g, env), !;
    join(Join::Cut, _, h, env) :- solve(h, env);

    rel scope(kind: Scope, a: Value, b: Value, goal: Goal);
    scope(Scope::Exists, a, b, g) :- solve(g, (a, b, _));
    scope(Scope::Not, a, b, g) :- not solve(g, (a, b, _));
    scope(Scope::Refute, a, b, g) :- refute solve(g, (a, b, _));
    scope(Scope::Once, a, b, g) :- once solve(g, (a, b, _));
    scope(Scope::Count, a, Value::Int({ n as i64 % 3 }), g) :- length([z for domain(z), solve(g, (a, a, z))], n);
    scope(Scope::Aggregate, a, b, g) :- Some(b) == [z for domain(z), solve(g, (a, a, z))].min();
    scope(Scope::Assume, a, b, g) :- assume edge(a, b) { solve(g, (a, b, _)) };

    #[assumable]
    rel edge(from: Value, to: Value);
    edge(Value::Int(0), Value::Int(1));
    edge(Value::Int(1), Value::Int(0));
    edge(Value::Int(1), Value::Int(2));

    #[table]
    rel path(from: Value, to: Value);
    path(a, c) :- path(a, b), edge(b, c) | edge(a, c);

    #[table(shared)]
    fun furthest(from: Value) -> Value;
    furthest(a) = b :- edge(a, _), Some(b) == [c for path(a, c)].max();

    #[table(min(length))]
    rel distance(from: Value, to: Value, length: i64);
    distance(a, b, 1) :- edge(a, b);
    distance(a, c, n + 1) :- distance(a, b, n), edge(b, c);

    lazy fun either(a: Value, b: Value) -> Value;
    either(a, _) = a;
    either(_, b) = b;

    lazy fun first(value: Value) -> Value;
    first(Value::Int(n)) = Value::Int(n);
    first(Value::Pair(a, _)) = a;
}

/// Mostly two different variables, since a goal on anything else seldom has an answer.
fn operands() -> impl Strategy<Value = (Expr, Expr)> {
    let variable = |at: usize| [Expr::X, Expr::Y, Expr::Z][at % 3].clone();
    (0..12, 0..3usize, 1..3usize, 0..3i64).prop_map(move |(form, at, offset, n)| {
        let (a, b, other) = (variable(at), variable(at + offset), variable(at + n as usize));
        match form {
            0..7 => (a, b),
            7 => (a, Expr::Int(n)),
            8 => (Expr::Int(n), b),
            9 => (a, Expr::Pair(b.into(), other.into())),
            10 => (a, Expr::Pair(Expr::Int(0).into(), other.into())),
            _ => (Expr::Pair(a.into(), b.into()), Expr::Pair(other.into(), Expr::Int(n).into())),
        }
    })
}

/// Goals made of these forms.
pub fn goal(tests: &'static [Test], joins: &'static [Join], scopes: &'static [Scope]) -> BoxedStrategy<Goal> {
    use prop::sample::select;
    let leaf = (select(tests), operands()).prop_map(|(kind, (a, b))| Goal::Test(kind, a, b));
    let nest = move |inner: BoxedStrategy<Goal>| {
        prop_oneof![
            2 => (select(joins), inner.clone(), inner.clone()).prop_map(|(kind, g, h)| Goal::Join(kind, g.into(), h.into())),
            1 => (select(scopes), operands(), inner).prop_map(|(kind, (a, b), g)| Goal::Scope(kind, a, b, g.into())),
        ]
    };
    leaf.prop_recursive(3, 12, 2, nest).boxed()
}

pub fn any_goal() -> BoxedStrategy<Goal> {
    let joins = &[Join::And, Join::Or, Join::Or, Join::Or, Join::If, Join::Cut];
    goal(
        TESTS,
        joins,
        &[Scope::Exists, Scope::Not, Scope::Refute, Scope::Once, Scope::Count, Scope::Aggregate, Scope::Assume],
    )
}
