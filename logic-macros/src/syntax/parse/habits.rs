//! Errors for spellings from Prolog, Datalog crates and Rust, each with the one to use.

use proc_macro2::{Delimiter, Ident, Span, TokenTree};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{LitInt, Token, token};

use super::peek_word;
use crate::report::Extent;

/// An error under the next `count` punctuation marks.
fn marks(input: ParseStream<'_>, count: usize, message: &str) -> syn::Error {
    let mut cursor = input.cursor();
    for _ in 1..count {
        cursor = cursor.token_tree().map_or(cursor, |(_, next)| next);
    }
    Extent(input.span(), cursor.span()).error(message)
}

pub fn semicolon_as_or(semicolon: Span) -> syn::Error {
    syn::Error::new(semicolon, "`;` ends a clause; write `|` for \"or\"")
}

/// A known mistake in the place of an operator between terms or goals.
pub fn operator(input: ParseStream<'_>) -> Option<syn::Error> {
    let (count, message) = if input.peek(Token![=]) && input.peek2(Token![<]) {
        (2, "write `<=` for \"at most\"")
    } else if input.peek(Token![=]) && input.peek2(Token![:]) {
        (3, "write `==`; it evaluates arithmetic on both sides")
    } else if input.peek(Token![=>]) {
        (2, "write `>=` for \"at least\", or `if condition { goals }` for a choice")
    } else if input.peek(Token![=]) && !input.peek(Token![==]) {
        (1, "write `==` to unify two terms")
    } else if peek_word(input, "is") {
        (1, "write `==` instead of `is`; arithmetic is evaluated wherever it stands")
    } else if peek_word(input, "mod") {
        (1, "write `%` for the remainder")
    } else if peek_word(input, "and") {
        (1, "write `,` for \"and\"")
    } else if input.peek(Token![if]) {
        (1, "write `,` before a further goal, as in `[x for x in xs, x > 0]`")
    } else if peek_word(input, "or") {
        (1, "write `|` for \"or\"")
    } else if input.peek(Token![<]) && input.peek2(Token![>]) {
        (2, "write `!=` for \"differs from\"")
    } else if input.peek(Token![as]) || input.peek(Token![^]) || input.peek(Token![?]) || input.peek(token::Bracket) {
        (1, "this is Rust; put the whole expression in braces, as in `{ xs[0] as u8 }`")
    } else if input.peek(Token![->]) {
        (2, "write `if condition { goals } else { goals }` instead of `->`")
    } else if input.peek(Token![&&]) {
        (2, "write `,` for \"and\"")
    } else if input.peek(Token![||]) {
        (2, "write `|` for \"or\"")
    } else if input.peek(Token![.]) && (input.peek2(Ident::peek_any) || input.peek2(LitInt)) && !input.peek(Token![..])
    {
        (2, "methods and fields are Rust; put the expression in braces, as in `{ xs.len() }`")
    } else if input.peek(Token![.]) && !input.peek(Token![..]) {
        (1, "remove the full stop")
    } else {
        return None;
    };
    Some(marks(input, count, message))
}

/// The error for whatever follows a whole goal and should not.
pub fn after_goal(input: ParseStream<'_>, expected: &str) -> syn::Error {
    if input.peek(Token![;]) {
        return semicolon_as_or(input.span());
    }
    operator(input).unwrap_or_else(|| syn::Error::new(input.span(), format!("expected {expected} before this")))
}

pub fn after_head(input: ParseStream<'_>) -> syn::Error {
    if input.peek(Token![<-]) {
        marks(input, if input.peek3(Token![-]) { 3 } else { 2 }, "write `:-` between a head and its body")
    } else if input.peek(Token![->]) {
        marks(input, 2, "write `-->` for a grammar rule, `=` for a function's result, or `:-` before a body")
    } else if input.peek(Token![.]) {
        after_goal(input, "`;`")
    } else {
        syn::Error::new(input.span(), "expected `;` or `:-` before this")
    }
}

/// An item that begins with these tokens, and belongs to Rust or Prolog.
pub fn foreign_item(tokens: &[TokenTree]) -> Option<syn::Error> {
    const RUST: [&str; 8] = ["use", "struct", "enum", "type", "const", "static", "impl", "mod"];
    let message = match tokens {
        [TokenTree::Ident(word), TokenTree::Ident(_), ..] if RUST.iter().any(|keyword| word == keyword) => {
            "a Rust item stands outside `logic!`, where clauses can still use it"
        }
        [TokenTree::Punct(mark), ..] if mark.as_char() == '%' => "a comment begins with `//`",
        _ => return None,
    };
    Some(syn::Error::new(tokens[0].span(), message))
}

pub fn head_without_arguments(name: &Ident, input: ParseStream<'_>) -> syn::Error {
    let message = if input.peek(Token![::]) {
        "a clause stands in the block that declares its relation, so its head is a plain name".to_owned()
    } else if name == "pub" {
        "`pub` goes on the declaration, not on a clause".to_owned()
    } else {
        format!("a head needs parentheses, even with no arguments: `{name}()`")
    };
    syn::Error::new(name.span(), message)
}

pub fn capitalised_variable(name: &Ident) -> syn::Error {
    let mut lower = String::new();
    let mut after_lower = false;
    for c in name.unraw().to_string().chars() {
        lower.extend((after_lower && c.is_uppercase()).then_some('_'));
        lower.extend(c.to_lowercase());
        after_lower = c.is_lowercase();
    }
    // Prolog's `XS` is short, and Rust's constants seldom are.
    if name.to_string().chars().count() > 2 && !name.to_string().contains(char::is_lowercase) {
        let message = format!("a Rust constant goes in braces: write `{{ {name} }}`\nfor a variable, write `{lower}`");
        return syn::Error::new(name.span(), message);
    }
    let message = format!(
        "variables start with a small letter: write `{lower}`\n\
         for a variant write `Enum::{name}`, for a unit struct `{name} {{}}`, and for a constant `{{ {name} }}`"
    );
    syn::Error::new(name.span(), message)
}

/// `[H|T]`, which is found first so that its capital letters are not blamed instead.
pub fn prolog_list(input: ParseStream<'_>) -> Option<syn::Error> {
    let (content, span, _) = input.cursor().group(Delimiter::Bracket)?;
    let tokens: Vec<TokenTree> = content.token_stream().into_iter().collect();
    let bars = tokens.iter().filter(|token| matches!(token, TokenTree::Punct(bar) if bar.as_char() == '|')).count();
    let has_goals = tokens.iter().any(|token| matches!(token, TokenTree::Ident(word) if word == "for" || word == "if"));
    // A lambda has two bars.
    (bars == 1 && !has_goals)
        .then(|| syn::Error::new(span.join(), "write `[head, ..tail]` for a list's first element and its rest"))
}
