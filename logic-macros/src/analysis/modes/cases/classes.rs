//! Dividing the values of a subject into classes that its tests cannot tell apart.

use std::collections::{BTreeSet, HashSet};

use super::Cases;
use crate::analysis::modes::formula::{Accepts, Interval, Test, order};
use crate::analysis::modes::subject::{Subject, SubjectId, Tag};
use crate::syntax::{Builtin, Operator};

#[derive(Clone)]
pub enum Class {
    Tag(Tag),
    Interval(Interval),
    /// Any value that is in no other class of its subject.
    Other,
    Order(u8),
    Success(bool),
}

impl Class {
    /// Whether a test passes. `None` if it is an error, so that either answer will do.
    pub(super) fn passes(&self, accepts: &Accepts<'_>) -> Option<bool> {
        let is_within = |class: Interval, test: Interval| test.least <= class.least && class.greatest <= test.greatest;
        Some(match (self, accepts) {
            (Self::Tag(own), Accepts::Tag(tag)) => own == tag,
            (Self::Interval(class), Accepts::Tag(tag)) => Interval::of(tag) == Some(*class),
            (Self::Interval(class), Accepts::Interval(test)) if class.is_char == test.is_char => {
                is_within(*class, *test)
            }
            (_, Accepts::Interval(_)) => return None,
            (Self::Order(order), Accepts::Orders(orders)) => order & orders != 0,
            (Self::Success(succeeds), Accepts::Success(_)) => *succeeds,
            _ => false,
        })
    }

    /// The tag of all its values, if they have one.
    pub(super) fn tag(&self) -> Option<Tag> {
        match *self {
            Self::Tag(ref tag) => Some(tag.clone()),
            Self::Interval(Interval { least, greatest, .. }) if least != greatest => None,
            Self::Interval(Interval { is_char: false, least, .. }) => Some(Tag::Integer(least)),
            Self::Interval(Interval { least, .. }) => char::from_u32(u32::try_from(least).ok()?).map(Tag::Char),
            _ => None,
        }
    }
}

/// The other constructor of a type that has two.
fn sibling(tag: &Tag) -> Option<Tag> {
    Some(match tag {
        Tag::Nil => Tag::Cons,
        Tag::Cons => Tag::Nil,
        Tag::Bool(value) => Tag::Bool(!value),
        Tag::Builtin(Builtin::None) => Tag::Builtin(Builtin::Some),
        Tag::Builtin(Builtin::Some) => Tag::Builtin(Builtin::None),
        Tag::Builtin(Builtin::Ok) => Tag::Builtin(Builtin::Err),
        Tag::Builtin(Builtin::Err) => Tag::Builtin(Builtin::Ok),
        _ => return None,
    })
}

pub(super) fn tag_of<'t>(test: &'t Test<'_>) -> Option<&'t Tag> {
    if let Accepts::Tag(tag) = &test.accepts { Some(tag) } else { None }
}

pub(super) fn interval_of(test: &Test<'_>) -> Option<Interval> {
    if let Accepts::Interval(interval) = test.accepts { Some(interval) } else { Interval::of(tag_of(test)?) }
}

/// One outcome for each way in which `tests` can come out. Those that need an unusual type come last.
/// A tie may stand for no order, since a type without ties orders all its values; the reverse is not so.
fn order_classes(tests: &[&Test<'_>]) -> Vec<Class> {
    let all = [order::LESS, order::SAME, order::GREATER, order::TIED, order::UNORDERED, order::SAME_UNORDERED];
    let mut seen = HashSet::new();
    let is_new = |class: &Class| seen.insert(tests.iter().map(|test| class.passes(&test.accepts)).collect::<Vec<_>>());
    all.into_iter().map(Class::Order).filter(is_new).collect()
}

/// `whole`, cut wherever the outcome of a test changes. The two outer pieces come last.
fn pieces(whole: Interval, tests: &[&Test<'_>]) -> Vec<Class> {
    let intervals = tests.iter().filter_map(|test| interval_of(test)).filter(|it| it.is_char == whole.is_char);
    let cuts: BTreeSet<i128> = intervals.flat_map(|it| [it.least, it.greatest.saturating_add(1)]).collect();
    if cuts.is_empty() {
        return Vec::new();
    }
    let is_inside = |&cut: &i128| whole.least < cut && cut <= whole.greatest && cut != i128::MAX;
    let starts: Vec<i128> = [whole.least].into_iter().chain(cuts.into_iter().filter(is_inside)).collect();
    let ends = starts[1..].iter().map(|next| next - 1).chain([whole.greatest]);
    let mut pieces: Vec<Class> = starts
        .iter()
        .zip(ends)
        .map(|(&least, greatest)| Class::Interval(Interval { least, greatest, ..whole }))
        .collect();
    pieces.rotate_left(1);
    pieces
}

impl Cases<'_, '_> {
    /// The classes of `subject` for these tests of it.
    pub(super) fn classes(&self, subject: SubjectId, tests: &[&Test<'_>]) -> Vec<Class> {
        match tests[0].accepts {
            Accepts::Success(_) => return vec![Class::Success(true), Class::Success(false)],
            Accepts::Orders(_) => return order_classes(tests),
            Accepts::Tag(_) | Accepts::Interval(_) => {}
        }
        if let Some(remainders) = self.remainders(subject) {
            let pieces = pieces(remainders, tests);
            return if pieces.is_empty() { vec![Class::Other] } else { pieces };
        }
        let integers = pieces(Interval { is_char: false, least: i128::MIN, greatest: i128::MAX }, tests);
        let chars = pieces(Interval { is_char: true, least: 0, greatest: u32::from(char::MAX).into() }, tests);
        [self.tag_classes(subject, tests), integers, chars, vec![Class::Other]].concat()
    }

    fn tag_classes(&self, subject: SubjectId, tests: &[&Test<'_>]) -> Vec<Class> {
        let own = tests.iter().filter_map(|test| tag_of(test)).filter(|tag| Interval::of(tag).is_none());
        let mut seen = HashSet::new();
        let mut tags: Vec<Tag> = own.flat_map(|tag| [Some(tag.clone()), sibling(tag)]).flatten().collect();
        tags.retain(|tag| seen.insert(tag.clone()));
        // A variant that only other clauses name is known to exist. One stands for all such.
        let mut named =
            self.tests.mentions(subject).filter_map(tag_of).take_while(|tag| matches!(tag, Tag::Variant(_)));
        tags.extend(named.find(|tag| !seen.contains(tag)).cloned());
        tags.into_iter().map(Class::Tag).collect()
    }

    /// The values of `x % n`, for a literal `n`.
    fn remainders(&self, subject: SubjectId) -> Option<Interval> {
        let Subject::Arithmetic(Operator::Rem, operands) = self.subjects.get(subject) else { return None };
        let greatest = self.subjects.as_integer(operands[1]).filter(|&divisor| divisor != 0)?.abs() - 1;
        Some(Interval { is_char: false, least: -greatest, greatest })
    }
}
