//! Compile errors. `TRYBUILD=overwrite cargo test --test ui` rewrites the `.stderr` files.
//!
//! In a case, `// error` marks each line that has a mistake.

use std::fs;
use std::path::{Path, PathBuf};

#[test]
fn errors_are_as_recorded() {
    trybuild::TestCases::new().compile_fail("tests/ui/*/*.rs");
}

/// Each case's path, source and recorded output.
fn cases() -> Vec<(PathBuf, String, String)> {
    let entries = |directory: &Path| fs::read_dir(directory).unwrap().map(|entry| entry.unwrap().path());
    let cases: Vec<_> = entries(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/ui"))
        .flat_map(|group| entries(&group))
        .filter(|path| path.extension().is_some_and(|extension| extension == "rs"))
        .map(|path| {
            let (source, output) = (fs::read_to_string(&path), fs::read_to_string(path.with_extension("stderr")));
            (path, source.unwrap(), output.unwrap())
        })
        .collect();
    assert!(cases.len() >= 80);
    cases
}

/// The line that each error or warning points to.
fn blamed_lines(output: &str) -> Vec<usize> {
    let mut lines = output.lines();
    let mut blamed = Vec::new();
    while lines.any(|line| line.starts_with("error") || line.starts_with("warning")) {
        let place = lines.find_map(|line| line.trim_start().strip_prefix("--> ")).unwrap();
        blamed.push(place.split(':').nth(1).unwrap().parse().unwrap());
    }
    blamed.sort_unstable();
    blamed
}

#[test]
fn each_mistake_gives_one_error_on_its_own_line() {
    for (path, source, output) in cases() {
        let marked: Vec<usize> =
            source.lines().zip(1..).filter(|(line, _)| line.ends_with("// error")).map(|(_, number)| number).collect();
        assert_eq!(blamed_lines(&output), marked, "{}", path.display());
    }
}

/// The cases in which rustc insists on showing a bound in the runtime. For a strategy and a
/// moved variable, that line is the only place for advice.
fn quotes_a_bound(path: &Path) -> bool {
    let names = [
        "block_moves",
        "no_strategy",
        "no_strategy_for_method",
        "answer_of_unknown_type",
        "inferred_answer_without_derive",
    ];
    names.iter().any(|name| path.file_stem().is_some_and(|stem| stem == *name))
}

#[test]
fn no_error_shows_generated_code() {
    for (path, _, output) in cases() {
        let signs = ["__", "originates in the macro", "Ty<", "Probe"];
        for sign in &signs[..if quotes_a_bound(&path) { 2 } else { 4 }] {
            // rustc draws long underlines with underscores too.
            let shown = output.lines().find(|line| line.contains(sign) && line.contains(char::is_alphabetic));
            assert_eq!(shown, None, "{}", path.display());
        }
    }
}

#[test]
fn errors_quote_only_the_users_source() {
    for (path, _, output) in cases() {
        let mut places =
            output.lines().map(str::trim_start).filter(|line| line.starts_with("--> ") || line.starts_with("::: "));
        let quotes = places.any(|place| !place.contains("tests/ui/"));
        assert_eq!(quotes, quotes_a_bound(&path), "{}", path.display());
    }
}
