//! Cutting a block into declarations and clauses, even where a `;` is missing or is a `.`.

use proc_macro2::{Delimiter, Spacing, Span, TokenStream, TokenTree};

use super::{MAX_DEPTH, too_deep};
use crate::report::Report;

pub struct Item {
    pub tokens: Vec<TokenTree>,
    /// Its `;`, or what stands for one.
    pub end: Span,
    /// Its ending was wrong, and has been reported.
    pub blamed: bool,
}

const KEYWORDS: [&str; 4] = ["rel", "facts", "fun", "grammar"];

fn is_punct(token: Option<&TokenTree>, c: char) -> bool {
    matches!(token, Some(TokenTree::Punct(punct)) if punct.as_char() == c)
}

fn is_word(token: Option<&TokenTree>, words: &[&str]) -> bool {
    matches!(token, Some(TokenTree::Ident(ident)) if words.iter().any(|word| ident == word))
}

/// How many tokens of attributes and visibility there are at the start.
fn preamble(tokens: &[TokenTree]) -> usize {
    let mut at = 0;
    loop {
        at += match (tokens.get(at), tokens.get(at + 1)) {
            (hash, Some(TokenTree::Group(_))) if is_punct(hash, '#') => 2,
            (word, Some(TokenTree::Group(group)))
                if is_word(word, &["pub"]) && group.delimiter() == Delimiter::Parenthesis =>
            {
                2
            }
            (word, _) if is_word(word, &["pub"]) => 1,
            // A `$vis` from a `macro_rules!`.
            (Some(TokenTree::Group(group)), _)
                if group.delimiter() == Delimiter::None && preamble_only(group.stream()) =>
            {
                1
            }
            _ => return at,
        };
    }
}

fn preamble_only(tokens: TokenStream) -> bool {
    let first = tokens.into_iter().next();
    first.is_none() || is_word(first.as_ref(), &["pub"])
}

/// The keywords are only such before a name, so relations and variables may be called `rel`.
fn starts_declaration(tokens: &[TokenTree]) -> bool {
    let tokens = &tokens[preamble(tokens)..];
    let named = matches!(tokens.get(1), Some(TokenTree::Ident(name)) if name != "in" && name != "is");
    named && (is_word(tokens.first(), &KEYWORDS) || is_word(tokens.first(), &["lazy"]))
}

impl Item {
    /// Two words in a row can only be a declaration, if perhaps one with a wrong keyword.
    pub fn is_declaration(&self) -> bool {
        matches!(&self.tokens[preamble(&self.tokens)..], [TokenTree::Ident(_), TokenTree::Ident(_), ..])
    }

    /// Whether it has a `:-` or a `-->`.
    pub fn has_neck(&self) -> bool {
        self.tokens
            .windows(2)
            .any(|pair| (is_punct(pair.first(), ':') || is_punct(pair.first(), '-')) && is_punct(pair.get(1), '-'))
    }
}

/// Whether the token at `at` is a Prolog full stop. `1.` is one token, a float.
fn is_full_stop(tokens: &[TokenTree], at: usize) -> bool {
    let ends_item = match tokens.get(at + 1) {
        None => true,
        Some(TokenTree::Ident(word)) => word != "in",
        next => is_punct(next, '#'),
    };
    match &tokens[at] {
        TokenTree::Literal(literal) => ends_item && literal.to_string().ends_with('.'),
        TokenTree::Punct(dot) if dot.as_char() == '.' && dot.spacing() == Spacing::Alone => {
            let before = at.checked_sub(1).map(|before| &tokens[before]);
            // `x.len()` is a Rust habit, which the term parser explains.
            let is_method = matches!(before, Some(TokenTree::Ident(_))) && touches(dot.span(), tokens.get(at + 1));
            (ends_item || is_punct(tokens.get(at + 1), ';')) && !is_punct(before, '.') && !is_method
        }
        _ => false,
    }
}

fn touches(span: Span, next: Option<&TokenTree>) -> bool {
    let adjacent = |next: &TokenTree| {
        let (end, start) = (span.unwrap().end(), next.span().unwrap().start());
        (end.line(), end.column()) == (start.line(), start.column())
    };
    proc_macro::is_available() && next.is_some_and(adjacent)
}

pub fn items(input: TokenStream, report: &mut Report) -> Vec<Item> {
    let tokens: Vec<TokenTree> = input.into_iter().collect();
    let (mut items, mut current) = (Vec::new(), Vec::new());
    for (at, token) in tokens.iter().enumerate() {
        let mut blamed = false;
        if is_full_stop(&tokens, at) {
            report.error(token.span(), "a clause ends with `;`, not with a full stop");
            if let TokenTree::Literal(number) = token {
                let mut integer: proc_macro2::Literal =
                    number.to_string().trim_end_matches('.').parse().unwrap_or_else(|_| number.clone());
                integer.set_span(number.span());
                current.push(integer.into());
            }
        } else if !is_punct(Some(token), ';') {
            current.push(token.clone());
            let has_begun = current.len() > preamble(&current)
                && !is_word(current.last(), &["lazy"])
                && !is_word(current.last(), &KEYWORDS);
            let is_unended = at + 1 == tokens.len()
                || has_begun && !is_punct(Some(token), '#') && starts_declaration(&tokens[at + 1..]);
            if !is_unended {
                continue;
            }
            report.error(token.span(), "expected `;` after this");
            blamed = true;
        }
        if !current.is_empty() {
            items.push(Item { tokens: std::mem::take(&mut current), end: token.span(), blamed });
        }
    }
    items
}

/// Refuses deep brackets before any parser recurses into them.
pub fn check_depth(tokens: impl IntoIterator<Item = TokenTree>) -> syn::Result<()> {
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
