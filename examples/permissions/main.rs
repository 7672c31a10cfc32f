//! Relationship-based permissions: users, nested groups, folders, roles and denials.
//!
//! `policy.rs` has the rules, `load.rs` reads the CSV files in `data/`, and this file asks the questions.

mod load;
mod policy;

use std::error::Error;
use std::path::Path;
use std::thread;

use crate::policy::{Action, member};

fn main() -> Result<(), Box<dyn Error>> {
    let policy = &load::load(&Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/permissions/data"))?;

    println!("May she?");
    let requests = [
        ("ada", Action::Write, "design.md"),
        ("cleo", Action::Read, "design.md"),
        ("cleo", Action::Write, "design.md"),
        ("dara", Action::Share, "salaries.csv"),
        ("ada", Action::Read, "salaries.csv"),
        ("mallory", Action::Read, "handbook.md"),
    ];
    // One thread for each request, all reading the same store.
    let verdicts = thread::scope(|scope| {
        let threads = requests.map(|(name, action, item)| scope.spawn(move || policy.may(name, action, item)));
        threads.map(|thread| thread.join().expect("a check does not panic"))
    });
    for ((name, action, item), verdict) in requests.into_iter().zip(verdicts) {
        println!("  {name} {action:?} {item}: {}", if verdict? { "yes" } else { "no" });
    }

    println!("\nWho may?");
    for (action, item) in [(Action::Read, "handbook.md"), (Action::Write, "runbook.md"), (Action::Read, "salaries.csv")]
    {
        println!("  {action:?} {item}: {}", policy.who_may(action, item)?.join(", "));
    }

    println!("\nWhat may she?");
    for (name, action) in [("cleo", Action::Read), ("ada", Action::Write)] {
        println!("  {name} {action:?}: {}", policy.what_may(name, action)?.join(", "));
    }

    if let Some(proof) = policy.why("bea", Action::Write, "runbook.md")? {
        println!("\nWhy may bea write the runbook?\n{proof}");
    }
    if let Some(proof) = policy.why_denied("cleo", Action::Write, "design.md")? {
        println!("\nWhy may cleo not write the design?\n{proof}");
    }

    let mut later = policy.clone();
    later.facts.remove(member("cleo".to_owned(), "contractors".to_owned()));
    println!("\nOnce cleo is no contractor, may she? {}", later.may("cleo", Action::Write, "design.md")?);
    println!("And in the earlier snapshot? {}", policy.may("cleo", Action::Write, "design.md")?);
    Ok(())
}
