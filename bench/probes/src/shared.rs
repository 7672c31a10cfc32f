//! Tables that last between queries: permission checks, and pages of one long answer.

use std::time::Instant;

use harness::clock;
use harness::inputs::Random;
use logic_runtime::prelude::*;

use crate::{Outcome, expect};

const USERS: u32 = 40_000;
const ROLES: u32 = 2_000;
const ACTIONS: u32 = 200;
const CHECKS: usize = 200_000;
const PAGE: usize = 50;
const LISTED: u32 = 20_000;

logic! {
    facts member(user: u32, role: u32);
    facts inherits(role: u32, parent: u32);
    facts grants(role: u32, action: u32);

    #[table(shared)]
    rel includes(role: u32, other: u32);
    includes(role, role);
    includes(role, parent) :- includes(role, other), inherits(other, parent);

    rel allowed(user: u32, action: u32);
    allowed(user, action) :- member(user, role), includes(role, other), grants(other, action);
}

/// About 100,000 rows: two roles for each user, a random tree of roles, and nine actions for each.
fn directory() -> Facts {
    let (mut facts, mut random) = (Facts::new(), Random::default());
    facts.extend((0..2 * USERS).map(|at| member(at / 2, random.below(ROLES))));
    facts.extend((1..ROLES).map(|role| inherits(role, random.below(role))));
    facts.extend((0..9 * ROLES).map(|at| grants(at / 9, random.below(ACTIONS))));
    facts
}

fn check(facts: &Facts, random: &mut Random) -> Result<bool, logic_runtime::Error> {
    let (user, action) = (random.below(USERS), random.below(ACTIONS));
    query!(facts, || allowed(user, action)).dfs().holds()
}

/// How many of a fixed series of checks pass.
fn check_all(facts: &Facts) -> Result<usize, logic_runtime::Error> {
    let mut random = Random::default();
    (0..CHECKS).map(|_| check(facts, &mut random).map(usize::from)).sum()
}

/// The median time of a warm check. With `changes`, a user joins or leaves before each.
pub fn latency(changes: bool) -> Outcome {
    let (mut facts, mut random, mut times, mut passed) = (directory(), Random::default(), Vec::new(), 0);
    let expected = check_all(&facts)?;
    for at in 0..CHECKS as u32 {
        let row = member(USERS + at / 2, 0);
        expect(!changes || if at % 2 == 0 { facts.insert(row) } else { facts.remove(row) }, true)?;
        let start = Instant::now();
        passed += usize::from(check(&facts, &mut random)?);
        times.push(start.elapsed());
    }
    times.sort();
    println!("median={}", times[CHECKS / 2].as_secs_f64());
    expect(passed, expected)
}

/// Warm checks in each second of wall time, by so many threads on one store.
pub fn throughput(threads: usize) -> Outcome {
    let facts = directory();
    let (expected, start) = (check_all(&facts)?, Instant::now());
    let counts: Vec<_> = std::thread::scope(|scope| {
        let workers: Vec<_> = (0..threads).map(|_| scope.spawn(|| check_all(&facts))).collect();
        workers.into_iter().map(|worker| worker.join().ok().and_then(Result::ok)).collect()
    });
    println!("rate={}", (threads * CHECKS) as f64 / start.elapsed().as_secs_f64());
    expect(counts, vec![Some(expected); threads])
}

/// Each page is a query of its own, which skips those before it.
pub fn pages() -> Outcome {
    let facts: Facts = (1..LISTED).map(|role| inherits((role - 1) / 3, role)).collect();
    let page = |number: usize| {
        let answers = query!(&facts, |role| includes(0, role)).dfs().skip(number * PAGE).take(PAGE);
        let start = (number * PAGE) as u32;
        expect(answers.collect::<Result<Vec<u32>, _>>()?, (start..start + PAGE as u32).collect())
    };
    let (outcome, first) = clock::timed(|| page(0));
    outcome?;
    let (second, last) = (clock::per_call(|| page(1))?, clock::per_call(|| page(LISTED as usize / PAGE - 1))?);
    println!("first={first} second={second} last={last}");
    Ok(())
}
