//! Finite domains under `Dfs`, against the solvers of GNU Prolog and SWI-Prolog.

use crate::Result;
use crate::engine::{Engine, GNU, SWI};
use crate::report::{Bound, Findings, Table, Targets, Unit};
use crate::sample::Sample;
use crate::suite::{Suite, build};
use crate::workload::{self, DOMAINS};

pub fn measure(suite: &mut Suite) -> Result<Findings> {
    let mut engines = vec![Engine::ours(&build("ours")?, "dfs", false)];
    engines.extend(Engine::solvers(suite, &DOMAINS));
    let names = Vec::from_iter(engines.iter().map(|engine| engine.name));

    let timed = names.iter().take_while(|&&name| name != SWI).count();

    let mut table = Table::new(&[&["Model"], &names[..]].concat());
    // For each peer, its time over ours on each model.
    let mut ratios: Vec<Vec<Sample>> = vec![Vec::new(); engines.len() - 1];
    for model in DOMAINS {
        let timings = workload::time(suite, model, &engines[..timed]);
        let ours = &timings[0].time;
        let mut row = Vec::from_iter(timings[1..].iter().map(|peer| &peer.time / ours));
        row.extend(engines[timed..].iter().map(|peer| one_run(suite, model, peer, ours)));
        let cells =
            Vec::from_iter([Unit::Seconds.median(ours)].into_iter().chain(row.iter().map(|it| Unit::Times.spread(it))));
        ratios.iter_mut().zip(row).for_each(|(column, ratio)| column.push(ratio));
        table.row(model, cells);
    }
    let means = ratios.iter().map(|column| Unit::Times.spread(&Sample::geometric_mean(column)));
    table.row("**Geomean**", [String::new()].into_iter().chain(means));

    let gnu = names[1..].iter().position(|&name| name == GNU).map(|peer| targets(&ratios[peer]));
    Ok(Findings { published: vec![table.finish()], printed: Vec::from_iter(gnu) })
}

/// SWI-Prolog takes up to half a minute, so its one run, less its start-up, is set against each of ours.
fn one_run(suite: &mut Suite, model: &str, peer: &Engine, ours: &Sample) -> Sample {
    let start_up = suite.attempt(&peer.bench(model, 0)).map(|run| run.cpu);
    let seconds = workload::check(suite, model, peer).zip(start_up).map(|(whole, start_up)| whole - start_up);
    seconds.map_or_else(Sample::default, |seconds| ours.clone().map(|own| seconds / own))
}

fn targets(ratios: &[Sample]) -> String {
    let mut targets = Targets::new();
    targets.add(&format!("Speed over {GNU}: mean"), &Sample::geometric_mean(ratios), Unit::Times, Bound::AtLeast(1.0));
    // A model with no figure sorts first, so that it is never passed over.
    let median = |ratio: &Sample| ratio.median().unwrap_or(f64::NEG_INFINITY);
    if let Some((model, worst)) = DOMAINS.iter().zip(ratios).min_by(|a, b| median(a.1).total_cmp(&median(b.1))) {
        targets.add(&format!("Speed over {GNU}: worst ({model})"), worst, Unit::Times, Bound::AtLeast(0.5));
    }
    targets.finish()
}
