//! Asking SWI-Prolog.

use std::path::Path;
use std::process::Command;

use generator::Program;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Complete,
    Floundered,
    /// A comparison met two terms that have no order.
    Mistyped,
    /// The search was too large, or depended on the order in which Prolog wakes goals.
    Undecided,
}

pub struct Expected {
    pub answers: Vec<String>,
    pub ending: Ending,
    pub waited: bool,
}

/// The outcome of each query of each program. The Prolog source is left in `file`.
pub fn consult(programs: &[Program], file: &str) -> Vec<Expected> {
    let mut source = include_str!("oracle.pl").to_owned();
    for program in programs {
        source += &program.prolog;
        source.extend(program.queries.iter().map(|query| format!("query({}).\n", query.prolog())));
    }
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(file);
    std::fs::write(&path, source).expect("the target folder is writable");
    let output = Command::new("swipl")
        .args(["-q", "-f", "none", "--on-error=status", "-g", "main", "-t", "halt"])
        .arg(&path)
        .output()
        .expect("this test needs `swipl`, from SWI-Prolog (Debian's swi-prolog-nox)");
    assert!(
        output.status.success(),
        "swipl failed on {}:\n{}",
        path.display(),
        String::from_utf8_lossy(&output.stderr)
    );

    let (mut outcomes, mut answers) = (Vec::new(), Vec::new());
    for line in String::from_utf8_lossy(&output.stdout).lines() {
        let Some((ending, waited)) = line.strip_prefix("end ").and_then(|rest| rest.split_once(' ')) else {
            answers.push(line.to_owned());
            continue;
        };
        let ending = match ending {
            "complete" => Ending::Complete,
            "floundered" => Ending::Floundered,
            "mistyped" => Ending::Mistyped,
            "undecided" => Ending::Undecided,
            other => panic!("swipl printed the ending `{other}`"),
        };
        outcomes.push(Expected { answers: std::mem::take(&mut answers), ending, waited: waited == "true" });
    }
    assert_eq!(outcomes.len(), programs.iter().map(|program| program.queries.len()).sum(), "an outcome for each query");
    outcomes
}
