//! Cutting a block into declarations and clauses, even where a `;` is missing or is a `.`.

use proc_macro2::{Delimiter, Ident, Spacing, Span, TokenStream, TokenTree};

use super::habits;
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

    /// The error for a Rust item or a Prolog comment, if this is one.
    pub fn foreign(&self) -> Option<syn::Error> {
        habits::foreign_item(&self.tokens[preamble(&self.tokens)..])
    }

    /// Its attributes and visibility.
    pub fn preamble(&self) -> &[TokenTree] {
        &self.tokens[..preamble(&self.tokens)]
    }

    pub fn names(&self) -> impl Iterator<Item = &Ident> {
        self.tokens.iter().filter_map(|token| if let TokenTree::Ident(name) = token { Some(name) } else { None })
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
            let is_method = is_aggregate(before, &tokens[at + 1..])
                || matches!(tokens.get(at + 1), Some(TokenTree::Ident(name)) if touches(dot.span(), name.span()));
            (ends_item || is_punct(tokens.get(at + 1), ';')) && !is_punct(before, '.') && !is_method
        }
        _ => false,
    }
}

/// Whether a dot stands as in `[…].sum()`. Another macro may have written that, so the spacing says nothing.
fn is_aggregate(before: Option<&TokenTree>, after: &[TokenTree]) -> bool {
    matches!(before, Some(TokenTree::Group(list)) if list.delimiter() == Delimiter::Bracket)
        && matches!(after, [TokenTree::Ident(_), TokenTree::Group(arguments), ..] if arguments.stream().is_empty())
}

fn touches(span: Span, next: Span) -> bool {
    let place = |span: proc_macro::Span| (span.line(), span.column());
    proc_macro::is_available() && place(span.unwrap().end()) == place(next.unwrap().start())
}

/// Whether `rest` begins with a head on a line of its own, although `item` ends in a whole term or
/// type. Only the indentation tells a missing `;` from a missing `,`.
fn starts_clause(item: &[TokenTree], rest: &[TokenTree]) -> bool {
    const LINKS: [&str; 11] = ["not", "once", "refute", "assume", "where", "if", "else", "in", "is", "over", "pub"];
    let ([first, .., last], [name @ TokenTree::Ident(_), TokenTree::Group(_), ..]) = (item, rest) else { return false };
    let is_whole = !matches!(last, TokenTree::Punct(_)) || is_punct(Some(last), '>') && starts_declaration(item);
    if !is_whole || is_word(Some(last), &LINKS) || is_word(Some(name), &LINKS) || !proc_macro::is_available() {
        return false;
    }
    let (first, last, name) = (first.span().unwrap(), last.span().unwrap(), name.span().unwrap());
    name.line() > last.end().line() && name.column() <= first.column()
}

pub fn items(input: TokenStream, report: &mut Report) -> Vec<Item> {
    let tokens: Vec<TokenTree> = input.into_iter().collect();
    let (mut items, mut current, mut has_begun) = (Vec::new(), Vec::new(), false);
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
            let (rest, is_keyword) =
                (&tokens[at + 1..], is_word(Some(token), &["lazy"]) || is_word(Some(token), &KEYWORDS));
            has_begun = has_begun || !is_punct(Some(token), '#') && current.len() > preamble(&current);
            let is_unended = rest.is_empty()
                || has_begun && !is_keyword && (starts_declaration(rest) || starts_clause(&current, rest));
            if !is_unended {
                continue;
            }
            let expected = if is_punct(Some(token), ',') { "another goal" } else { "`;`" };
            let end = if let TokenTree::Group(group) = token { group.span_close() } else { token.span() };
            report.push(
                habits::foreign_item(&current[preamble(&current)..])
                    .unwrap_or_else(|| syn::Error::new(end, format!("expected {expected} after this"))),
            );
            blamed = true;
        }
        has_begun = false;
        if !current.is_empty() {
            items.push(Item { tokens: std::mem::take(&mut current), end: token.span(), blamed });
        }
    }
    items
}
