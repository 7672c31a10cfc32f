//! Balanced brackets, grammars with a stack, and a categorial grammar.

use logic_runtime::lists::length;
use logic_runtime::parse::literal;
use logic_runtime::prelude::*;

use super::basics::{add, at, greater, len};
use super::relations::app;
use crate::case;
use crate::expect::chars;
use crate::peano::{Nat, nat};

#[derive(Logic, Debug, Clone)]
enum Category {
    Sentence,
    Closer,
    /// Gives the first when the second follows.
    Over(Box<Category>, Box<Category>),
}

logic! {
    rel bracketing(pairs: Nat, text: Vec<char>);
    bracketing(Nat::Z, []);
    bracketing(Nat::S(n), text) :-
        add(i, j, n), bracketing(i, inside), bracketing(j, after), app(['<', ..inside], ['>', ..after], text);

    grammar balanced() over char;
    balanced() --> [];
    balanced() --> "<", balanced(), ">", balanced();

    // As printed: nothing stops an `a` from following a `b`.
    grammar loose_abc(stack: Vec<char>) over char;
    loose_abc([]) --> [];
    loose_abc(stack) --> "a", loose_abc(['a', ..stack]);
    loose_abc(['a', ..stack]) --> "b", loose_abc(stack), "c";

    grammar abc(count: Nat) over char;
    abc(count) --> bc(count) | "a", abc(Nat::S(count));

    grammar bc(count: Nat) over char;
    bc(Nat::Z) --> [];
    bc(Nat::S(count)) --> "b", bc(count), "c";

    // As printed: pushing may resume after popping has begun.
    grammar loose_ww(stack: Vec<char>) over char;
    loose_ww([]) --> [];
    loose_ww(stack) --> letter(c), loose_ww([c, ..stack]);
    loose_ww([c, ..stack]) --> loose_ww(stack), letter(c);

    grammar ww() over char;
    ww() --> word(w), literal(w);

    grammar word(letters: Vec<char>) over char;
    word([]) --> [];
    word([c, ..letters]) --> letter(c), word(letters);

    grammar letter(c: char) over char;
    letter(c) --> [c], where c in ['a', 'b'];

    fun seeking(wanted: Vec<Category>) -> Category;
    seeking([]) = Category::Sentence;
    seeking([next, ..later]) = Category::Over(seeking(later), next);

    rel lexicon(word: char, category: Category);
    lexicon('<', seeking([Category::Sentence, Category::Closer, Category::Sentence]));
    lexicon('<', seeking([Category::Closer, Category::Sentence]));
    lexicon('<', seeking([Category::Sentence, Category::Closer]));
    lexicon('<', seeking([Category::Closer]));
    lexicon('>', Category::Closer);

    rel recognise(text: Vec<char>, category: Category);
    recognise(text, category) :- len(text, end), spans(text, Nat::Z, end, category);

    rel spans(text: Vec<char>, from: Nat, to: Nat, category: Category);
    spans(text, from, Nat::S(from), category) :- at(text, from, word), lexicon(word, category);
    spans(text, from, to, category) :-
        greater(to, middle), greater(middle, from),
        spans(text, from, middle, Category::Over(category, wanted)), spans(text, middle, to, wanted);

    rel generate(from: Nat, to: Nat, text: Vec<char>, category: Category);
    generate(from, Nat::S(from), [word], category) :- lexicon(word, category);
    generate(from, to, text, category) :-
        greater(to, middle), greater(middle, from),
        generate(from, middle, front, Category::Over(category, wanted)), generate(middle, to, back, wanted),
        app(front, back, text);
}

const FOUR_PAIRS: [&str; 14] = [
    "<><><><>", "<><><<>>", "<><<>><>", "<><<><>>", "<><<<>>>", "<<>><><>", "<<>><<>>", "<<><>><>", "<<<>>><>",
    "<<><><>>", "<<><<>>>", "<<<>><>>", "<<<><>>>", "<<<<>>>>",
];

#[test]
fn four_pairs_balance_in_fourteen_ways() {
    case!(|text| bracketing(nat(4), text)).gives(FOUR_PAIRS.map(chars));
    case!(|text| length(text, 8), balanced(text, [])).gives_in_any_order(FOUR_PAIRS.map(chars));
}

#[test]
fn the_bracket_grammar_recognises() {
    case!(|| balanced("<<><>><>", [])).holds();
    case!(|| balanced("<<>", []) | balanced("><", [])).fails();
}

#[test]
fn the_printed_abc_grammar_accepts_too_much() {
    case!(|| loose_abc([], "aaabbbccc", [])).holds();
    case!(|| loose_abc([], "aabbc", [])).fails();
    case!(|text| length(text, 6), loose_abc([], text, [])).gives(["aabbcc", "ababcc"].map(chars));
}

#[test]
fn the_corrected_abc_grammar_is_exact() {
    case!(|text| _n in 0..=9, length(text, _n), abc(Nat::Z, text, []))
        .gives(["", "abc", "aabbcc", "aaabbbccc"].map(chars));
}

#[test]
fn the_printed_ww_grammar_accepts_too_much() {
    case!(|| once loose_ww([], "abbabb", [])).holds();
    case!(|| loose_ww([], "abba", [])).holds();
    case!(|| loose_ww([], "aba", []) | loose_ww([], "abbb", [])).fails();
}

#[test]
fn the_corrected_ww_grammar_is_exact() {
    case!(|| ww("abbabb", [])).holds();
    case!(|text| length(text, 4), ww(text, [])).gives(["aaaa", "abab", "baba", "bbbb"].map(chars));
}

#[test]
fn categorial_recognition() {
    case!(|category| recognise("<<>>", category)).gives(["Over(Sentence, Sentence)", "Sentence"]);
    case!(|| recognise("<><>", Category::Sentence)).holds();
    case!(|| recognise("<>>", Category::Sentence) | recognise("><", Category::Sentence)).fails();
}

#[test]
fn categorial_generation() {
    case!(|text| generate(Nat::Z, nat(4), text, Category::Sentence)).gives_in_any_order(["<><>", "<<>>"].map(chars));
    case!(|text| generate(Nat::Z, nat(3), text, Category::Sentence)).fails();
}
