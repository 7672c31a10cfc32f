//! Whether the Rust blocks of a query can run on other threads.
//!
//! They are one closure, and rustc cannot be asked whether a closure of the same function is `Send`: it says yes, and
//! reports an error later. So it is asked of each variable that the blocks capture. A mention of a name can be an error
//! too, if that is a generic function, so the `source` file must show what the name is. In doubt the query stays on its thread.

use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};

use super::source::Source;
use crate::syntax::rust_block::{free_names, shows_its_names};
use crate::syntax::{Node, Query, RustBlock};

/// A Rust variable that decides, by its type.
pub struct Capture {
    pub name: Ident,
    /// Its type may hold a closure. Closures are not `Debug`, so to ask for that as well rules them out.
    pub may_hold_closure: bool,
}

/// `None` if the query must stay on its thread, whatever the types.
pub fn captures(query: &Query) -> Option<Vec<Capture>> {
    let (mut captures, mut source) = (Vec::new(), None::<Source>);
    for block in query.clause.nodes().filter_map(Node::rust) {
        shows_its_names(&block.group).then_some(())?;
        for name in outer_names(block) {
            let path = Source::path_of(&name)?;
            let known = source.take().filter(|source| source.path == path);
            let source = source.insert(known.or_else(|| Source::read(path))?);
            captures.extend(classify(name, block.group.stream(), source)?);
        }
    }
    Some(captures)
}

fn outer_names(block: &RustBlock) -> impl Iterator<Item = Ident> {
    let is_logical =
        |name: &Ident| block.reads.iter().any(|(var, _)| crate::syntax::hygiene::is_same_variable(&var.name, name));
    free_names(&block.group).certain.into_iter().filter(move |name| !is_logical(name))
}

/// `Some(None)` for an item, which is not captured.
fn classify(name: Ident, block: TokenStream, source: &Source) -> Option<Option<Capture>> {
    let (text, mut uses) = (name.to_string(), Vec::new());
    find_uses(block, &text, &mut uses);
    if !source.binds(&text) {
        let is_constant = text.starts_with(char::is_uppercase);
        return (is_constant || source.declares(&text) || source.only_calls(&text)).then_some(None);
    }
    // A closure may capture one field. To mention the whole would make a closure around the query capture that.
    let is_taken_apart = !uses.is_empty() && uses.iter().all(|&it| it == Use::Field) && !source.makes_handle(&text);
    let is_variable = !source.declares(&text) && !uses.contains(&Use::Call) && text != "drop";
    (is_variable && !is_taken_apart).then(|| Some(Capture { may_hold_closure: source.may_hold_closure(&text), name }))
}

#[derive(Clone, Copy, PartialEq)]
enum Use {
    Call,
    Field,
    Whole,
}

/// The block is shallow enough to have been parsed.
fn find_uses(tokens: TokenStream, name: &str, uses: &mut Vec<Use>) {
    let tokens = Vec::from_iter(tokens);
    let is_dot = |token: &TokenTree| matches!(token, TokenTree::Punct(mark) if mark.as_char() == '.');
    let is_call = |token: Option<&TokenTree>| match token {
        Some(TokenTree::Group(group)) => group.delimiter() == Delimiter::Parenthesis,
        other => matches!(other, Some(TokenTree::Punct(mark)) if mark.as_char() == ':'),
    };
    for (at, token) in tokens.iter().enumerate() {
        match (token, &tokens[at + 1..]) {
            (TokenTree::Group(group), _) => find_uses(group.stream(), name, uses),
            (TokenTree::Ident(ident), after) if ident == name => uses.push(match after {
                [TokenTree::Group(_), ..] if is_call(after.first()) => Use::Call,
                [dot, field, rest @ ..] if is_dot(dot) && !is_dot(field) && !is_call(rest.first()) => Use::Field,
                _ => Use::Whole,
            }),
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn verdict(file: &str, name: &str, block: &str) -> &'static str {
        let name = Ident::new(name, proc_macro2::Span::call_site());
        match classify(name, block.parse().unwrap(), &Source::of(Default::default(), file)) {
            None => "stays",
            Some(None) => "item",
            Some(Some(capture)) if capture.may_hold_closure => "asks for Debug",
            Some(Some(_)) => "asks",
        }
    }

    #[test]
    fn items_are_not_captured() {
        assert_eq!(verdict("fn f<T>(_: T) {} fn g() { q!({ f(1) }) }", "f", "f(1)"), "item");
        assert_eq!(verdict("use a::{e, f}; // let f\n fn g() { h(f) }", "f", "x.map(f)"), "item");
        assert_eq!(verdict("use a::*; fn g() { f(1); \"let f\"; }", "f", "f(1)"), "item");
        assert_eq!(verdict("fn g() { match x { None => MAX } }", "MAX", "MAX"), "item");
        assert_eq!(verdict("fn g() { match x { None => MAX } }", "None", "None"), "item");
    }

    #[test]
    fn variables_are_asked_about() {
        assert_eq!(verdict("fn g(k: Config) {}", "k", "k.get(1)"), "asks");
        assert_eq!(verdict("fn g() { let (j, k) = (1, 2); }", "k", "f(k)"), "asks");
        assert_eq!(verdict("fn g() { let k = Arc::new(c); }", "k", "k.limit"), "asks");
        assert_eq!(verdict("fn g() { let N = 1; }", "N", "N"), "asks");
        assert_eq!(verdict("fn g() { let f = |a: Vec<u8>| 1; let k = c(); let h = |b| 2; }", "k", "h(&k)"), "asks");
        for binding in [
            "let k = || 1;",
            "let f = async {}; let k = [f];",
            "let mut k = v();",
            "for k in v {}",
            "v.map(|k| 1)",
            "match v { Some(k) if a => 1 }",
        ] {
            assert_eq!(verdict(&format!("fn g() {{ {binding} }}"), "k", "h(&k)"), "asks for Debug", "{binding}");
        }
    }

    #[test]
    fn in_doubt_a_query_stays() {
        assert_eq!(verdict("fn g() { let f = || 1; }", "f", "f()"), "stays");
        assert_eq!(verdict("fn f<T>() {} fn g() { let f = 1; }", "f", "x.map(f)"), "stays");
        assert_eq!(verdict("fn g() { bind!(k); }", "k", "k()"), "stays");
        assert_eq!(verdict("fn g(k: Config) {}", "k", "k.limit > 1"), "stays");
    }
}
