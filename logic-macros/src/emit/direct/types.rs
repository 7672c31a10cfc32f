//! Passing on the types that rustc infers in a unit's general code, so that its direct code need not be checked again.

use std::collections::BTreeMap;

use proc_macro2::TokenStream;
use quote::quote;

use crate::emit::names;
use crate::emit::unit::Emitter;
use crate::plan::version::{SlotUse, Slots};
use crate::syntax::Slot;

/// The type of the witnesses of some slots, and the witnesses.
pub fn witnesses(slots: &BTreeMap<Slot, SlotUse>) -> (TokenStream, TokenStream) {
    let bounds = slots.values().map(|usage| match usage {
        SlotUse::Constructor => quote!(__rt::check::Shaped),
        SlotUse::Number => quote!(__rt::Scalar),
        SlotUse::Literal => quote!(__rt::Sized + 'static),
        SlotUse::Item => quote!(__rt::check::Item),
    });
    let names = slots.keys().copied().map(names::slot);
    (quote!((#(__rt::Ty<impl #bounds>,)*)), quote!((#(#names,)*)))
}

impl Emitter<'_> {
    /// Defines the witnesses that a function needs. That also teaches the runtime what the general code would.
    pub(super) fn take_slots(&self, slots: &Slots) -> TokenStream {
        let typed = &self.typed;
        let used = self.shared_slots.keys().enumerate().filter(|(_, slot)| slots.0.contains_key(slot));
        let (positions, names): (Vec<_>, Vec<_>) =
            used.map(|(at, &slot)| (names::number(at), names::slot(slot))).unzip();
        if names.is_empty() && !self.has_lessons {
            return TokenStream::new();
        }
        quote!(let __types = #typed().1; #(let #names = __types.#positions;)*)
    }
}
