//! Terms.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream};
use quote::quote;
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::parse::discouraged::AnyDelimiter;
use syn::{Lifetime, Lit, Member, Path, Token, Type, token};

use super::{Context, aggregate, annotation, goal, habits, is_capitalised, is_reserved, literal, path, place};
use crate::report::Extent;
use crate::syntax::rust_block::{FreeNames, free_names};
use crate::syntax::{Builtin, Call, Constructor, Operator, RustBlock, Style, Term, TermKind, Var};

pub fn parse(input: ParseStream<'_>, context: Context) -> syn::Result<Term> {
    binary(input, Context { grammar: false, ..context.deeper(input)? }, false)
}

/// A sum, or with `tight` a product.
fn binary(input: ParseStream<'_>, mut context: Context, tight: bool) -> syn::Result<Term> {
    let operand = |context| if tight { unary(input, context) } else { binary(input, context, true) };
    let mut left = operand(context)?;
    loop {
        let operator = match input.cursor().punct().map(|(punct, _)| punct.as_char()) {
            Some('+') if !tight => Operator::Add,
            Some('-') if !tight && !input.peek(Token![->]) => Operator::Sub,
            Some('*') if tight => Operator::Mul,
            Some('/') if tight => Operator::Div,
            Some('%') if tight => Operator::Rem,
            _ => return Ok(left),
        };
        context = context.deeper(input)?;
        input.parse::<proc_macro2::Punct>()?;
        let right = operand(context)?;
        left =
            Term { extent: left.extent.to(right.extent), kind: TermKind::Arithmetic(operator, vec![left, right], 0) };
    }
}

fn unary(input: ParseStream<'_>, context: Context) -> syn::Result<Term> {
    if is_whole_fragment(input) {
        let mut term = fragment(input, |content| whole(content, context, "the end of this term"))?;
        if let (TermKind::Var(var), true) = (&mut term.kind, context.query) {
            var.suffix.extend(place::fields(input)?);
        }
        return Ok(term);
    }
    let Some(minus) = input.parse::<Option<Token![-]>>()? else { return primary(input, context) };
    if input.cursor().literal().is_some() && !is_whole_fragment(input) {
        return literal::term(input.parse()?, Some(minus.span));
    }
    let operand = unary(input, context.deeper(input)?)?;
    Ok(Term {
        extent: Extent::from(minus.span).to(operand.extent),
        kind: TermKind::Arithmetic(Operator::Neg, vec![operand], 0),
    })
}

/// Whether a `macro_rules!` fragment comes next that is not just the path of a call.
pub fn is_whole_fragment(input: ParseStream<'_>) -> bool {
    input.cursor().group(Delimiter::None).is_some_and(|(_, _, rest)| {
        rest.group(Delimiter::Parenthesis).is_none()
            && rest.punct().is_none_or(|(next, after)| {
                next.as_char() != ':' || after.punct().is_none_or(|(colon, _)| colon.as_char() != ':')
            })
    })
}

pub fn fragment<T>(input: ParseStream<'_>, parser: impl FnOnce(ParseStream<'_>) -> syn::Result<T>) -> syn::Result<T> {
    parser(&input.parse_any_delimiter()?.2)
}

fn whole(content: ParseStream<'_>, context: Context, expected: &str) -> syn::Result<Term> {
    let term = parse(content, context.inside_brackets())?;
    if content.is_empty() { Ok(term) } else { Err(unexpected(content, expected)) }
}

fn unexpected(input: ParseStream<'_>, expected: &str) -> syn::Error {
    habits::operator(input).unwrap_or_else(|| input.error(format!("expected {expected}")))
}

