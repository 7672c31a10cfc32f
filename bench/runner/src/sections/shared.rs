//! Tables that last between queries.

use crate::Result;
use crate::report::{Bound, Findings, Targets, Unit};
use crate::sample::Sample;
use crate::suite::{Suite, build};

pub fn measure(suite: &mut Suite) -> Result<Findings> {
    let (probes, mut targets) = (build("probes")?.arg("shared"), Targets::new());
    let runs = suite.interleave(5, ["steady", "changing"].map(|case| Some(probes.clone().arg(case))));
    for (label, runs) in ["A warm check", "A warm check while members change"].iter().zip(&runs) {
        targets.show(label, &Sample::printed(runs, "median"), Unit::Seconds, Bound::Below(5e-6));
    }

    let [one, two] = suite.interleave(7, ["1", "2"].map(|count| Some(probes.clone().args(["threads", count]))));
    let gain = &Sample::printed(&two, "rate") / &Sample::printed(&one, "rate");
    targets.show("Checks by two threads over one", &gain, Unit::Times, Bound::AtLeast(1.7));

    let [pages] = suite.interleave(5, [Some(probes.arg("pages"))]);
    for page in ["second", "last"] {
        let saving = &Sample::printed(&pages, "first") / &Sample::printed(&pages, page);
        targets.show(&format!("The first page's time over the {page}'s"), &saving, Unit::Times, Bound::AtLeast(10.0));
    }
    Ok(targets.into_findings())
}
