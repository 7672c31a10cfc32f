//! Terms of every type, unification, arithmetic and order.

use std::rc::Rc;
use std::sync::Arc;

use logic_runtime::lists::{append, length, member, sort};
use logic_runtime::prelude::*;
use logic_runtime::{ErrorKind, View};

use crate::case;

#[derive(Logic, Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Shape {
    Dot,
    Circle(u8),
    Rect { w: i64, h: i64 },
}

#[derive(Logic, Debug, PartialEq)]
struct Point {
    x: i64,
    y: i64,
}

#[derive(Logic, Debug, PartialEq)]
struct Id(u32);

#[derive(Logic, Debug, PartialEq)]
struct Unit;

#[derive(Logic, Clone, Debug, PartialEq)]
enum Tree<T> {
    Leaf,
    Node(Box<Tree<T>>, T, Rc<Tree<T>>),
}

#[derive(Logic, Debug, PartialEq)]
struct Link {
    label: String,
    next: Option<Arc<Link>>,
}

#[derive(Logic, Debug)]
enum Priority {
    Low = 9,
    High = 1,
    Middle,
}

logic! {
    rel area(shape: Shape, area: i64);
    area(Shape::Dot, 0);
    area(Shape::Rect { w, h }, w * h);

    rel flatten<T>(tree: Tree<T>, items: Vec<T>);
    flatten(Tree::Leaf, []);
    flatten(Tree::Node(left, x, right), items) :- flatten(left, before), flatten(right, after), append(before, [x, ..after], items);

    rel labels(link: Option<Arc<Link>>, labels: Vec<String>);
    labels(None, []);
    labels(Some(Link { label, next }), [label, ..rest]) :- labels(next, rest);

    rel same(a, b);
    same(x, x);

    rel double(x, y);
    double(x, x * 2);

    rel twice<T>(x: T, pair: (T, T));
    twice(x, (x, x));
}