fn primary(input: ParseStream<'_>, context: Context) -> syn::Result<Term> {
    let start = Extent::from(input.span());
    if input.peek(Lit) {
        literal::term(input.parse()?, None)
    } else if input.cursor().lifetime().is_some() {
        symbol(input, context)
    } else if input.peek(token::Bracket) {
        list(input, context)
    } else if input.peek(token::Paren) {
        parenthesised(input, context)
    } else if input.peek(token::Brace) {
        let group: Group = input.parse()?;
        let FreeNames { certain, doubtful } = free_names(&group);
        let reads = certain.iter().chain(&doubtful).map(|name| (Var::new(name.clone()), 0)).collect();
        let copied = context.query.then(|| place::copied(&group)).flatten().map(Box::new);
        Ok(Term {
            extent: start,
            kind: TermKind::Rust(RustBlock { group, reads, doubtful, borrowed: Vec::new(), copied, slot: 0 }),
        })
    } else if input.peek(Token![if]) {
        conditional(input, context)
    } else if input.peek(Token![|]) {
        lambda(input, context)
    } else if input.peek(Token![_]) || context.query && input.peek(Token![self]) && !input.peek2(Token![::]) {
        variable(input.call(Ident::parse_any)?, input, context)
    } else if input.peek(Token![&]) || input.peek(Token![*]) {
        Err(input.error("terms have no references; write the value by itself"))
    } else if input.peek(syn::Ident) || input.peek(Token![::]) || input.peek(Ident::peek_any) && input.peek2(Token![::])
    {
        named(input, context)
    } else {
        Err(input.error("expected a term"))
    }
}

