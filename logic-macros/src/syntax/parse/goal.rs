//! Goals and grammar items.

use proc_macro2::{Delimiter, Ident, Span};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Token, token};

use super::{Context, habits, peek_word, term};
use crate::report::Extent;
use crate::syntax::{Comparison, Goal, GoalKind, Node, Term, TermKind};

/// Alternatives of conjunctions.
pub fn parse(input: ParseStream<'_>, context: Context) -> syn::Result<Goal> {
    let mut alternatives = vec![conjunction(input, context)?];
    while input.peek(Token![|]) && !input.peek(Token![||]) {
        input.parse::<Token![|]>()?;
        alternatives.push(conjunction(input, context)?);
    }
    let extent = alternatives[0].extent.to(alternatives[alternatives.len() - 1].extent);
    Ok(if alternatives.len() == 1 { alternatives.remove(0) } else { Goal { kind: GoalKind::Or(alternatives), extent } })
}

fn conjunction(input: ParseStream<'_>, context: Context) -> syn::Result<Goal> {
    let mut goals = vec![single(input, context)?];
    while input.parse::<Option<Token![,]>>()?.is_some() && !input.is_empty() {
        goals.push(single(input, context)?);
    }
    let extent = goals[0].extent.to(goals[goals.len() - 1].extent);
    Ok(Goal::and(goals, extent))
}

/// All of a bracketed group, in which nothing is `true`.
pub fn enclosed(content: ParseStream<'_>, span: Span, context: Context) -> syn::Result<Goal> {
    if content.is_empty() {
        return Ok(Goal::and(Vec::new(), span.into()));
    }
    let goal = parse(content, context.inside_brackets())?;
    if content.is_empty() { Ok(goal) } else { Err(habits::after_goal(content, "`,` or `|`")) }
}

fn braced(input: ParseStream<'_>, context: Context, after: &str) -> syn::Result<(Goal, Span)> {
    if !input.peek(token::Brace) {
        return Err(
            habits::operator(input).unwrap_or_else(|| input.error(format!("expected `{{ goals }}` after {after}")))
        );
    }
    let content;
    let span = syn::braced!(content in input).span.join();
    Ok((enclosed(&content, span, context)?, span))
}

/// Whether the next token is only the start of a term, because an operator follows it.
fn is_operand(input: ParseStream<'_>) -> bool {
    let Some((_, rest)) = input.cursor().token_tree() else { return false };
    let arrow = |(minus, rest): (proc_macro2::Punct, syn::buffer::Cursor<'_>)| {
        minus.as_char() == '-' && rest.punct().is_some_and(|(next, _)| next.as_char() == '>')
    };
    rest.punct().is_some_and(|(punct, _)| "=!<>+-*/%".contains(punct.as_char())) && !rest.punct().is_some_and(arrow)
        || rest.ident().is_some_and(|(word, _)| word == "in" || word == "is" || word == "within")
}

/// One goal, without a `,` or `|` outside brackets.
pub fn single(input: ParseStream<'_>, context: Context) -> syn::Result<Goal> {
    let (context, start) = (context.deeper(input)?, Extent::from(input.span()));
    let plain = Context { grammar: false, ..context };
    let prefixed = [("not", GoalKind::Not as fn(_) -> _), ("once", GoalKind::Once), ("refute", GoalKind::Refute)];
    if let Some((word, kind)) = prefixed.into_iter().find(|(word, _)| peek_word(input, word)) {
        require_where(input, context, word)?;
        input.parse::<Ident>()?;
        let inner = single(input, plain)?;
        return Ok(Goal { extent: start.to(inner.extent), kind: kind(Box::new(inner)) });
    }
    if input.peek(Token![where]) {
        if !context.grammar {
            return Err(input.error("`where` is only for grammar rules; write the goal by itself"));
        }
        input.parse::<Token![where]>()?;
        return single(input, plain);
    }
    if input.peek(Token![if]) {
        require_where(input, context, "if")?;
        return conditional(input, plain);
    }
    if input.peek(Token![for]) {
        return Err(input.error("a goal needs no `for`; write `x in range` or `x in list`"));
    }
    if input.peek(Token![match]) {
        return Err(input.error("there is no `match`; write a clause for each case, or `x == pattern, goals | ..`"));
    }
    if input.peek(Token![let]) {
        return Err(input.error("variables need no `let`; write `name == term`"));
    }
    if peek_word(input, "assume") {
        require_where(input, context, "assume")?;
        return assumption(input, plain);
    }
    if input.peek(Token![!]) && !input.peek(Token![!=]) {
        input.parse::<Token![!]>()?;
        if input.peek(Ident::peek_any) || input.peek(token::Paren) {
            return Err(start.error("write `not` to negate a goal; `!` by itself is the cut"));
        }
        return Ok(Goal { kind: GoalKind::Cut, extent: start });
    }
    if !is_operand(input) {
        if input.peek(token::Paren) {
            let content;
            let span = syn::parenthesized!(content in input).span.join();
            let goal = enclosed(&content, span, context)?;
            return Ok(if matches!(goal.kind, GoalKind::And(_) | GoalKind::Or(_)) {
                Goal { extent: span.into(), ..goal }
            } else {
                goal
            });
        }
        if term::is_whole_fragment(input) {
            return term::fragment(input, |content| enclosed(content, start.0, context));
        }
    }
    if input.is_empty() || input.peek(Token![;]) || input.peek(Token![,]) || input.peek(Token![|]) {
        return Err(input.error(if context.grammar {
            "expected a grammar item; `[]` reads nothing"
        } else {
            "expected a goal"
        }));
    }
    let left = term::parse(input, context)?;
    relation(left, input, context)
}

