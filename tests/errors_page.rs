//! The tables of `docs/errors.md`: each wrong line gives one error, and each right line none.

#[path = "common/rustc.rs"]
mod rustc;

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

/// Checks that the line in this column of each row gives so many errors.
fn assert_errors(column: usize, expected: usize) {
    let rows = rows();
    assert!(rows.len() >= 60);
    let misjudged: Vec<String> = (rows.iter().map(|row| &row[column]))
        .map(|line| (line, rustc::errors(&program(line))))
        .filter(|(_, errors)| errors.len() != expected)
        .map(|(line, errors)| format!("{line}: {errors:#?}"))
        .collect();
    assert!(misjudged.is_empty(), "{}", misjudged.join("\n"));
}

#[test]
fn each_wrong_line_gives_one_error() {
    assert_errors(0, 1);
}

#[test]
fn each_right_line_gives_none() {
    assert_errors(1, 0);
}
