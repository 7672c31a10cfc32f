//! Telling a name in a `macro_rules!` from the same name in its caller's tokens.

use proc_macro2::Ident;

/// Whether Rust would take two names for one local variable.
pub fn is_same_variable(a: &Ident, b: &Ident) -> bool {
    a == b && (have_one_context(a, b) || !is_written_out(a) || !is_written_out(b))
}

/// Stable Rust cannot compare spans, but it shows them, with their place and their context.
fn have_one_context(a: &Ident, b: &Ident) -> bool {
    format!("{:?}", a.span().located_at(b.span())) == format!("{:?}", b.span())
}

/// False for a name that a procedural macro made. It has a context of its own, which Rust sees through.
fn is_written_out(name: &Ident) -> bool {
    let is_format_string = |text: &str| text.trim_end_matches('#').ends_with('"');
    name.span().source_text().is_none_or(|text| name == &text || is_format_string(&text))
}
