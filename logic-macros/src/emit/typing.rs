//! The code through which rustc checks a clause and infers its types. It is never run.
//!
//! Checking goes from the outside in: each term is given the witness of what is expected of it.
//! The runtime's `typing` module has the other half.

use std::collections::BTreeSet;

use proc_macro2::{Delimiter, Group, Ident, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::{Lit, Type};

use super::names;
use crate::ast::{
    Builtin, Call, Clause, Constructor, Declaration, Goal, GoalKind, Kind, Number, Origin, Query, RustBlock, Slot,
    Style, Term, TermKind, Var,
};
use crate::report::Extent;
use crate::types::{member_hash, name_hash, transparent};

#[derive(Default)]
pub struct Typing {
    statements: TokenStream,
    slots: BTreeSet<Slot>,
    locals: usize,
}

struct Checker<'a> {
    out: &'a mut Typing,
    clause: &'a Clause,
    typed: bool,
    /// Calls through variables. They go last, when the variable's own type is known.
    value_calls: Vec<(&'a Var, Ident, Extent)>,
}

/// `function(arguments)`, placed so that rustc underlines `extent` for it.
fn call_at(Extent(first, last): Extent, function: &str, arguments: impl ToTokens) -> TokenStream {
    let (function, mut arguments) =
        (Ident::new(function, first), Group::new(Delimiter::Parenthesis, arguments.into_token_stream()));
    arguments.set_span(last);
    quote_spanned!(first=> __rt::#function #arguments)
}

/// The witness of a type that a user wrote.
pub fn witness_type(ty: &Type) -> TokenStream {
    let ty = transparent(ty);
    quote!(__rt::Ty<#ty>)
}

/// The type of each argument's witness.
pub fn signature(declaration: &Declaration) -> Vec<TokenStream> {
    let witness = |ty: Option<&Type>| ty.map_or_else(|| quote!(__rt::Any), witness_type);
    let mut witnesses: Vec<TokenStream> = declaration.parameters.iter().map(|(_, ty)| witness(ty.as_ref())).collect();
    match (&declaration.extra, declaration.kind) {
        (Some(token), Kind::Grammar) => {
            let list = witness_type(&syn::parse_quote!(__rt::Vec<#token>));
            witnesses.extend([list.clone(), list]);
        }
        (result, kind) if kind.is_function() => witnesses.push(witness(result.as_ref())),
        _ => {}
    }
    witnesses
}

/// `(first, (second, end))`.
pub fn nested<T: ToTokens>(items: impl DoubleEndedIterator<Item = T>, end: TokenStream) -> TokenStream {
    items.rfold(end, |rest, item| quote!((#item, #rest)))
}

impl Typing {
    pub fn clauses<'a>(declaration: &Declaration, clauses: impl IntoIterator<Item = &'a Clause>) -> Self {
        let mut out = Self::default();
        let parameters: Vec<Ident> =
            signature(declaration).into_iter().map(|ty| out.local(quote!({ let __w: #ty = loop {}; __w }))).collect();
        for clause in clauses {
            let mut checker = Checker::new(&mut out, clause, declaration.typed);
            checker.arguments(&clause.args, &parameters);
            checker.goal(&clause.body);
            if let Some((result, expected)) = clause.result().zip(parameters.last()) {
                checker.arguments(std::slice::from_ref(result), std::slice::from_ref(expected));
            }
            checker.finish();
        }
        out
    }

    /// `__answer` is the witness of the answer type.
    pub fn query(query: &Query) -> Self {
        let mut out = Self::default();
        let mut checker = Checker::new(&mut out, &query.clause, true);
        let witnesses: Vec<Ident> = query.parameters.iter().map(|(var, _)| names::numbered("w", var.id)).collect();
        checker.emit(quote! {
            let (#(#witnesses),*) = __rt::value(__answer);
            #(let #witnesses = __rt::ty(#witnesses).meet(__answer).answer();)*
        });
        checker.goal(&query.clause.body);
        checker.finish();
        out
    }

    fn local(&mut self, value: TokenStream) -> Ident {
        self.locals += 1;
        let name = names::numbered("n", self.locals);
        self.statements.extend(quote!(let #name = #value;));
        name
    }
}

impl ToTokens for Typing {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let (slots, statements) = (self.slots.iter().copied().map(names::slot), &self.statements);
        tokens.extend(quote!(#(let #slots = __rt::Ty::NEW;)* if false { loop {} #statements }));
    }
}

impl<'a> Checker<'a> {
    fn new(out: &'a mut Typing, clause: &'a Clause, typed: bool) -> Self {
        for (id, variable) in
            clause.variables.iter().enumerate().filter(|(_, variable)| variable.origin == Origin::Named)
        {
            let witness = match &variable.annotation {
                _ if typed => quote!(__rt::ty(loop {})),
                Some(ty) => annotation(ty),
                None => quote!(__rt::Any),
            };
            let name = names::numbered("w", id);
            out.statements.extend(quote!(let #name = #witness;));
        }
        Self { out, clause, typed, value_calls: Vec::new() }
    }

    fn finish(mut self) {
        for (var, arguments, extent) in std::mem::take(&mut self.value_calls) {
            let (callee, natural) = (names::numbered("w", var.id), self.local(quote!(__rt::relation(#arguments))));
            let probe = quote_spanned!(var.name.span()=> .callee());
            let scope = self.local(quote!(#callee.meet(#natural) #probe));
            self.compare(&scope, natural, extent);
        }
    }

    fn emit(&mut self, statements: TokenStream) {
        self.out.statements.extend(statements);
    }

    fn local(&mut self, value: TokenStream) -> Ident {
        self.out.local(value)
    }

    fn fresh(&mut self) -> Ident {
        self.local(quote!(__rt::ty(loop {})))
    }

    fn any(&mut self) -> Ident {
        self.local(quote!(__rt::Any))
    }

    /// The witness for a type that the terms of one goal share.
    fn common(&mut self) -> Ident {
        if self.typed { self.fresh() } else { self.any() }
    }

    fn tie(&mut self, witness: impl ToTokens, slot: Slot) {
        self.out.slots.insert(slot);
        let slot = names::slot(slot);
        self.emit(quote!(#witness.tie(#slot);));
    }

    /// Requires the type that was `found` at `extent` to be the expected one.
    fn compare(&mut self, expected: &Ident, found: impl ToTokens, extent: Extent) {
        let found = call_at(extent, "value", found);
        self.emit(quote!([#expected.value(), #found];));
    }

    /// As `compare`, for a term that is also accepted as a `Term`. Returns what it was checked against.
    fn meet(&mut self, expected: &Ident, natural: &Ident, extent: Extent) -> Ident {
        let scope = self.local(quote!(#expected.meet(#natural).scope()));
        self.compare(&scope, natural, extent);
        scope
    }

    /// Checks a term that is built by `natural` from parts of unknown types.
    fn compound(
        &mut self,
        expected: &Ident,
        extent: Extent,
        parts: usize,
        natural: impl FnOnce(&[Ident]) -> TokenStream,
    ) -> Vec<Ident> {
        let parts: Vec<Ident> = (0..parts).map(|_| self.fresh()).collect();
        let natural = self.local(natural(&parts));
        let scope = self.meet(expected, &natural, extent);
        parts.iter().map(|part| self.local(quote!(#scope.child(#part)))).collect()
    }

    /// Checks terms that may share types, the most telling first.
    fn terms(&mut self, terms: impl IntoIterator<Item = (&'a Term, Ident)>) {
        let mut terms: Vec<_> = terms.into_iter().collect();
        terms.sort_by_key(|(term, _)| self.rank(term));
        terms.into_iter().for_each(|(term, expected)| self.term(term, &expected));
    }

    /// A literal can be a `Term` only if that is known to be wanted by the time it is checked.
    fn rank(&self, term: &Term) -> u8 {
        match &term.kind {
            TermKind::Var(var) => match self.clause.variables[var.id].origin {
                Origin::Named | Origin::Wildcard => 0,
                Origin::QueryParameter => 2,
                Origin::Captured(_) => 4,
            },
            TermKind::Symbol(..) | TermKind::Annotated(..) | TermKind::Partial(_) | TermKind::Call(_) => 1,
            TermKind::List(elements, _)
                if elements.iter().any(|element| matches!(element.kind, TermKind::Symbol(..))) =>
            {
                1
            }
            TermKind::Lambda(..) => 6,
            TermKind::String(..) | TermKind::Integer(..) => 5,
            _ => 3,
        }
    }

    /// In an untyped clause only text takes note of a signature, to know whether it is a list.
    fn arguments(&mut self, args: &'a [Term], expected: &[Ident]) {
        if self.typed {
            return self.terms(args.iter().zip(expected.iter().cloned()));
        }
        let any = self.any();
        for (arg, expected) in args.iter().zip(expected) {
            match arg.kind {
                TermKind::String(_, slot) => drop(self.text(expected, slot)),
                _ => self.term(arg, &any),
            }
        }
    }

    fn text(&mut self, expected: &Ident, slot: Slot) -> Ident {
        let natural = self.local(quote!(#expected.meet(<__rt::Ty<__rt::String>>::NEW).canonical()));
        self.tie(&natural, slot);
        natural
    }

    fn term(&mut self, term: &'a Term, expected: &Ident) {
        let extent = term.extent;
        let simple = |this: &mut Self, ty: TokenStream| {
            drop(this.compound(expected, extent, 0, |_| quote!(<__rt::Ty<#ty>>::NEW)))
        };
        match &term.kind {
            TermKind::Var(var) => self.variable(var, expected),
            TermKind::Integer(_, number) => self.integer(number, expected),
            TermKind::Float(..) => simple(self, quote!(__rt::F64)),
            TermKind::Char(_) => simple(self, quote!(__rt::Char)),
            TermKind::Bool(_) => simple(self, quote!(__rt::Bool)),
            TermKind::String(_, slot) => {
                let natural = self.text(expected, *slot);
                self.meet(expected, &natural, extent);
            }
            TermKind::Symbol(_, args) => {
                self.compare(expected, quote!(<__rt::Ty<__rt::Term>>::NEW), extent);
                let any = self.any();
                args.iter().for_each(|arg| self.term(arg, &any));
            }
            TermKind::List(elements, tail) => {
                let parts = self.compound(expected, extent, 2, |parts| {
                    let (element, list) = (&parts[0], &parts[1]);
                    quote!({ #list.tie(__rt::list(#element)); #list })
                });
                self.terms(
                    elements
                        .iter()
                        .map(|element| (element, parts[0].clone()))
                        .chain(tail.as_deref().map(|tail| (tail, parts[1].clone()))),
                );
            }
            TermKind::Tuple(elements) => {
                let parts =
                    self.compound(expected, extent, elements.len(), |parts| quote!(__rt::ty((#(#parts.value(),)*))));
                self.terms(elements.iter().zip(parts));
            }
            TermKind::Builtin(builtin, args) => {
                let parts = self.compound(expected, extent, 2, |parts| {
                    let (value, other) = (&parts[0], &parts[1]);
                    match builtin {
                        Builtin::None | Builtin::Some => quote!(__rt::option(#value)),
                        Builtin::Ok => quote!(__rt::result(#value, #other)),
                        Builtin::Err => quote!(__rt::result(#other, #value)),
                    }
                });
                self.terms(args.iter().zip(parts));
            }
            TermKind::Constructor(constructor) => self.constructor(constructor, expected, extent),
            TermKind::Arithmetic(_, _, slot) => {
                let mut operands = Vec::new();
                collect_operands(term, &mut operands);
                self.scalars(&operands, expected, "number", *slot, extent);
            }
            TermKind::Annotated(inner, ty) => {
                let natural = self.local(annotation(ty));
                self.meet(expected, &natural, extent);
                self.term(inner, &natural);
            }
            TermKind::Rust(block) => self.block(block, Some(expected)),
            TermKind::Collect(template, goal) => {
                let parts = self.compound(expected, extent, 1, |parts| quote!(__rt::list(#(#parts)*)));
                self.goal(goal);
                self.term(template, &parts[0]);
            }
            TermKind::Call(call) => {
                let parameters = self.callee(call, "as_term", 1, extent);
                let result = &parameters[call.args.len()];
                let natural = self.local(quote!(#result.or_fresh(loop {})));
                self.meet(expected, &natural, extent);
                self.arguments(&call.args, &parameters);
            }
            TermKind::Partial(call) => self.partial(call, expected, extent),
            TermKind::If(condition, then, otherwise) => {
                self.goal(condition);
                self.terms([(&**then, expected.clone()), (&**otherwise, expected.clone())]);
            }
            TermKind::Lambda(parameters, body) => {
                let parts = self.compound(
                    expected,
                    extent,
                    parameters.len(),
                    |parts| quote!(__rt::relation(__rt::ty((#(#parts.value(),)*)))),
                );
                self.terms(parameters.iter().zip(parts));
                self.goal(body);
            }
        }
    }

    fn variable(&mut self, var: &Var, expected: &Ident) {
        let (witness, extent) = (names::numbered("w", var.id), Extent::from(&var.name));
        let variable = &self.clause.variables[var.id];
        match variable.origin {
            Origin::Wildcard => {}
            Origin::Named if !self.typed && variable.annotation.is_none() => {}
            Origin::Named => self.compare(expected, witness, extent),
            Origin::QueryParameter => self.compare(expected, quote!(#expected.meet(#witness).parameter()), extent),
            Origin::Captured(slot) => {
                let value = names::captured(var.id);
                let natural =
                    self.local(quote!(#expected.meet(#expected.meet(__rt::type_of(#value)).owned()).canonical()));
                self.tie(&natural, slot);
                self.meet(expected, &natural, extent);
            }
        }
    }

    /// The literal itself is checked, so that rustc refuses one that is out of its type's range.
    fn integer(&mut self, Number { minus, literal }: &Number, expected: &Ident) {
        let minus = minus.map(|span| quote_spanned!(span=> -));
        let (sample, method) = match literal {
            Lit::Int(integer) if !integer.suffix().is_empty() => {
                (syn::LitInt::new(&format!("0{}", integer.suffix()), integer.span()).into_token_stream(), quote!(value))
            }
            _ => (quote!(0), quote!(integer)),
        };
        self.emit(quote!([#expected.meet(__rt::ty(#sample)).scope().#method(), #minus #literal];));
    }

    /// Checks the operands of arithmetic, or the parts of a range, against one type of that `class`.
    fn scalars(&mut self, operands: &[&'a Term], expected: &Ident, class: &str, slot: Slot, extent: Extent) {
        let (literals, others): (Vec<&Term>, Vec<&Term>) =
            operands.iter().partition(|term| matches!(term.kind, TermKind::Integer(..)));
        let annotated = |term: &&Term| {
            term.as_var().filter(|var| self.clause.variables[var.id].annotation.is_some()).map(|var| var.id)
        };
        let common = match others.iter().find_map(annotated) {
            Some(id) if !self.typed => names::numbered("w", id),
            _ if !self.typed || others.is_empty() => expected.clone(),
            _ => self.local(quote!(#expected.or_fresh(loop {}))),
        };
        self.terms(others.into_iter().map(|term| (term, common.clone())));
        let checked = self.local(call_at(extent, class, call_at(extent, "same", quote!(#common.or_term()))));
        self.tie(&checked, slot);
        // Against the checked type, which is silent after an error, if that is known by now.
        literals.into_iter().for_each(|literal| self.term(literal, &checked));
        self.emit(quote!(#common.or_term().tie(#checked);));
    }

    fn constructor(&mut self, constructor: &'a Constructor, expected: &Ident, extent: Extent) {
        let Constructor { path, style, members, fields, open, slot } = constructor;
        let (natural, dots) = (self.local(quote!(__rt::Ty::NEW)), open.then(|| quote!(..)));
        let written = self.witnesses(fields.len());
        // A real pattern, so that rustc itself refuses an unknown variant or field.
        let pattern = match style {
            Style::Unit => quote!(#path),
            Style::Tuple => {
                let bindings =
                    written.iter().zip(fields).map(|(name, field)| quote_spanned!(field.extent.0=> #name @ _));
                quote_spanned!(extent.1=> #path(#(#bindings,)* #dots))
            }
            Style::Named => quote_spanned!(extent.1=> #path { #(#members: #written,)* #dots }),
        };
        self.emit(quote!(let #pattern = __rt::value(#natural) else { loop {} };));
        let probe = quote_spanned!(extent.0=> .shape());
        let shape = self.local(quote!(#expected.meet(#natural) #probe));
        self.tie(&shape, *slot);
        self.emit(quote!(__rt::parameters(#shape, loop {}, loop {}, loop {}, loop {});));
        let (scope, variant) = (self.meet(expected, &natural, extent), name_hash(constructor.variant()));
        let field = |(member, written)| {
            let member = member_hash(member);
            self.local(quote!(#scope.child(__rt::field_type::<#variant, #member, _, _, _>(#shape, #written))))
        };
        let parts: Vec<Ident> = members.iter().zip(&written).map(field).collect();
        self.terms(fields.iter().zip(parts));
    }

    fn block(&mut self, block: &RustBlock, expected: Option<&Ident>) {
        for (var, slot) in &block.reads {
            let witness = names::numbered("w", var.id);
            self.tie(quote!(#witness.or_term()), *slot);
        }
        expected.into_iter().for_each(|expected| self.tie(expected, block.slot));
    }

    /// Names a declared callee, once, so that a wrong name is one error.
    fn item(&mut self, call: &Call, checks: impl FnOnce(TokenStream) -> TokenStream) -> Ident {
        let (path, Extent(first, last)) = (&call.path, Extent::of(&call.path));
        let parentheses = quote_spanned!(last=> ());
        let item = self.local(checks(quote_spanned!(first=> __rt::item::<#path> #parentheses)));
        self.tie(&item, call.slot);
        item
    }

    fn witnesses(&mut self, count: usize) -> Vec<Ident> {
        self.out.locals += count;
        (0..count).map(|index| names::numbered("n", self.out.locals - index)).collect()
    }

    /// What a call expects of its arguments, and of `hidden` more.
    fn callee(&mut self, call: &'a Call, usage: &str, hidden: usize, extent: Extent) -> Vec<Ident> {
        let count = call.args.len() + hidden;
        if let Some(var) = &call.variable {
            let parameters: Vec<Ident> = (0..count).map(|_| self.common()).collect();
            if self.typed {
                let (arguments, callee) =
                    (self.local(quote!(__rt::ty((#(#parameters.value(),)*)))), names::numbered("w", var.id));
                // If the callee's type is known to fit, it says what the arguments are.
                if self.clause.variables[var.id].origin == Origin::QueryParameter || self.is_in_head(var) {
                    self.emit(quote!(#callee.meet(__rt::relation(#arguments)).scope();));
                }
                self.value_calls.push((var, arguments, extent));
            }
            return parameters;
        }
        let (at, given) = (Extent::of(&call.path), names::number(call.written_args().len()));
        let arity = if hidden > 0 || call.nonterminal { "declared_arity" } else { "total_arity" };
        let given = call_at(at, "same", quote!(__rt::Count::<#given>));
        let item = self.item(call, |item| {
            let usable = call_at(at, usage, item);
            call_at(at, arity, quote!(#usable, #given))
        });
        let parameters = self.witnesses(count);
        let (pattern, wanted) =
            (nested(parameters.iter(), quote!(())), nested((0..count).map(|_| quote!(__rt::Any)), quote!(())));
        self.emit(quote!(let #pattern = __rt::signature(#item, #wanted, loop {}, loop {}, loop {}, loop {});));
        parameters
    }

    fn is_in_head(&self, var: &Var) -> bool {
        self.clause.args.iter().flat_map(|arg| crate::ast::Node::Term(arg).vars()).any(|other| other.id == var.id)
    }

    fn partial(&mut self, call: &'a Call, expected: &Ident, extent: Extent) {
        let (item, parameters) = (self.item(call, |item| item), self.witnesses(call.args.len()));
        let (pattern, wanted) = (
            nested(parameters.iter(), quote!(__rest)),
            nested(call.args.iter().map(|_| quote!(__rt::Any)), quote!(__rt::Unknown)),
        );
        let signature = call_at(extent, "signature", quote!(#item, #wanted, loop {}, loop {}, loop {}, loop {}));
        let prefix = call_at(extent, "prefix", quote!(#item, #wanted, #signature));
        self.emit(quote!(let #pattern = #prefix;));
        if self.typed {
            let spare = (0..8).map(|_| quote!(loop {}));
            let rest = call_at(extent, "same", quote!(__rest));
            let remaining = call_at(extent, "remaining", quote!(#rest, __rt::spare(#(#spare),*)));
            let natural = self.local(quote!(__rt::relation(#remaining)));
            self.meet(expected, &natural, extent);
        }
        self.arguments(&call.args, &parameters);
    }

    fn goal(&mut self, goal: &'a Goal) {
        match &goal.kind {
            GoalKind::And(goals) | GoalKind::Or(goals) => goals.iter().for_each(|goal| self.goal(goal)),
            GoalKind::Not(inner) | GoalKind::Once(inner) | GoalKind::Refute(inner) => self.goal(inner),
            GoalKind::If(condition, then, otherwise) => {
                [condition, then].into_iter().chain(otherwise).for_each(|goal| self.goal(goal))
            }
            GoalKind::Call(call) => {
                let parameters =
                    self.callee(call, if call.nonterminal { "as_nonterminal" } else { "as_goal" }, 0, goal.extent);
                // The input comes first, since it fixes the token type of a generic nonterminal.
                let written = call.written_args().len();
                self.arguments(&call.args[written..], &parameters[written..]);
                self.arguments(&call.args[..written], &parameters);
            }
            GoalKind::Assume(fact, body) => {
                let parameters = self.callee(fact, "as_assumption", 0, goal.extent);
                self.arguments(&fact.args, &parameters);
                self.goal(body);
            }
            GoalKind::Unify(a, b) | GoalKind::Differ(a, b) | GoalKind::Compare(_, a, b) => {
                let common = self.common();
                self.terms([(a, common.clone()), (b, common)]);
            }
            GoalKind::Range { element, start, end, slot, .. } => {
                let common = self.common();
                self.scalars(
                    &[element, start].into_iter().chain(end).collect::<Vec<_>>(),
                    &common,
                    "discrete",
                    *slot,
                    goal.extent,
                );
            }
            GoalKind::In(element, list) => {
                let common = self.common();
                if let TermKind::Rust(block) = &list.kind {
                    self.term(element, &common);
                    return self.block(block, Some(&common));
                }
                let lists = if self.typed { self.local(quote!(__rt::list(#common))) } else { common.clone() };
                self.terms([(element, common), (list, lists)]);
            }
            GoalKind::Rust(block) => self.block(block, None),
            GoalKind::Cut | GoalKind::Tokens(_) => {}
        }
    }
}

fn annotation(ty: &Type) -> TokenStream {
    let witness = witness_type(ty);
    quote!(<#witness>::NEW)
}

fn collect_operands<'a>(term: &'a Term, operands: &mut Vec<&'a Term>) {
    match &term.kind {
        TermKind::Arithmetic(_, args, _) => args.iter().for_each(|arg| collect_operands(arg, operands)),
        _ => operands.push(term),
    }
}
