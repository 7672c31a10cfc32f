//! Takeuchi's function: two guarded clauses and no cut.

use logic_runtime::Error;
use logic_runtime::prelude::*;

use super::{rep, show};

logic! {
    pub rel work();
    work() :- tak(18, 12, 6, _);

    rel tak(x: i64, y: i64, z: i64, a: i64);
    tak(x, y, z, a) :- x <= y, z == a;
    tak(x, y, z, a) :-
        x > y,
        x1 == x - 1, tak(x1, y, z, a1),
        y1 == y - 1, tak(y1, z, x, a2),
        z1 == z - 1, tak(z1, x, y, a3),
        tak(a1, a2, a3, a);

    pub rel bench(n: i64);
    bench(n) :- rep(n), work(), false;
    bench(_);
}

pub fn check<S: Search>() -> Result<String, Error> {
    show::<S, _>(query!(|v| tak(18, 12, 6, v)))
}