#[test]
fn literals_round_trip() {
    case!(|a, b, c, d| a == 1.5, b == 'c', c == "s", d == true).gives([r#"(1.5, 'c', "s", true)"#]);
    case!(|a: u64, b: i64| a == 18_446_744_073_709_551_615, b == -9_223_372_036_854_775_808).gives([format!(
        "({}, {})",
        u64::MAX,
        i64::MIN
    )]);
    case!(let (a, b) = (u64::MAX, i64::MIN); |x, y| (x, y) == (a, b)).gives([format!("({}, {})", u64::MAX, i64::MIN)]);
    case!(|x| member(x, ["", "seven77", "eight888", "a\0b", "ünïcödé"])).gives([
        r#""""#,
        r#""seven77""#,
        r#""eight888""#,
        r#""a\0b""#,
        r#""ünïcödé""#,
    ]);
    case!(|x: (Option<()>, Result<u8, char>)| x == (Some(()), Err('e')) | x == (None, Ok(b'a')))
        .gives(["(Some(()), Err('e'))", "(None, Ok(97))"]);
    case!(|| "a long string" == "a long string", "a long string" != "a long strinG", 0.0 == -0.0).holds();
}

#[test]
fn derived_types_go_in_and_come_out() {
    case!(|a| area(Shape::Rect { h: 2, w: 3 }, a)).gives([6]);
    case!(|h| Shape::Rect { h, .. } == Shape::Rect { w: 1, h: 2 }).gives([2]);
    case!(|p, i, u| p == Point { y: 2, x: 1 }, i == Id(7), u == Unit {}).gives(["(Point { x: 1, y: 2 }, Id(7), Unit)"]);
    case!(|s| s in [Shape::Dot, Shape::Circle(3)], s != Shape::Circle(..)).gives(["Dot"]);
    case!(let t = Tree::Node(Box::new(Tree::Leaf), 'a', Rc::new(Tree::Leaf)); |xs| flatten(Tree::Node(t, 'b', t), xs))
        .gives(["['a', 'b', 'a']"]);
    case!(|l| labels(l, ["a"])).gives([r#"Some(Link { label: "a", next: None })"#]);
}

#[test]
fn captured_variables_may_be_borrowed_and_are_not_moved() {
    let (owned, name, n) = (vec![1i64, 2], String::from("ab"), 3);
    let (slice, text, boxed) = (&owned[..], name.as_str(), Box::new(Shape::Dot));
    let (array, names) = ([4, 5], vec!["x", "y"]);
    assert_eq!(
        query!(|x| append(owned, slice, _a), append(_a, [n, ..array], x)).dfs().to_vec().unwrap(),
        [[1, 2, 1, 2, 3, 4, 5]]
    );
    assert_eq!(query!(|x: char| member(x, text)).dfs().to_vec().unwrap(), ['a', 'b']);
    assert_eq!(query!(|x| member(x, [text, name, ..names])).dfs().to_vec().unwrap(), ["ab", "ab", "x", "y"]);
    assert_eq!(query!(|a| area(boxed, a)).dfs().to_vec().unwrap(), [0]);
    assert_eq!((owned.len(), name.len()), (2, 2));
}

#[test]
fn a_type_that_nothing_reads_needs_no_annotation() {
    case!(|n| length([_, _], n), same(Tree::Leaf, _), same(None, _), append([], _, _)).gives([2]);
}

#[test]
fn the_occurs_check() {
    case!(|| same(_x, 'f(_x))).fails();
    case!(|| same('f(_x, _y), 'f(_y, 'g(_x)))).fails();
    case!(|| append([], _x, [1, .._x])).fails();
    case!(|| same(_x, [1, 2, 3, 4, 5, _y]), same(_y, 'f(_x))).fails();
    case!(|| _x == 'f(_y), _y == 'g(_z), _z == _x).fails();
    case!(|t: Term| twice(_x, _pair), same(_pair, t), _x == 'a).gives(["('a, 'a)"]);
}

#[test]
fn answers_with_variables() {
    case!(|x: Open<Vec<i64>>, y: Open<i64>| x == [1, _, y, .._]).gives(["([1, _0, _1, .._2], _1)"]);
    case!(|x: Open<Shape>| x == Shape::Rect { w: 1, .. }).gives(["Shape::Rect { w: 1, h: _0 }"]);
    case!(|x: Term| same(x, 'plus(1, 'a, ["s", 2.0], (_, _y), _y)))
        .gives([r#"'plus(1, 'a, ["s", 2.0], (_0, _1), _1)"#]);
    case!(|x: Vec<i64>| x == [1, _]).ends_with(ErrorKind::Unbound, "`i64`");
    let annotated: Dfs<Open<Vec<u8>>> = query!(|xs| length(xs, 1) | xs == [7]);
    let found: Vec<_> = annotated.map(|answer| answer.unwrap().ground().map_err(|error| error.kind())).collect();
    assert_eq!(found, [Err(ErrorKind::Unbound), Ok(vec![7])]);
}

#[test]
fn terms_are_built_and_inspected_from_rust() {
    let term = Term::compound("f", [Term::list([1.into(), "s".into()]), Term::new(&Shape::Circle(2)).unwrap()]);
    let answer: Dfs<Term> = query!(|x| same(term, 'f([_, _s], _c)), x == 'g(_s, _c));
    let answer = answer.first().unwrap().unwrap();
    let View::Compound("g", [text, shape]) = answer.view() else { panic!("{answer}") };
    assert_eq!((text.view(), shape.to::<Shape>()), (View::String("s"), Ok(Shape::Circle(2))));
    assert_eq!(text.to::<i64>().unwrap_err().kind(), ErrorKind::Type);
    assert_eq!(answer, Term::compound("g", [text.clone(), shape.clone()]));
}

#[test]
fn a_symbol_is_the_same_however_long_and_wherever_it_is_made() {
    logic! {
        rel named(symbol: Term, name: String);
        named('seventh, "seventh");
        named('eighth_a, "eighth_a");
        named('twelve_bytes, "twelve_bytes");
        named('twelve_bytes_, "twelve_bytes_");
        named('Room_1019, "Room_1019");
        named('Room_101, "Room_101");
        named('größer_als, "größer_als");
    }
    case!(|name| named(_symbol, name), _symbol != { Term::symbol(&name) }).fails();
    case!(|name| named(_symbol, name), not named({ Term::symbol(&name) }, name)).fails();
    case!(|sorted: Vec<Term>| sort([_symbol for named(_symbol, _)], sorted))
        .gives(["['Room_101, 'Room_1019, 'eighth_a, 'größer_als, 'seventh, 'twelve_bytes, 'twelve_bytes_]"]);
}

#[test]
fn a_term_keeps_its_constraints_in_another_query() {
    let open: Dfs<Term> = query!(|x| x != 'a);
    let open = open.first().unwrap().unwrap();
    assert_eq!(query!(|x: Term| x == open, x in ['a, 'b]).dfs().to_vec().unwrap(), [Term::symbol("b")]);
}

#[test]
fn untyped_values_are_checked_where_they_are_used() {
    case!(|y: Term| double(21, y) | double(1.5, y)).first(1).under(&[crate::common::Strategy::Dfs]).gives([42]);
    case!(|y: Term| double('a, y)).ends_with(ErrorKind::Type, "`'a * 2`");
    case!(|y: String| double(1, y)).ends_with(ErrorKind::Type, "expected `String`, found `2`");
    case!(|y: u8| double(200, y)).ends_with(ErrorKind::Type, "`u8`");
    case!(|x: Term| x in [1, 'a], x < 2).ends_with(ErrorKind::Type, "no order between `'a` and `2`");
    case!(|| same(Id(1), Shape::Circle(1))).fails();
}

#[test]
fn opaque_values_unify_by_eq() {
    #[derive(Debug, PartialEq, Eq, Hash)]
    struct Handle(&'static str);
    case!(let (a, b) = (Opaque::new(Handle("a")), Opaque::new(Handle("a"))); |n| a == b, _x == a, n == { _x.0.len() })
        .gives([1]);
    case!(let (a, b) = (Opaque::new(1), Opaque::new(2)); |x| x in [a, b], x != a).gives(["Opaque(2)"]);
    case!(let a = Opaque::new(Handle("a")); || a <= a).ends_with(ErrorKind::Type, "no order");
}

#[test]
fn arithmetic_is_rusts() {
    case!(|a, b, c, d| a == -7 / 2, b == -7 % 2, c == 7 / -2, d == -(2 + 3) * 4 - 1).gives(["(-3, -1, -3, -21)"]);
    case!(|x| x == 1.0 / 4.0 + -0.5).gives([-0.25]);
    case!(|x: u64| x == 18_446_744_073_709_551_614 + 1).gives([u64::MAX]);
    case!(|x: i64| x == 576_460_752_303_423_487 + 1 - 2).gives([(1i64 << 59) - 2]);
    case!(|x: i64| x == 3_037_000_499 * 3_037_000_499).gives([3_037_000_499i64 * 3_037_000_499]);
}

#[test]
fn overflow_and_division_by_zero_are_errors() {
    case!(|x: u8| x == 200 + 100).ends_with(ErrorKind::Arithmetic, "`200 + 100` overflows `u8`");
    case!(|x: usize| x == 0 - 1).ends_with(ErrorKind::Arithmetic, "overflows");
    case!(let max = i64::MAX; |x| x == max + 1).ends_with(ErrorKind::Arithmetic, "overflows `i64`");
    case!(let max = u64::MAX; |x| x == max * max).ends_with(ErrorKind::Arithmetic, "overflows `u64`");
    case!(let min = i64::MIN; |x| x == -min).ends_with(ErrorKind::Arithmetic, "overflows");
    case!(|x: i8| x == -128 % -1).ends_with(ErrorKind::Arithmetic, "overflows");
    case!(|x| x == 1 % 0).ends_with(ErrorKind::Arithmetic, "divides by zero");
    case!(|x| x == 1.0 / 0.0).ends_with(ErrorKind::Arithmetic, "divides by zero");
    case!(|a| area(Shape::Rect { w: 4_000_000_000, h: 4_000_000_000 }, a))
        .ends_with(ErrorKind::Arithmetic, "in `w * h` of `area` at tests/behaviour/terms.rs:");
}

#[test]
fn order_is_that_of_derive_ord() {
    fn shapes() -> Vec<Shape> {
        vec![Shape::Rect { w: 2, h: 1 }, Shape::Circle(9), Shape::Rect { w: 1, h: 5 }, Shape::Dot, Shape::Circle(0)]
    }
    case!(let shapes = shapes(); |s| sort(shapes, s)).gives([format!("{:?}", crate::common::sorted(shapes()))]);
    case!(|| [1] < [1, 0], [1, 9] < [2], (1, 'b') > (1, 'a'), None < Some(0), Ok(9) < Err(0), false < true).holds();
    case!(|| "abc" < "abcdefghij", "abcdefghij" < "b", "z" < "é", -1.5 < 0.0).holds();
    case!(|| Priority::High < Priority::Middle, Priority::Middle < Priority::Low).holds();
    case!(let nan = f64::NAN; || nan < 1.0 | nan >= 1.0).fails();
}

#[test]
fn ranges() {
    case!(|x| x in 1..3 | x in 5..=6 | x in 9..9).gives([1, 2, 5, 6]);
    case!(|c| c in '\u{D7FF}'..='\u{E000}').gives([r"'\u{d7ff}'", r"'\u{e000}'"]);
    case!(|x: u64| x in 18_446_744_073_709_551_614..=18_446_744_073_709_551_615).gives([u64::MAX - 1, u64::MAX]);
    case!(|x: u8| x in 254..).ends_with(ErrorKind::Arithmetic, "after `255`");
    case!(|x| x in [0, 1, 2, 3], x in 1..3).gives([1, 2]);
}

#[test]
fn untyped_clauses_keep_to_the_types_of_arithmetic() {
    logic! {
        rel half(a: u8, b: u8);
        half(a, a / 2);

        rel untyped(case, x);
        untyped(1, x) :- x == (200: u8) + (100: u8);
        untyped(2, x) :- half(400, x);
        untyped(3, x) :- half(200, x);
    }
    case!(|x: Term| untyped(1, x)).ends_with(ErrorKind::Arithmetic, "overflows `u8`");
    case!(|x: Term| untyped(2, x)).ends_with(ErrorKind::Type, "needs `u8`");
    case!(|x: Term| untyped(3, x)).gives([100]);
}

#[test]
fn a_recursion_over_a_tree_runs_in_every_mode() {
    logic! {
        rel mirror(tree, image);
        mirror('fork(a, b), 'fork(d, c)) :- mirror(a, c), mirror(b, d);
        mirror('leaf(x), 'leaf(x));
        mirror('bud(_), 'bud(0));
    }
    let answer = ["'fork('fork('bud(0), 'leaf(2)), 'leaf(1))"];
    case!(|t: Term| mirror('fork('leaf(1), 'fork('leaf(2), 'bud(3))), t)).gives(answer);
    case!(|t: Term| mirror(t, 'fork('bud(0), 'leaf(1)))).gives(["'fork('leaf(1), 'bud(_0))"]);
    case!(|x: Term| mirror('fork('leaf(1), 'bud(2)), 'fork(_, 'leaf(x)))).gives([1]);
    case!(|| mirror('fork('leaf(1), 'leaf(2)), 'fork(_same, _same))).fails();
    case!(|| mirror('fork('leaf(_t), 'leaf(2)), _t)).fails();
    case!(|| _t != 'fork('bud(0), _), mirror('fork('leaf(1), 'bud(2)), _t)).fails();
}

#[test]
fn a_discriminant_is_any_constant() {
    #[derive(Logic, Debug)]
    enum Level {
        Low = Self::BASE,
        High,
        Lowest = <Self>::below(Self::BASE),
    }

    impl Level {
        const BASE: isize = 10;

        const fn below(rank: isize) -> isize {
            rank - 1
        }
    }

    case!(|all| sort([Level::High, Level::Lowest, Level::Low], all)).gives(["[Lowest, Low, High]"]);
}

#[test]
fn a_constructor_takes_type_arguments() {
    case!(|tree| tree == Tree::<u8>::Node(Tree::Leaf, 1, Tree::Leaf::<u8>)).gives(["Node(Leaf, 1, Leaf)"]);
    case!(|xs| flatten(Tree::<Vec<(u8, char)>>::Leaf, xs)).gives(["[]"]);
    case!(|x| Tree::<u8>::Node(_, x, _) == Tree::Node(_, 200, _), x + 100 > 0).ends_with(ErrorKind::Arithmetic, "`u8`");
    case!(|x| x == None::<u8> | Some::<u8>(1) == x | x == Option::<u8>::Some(2)).gives(["None", "Some(1)", "Some(2)"]);
    case!(|x| x == Ok::<u8, char>(1) | x == Result::<_, char>::Err('e')).gives(["Ok(1)", "Err('e')"]);
}
