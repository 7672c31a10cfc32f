//! Checking a program that a test has written, against the runtime that the test was built with.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

/// The newest build of the runtime beside this test.
fn runtime(directory: &Path) -> PathBuf {
    let is_runtime = |path: &PathBuf| {
        let name = path.file_name().unwrap().to_string_lossy();
        name.starts_with("liblogic_runtime-") && name.ends_with(".rlib")
    };
    let files = fs::read_dir(directory).unwrap().map(|entry| entry.unwrap().path());
    files.filter(is_runtime).max_by_key(|path| path.metadata().unwrap().modified().unwrap()).unwrap()
}

/// Each error or warning, on one line.
pub fn errors(program: &str) -> Vec<String> {
    let test = env::current_exe().unwrap();
    let directory = test.parent().unwrap();
    // Tests run side by side, and each has a thread.
    let scratch = Path::new(env!("CARGO_TARGET_TMPDIR")).join(std::thread::current().name().unwrap());
    let mut rustc = Command::new(env::var_os("RUSTC").unwrap_or_else(|| "rustc".into()))
        .args(["-", "--edition=2024", "--emit=metadata", "--error-format=short", "-Dwarnings", "-Aunused"])
        .arg("--out-dir")
        .arg(scratch)
        .arg("-L")
        .arg(directory)
        .arg(format!("--extern=logic_runtime={}", runtime(directory).display()))
        .stdin(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    rustc.stdin.take().unwrap().write_all(program.as_bytes()).unwrap();
    let output = rustc.wait_with_output().unwrap();
    let text = String::from_utf8(output.stderr).unwrap();
    let errors: Vec<String> = text.lines().filter(|line| line.starts_with("<anon>:")).map(str::to_owned).collect();
    assert_eq!(errors.is_empty(), output.status.success(), "{text}");
    errors
}
