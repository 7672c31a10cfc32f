//! Building terms, and matching them in place.

use std::collections::BTreeSet;

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::names::{self, Statics};
use super::words::{float, header, integer, known_header, position, text, word};
use crate::ir::{Pattern, Rest, Scalar};
use crate::syntax::VarId;

/// A pattern is compiled twice, to read and to write, at each level. Deeper ones are built whole.
const MATCH_DEPTH: usize = 3;

/// Writes the statements of one stretch of a rule.
pub struct Writer {
    statics: Statics,
    pub out: TokenStream,
    /// The variables that have a Rust local.
    pub set: BTreeSet<VarId>,
    /// Those that were followed with nothing bound since.
    pub followed: BTreeSet<VarId>,
    /// Those that were followed, or calculated, at some point. That is as good for arithmetic.
    pub operands: BTreeSet<VarId>,
    /// The statement for when a test fails.
    pub fail: TokenStream,
    /// The next match is the last thing that an attempt does, if `__sure` holds.
    pub ends_attempt: bool,
    /// A compound has been matched, and whether its parts are being matched now.
    has_matched: bool,
    is_reading: bool,
    /// The older values in the term being built.
    embedded: Vec<(VarId, TokenStream)>,
    locals: usize,
}

/// An expression for a word.
struct Value {
    word: TokenStream,
    followed: bool,
}

