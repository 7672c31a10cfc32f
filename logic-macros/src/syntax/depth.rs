//! Limits on nesting, checked on the tokens before any parser recurses into them.

use proc_macro2::{Span, TokenStream, TokenTree};

/// How deep brackets, operators, goals and types may nest. Every later pass recurses this deep.
pub const MAX_DEPTH: usize = 64;

pub fn too_deep(span: Span) -> syn::Error {
    let message = format!(
        "this is nested more than {MAX_DEPTH} levels deep; give a part of it a name with `==`, or build it in Rust"
    );
    syn::Error::new(span, message)
}

pub fn check_brackets(tokens: impl IntoIterator<Item = TokenTree>) -> syn::Result<()> {
    let mut pending: Vec<(usize, TokenTree)> = tokens.into_iter().map(|token| (0, token)).collect();
    while let Some((depth, token)) = pending.pop() {
        if let TokenTree::Group(group) = token {
            if depth >= MAX_DEPTH {
                return Err(too_deep(group.span_open()));
            }
            pending.extend(group.stream().into_iter().map(|token| (depth + 1, token)));
        }
    }
    Ok(())
}

/// For a type, a declaration or another piece that syn will parse.
pub fn check_rust(tokens: impl IntoIterator<Item = TokenTree>) -> syn::Result<()> {
    let message = format!("this is nested more than {MAX_DEPTH} levels deep; give a part of it a name of its own");
    exceeds(tokens.into_iter().collect(), MAX_DEPTH).map_or(Ok(()), |span| Err(syn::Error::new(span, message)))
}

/// Where Rust syntax may first nest deeper than `limit`. Rust also nests without brackets, as in
/// `&&&T` and `a + b + c`, so every operator since the last separator counts as a level.
pub fn exceeds(tokens: TokenStream, limit: usize) -> Option<Span> {
    let (mut operators, mut angles, mut bars) = (0, 0, 0);
    let (mut previous, mut after_word) = (' ', false);
    for token in tokens {
        let mark = if let TokenTree::Punct(punct) = &token { punct.as_char() } else { ' ' };
        let is_word = matches!(token, TokenTree::Ident(_));
        match (previous, mark) {
            (_, ';') | ('=', '>') => (operators, angles, bars) = (0, 0, 0),
            (_, ',') if angles == 0 && bars % 2 == 0 => operators = 0,
            (_, ',' | ':' | '#') | ('#', ' ') => {}
            (_, '<') => angles += 1,
            (_, '>') if angles > 0 && previous != '-' => angles -= 1,
            (_, ' ') if matches!(token, TokenTree::Literal(_)) || is_word && !after_word => {}
            _ => (operators, bars) = (operators + 1, bars + usize::from(mark == '|')),
        }
        let Some(left) = limit.checked_sub(operators + angles) else { return Some(token.span()) };
        if let TokenTree::Group(group) = &token
            && let Some(span) = exceeds(group.stream(), left)
        {
            return Some(span);
        }
        (previous, after_word) = (mark, is_word);
    }
    None
}
