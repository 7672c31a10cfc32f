//! A first release build of a crate with one relation, against the same in ascent.

use crate::Result;
use crate::engine::{OURS, locked_version};
use crate::report::{Bound, Findings, Table, Targets, Unit};
use crate::sample::Sample;
use crate::suite::Suite;
use crate::user_crate::{LOGIC_RUNTIME, UserCrate};

const OUR_PROGRAM: &str = r#"
use logic_runtime::prelude::*;

logic! {
    rel count(n: i64);
    count(0);
    count(n + 1) :- count(n);
}

fn main() {
    println!("answer={}", query!(|n| count(n)).dfs().first_n(10).unwrap().len());
}
"#;

const ASCENT_PROGRAM: &str = r#"
ascent::ascent! {
    relation count(i64);
    count(0);
    count(n + 1) <-- count(n), if *n < 9;
}

fn main() {
    let mut program = AscentProgram::default();
    program.run();
    println!("answer={}", program.count.len());
}
"#;

pub fn measure(suite: &mut Suite) -> Result<Findings> {
    let ours = UserCrate::new("clean-ours", LOGIC_RUNTIME)?;
    let version = locked_version("ascent").ok_or("ascent is not in Cargo.lock")?;
    let ascent = UserCrate::new("clean-ascent", &format!("ascent = \"={version}\""));
    let ascent = suite.peer("ascent", ascent.map(|user| (version, user)));

    let mut table = Table::new(&["Crate", "CPU time", "Dependencies"]);
    let mut costs = Vec::new();
    for (label, user, main) in [(OURS, Some(ours), OUR_PROGRAM), ("ascent", ascent, ASCENT_PROGRAM)] {
        let (mut run, mut dependencies) = (None, None);
        if let Some(user) = user {
            eprintln!("{label}");
            user.clean()?;
            (run, dependencies) = (user.measure(suite, main, 10.0)?, Some(user.dependencies()? as f64));
        }
        let (cpu, dependencies) = (Sample::of(run.as_slice(), |run| run.cpu), Sample::single(dependencies));
        table.row(label, [Unit::Seconds.median(&cpu), Unit::Count.median(&dependencies)]);
        costs.push((cpu, dependencies));
    }
    let mut targets = Targets::new();
    targets.add("CPU time over ascent's", &(&costs[0].0 / &costs[1].0), Unit::Times, Bound::AtMost(1.0));
    targets.add("Dependencies", &costs[0].1, Unit::Count, Bound::AtMost(15.0));
    Ok(Findings { published: vec![table.finish()], printed: vec![targets.finish()] })
}
