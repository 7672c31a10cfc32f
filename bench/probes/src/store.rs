//! The `Facts` store: `prolog/facts.pl`, and costs that must not grow with the store.

use harness::{clock, graphs};
use logic_runtime::prelude::*;

use crate::{Outcome, count, expect};

logic! {
    facts edge(from: i64, to: i64);

    #[table]
    rel path(from: i64, to: i64);
    path(x, y) :- edge(x, y);
    path(x, z) :- path(x, y), edge(y, z);

    rel key(k: i64);
    key(k) :- i in 0..=999_999, k == (i * 104_729 + 7) % 1_000_000;
}

/// The ring of 1,000 nodes, and a chain that it does not reach, to make up `rows`.
fn padded_ring(rows: i64) -> Facts {
    let mut facts: Facts = graphs::cycle().into_iter().map(|(from, to)| edge(from.into(), to.into())).collect();
    facts.extend((1000..rows).map(|node| edge(node, node + 1)));
    facts
}

/// Prints the phases of `facts.pl` under the same names.
pub fn lookups() -> Outcome {
    let (facts, cpu) = clock::timed(|| (0..1_000_000).map(|i| edge(i, (i * 7919 + 13) % 1_000_000)).collect::<Facts>());
    println!("assert={cpu}");
    let phase = |name: &str, goal: Dfs<()>, holds: bool| {
        let (answer, cpu) = clock::timed(|| goal.holds());
        println!("{name}={cpu}");
        expect(answer?, holds)
    };
    phase("keys_only", query!(|| key(_), false), false)?;
    phase("index1", query!(&facts, || edge(5, _)), true)?;
    phase("by1", query!(&facts, || key(_k), edge(_k, _), false), false)?;
    phase("index2", query!(&facts, || edge(_, 5)), true)?;
    phase("by2", query!(&facts, || key(_k), edge(_, _k), false), false)?;
    expect(count(query!(&facts, || key(_k), edge(_k, _)).dfs())?, 1_000_000)?;
    expect(count(query!(&facts, || key(_k), edge(_, _k)).dfs())?, 1_000_000)
}

/// The closure from one source, once the store has built its index.
pub fn reach(rows: i64) -> Outcome {
    let facts = padded_ring(rows);
    let ask = || query!(&facts, |to| path(0, to)).dfs();
    let mut first = ask();
    expect(count(&mut first)?, 1000)?;
    let cpu = clock::per_call(|| expect(count(ask())?, 1000))?;
    println!("cpu={cpu} steps={}", first.steps());
    Ok(())
}

/// Inserts a row, finds it, and removes it again so that the store keeps its size.
/// With `open`, an earlier query still holds its snapshot meanwhile.
pub fn insert(rows: i64, open: bool) -> Outcome {
    let mut facts = padded_ring(rows);
    let mut node = rows;
    let mut cycle = || {
        node += 1;
        let mut before = query!(&facts, |to| edge(0, to)).dfs();
        expect(before.next().transpose()?, Some(1))?;
        let _held = open.then_some(before);
        facts.insert(edge(node, 0));
        expect(query!(&facts, |to| edge(node, to)).dfs().first()?, Some(0))?;
        expect(facts.remove(edge(node, 0)), true)
    };
    cycle()?;
    println!("cpu={}", clock::per_call(cycle)?);
    Ok(())
}
