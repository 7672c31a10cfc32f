//! The tests of all the rules of a procedure, for general and for direct code.

use std::ops::Range;

use proc_macro2::TokenStream;
use quote::quote;

use super::index;
use super::names::{self, Statics};
use super::select::guard;
use super::words::code;
use crate::plan::index::Lookup;
use crate::plan::pattern::Target;
use crate::plan::rules::Rule;
use crate::plan::select::Test;

/// With an index, so many rules in a row are passed over by one test.
const GROUP: usize = 4;

/// What the tests are made from.
pub struct Guards<'p> {
    pub rules: Vec<RuleGuard<'p>>,
    pub lookups: &'p [Lookup],
    /// A mask of the rules that have not been tried yet.
    pub untried: TokenStream,
    /// The statements that put the arguments in the registers.
    pub store: TokenStream,
}

/// The tests of one rule.
#[derive(Clone, Copy)]
pub struct RuleGuard<'p> {
    pub tests: &'p [Test],
    /// `why_not!` passes over the tests after so many.
    pub head_tests: usize,
    /// So many ask for them that they are made once.
    pub is_shared: bool,
}

impl<'p> RuleGuard<'p> {
    pub fn of(rule: &'p Rule, is_shared: bool) -> Self {
        Self { tests: &rule.guard, head_tests: rule.head_tests, is_shared }
    }

    pub fn test(self, statics: Statics, skipped: Option<usize>) -> TokenStream {
        let part =
            |range: Range<usize>| guard(statics, range.filter(|&at| Some(at) != skipped).map(|at| &self.tests[at]));
        let (head, body) = (part(0..self.head_tests), part(self.head_tests..self.tests.len()));
        if self.head_tests == self.tests.len() { head } else { quote!((#head && (#body || __m.diagnoses()))) }
    }
}

/// How to tell which rules may apply.
pub struct Choice {
    /// Statements, which come first.
    pub prelude: TokenStream,
    pub is_indexed: bool,
    /// The code of the next part that may have a rule that applies.
    pub next_part: TokenStream,
    /// For each rule but one that goes to the next part.
    guards: Vec<TokenStream>,
    store: TokenStream,
}

pub fn goes_to_next_part(guard: &[Test]) -> bool {
    guard == [Test::NextPartMayMatch]
}

impl Choice {
    pub fn new(statics: Statics, Guards { mut rules, lookups, untried, store }: Guards<'_>) -> Self {
        rules.retain(|rule| !goes_to_next_part(rule.tests));
        let mut guards: Vec<TokenStream> = rules.iter().map(|rule| rule.test(statics, None)).collect();
        if let Some(prelude) = index::look_up(statics, lookups, &guards, &untried) {
            return Self { prelude, is_indexed: true, next_part: index::next_part(), guards, store };
        }
        let mut prelude = TokenStream::new();
        for (at, test) in guards.iter_mut().enumerate().filter(|&(at, _)| rules[at].is_shared) {
            let name = names::numbered("may", at);
            prelude.extend(quote!(let #name = #test;));
            *test = quote!(#name);
        }
        Self { prelude, is_indexed: false, next_part: code(statics, Target::NextPart), guards, store }
    }

    /// With an index, the test that a rule has the key. For the rule that goes to the next part, that one there has.
    pub fn has_key(&self, rule: usize) -> Option<TokenStream> {
        self.is_indexed.then(|| if rule < self.guards.len() { index::has_key([rule]) } else { index::later_has_key() })
    }

    /// The test that a rule may apply.
    pub fn applies(&self, rule: usize) -> TokenStream {
        let Self { store, next_part, .. } = self;
        let (has_key, probe) =
            (self.has_key(rule).into_iter(), quote!({ #store let __next = #next_part; __m.probe(__next) }));
        let test = self.guards.get(rule).unwrap_or(&probe);
        quote!((#(#has_key &&)* #test))
    }

    /// The test that one of these rules may apply.
    pub fn any_applies(&self, rules: impl IntoIterator<Item = usize>) -> TokenStream {
        let (looked_up, others): (Vec<usize>, Vec<usize>) =
            rules.into_iter().partition(|&rule| self.is_indexed && rule < self.guards.len());
        let first = (!looked_up.is_empty()).then(|| index::any_passes(looked_up));
        let tests = first.into_iter().chain(others.into_iter().map(|rule| self.applies(rule)));
        quote!((false #(|| #tests)*))
    }

    /// Joins the statements that try each rule from `first` on.
    pub fn in_turn(&self, first: usize, tries: &[TokenStream]) -> TokenStream {
        let grouped = if self.is_indexed { tries.len().min(self.guards.len().saturating_sub(first)) } else { 0 };
        let (grouped, rest) = tries.split_at(grouped);
        let groups = grouped.chunks(GROUP).zip((first..).step_by(GROUP)).map(|(group, start)| {
            let has_key = index::has_key(start..start + group.len());
            quote!(if #has_key { #(#group)* })
        });
        quote!(#(#groups)* #(#rest)*)
    }
}
