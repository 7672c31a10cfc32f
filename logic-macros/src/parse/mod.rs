//! From tokens to the syntax tree. A block is cut into items first, so an error loses only one.

mod declaration;
mod goal;
mod habits;
mod split;
mod term;

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Token, Type};

use self::split::Item;
use crate::ast::{Clause, Declaration, Form, Goal, Query, Term, Var};
use crate::report::{Extent, Report, location};

/// How deep brackets, operators and goals may nest. Every later pass recurses this deep.
pub const MAX_DEPTH: usize = 64;

/// Where the parser is.
#[derive(Clone, Copy, Default)]
struct Context {
    depth: usize,
    /// In a condition, where a brace begins the branch rather than a struct's fields.
    condition: bool,
    /// Among the items of a grammar rule.
    grammar: bool,
}

impl Context {
    fn deeper(self, input: ParseStream<'_>) -> syn::Result<Self> {
        if self.depth >= MAX_DEPTH { Err(too_deep(input.span())) } else { Ok(Self { depth: self.depth + 1, ..self }) }
    }

    fn inside_brackets(self) -> Self {
        Self { condition: false, ..self }
    }
}

fn too_deep(span: Span) -> syn::Error {
    let message = format!(
        "this is nested more than {MAX_DEPTH} levels deep; give a part of it a name with `==`, or build it in Rust"
    );
    syn::Error::new(span, message)
}

/// The clauses of a block, and the names in those that could not be parsed.
pub struct Clauses {
    pub parsed: Vec<Clause>,
    pub damaged: Vec<Ident>,
}

pub fn block(input: TokenStream, report: &mut Report) -> (Vec<Declaration>, Clauses) {
    let (mut declarations, mut clauses) = (Vec::new(), Clauses { parsed: Vec::new(), damaged: Vec::new() });
    // The `;` of the previous item, if that is a rule.
    let mut semicolon: Option<Span> = None;
    for item in split::items(input, report) {
        let previous = semicolon.take();
        if item.is_declaration() {
            declarations.extend(declaration::parse(&item, report));
            continue;
        }
        let same_line =
            |span: &Span| item.tokens.first().is_some_and(|first| location(first.span()) == location(*span));
        let suspect = previous.filter(same_line).filter(|_| !item.has_neck());
        match parse_item(&item, clause) {
            Ok(mut clause) => {
                clause.after_semicolon = suspect;
                semicolon = (item.has_neck() || suspect.is_some()).then_some(item.end);
                clauses.parsed.push(clause);
                continue;
            }
            Err(_) if item.blamed => {}
            Err(error) => report.push(suspect.map_or(error, habits::semicolon_as_or)),
        }
        clauses.parsed.last_mut().into_iter().for_each(|before| before.blamed |= suspect.is_some());
        let name = |token: TokenTree| if let TokenTree::Ident(name) = token { Some(name) } else { None };
        clauses.damaged.extend(item.tokens.into_iter().filter_map(name));
    }
    (declarations, clauses)
}

pub use self::habits::semicolon_as_or;

/// Parses an item and its `;`, which gives an error at the end a place to point to.
fn parse_item<T>(item: &Item, parser: impl FnOnce(ParseStream<'_>) -> syn::Result<T>) -> syn::Result<T> {
    split::check_depth(item.tokens.iter().cloned())?;
    let end = quote::quote_spanned!(item.end=> ;);
    let whole = |input: ParseStream<'_>| {
        let value = parser(input)?;
        input.parse::<Token![;]>().map_err(|_| habits::after_goal(input, "`,`, `|` or `;`"))?;
        Ok(value)
    };
    whole.parse2(item.tokens.iter().cloned().chain(end).collect())
}

fn clause(input: ParseStream<'_>) -> syn::Result<Clause> {
    let allow_unreachable = declaration::clause_attributes(&input.call(Attribute::parse_outer)?)?;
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
        Form::Equation(term::parse(input, context)?)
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
    let start = input.clone().into_iter().next().map_or_else(Span::call_site, |token| token.span());
    let parsed = split::check_depth(input.clone())
        .and_then(|()| (|input: ParseStream<'_>| whole_query(input, start)).parse2(input));
    parsed.map_err(|error| report.push(error)).ok()
}

fn whole_query(input: ParseStream<'_>, start: Span) -> syn::Result<Query> {
    const USAGE: &str =
        "a query starts with its parameters, as in `query!(|x, y| goals)` or `query!(&facts, || goals)`";
    let mut facts = None;
    if !input.peek(Token![|]) {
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
        parameters.push((Var::new(name), ty));
    }
    let body = goal::parse(input, Context::default())?;
    input.parse::<Option<Token![,]>>()?;
    if !input.is_empty() {
        return Err(habits::after_goal(input, "`,` or `|`"));
    }
    let args = parameters.iter().map(|(var, _)| Term::var(var.name.clone())).collect();
    Ok(Query { facts, parameters, clause: Clause::new(Ident::new("query", start), args, Form::Rule, body) })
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
