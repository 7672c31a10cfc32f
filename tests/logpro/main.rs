//! The `logpro` example holds the dialogues of Bernard Sufrin's course, which are the transcripts in this folder.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn start(arguments: &[&str], input: &str) -> Child {
    // Through cargo, since `cargo test --test logpro` alone would leave the binary stale.
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["run", "--quiet", "--example", "logpro", "--"]).args(arguments).current_dir(ROOT);
    let mut child = cargo.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    child
}

/// All that it prints after its greeting. Input from a pipe is echoed after its prompt.
fn dialogue(arguments: &[&str], input: &str) -> String {
    let output = start(arguments, input).wait_with_output().unwrap();
    assert!(output.status.success(), "{}", output.status);
    String::from_utf8(output.stdout).unwrap().split_once('\n').unwrap().1.to_owned()
}

fn typed_in(line: &str) -> Option<&str> {
    let reply = || line.ends_with(" ?").then_some("").or_else(|| Some(line.rsplit_once(" ? ")?.1));
    line.strip_prefix("-- ").or_else(|| line.strip_prefix("   ")).or_else(reply)
}

fn replay(name: &str, arguments: &[&str]) {
    let transcript = fs::read_to_string(format!("{ROOT}/tests/logpro/{name}.txt")).unwrap();
    let input = String::from_iter(transcript.lines().filter_map(typed_in).flat_map(|line| [line, "\n"]));
    let printed = dialogue(arguments, &input);
    assert!(printed.lines().eq(transcript.lines()), "{name} went:\n{printed}");
}

#[test]
fn the_dialogues_of_the_course() {
    for name in ["family", "lists", "terms", "negation", "routes", "routes_reordered", "cuts", "rewriting", "exercises"]
    {
        replay(name, &[]);
    }
}

#[test]
fn breadth_first_search_reaches_the_museum() {
    replay("routes_breadth_first", &["--strategy", "bfs"]);
}

#[test]
fn a_mistake_is_shown_in_its_place_and_loses_nothing() {
    replay("mistakes", &[]);
}

fn file(name: &str, content: impl AsRef<[u8]>) -> PathBuf {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    fs::write(&path, content).unwrap();
    path
}

fn answers(printed: &str) -> Vec<&str> {
    printed.lines().filter_map(|line| line.strip_suffix(" ?")).collect()
}

#[test]
fn files_load_however_they_were_saved() {
    let text = |n: u8, end: &str| format!("\u{feff}#infix3 is{end}{n} is \"é\". -- a comment{end}{n} is two.");
    let wide = Vec::from_iter(text(3, "\r\n").encode_utf16().flat_map(u16::to_le_bytes));
    let files = [file("windows.lp", text(1, "\r\n")), file("old.lp", text(2, "\r")), file("wide.lp", wide)];
    let printed = dialogue(&files.each_ref().map(|path| path.to_str().unwrap()), "N is \"é\", N is two?\n\n\n\n");
    assert_eq!(answers(&printed), ["N = 1", "N = 2", "N = 3"], "{printed}");
}

#[test]
fn a_file_with_mistakes_keeps_its_other_clauses_and_can_be_loaded_again() {
    file("latin.lp", b"p(1).\np(\"\xe9\").");
    let path = file("faulty.lp", "p(1).\r\np(2 3).\r\n#load \"faulty.lp\"\r\n#load \"latin.lp\"\r\np(4).");
    let printed = dialogue(&[path.to_str().unwrap(); 2], "p(X)?\n\n\n");
    assert_eq!(answers(&printed), ["X = 1", "X = 4"], "{printed}");
    for complaint in ["faulty.lp, line 2, column 5: expected `,` or `)`", "being loaded already", "line 2 is not UTF-8"]
    {
        assert!(printed.contains(complaint), "{printed}");
    }
}

#[test]
fn no_term_overflows_the_stack() {
    let (list, nested) = ("a : ".repeat(50_000) + "nil", "f(".repeat(50_000));
    let path =
        file("deep.lp", format!("long({list}).\ndeep({nested}.\nlast(X:nil, X).\nlast(_:XS, X) :- last(XS, X)."));
    let printed = dialogue(&[path.to_str().unwrap()], "long(L), last(L, X)?\n\n");
    assert!(answers(&printed) == [format!("X = a  L = {list}")] && printed.contains("brackets nest at most"));
}

#[cfg(unix)]
#[test]
fn an_interrupt_stops_the_search_and_returns_to_the_prompt() {
    use std::io::{BufRead, BufReader};

    let program = "ancestor3(X, Z) :- parent(X, Z).\nancestor3(X, Z) :- ancestor3(X, Y), parent(Y, Z).\n";
    let mut child = start(&[], &format!("{program}show(begun), ancestor3(faith, hope)?\nsum(1, 2, X)?\n\n"));
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    assert!(lines.any(|line| line == "begun"));
    assert!(Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap().success());
    assert_eq!(Vec::from_iter(lines), ["interrupted", "-- sum(1, 2, X)?", "after 1 inference", "X = 3 ?", "--"]);
    assert!(child.wait().unwrap().success());
}
