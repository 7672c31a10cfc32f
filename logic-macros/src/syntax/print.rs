//! Goals as text, for messages and proofs.

use std::fmt::Write;

use proc_macro2::{Ident, TokenStream};
use quote::ToTokens;

use crate::syntax::{
    Builtin, Call, Comparison, Constructor, Declaration, Goal, GoalKind, Kind, Node, Operator, Promise, Style, Term,
    TermKind, VarId,
};

/// Source text, and where its variables stand.
#[derive(Default)]
pub struct Source {
    pub text: String,
    pub variables: Vec<(usize, VarId)>,
}

pub fn source(node: Node<'_>) -> Source {
    let mut source = Source::default();
    match node {
        Node::Term(term) => source.term(term),
        Node::Goal(goal) => source.goal(goal),
    }
    source
}

pub fn term(term: &Term) -> String {
    source(Node::Term(term)).text
}

pub fn variable(name: &Ident, suffix: &TokenStream) -> String {
    format!("{name}{suffix}").replace(char::is_whitespace, "")
}

/// A path or a type, without the spaces that `to_string` puts between tokens.
pub fn tokens(tokens: impl ToTokens) -> String {
    let text = tokens.into_token_stream().to_string();
    [(" ::", "::"), (":: ", "::"), (" <", "<"), ("< ", "<"), (" >", ">"), (" ,", ",")]
        .iter()
        .fold(text, |text, (from, to)| text.replace(from, to))
}

