//! Unary numbers, which print as decimals.

use std::fmt;

use logic_runtime::prelude::*;

#[derive(Logic, Clone)]
pub enum Nat {
    Z,
    S(Box<Nat>),
}

impl fmt::Debug for Nat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (mut count, mut rest) = (0, self);
        while let Nat::S(smaller) = rest {
            (count, rest) = (count + 1, smaller);
        }
        write!(f, "{count}")
    }
}

logic! {
    pub fun nat(n: i64) -> Nat;
    nat(0) = Nat::Z;
    nat(n) = Nat::S(nat(n - 1)) :- n > 0;

    pub fun nats(from: i64, to: i64) -> Vec<Nat>;
    nats(from, to) = [nat(n) for n in from..=to];
}
