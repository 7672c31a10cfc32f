//! Relations with so many keys that their clauses are looked up. `case!` also runs each without the index.

use logic_runtime::prelude::*;

use crate::case;

#[derive(Logic, Debug)]
enum Op {
    Push(i64),
    Pop,
    Add,
    Sub,
    Mul,
    Neg,
    Dup,
    Swap,
    Jump { by: i64 },
}

/// Three parts of code, with a run of rows between the last two.
macro_rules! long_relation {
    ([$($first:literal)*] [$($second:literal)*] [$($row:literal)*]) => {
        logic! {
            rel long(key, found, extra);
            $(long($first, 'first($first), _);)*
            long('f(x), 'first(x), _);
            $(long('f($second), 'second($second), _);)*
            long(3, 'again, _);
            $(long($row, 'row, 0);)*
            long([_, .._], 'list, _);
            long("a text of several words", 'text, _);
            long("a text of several wards", 'other_text, _);
            long('a_name_of_many_letters, 'name, _);
            long('a_name_of_many_letters(x), x, _);
            long(x, 'any, 1) :- x != 4;
        }
    };
}

long_relation!([1 2 3 4 5 6 7 8 9 10] [1 2 3 4 5 6 7 8 9 10] [3 21 22 23 24 25 26 27 28 29 30 31]);

logic! {
    /// Its keys are inside its first argument, and in its last.
    rel run(code: Vec<Op>, stack: Vec<i64>, after: Vec<i64>, name: char);
    run([Op::Push(n), .._], s, [n, ..s], 'p');
    run([Op::Pop, .._], [_, ..s], s, 'o');
    run([Op::Add, .._], [a, b, ..s], [a + b, ..s], 'a') :- !;
    run([Op::Sub, .._], [a, b, ..s], [b - a, ..s], 's');
    run([Op::Mul, .._], [a, b, ..s], [a * b, ..s], 'm');
    run([Op::Neg, .._], [a, ..s], [-a, ..s], 'n');
    run([Op::Dup, .._], [a, ..s], [a, a, ..s], 'd');
    run([Op::Swap, .._], [a, b, ..s], [b, a, ..s], 'w');
    run([Op::Jump { by: 0 }, .._], s, s, 'j');
    run(_, [], [], '-');

    /// Text is a list here, so it is no key.
    rel word(letters: Vec<char>, n: i64);
    word("a", n) :- n == 1;
    word("b", n) :- n == 2;
    word("c", n) :- n == 3;
    word("d", n) :- n == 4;
    word("e", n) :- n == 5;
    word("f", n) :- n == 6;
    word("g", n) :- n == 7;
    word("", n) :- n == 8;
    word([_], 9);

    lazy fun popping() -> Op;
    popping() = Op::Pop;

    /// Direct code, with an open argument and a ground one.
    rel found(n: i64, what: Term);
    found(n, what) :- long(n, what, 0) | long('f(_), what, 0), what == 'second(n);
}

#[test]
fn a_key_finds_its_clauses_in_every_part_and_in_order() {
    case!(|what: Term| long(3, what, _)).gives(["'first(3)", "'again", "'row", "'any"]);
    case!(|what: Term| long(4, what, _)).gives(["'first(4)"]);
    case!(|what: Term| long('f(9), what, 0)).gives(["'first(9)", "'second(9)"]);
    case!(|what: Term| long(99, what, _)).gives(["'any"]);
    case!(|what: Term| found(3, what)).gives(["'first(3)", "'again", "'row", "'second(3)"]);
}

#[test]
fn lists_texts_and_long_names_are_keys() {
    case!(|what: Term| long([1], what, 0) | long("a text of several wards", what, 0)).gives(["'list", "'other_text"]);
    case!(|| long("a text of several worms", _, 0) | long(1.5, _, 0)).fails();
    case!(|what: Term| long('a_name_of_many_letters, what, 0) | long('a_name_of_many_letters(7), what, 0))
        .gives(["'name", "7"]);
    case!(|n| word(['c'], n) | word([], n)).gives([3, 9, 8]);
}

#[test]
fn a_key_may_be_nested_or_in_a_later_argument() {
    case!(|after| run([Op::Sub], [1, 5], after, _) | run([Op::Push(2)], [], after, _)).gives(["[4]", "[2]", "[]"]);
    case!(|op| run([op], [1, 5], _, 'w') | run([op], [1], _, 'j')).gives(["Swap", "Jump { by: 0 }"]);
    case!(|name| run([_], [1, 5], _, name)).gives(["'p'", "'o'", "'a'"]);
    case!(|name| run([], [], _, name) | run([popping()], [1], _, name)).gives(["'-'", "'o'"]);
}

#[test]
fn a_cut_commits_after_the_goals_that_its_head_wakes() {
    case!(|name| name != 'a', run([_op], [1, 5], _, name), _op == Op::Neg).gives(["'n'"]);
    case!(|name| name != 'p', name != 'o', run([Op::Add], [1, 5], _, name)).gives(["'a'"]);
}