impl Value {
    fn followed(&self) -> TokenStream {
        let word = &self.word;
        if self.followed { word.clone() } else { quote!(__m.follow(#word)) }
    }
}

impl Writer {
    pub fn new(statics: Statics, set: impl IntoIterator<Item = VarId>) -> Self {
        Self {
            statics,
            out: TokenStream::new(),
            set: set.into_iter().collect(),
            followed: BTreeSet::new(),
            operands: BTreeSet::new(),
            fail: quote!(break '__fail;),
            ends_attempt: false,
            has_matched: false,
            is_reading: false,
            embedded: Vec::new(),
            locals: 0,
        }
    }

    pub fn emit(&mut self, statements: TokenStream) {
        self.out.extend(statements);
    }

    /// Goes on if `condition` holds. It may bind variables, or make them watched.
    pub fn require(&mut self, condition: TokenStream) {
        let fail = &self.fail;
        self.out.extend(quote!(if !#condition { #fail }));
        self.followed.clear();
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

    /// Declares the locals of the variables that `pattern` is about to set.
    fn declare(&mut self, pattern: &Pattern) {
        let new: BTreeSet<VarId> = pattern.vars().into_iter().filter(|id| !self.set.contains(id)).collect();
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
            self.declare(pattern);
            self.build(pattern)
        };
        let values = patterns.into_iter().map(value).collect();
        self.embedded.clear();
        values
    }

    /// As `values`, with variables followed, so that bound ones take the path for small integers.
    pub fn operands<'p>(&mut self, patterns: impl IntoIterator<Item = &'p Pattern> + Clone) -> Vec<TokenStream> {
        for pattern in patterns.clone() {
            if let &Pattern::Var(id) = pattern
                && self.set.contains(&id)
                && self.operands.insert(id)
            {
                let name = names::var(id);
                self.emit(quote!(let #name = __m.follow(#name);));
            }
        }
        self.values(patterns)
    }

    /// Whether unifying only gives a name to a value that is there already.
    pub fn is_alias(set: &BTreeSet<VarId>, a: &Pattern, b: &Pattern) -> bool {
        matches!((a, b), (Pattern::Var(a), Pattern::Var(b)) if set.contains(a) != set.contains(b))
    }

    pub fn unify(&mut self, a: &Pattern, b: &Pattern) {
        let is_var = |pattern: &Pattern| matches!(pattern, Pattern::Var(_));
        let is_new = |pattern: &Pattern, other: &Pattern| matches!(pattern, Pattern::Var(id) if !self.set.contains(id) && !other.vars().contains(id));
        // The side that is matched in place is the one that gains most by it.
        let swap = !is_new(b, a) && (is_new(a, b) || is_var(b) && !is_var(a));
        let (built, matched) = if swap { (b, a) } else { (a, b) };
        let word = self.values([built]).remove(0);
        let source = if let Pattern::Var(id) = built { Some(id) } else { None };
        if let Pattern::Var(id) = matched
            && source.is_some_and(|source| self.operands.contains(source))
            && !self.set.contains(id)
        {
            self.operands.insert(*id);
        }
        self.declare(matched);
        let followed = source.is_some_and(|id| self.followed.contains(id));
        self.match_against(&Value { word, followed }, matched);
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
                let elements: Vec<_> = elements.iter().map(|element| self.part(element)).collect();
                let tail = self.part(tail);
                self.local(quote!(__m.list(&[#(#elements),*], #tail)))
            }
            Pattern::List(elements, tail) => {
                let parts = [&elements[0], &Pattern::rest_of(elements, tail)];
                self.node(&parts, &[quote!(0), quote!(1)], |parts| quote!(__m.pair([#(#parts),*])))
            }
            Pattern::Structure(key, fields) => {
                let offsets: Vec<_> = (1..=fields.len()).map(|offset| quote!(#offset)).collect();
                let key = header(self.statics, key);
                self.node(&pattern.children(), &offsets, |parts| quote!(__m.structure([#key #(, #parts)*])))
            }
            Pattern::Record { header: key, fields, rest } => {
                let positions: Vec<TokenStream> = fields.iter().map(|(member, _)| position(key, member)).collect();
                let offsets: Vec<TokenStream> = positions.iter().map(|position| quote!(1 + #position)).collect();
                let (key, size, universal) = (header(self.statics, key), fields.len() + 1, *rest == Rest::Universal);
                self.node(&pattern.children(), &offsets, |parts| match rest {
                    Rest::None => {
                        quote!({ let mut __parts = [#key; #size]; #(__parts[#offsets] = #parts;)* __m.structure(__parts) })
                    }
                    _ => quote!(__m.partial(#key, &[#((#positions, #parts)),*], #universal)),
                })
            }
        }
    }

    /// As `build`, for a word that goes inside a term.
    fn part(&mut self, pattern: &Pattern) -> TokenStream {
        let word = self.build(pattern);
        let &Pattern::Var(id) = pattern else { return word };
        if let Some((_, word)) = self.embedded.iter().find(|(other, _)| *other == id) {
            return word.clone();
        }
        let word = self.local(quote!(__m.embed(#word)));
        self.embedded.push((id, word.clone()));
        // Embedding may change a variable's flags.
        self.followed.clear();
        word
    }

    fn scalar(&mut self, scalar: &Scalar) -> TokenStream {
        if let Some(word) = word(self.statics, scalar) {
            return word;
        }
        let value = match (scalar, text(scalar)) {
            (_, Some(text)) => quote!(__m.string(#text)),
            (Scalar::Integer(value), _) => {
                let value = integer(*value);
                quote!(__m.integer(#value))
            }
            (Scalar::Float(value, slot), _) => {
                let (value, slot) = (float(*value), names::slot(*slot));
                quote!(__m.float(#slot.float(#value)))
            }
            _ => quote!(__m.identity()),
        };
        self.local(value)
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
                    let name = names::var(*id);
                    quote!(#name)
                }
                _ => self.part(part),
            });
        }
        holes.into_iter().for_each(|(id, offset)| self.assign(id, quote!(__m.hole(#offset))));
        self.local(assemble(&values))
    }

    fn match_against(&mut self, value: &Value, pattern: &Pattern) {
        match pattern {
            Pattern::Var(id) if !self.set.contains(id) => {
                self.assign(*id, value.word.clone());
                self.followed.extend(value.followed.then_some(*id));
            }
            Pattern::Var(id) => {
                let name = names::var(*id);
                let (value, other) =
                    (value.followed(), Value { word: quote!(#name), followed: self.followed.contains(id) }.followed());
                self.require(quote!({ let (__p, __q) = (#value, #other); __m.unify_followed(__p, __q) }));
            }
            Pattern::Scalar(string @ Scalar::String(..)) => {
                let (string, value) = (text(string), self.local(value.followed()));
                self.require(quote!(__m.unify_string(#value, #string)));
            }
            Pattern::Scalar(scalar) => {
                let (scalar, value) = (self.scalar(scalar), self.local(value.followed()));
                self.require(quote!(__m.unify_scalar(#value, #scalar)));
            }
            Pattern::List(..) | Pattern::Structure(..) | Pattern::Record { .. } if pattern.depth() <= MATCH_DEPTH => {
                self.match_compound(value, pattern);
            }
            _ => {
                let (value, other) = (&value.word, self.build(pattern));
                self.embedded.clear();
                self.require(quote!(__m.unify(#value, #other)));
            }
        }
    }

    fn match_compound(&mut self, value: &Value, pattern: &Pattern) {
        let (term, ends_attempt) = (self.local(value.followed()), std::mem::take(&mut self.ends_attempt));
        let (before, outer) = (self.set.clone(), std::mem::take(&mut self.out));
        // A nested pattern after the first is most often a result, and the code to read one is long.
        let is_result = pattern.depth() > 1 && self.has_matched && !self.is_reading;
        self.has_matched = true;

        let fits = (!is_result).then(|| self.read(&term, pattern));
        let reading = std::mem::take(&mut self.out);

        self.set = before.clone();
        let built = self.build(pattern);
        let building = std::mem::take(&mut self.out);
        for (_, part) in std::mem::take(&mut self.embedded).into_iter().filter(|(id, _)| before.contains(id)) {
            self.require(quote!(!__m.within(#term, #part)));
        }
        let bind = if ends_attempt {
            quote!(bind_finally(__attempt, __sure, #term, #built))
        } else {
            quote!(bind(#term, #built))
        };
        self.followed.clear();

        let (writing, fail) = (std::mem::replace(&mut self.out, outer), &self.fail);
        self.out.extend(match fits {
            Some(fits) => quote!(if #term.is_var() { #building #writing __m.#bind; } else if #fits { #reading } else { #fail }),
            None => quote!(#building if #term.is_var() { #writing __m.#bind; } else if !__m.unify_terms(#term, #built) { #fail }),
        });
    }

    /// Matches the parts of `term`, and returns the test that it has the pattern's shape.
    fn read(&mut self, term: &TokenStream, pattern: &Pattern) -> TokenStream {
        let children: Vec<Pattern> = match pattern {
            Pattern::List(elements, tail) => vec![elements[0].clone(), Pattern::rest_of(elements, tail)],
            _ => pattern.children().into_iter().cloned().collect(),
        };
        let parts: Vec<Ident> = children.iter().map(|_| self.name()).collect();
        let (load, key) = match pattern {
            Pattern::Record { header, fields, .. } => {
                let positions = fields.iter().map(|(member, _)| position(header, member));
                (quote!(#(let #parts = __m.field(#term, #positions);)*), Some(header))
            }
            Pattern::Structure(header, _) => (quote!(let [_ #(, #parts)*] = __m.parts(#term);), Some(header)),
            _ => (quote!(let [#(#parts),*] = __m.parts(#term);), None),
        };
        self.emit(load);
        let was_reading = std::mem::replace(&mut self.is_reading, true);
        for (part, child) in parts.iter().zip(&children) {
            self.match_against(&Value { word: quote!(#part), followed: false }, child);
        }
        self.is_reading = was_reading;
        let key = key.map(|key| known_header(self.statics, key));
        key.map_or_else(|| quote!(#term.is_list()), |key| quote!(__m.key(#term) == #key))
    }
}
