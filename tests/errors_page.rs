//! The tables of `docs/errors.md`: each wrong line gives one error, and each right line none.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

const PAGE: &str = include_str!("../docs/errors.md");

/// The wrong and the right line of each row.
fn rows() -> Vec<[String; 2]> {
    let code = |cell: &str| Some(cell.trim().strip_prefix('`')?.strip_suffix('`')?.replace("\\|", "|"));
    let row = |line: &str| {
        let mut cells = line.strip_prefix("| ")?.strip_suffix(" |")?.split(" | ").skip(1);
        Some([code(cells.next()?)?, code(cells.next()?)?])
    };
    PAGE.lines().filter_map(row).collect()
}

/// The page's program, with `line` in its place.
fn program(line: &str) -> String {
    let starts = |words: &[&str]| words.iter().any(|word| line.starts_with(word));
    let place = if starts(&["query!", "let "]) {
        "// A statement stands here."
    } else if starts(&["#[derive", "mod "]) {
        "// A type stands here."
    } else {
        "// A declaration or a clause stands here."
    };
    let program = PAGE.split("```").nth(1).unwrap().trim_start_matches("rust");
    assert!(program.contains(place));
    program.replace(place, line)
}

/// The newest build of the runtime beside this test.
fn runtime(directory: &Path) -> PathBuf {
    let is_runtime = |path: &PathBuf| {
        let name = path.file_name().unwrap().to_string_lossy();
        name.starts_with("liblogic_runtime-") && name.ends_with(".rlib")
    };
    let files = fs::read_dir(directory).unwrap().map(|entry| entry.unwrap().path());
    files.filter(is_runtime).max_by_key(|path| path.metadata().unwrap().modified().unwrap()).unwrap()
}

fn errors(line: &str) -> Vec<String> {
    let test = env::current_exe().unwrap();
    let directory = test.parent().unwrap();
    let mut rustc = Command::new(env::var_os("RUSTC").unwrap_or_else(|| "rustc".into()))
        .args(["-", "--edition=2024", "--emit=metadata", "--error-format=short", "-Dwarnings", "-Aunused"])
        .args(["--out-dir", env!("CARGO_TARGET_TMPDIR"), "-L"])
        .arg(directory)
        .arg(format!("--extern=logic_runtime={}", runtime(directory).display()))
        .stdin(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    rustc.stdin.take().unwrap().write_all(program(line).as_bytes()).unwrap();
    let output = rustc.wait_with_output().unwrap();
    let text = String::from_utf8(output.stderr).unwrap();
    let errors: Vec<String> = text.lines().filter(|line| line.starts_with("<anon>:")).map(str::to_owned).collect();
    assert_eq!(errors.is_empty(), output.status.success(), "{line}\n{text}");
    errors
}

#[test]
fn each_wrong_line_gives_one_error_and_each_right_line_none() {
    let rows = rows();
    assert!(rows.len() >= 60);
    let misjudged: Vec<String> = (rows.iter().flat_map(|[wrong, right]| [(wrong, 1), (right, 0)]))
        .map(|(line, expected)| (line, expected, errors(line)))
        .filter(|(_, expected, errors)| errors.len() != *expected)
        .map(|(line, _, errors)| format!("{line}: {errors:#?}"))
        .collect();
    assert!(misjudged.is_empty(), "{}", misjudged.join("\n"));
}
