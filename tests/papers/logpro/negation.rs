//! Negation as failure, which here waits until it is sound.

use logic_runtime::ErrorKind;
use logic_runtime::lists::member;
use logic_runtime::prelude::*;

use crate::case;

logic! {
    rel unequal<T>(a: T, b: T);
    unequal(a, b) :- not a == b;

    rel nonmember<T>(x: T, list: Vec<T>);
    nonmember(x, list) :- not member(x, list);

    rel element<T>(x: T, list: Vec<T>);
    element(_, []) :- false;
    element(x, [y, .._]) :- x == y;
    element(x, [y, ..rest]) :- unequal(x, y), element(x, rest);

    rel wed(person);
    wed('jim);

    rel student(person);
    student('pip);

    rel unwed_student(person);
    unwed_student(person) :- not wed(person), student(person);

    rel student_unwed(person);
    student_unwed(person) :- student(person), not wed(person);
}

#[test]
fn ground_negation() {
    case!(|| unequal(1, 2), nonmember(3, [1, 2])).holds();
    case!(|| unequal(1, 1) | nonmember(2, [1, 2])).fails();
    case!(|x| x == 5, not member(x, [1, 2, 3, 4])).gives([5]);
}

#[test]
fn an_element_is_found_once() {
    case!(|| element('jim, ['jim, 'jam, 'jim])).holds();
    case!(|x| element(x, ['jim, 'jam, 'jim])).gives(["'jim", "'jam"]);
}

#[test]
fn the_unwed_student_is_found_in_either_order() {
    case!(|x: Term| unwed_student(x)).gives(["'pip"]);
    case!(|x: Term| student_unwed(x)).gives(["'pip"]);
}

#[test]
fn a_negation_that_never_becomes_ground_is_an_error() {
    case!(|x: Term| not wed(x)).ends_with(ErrorKind::Floundered, "not wed(x)");
}
