//! Linked lists, since canrun's own vectors have no open tail.

use std::rc::Rc;

use canrun::project::project_1;
use canrun::{Goal, ReadyState, Reify, State, Unify, Value, all, both, either, lazy, unify};

#[derive(Debug)]
pub enum Cell {
    Nil,
    Cons(Value<i64>, List),
}

pub type List = Value<Cell>;

impl Unify for Cell {
    fn unify(state: State, a: Rc<Self>, b: Rc<Self>) -> Option<State> {
        match (&*a, &*b) {
            (Cell::Nil, Cell::Nil) => Some(state),
            (Cell::Cons(x, xs), Cell::Cons(y, ys)) => state.unify(x, y)?.unify(xs, ys),
            _ => None,
        }
    }
}

impl Reify for Cell {
    type Reified = Vec<i64>;

    fn reify_in(&self, state: &ReadyState) -> Option<Vec<i64>> {
        match self {
            Cell::Nil => Some(Vec::new()),
            Cell::Cons(head, tail) => Some([vec![head.reify_in(state)?], tail.reify_in(state)?].concat()),
        }
    }
}

pub fn nil() -> List {
    Value::new(Cell::Nil)
}

pub fn cons(head: &Value<i64>, tail: &List) -> List {
    Value::new(Cell::Cons(head.clone(), tail.clone()))
}

pub fn one_to(last: i64) -> List {
    (1..=last).rev().fold(nil(), |tail, head| cons(&Value::new(head), &tail))
}

fn append(front: List, back: List, whole: List) -> impl Goal {
    project_1(front, move |front| match &*front {
        Cell::Nil => Box::new(unify(&back, &whole)),
        Cell::Cons(head, tail) => {
            let rest = Value::var();
            Box::new(both(unify(&whole, cons(head, &rest)), append(tail.clone(), back.clone(), rest)))
        }
    })
}

pub fn nrev(list: List, reversed: List) -> impl Goal {
    project_1(list, move |list| match &*list {
        Cell::Nil => Box::new(unify(&reversed, nil())),
        Cell::Cons(head, tail) => {
            let front = Value::var();
            Box::new(both(nrev(tail.clone(), front.clone()), append(front, cons(head, &nil()), reversed.clone())))
        }
    })
}

/// `append`, run backwards.
pub fn splits(front: List, back: List, whole: List) -> impl Goal {
    let here = both(unify(&front, nil()), unify(&back, &whole));
    let later = lazy(move || {
        let (head, tail, rest) = (Value::var(), Value::var(), Value::var());
        Box::new(all![
            unify(&front, cons(&head, &tail)),
            unify(&whole, cons(&head, &rest)),
            splits(tail, back.clone(), rest),
        ])
    });
    either(here, later)
}
