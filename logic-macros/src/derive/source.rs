//! What a derive is not shown, and reads from the source file. Nothing here changes an answer.

use std::collections::{BTreeMap, BTreeSet};

use syn::{DeriveInput, Ident, Type};

const OPENING: &str = "#[derive(";

/// A derived order is that of the terms themselves. Knowing so saves making two Rust values for each
/// comparison, and keeps it free of `max_depth`. Wherever this is not seen, the type's `PartialOrd` is called.
pub fn derives_partial_ord(input: &DeriveInput) -> bool {
    let later = input.attrs.iter().filter(|attribute| attribute.path().is_ident("derive"));
    let mut later = later.filter_map(|attribute| attribute.meta.require_list().ok());
    later.any(|list| names_partial_ord(&list.tokens.to_string()))
        || source_around_call().is_some_and(|(text, at)| lists_up_to(&text, at).into_iter().any(names_partial_ord))
}

fn names_partial_ord(list: &str) -> bool {
    list.split(',').any(|name| name.trim() == "PartialOrd")
}

/// The file that names this derive, and where it does.
fn source_around_call() -> Option<(String, usize)> {
    let span = proc_macro::is_available().then(proc_macro::Span::call_site)?;
    let text = std::fs::read_to_string(span.local_file()?).ok()?;
    let line: usize = text.split_inclusive('\n').take(span.line().checked_sub(1)?).map(str::len).sum();
    let at = line + text[line..].char_indices().nth(span.column().checked_sub(1)?)?.0;
    text[at..].starts_with(&span.source_text()?).then_some((text, at))
}

/// The list of derives around `at`, and those among the attributes above it.
fn lists_up_to(text: &str, at: usize) -> Vec<&str> {
    let is_plain = |list: &&str| list.chars().all(|c| c.is_alphanumeric() || c.is_whitespace() || "_:,".contains(c));
    let (mut lists, mut before) = (Vec::new(), text[at..].find(')').map(|end| &text[..at + end]));
    while let Some((rest, list)) = before.and_then(|text| text.rsplit_once(OPENING)).filter(|(_, list)| is_plain(list))
    {
        // An earlier list that does not begin its line may be in a comment.
        if !lists.is_empty() && !rest.rsplit('\n').next().is_some_and(|start| start.trim().is_empty()) {
            break;
        }
        lists.push(list);
        before = without_other_attributes(rest).strip_suffix(")]");
    }
    lists
}

/// `text` without the comments, and the attributes other than derives, that its last lines are.
fn without_other_attributes(mut text: &str) -> &str {
    loop {
        text = text.trim_end();
        let (above, line) = text.rsplit_once('\n').map_or(("", text), |(above, line)| (above, line.trim_start()));
        let is_attribute = line.starts_with("#[") && line.ends_with(']') && line.matches("#[").count() == 1;
        if !line.starts_with("//") && (!is_attribute || line.starts_with(OPENING)) {
            return text;
        }
        text = above;
    }
}

/// Whether the declarations in this file show that `ty` holds the type `owner`.
pub fn holds(ty: &Type, owner: &Ident) -> bool {
    source_around_call().is_some_and(|(text, _)| reaches(&text, &crate::syntax::print::tokens(ty), &owner.to_string()))
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

fn reaches(source: &str, ty: &str, owner: &str) -> bool {
    let code: Vec<&str> = source.lines().filter_map(|line| line.split("//").next()).collect();
    let code = code.join("\n");
    let (declarations, mut pending, mut seen) = (declarations(&code), Vec::from_iter(words(ty)), BTreeSet::new());
    while let Some(name) = pending.pop() {
        if seen.insert(name) {
            pending.extend(declarations.get(name).into_iter().flatten().flat_map(|text| words(text)));
        }
    }
    seen.contains(owner)
}

/// The text of each struct, enum and alias, by its name.
fn declarations(code: &str) -> BTreeMap<&str, Vec<&str>> {
    let mut declarations: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
    for (at, keyword) in ["struct ", "enum ", "type "].into_iter().flat_map(|keyword| code.match_indices(keyword)) {
        let (text, mut depth) = (&code[at + keyword.len()..], 0);
        let is_end = |c| {
            depth += i32::from("([{".contains(c)) - i32::from(")]}".contains(c));
            depth <= 0 && (c == ';' || c == '}')
        };
        let text = &text[..text.find(is_end).unwrap_or(text.len())];
        declarations.entry(words(text).next().unwrap_or_default()).or_default().push(text);
    }
    declarations
}

#[cfg(test)]
mod tests {
    use super::*;

    fn derives(text: &str) -> bool {
        lists_up_to(text, text.rfind("Logic").unwrap()).into_iter().any(names_partial_ord)
    }

    #[test]
    fn only_a_derive_on_the_same_type_counts() {
        assert!(derives("#[derive(Logic, PartialOrd)] struct A;"));
        assert!(derives("#[derive(\r\n    PartialOrd,\r\n    rt::Logic,\r\n)]"));
        assert!(derives("  #[derive(PartialOrd)]\n  #[derive(Eq)]\n  #[derive(Logic)]"));
        assert!(!derives("#[derive(PartialOrd)] struct A;\n#[derive(Logic)] struct B;"));
        assert!(!derives("#[derive(PartialOrd)] struct A;\n#[cfg_attr(unix, derive(Logic))] struct B;"));
        assert!(derives("#[derive(PartialOrd)]\n/// Text.\n#[repr(u8)]\n#[derive(Logic)]"));
        assert!(!derives("#[derive(PartialOrd)]\n#[a] struct A; #[b]\n#[derive(Logic)]"));
        assert!(!derives("// #[derive(PartialOrd)]\n#[derive(Logic)]"));
        assert!(!derives("#[derive(Logic, /* Eq, PartialOrd, */ Debug)]"));
        assert!(!derives("#[derive(Logic, my::PartialOrd, PartialOrdBy)]"));
    }

    #[test]
    fn a_type_reaches_those_that_its_declaration_names() {
        let source = "struct A<T>([B<T>; 2]); type B<T> = Vec<C<T>>; enum C<T> { D { d: T } /* */, E(E) } // F\n struct E; fn f(_: F) {}";
        assert!(reaches(source, "Option<A<T>>", "E"));
        assert!(!reaches(source, "A<T>", "F") && !reaches(source, "C<T>", "A"));
    }
}
