//! Combinator parsing after Simon Thompson, and monadic parsing after Graham Hutton and Erik Meijer.

use logic_runtime::lists::fold;
use logic_runtime::parse::{chainl1, item, literal, optional, satisfy, sep_by, spaces, symbol, token};
use logic_runtime::prelude::*;

use crate::case;
use crate::expect::chars;

type Parser<A> = Rel<(A, Vec<char>, Vec<char>)>;

logic! {
    grammar none<A>(value: A) over char;
    none(_) --> where false;

    grammar succeed<A>(given: A, value: A) over char;
    succeed(value, value) --> [];

    grammar exactly(wanted: char, found: char) over char;
    exactly(wanted, found) --> satisfy(|c| c == wanted, found);

    grammar alt<A>(first: Parser<A>, second: Parser<A>, value: A) over char;
    alt(first, second, value) --> first(value) | second(value);

    grammar then<A, B>(first: Parser<A>, second: Parser<B>, pair: (A, B)) over char;
    then(first, second, (a, b)) --> first(a), second(b);

    grammar build<A, B>(parser: Parser<A>, f: Rel<(A, B)>, value: B) over char;
    build(parser, f, value) --> parser(raw), where f(raw, value);

    // Shortest first, unlike the library's `many`.
    grammar list<A>(parser: Parser<A>, values: Vec<A>) over char;
    list(_, []) --> [];
    list(parser, [value, ..values]) --> parser(value), list(parser, values);

    grammar nonempty_list<A>(parser: Parser<A>, values: Vec<A>) over char;
    nonempty_list(parser, [value, ..values]) --> parser(value), list(parser, values);

    grammar bracket(c: char) over char;
    bracket(c) --> exactly('(', c);

    grammar digit(value: i64) over char;
    digit({ i64::from(c as u8 - b'0') }) --> satisfy(|d| { d.is_ascii_digit() }, c);

    grammar number(value: i64) over char;
    number(value) -->
        nonempty_list(digit(..), digits), where fold(|high, low, sum| sum == 10 * high + low, 0, digits, value);
}

#[test]
fn the_primitive_parsers() {
    case!(|value: char| none(value, "abc", _)).fails();
    case!(|value, rest| succeed(7, value, "a", rest)).gives(["(7, ['a'])"]);
    case!(|c, rest| bracket(c, "(xyz", rest)).gives(["('(', ['x', 'y', 'z'])"]);
    case!(|c| bracket(c, "234", _)).fails();
}

#[test]
fn a_number_has_a_parse_for_each_prefix() {
    case!(|n, rest| number(n, "234", rest)).gives(["(2, ['3', '4'])", "(23, ['4'])", "(234, [])"]);
}

#[test]
fn the_combinators() {
    case!(|c, rest| alt(bracket(..), exactly('2', ..), c, "234", rest)).gives(["('2', ['3', '4'])"]);
    case!(|pair, rest| then(number(..), bracket(..), pair, "24(", rest)).gives(["((24, '('), [])"]);
    case!(|digits| list(digit(..), digits, "12a", _)).gives(["[]", "[1]", "[1, 2]"]);
    case!(|n| build(number(..), |raw, twice| twice == 2 * raw, n, "21", _)).gives([4, 42]);
}

#[derive(Logic, Debug, Clone)]
enum Expr {
    Lit(i64),
    Var(char),
    Op(Op, Box<Expr>, Box<Expr>),
}

#[derive(Logic, Debug, Clone)]
enum Op {
    Add,
    Sub,
    Mul,
    Div,
    Mod,
}

logic! {
    grammar bracketed(tree: Expr) over char;
    bracketed(Expr::Var(name)) --> [name], 'a' <= name, name <= 'z';
    bracketed(Expr::Lit(if sign == None { n } else { -n })) --> optional(exactly('~', ..), sign), number(n);
    bracketed(Expr::Op(op, left, right)) --> "(", bracketed(left), operator(op), bracketed(right), ")";

    grammar operator(op: Op) over char;
    operator(Op::Add) --> "+";
    operator(Op::Sub) --> "-";
    operator(Op::Mul) --> "*";
    operator(Op::Div) --> "/";
    operator(Op::Mod) --> "%";

    rel top_level<A>(parser: Parser<A>, text: Vec<char>, value: A);
    top_level(parser, text, value) :- once parser(value, text, []);
}

