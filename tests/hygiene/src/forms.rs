//! Every form of the language.

use std::rc::Rc;

use renamed::lists::{map, member};
use renamed::prelude::*;

/// Every style of variant.
#[derive(Logic, Debug, Clone, PartialEq)]
#[logic(crate = renamed)]
pub enum Shape {
    /// Unit.
    Empty,
    /// Tuple.
    Square(i64),
    /// Named.
    Rect {
        /// Across.
        width: i64,
        /// Down.
        height: i64,
    },
}

/// Generic and recursive.
#[derive(Logic, Debug, PartialEq)]
#[logic(crate = renamed)]
pub enum Tree<T> {
    /// No value.
    Leaf,
    /// Two kinds of pointer.
    Node(Box<Tree<T>>, T, Rc<Self>),
}

/// A unit struct.
#[derive(Logic, Debug, PartialEq)]
#[logic(crate = renamed)]
pub struct Marker;

/// No variants.
#[derive(Logic, Debug)]
#[logic(crate = renamed)]
pub enum Nothing {}

const LIMIT: i64 = 3;

logic! {
    /// A function.
    pub fun area(shape: Shape) -> i64;
    area(Shape::Empty) = 0;
    area(Shape::Square(side)) = side * side;
    area(Shape::Rect { width, height }) = if width < 0 { -width * height } else { width * height };

    /// A lazy function.
    pub lazy fun from(n: u64) -> Vec<u64>;
    from(n) = [n, ..from(n + 1)];

    pub rel holds<T>(tree: Tree<T>, value: T);
    holds(Tree::Node(left, middle, right), value) :- value == middle | holds(left, value) | holds(right, value);

    pub rel literals(numbers: (i8, u64, f64), text: (char, String, bool), rest: (Option<u8>, Result<(), Marker>));
    literals((-128, 18_446_744_073_709_551_615, 2.5), ('c', "s", true), (Some(b'a'), Err(Marker {})));

    pub facts road(from: u32, to: u32);

    #[table]
    pub rel route(from: u32, to: u32);
    route(a, b) :- road(a, b);
    route(a, c) :- route(a, b), road(b, c);

    #[table(min(legs), shared)]
    pub rel fewest(from: u32, to: u32, legs: u32);
    fewest(a, a, 0);
    fewest(a, c, legs + 1) :- fewest(a, b, legs), road(b, c), a != c, legs < 9, not road(c, 0);

    #[table]
    pub fun larger(a: u8, b: u8) -> u8;
    larger(a, b) = c :- Some(c) == [n for n in [a, b]].max();

    #[table(join(n, larger))]
    #[allow(unstratified)]
    pub rel largest(key: bool, n: u8);
    largest(true, [n for n in 1..=3].sum()) :- not largest(false, _);
    largest(true, 2);

    #[assumable]
    pub rel closed(town: u32);

    pub rel controls(n: i64);
    controls(n) :- n in 1..={ LIMIT }, n != 2, not n < 1, once member(_, [1, 2]), if n > 1 { true } else { false }, !;

    pub rel others(n: i64, doubles: Vec<i64>);
    others(n, doubles) :-
        refute member(n, [1, 2]),
        n in { 1..=LIMIT },
        assume closed(1) { closed(1) },
        map(|x, y| y == x * 2, [k for k in 1..n], doubles);

    pub rel parsed(text: String, n: i64);
    parsed(text, { text.parse()? }) :- { !text.is_empty() };

    pub grammar digit(value: i64) over char;
    digit(value) --> [c], { c.is_ascii_digit() }, value == { i64::from(c as u8 - b'0') };

    pub grammar signed(value: i64) over char;
    signed(-value) --> "-", !, digit(value);
    signed(value) --> ("+" | []), digit(value), where not value == 0;

    #[candidate]
    pub rel wrapped(inner, outer);
    wrapped(x, 'wrap(x));

    pub rel guess(f, x, y);
    guess(f, x, y) :- f(x, y);

    pub rel carried(path: Opaque<std::path::PathBuf>, absolute: bool);
    carried(path, { path.is_absolute() });

    pub rel square(n: u8, square: u16);
    square(1, 1); square(2, 4); square(3, 9); square(4, 16); square(5, 25); square(6, 36);
    square(7, 49); square(8, 64); square(9, 81); square(10, 100); square(11, 121); square(12, 144);

    rel never_called();
    never_called();
}

#[test]
fn every_form_runs() {
    answers!([6], |n| n == area(Shape::Rect { width: -2, height: 3 }));
    answers!([(5, 6)], |a, b| [a, b, ..] == from(5));
    answers!(['x'], |c| holds(Tree::Node(Tree::Leaf, 'x', Tree::Leaf), c));
    answers!([(Some(97), Err(Marker))], |rest| literals(_, _, rest));
    answers!([6], |n| largest(true, n));
    let roads: Facts = [road(1, 2), road(2, 3), road(3, 2)].into_iter().collect();
    assert_eq!(query!(&roads, |legs| fewest(1, 3, legs)).dfs().to_vec(), Ok(vec![2]));
    answers!([3], |n| controls(n));
    answers!([(3, vec![2, 4])], |n, doubles| others(n, doubles));
    answers!([12], |n| parsed("12", n));
    answers!([-7], |n| signed(n, "-7", []));
    answers!([()], || guess(_, 1, 'wrap(1)));
    answers!([12], |n| square(n, 144));
    let path = Opaque::new(std::path::PathBuf::from("relative"));
    answers!([false], |absolute| carried(path, absolute));
    let (n, proof) = explain!(|n| square(2, n)).bfs().first().unwrap().unwrap();
    assert!(n == 4 && proof.to_string().contains("square(2, 4)"));
}
