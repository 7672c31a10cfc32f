//! `Bfs` and `Fair` against `Dfs`.

use crate::engine::Engine;
use crate::report::{Bound, Targets, Unit};
use crate::suite::{Suite, build};
use crate::{Result, workload};

const DETERMINISTIC: [&str; 5] = ["nrev", "tak", "qsort", "primes", "interpreter"];
const SEARCHES: [&str; 3] = ["zebra", "sendmore", "queens8"];

pub fn measure(suite: &mut Suite) -> Result<Vec<String>> {
    let ours = build("ours")?;
    let engines = ["dfs", "bfs", "fair"].map(|strategy| Engine::ours(&ours, strategy, true));
    let mut targets = Targets::new();
    for (workloads, limit) in [(&DETERMINISTIC[..], 2.0), (&SEARCHES, 10.0)] {
        for name in workloads {
            let timings = workload::time(suite, name, &engines);
            for (strategy, timing) in ["Bfs", "Fair"].into_iter().zip(&timings[1..]) {
                let label = format!("{name}: `{strategy}` over `Dfs`");
                targets.add(&label, &(&timing.time / &timings[0].time), Unit::Times, Bound::AtMost(limit));
            }
        }
    }
    Ok(vec![targets.finish()])
}
