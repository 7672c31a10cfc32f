//! The collector and `max_memory`.

use crate::Result;
use crate::report::{Bound, Findings, Targets, Unit};
use crate::sample::Sample;
use crate::suite::{Suite, build};

const MIB: u32 = 1 << 20;
const LIMIT: u32 = 64 * MIB;

pub fn measure(suite: &mut Suite) -> Result<Findings> {
    let probes = build("probes")?;
    let mut targets = Targets::new();
    for (case, size, what) in
        [("garbage", 100e6, "steps that make garbage"), ("stream", 10e6, "elements of a lazy stream")]
    {
        let size: f64 = if suite.quick { size / 10.0 } else { size };
        let [runs] = suite.interleave(1, [Some(probes.clone().args(["bounded", case, &size.to_string()]))]);
        let label = format!("Peak memory over {} {what}", Unit::Count.format(size));
        targets.add(&label, &Sample::of(&runs, |run| run.peak), Unit::Mebibytes, Bound::Below((32 * MIB).into()));
    }
    for case in ["recursion", "breadth", "table"] {
        let [runs] = suite.interleave(1, [Some(probes.clone().args(["runaway", case, &LIMIT.to_string()]))]);
        let ratio = Sample::printed(&runs, "allocated").map(|bytes| bytes / f64::from(LIMIT));
        let label =
            format!("Runaway {case}: peak allocated over a `max_memory` of {}", Unit::Mebibytes.format(LIMIT.into()));
        targets.add(&label, &ratio, Unit::Times, Bound::AtMost(2.0));
    }
    Ok(Findings { published: vec![], printed: vec![targets.finish()] })
}
