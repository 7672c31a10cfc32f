//! The names that are free in a Rust block.

use super::tokens;
use crate::syntax::rust_block::{FreeNames, free_names};

/// A doubtful name is expected with a `?` after it.
#[track_caller]
fn assert_free(source: &str, expected: &[&str]) {
    let group = proc_macro2::Group::new(proc_macro2::Delimiter::Brace, tokens(source));
    let FreeNames { certain, doubtful } = free_names(&group);
    let names = certain.iter().map(ToString::to_string).chain(doubtful.iter().map(|name| format!("{name}?")));
    assert_eq!(names.collect::<Vec<_>>(), expected, "{source}");
}

#[test]
fn each_name_once_in_order() {
    assert_free("b + a * f(b)", &["b", "a", "f"]);
}

#[test]
fn fields_methods_paths_and_labels_are_not_names() {
    assert_free("p.x + p.len() + m::y + <T>::z + ::w", &["p"]);
    assert_free("Point { x: a, y, ..base }", &["a", "y", "base"]);
    assert_free("'x: loop { break 'x y as x }", &["y"]);
}

#[test]
fn a_binding_hides_a_name_only_in_its_scope() {
    assert_free("let x = 1; x", &[]);
    assert_free("let x = x + 1; x", &["x"]);
    assert_free("{ let x = 1; } x", &["x"]);
    assert_free("let Some(x) = y else { return x }; x", &["y", "x"]);
    assert_free("(|x| x + y)(z)", &["y", "z"]);
    assert_free("for x in x { y }", &["x", "y"]);
    assert_free("while let Some(x) = y { x; }", &["y"]);
    assert_free("if let Some(x) = y && x > 1 { x } else { z }", &["y", "z"]);
    assert_free("if let Some(x) = y { 1 } else { x }", &["y", "x"]);
    assert_free("match v { a @ P { b, .. } if b > c => a, _ => b }", &["v", "c", "b"]);
}

#[test]
fn an_item_cannot_see_variables() {
    assert_free("fn f(x: i64) -> i64 { x + y } 1", &[]);
}

#[test]
fn format_strings() {
    assert_free(r#"format!("{a} {{b}} {0} {c:?} {:>w$.p$}", d)"#, &["d", "a", "c", "w", "p"]);
    assert_free(r#"format!("{a} {b}", a = c)"#, &["c", "b"]);
    assert_free(r#""{a}".len()"#, &[]);
    assert_free(r#"format!("{ } {1x} {fn} {'}")"#, &[]);
}

#[test]
fn other_strings() {
    assert_free(r#"(vec!["{a}"], std::vec!["{b}"; n], dbg!("{c}"), concat!("{d}"), stringify!("{e}"))"#, &["n"]);
    assert_free(r#"format!("{a}", "{b}")"#, &["a"]);
    assert_free(r#"(write!(f, "{a}", "{b}"), assert_eq!("{c}", "{d}", "{e}"))"#, &["f", "a", "e"]);
    assert_free(r#"(bail!("{a} {b}", b), json!({ "{c}": 1 }), log::format!("{d}"))"#, &["b", "a?", "c?", "d?"]);
}

#[test]
fn other_macros() {
    assert_free("matches!(v, Some(x) if x > y)", &["v", "y"]);
    assert_free("vec![p.x; n]", &["p", "n"]);
    assert_free("assert!(xs.iter().all(|x| x > y))", &["xs", "y"]);
}

#[test]
fn a_block_that_does_not_parse_gives_every_possible_name() {
    assert_free("a.b + (c..d) +", &["a", "c", "d"]);
}

#[test]
fn a_string_is_lent_only_to_a_block_that_cannot_move_it() {
    let is_lent = |ty: &str, body: &str| {
        let expansion = super::block(&format!("rel p(s: {ty}); p(s) :- {{ {body} }};"));
        expansion.to_string().contains("lend_input")
    };
    for body in ["s.is_empty()", "f(&s, 1) && s.len() > 1", r#"f(format!("{s}{}", s))"#, "f(|| s.trim())"] {
        assert!(is_lent("String", body) && !is_lent("Name", body), "{body}");
    }
    let moving = ["f(s)", "f(a &s)", "s.into_bytes()", "f(move || s.len())", "m!(&s)", r#"format!("{}", s + "")"#];
    for body in moving {
        assert!(!is_lent("String", body), "{body}");
    }
}