#[test]
fn fully_bracketed_expressions() {
    case!(|tree| top_level(bracketed(..), "((2+b)*5)", tree)).gives(["Op(Mul, Op(Add, Lit(2), Var('b')), Lit(5))"]);
    case!(|tree| bracketed(tree, "((234+~42)*b)", [])).gives(["Op(Mul, Op(Add, Lit(234), Lit(-42)), Var('b'))"]);
    case!(|tree| bracketed(tree, "((a-b)/(c%2))", []))
        .gives(["Op(Div, Op(Sub, Var('a'), Var('b')), Op(Mod, Var('c'), Lit(2)))"]);
}

#[test]
fn missing_brackets_and_spaces_are_rejected() {
    case!(|tree| top_level(bracketed(..), "(234+~42)*b", tree)).fails();
    case!(|tree| top_level(bracketed(..), "(1 + 2)", tree)).fails();
}

logic! {
    /// The operator `+++`: the first parse of either, whatever the caller hopes for.
    rel first_of<A>(first: Parser<A>, second: Parser<A>, value: A, input: Vec<char>, rest: Vec<char>);
    first_of(first, second, value, input, rest) :-
        once alt(first, second, found, input, left), value == found, rest == left;

    grammar greedy<A>(parser: Parser<A>, values: Vec<A>) over char;
    greedy(parser, values) --> either(greedy1(parser, ..), succeed([], ..), values);

    grammar greedy1<A>(parser: Parser<A>, values: Vec<A>) over char;
    greedy1(parser, [value, ..values]) --> parser(value), greedy(parser, values);

    grammar either<A>(first: Parser<A>, second: Parser<A>, value: A) over char;
    either(first, second, value) --> parser == first_of(first, second, ..), parser(value);

    grammar first_and_third(pair: (char, char)) over char;
    first_and_third((a, c)) --> item(a), item(_), item(c);

    grammar apply<A>(parser: Parser<A>, value: A) over char;
    apply(parser, value) --> spaces(), either(parser, none(..), value);

    grammar expr(value: i64) over char;
    expr(value) --> chainl1(term(..), add_op(..), value);

    grammar term(value: i64) over char;
    term(value) --> chainl1(factor(..), mul_op(..), value);

    grammar factor(value: i64) over char;
    factor(value) --> token(digit(..), value), !;
    factor(value) --> symbol("("), expr(value), symbol(")");

    grammar add_op(f: Rel<(i64, i64, i64)>) over char;
    add_op(|a, b, c| c == a + b) --> symbol("+");
    add_op(|a, b, c| c == a - b) --> symbol("-");

    grammar mul_op(f: Rel<(i64, i64, i64)>) over char;
    mul_op(|a, b, c| c == a * b) --> symbol("*");
    mul_op(|a, b, c| c == a / b) --> symbol("/");
}

#[test]
fn items_strings_and_separators() {
    case!(|pair, rest| first_and_third(pair, "abcd", rest)).gives(["(('a', 'c'), ['d'])"]);
    case!(|pair| first_and_third(pair, "ab", _)).fails();
    case!(|rest| literal("if", "iffy", rest)).gives([chars("fy")]);
    case!(|digits| sep_by(digit(..), exactly(',', ..), digits, "1,2,3", [])).gives(["[1, 2, 3]"]);
}

#[test]
fn deterministic_choice_keeps_one_parse() {
    case!(|n| alt(number(..), succeed(0, ..), n, "23", _)).gives([2, 23, 0]);
    case!(|n| either(number(..), succeed(0, ..), n, "23", _)).gives([2]);
    case!(|n| either(number(..), succeed(0, ..), n, "x", _)).gives([0]);
    case!(|n| either(number(..), none(..), n, "x", _)).fails();
    case!(|n| either(number(..), succeed(0, ..), n, "23", [])).fails();
}

#[test]
fn repetition_by_deterministic_choice_is_greedy() {
    case!(|digits, rest| greedy(digit(..), digits, "12a", rest)).gives(["([1, 2], ['a'])"]);
    case!(|digits| greedy1(digit(..), digits, "a", _)).fails();
}

#[test]
fn expressions_are_evaluated_as_they_are_read() {
    case!(|value, rest| apply(expr(..), value, " 1 - 2 * 3 + 4 ", rest)).gives(["(-1, [])"]);
    case!(|value| expr(value, "(1 - 2) * (3 + 4)", [])).gives([-7]);
    case!(|value| expr(value, "8 / 4 / 2", [])).gives([1]);
}
