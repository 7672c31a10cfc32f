//! Calls of a generic `#[assumable]` relation, or of a generic relation that passes on its answers.
//!
//! Types are erased when it runs, so its assumed facts of all types lie together. A call therefore
//! goes through code that knows the call's own types, and refuses an answer of any other.

use std::sync::{PoisonError, RwLock};

use crate::heap::{Visit, Word};
use crate::machine::Machine;
use crate::machine::code::{Code, Next, Role};
use crate::value::form::Form;

/// One relation at one list of types. There are as many as the program has places that call one.
struct TypedCall {
    /// Its label is its index in `CALLS`.
    entry: Code,
    relation: Next,
    signature: &'static str,
    arguments: Vec<Form>,
}

static CALLS: RwLock<Vec<&'static TypedCall>> = RwLock::new(Vec::new());

fn numbered(index: usize) -> &'static TypedCall {
    CALLS.read().unwrap_or_else(PoisonError::into_inner)[index]
}

/// The code that calls `relation` at the types that `signature` names.
#[inline]
pub(crate) fn typed_call(relation: Next, signature: &'static str) -> Next {
    let find = |calls: &[&'static TypedCall]| {
        calls.iter().find(|call| call.relation.is(relation) && call.signature == signature).map(|call| &call.entry)
    };
    let known = find(&CALLS.read().unwrap_or_else(PoisonError::into_inner));
    known.unwrap_or_else(|| {
        let mut calls = CALLS.write().unwrap_or_else(PoisonError::into_inner);
        find(&calls).unwrap_or_else(|| {
            let mut entry = Code::builtin(Role::Jump, relation.arity, enter);
            (entry.label, entry.site) = (calls.len() as u32, relation.site);
            let call =
                Box::leak(Box::new(TypedCall { entry, relation, signature, arguments: Form::of_each(signature) }));
            calls.push(call);
            &call.entry
        })
    })
}

fn enter(m: &mut Machine, index: u32) -> Next {
    let call = numbered(index as usize);
    // A ground argument is the caller's own, and need not be looked at.
    let mut open = 0;
    for (at, form) in call.arguments.iter().enumerate() {
        let argument = m.args[at];
        open |= usize::from(!matches!(form, Form::Any) && !m.walk(argument, |_, _| Visit::Stop)) << at;
    }
    if open != 0 {
        let goal = m.pack(call.relation);
        m.push_frame([CHECK_TYPES.frame(), m.cont, goal, Word::index(index as usize), Word::index(open)]);
    }
    call.relation
}

/// Has the packed call, the index of its `TypedCall`, and a bit for each argument to check.
static CHECK_TYPES: Code = Code::builtin(Role::Return, 3, |m, _| {
    let [_, _, goal, index, open] = m.pop_frame();
    let mut forms = numbered(index.as_index()).arguments.iter().enumerate();
    let fits = forms.all(|(at, form)| open.as_index() >> at & 1 == 0 || form.admits(m, m.field(goal, at)));
    m.proceed_if(fits)
});
