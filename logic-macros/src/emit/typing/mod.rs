//! The code through which rustc checks a clause and infers its types. It is never run.
//!
//! Checking goes from the outside in: each term is given the witness of what is expected of it.
//! The runtime's `typing` module has the other half.

mod calls;
mod facts;
mod goals;
mod literals;
mod terms;

use std::collections::{BTreeSet, HashMap};

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::Type;

pub use self::facts::TypeChecks;
use super::names;
use super::spans::{call_at, parenthesised, placed};
use crate::report::Extent;
use crate::syntax::{Clause, Declaration, Kind, Origin, Query, RustBlock, Slot, Term, Var, VarId};
use crate::types::{mentions, seen, transparent};

#[derive(Default)]
pub struct Typing {
    statements: TokenStream,
    slots: BTreeSet<Slot>,
    locals: usize,
    /// The only statements that run. They tell the runtime what it cannot find out about a type.
    lessons: TokenStream,
    /// Each constructor's name with what was expected of it. That needs only one lesson.
    constructed: BTreeSet<(Ident, Ident)>,
    /// What a kind of literal is checked against where a witness is expected. Rows of facts ask the
    /// same again and again, and rustc is slow to answer.
    literals: HashMap<(Ident, Literal), Ident>,
}

#[derive(PartialEq, Eq, Hash)]
enum Literal {
    Integer,
    Float,
    Text,
    TextScope,
}

struct Checker<'a> {
    out: &'a mut Typing,
    clause: &'a Clause,
    checks: &'a TypeChecks<'a>,
    typed: bool,
    in_query: bool,
    /// Calls through variables. They go last, when the variable's own type is known.
    value_calls: Vec<(&'a Var, Ident, Extent)>,
    /// Each `in` of a variable that had no type yet. They go last too.
    memberships: Vec<(&'a Term, &'a Term)>,
    /// The variables that have been checked somewhere.
    checked: BTreeSet<VarId>,
    /// The types of float literals, which are `f64` unless the clause says otherwise.
    floats: BTreeSet<Ident>,
}

/// Calls the `check` of a trait. The path and the argument both cover `extent`, or rustc would
/// give each a label.
pub fn require(extent: Extent, name: &str, argument: impl ToTokens) -> TokenStream {
    require_with(extent, name, TokenStream::new(), argument)
}

