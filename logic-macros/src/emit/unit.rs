//! One unit as a `loop` over a `match` on labels, with the statics that name those labels.

use std::collections::{BTreeMap, HashMap};

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::names::{self, Statics};
use crate::plan::entry::{Role, Site, SiteKind};
use crate::plan::pattern::{ProcId, SiteId};
use crate::plan::rules::Opening;
use crate::plan::unit::{Body, Unit};
use crate::plan::version::SlotUse;
use crate::syntax::{Slot, VarId};

#[derive(Clone, Copy)]
pub struct Code {
    pub label: usize,
    pub arity: usize,
    pub role: Role,
    pub otherwise: Option<usize>,
    pub site: SiteId,
}

/// A procedure, one of its rules, and a stretch of that.
type Place = (ProcId, usize, usize);

pub struct Emitter<'a> {
    pub unit: &'a Unit<'a>,
    pub statics: Statics,
    /// The entry of each procedure comes first, under the procedure's number.
    pub codes: Vec<Code>,
    /// The code that tries each rule of a procedure.
    retries: HashMap<(ProcId, usize), usize>,
    labels: usize,
    pub arms: TokenStream,
    /// The code of the frame that returns to each stretch.
    pub frames: HashMap<Place, TokenStream>,
    /// The functions through which the general code enters direct code.
    pub doors: TokenStream,
    /// For direct code: the module of each relation of the block, and the function that gives the types in these slots.
    pub homes: &'a [Ident],
    pub typed: TokenStream,
    pub has_lessons: bool,
    pub shared_slots: BTreeMap<Slot, SlotUse>,
}

impl<'a> Emitter<'a> {
    pub fn new(unit: &'a Unit<'a>, statics: Statics) -> Self {
        let ((codes, retries, arms, frames, doors, homes, typed), shared_slots) =
            (Default::default(), unit.shared_slots());
        let mut this = Self {
            unit,
            statics,
            codes,
            retries,
            labels: 0,
            arms,
            frames,
            doors,
            homes,
            typed,
            has_lessons: false,
            shared_slots,
        };
        for (entry, body) in &unit.procs {
            // Each rule has a label to try it, and one to commit after goals have woken.
            let label = this.labels(if let Body::Rules(planned) = body { 2 * planned.rules.len().max(1) } else { 1 });
            let role = if entry.is_goal { Role::Goal } else { entry.role };
            this.codes.push(Code { label, arity: entry.arity, role, otherwise: None, site: entry.site });
        }
        for (id, (_, body)) in unit.procs.iter().enumerate() {
            match body {
                Body::Rules(rules) => this.rules(id, rules),
                Body::Rust(block, usage) => this.rust(id, block, *usage),
            }
        }
        this
    }

    pub fn labels(&mut self, count: usize) -> usize {
        self.labels += count;
        self.labels - count
    }

    pub fn add_code(&mut self, code: Code) -> TokenStream {
        self.codes.push(code);
        self.statics.code(self.codes.len() - 1)
    }

    /// The code that tries a procedure's rules from `index` on.
    pub fn retry(&mut self, id: ProcId, index: usize) -> TokenStream {
        let code = self.retry_index(id, index);
        self.statics.code(code)
    }

    fn retry_index(&mut self, id: ProcId, index: usize) -> usize {
        if let Some(&code) = self.retries.get(&(id, index)) {
            return code;
        }
        let Body::Rules(planned) = &self.unit.procs[id].1 else { return id };
        let commits = matches!(planned.rules[index].opening, Opening::Barrier | Opening::ShallowCut(_));
        let otherwise = (commits && index + 1 < planned.rules.len()).then(|| self.retry_index(id, index + 1));
        let Code { label, arity, site, .. } = self.codes[id];
        self.codes.push(Code { label: label + 2 * index, arity, role: Role::Jump, otherwise, site });
        self.retries.insert((id, index), self.codes.len() - 1);
        self.codes.len() - 1
    }

    /// Adds a label that a frame of `live` returns to, and gives the statement that pushes one.
    pub fn continuation(&mut self, place: Place, vars: &[VarId], body: TokenStream) -> TokenStream {
        let (label, live) = (self.labels(1), vars.iter().copied().map(names::var).collect::<Vec<_>>());
        let code = self.add_code(Code {
            label,
            arity: live.len(),
            role: Role::Return,
            otherwise: None,
            site: self.codes[place.0].site,
        });
        let (label, direct) = (names::number(label), self.enter_rest(place, &code, &live));
        self.frames.insert(place, code.clone());
        self.arms.extend(quote!(#label => { let [_, _ #(, #live)*] = __m.pop_frame(); #direct #body }));
        quote!(__m.push_frame([#code.frame(), __m.cont() #(, #live)*]);)
    }

    /// The body of the function, which has `__m` and a mutable `__label`.
    pub fn body(&self) -> TokenStream {
        let (arms, codes) = (&self.arms, self.statics.codes());
        quote! {
            '__run: loop {
                let __next = '__go: {
                    '__fail: { match __label { #arms _ => {} } }
                    __m.fail()
                };
                let __rt::Some(__own) = __m.stay(__next, &#codes) else { return __next };
                __label = __own;
            }
        }
    }
}

/// The statics of a unit whose function is `run`.
pub fn statics(statics: Statics, sites: &[Site], codes: &[Code], relation: &str, run: &TokenStream) -> TokenStream {
    let site_count = sites.len();
    let sites = sites.iter().map(|Site { file, line, text, inputs, holes, kind, is_recursive }| {
        let holes = holes.iter().map(|(offset, input)| quote!((#offset, #input)));
        let kind = (*kind != SiteKind::Plain)
            .then(|| names::variant(kind))
            .map(|kind| quote!(.of_kind(__rt::SiteKind::#kind)));
        let recursive = is_recursive.then(|| quote!(.recursive()));
        quote!(__rt::Site::new(#relation, #file, #line, #text, &[#(#inputs),*], &[#(#holes),*]) #kind #recursive)
    });
    let entries = codes.iter().map(|code| {
        let (label, arity, role, site) =
            (names::number(code.label), names::number(code.arity), names::variant(code.role), statics.site(code.site));
        let otherwise = code
            .otherwise
            .map(|index| statics.code(index))
            .map_or_else(|| quote!(__rt::None), |code| quote!(__rt::Some(#code)));
        quote!(__rt::Code::new(#run, #label, #arity, __rt::Role::#role, #otherwise, #site))
    });
    let (site_array, code_array, code_count) = (statics.sites(), statics.codes(), codes.len());
    quote! {
        static #site_array: [__rt::Site; #site_count] = [#(#sites),*];
        static #code_array: [__rt::Code; #code_count] = [#(#entries),*];
    }
}
