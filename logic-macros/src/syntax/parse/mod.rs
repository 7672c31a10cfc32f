//! From tokens to the syntax tree. A block is cut into items first, so an error loses only one.

mod aggregate;
pub mod conditions;
mod declaration;
mod goal;
mod habits;
mod literal;
mod path;
mod place;
mod promise;
mod split;
mod table;
mod term;

use std::collections::HashSet;

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Token, Type};

pub use self::declaration::check_name;
pub use self::habits::semicolon_as_or;
use self::split::Item;
use super::depth::{self, MAX_DEPTH, too_deep};
use crate::report::{Extent, Report, location};
use crate::syntax::{Clause, Declaration, Form, Goal, Query, Term, Var};

/// Where the parser is.
#[derive(Clone, Copy, Default)]
struct Context {
    depth: usize,
    /// In a condition, where a brace begins the branch rather than a struct's fields.
    condition: bool,
    /// Among the items of a grammar rule.
    grammar: bool,
    /// In a query, where `self` is a Rust variable like any other.
    query: bool,
}

impl Context {
    fn deeper(self, input: ParseStream<'_>) -> syn::Result<Self> {
        if self.depth >= MAX_DEPTH { Err(too_deep(input.span())) } else { Ok(Self { depth: self.depth + 1, ..self }) }
    }

    fn inside_brackets(self) -> Self {
        Self { condition: false, ..self }
    }
}

/// The clauses of a block, and the names in those that could not be parsed or are left out.
#[derive(Default)]
pub struct Clauses {
    pub parsed: Vec<Clause>,
    pub damaged: HashSet<Ident>,
}

pub fn block(input: TokenStream, report: &mut Report) -> (Vec<Declaration>, Clauses) {
    let mut items = split::items(input, report);
    items.retain(|item| {
        let Some(error) = item.foreign() else { return true };
        if !item.blamed {
            report.push(error);
        }
        false
    });
    let mut declarations = declarations_in(&items, report);
    let joiners = split::items(declarations.iter().filter_map(table::joiner).collect(), report);
    declarations.extend(declarations_in(&joiners, report));
    items.extend(joiners);
    // No call of these can be parsed, and their declarations have been blamed for it.
    let misnamed: HashSet<&Ident> =
        declarations.iter().map(|declaration| &declaration.name).filter(|name| check_name(name).is_err()).collect();
    let mut clauses = Clauses::default();
    // The `;` of the previous item, if that is a rule.
    let mut semicolon: Option<Span> = None;
    for item in &items {
        let previous = semicolon.take();
        if item.is_declaration() {
            continue;
        }
        if conditions::is_left_out(item) {
            // Its relation may be left with no clauses.
            clauses.damaged.extend(item.names().next().cloned());
            continue;
        }
        let same_line =
            |span: &Span| item.tokens.first().is_some_and(|first| location(first.span()) == location(*span));
        let suspect = previous.filter(same_line).filter(|_| !item.has_neck());
        match parse_item(item, clause) {
            Ok(clause) => {
                semicolon = (item.has_neck() || suspect.is_some()).then_some(item.end);
                clauses.parsed.push(Clause { after_semicolon: suspect, blamed: item.blamed, ..clause });
                continue;
            }
            Err(_) if item.blamed || item.names().any(|name| misnamed.contains(name)) => {}
            Err(error) => report.push(suspect.map_or(error, semicolon_as_or)),
        }
        clauses.parsed.last_mut().into_iter().for_each(|before| before.blamed |= suspect.is_some());
        clauses.damaged.extend(item.names().cloned());
    }
    (declarations, clauses)
}

fn declarations_in(items: &[Item], report: &mut Report) -> Vec<Declaration> {
    items.iter().filter(|item| item.is_declaration()).filter_map(|item| declaration::parse(item, report)).collect()
}

/// Parses an item and its `;`, which gives an error at the end a place to point to.
fn parse_item<T>(item: &Item, parser: impl FnOnce(ParseStream<'_>) -> syn::Result<T>) -> syn::Result<T> {
    depth::check_brackets(item.tokens.iter().cloned())?;
    let end = quote::quote_spanned!(item.end=> ;);
    let whole = |input: ParseStream<'_>| {
        let value = parser(input)?;
        input.parse::<Token![;]>().map_err(|_| habits::after_goal(input, "`,`, `|` or `;`"))?;
        Ok(value)
    };
    whole.parse2(item.tokens.iter().cloned().chain(end).collect())
}

