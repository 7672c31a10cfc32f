//! The bounds that the derive gives a generic type.

use std::collections::{BTreeMap, HashSet};
use std::marker::PhantomData;

use logic_runtime::lists::member;
use logic_runtime::prelude::*;

use crate::case;

trait Atoms: 'static {
    type Point;
}

/// Itself no term.
struct Numbers;

impl Atoms for Numbers {
    type Point = u32;
}

#[derive(Logic)]
struct Loc<A: Atoms> {
    at: A::Point,
}

#[derive(Logic)]
enum Route<A>
where
    A: Atoms,
{
    End(Vec<<A as Atoms>::Point>),
    Step(Loc<A>, Box<Route<A>>),
}

#[derive(Logic)]
struct Literal<T>(T);

// These two have `T` only by way of other types, and each has the other.
#[derive(Logic)]
enum Expression<T> {
    Literal(Literal<T>),
    Block(Vec<Statement<T>>),
}

#[derive(Logic)]
struct Statement<T>(Expression<T>);

// So do these, and their `T` could be a family of types.
trait Note {}

impl Note for u8 {}

type Body<T> = Vec<Item<T>>;

#[derive(Logic)]
struct Module<T: Note>(Body<T>);

#[derive(Logic)]
enum Item<T: Note> {
    Constant(Literal<T>),
    Module(Module<T>),
}

#[derive(Logic)]
struct Tour<A: Atoms>(Vec<Loc<A>>);

#[derive(Logic)]
struct Trie<K, const N: usize> {
    children: BTreeMap<K, Self>,
    marks: HashSet<[K; N]>,
}

#[derive(Logic)]
struct Assorted<A, B, C, D>(#[logic(opaque)] A, #[logic(skip)] B, #[logic(via = i64)] C, PhantomData<D>);

#[derive(Logic, Clone, Debug, PartialEq, Eq, Hash, PartialOrd)]
#[logic(opaque, ord)]
struct Sealed<T>(T);

logic! {
    rel visits(route: Route<Numbers>, point: u32);
    visits(Route::End(points), point) :- point in points;
    visits(Route::Step(Loc { at }, rest), point) :- point == at | visits(rest, point);
}

#[test]
fn a_field_may_be_an_associated_type() {
    case!(|n| visits(Route::Step(Loc { at: 1 }, Route::End([2])), n)).gives([1, 2]);
    case!(let route = Route::Step(Loc::<Numbers> { at: 7 }, Box::new(Route::End(vec![]))); |n| visits(route, n))
        .gives([7]);
}

fn shown(value: &impl Logic) -> String {
    Term::new(value).unwrap().to_string()
}

#[test]
fn each_parameter_needs_only_what_its_fields_do() {
    let block = Expression::Block(vec![Statement(Expression::Literal(Literal(1)))]);
    assert_eq!(shown(&block), "Expression::Block([Statement(Expression::Literal(Literal(1)))])");
    assert_eq!(shown(&Module(vec![Item::Constant(Literal(1_u8))])), "Module([Item::Constant(Literal(1))])");
    assert_eq!(shown(&Tour::<Numbers>(vec![Loc { at: 1 }])), "Tour([Loc { at: 1 }])");
    assert_eq!(
        shown(&Trie { children: [].into(), marks: [['a', 'b']].into() }),
        "Trie { children: {}, marks: {['a', 'b']} }"
    );
    assert_eq!(
        shown(&Assorted(1..2, std::cell::Cell::new(0), 3_i64, PhantomData::<Numbers>)),
        "Assorted(Opaque<Range<i32>>, 3, PhantomData)"
    );
    case!(let (a, b) = (Sealed("a"), Sealed("b")); |t: Term| a < b, t == a).gives([r#"Sealed("a")"#]);
}

#[test]
fn a_generic_function_can_ask_about_its_values() {
    fn above<T: Logic>(least: T, all: Vec<T>, boxed: Box<T>) -> Vec<T> {
        query!(|x| member(x, all), x > least, _b == boxed).dfs().to_vec().unwrap()
    }
    fn same<T: Logic>(make: fn() -> T) -> Vec<T> {
        query!(|x| x == { make() }, x <= { make() }).dfs().to_vec().unwrap()
    }
    assert_eq!(above([1], vec![[0], [2]], Box::new([0])), [[2]]);
    assert_eq!(same(|| [1, 2]), [[1, 2]]);
}
