//! Copying a goal's values as they are when it begins.

use super::activation::{Field, Record};
use super::{NO_VALUE, SKETCH};
use crate::budget::Lease;
use crate::heap::{Header, Word};
use crate::machine::Machine;
use crate::proof::Statement;
use crate::site::Site;
use crate::value::extract::Extractor;
use crate::value::term::Term;

pub(super) struct Description {
    pub(super) statement: Statement,
    /// Those of its values, unless it is a call.
    pub(super) names: Vec<&'static str>,
    pub(super) held: Lease,
}

impl Machine {
    pub(super) fn describe(&mut self, site: &'static Site, is_function: bool, values: &[Word]) -> Description {
        let is_call = site.text.is_empty();
        let (mut arguments, mut names) = (Vec::new(), Vec::new());
        let mut terms = Extractor::sketching(SKETCH * values.len());
        for (at, &value) in values.iter().enumerate() {
            if is_call {
                arguments.push(self.sketch(&mut terms, value));
            } else if at < site.inputs.len() && value != NO_VALUE && !self.follow(value).is_var() {
                arguments.push(self.sketch(&mut terms, value));
                names.push(site.inputs[at]);
            }
        }
        let mut held = Lease::new(self.budget());
        held.add(terms.size.bytes + size_of_val(&arguments[..]));
        Description { statement: Statement { site, is_function, arguments }, names, held }
    }

    fn sketch(&mut self, terms: &mut Extractor, value: Word) -> Term {
        terms.term(self, value).unwrap_or_else(|_| Term::symbol("…"))
    }

    /// Moves the ground structures among a call's arguments to a record. They cannot change, and most calls are never shown.
    pub(super) fn defer_arguments(&mut self, arguments: &mut [Word]) -> Word {
        let mut deferred = vec![Word::NIL; arguments.len()];
        for (argument, later) in arguments.iter_mut().zip(&mut deferred) {
            let value = self.follow(*argument);
            let is_data = value.is_list() || value.is_structure() && self.key(value).kind() != Header::Closure;
            if is_data && value.is_ground() {
                (*argument, *later) = (Word::NIL, value);
            }
        }
        if deferred.iter().all(|&value| value == Word::NIL) { Word::NIL } else { self.record(&deferred) }
    }

    /// Gives the statement of `record` the arguments that were deferred.
    pub(super) fn fill_in_deferred(&mut self, record: Record, statement: &mut Statement) {
        let deferred = record.get(self, Field::Deferred);
        if deferred != Word::NIL {
            for (at, argument) in statement.arguments.iter_mut().enumerate() {
                let value = self.field(deferred, at);
                if value != Word::NIL {
                    *argument = self.sketch(&mut Extractor::sketching(SKETCH), value);
                }
            }
        }
    }
}
