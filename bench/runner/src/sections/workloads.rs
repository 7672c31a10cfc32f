//! The workloads under `Dfs`, against every peer.

use crate::chart::{self, Row};
use crate::engine::{Engine, GNU, PLAIN_RUST};
use crate::report::{Bound, Findings, Table, Targets, Unit};
use crate::sample::Sample;
use crate::suite::{Suite, build, scratch};
use crate::workload::{self, APPLICATIONS, CLASSIC, HELD_ASIDE, SHAPES};
use crate::{Result, docs};

const CLASSIC_MEAN: &str = "Geomean of the nine";
const OVERALL_MEAN: &str = "Geomean of all";

/// Each with the label of its mean.
const GROUPS: [(&str, &[&str]); 4] = [
    (CLASSIC_MEAN, &CLASSIC),
    ("Geomean of the four", &APPLICATIONS),
    ("Geomean of the eight", &SHAPES),
    ("Geomean, held aside", &HELD_ASIDE),
];

pub fn measure(suite: &mut Suite) -> Result<Findings> {
    let mut engines = vec![Engine::ours(&build("ours")?, "dfs", false)];
    engines.extend(Engine::peers(suite, &GROUPS.map(|(_, group)| group).concat()));
    let names: Vec<_> = engines.iter().map(|engine| engine.name).collect();
    let peers = &names[1..];

    let mut times = Table::new(&[&["Workload"], &names[..]].concat());
    let mut memory = Table::new(&[&["Peak memory"], &names[..]].concat());
    let mut rows: Vec<Row> = Vec::new();
    for (mean, group) in GROUPS {
        let first = rows.len();
        for &label in group {
            let timings = workload::time(suite, label, &engines);
            let ours = &timings[0].time;
            let ratios: Vec<_> = timings[1..].iter().map(|peer| &peer.time / ours).collect();
            times.row(label, [Unit::Seconds.median(ours)].into_iter().chain(cells(&ratios)));
            memory.row(label, timings.iter().map(|timing| Unit::Bytes.median(&timing.peak)));
            rows.push(Row { label, is_mean: false, ratios });
        }
        rows.push(add_mean(&mut times, mean, peers, &rows[first..]));
    }
    rows.push(add_mean(&mut times, OVERALL_MEAN, peers, &rows));

    let svg = chart::draw(peers, &rows);
    if suite.quick {
        std::fs::write(scratch().join("performance.svg"), svg)?;
    } else {
        docs::write_chart(&svg)?;
    }
    let picture = "![Each peer's CPU time as a multiple of ours, as in the table below](performance.svg)";
    Ok(Findings {
        published: vec![picture.into(), times.finish()],
        printed: vec![targets(peers, &rows), losses(peers, &rows), memory.finish()],
    })
}

/// Adds the mean of the workloads among `rows` to the table, and gives its row of the chart.
fn add_mean(times: &mut Table, label: &'static str, peers: &[&str], rows: &[Row]) -> Row {
    let column = |peer: usize| workloads(rows).map(|row| row.ratios[peer].clone()).collect::<Vec<_>>();
    let ratios: Vec<_> = (0..peers.len()).map(|peer| Sample::geometric_mean(&column(peer))).collect();
    times.row(&format!("**{label}**"), [String::new()].into_iter().chain(cells(&ratios)));
    Row { label, is_mean: true, ratios }
}

fn workloads(rows: &[Row]) -> impl Iterator<Item = &Row> {
    rows.iter().filter(|row| !row.is_mean)
}

fn cells(ratios: &[Sample]) -> impl Iterator<Item = String> {
    ratios.iter().map(|ratio| Unit::Times.spread(ratio))
}

fn targets(peers: &[&str], rows: &[Row]) -> String {
    let ratio = |peer: &str, label: &str| {
        let row = rows.iter().find(|row| row.label == label);
        let column = peers.iter().position(|&name| name == peer);
        row.zip(column).map(|(row, column)| row.ratios[column].clone()).unwrap_or_default()
    };
    // A workload with no figure sorts first, so that it is never passed over.
    let median = |label: &str| ratio(GNU, label).median().unwrap_or(f64::NEG_INFINITY);
    let worst = workloads(rows).map(|row| row.label).min_by(|a, b| median(a).total_cmp(&median(b))).unwrap_or_default();

    let mut targets = Targets::new();
    let mut add = |measure: &str, label: &str, least| {
        targets.add(&format!("Speed over {GNU}: {measure}"), &ratio(GNU, label), Unit::Times, Bound::AtLeast(least));
    };
    add("mean of the nine", CLASSIC_MEAN, 6.0);
    add("mean of all", OVERALL_MEAN, 4.0);
    add(&format!("worst of all ({worst})"), worst, 1.5);
    let tak = ratio(PLAIN_RUST, "tak").map(f64::recip);
    targets.add(&format!("tak: time over {PLAIN_RUST}'s"), &tak, Unit::Times, Bound::AtMost(2.0));
    targets.finish()
}

fn losses(peers: &[&str], rows: &[Row]) -> String {
    let mut lost = Vec::new();
    for row in workloads(rows) {
        for (&peer, ratio) in peers.iter().zip(&row.ratios) {
            if peer != PLAIN_RUST && ratio.median().is_some_and(|median| median < 1.0) {
                lost.push(format!("{} to {peer} ({})", row.label, Unit::Times.median(ratio)));
            }
        }
    }
    format!("Lost to another engine: {}.", if lost.is_empty() { "none".into() } else { lost.join(", ") })
}
