//! How far a grammar gets in its input, and what it expects there.

use std::cell::RefCell;
use std::rc::Rc;

use super::SKETCH;
use super::activation::{Field, Record};
use crate::failure::Expectation;
use crate::hashing::Map;
use crate::heap::Word;
use crate::machine::Machine;
use crate::machine::code::{Next, Role};
use crate::proof::Statement;
use crate::site::SiteKind;
use crate::value::extract::Extractor;
use crate::value::term::View;

/// What a nonterminal's arguments make it expect can vary without bound.
const MAX_EXPECTED: usize = 40;

/// All that the goals below one outermost nonterminal share.
#[derive(Default)]
struct Parse {
    /// The position of each cell of the input by its address, as of so many collections.
    positions: Map<usize, usize>,
    collections: Option<u64>,
    furthest: Option<Expectation>,
    /// How often something has been expected at the furthest position.
    notes: u64,
}

/// One goal's part in a parse.
pub(super) struct Reading {
    parse: Rc<RefCell<Parse>>,
    is_outermost: bool,
    /// It is, or is inside, a nonterminal of the library that takes no parser. A user knows only the name of that.
    is_primitive: bool,
    /// For a nonterminal that can be expected by name, the parse's `notes` when it began.
    notes: Option<u64>,
}

impl Reading {
    pub(super) fn expectation(&self) -> Option<Expectation> {
        self.parse.borrow().furthest.clone().filter(|_| self.is_outermost)
    }
}

impl Machine {
    /// For a goal that has just begun, with its arguments in the registers.
    pub(super) fn begin_reading(&mut self, record: Record, code: Next) {
        let (own, above) = (self.activation(record), self.activation(record.parent(self)));
        let outer = above.borrow().reading.as_ref().map(|outer| (outer.parse.clone(), outer.is_primitive));
        let mut own = own.borrow_mut();
        if code.role != Role::Relation || own.site().kind != SiteKind::Nonterminal {
            own.reading =
                outer.map(|(parse, is_primitive)| Reading { parse, is_outermost: false, is_primitive, notes: None });
            return;
        }
        let (input, rest) = (self.args[code.registers() - 2], code.registers() - 1);
        record.set(self, Field::Input, input);
        let is_outermost = outer.is_none();
        if is_outermost {
            if self.end_of(self.follow(input)) != Word::NIL {
                return;
            }
            // Otherwise a last token would fail for what comes after it.
            let left = self.fresh();
            let wanted = std::mem::replace(&mut self.args[rest], left);
            let rests = self.record(&[left, wanted]);
            record.set(self, Field::Rests, rests);
            record.set(self, Field::Text, input);
        }
        let (parse, is_inside_primitive) = outer.unwrap_or_default();
        let takes_parser = own.statement.arguments.iter().any(|argument| matches!(argument.view(), View::Relation(..)));
        let is_primitive = own.site().is_in_library() && !takes_parser;
        let has_name = !is_inside_primitive && (is_primitive || !own.site().is_in_library());
        let notes = has_name.then(|| parse.borrow().notes);
        own.reading = Some(Reading { parse, is_outermost, is_primitive, notes });
    }

    /// For a goal that has succeeded. False if it is an outermost nonterminal, and has left something else than was asked.
    pub(super) fn leaves_what_is_wanted(&mut self, record: Record) -> bool {
        let rests = record.get(self, Field::Rests);
        if rests == Word::NIL {
            return true;
        }
        let [_, left, wanted] = self.parts(rests);
        if self.follow(wanted) == Word::NIL && self.follow(left).is_list() {
            self.expect_at(record, left, "the end");
        }
        self.unify(left, wanted)
    }

    /// A nonterminal that fails is what was expected, unless something inside it has said more.
    pub(super) fn expect_nonterminal(&mut self, record: Record) {
        let activation = self.activation(record);
        let has_no_notes = |reading: &Reading| reading.notes == Some(reading.parse.borrow().notes);
        if activation.borrow().reading.as_ref().is_some_and(has_no_notes) {
            let name = self.name_of(record, &mut activation.borrow_mut().statement);
            self.expect_at(record, record.get(self, Field::Input), &name);
        }
    }

    /// `symbol("+")` is expected as its text.
    fn name_of(&mut self, record: Record, statement: &mut Statement) -> String {
        if statement.site.is_in_library() && statement.arguments.len() > 2 {
            self.fill_in_deferred(record, statement);
            if let Ok(text) = statement.arguments[0].to::<Vec<char>>() {
                return format!("{:?}", String::from_iter(text));
            }
        }
        statement.site.relation.to_owned()
    }

    /// The goal of `record` has found something else than `expected` at the start of `input`.
    pub(super) fn expect_at(&mut self, record: Record, input: Word, expected: &str) {
        let Some(parse) = self.activation(record).borrow().reading.as_ref().map(|reading| reading.parse.clone()) else {
            return;
        };
        let (mut parse, input) = (parse.borrow_mut(), self.follow(input));
        let Some(position) = self.position_in(&mut parse, record.get(self, Field::Text), input) else { return };
        if parse.furthest.as_ref().is_none_or(|furthest| furthest.position < position) {
            let token = input.is_list().then(|| self.parts::<1>(input)[0]);
            let found = token.and_then(|token| Extractor::sketching(SKETCH).term(self, token).ok());
            parse.furthest = Some(Expectation { position, expected: Vec::new(), found });
        }
        if let Some(Expectation { expected: all, .. }) =
            parse.furthest.as_mut().filter(|furthest| furthest.position == position)
        {
            all.extend(
                (all.len() < MAX_EXPECTED && all.iter().all(|other| other != expected)).then(|| expected.to_owned()),
            );
            parse.notes += 1;
        }
    }

    /// `None` if `input` is no part of `text`.
    fn position_in(&self, parse: &mut Parse, text: Word, input: Word) -> Option<usize> {
        let collections = self.session.diagnosis.as_ref().map(|diagnosis| diagnosis.collections);
        if std::mem::replace(&mut parse.collections, collections) != collections {
            let cells = std::iter::successors(Some(self.follow(text)), |&cell| {
                cell.is_list().then(|| self.follow(self.parts::<2>(cell)[1]))
            });
            parse.positions = cells.filter(|cell| cell.is_list()).map(Word::address).zip(0..).collect();
        }
        match input {
            Word::NIL => Some(parse.positions.len()),
            _ => parse.positions.get(&input.address()).copied().filter(|_| input.is_list()),
        }
    }
}