fn require_where(input: ParseStream<'_>, context: Context, word: &str) -> syn::Result<()> {
    if context.grammar {
        Err(input.error(format!("`{word}` reads no input; in a grammar rule write `where {word} ..`")))
    } else {
        Ok(())
    }
}

fn conditional(input: ParseStream<'_>, context: Context) -> syn::Result<Goal> {
    let start = Extent::from(input.parse::<Token![if]>()?.span);
    let condition = parse(input, Context { condition: true, ..context })?;
    if input.is_empty() || input.peek(Token![;]) {
        return Err(start.error("an `if` needs a branch in braces; a test is a goal by itself, without `if`"));
    }
    let (then, mut end) = braced(input, context, "the condition")?;
    let mut otherwise = None;
    if input.parse::<Option<Token![else]>>()?.is_some() {
        let goal;
        (goal, end) = if input.peek(Token![if]) {
            let goal = conditional(input, context.deeper(input)?)?;
            let end = goal.extent.1;
            (goal, end)
        } else {
            braced(input, context, "`else`")?
        };
        otherwise = Some(Box::new(goal));
    }
    Ok(Goal { kind: GoalKind::If(Box::new(condition), Box::new(then), otherwise), extent: start.to(end) })
}

fn assumption(input: ParseStream<'_>, context: Context) -> syn::Result<Goal> {
    let start = Extent::from(input.parse::<Ident>()?.span());
    let fact = term::parse(input, Context { condition: true, ..context })?;
    let TermKind::Call(call) = fact.kind else {
        return Err(fact.extent.error("expected a fact, as in `assume edge(a, b) { goals }`"));
    };
    let (body, end) = braced(input, context, "the assumed fact")?;
    Ok(Goal { kind: GoalKind::Assume(call, Box::new(body)), extent: start.to(end) })
}

/// No constraint can say that a function misses a value for any argument, so that is a negation.
fn disequality(a: Term, b: Term) -> GoalKind {
    let is_wildcard = |term: &Term| term.as_var().is_some_and(|var| var.name == "_");
    let mut pending = vec![(Node::Term(&a), false), (Node::Term(&b), false)];
    while let Some((node, in_call)) = pending.pop() {
        match node {
            Node::Term(term) if in_call && is_wildcard(term) => {
                let extent = a.extent.to(b.extent);
                return GoalKind::Not(Box::new(Goal { kind: GoalKind::Unify(a, b), extent }));
            }
            Node::Term(term) if !node.is_scope() => {
                let in_call = in_call || term.is_computed();
                pending.extend(node.children().into_iter().map(|child| (child, in_call)));
            }
            _ => {}
        }
    }
    GoalKind::Differ(a, b)
}

