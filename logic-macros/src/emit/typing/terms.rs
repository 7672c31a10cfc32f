//! Checking terms.

use std::mem::discriminant;

use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};

use super::calls::Usage;
use super::literals::is_plain_literal;
use super::{Checker, Literal, annotation, entry_lessons, require, require_encode, require_with};
use crate::emit::names;
use crate::report::Extent;
use crate::syntax::{Aggregate, Builtin, Constructor, Origin, RustBlock, Slot, Style, Term, TermKind, Var};
use crate::types::{member_hash, name_hash};

impl<'a> Checker<'a> {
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
    pub(super) fn terms(&mut self, terms: impl IntoIterator<Item = (&'a Term, Ident)>) {
        let mut terms: Vec<_> = terms.into_iter().collect();
        terms.sort_by_key(|(term, _)| self.rank(term));
        let alike = |(a, first): &(&Term, Ident), (b, second): &(&Term, Ident)| {
            first == second
                && is_plain_literal(a)
                && is_plain_literal(b)
                && discriminant(&a.kind) == discriminant(&b.kind)
        };
        for run in terms.chunk_by(alike) {
            match run {
                [(term, expected)] => self.term(term, expected),
                _ => self.literals(&run.iter().map(|(term, _)| *term).collect::<Vec<_>>(), &run[0].1),
            }
        }
    }

    /// A literal can be a `Term` only if that is known to be wanted by the time it is checked.
    pub(super) fn rank(&self, term: &Term) -> u8 {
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

    /// In an untyped clause only text and floats take note of a signature, which says what they are.
    pub(super) fn arguments(&mut self, args: &'a [Term], expected: &[Ident]) {
        if self.typed {
            return self.terms(args.iter().zip(expected.iter().cloned()));
        }
        let any = self.any();
        for (arg, expected) in args.iter().zip(expected) {
            match &arg.kind {
                TermKind::String(_, slot) => drop(self.text(expected, *slot)),
                TermKind::Float(_, number, slot) => drop(self.float(number, expected, *slot)),
                _ => self.term(arg, &any),
            }
        }
    }

    pub(super) fn term(&mut self, term: &'a Term, expected: &Ident) {
        let extent = term.extent;
        let simple = |this: &mut Self, ty: TokenStream| {
            drop(this.compound(expected, extent, 0, |_| quote!(<__rt::Ty<#ty>>::NEW)))
        };
        match &term.kind {
            TermKind::Var(var) => self.variable(var, expected, extent),
            TermKind::Integer(_, number) => self.integer(number, expected),
            TermKind::Float(_, number, slot) => {
                let natural = self.float(number, expected, *slot);
                self.meet(expected, &natural, extent);
            }
            TermKind::Char(_) => simple(self, quote!(__rt::Char)),
            TermKind::Bool(_) => simple(self, quote!(__rt::Bool)),
            TermKind::String(_, slot) => {
                let natural = self.text(expected, *slot);
                let scope = self.remembered(expected, Literal::TextScope, quote!(#expected.meet(#natural).scope()));
                self.compare(&scope, natural, extent);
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
                self.scalars(&operands, expected, "Number", *slot, extent);
            }
            TermKind::Annotated(inner, ty) => {
                let natural = self.local(annotation(ty));
                self.meet(expected, &natural, extent);
                self.term(inner, &natural);
            }
            TermKind::Rust(block) => self.block(block, Some(expected)),
            &TermKind::Collect(ref template, ref goal, Some((aggregate, slot))) => {
                self.goal(goal);
                self.aggregate(aggregate, template, slot, expected, extent);
            }
            TermKind::Collect(template, goal, None) => {
                let parts = self.compound(expected, extent, 1, |parts| quote!(__rt::list(#(#parts)*)));
                self.goal(goal);
                self.term(template, &parts[0]);
            }
            TermKind::Call(call) => {
                let parameters = self.callee(call, Usage::Value, extent);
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
        self.type_facts(term, expected);
    }

    fn aggregate(&mut self, aggregate: Aggregate, template: &'a Term, slot: Slot, expected: &Ident, extent: Extent) {
        match aggregate {
            Aggregate::Count => {
                self.compound(expected, extent, 0, |_| quote!(<__rt::Ty<__rt::Usize>>::NEW));
                let element = self.common();
                self.term(template, &element);
            }
            Aggregate::Sum => self.scalars(&[template], expected, "Number", slot, extent),
            Aggregate::Min | Aggregate::Max => {
                let parts = self.compound(expected, extent, 1, |parts| quote!(__rt::option(#(#parts)*)));
                self.term(template, &parts[0]);
                self.learn_order(&parts[0], slot);
            }
        }
    }

    fn variable(&mut self, var: &Var, expected: &Ident, extent: Extent) {
        let (witness, variable) = (names::numbered("w", var.id), &self.clause.variables[var.id]);
        self.checked.insert(var.id);
        match variable.origin {
            Origin::Wildcard => {}
            Origin::Named if !self.typed && variable.annotation.is_none() => {}
            Origin::Named => self.compare(expected, witness, extent),
            Origin::QueryParameter => self.compare(expected, quote!(#expected.meet(#witness).parameter()), extent),
            Origin::Captured(slot) => {
                let value = names::captured(var.id);
                self.emit(require_encode(var.name.span(), quote!(__rt::type_of(#value))));
                let natural =
                    self.local(quote!(#expected.meet(#expected.meet(__rt::type_of(#value)).owned()).canonical()));
                self.tie(&natural, slot);
                self.out.lessons.extend(entry_lessons(quote!(__rt::type_of(#value))));
                self.meet(expected, &natural, extent);
            }
        }
    }

    /// Checks the operands of arithmetic, or the parts of a range, against one type of that `class`.
    pub(super) fn scalars(&mut self, operands: &[&'a Term], expected: &Ident, class: &str, slot: Slot, extent: Extent) {
        let (literals, others): (Vec<&Term>, Vec<&Term>) =
            operands.iter().partition(|term| matches!(term.kind, TermKind::Integer(..)));
        let annotated = |term: &&Term| {
            term.as_var().filter(|var| self.clause.variables[var.id].annotation.is_some()).map(|var| var.id)
        };
        let written =
            others.iter().find_map(|term| if let TermKind::Annotated(_, ty) = &term.kind { Some(ty) } else { None });
        let common = match (others.iter().find_map(annotated), written) {
            (Some(id), _) if !self.typed => names::numbered("w", id),
            (_, Some(ty)) if !self.typed => self.local(annotation(ty)),
            _ if !self.typed || others.is_empty() => expected.clone(),
            _ => self.local(quote!(#expected.or_fresh(loop {}))),
        };
        self.terms(others.into_iter().map(|term| (term, common.clone())));
        let both = self.local(require(extent, class, quote!(#common.or_term())));
        let checked = self.local(quote!(#both.0));
        self.tie(quote!(#both.1), slot);
        // Against the checked type, which is silent after an error, if that is known by now.
        literals.into_iter().for_each(|literal| self.term(literal, &checked));
        self.emit(quote!(#common.or_term().meet(#checked).scope();));
    }

    fn constructor(&mut self, constructor: &'a Constructor, expected: &Ident, extent: Extent) {
        let Constructor { path, style, members, fields, open, slot } = constructor;
        let (natural, dots) = (self.local(quote!(__rt::Ty::NEW)), open.then(|| quote!(..)));
        let mut written = self.witnesses(fields.len());
        written.iter_mut().zip(fields).for_each(|(name, field)| name.set_span(field.extent.0));
        // A real pattern, so that rustc itself refuses an unknown variant or field.
        let pattern = match style {
            // With braces, or a constant would pass for a variant.
            Style::Unit => quote_spanned!(extent.1=> #path {}),
            Style::Tuple => {
                let bindings =
                    written.iter().zip(fields).map(|(name, field)| quote_spanned!(field.extent.1=> #name @ _));
                quote_spanned!(extent.1=> #path(#(#bindings,)* #dots))
            }
            Style::Named => quote_spanned!(extent.1=> #path { #(#members: #written,)* #dots }),
        };
        self.emit(quote!(let #pattern = __rt::value(#natural) else { loop {} };));
        let shape = self.local(require(Extent::of(path), "Shaped", quote!(#expected.meet(#natural).shape())));
        self.tie(&shape, *slot);
        if self.typed && self.out.constructed.insert((constructor.variant().clone(), expected.clone())) {
            self.learn(*slot, "learn_instance");
        }
        let parameters = require(
            Extent::of(path),
            "Pattern",
            quote!((#shape, __rt::parameters(loop {}, loop {}, loop {}, loop {}))),
        );
        self.emit(quote!(#parameters;));
        let (scope, variant) = (self.meet(expected, &natural, extent), name_hash(constructor.variant()));
        let field = |((member, written), field): ((_, _), &Term)| {
            let member = member_hash(member);
            let generics = quote_spanned!(field.extent.0=> ::<#variant, #member, _, _>);
            let ty = require_with(field.extent, "Field", generics, quote!((#written, #shape)));
            // In an untyped clause too, the field says which type a float is.
            let is_told = !self.typed && matches!(field.kind, TermKind::Float(..));
            self.local(if is_told { ty } else { quote!(#scope.child(#ty)) })
        };
        let parts: Vec<Ident> = members.iter().zip(&written).zip(fields).map(field).collect();
        let mut others = Vec::new();
        for (field, part) in fields.iter().zip(parts) {
            match &field.kind {
                TermKind::Float(_, number, slot) if !self.typed => drop(self.float(number, &part, *slot)),
                _ => others.push((field, part)),
            }
        }
        self.terms(others);
    }

    pub(super) fn block(&mut self, block: &RustBlock, expected: Option<&Ident>) {
        for (var, slot) in &block.reads {
            let witness = names::numbered("w", var.id);
            self.tie(quote!(#witness.or_term()), *slot);
            let read = quote_spanned!(var.name.span()=> <_ as __rt::check::Readable>::read_input);
            self.emit(quote!(__rt::reads(#witness.or_term(), #read);));
        }
        if let Some(expected) = expected {
            self.tie(expected, block.slot);
            self.emit(require_encode(block.group.span(), names::slot(block.slot)));
        }
    }
}

fn collect_operands<'a>(term: &'a Term, operands: &mut Vec<&'a Term>) {
    match &term.kind {
        TermKind::Arithmetic(_, args, _) => args.iter().for_each(|arg| collect_operands(arg, operands)),
        _ => operands.push(term),
    }
}
