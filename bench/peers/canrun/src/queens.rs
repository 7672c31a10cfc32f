//! All solutions of 10 queens.

use canrun::lvec::{LVec, member};
use canrun::project::project_1;
use canrun::{Fail, Goal, Succeed, Value, both};

use crate::lists::{Cell, List, cons, nil};

pub fn ten() -> impl Goal {
    place((1..=10).collect(), nil())
}

fn place(unplaced: Vec<i64>, placed: List) -> impl Goal {
    let row = Value::var();
    let choice = member(&row, unplaced.iter().copied().collect::<LVec<i64>>());
    let rest = project_1(row, move |q: std::rc::Rc<i64>| {
        let safe = no_attack(placed.clone(), *q, 1);
        let unplaced: Vec<i64> = unplaced.iter().copied().filter(|row| *row != *q).collect();
        if unplaced.is_empty() {
            return Box::new(safe);
        }
        Box::new(both(safe, place(unplaced, cons(&Value::new(*q), &placed))))
    });
    both(choice, rest)
}

fn no_attack(placed: List, q: i64, distance: i64) -> impl Goal {
    project_1(placed, move |placed| match &*placed {
        Cell::Nil => Box::new(Succeed),
        Cell::Cons(y, _) if y.resolved().is_some_and(|y| (q - y).abs() == distance) => Box::new(Fail),
        Cell::Cons(_, rest) => Box::new(no_attack(rest.clone(), q, distance + 1)),
    })
}
