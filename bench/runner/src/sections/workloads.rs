//! The thirteen workloads under `Dfs`, against every peer.

use crate::chart::{self, Row};
use crate::engine::{Engine, GNU, PLAIN_RUST};
use crate::report::{Bound, Table, Targets, Unit};
use crate::sample::Sample;
use crate::suite::{Suite, build, scratch};
use crate::workload::{self, APPLICATIONS, CLASSIC};
use crate::{Result, docs};

const CLASSIC_MEAN: &str = "Geomean of the nine";

pub fn measure(suite: &mut Suite) -> Result<Vec<String>> {
    let mut engines = vec![Engine::ours(&build("ours")?, "dfs", false)];
    engines.extend(Engine::peers(suite, &[&CLASSIC[..], &APPLICATIONS].concat()));
    let names: Vec<_> = engines.iter().map(|engine| engine.name).collect();
    let peers = &names[1..];

    let mut times = Table::new(&[&["Workload"], &names[..]].concat());
    let mut memory = Table::new(&[&["Peak memory"], &names[..]].concat());
    let mut rows: Vec<Row> = Vec::new();
    for (mean, group) in [(CLASSIC_MEAN, &CLASSIC[..]), ("Geomean of the four", &APPLICATIONS)] {
        let first = rows.len();
        for &label in group {
            let timings = workload::time(suite, label, &engines);
            let ours = &timings[0].time;
            let ratios: Vec<_> = timings[1..].iter().map(|peer| &peer.time / ours).collect();
            times.row(label, [Unit::Seconds.median(ours)].into_iter().chain(cells(&ratios)));
            memory.row(label, timings.iter().map(|timing| Unit::Bytes.median(&timing.peak)));
            rows.push(Row { label, is_mean: false, ratios });
        }
        let column = |peer: usize| rows[first..].iter().map(|row| row.ratios[peer].clone()).collect::<Vec<_>>();
        let ratios: Vec<_> = (0..peers.len()).map(|peer| Sample::geometric_mean(&column(peer))).collect();
        times.row(&format!("**{mean}**"), [String::new()].into_iter().chain(cells(&ratios)));
        rows.push(Row { label: mean, is_mean: true, ratios });
    }

    let svg = chart::draw(peers, &rows);
    if suite.quick {
        std::fs::write(scratch().join("performance.svg"), svg)?;
    } else {
        docs::write_chart(&svg)?;
    }
    let picture = "![Each peer's CPU time as a multiple of ours, as in the table below](performance.svg)";
    Ok(vec![picture.into(), times.finish(), targets(peers, &rows), losses(peers, &rows), memory.finish()])
}

fn cells(ratios: &[Sample]) -> impl Iterator<Item = String> {
    ratios.iter().map(|ratio| Unit::Times.spread(ratio))
}

fn targets(peers: &[&str], rows: &[Row]) -> String {
    let gnu = peers.iter().position(|&peer| peer == GNU);
    let ratio = |label: &str| {
        let row = rows.iter().find(|row| row.label == label);
        row.zip(gnu).map(|(row, gnu)| row.ratios[gnu].clone()).unwrap_or_default()
    };
    // A workload with no figure sorts first, so that it is never passed over.
    let median = |label: &str| ratio(label).median().unwrap_or(f64::NEG_INFINITY);
    let worst = CLASSIC.into_iter().min_by(|a, b| median(a).total_cmp(&median(b))).unwrap_or_default();
    let first_four = Sample::geometric_mean(&["nrev", "tak", "queens", "zebra"].map(ratio));

    let mut targets = Targets::new();
    let mut add = |label: &str, sample: &Sample, least| {
        targets.add(&format!("Speed over {GNU}: {label}"), sample, Unit::Times, Bound::AtLeast(least));
    };
    add("mean of the nine", &ratio(CLASSIC_MEAN), 3.0);
    add("mean of nrev, tak, queens and zebra", &first_four, 2.0);
    add(&format!("worst of the nine ({worst})"), &ratio(worst), 1.0);
    targets.finish()
}

fn losses(peers: &[&str], rows: &[Row]) -> String {
    let mut lost = Vec::new();
    for row in rows.iter().filter(|row| !row.is_mean) {
        for (&peer, ratio) in peers.iter().zip(&row.ratios) {
            if peer != PLAIN_RUST && ratio.median().is_some_and(|median| median < 1.0) {
                lost.push(format!("{} to {peer} ({})", row.label, Unit::Times.median(ratio)));
            }
        }
    }
    format!("Lost to another engine: {}.", if lost.is_empty() { "none".into() } else { lost.join(", ") })
}
