//! Each example prints exactly `examples/expected/<name>.txt`.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// The names, without extensions, of the wanted entries of `folder`.
fn names(folder: &str, wanted: impl Fn(&PathBuf) -> bool) -> BTreeSet<String> {
    let paths = fs::read_dir(Path::new(ROOT).join(folder)).unwrap().map(|entry| entry.unwrap().path());
    paths.filter(wanted).map(|path| path.file_stem().unwrap().to_str().unwrap().to_owned()).collect()
}

fn examples() -> BTreeSet<String> {
    names("examples", |path| path.extension().is_some_and(|it| it == "rs") || path.join("main.rs").exists())
}

fn read(path: &str) -> String {
    fs::read_to_string(Path::new(ROOT).join(path)).unwrap_or_else(|error| panic!("{path}: {error}"))
}

#[test]
fn examples_and_expected_outputs_pair_up() {
    assert!(examples().contains("quickstart"));
    assert_eq!(examples(), names("examples/expected", |_| true));
}

#[test]
fn each_example_prints_what_is_expected() {
    for name in examples() {
        // Through cargo, since `cargo test --test examples` alone would leave the binaries stale.
        let mut cargo = Command::new(env!("CARGO"));
        let run = cargo.args(["run", "--quiet", "--example", &name]).current_dir(ROOT).output().unwrap();
        assert!(run.status.success(), "{name}: {}\n{}", run.status, String::from_utf8_lossy(&run.stderr));

        // Proofs print paths, and Windows has its own separators and line ends.
        let printed = String::from_utf8(run.stdout).unwrap().replace('\\', "/");
        let path = format!("examples/expected/{name}.txt");
        assert!(
            printed.lines().eq(read(&path).replace('\\', "/").lines()),
            "{name} printed:\n{printed}\nif that is right: cargo run --example {name} > {path}"
        );
    }
}

#[test]
fn a_strategy_takes_under_a_hundred_lines() {
    assert!(read("examples/random_strategy.rs").lines().count() < 100);
}

#[test]
fn the_readme_shows_the_quickstart_and_its_output() {
    let plain = |path: &str| read(path).replace('\r', "");
    let (readme, source) = (plain("README.md"), plain("examples/quickstart.rs"));
    assert!(readme.contains(&source[source.find("use ").unwrap()..]));
    assert!(readme.contains(&plain("examples/expected/quickstart.txt")));
}
