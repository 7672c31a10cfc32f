//! `#[cfg]` on a clause.
//!
//! A macro cannot tell whether a condition holds. So the block is written out once for each outcome, under that condition, and
//! rustc expands only the copy that applies. That happens once for each different condition.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

use super::split::{self, Item};
use crate::report::Report;

/// The conditions that always hold and never do. They stand for those that have been decided.
const DECIDED: [&str; 2] = ["all()", "any()"];

/// What stands in the parentheses, if `token` is the brackets of a `cfg`.
fn condition(token: &TokenTree) -> Option<TokenStream> {
    let TokenTree::Group(brackets) = token else { return None };
    match &Vec::from_iter(brackets.stream())[..] {
        [TokenTree::Ident(name), TokenTree::Group(inside)] if name == "cfg" => Some(inside.stream()),
        _ => None,
    }
}

fn text(condition: &TokenStream) -> String {
    let text = condition.to_string();
    DECIDED.into_iter().find(|decided| text.replace(' ', "") == *decided).map_or(text, str::to_owned)
}

/// Those of a clause, each with the place of its brackets.
fn conditions(item: &Item) -> impl Iterator<Item = (usize, TokenStream)> {
    let attributes = if item.is_declaration() { &[] } else { item.preamble() };
    attributes.iter().enumerate().filter_map(|(at, token)| Some((at, condition(token)?)))
}

pub fn is_left_out(item: &Item) -> bool {
    conditions(item).any(|(_, condition)| text(&condition) == DECIDED[1])
}

/// The first condition on a clause that has not been decided, and the block if it holds and if it does not.
pub fn first_undecided(input: &TokenStream) -> Option<(TokenStream, [TokenStream; 2])> {
    input.clone().into_iter().find_map(|token| condition(&token))?;
    let mut report = Report::default();
    let items = split::items(input.clone(), &mut report);
    let mut all = items.iter().flat_map(conditions).map(|(_, condition)| condition);
    let open = all.find(|condition| !DECIDED.contains(&text(condition).as_str())).filter(|_| !report.has_errors())?;
    let block = |outcome: TokenStream| items.iter().map(|item| decided(item, &text(&open), &outcome)).collect();
    let blocks = [block(quote!(all())), block(quote!(any()))];
    Some((open, blocks))
}

fn decided(item: &Item, open: &str, outcome: &TokenStream) -> TokenStream {
    let mut tokens = item.tokens.clone();
    for (at, _) in conditions(item).filter(|(_, condition)| text(condition) == open) {
        tokens[at] = Group::new(Delimiter::Bracket, quote!(cfg(#outcome))).into();
    }
    tokens.into_iter().chain(quote_spanned!(item.end=> ;)).collect()
}
