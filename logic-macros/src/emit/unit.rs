//! One unit as a `loop` over a `match` on labels, with the statics that name those labels.

use std::collections::{BTreeSet, HashMap};

use proc_macro2::TokenStream;
use quote::quote;

use super::names::{self, Statics};
use crate::ir::{Body, ProcId, Role, SiteId, Unit};
use crate::syntax::VarId;

/// The runtime's number of registers.
pub const REGISTERS: usize = 256;

#[derive(Clone, Copy)]
pub struct Code {
    pub label: usize,
    pub arity: usize,
    pub role: Role,
    pub otherwise: Option<usize>,
    pub site: SiteId,
}

/// What a call leaves for the rest of its rule.
pub struct Frame {
    /// The rule, and how many of its operations are still to run.
    pub place: (usize, usize),
    pub code: TokenStream,
    pub live: Vec<VarId>,
}

pub struct Emitter<'a> {
    pub unit: &'a Unit<'a>,
    pub statics: Statics,
    /// It is a part of a large relation, and not the first.
    pub answers_probes: bool,
    /// The entry of each procedure comes first, under the procedure's number.
    pub codes: Vec<Code>,
    /// The code that tries each rule of a procedure.
    retries: HashMap<(ProcId, usize), usize>,
    labels: usize,
    pub arms: TokenStream,
    /// The frames that the procedure being written pushes.
    pub frames: Vec<Frame>,
}

impl<'a> Emitter<'a> {
    pub fn new(unit: &'a Unit<'a>, statics: Statics, answers_probes: bool) -> Self {
        let mut this = Self {
            unit,
            statics,
            answers_probes,
            codes: Vec::new(),
            retries: HashMap::new(),
            labels: 0,
            arms: TokenStream::new(),
            frames: Vec::new(),
        };
        for proc in &unit.procs {
            // Each rule has a label to try it, and one to commit after goals have woken.
            let label = this.labels(if let Body::Rules(rules) = &proc.body { 2 * rules.len().max(1) } else { 1 });
            this.codes.push(Code { label, arity: proc.arity, role: proc.role, otherwise: None, site: proc.site });
        }
        for (id, proc) in unit.procs.iter().enumerate() {
            match &proc.body {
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

    /// The index of the code that tries a procedure's rules from `index` on.
    pub fn retry(&mut self, id: ProcId, index: usize) -> usize {
        if let Some(&code) = self.retries.get(&(id, index)) {
            return code;
        }
        let Body::Rules(rules) = &self.unit.procs[id].body else { return id };
        let otherwise = (rules[index].barrier && index + 1 < rules.len()).then(|| self.retry(id, index + 1));
        let Code { label, arity, site, .. } = self.codes[id];
        self.codes.push(Code { label: label + 2 * index, arity, role: Role::Jump, otherwise, site });
        self.retries.insert((id, index), self.codes.len() - 1);
        self.codes.len() - 1
    }

    /// Adds a label that a frame of `live` returns to, and gives the statement that pushes one.
    pub fn continuation(
        &mut self,
        id: ProcId,
        place: (usize, usize),
        vars: &BTreeSet<VarId>,
        body: TokenStream,
    ) -> TokenStream {
        let (label, live) = (self.labels(1), vars.iter().copied().map(names::var).collect::<Vec<_>>());
        let code = self.add_code(Code {
            label,
            arity: live.len(),
            role: Role::Return,
            otherwise: None,
            site: self.unit.procs[id].site,
        });
        let label = names::number(label);
        self.frames.push(Frame { place, code: code.clone(), live: vars.iter().copied().collect() });
        self.arms.extend(quote!(#label => { let [_, _ #(, #live)*] = __m.pop_frame(); #body }));
        quote!(__m.push_frame([#code.frame(), __m.cont() #(, #live)*]);)
    }

    pub fn fits_registers(&self) -> bool {
        self.codes.iter().all(|code| code.role == Role::Return || code.arity <= REGISTERS)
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
pub fn statics(statics: Statics, unit: &Unit<'_>, codes: &[Code], relation: &str, run: &TokenStream) -> TokenStream {
    let sites = unit.sites.iter().map(|site| {
        let crate::ir::Site { file, line, text, inputs, holes } = site;
        let holes = holes.iter().map(|(offset, input)| quote!((#offset, #input)));
        quote!(__rt::Site::new(#relation, #file, #line, #text, &[#(#inputs),*], &[#(#holes),*]))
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
    let (site_array, code_array, site_count, code_count) =
        (statics.sites(), statics.codes(), unit.sites.len(), codes.len());
    quote! {
        static #site_array: [__rt::Site; #site_count] = [#(#sites),*];
        static #code_array: [__rt::Code; #code_count] = [#(#entries),*];
    }
}
