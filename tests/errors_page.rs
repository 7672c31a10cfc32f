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

#[test]
fn each_wrong_line_gives_one_error_and_each_right_line_none() {
    let rows = rows();
    assert!(rows.len() >= 60);
    let misjudged: Vec<String> = (rows.iter().flat_map(|[wrong, right]| [(wrong, 1), (right, 0)]))
        .map(|(line, expected)| (line, expected, rustc::errors(&program(line))))
        .filter(|(_, expected, errors)| errors.len() != *expected)
        .map(|(line, _, errors)| format!("{line}: {errors:#?}"))
        .collect();
    assert!(misjudged.is_empty(), "{}", misjudged.join("\n"));
}
