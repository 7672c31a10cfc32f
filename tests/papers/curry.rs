//! Regular expressions as a nondeterministic function, the usual first taste of Curry.

use logic_runtime::prelude::*;

use crate::case;
use crate::expect::chars;

#[derive(Logic, Debug, Clone)]
enum Regex<T> {
    Lit(T),
    Alt(Box<Regex<T>>, Box<Regex<T>>),
    Conc(Box<Regex<T>>, Box<Regex<T>>),
    Star(Box<Regex<T>>),
}

logic! {
    lazy fun cat<T>(front: Vec<T>, back: Vec<T>) -> Vec<T>;
    cat([], back) = back;
    cat([x, ..front], back) = [x, ..cat(front, back)];

    lazy fun either<T>(a: T, b: T) -> T;
    either(a, _) = a;
    either(_, b) = b;

    lazy fun sem<T>(regex: Regex<T>) -> Vec<T>;
    sem(Regex::Lit(c)) = [c];
    sem(Regex::Alt(a, b)) = either(sem(a), sem(b));
    sem(Regex::Conc(a, b)) = cat(sem(a), sem(b));
    sem(Regex::Star(a)) = either([], sem(Regex::Conc(a, Regex::Star(a))));

    fun ab_star() -> Regex<char>;
    ab_star() = Regex::Conc(Regex::Lit('a'), Regex::Star(Regex::Lit('b')));

    rel grep<T>(regex: Regex<T>, text: Vec<T>);
    grep(regex, text) :- cat(_, cat(sem(regex), _)) == text;
}

#[test]
fn an_expression_generates_its_words() {
    case!(|word| word == sem(ab_star())).first(3).gives(["a", "ab", "abb"].map(chars));
    case!(|word| word == sem(Regex::Alt(Regex::Lit(1), Regex::Lit(2)))).gives(["[1]", "[2]"]);
}

#[test]
fn a_word_is_tested_in_finite_time() {
    case!(|| sem(ab_star()) == "abbb").holds();
    case!(|| sem(ab_star()) == "abba").fails();
    case!(|| sem(ab_star()) == "").fails();
    case!(|| sem(Regex::Star(Regex::Alt(Regex::Lit('a'), Regex::Lit('b')))) == "abba").holds();
}

#[test]
fn grep_answers_once_for_each_match() {
    case!(|| grep(ab_star(), "xabby")).gives(["()"; 3]);
    case!(|| grep(ab_star(), "xbby")).fails();
    case!(|before, after| cat(before, cat(sem(ab_star()), after)) == "xaby")
        .gives(["(['x'], ['b', 'y'])", "(['x'], ['y'])"]);
}
