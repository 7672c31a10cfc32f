//! Checking calls: what the callee is, how many arguments it takes, and their types.

use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};

use super::{Checker, nested, require};
use crate::emit::names;
use crate::emit::spans::call_at;
use crate::report::Extent;
use crate::syntax::{Call, Node, Origin, Var};

/// What a call stands as. Each is named like the runtime's trait for the items that can.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Usage {
    Goal,
    Nonterminal,
    Assumption,
    Value,
}

impl<'a> Checker<'a> {
    /// What a call expects of its arguments, and of its result if it has one.
    pub(super) fn callee(&mut self, call: &'a Call, usage: Usage, extent: Extent) -> Vec<Ident> {
        let count = call.args.len() + usize::from(usage == Usage::Value);
        if let Some(var) = &call.variable {
            return self.variable_callee(var, count, extent);
        }
        let (at, given) = (Extent::of(&call.path), names::number(call.written_args().len()));
        let item = item(call);
        let usable = require(at, &format!("{usage:?}"), quote!(#item.kind()));
        let item = match usage {
            _ if call.is_checked => item,
            Usage::Goal => require(at, "GoalArity", quote!(#usable.total::<#given>())),
            _ => require(at, "Arity", quote!(#usable.declared::<#given>())),
        };
        self.parameters(call, item, count, quote!(()), usage == Usage::Goal)
    }

    /// Binds the witnesses of the first `count` parameters of `item`, and the pattern `rest`.
    fn parameters(
        &mut self,
        call: &Call,
        item: TokenStream,
        count: usize,
        rest: TokenStream,
        is_goal: bool,
    ) -> Vec<Ident> {
        let (item, parameters) = (self.local(item), self.witnesses(count));
        let mut signature = quote!(__rt::signature(#item, loop {}, loop {}, loop {}, loop {}));
        if is_goal && self.typed && !call.is_checked {
            let known = self.local(signature);
            self.tie(quote!(__rt::called(#item, &#known)), call.slot);
            signature = quote!(#known);
        } else {
            self.tie(&item, call.slot);
        }
        let pattern = nested(parameters.iter(), rest);
        self.emit(quote!(let #pattern = #signature;));
        parameters
    }

    fn variable_callee(&mut self, var: &'a Var, count: usize, extent: Extent) -> Vec<Ident> {
        let parameters: Vec<Ident> = (0..count).map(|_| self.common()).collect();
        if self.typed {
            let arguments = self.local(quote!(__rt::ty((#(#parameters.value(),)*))));
            let mut in_head = self.clause.args.iter().flat_map(|arg| Node::Term(arg).vars());
            // If the callee's type is known to fit, it says what the arguments are.
            if self.clause.variables[var.id].origin == Origin::QueryParameter || in_head.any(|other| other.id == var.id)
            {
                let callee = names::numbered("w", var.id);
                self.emit(quote!(#callee.meet(__rt::relation(#arguments)).scope();));
            }
            self.value_calls.push((var, arguments, extent));
        }
        parameters
    }

    pub(super) fn partial(&mut self, call: &'a Call, expected: &Ident, extent: Extent) {
        let (item, given) = (item(call), names::number(call.args.len()));
        let item = require(Extent::of(&call.path), "PartialArity", quote!(#item.total::<#given>()));
        let parameters = self.parameters(call, item, call.args.len(), quote!(__rest), true);
        if self.typed {
            let (rest, spare) = (call_at(extent, "same", quote!(__rest)), (0..8).map(|_| quote!(loop {})));
            let remaining = call_at(extent, "remaining", quote!(#rest, __rt::spare(#(#spare),*)));
            let natural = self.local(quote!(__rt::relation(#remaining)));
            self.meet(expected, &natural, extent);
        }
        self.arguments(&call.args, &parameters);
    }
}

/// The witness of a declared callee. It is named only here, so that a wrong name is one error.
fn item(Call { path, .. }: &Call) -> TokenStream {
    quote_spanned!(Extent::of(path).0=> <#path as __rt::check::Item>::check())
}
