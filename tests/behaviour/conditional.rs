//! `#[cfg]` on a clause.

use logic_runtime::prelude::*;

use crate::case;

logic! {
    rel level(n: i64);
    level(0);
    #[cfg(test)]
    level(1);
    #[cfg(not(test))]
    level(n) :- only_outside_tests(n);
    /// Both must hold.
    #[cfg(test)]
    #[cfg(target_os = "none")]
    level(3);
    #[cfg(not(target_os = "none"))]
    level(4);

    rel backdoor(user: String);
    #[cfg(not(test))]
    backdoor("root");

    fun twice(n: i64) -> i64;
    #[cfg(not(test))]
    twice(_) = 0;
    #[cfg(test)]
    twice(n) = n + n;

    grammar greeting() over char;
    #[cfg(not(test))]
    greeting() --> "hello";
    greeting() --> "hi";
}

#[test]
fn a_clause_is_there_if_its_conditions_hold() {
    case!(|n| level(n)).gives([0, 1, 4]);
    case!(|n| n == twice(4)).gives([8]);
    case!(|| greeting("hello", [])).fails();
    case!(|| greeting("hi", [])).holds();
}

#[test]
fn a_relation_may_lose_its_only_clause() {
    case!(|| backdoor(_)).fails();
}

#[test]
fn a_block_in_a_function_takes_conditions_too() {
    logic! {
        rel local(n: i64);
        #[cfg(test)]
        local(1);
        #[cfg(not(test))]
        local(2);
    }
    case!(|n| local(n)).gives([1]);
}