/// In a query, with any fields that follow.
fn variable(name: Ident, input: ParseStream<'_>, context: Context) -> syn::Result<Term> {
    let suffix = if context.query { place::fields(input)? } else { TokenStream::new() };
    Ok(Term { extent: Extent::of(quote!(#name #suffix)), kind: TermKind::Var(Var { suffix, ..Var::new(name) }) })
}

fn symbol(input: ParseStream<'_>, context: Context) -> syn::Result<Term> {
    let name = input.call(Lifetime::parse_any)?;
    let (mut args, mut extent) = (Vec::new(), Extent(name.apostrophe, name.ident.span()));
    if input.peek(token::Paren) {
        (args, extent.1) = closed_arguments(input, context, "a free-form structure")?;
    }
    Ok(Term { kind: TermKind::Symbol(name.ident.unraw().to_string(), args), extent })
}

/// `(a, b)` or `(a, b, ..)`: the terms, the dots, and the parentheses.
pub fn arguments(input: ParseStream<'_>, context: Context) -> syn::Result<(Vec<Term>, Option<Span>, Span)> {
    let content;
    let span = syn::parenthesized!(content in input).span.join();
    let mut args = Vec::new();
    while !content.is_empty() && !content.peek(Token![..]) {
        args.push(parse(&content, context.inside_brackets())?);
        if content.peek(Token![:]) {
            return Err(content.error("an annotation needs its own parentheses, as in `(x: i64)`"));
        }
        separator(&content, "`,` or `)`")?;
    }
    Ok((args, final_dots(&content)?, span))
}

fn closed_arguments(input: ParseStream<'_>, context: Context, what: &str) -> syn::Result<(Vec<Term>, Span)> {
    match arguments(input, context)? {
        (args, None, span) => Ok((args, span)),
        (_, Some(dots), _) => {
            Err(syn::Error::new(dots, format!("{what} gives every argument; write `_` for one that does not matter")))
        }
    }
}

fn separator(content: ParseStream<'_>, expected: &str) -> syn::Result<()> {
    if content.is_empty() || content.parse::<Option<Token![,]>>()?.is_some() {
        Ok(())
    } else {
        Err(unexpected(content, expected))
    }
}

fn final_dots(content: ParseStream<'_>) -> syn::Result<Option<Span>> {
    let dots = content.parse::<Option<Token![..]>>()?.map(|dots| dots.spans[0]);
    content.parse::<Option<Token![,]>>()?;
    if content.is_empty() { Ok(dots) } else { Err(content.error("nothing can follow `..` here")) }
}

fn list(input: ParseStream<'_>, outer: Context) -> syn::Result<Term> {
    if let Some(error) = habits::prolog_list(input) {
        return Err(error);
    }
    let inner;
    let extent = Extent::from(syn::bracketed!(inner in input).span.join());
    let (mut elements, mut tail) = (Vec::new(), None);
    let context = outer.inside_brackets();
    while !inner.is_empty() && !inner.peek(Token![..]) {
        let element = parse(&inner, context)?;
        if elements.is_empty() && inner.parse::<Option<Token![for]>>()?.is_some() {
            let goal = goal::enclosed(&inner, extent.0, context)?;
            let (aggregate, end) = aggregate::parse(input)?.unzip();
            let kind = TermKind::Collect(Box::new(element), Box::new(goal), aggregate.map(|aggregate| (aggregate, 0)));
            return Ok(Term { kind, extent: Extent(extent.0, end.unwrap_or(extent.1)) });
        }
        elements.push(element);
        if inner.peek(Token![..]) {
            return Err(inner.error("write `, ..rest` for the rest of a list, or `[x for x in a..b]` for a range"));
        }
        separator(&inner, "`,` or `]`")?;
    }
    if let Some(dots) = inner.parse::<Option<Token![..]>>()? {
        let rest = if inner.is_empty() { Term::var(Ident::new("_", dots.spans[0])) } else { parse(&inner, context)? };
        inner.parse::<Option<Token![,]>>()?;
        if !inner.is_empty() {
            return Err(inner.error("the rest of a list comes last; use `append` to join lists"));
        }
        tail = Some(Box::new(rest));
    }
    Ok(Term { kind: TermKind::List(elements, tail), extent })
}

fn parenthesised(input: ParseStream<'_>, context: Context) -> syn::Result<Term> {
    let content;
    let extent = Extent::from(syn::parenthesized!(content in input).span.join());
    let mut elements = Vec::new();
    while !content.is_empty() {
        let mut element = parse(&content, context.inside_brackets())?;
        if let Some(ty) = annotation(&content)? {
            element = annotated(element, ty)?;
        }
        if elements.is_empty() && content.is_empty() {
            return Ok(element);
        }
        elements.push(element);
        separator(&content, "`,` or `)`")?;
    }
    if elements.len() > 12 {
        return Err(extent.error("a tuple has 12 elements at most; use a struct or a list"));
    }
    Ok(Term { kind: TermKind::Tuple(elements), extent })
}

fn annotated(term: Term, ty: Type) -> syn::Result<Term> {
    crate::types::validate_annotation(&ty)?;
    Ok(Term { extent: term.extent.to(Extent::of(&ty)), kind: TermKind::Annotated(Box::new(term), Box::new(ty)) })
}

fn conditional(input: ParseStream<'_>, context: Context) -> syn::Result<Term> {
    let start = Extent::from(input.parse::<Token![if]>()?.span);
    let condition = goal::parse(input, Context { condition: true, ..context })?;
    let branch = || {
        let content;
        let span = syn::braced!(content in input).span.join();
        Ok::<_, syn::Error>((whole(&content, context, "one term in a branch; Rust needs braces of its own")?, span))
    };
    let (then, end) = branch()?;
    if input.parse::<Option<Token![else]>>()?.is_none() {
        return Err(start.to(end).error("an `if` that is a term needs an `else`"));
    }
    let (otherwise, end) = if input.peek(Token![if]) {
        let term = conditional(input, context.deeper(input)?)?;
        let end = term.extent.1;
        (term, end)
    } else {
        branch()?
    };
    Ok(Term { kind: TermKind::If(Box::new(condition), Box::new(then), Box::new(otherwise)), extent: start.to(end) })
}

/// `|a, b: B|`.
pub fn parameters(input: ParseStream<'_>) -> syn::Result<Vec<(Ident, Option<Type>)>> {
    let mut parameters: Vec<(Ident, Option<Type>)> = Vec::new();
    input.parse::<Token![|]>()?;
    while !input.peek(Token![|]) {
        if !input.peek(syn::Ident) && !input.peek(Token![_]) {
            return Err(input.error("expected the name of a parameter; match its shape with `==` in the body"));
        }
        let name = variable_name(input.call(Ident::parse_any)?)?;
        if name != "_" && parameters.iter().any(|(other, _)| *other == name) {
            return Err(Extent::from(&name).error(format!("the parameter `{name}` is named twice")));
        }
        parameters.push((name, annotation(input)?));
        if !input.peek(Token![|]) {
            input.parse::<Token![,]>()?;
        }
    }
    input.parse::<Token![|]>()?;
    Ok(parameters)
}

fn lambda(input: ParseStream<'_>, context: Context) -> syn::Result<Term> {
    let start = Extent::from(input.span());
    let parameter = |(name, ty): (Ident, Option<Type>)| ty.into_iter().try_fold(Term::var(name), annotated);
    let parameters = parameters(input)?.into_iter().map(parameter).collect::<syn::Result<_>>()?;
    let body = goal::single(input, context)?;
    Ok(Term { extent: start.to(body.extent), kind: TermKind::Lambda(parameters, Box::new(body)) })
}

fn variable_name(name: Ident) -> syn::Result<Ident> {
    if is_capitalised(&name) {
        Err(habits::capitalised_variable(&name))
    } else if is_reserved(&name) {
        Err(Extent::from(&name).error(format!("`{name}` is a reserved word, and begins a goal")))
    } else {
        Ok(name)
    }
}

/// A variable, call or constructor.
fn named(input: ParseStream<'_>, context: Context) -> syn::Result<Term> {
    let path = path::parse(input)?;
    let (mut extent, name) = (Extent::of(&path), path.get_ident().cloned());
    if input.peek(Token![!]) && !input.peek(Token![!=]) {
        return Err(extent.to(input.span()).error("a macro is Rust; put it in braces, or write a list as `[a, b]`"));
    }
    if let Some((builtin, ty)) = path::builtin(&path) {
        let mut args = Vec::new();
        if input.peek(token::Paren) {
            (args, extent.1) = closed_arguments(input, context, "this constructor")?;
        }
        if args.len() != usize::from(builtin != Builtin::None) {
            return Err(extent.error("write `None`, `Some(x)`, `Ok(x)` or `Err(e)`"));
        }
        let term = Term { kind: TermKind::Builtin(builtin, args), extent };
        return ty.into_iter().try_fold(term, annotated).map(|term| Term { extent, ..term });
    }
    if path.segments.len() > 1
        && crate::types::is_primitive(&path.segments[0].ident)
        && is_capitalised(&path.segments[1].ident)
    {
        return Err(extent.error(format!("a constant is Rust; write `{{ {} }}`", crate::syntax::print::tokens(&path))));
    }
    let has_fields = input.peek(token::Brace) && !context.condition;
    let is_constructor = path.segments.last().is_some_and(|segment| is_capitalised(&segment.ident));
    if is_constructor && (name.is_none() || has_fields || input.peek(token::Paren)) {
        return constructor(path, input, context);
    }
    if !input.peek(token::Paren) {
        let bare = || extent.error("expected arguments; to pass a relation as a value, write `(..)` after its name");
        return variable(variable_name(name.ok_or_else(bare)?)?, input, context);
    }
    if let Some(pointer) = path.segments.first().filter(|first| crate::types::is_pointer(&first.ident)) {
        return Err(extent.error(format!("`{}` is transparent in a term; write the value by itself", pointer.ident)));
    }
    if path.segments.iter().rev().nth(1).is_some_and(|owner| ["String", "Vec"].iter().any(|name| owner.ident == name)) {
        return Err(extent.error("this call is Rust; write a string or a list by itself, or put the call in braces"));
    }
    if let Some(typed) = path.segments.iter().find(|segment| !segment.arguments.is_none()) {
        let message =
            "only a constructor takes type arguments; annotate a term, as in `(x: i64)`, or put Rust in braces";
        return Err(Extent::of(&typed.arguments).error(message));
    }
    name.map(variable_name).transpose()?;
    let (args, open, end) = arguments(input, context)?;
    let call = Call { path, variable: None, args, nonterminal: false, is_checked: false, slot: 0 };
    Ok(Term {
        kind: if open.is_some() { TermKind::Partial(call) } else { TermKind::Call(call) },
        extent: extent.to(end),
    })
}

fn constructor(path: Path, input: ParseStream<'_>, context: Context) -> syn::Result<Term> {
    let mut extent = Extent::of(&path);
    let mut constructor =
        Constructor { path, style: Style::Unit, members: Vec::new(), fields: Vec::new(), open: false, slot: 0 };
    if input.peek(token::Paren) {
        let (fields, open, end) = arguments(input, context)?;
        let members = (0..fields.len()).map(Member::from).collect();
        (constructor, extent.1) =
            (Constructor { style: Style::Tuple, members, fields, open: open.is_some(), ..constructor }, end);
    } else if input.peek(token::Brace) && !context.condition {
        let content;
        extent.1 = syn::braced!(content in input).span.join();
        while !content.is_empty() && !content.peek(Token![..]) {
            let member: Member = content.parse()?;
            let field = match (&member, content.parse::<Option<Token![:]>>()?) {
                (Member::Named(name), None) => Term::var(variable_name(name.clone())?),
                _ => parse(&content, context)?,
            };
            constructor.members.push(member);
            constructor.fields.push(field);
            separator(&content, "`,` or `}`")?;
        }
        (constructor.style, constructor.open) = (Style::Named, final_dots(&content)?.is_some());
    }
    Ok(Term { kind: TermKind::Constructor(constructor), extent })
}