/// As `require`, for a trait whose `generics` are given, with their `::`.
fn require_with(extent: Extent, name: &str, generics: TokenStream, argument: impl ToTokens) -> TokenStream {
    let (name, method) = (Ident::new(name, extent.0), Ident::new("check", extent.1));
    let argument = parenthesised(extent.1, call_at(extent, "same", argument));
    quote_spanned!(extent.0=> __rt::check::#name #generics::#method #argument)
}

/// Requires the type of `witness` to have a form as a term.
fn require_encode(span: Span, witness: impl ToTokens) -> TokenStream {
    quote_spanned!(span=> __rt::writes(#witness, <_ as __rt::check::Encode>::write);)
}

/// Requires a value to have the type of the witness `expected`.
fn compare_value(expected: impl ToTokens, extent: Extent, value: impl ToTokens) -> TokenStream {
    let found = placed(extent, value);
    quote!(__rt::Same { expected: #expected.value(), found: #found };)
}

/// The iterator of the block of an `in`, with the check of its elements.
pub fn iterator(RustBlock { group, slot, .. }: &RustBlock) -> TokenStream {
    let slot = names::slot(*slot);
    let check =
        compare_value(quote!(#slot.meet(__rt::type_of(&__element)).element()), group.span().into(), quote!(__element));
    let closure = quote!(|__element| { #check });
    quote_spanned!(group.span()=> __rt::elements(__rt::IntoIterator::into_iter(#group), #closure))
}

/// The statements for the witness of a Rust value that enters a query.
pub fn entry_lessons(witness: impl ToTokens) -> TokenStream {
    quote!(#witness.lesson().settle_floats(); #witness.lesson().learn_opaques();)
}

/// The type of each argument's witness.
pub fn signature(declaration: &Declaration) -> Vec<TokenStream> {
    let witness_type = |ty: &Type| {
        let ty = seen(ty, &declaration.generics);
        quote!(__rt::Ty<#ty>)
    };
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

/// A query's answer type, as far as its parameters are annotated.
pub fn answer_type(query: &Query) -> TokenStream {
    let types = query.parameters.iter().map(|(_, ty)| ty.as_ref().map_or_else(|| quote!(_), Type::to_token_stream));
    quote!((#(#types),*))
}

/// `(first, (second, end))`.
pub fn nested<T: ToTokens>(items: impl DoubleEndedIterator<Item = T>, end: TokenStream) -> TokenStream {
    items.rfold(end, |rest, item| quote!((#item, #rest)))
}

impl Typing {
    pub fn clauses(declaration: &Declaration, clauses: &[Clause], checks: &TypeChecks<'_>) -> Self {
        let mut out = Self::default();
        let parameters: Vec<Ident> =
            signature(declaration).into_iter().map(|ty| out.local(quote!({ let __w: #ty = loop {}; __w }))).collect();
        for clause in clauses {
            let mut checker = Checker::new(&mut out, clause, checks, declaration.typed);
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
        let (mut out, checks) = (Self::default(), TypeChecks::default());
        let mut checker = Checker { in_query: true, ..Checker::new(&mut out, &query.clause, &checks, true) };
        let witnesses: Vec<Ident> = query.parameters.iter().map(|(var, _)| names::numbered("w", var.id)).collect();
        let types = answer_type(query);
        // If these two differ, reading the answer reports it.
        checker.emit(quote! {
            let __written = __rt::Ty::<#types>::NEW;
            __answer.meet(__written).scope();
            let (#(#witnesses),*) = __rt::value(__written);
        });
        for ((var, _), witness) in query.parameters.iter().zip(witnesses) {
            let span = var.name.span();
            let check = require(span.into(), "Answer", quote!(__parameter));
            let probe = call_at(span.into(), "same", quote!(__parameter.meet(__answer)));
            let inner = quote_spanned!(span=> #probe.answer());
            checker.emit(quote! {
                let __parameter = __rt::ty(#witness);
                #check;
                let #witness = #inner;
            });
        }
        checker.goal(&query.clause.body);
        checker.finish();
        out
    }

    pub fn has_lessons(&self) -> bool {
        !self.lessons.is_empty()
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
        let lessons = &self.lessons;
        tokens.extend(quote!(#(let #slots = __rt::Ty::NEW;)* if false { loop {} #statements } #lessons));
    }
}

impl<'a> Checker<'a> {
    fn new(out: &'a mut Typing, clause: &'a Clause, checks: &'a TypeChecks<'a>, typed: bool) -> Self {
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
        let (value_calls, memberships, checked, floats) = Default::default();
        Self { out, clause, checks, typed, in_query: false, value_calls, memberships, checked, floats }
    }

    fn finish(mut self) {
        while !self.memberships.is_empty() {
            // The element of one may be the container of another.
            let next = self.memberships.iter().position(|(_, container)| !self.is_new_variable(container));
            let (element, container) = self.memberships.remove(next.unwrap_or(0));
            self.membership(element, container);
        }
        for (var, arguments, extent) in std::mem::take(&mut self.value_calls) {
            let (callee, natural) = (names::numbered("w", var.id), self.local(quote!(__rt::relation(#arguments))));
            self.emit(quote!(#callee.meet(#natural).scope();));
            let checked = self.local(require((&var.name).into(), "Callable", callee));
            self.meet(&checked, &natural, extent);
        }
        // rustc's own default comes too late for a Rust block that calls a method.
        for float in std::mem::take(&mut self.floats) {
            self.emit(quote!(#float.meet(<__rt::Ty<__rt::F64>>::NEW).float();));
        }
    }

    fn emit(&mut self, statements: TokenStream) {
        self.out.statements.extend(statements);
    }

    fn local(&mut self, value: TokenStream) -> Ident {
        self.out.local(value)
    }

    /// As `local`, unless this kind of literal has met `expected` before.
    fn remembered(&mut self, expected: &Ident, literal: Literal, value: TokenStream) -> Ident {
        let key = (expected.clone(), literal);
        let local = self.out.literals.get(&key).cloned().unwrap_or_else(|| self.local(value));
        self.out.literals.insert(key, local.clone());
        local
    }

    fn fresh(&mut self) -> Ident {
        self.local(quote!(__rt::ty(loop {})))
    }

    /// Names for `count` witnesses that a pattern will bind.
    fn witnesses(&mut self, count: usize) -> Vec<Ident> {
        self.out.locals += count;
        (0..count).map(|index| names::numbered("n", self.out.locals - index)).collect()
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

    fn learn(&mut self, slot: Slot, lesson: &str) {
        let (slot, lesson) = (names::slot(slot), Ident::new(lesson, Span::call_site()));
        self.out.lessons.extend(quote!(#slot.lesson().#lesson();));
    }

    /// Requires the type that was `found` at `extent` to be the expected one.
    fn compare(&mut self, expected: &Ident, found: impl ToTokens, extent: Extent) {
        self.emit(compare_value(expected, extent, quote!(#found.value())));
    }

    /// As `compare`, for a term that is also accepted as a `Term`. Returns what it was checked against.
    fn meet(&mut self, expected: &Ident, natural: &Ident, extent: Extent) -> Ident {
        let scope = self.local(quote!(#expected.meet(#natural).scope()));
        self.compare(&scope, natural, extent);
        scope
    }
}

fn annotation(ty: &Type) -> TokenStream {
    let ty = transparent(ty);
    let witness = quote!(<__rt::Ty<#ty>>::NEW);
    // Nothing can be asked of a type that is yet to be inferred.
    if mentions(&ty, &|name| name == "_") { witness } else { quote!(#witness.meet(#witness).annotation()) }
}
