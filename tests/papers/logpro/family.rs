//! Facts, rules and recursion over a family tree.

use logic_runtime::prelude::*;

use crate::case;
use crate::common::COMPLETE;
use crate::expect::DFS;

logic! {
    // In the course's sense: the second is a parent of the first.
    rel parent(child, elder);
    parent('sid, 'bill);
    parent('liz, 'bill);
    parent('sid, 'leah);
    parent('liz, 'leah);
    parent('leah, 'winifred);
    parent('leah, 'albert);
    parent('bill, 'gerald);
    parent('bill, 'sarah);

    rel male(person);
    male('sid);
    male('bill);
    male('albert);
    male('gerald);

    rel female(person);
    female(person) :- person in ['liz, 'leah, 'winifred, 'sarah];

    rel mother(child, elder);
    mother(child, elder) :- parent(child, elder), female(elder);

    rel grandparent(child, elder);
    grandparent(child, elder) :- parent(child, between), parent(between, elder);

    rel sister(person, sister);
    sister('sarah, 'maud);

    rel great_aunt(child, aunt);
    great_aunt(child, aunt) :- grandparent(child, elder), sister(elder, aunt);

    rel ancestor(child, elder);
    ancestor(child, elder) :- parent(child, elder);
    ancestor(child, elder) :- parent(child, between), ancestor(between, elder);

    #[allow(left_recursion)]
    rel ancestor3(child, elder);
    ancestor3(child, elder) :- parent(child, elder);
    ancestor3(child, elder) :- ancestor3(child, between), parent(between, elder);

    #[table]
    rel tabled_ancestor3(child, elder);
    tabled_ancestor3(child, elder) :- parent(child, elder);
    tabled_ancestor3(child, elder) :- tabled_ancestor3(child, between), parent(between, elder);

    rel culprit(person);
    culprit('clerk);

    rel manages(boss, report);
    manages('director, 'manager);
    manages('director, 'cook);
    manages('manager, 'clerk);

    rel responsible(person);
    responsible(person) :- culprit(person);
    responsible(person) :- manages(person, report), responsible(report);
}

const ANCESTORS_OF_SID: [&str; 6] = ["'bill", "'leah", "'gerald", "'sarah", "'winifred", "'albert"];

#[test]
fn facts_are_checked_and_searched() {
    case!(|| parent('liz, 'leah)).holds();
    case!(|| parent('foo, 'bar)).fails();
    case!(|x: Term| parent('sid, x)).gives(["'bill", "'leah"]);
    case!(|x: Term, y: Term| parent(x, y)).gives([
        "('sid, 'bill)",
        "('liz, 'bill)",
        "('sid, 'leah)",
        "('liz, 'leah)",
        "('leah, 'winifred)",
        "('leah, 'albert)",
        "('bill, 'gerald)",
        "('bill, 'sarah)",
    ]);
}

#[test]
fn conjunctions() {
    case!(|x: Term| parent('sid, x), male(x)).gives(["'bill"]);
    case!(|x: Term, y: Term| parent('sid, x), parent(x, y)).gives([
        "('bill, 'gerald)",
        "('bill, 'sarah)",
        "('leah, 'winifred)",
        "('leah, 'albert)",
    ]);
}

#[test]
fn rules() {
    case!(|x: Term| grandparent('sid, x)).gives(["'gerald", "'sarah", "'winifred", "'albert"]);
    case!(|x: Term| mother('liz, x)).gives(["'leah"]);
    case!(|x: Term| great_aunt(x, 'maud)).gives(["'sid", "'liz"]);
    case!(|x: Term| responsible(x)).gives(["'clerk", "'director", "'manager"]);
}

#[test]
fn right_recursion_decides_every_query() {
    case!(|x: Term| ancestor('sid, x)).gives(ANCESTORS_OF_SID);
    case!(|| ancestor('faith, 'hope)).fails();
}

#[test]
fn left_recursion_answers_but_never_ends() {
    case!(|x: Term| ancestor3('sid, x)).under(DFS).diverges_after(ANCESTORS_OF_SID);
    case!(|x: Term| ancestor3('sid, x)).under(COMPLETE).first(6).gives_in_any_order(ANCESTORS_OF_SID);
    case!(|| ancestor3('faith, 'hope)).under(DFS).diverges();
}

#[test]
fn a_table_ends_left_recursion() {
    case!(|x: Term| tabled_ancestor3('sid, x)).gives_in_any_order(ANCESTORS_OF_SID);
    case!(|x: Term| tabled_ancestor3(x, 'sarah)).gives_in_any_order(["'bill", "'sid", "'liz"]);
    case!(|| tabled_ancestor3('faith, 'hope)).fails();
}
