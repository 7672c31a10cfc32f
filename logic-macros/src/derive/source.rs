//! Whether a type derives `PartialOrd` too.
//!
//! A derived order is that of the terms themselves. Knowing so saves making two Rust values for each
//! comparison, and keeps the comparison free of `max_depth`. A derive is not shown the list that it
//! stands in, so that is read from the source file. Wherever this fails, the type's `PartialOrd` is called.

use syn::DeriveInput;

const OPENING: &str = "#[derive(";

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

/// The list of derives around `at`, and those on the lines just above it.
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
        before = rest.trim_end().strip_suffix(")]");
    }
    lists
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
        assert!(!derives("// #[derive(PartialOrd)]\n#[derive(Logic)]"));
        assert!(!derives("#[derive(Logic, /* Eq, PartialOrd, */ Debug)]"));
        assert!(!derives("#[derive(Logic, my::PartialOrd, PartialOrdBy)]"));
    }
}
