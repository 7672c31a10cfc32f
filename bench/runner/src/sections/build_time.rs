//! The build time of a large rule set against a tenth of it.

use crate::Result;
use crate::report::{Bound, Findings, Table, Targets, Unit};
use crate::sample::Sample;
use crate::suite::Suite;
use crate::user_crate::{LOGIC_RUNTIME, UserCrate};

const RULES_PER_RELATION: usize = 4;
const GROUND_RELATIONS: usize = 10;

pub fn measure(suite: &mut Suite) -> Result<Findings> {
    let user = UserCrate::new("large", LOGIC_RUNTIME)?;
    user.build().run()?;

    let mut table = Table::new(&["Rules", "Ground clauses", "CPU time", "Wall time"]);
    let mut costs = Vec::new();
    let most = if suite.quick { 200 } else { 2000 };
    for rules in [most / 10, most] {
        eprintln!("{rules} rules");
        let relations = rules / RULES_PER_RELATION;
        let run = user.measure(suite, &program(relations, 5 * rules), relations as f64)?;
        let (cpu, wall) = (Sample::of(run.as_slice(), |run| run.cpu), Sample::of(run.as_slice(), |run| run.wall));
        let [label, clauses] = [rules, 5 * rules].map(|count| Unit::Count.format(count as f64));
        table.row(&label, [clauses, Unit::Seconds.median(&cpu), Unit::Seconds.median(&wall)]);
        costs.push((cpu, wall));
    }
    let mut targets = Targets::new();
    targets.add("CPU time, larger over smaller", &(&costs[1].0 / &costs[0].0), Unit::Times, Bound::AtMost(12.0));
    targets.add("Wall time of the larger", &costs[1].1, Unit::Seconds, Bound::AtMost(60.0));
    Ok(Findings { published: vec![table.finish()], printed: vec![targets.finish()] })
}

/// One block in which each relation calls the one before, so that none is dead code, and adds 1 to
/// the answer. Their constants differ, so that the compiler cannot merge them.
fn program(relations: usize, ground_clauses: usize) -> String {
    let mut block = String::from("rel r0(items: Vec<i64>, score: i64);\nr0(_, 0);\n");
    for table in 0..GROUND_RELATIONS {
        block += &format!("rel t{table}(key: i64, name: String, value: i64);\n");
        for key in 0..ground_clauses / GROUND_RELATIONS {
            block += &format!("t{table}({key}, \"item {table}-{key}\", {});\n", key * 7 + table);
        }
    }
    for n in 1..=relations {
        let (before, table) = (n - 1, n % GROUND_RELATIONS);
        block += &format!(
            "rel r{n}(items: Vec<i64>, score: i64);\n\
             r{n}([], score) :- r{before}([], below), score == below + 1;\n\
             r{n}([x, ..xs], score) :- x > {n}, t{table}(x, _, value), r{n}(xs, rest), score == rest + value;\n\
             r{n}([x, y, ..xs], score) :- x != y, x <= {n}, r{before}([y, ..xs], score);\n\
             r{n}([x], score) :- t{table}(score, \"item {table}-{n}\", x);\n"
        );
    }
    format!(
        "use logic_runtime::prelude::*;\n\nlogic! {{\n{block}}}\n\nfn main() {{\n\
         let score = query!(|score| r{relations}([], score)).dfs().first();\n\
         println!(\"answer={{}}\", score.unwrap().unwrap());\n}}\n"
    )
}
