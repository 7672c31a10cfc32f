//! `Bfs` and `Fair` against `Dfs`.

use crate::engine::Engine;
use crate::report::{Bound, Findings, Table, Targets, Unit};
use crate::suite::{Suite, build};
use crate::{Result, workload};

const DETERMINISTIC: [&str; 5] = ["nrev", "tak", "qsort", "primes", "interpreter"];
const SEARCHES: [&str; 3] = ["zebra", "sendmore", "queens8"];

pub fn measure(suite: &mut Suite) -> Result<Findings> {
    let ours = build("ours")?;
    let engines = ["dfs", "bfs", "fair"].map(|strategy| Engine::ours(&ours, strategy, true));
    let mut targets = Targets::new();
    let mut rows = ["`Bfs`", "`Fair`"].map(|strategy| (strategy, Vec::new()));
    for (workloads, limit) in [(&DETERMINISTIC[..], 2.0), (&SEARCHES, 10.0)] {
        for name in workloads {
            let timings = workload::time(suite, name, &engines);
            for ((strategy, cells), timing) in rows.iter_mut().zip(&timings[1..]) {
                let ratio = &timing.time / &timings[0].time;
                targets.add(&format!("{name}: {strategy} over `Dfs`"), &ratio, Unit::Times, Bound::AtMost(limit));
                cells.push(Unit::Times.median(&ratio));
            }
        }
    }
    let mut table = Table::new(&[&["Time over `Dfs`"], &DETERMINISTIC[..], &SEARCHES].concat());
    for (strategy, cells) in rows {
        table.row(strategy, cells);
    }
    Ok(Findings { published: vec![table.finish()], printed: vec![targets.finish()] })
}
