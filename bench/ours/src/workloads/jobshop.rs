//! The shortest schedule of Fisher and Thompson's job shop of six jobs on six machines.

use logic_runtime::Error;
use logic_runtime::fd::{label_in_order, minimize};
use logic_runtime::prelude::*;

use super::{rep, show};

/// A machine, a start and a duration.
#[derive(Logic)]
struct Task(i64, i64, i64);

logic! {
    pub rel work();
    work() :- schedule(_);

    rel schedule(end: i64);
    schedule(end) :-
        jobs(all), end within 0..=200, tasks(all, end, each), starts(each, times),
        minimize(end, || (ordered(each), label_in_order([end, ..times])));

    rel tasks(jobs: Vec<Vec<(i64, i64)>>, end: i64, tasks: Vec<Task>);
    tasks([], _, []);
    tasks([job, ..jobs], end, each) :- chain(job, _, end, each, rest), tasks(jobs, end, rest);

    rel chain(job: Vec<(i64, i64)>, start: i64, end: i64, tasks: Vec<Task>, rest: Vec<Task>);
    chain([], end, end, rest, rest);
    chain([(machine, time), ..job], start, end, [Task(machine, start, time), ..each], rest) :-
        start within 0..=200, chain(job, next, end, each, rest), start + time <= next;

    rel starts(tasks: Vec<Task>, times: Vec<i64>);
    starts([], []);
    starts([Task(_, start, _), ..each], [start, ..times]) :- starts(each, times);

    rel ordered(tasks: Vec<Task>);
    ordered([]);
    ordered([task, ..each]) :- ordered(each), apart(each, task);

    rel apart(others: Vec<Task>, task: Task);
    apart([], _);
    apart([Task(m, b, u), ..each], Task(n, a, t)) :-
        if m == n { a + t <= b | b + u <= a }, apart(each, Task(n, a, t));

    rel jobs(all: Vec<Vec<(i64, i64)>>);
    jobs([
        [(2, 1), (0, 3), (1, 6), (3, 7), (5, 3), (4, 6)],
        [(1, 8), (2, 5), (4, 10), (5, 10), (0, 10), (3, 4)],
        [(2, 5), (3, 4), (5, 8), (0, 9), (1, 1), (4, 7)],
        [(1, 5), (0, 5), (2, 5), (3, 3), (4, 8), (5, 9)],
        [(2, 9), (1, 3), (4, 5), (5, 4), (0, 3), (3, 1)],
        [(1, 3), (3, 3), (5, 9), (0, 10), (4, 4), (2, 1)]]);

    pub rel bench(n: i64);
    bench(n) :- rep(n), work(), false;
    bench(_);
}

pub fn check<S: Search>() -> Result<String, Error> {
    show::<S, _>(query!(|end| schedule(end)))
}
