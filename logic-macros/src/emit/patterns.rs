//! Building terms, and matching them in place.

use std::collections::BTreeSet;

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;
use syn::Member;

use super::names::{self, Statics};
use crate::ast::{Builtin, VarId};
use crate::ir::{Header, Pattern, Rest, Scalar, Target};
use crate::types::{member_hash, name_hash};

/// A pattern is compiled twice, to read and to write, at each level. Deeper ones are built whole.
const MATCH_DEPTH: usize = 3;

/// Writes the statements of one stretch of a rule.
pub struct Writer {
    pub statics: Statics,
    pub out: TokenStream,
    /// The variables that have a Rust local.
    pub set: BTreeSet<VarId>,
    /// The statement for when a test fails.
    pub fail: TokenStream,
    locals: usize,
}

/// The code for a target that has a fixed place. A procedure's entry has the procedure's number.
pub fn code(statics: Statics, target: Target) -> TokenStream {
    match target {
        Target::Proc(id) => statics.code(id),
        Target::Item(slot) | Target::Equations(slot) => {
            let (slot, method) =
                (names::slot(slot), if matches!(target, Target::Item(_)) { quote!(code) } else { quote!(equations) });
            quote!(#slot.#method())
        }
        Target::Builtin(name) => {
            let name = Ident::new(name, proc_macro2::Span::call_site());
            quote!((&__rt::#name))
        }
        Target::NextPart => Statics(statics.0 + 1).code(0),
        Target::Assumed | Target::Value { .. } => quote!(__code()),
    }
}

pub fn header(statics: Statics, header: &Header) -> TokenStream {
    match header {
        Header::Tuple(arity) => quote!(__rt::Word::tuple(#arity)),
        Header::Compound(name, arity) => quote!(const { __rt::Word::compound(#name, #arity) }),
        Header::Builtin(Builtin::None) => quote!(__rt::NONE.key()),
        Header::Builtin(Builtin::Some) => quote!(__rt::SOME.key()),
        Header::Builtin(Builtin::Ok) => quote!(__rt::OK.key()),
        Header::Builtin(Builtin::Err) => quote!(__rt::ERR.key()),
        Header::Constructor(slot, variant) => {
            let (slot, variant) = (names::slot(*slot), name_hash(variant));
            quote!(#slot.key::<#variant>())
        }
        Header::Closure(target, given) => {
            let code = code(statics, *target);
            quote!(#code.closure(#given))
        }
    }
}

pub fn position(header: &Header, member: &Member) -> TokenStream {
    let Header::Constructor(slot, variant) = header else { return quote!(0) };
    let (slot, variant, member) = (names::slot(*slot), name_hash(variant), member_hash(member));
    quote!(#slot.position::<#variant, #member>())
}

pub fn integer(value: i128) -> TokenStream {
    let (minus, digits) = ((value < 0).then(|| quote!(-)), Literal::u128_unsuffixed(value.unsigned_abs()));
    quote!(#minus #digits)
}

pub fn float(value: f64) -> TokenStream {
    let bits = value.to_bits();
    quote!(__rt::F64::from_bits(#bits))
}

/// The word of a scalar that needs no heap.
pub fn word(statics: Statics, scalar: &Scalar) -> Option<TokenStream> {
    Some(match scalar {
        Scalar::Nil => quote!(__rt::Word::NIL),
        Scalar::Unit => quote!(__rt::Word::UNIT),
        Scalar::Bool(value) => quote!(__rt::Word::bool(#value)),
        Scalar::Char(value) => quote!(__rt::Word::char(#value)),
        Scalar::Integer(value) if value.unsigned_abs() < 1 << 48 => {
            let value = integer(*value);
            quote!(__rt::Word::small(#value))
        }
        Scalar::Key(key) => header(statics, key),
        Scalar::Numeric(slot) => {
            let slot = names::slot(*slot);
            quote!(#slot.numeric().word())
        }
        Scalar::Site(site) => {
            let site = statics.site(*site);
            quote!(#site.word())
        }
        _ => return None,
    })
}

/// The `Text` of a string or symbol, and whether it is a list of characters.
pub fn text(scalar: &Scalar) -> Option<TokenStream> {
    match scalar {
        Scalar::Symbol(name) => Some(quote!(const { __rt::Text::symbol(#name) }, false)),
        Scalar::String(text, slot) => {
            let slot = names::slot(*slot);
            Some(quote!(const { __rt::Text::string(#text) }, #slot.is_chars()))
        }
        _ => None,
    }
}

impl Writer {
    pub fn new(statics: Statics, set: impl IntoIterator<Item = VarId>) -> Self {
        Self {
            statics,
            out: TokenStream::new(),
            set: set.into_iter().collect(),
            fail: quote!(return __m.fail();),
            locals: 0,
        }
    }

    pub fn emit(&mut self, statements: TokenStream) {
        self.out.extend(statements);
    }

    pub fn require(&mut self, condition: TokenStream) {
        let fail = &self.fail;
        self.out.extend(quote!(if !#condition { #fail }));
    }

    fn name(&mut self) -> Ident {
        self.locals += 1;
        names::numbered("x", self.locals)
    }

    fn local(&mut self, value: TokenStream) -> TokenStream {
        let name = self.name();
        self.emit(quote!(let #name = #value;));
        quote!(#name)
    }

    /// Declares the locals of the variables that `patterns` are about to set.
    fn declare(&mut self, patterns: &[&Pattern]) {
        let new: BTreeSet<VarId> =
            patterns.iter().flat_map(|pattern| pattern.vars()).filter(|id| !self.set.contains(id)).collect();
        let new = new.into_iter().map(names::var);
        self.emit(quote!(#(let #new;)*));
    }

    fn assign(&mut self, id: VarId, value: TokenStream) {
        let name = names::var(id);
        self.emit(quote!(#name = #value;));
        self.set.insert(id);
    }

    /// Expressions for `patterns`, which may be evaluated at any later point.
    pub fn values<'p>(&mut self, patterns: impl IntoIterator<Item = &'p Pattern>) -> Vec<TokenStream> {
        let value = |pattern| {
            self.declare(&[pattern]);
            self.build(pattern)
        };
        patterns.into_iter().map(value).collect()
    }

    pub fn unify(&mut self, a: &Pattern, b: &Pattern) {
        let is_new = |this: &Self, pattern: &Pattern, other: &Pattern| matches!(pattern, Pattern::Var(id) if !this.set.contains(id) && !other.vars().contains(id));
        // The side that is matched in place is the one that gains most by it.
        let swap = !is_new(self, b, a)
            && (is_new(self, a, b) || matches!(b, Pattern::Var(_)) && !matches!(a, Pattern::Var(_)));
        let (built, matched) = if swap { (b, a) } else { (a, b) };
        let value = self.values([built]).remove(0);
        self.declare(&[matched]);
        self.match_against(&value, matched);
    }

    fn build(&mut self, pattern: &Pattern) -> TokenStream {
        match pattern {
            Pattern::Var(id) => {
                if !self.set.contains(id) {
                    self.assign(*id, quote!(__m.fresh()));
                }
                let name = names::var(*id);
                quote!(#name)
            }
            Pattern::Universal => self.local(quote!(__m.universal())),
            Pattern::Scalar(scalar) => self.scalar(scalar),
            Pattern::List(elements, tail) if elements.len() > MATCH_DEPTH => {
                let (elements, tail): (Vec<_>, _) =
                    (elements.iter().map(|element| self.build(element)).collect(), self.build(tail));
                self.local(quote!(__m.list(&[#(#elements),*], #tail)))
            }
            Pattern::List(elements, tail) => {
                let parts = [&elements[0], &rest_of(elements, tail)];
                self.node(&parts, &[quote!(0), quote!(1)], |parts| quote!(__m.cons(#(#parts),*)))
            }
            Pattern::Structure(key, fields) => {
                let (key, offsets) =
                    (header(self.statics, key), (1..=fields.len()).map(|offset| quote!(#offset)).collect::<Vec<_>>());
                self.node(
                    &fields.iter().collect::<Vec<_>>(),
                    &offsets,
                    |parts| quote!(__m.structure([#key #(, #parts)*])),
                )
            }
            Pattern::Record { header: key, fields, rest } => {
                let positions: Vec<TokenStream> = fields.iter().map(|(member, _)| position(key, member)).collect();
                let offsets: Vec<TokenStream> = positions.iter().map(|position| quote!(1 + #position)).collect();
                let (key, size, universal) = (header(self.statics, key), fields.len() + 1, *rest == Rest::Universal);
                self.node(&pattern.children(), &offsets, |parts| match rest {
                    Rest::None => quote!({ let mut __parts = [#key; #size]; #(__parts[#offsets] = #parts;)* __m.structure(__parts) }),
                    _ => quote!(__m.partial(#key, &[#((#positions, #parts)),*], #universal)),
                })
            }
        }
    }

    fn scalar(&mut self, scalar: &Scalar) -> TokenStream {
        word(self.statics, scalar).unwrap_or_else(|| {
            let value = match scalar {
                Scalar::Integer(value) => Some(integer(*value)).map(|value| quote!(__m.integer(#value))),
                Scalar::Float(value) => Some(float(*value)).map(|value| quote!(__m.float(#value))),
                _ => text(scalar).map(|text| quote!(__m.string(#text))),
            };
            self.local(value.unwrap_or_else(|| quote!(__m.identity())))
        })
    }

    /// Builds a term from its `parts`. A new variable lives in the term's own cell, at its offset.
    fn node(
        &mut self,
        parts: &[&Pattern],
        offsets: &[TokenStream],
        assemble: impl FnOnce(&[TokenStream]) -> TokenStream,
    ) -> TokenStream {
        let occurrences: Vec<VarId> = parts.iter().flat_map(|part| part.vars()).collect();
        let (mut values, mut holes) = (Vec::new(), Vec::new());
        for (part, offset) in parts.iter().zip(offsets) {
            values.push(match part {
                Pattern::Var(id)
                    if !self.set.contains(id) && occurrences.iter().filter(|other| *other == id).count() == 1 =>
                {
                    holes.push((*id, offset));
                    quote!(__rt::Word::HOLE)
                }
                _ => self.build(part),
            });
        }
        let term = self.local(assemble(&values));
        holes.into_iter().for_each(|(id, offset)| self.assign(id, quote!(__rt::Heap::hole(#term, #offset))));
        term
    }

    fn match_against(&mut self, value: &TokenStream, pattern: &Pattern) {
        match pattern {
            Pattern::Var(id) if !self.set.contains(id) => self.assign(*id, value.clone()),
            Pattern::Scalar(scalar) if !matches!(scalar, Scalar::String(..)) => {
                let scalar = self.scalar(scalar);
                self.require(quote!(__m.unify_scalar(#value, #scalar)));
            }
            Pattern::List(..) | Pattern::Structure(..) | Pattern::Record { .. } if pattern.depth() <= MATCH_DEPTH => {
                self.match_compound(value, pattern)
            }
            _ => {
                let other = self.build(pattern);
                self.require(quote!(__m.unify(#value, #other)));
            }
        }
    }

    fn match_compound(&mut self, value: &TokenStream, pattern: &Pattern) {
        let term = self.local(quote!(__m.follow(#value)));
        let (before, outer) = (self.set.clone(), std::mem::take(&mut self.out));

        let fits = self.read(&term, pattern);
        let reading = std::mem::take(&mut self.out);

        let old: BTreeSet<VarId> = pattern.vars().into_iter().filter(|id| before.contains(id)).collect();
        let old = old.into_iter().map(names::var);
        self.set = before;
        let built = self.build(pattern);
        self.require(quote!(__m.bind_built(#term, #built, [#(#old),*])));

        let (writing, fail) = (std::mem::replace(&mut self.out, outer), &self.fail);
        self.out.extend(quote!(if #fits { #reading } else if #term.is_var() { #writing } else { #fail }));
    }

    /// Matches the parts of `term`, and returns the test that it has the pattern's shape.
    fn read(&mut self, term: &TokenStream, pattern: &Pattern) -> TokenStream {
        let parts: Vec<Ident> =
            (0..pattern.children().len().min(if matches!(pattern, Pattern::List(..)) { 2 } else { usize::MAX }))
                .map(|_| self.name())
                .collect();
        let mut children: Vec<Pattern> = pattern.children().into_iter().cloned().collect();
        let key = match pattern {
            Pattern::List(elements, tail) => {
                self.emit(quote!(let [#(#parts),*] = __m.parts(#term);));
                children = vec![elements[0].clone(), rest_of(elements, tail)];
                None
            }
            Pattern::Record { header, fields, .. } => {
                let positions = fields.iter().map(|(member, _)| position(header, member));
                self.emit(quote!(#(let #parts = __m.field(#term, #positions);)*));
                Some(header)
            }
            Pattern::Structure(header, _) => {
                self.emit(quote!(let [_ #(, #parts)*] = __m.parts(#term);));
                Some(header)
            }
            _ => None,
        };
        parts.iter().zip(&children).for_each(|(part, child)| self.match_against(&quote!(#part), child));
        key.map(|key| header(self.statics, key))
            .map_or_else(|| quote!(#term.is_list()), |key| quote!(__m.key(#term) == #key))
    }
}

/// A list without its first element.
pub fn rest_of(elements: &[Pattern], tail: &Pattern) -> Pattern {
    if elements.len() == 1 { tail.clone() } else { Pattern::List(elements[1..].to_vec(), Box::new(tail.clone())) }
}