pub fn declaration(declaration: &Declaration) -> String {
    let Declaration { kind, name, generics, parameters, extra, .. } = declaration;
    let keyword = match kind {
        Kind::Relation | Kind::Broken(_) => "rel",
        Kind::Facts => "facts",
        Kind::Function => "fun",
        Kind::LazyFunction => "lazy fun",
        Kind::Grammar => "grammar",
    };
    let generics =
        if generics.is_empty() { String::new() } else { format!("<{}>", tokens(quote::quote!(#(#generics),*))) };
    let parameter = |(name, ty): &(_, Option<_>)| {
        ty.as_ref().map_or_else(|| format!("{name}"), |ty| format!("{name}: {}", tokens(ty)))
    };
    let parameters = parameters.iter().map(parameter).collect::<Vec<_>>().join(", ");
    let extra =
        extra.as_ref().map(|ty| format!(" {} {}", if *kind == Kind::Grammar { "over" } else { "->" }, tokens(ty)));
    format!("{keyword} {name}{generics}({parameters}){}", extra.unwrap_or_default())
}

pub fn promise(Promise { keyword, inputs, outputs, .. }: &Promise) -> String {
    let [inputs, outputs] = [inputs, outputs].map(|names| tokens(quote::quote!(#(#names),*)));
    let arrow = if outputs.is_empty() { "" } else { " -> " };
    format!("#[{keyword}({})]", format!("{inputs}{arrow}{outputs}").trim_start())
}

fn precedence(term: &Term) -> u8 {
    match term.kind {
        TermKind::Arithmetic(Operator::Add | Operator::Sub, ..) => 0,
        TermKind::Arithmetic(Operator::Mul | Operator::Div | Operator::Rem, ..) => 1,
        _ => 2,
    }
}

impl Source {
    fn put(&mut self, text: impl std::fmt::Display) -> &mut Self {
        // Writing to a `String` cannot fail.
        let _ = write!(self.text, "{text}");
        self
    }

    fn each<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        between: &str,
        print: impl Fn(&mut Self, T),
    ) -> &mut Self {
        for (index, item) in items.into_iter().enumerate() {
            print(self.put(if index > 0 { between } else { "" }), item);
        }
        self
    }

    fn terms(&mut self, terms: &[Term]) -> &mut Self {
        self.each(terms, ", ", Self::term)
    }

    fn with(&mut self, term: &Term) -> &mut Self {
        self.term(term);
        self
    }

    fn with_goal(&mut self, goal: &Goal) -> &mut Self {
        self.goal(goal);
        self
    }

    fn operand(&mut self, term: &Term, at_least: u8) -> &mut Self {
        if precedence(term) < at_least { self.put("(").with(term).put(")") } else { self.with(term) }
    }

    fn call(&mut self, call: &Call) -> &mut Self {
        if let Some(var) = &call.variable {
            self.variables.push((self.text.len(), var.id));
        }
        self.put(tokens(&call.path)).put("(").terms(call.written_args())
    }

    fn dots(&mut self, wanted: bool, after: &[Term]) -> &mut Self {
        self.put(if !wanted {
            ""
        } else if after.is_empty() {
            ".."
        } else {
            ", .."
        })
    }

    fn term(&mut self, term: &Term) {
        match &term.kind {
            TermKind::Var(var) => {
                self.variables.push((self.text.len(), var.id));
                self.put(variable(&var.name, &var.suffix))
            }
            TermKind::Integer(value, _) => self.put(if value.is_negative { "-" } else { "" }).put(value.magnitude),
            TermKind::Float(value, ..) => self.put(format_args!("{:?}", value.double)),
            TermKind::Char(value) => self.put(format_args!("{value:?}")),
            TermKind::Bool(value) => self.put(value),
            TermKind::String(value, _) => self.put(format_args!("{value:?}")),
            TermKind::List(elements, tail) => self
                .put("[")
                .terms(elements)
                .dots(tail.is_some(), elements)
                .each(tail.as_deref(), "", Self::term)
                .put("]"),
            TermKind::Tuple(elements) => {
                self.put("(").terms(elements).put(if elements.len() == 1 { ",)" } else { ")" })
            }
            TermKind::Builtin(Builtin::None, _) => self.put("None"),
            TermKind::Builtin(builtin, args) => self.put(format_args!("{builtin:?}(")).terms(args).put(")"),
            TermKind::Constructor(constructor) => self.constructor(constructor),
            TermKind::Symbol(name, args) if args.is_empty() => self.put("'").put(name),
            TermKind::Symbol(name, args) => self.put("'").put(name).put("(").terms(args).put(")"),
            TermKind::Arithmetic(Operator::Neg, operands, _) => self.put("-").operand(&operands[0], 2),
            TermKind::Arithmetic(operator, operands, _) => {
                let sign = [" + ", " - ", " * ", " / ", " % "][*operator as usize];
                self.operand(&operands[0], precedence(term)).put(sign).operand(&operands[1], precedence(term) + 1)
            }
            TermKind::Annotated(inner, _) => self.with(inner),
            TermKind::Rust(block) => self.rust(&block.group),
            TermKind::Collect(template, goal, aggregate) => {
                let method = aggregate.map(|(aggregate, _)| format!(".{}()", aggregate.name())).unwrap_or_default();
                self.put("[").with(template).put(" for ").with_goal(goal).put("]").put(&method)
            }
            TermKind::Call(call) => self.call(call).put(")"),
            TermKind::Partial(call) => self.call(call).dots(true, &call.args).put(")"),
            TermKind::If(condition, then, otherwise) => {
                self.put("if ").with_goal(condition).put(" { ").with(then).put(" } else { ").with(otherwise).put(" }")
            }
            TermKind::Lambda(parameters, body) => self.put("|").terms(parameters).put("| ").single(body),
        };
    }

    fn rust(&mut self, group: &proc_macro2::Group) -> &mut Self {
        let text = group.stream().to_string().replace('\n', " ");
        match text.char_indices().nth(60) {
            Some((end, _)) => self.put("{ ").put(&text[..end]).put("… }"),
            None => self.put("{ ").put(text).put(" }"),
        }
    }

    fn constructor(&mut self, Constructor { path, style, members, fields, open, .. }: &Constructor) -> &mut Self {
        let field = |source: &mut Self, (member, term)| source.put(tokens(member)).put(": ").term(term);
        self.put(tokens(path));
        match style {
            Style::Unit => self,
            Style::Tuple => self.put("(").terms(fields).dots(*open, fields).put(")"),
            Style::Named => self.put(" { ").each(members.iter().zip(fields), ", ", field).dots(*open, fields).put(" }"),
        }
    }

    fn single(&mut self, goal: &Goal) -> &mut Self {
        match &goal.kind {
            GoalKind::And(goals) | GoalKind::Or(goals) if !goals.is_empty() => self.put("(").with_goal(goal).put(")"),
            _ => self.with_goal(goal),
        }
    }

    fn goal(&mut self, goal: &Goal) {
        match &goal.kind {
            GoalKind::And(goals) if goals.is_empty() => self.put("true"),
            GoalKind::Or(goals) if goals.is_empty() => self.put("false"),
            GoalKind::And(goals) => self.each(goals, ", ", |source, goal| {
                source.single(goal);
            }),
            GoalKind::Or(goals) => self.each(goals, " | ", Self::goal),
            GoalKind::Cut => self.put("!"),
            GoalKind::Call(call) => self.call(call).put(")"),
            GoalKind::Unify(a, b) => self.with(a).put(" == ").with(b),
            GoalKind::Differ(a, b) => self.with(a).put(" != ").with(b),
            GoalKind::Compare(comparison, a, b, _) => {
                let sign = match comparison {
                    Comparison::Lt => " < ",
                    Comparison::Le => " <= ",
                    Comparison::Gt => " > ",
                    Comparison::Ge => " >= ",
                };
                self.with(a).put(sign).with(b)
            }
            GoalKind::Range { element, start, end, inclusive, is_domain, .. } => self
                .with(element)
                .put(if *is_domain { " within " } else { " in " })
                .with(start)
                .put(if *inclusive { "..=" } else { ".." })
                .each(end, "", Self::term),
            GoalKind::In(element, list) => self.with(element).put(" in ").with(list),
            GoalKind::Rust(block) => self.rust(&block.group),
            GoalKind::Not(inner) => self.put("not ").single(inner),
            GoalKind::Once(inner) => self.put("once ").single(inner),
            GoalKind::Refute(inner) => self.put("refute ").single(inner),
            GoalKind::If(condition, then, otherwise) => {
                let branch = |source: &mut Self, goal| {
                    source.put(" else { ").with_goal(goal).put(" }");
                };
                self.put("if ").with_goal(condition).put(" { ").with_goal(then).put(" }").each(
                    otherwise.as_deref(),
                    "",
                    branch,
                )
            }
            // Its goals have lines of their own in a proof.
            GoalKind::Assume(fact, _) => self.put("assume ").call(fact).put(")"),
            GoalKind::Tokens(tokens) => self.put("[").terms(tokens).put("]"),
        };
    }
}