fn clause(input: ParseStream<'_>) -> syn::Result<Clause> {
    let allow_unreachable = declaration::clause_attributes(&attributes(input)?)?;
    let name = input
        .call(Ident::parse_any)
        .map_err(|_| input.error("expected a declaration such as `rel name(..);`, or a clause"))?;
    if !input.peek(syn::token::Paren) {
        return Err(habits::head_without_arguments(&name, input));
    }
    let context = Context::default();
    let (args, open, _) = term::arguments(input, context)?;
    if let Some(dots) = open {
        return Err(syn::Error::new(dots, "a head gives every argument; write `_` for one that does not matter"));
    }
    let is_equation = input.peek(Token![=]) && !input.peek(Token![=>]) && !input.peek(Token![==]);
    let form = if is_equation {
        input.parse::<Token![=]>()?;
        let result = term::parse(input, context)?;
        if input.peek(Token![<]) && !input.peek(Token![<-])
            || input.peek(Token![>])
            || input.peek(Token![==])
            || input.peek(Token![!=])
        {
            return Err(input.error("a comparison is a goal, not a value; write `if a < b { true } else { false }`"));
        }
        Form::Equation(result)
    } else if input.peek(Token![-]) && input.peek2(Token![->]) {
        input.parse::<Token![-]>()?;
        input.parse::<Token![->]>()?;
        Form::Grammar
    } else {
        Form::Rule
    };
    let body = if matches!(form, Form::Grammar) {
        goal::parse(input, Context { grammar: true, ..context })?
    } else if input.peek(Token![:]) && input.peek2(Token![-]) {
        input.parse::<Token![:]>()?;
        input.parse::<Token![-]>()?;
        goal::parse(input, context)?
    } else if input.peek(Token![;]) {
        Goal::and(Vec::new(), name.span().into())
    } else {
        return Err(habits::after_head(input));
    };
    Ok(Clause { allow_unreachable, ..Clause::new(name, args, form, body) })
}

pub fn query(input: TokenStream, report: &mut Report) -> Option<Query> {
    let mut tokens: Vec<TokenTree> = input.into_iter().collect();
    let start = tokens.first().map_or_else(Span::call_site, TokenTree::span);
    // A final comma gives an error at the end a place to point to.
    if let Some(last) = tokens.last().filter(|last| !matches!(last, TokenTree::Punct(mark) if mark.as_char() == ',')) {
        tokens.extend(quote::quote_spanned!(last.span()=> ,));
    }
    let parsed = depth::check_brackets(tokens.clone())
        .and_then(|()| (|input: ParseStream<'_>| whole_query(input, start)).parse2(tokens.into_iter().collect()));
    parsed.map_err(|error| report.push(error)).ok()
}

fn whole_query(input: ParseStream<'_>, start: Span) -> syn::Result<Query> {
    const USAGE: &str =
        "a query starts with its parameters, as in `query!(|x, y| goals)` or `query!(&facts, || goals)`";
    let mut facts = None;
    if !input.peek(Token![|]) {
        depth::check_rust(tokens_until(input, |mark, _| mark == '|'))?;
        let store = input.parse::<syn::Expr>().ok().filter(|_| input.peek(Token![,]) && input.peek2(Token![|]));
        facts = Some(quote::ToTokens::into_token_stream(store.ok_or_else(|| syn::Error::new(start, USAGE))?));
        input.parse::<Token![,]>()?;
    }
    let mut parameters: Vec<(Var, Option<Type>)> = Vec::new();
    for (name, ty) in term::parameters(input)? {
        if name == "_" {
            return Err(
                Extent::from(&name).error("a query's parameter needs a name; leave it out if its value is not wanted")
            );
        }
        ty.iter().try_for_each(crate::types::validate_annotation)?;
        parameters.push((Var::new(name), ty));
    }
    let body = goal::parse(input, Context { query: true, ..Context::default() })?;
    input.parse::<Option<Token![,]>>()?;
    if !input.is_empty() {
        return Err(habits::after_goal(input, "`,` or `|`"));
    }
    let args = parameters.iter().map(|(var, _)| Term::var(var.name.clone())).collect();
    Ok(Query { facts, parameters, clause: Clause::new(Ident::new("query", start), args, Form::Rule, body) })
}

/// The next tokens, up to a punctuation mark that `stops`, given how many `<` are open.
fn tokens_until(input: ParseStream<'_>, stops: impl Fn(char, usize) -> bool) -> impl Iterator<Item = TokenTree> {
    let mut angles = 0_usize;
    let tokens = std::iter::successors(input.cursor().token_tree(), |(_, rest)| rest.token_tree());
    tokens.map(|(token, _)| token).take_while(move |token| {
        let TokenTree::Punct(mark) = token else { return true };
        let mark = mark.as_char();
        angles = (angles + usize::from(mark == '<')).saturating_sub(usize::from(mark == '>'));
        !stops(mark, angles)
    })
}

/// The type after a `:`, if one comes next.
fn annotation(input: ParseStream<'_>) -> syn::Result<Option<Type>> {
    if input.parse::<Option<Token![:]>>()?.is_none() {
        return Ok(None);
    }
    depth::check_rust(tokens_until(input, |mark, angles| angles == 0 && matches!(mark, '|' | ',')))?;
    input.parse().map(Some)
}

fn attributes(input: ParseStream<'_>) -> syn::Result<Vec<Attribute>> {
    depth::check_rust(
        tokens_until(input, |mark, _| mark != '#').take_while(|token| !matches!(token, TokenTree::Ident(_))),
    )?;
    input.call(Attribute::parse_outer)
}

fn peek_word(input: ParseStream<'_>, word: &str) -> bool {
    input.cursor().ident().is_some_and(|(ident, _)| ident == word)
}

fn is_capitalised(name: &Ident) -> bool {
    name.unraw().to_string().starts_with(char::is_uppercase)
}

/// Words that begin a goal, and so cannot name anything.
fn is_reserved(name: &Ident) -> bool {
    ["not", "once", "refute", "assume"].iter().any(|word| name == word)
}