/// A goal that begins with the term `left`.
fn relation(left: Term, input: ParseStream<'_>, context: Context) -> syn::Result<Goal> {
    if let Some(error) = habits::operator(input) {
        return Err(error);
    }
    if input.parse::<Option<Token![in]>>()?.is_some() {
        return membership(left, input, context);
    }
    if peek_word(input, "within") {
        return domain(left, input, context);
    }
    let comparison = |comparison| move |a, b| GoalKind::Compare(comparison, a, b, 0);
    let kind: Box<dyn Fn(Term, Term) -> GoalKind> = if input.parse::<Option<Token![==]>>()?.is_some() {
        Box::new(GoalKind::Unify)
    } else if input.parse::<Option<Token![!=]>>()?.is_some() {
        Box::new(disequality)
    } else if input.parse::<Option<Token![<=]>>()?.is_some() {
        Box::new(comparison(Comparison::Le))
    } else if input.parse::<Option<Token![>=]>>()?.is_some() {
        Box::new(comparison(Comparison::Ge))
    } else if input.parse::<Option<Token![<]>>()?.is_some() {
        Box::new(comparison(Comparison::Lt))
    } else if input.parse::<Option<Token![>]>>()?.is_some() {
        Box::new(comparison(Comparison::Gt))
    } else {
        return term_as_goal(left, context);
    };
    let right = term::parse(input, context)?;
    if input.peek(Token![<]) || input.peek(Token![>]) || input.peek(Token![==]) {
        return Err(input.error("comparisons do not chain; write two goals, as in `a < b, b < c`"));
    }
    Ok(Goal { extent: left.extent.to(right.extent), kind: kind(left, right) })
}

fn membership(element: Term, input: ParseStream<'_>, context: Context) -> syn::Result<Goal> {
    let start = term::parse(input, context)?;
    let (first, mut last) = (element.extent, start.extent);
    if !input.peek(Token![..]) {
        return Ok(Goal { kind: GoalKind::In(element, start), extent: first.to(last) });
    }
    let inclusive = input.parse::<Option<Token![..=]>>()?.is_some();
    if !inclusive {
        last = Extent::of(input.parse::<Token![..]>()?);
    }
    let branch_follows = context.condition
        && input.peek(token::Brace)
        && input.cursor().group(Delimiter::Brace).is_some_and(|(_, _, rest)| rest.group(Delimiter::Brace).is_none());
    let is_open = !inclusive
        && (input.is_empty()
            || input.peek(Token![,])
            || input.peek(Token![;])
            || input.peek(Token![|])
            || branch_follows);
    let end = (!is_open).then(|| term::parse(input, context)).transpose()?;
    let extent = first.to(end.as_ref().map_or(last, |end| end.extent));
    Ok(Goal { kind: GoalKind::Range { element, start, end, inclusive, is_domain: false, slot: 0 }, extent })
}

fn domain(element: Term, input: ParseStream<'_>, context: Context) -> syn::Result<Goal> {
    input.parse::<Ident>()?;
    let mut goal = membership(element, input, context)?;
    match &mut goal.kind {
        GoalKind::Range { end: Some(_), is_domain, .. } => *is_domain = true,
        GoalKind::In(_, list) => {
            return Err(list
                .extent
                .error("`within` takes a range, as in `1..=9`; for a list, use `in` or `fd::element`"));
        }
        _ => return Err(goal.extent.error("a domain is finite; give the range an end, as in `1..=9`")),
    }
    Ok(goal)
}

fn term_as_goal(Term { kind, extent }: Term, context: Context) -> syn::Result<Goal> {
    let kind = match kind {
        TermKind::Call(call) => GoalKind::Call(crate::syntax::Call { nonterminal: context.grammar, ..call }),
        TermKind::Rust(block) => GoalKind::Rust(block),
        TermKind::Bool(true) => GoalKind::And(Vec::new()),
        TermKind::Bool(false) => GoalKind::Or(Vec::new()),
        TermKind::List(tokens, None) if context.grammar => GoalKind::Tokens(tokens),
        TermKind::String(text, _) if context.grammar => {
            GoalKind::Tokens(text.chars().map(|c| Term { kind: TermKind::Char(c), extent }).collect())
        }
        TermKind::Var(crate::syntax::Var { name, .. }) if context.grammar && name != "fail" => {
            return Err(extent.error(format!(
                "a name by itself is no grammar item; write `literal({name})`, from `logic_runtime::parse`, for the tokens in a list\n\
                 for one token write `[{name}]`, and for a nonterminal `{name}()`"
            )));
        }
        TermKind::Var(var) if var.name == "fail" => return Err(extent.error("write `false` for a goal that fails")),
        TermKind::Var(var) => {
            let name = var.name;
            return Err(extent.error(format!(
                "a name by itself is no goal; write `{name}()` for a call, or `{name} == true` for a test"
            )));
        }
        TermKind::Partial(_) => {
            return Err(extent.error("a goal gives every argument; write `_` for one that does not matter"));
        }
        _ if context.grammar => {
            return Err(extent.error("expected a grammar item; tokens go in a list, as in `['a', x]`"));
        }
        _ => return Err(extent.error("expected a goal, such as a call or `a == b`, but this is a term")),
    };
    Ok(Goal { kind, extent })
}
