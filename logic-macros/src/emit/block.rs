//! A Rust block: waiting for its variables, reading them, and running it.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};

use super::unit::Emitter;
use super::{names, typing};
use crate::plan::entry::Usage;
use crate::plan::pattern::ProcId;
use crate::syntax::hygiene::is_same_variable;
use crate::syntax::{RustBlock, Slot, Var};

impl Emitter<'_> {
    pub fn rust(&mut self, id: ProcId, block: &RustBlock, usage: Usage) {
        let (label, code, site) =
            (names::number(self.codes[id].label), self.statics.code(id), self.statics.site(self.codes[id].site));
        let (machine, span, count) = (names::machine(), block.group.span(), block.reads.len());
        let (mut awaited, mut inputs, mut borrowed) = (Vec::new(), TokenStream::new(), Vec::new());
        for (index, (Var { name, id, .. }, slot)) in block.reads.iter().enumerate() {
            let (register, slot, is_read) = (names::number(index), names::slot(*slot), names::numbered("read", index));
            let input = if is_doubtful(block, name) {
                awaited.push(quote!(if #is_read { __m.args[#register] } else { __rt::Word::NIL }));
                quote_spanned!(name.span()=> #machine.input_if(#is_read, __rt::same(#slot.marker()), #index, #site))
            } else {
                awaited.push(quote!(__m.args[#register]));
                // An iterator outlives its block.
                let is_borrowed = block.borrowed.contains(id) && matches!(usage, Usage::Test | Usage::Value);
                borrowed.splice(..0, is_borrowed.then_some(name));
                let method = Ident::new(if is_borrowed { "lend_input" } else { "input" }, name.span());
                quote_spanned!(name.span()=> #machine.#method(__rt::same(#slot.marker()), #index, #site))
            };
            inputs.extend(quote!(let __rt::Some(mut #name) = #input else { return __m.fail() };));
        }
        let (outcome, mut value) = (Ident::new("__outcome", Span::call_site()), outcome(block, usage));
        let doubts = settle_doubts(block, &value);
        if usage == Usage::LentItems {
            value = quote_spanned!(span=> __rt::lend(move |__outlet| async move { __outlet.pour(#value).await }));
        }
        let lesson = (usage != Usage::Test).then(|| typing::entry_lessons(names::slot(block.slot)));
        let finish = match usage {
            Usage::Test => quote!(__m.block_test(#outcome, #site)),
            Usage::Value => quote_spanned!(span=> #machine.block_value(__rt::same(#outcome), #count, #site)),
            Usage::Items | Usage::LentItems => {
                quote_spanned!(span=> #machine.block_items(__rt::same(#outcome), #count, #site))
            }
        };
        let finish = if borrowed.is_empty() {
            quote!(return #finish;)
        } else {
            quote!(let __next = #finish; #(__m.take_back_input(#borrowed);)* return __next;)
        };
        self.arms.extend(quote! {
            #label => {
                #doubts
                if let __rt::Some(__next) = __m.await_inputs([#(#awaited),*], #code, #site) { return __next; }
                #inputs
                let #outcome = #value;
                #lesson
                #finish
            }
        });
    }
}

/// The expression that runs the block, and gives a `Result`.
fn outcome(block: &RustBlock, usage: Usage) -> TokenStream {
    let (group, slot, span) = (&block.group, names::slot(block.slot), block.group.span());
    match usage {
        Usage::Test => quote!(__rt::catch(<__rt::Ty<__rt::Bool>>::NEW, || __rt::Ok(#group))),
        Usage::Value => quote_spanned!(span=> __rt::catch(#slot, || __rt::Ok(#group))),
        Usage::Items | Usage::LentItems => {
            let items = typing::iterator(block);
            quote_spanned!(span=> __rt::catch(__rt::Ty::NEW, || __rt::Ok(#items)))
        }
    }
}

fn is_doubtful(block: &RustBlock, name: &Ident) -> bool {
    block.doubtful.iter().any(|other| is_same_variable(other, name))
}

/// Defines `__read0` and so on, which say whether each doubtful variable is read.
///
/// Only rustc sees what a macro does with its string. So the block is put in a closure that never
/// runs, with that one variable outside: if the closure grows, it has captured the variable.
fn settle_doubts(block: &RustBlock, outcome: &TokenStream) -> Option<TokenStream> {
    let doubtful: Vec<usize> =
        (0..block.reads.len()).filter(|&at| is_doubtful(block, &block.reads[at].0.name)).collect();
    doubtful.first()?;
    let define = |(Var { name, .. }, slot): &(Var, Slot)| {
        let slot = names::slot(*slot);
        quote!(let mut #name = __rt::value(#slot);)
    };
    let closure = |outside: Option<usize>| {
        let inside =
            block.reads.iter().enumerate().filter(|&(at, _)| Some(at) != outside).map(|(_, read)| define(read));
        // Every closure captures every slot, so that they differ only in the variable.
        let slots = block.reads.iter().map(|&(_, slot)| names::slot(slot));
        let outside = outside.map(|at| define(&block.reads[at]));
        quote!({
            let __closure = __rt::Ty::NEW;
            if false {
                loop {}
                #outside
                __rt::type_of(&|| { #(#slots.size();)* #(#inside)* let _ = #outcome; }).tie(__closure);
            }
            __closure.size()
        })
    };
    let (bare, flags) = (closure(None), doubtful.iter().map(|&at| names::numbered("read", at)));
    let closures = doubtful.iter().map(|&at| closure(Some(at)));
    Some(quote!(let __bare = #bare; #(let #flags = #closures > __bare;)*))
}
