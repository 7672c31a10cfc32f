//! The statements for the steps of a rule.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};

use super::names::{self, Statics};
use super::select::all;
use super::words::{float, header, integer, known_header, position, text, word};
use crate::hir::Rest;
use crate::plan::matching::{Build, Compound, Match, Read, Step};
use crate::plan::pattern::{Scalar, SiteId};
use crate::syntax::VarId;

/// Writes statements, and gives the expressions that they lead to.
pub struct Writer {
    statics: Statics,
    pub out: TokenStream,
    /// The statement for when a test fails.
    pub fail: TokenStream,
    /// A goal that fails tells `why_not!`. Direct code never runs under that.
    blames: bool,
    locals: usize,
}

fn followed(word: impl ToTokens, is_followed: bool) -> TokenStream {
    if is_followed { word.into_token_stream() } else { quote!(__m.follow(#word)) }
}

/// A variable's word as it is stored inside terms.
fn embedded(id: VarId) -> Ident {
    names::numbered("e", id)
}

impl Writer {
    pub fn new(statics: Statics) -> Self {
        Self { statics, out: TokenStream::new(), fail: quote!(break '__fail;), blames: false, locals: 0 }
    }

    pub fn for_general_code(statics: Statics) -> Self {
        Self { blames: true, ..Self::new(statics) }
    }

    /// Has all that `write` emits blame the goal at a site, with the values of its inputs.
    fn blaming(&mut self, goal: Option<(SiteId, Vec<TokenStream>)>, write: impl FnOnce(&mut Self)) {
        let Some((site, values)) = goal.filter(|_| self.blames) else { return write(self) };
        let (site, plain) = (self.statics.site(site), self.fail.clone());
        self.fail = quote!(__m.blame(#site, [#(#values),*]); #plain);
        write(self);
        self.fail = plain;
    }

    pub fn emit(&mut self, statements: TokenStream) {
        self.out.extend(statements);
    }

    /// What `write` gives and emits, apart from all else.
    fn aside<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> (T, TokenStream) {
        let outer = std::mem::take(&mut self.out);
        (write(self), std::mem::replace(&mut self.out, outer))
    }

    fn require(&mut self, condition: TokenStream) {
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

    fn assign(&mut self, id: VarId, value: TokenStream) {
        let name = names::var(id);
        self.emit(quote!(#name = #value;));
    }

    fn define(&mut self, id: VarId, value: TokenStream) {
        let name = names::var(id);
        self.emit(quote!(let #name = #value;));
    }

    pub fn steps(&mut self, steps: &[Step]) {
        steps.iter().for_each(|step| self.step(step));
    }

    pub fn step(&mut self, step: &Step) {
        let statics = self.statics;
        match step {
            Step::Declare(vars) => {
                let names = vars.iter().copied().map(names::var);
                self.emit(quote!(#(let #names;)*));
            }
            Step::Follow(id) => self.define(*id, followed(names::var(*id), false)),
            Step::Unify { value, is_followed, pattern, blame } => {
                let input =
                    |id: &Option<VarId>| id.map_or(quote!(__rt::NO_VALUE), |id| names::var(id).into_token_stream());
                let (value, goal) =
                    (self.build(value), blame.as_ref().map(|(site, ids)| (*site, ids.iter().map(input).collect())));
                self.blaming(goal, |this| this.match_against(&value, *is_followed, pattern));
            }
            Step::Differ(operands, site) => {
                let values = self.values(operands);
                let holds = quote!(__m.differ(#(#values),*));
                self.blaming(Some((*site, values)), |this| this.require(holds));
            }
            Step::Compare(comparison, operands, site) => {
                let (values, comparison, place) =
                    (self.values(operands), names::variant(comparison), statics.site(*site));
                let holds = quote!(__m.test(__rt::Comparison::#comparison, #(#values,)* #place));
                self.blaming(Some((*site, values)), |this| this.require(holds));
            }
            Step::Calculate { operator, slot, operands, result, site } => {
                let (values, operator) = (self.values(operands), names::variant(operator));
                let (slot, site) = (names::slot(*slot), statics.site(*site));
                self.define(
                    *result,
                    quote!(__m.calculate(__rt::Operator::#operator, #slot.numeric(), #(#values,)* #site)),
                );
            }
            Step::Variables(result, terms) => {
                let values = self.values(terms);
                self.define(*result, quote!(__m.variables_of(&[#(#values),*])));
            }
            Step::Note(kind, site, inputs) => {
                let (values, kind, site) =
                    (self.values(inputs), Ident::new(kind, Span::call_site()), statics.site(*site));
                self.emit(quote!(__m.note(__rt::ProofKind::#kind, #site, &[#(#values),*]);));
            }
            Step::Derive => self.require(quote!(!__m.seeks_stated_fact())),
            Step::Fail(site) => self.blaming(site.map(|site| (site, Vec::new())), |this| this.require(quote!(false))),
            Step::OpenBag => self.emit(quote!(__m.open_bag();)),
            Step::Commit(own) => {
                let own = own.iter().copied().map(names::var);
                self.require(quote!(__m.commit([#(#own),*])));
            }
            Step::Foresee(comparisons) => {
                let is_sure = all(comparisons.iter().map(|(comparison, operands)| {
                    let (values, comparison) = (self.values(operands), names::variant(comparison));
                    quote!(__rt::Comparison::#comparison.must_hold(#(#values),*))
                }));
                self.emit(quote!(let __sure = #is_sure;));
            }
            Step::UnlessForeseen(tests) => {
                let ((), tests) = self.aside(|this| this.steps(tests));
                self.emit(quote!(if !__sure { #tests }));
            }
        }
    }

    /// Expressions for `terms`, which may be evaluated at any later point.
    pub fn values<'b>(&mut self, terms: impl IntoIterator<Item = &'b Build>) -> Vec<TokenStream> {
        terms.into_iter().map(|term| self.build(term)).collect()
    }

    fn build(&mut self, term: &Build) -> TokenStream {
        match term {
            Build::Known(id) | Build::Hole(id) => names::var(*id).into_token_stream(),
            Build::Fresh(id) => {
                self.assign(*id, quote!(__m.fresh()));
                names::var(*id).into_token_stream()
            }
            &Build::Embed { id, is_fresh } => {
                let (var, name) = (names::var(id), embedded(id));
                self.emit(if is_fresh {
                    quote!(#var = __m.fresh_part(); let #name = #var;)
                } else {
                    quote!(let #name = __m.embed(#var);)
                });
                quote!(#name)
            }
            Build::Embedded(id) => embedded(*id).into_token_stream(),
            Build::Universal => self.local(quote!(__m.universal())),
            Build::Scalar(scalar) => self.scalar(scalar),
            Build::List(elements, tail) => {
                let (elements, tail) = (self.values(elements), self.build(tail));
                self.local(quote!(__m.list(&[#(#elements),*], #tail)))
            }
            Build::Cell(parts) => {
                let parts = self.parts(parts.iter().zip((0..).map(names::number)));
                self.local(quote!(__m.pair([#(#parts),*])))
            }
            Build::Structure(key, fields) => {
                let (key, fields) =
                    (header(self.statics, key), self.parts(fields.iter().zip((1..).map(names::number))));
                self.local(quote!(__m.structure([#key #(, #fields)*])))
            }
            Build::Record(key, fields, rest) => {
                let positions: Vec<TokenStream> = fields.iter().map(|(member, _)| position(key, member)).collect();
                let offsets: Vec<TokenStream> = positions.iter().map(|position| quote!(1 + #position)).collect();
                let (key, size, universal) = (header(self.statics, key), fields.len() + 1, *rest == Rest::Universal);
                let parts = self.parts(fields.iter().map(|(_, field)| field).zip(&offsets));
                self.local(match rest {
                    Rest::None => {
                        quote!({ let mut __parts = [#key; #size]; #(__parts[#offsets] = #parts;)* __m.structure(__parts) })
                    }
                    _ => quote!(__m.partial(#key, &[#((#positions, #parts)),*], #universal)),
                })
            }
        }
    }

    /// The parts of the next term to be built, each with its offset there. Its holes are made last.
    fn parts<'b>(&mut self, parts: impl Iterator<Item = (&'b Build, impl ToTokens)> + Clone) -> Vec<TokenStream> {
        let values = self.values(parts.clone().map(|(part, _)| part));
        for (part, offset) in parts {
            if let Build::Hole(id) = part {
                self.assign(*id, quote!(__m.hole(#offset)));
            }
        }
        values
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

    fn match_against(&mut self, value: &TokenStream, is_followed: bool, pattern: &Match) {
        let term = followed(value, is_followed);
        match pattern {
            Match::Name(id) => self.assign(*id, value.clone()),
            Match::Known { id, is_followed } => {
                let other = followed(names::var(*id), *is_followed);
                self.require(quote!({ let (__p, __q) = (#term, #other); __m.unify_followed(__p, __q) }));
            }
            Match::Scalar(string @ (Scalar::String(..) | Scalar::Symbol(_))) if !string.is_word() => {
                let (string, term) = (text(string), self.local(term));
                self.require(quote!(__m.unify_string(#term, #string)));
            }
            Match::Scalar(scalar) => {
                let (scalar, term) = (self.scalar(scalar), self.local(term));
                self.require(quote!(__m.unify_scalar(#term, #scalar)));
            }
            Match::Compound(compound) => {
                let term = self.local(term);
                self.compound(&term, compound);
            }
            Match::Whole(other) => {
                let other = self.build(other);
                self.require(quote!(__m.unify(#value, #other)));
            }
        }
    }

    fn compound(&mut self, term: &TokenStream, Compound { read, write, occurs_checks, ends_attempt }: &Compound) {
        let reading = read.as_ref().map(|read| self.aside(|this| this.read(term, read)));
        let (built, building) = self.aside(|this| this.build(write));
        let (fail, parts) = (&self.fail, occurs_checks.iter().copied().map(embedded));
        let bind = if *ends_attempt {
            quote!(bind_finally(__attempt, __sure, #term, #built))
        } else {
            quote!(bind(#term, #built))
        };
        let writing = quote!(#(if __m.within(#term, #parts) { #fail })* __m.#bind;);
        self.out.extend(match reading {
            Some((fits, reading)) => {
                quote!(if #term.is_var() { #building #writing } else if #fits { #reading } else { #fail })
            }
            None => quote!(#building if #term.is_var() { #writing } else if !__m.unify_terms(#term, #built) { #fail }),
        });
    }

    /// Matches the parts of `term`, and returns the test that it has the pattern's shape.
    fn read(&mut self, term: &TokenStream, read: &Read) -> TokenStream {
        let (key, children): (_, Vec<&Match>) = match read {
            Read::Cell(parts) => (None, parts.iter().collect()),
            Read::Structure(key, fields) => (Some(key), fields.iter().collect()),
            Read::Record(key, fields) => (Some(key), fields.iter().map(|(_, field)| field).collect()),
        };
        let parts: Vec<Ident> = children.iter().map(|_| self.name()).collect();
        self.emit(match read {
            Read::Cell(_) => quote!(let [#(#parts),*] = __m.parts(#term);),
            Read::Structure(..) => quote!(let [_ #(, #parts)*] = __m.parts(#term);),
            Read::Record(key, fields) => {
                let positions = fields.iter().map(|(member, _)| position(key, member));
                quote!(#(let #parts = __m.field(#term, #positions);)*)
            }
        });
        parts.iter().zip(children).for_each(|(part, child)| self.match_against(&quote!(#part), false, child));
        let key = key.map(|key| known_header(self.statics, key));
        key.map_or_else(|| quote!(#term.is_list()), |key| quote!(__m.key(#term) == #key))
    }
}
