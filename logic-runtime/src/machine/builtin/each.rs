//! `x in range` and `x in list`. A set or a map is handed to `members`.

use super::arithmetic::Numeric;
use crate::error::{Error, ErrorKind};
use crate::heap::{Atom, Integer, Word, flag};
use crate::machine::Machine;
use crate::machine::code::{Code, Next, Role};
use crate::machine::signal::{Rest, Signal};
use crate::machine::suspend::Need;
use crate::site::Site;
use crate::value::term::Term;

/// Takes the element, the start, the end, whether the end is included (`NIL` if there is no
/// end, which then repeats the start), the `Numeric` and the site.
pub static RANGE: Code = Code::builtin(Role::Jump, 6, |m, _| m.range());

/// Takes whether the element is in the range.
static RANGE_TEST: Code = Code::builtin(Role::Element, 1, |m, _| m.proceed_if(m.args[0] == Word::bool(true)));

/// Takes the element, its next value, its last, and what overflows after that (`NIL` if nothing).
static RANGE_NEXT: Code = Code::builtin(Role::Element, 4, |m, _| {
    let [element, value, last, beyond] = m.registers();
    if value.is_small() && last.is_small() && value != last {
        m.push_choice(&RANGE_NEXT, [element, Word::small(value.as_small() + 1), last, beyond]);
    } else if let Some(next) = m.successor(value, last) {
        m.push_choice(&RANGE_NEXT, [element, next, last, beyond]);
    } else if beyond != Word::NIL {
        m.push_choice(&RANGE_OVERFLOW, [last, beyond]);
    }
    let element = m.follow(element);
    let equal = m.unify_scalar(element, value);
    m.proceed_if(equal)
});

static RANGE_OVERFLOW: Code = Code::builtin(Role::Element, 2, |m, _| {
    let message = format!("an open range overflows after `{}`", Term::sketch(m, m.args[0]));
    m.throw(Error::new(ErrorKind::Arithmetic, message).at(Site::of(m.args[1])))
});

/// Takes the element, the list and the site.
pub static ELEMENTS: Code = Code::builtin(Role::Jump, 3, |m, _| {
    let (list, site) = (m.follow(m.args[1]), m.args[2]);
    if list.is_list() {
        &ELEMENT
    } else if list == Word::NIL {
        m.fail()
    } else if list.is_lazy() {
        m.force(list, &ELEMENTS)
    } else if list.is_var() {
        m.suspend(Need::Bound, &[list], &ELEMENTS, Site::of(site))
    } else if let Some(collection) = m.as_collection(list).cloned() {
        m.members(m.args[0], list, &collection)
    } else {
        let message = format!("`in` needs a list, a set or a map, found `{}`", Term::sketch(m, list));
        m.throw(Error::new(ErrorKind::Type, message).at(Site::of(site)))
    }
});

static ELEMENT: Code = Code::builtin(Role::Element, 3, |m, _| {
    let [element, list, site] = m.registers();
    let [head, tail] = m.parts(m.follow(list));
    let tail = m.follow(tail);
    if tail != Word::NIL {
        m.push_choice(if tail.is_list() { &ELEMENT } else { &ELEMENTS }, [element, tail, site]);
    }
    let equal = m.unify(element, head);
    m.proceed_if(equal)
});

/// Code points in a row, without the gap of the surrogates.
fn char_rank(code: u64) -> Integer {
    Integer::Signed(i128::from(if code < 0xD800 { code } else { code - 0x800 }))
}

impl Machine {
    /// A bound's position in its type, and whether that type is `char`.
    fn rank(&self, word: Word) -> Option<(Integer, bool)> {
        match word.atom_kind() {
            Some(Atom::Char) => Some((char_rank(word.payload()), true)),
            _ => Some((self.as_integer(word)?, false)),
        }
    }

    fn ranked(&mut self, rank: Integer, is_char: bool) -> Word {
        match rank {
            Integer::Signed(rank) if is_char => {
                Word::atom(Atom::Char, (if rank < 0xD800 { rank } else { rank + 0x800 }) as u64)
            }
            _ => self.integer(rank),
        }
    }

    fn successor(&mut self, value: Word, last: Word) -> Option<Word> {
        let ((rank, is_char), (last, _)) = self.rank(value).zip(self.rank(last))?;
        rank.successor().filter(|&next| next <= last).map(|next| self.ranked(next, is_char))
    }

    fn range(&mut self) -> Next {
        let [element, start, end, inclusive, numeric, site] = self.followed_registers();
        if start.is_var() || end.is_var() {
            return self.suspend(Need::Bound, &[start, end], &RANGE, Site::of(site));
        }
        if element.is_lazy() {
            return self.force(element, &RANGE);
        }
        let tested = if element.is_var() { start } else { element };
        let (first, end, tested, is_char) = match [start, end, tested].map(|word| self.rank(word)) {
            [Some((first, a)), Some((end, b)), Some((tested, c))] if a == b && b == c => (first, end, tested, a),
            _ => {
                let [element, start, end] = [element, start, end].map(|word| Term::sketch(self, word));
                let message = format!("a range needs integers or characters, found `{element} in {start}..{end}`");
                return self.throw(Error::new(ErrorKind::Type, message).at(Site::of(site)));
            }
        };
        let last = match inclusive {
            Word::NIL if is_char => Some(char_rank(char::MAX.into())),
            Word::NIL => Some(Numeric::of(numeric).greatest()),
            _ if inclusive == Word::bool(true) => Some(end),
            _ => end.predecessor(),
        };
        if !element.is_var() {
            return self.jump(&RANGE_TEST, [Word::bool(first <= tested && Some(tested) <= last)]);
        }
        let Some(last) = last.filter(|&last| first <= last) else { return self.fail() };
        let last = self.ranked(last, is_char);
        self.jump(&RANGE_NEXT, [element, start, last, if inclusive == Word::NIL { site } else { Word::NIL }])
    }
}

/// The same as loops, for direct code.
impl Machine {
    /// Takes the arguments of `RANGE`.
    #[inline(never)]
    pub fn each_in_range(&mut self, args: &[Word; 6], rest: Option<Rest<'_>>) -> Signal {
        let (element, start, end) = (self.follow(args[0]), self.follow(args[1]), self.follow(args[2]));
        if !start.is_small() || !end.is_small() || args[3] == Word::NIL {
            return self.call_out(&RANGE, args, rest);
        }
        let (first, last) = (start.as_small(), end.as_small() - i64::from(args[3] == Word::bool(false)));
        match rest {
            _ if element.is_small() => {
                let is_inside = (first..=last).contains(&element.as_small());
                if self.step_directly() {
                    Signal::of(is_inside)
                } else {
                    self.hand_over(&RANGE_TEST, &[Word::bool(is_inside)])
                }
            }
            Some(rest) if element.is_var() && !element.has(flag::WATCHED) => self.count_up(element, first, last, rest),
            rest => self.call_out(&RANGE, args, rest),
        }
    }

    #[inline(always)]
    fn count_up(&mut self, element: Word, first: i64, last: i64, rest: Rest<'_>) -> Signal {
        let from = |value: i64| [element, Word::small(value), Word::small(last), Word::NIL];
        for value in first..last + 1 {
            if self.is_obstructed() || !self.step_directly() {
                return self.hand_over(&RANGE_NEXT, &from(value));
            }
            let bind = |machine: &mut Self| {
                machine.fill(element, Word::small(value));
                true
            };
            if value == last {
                return Signal::of(bind(self));
            }
            match self.try_answer(bind, rest) {
                (Signal::Failed, _) => {}
                (Signal::Unwinding, mark) => return self.leave_alternative(mark, &RANGE_NEXT, &from(value + 1)),
                (signal, _) => return signal,
            }
        }
        Signal::Failed
    }

    /// Takes the arguments of `ELEMENTS`.
    #[inline(never)]
    pub fn each_element(&mut self, &[element, mut list, site]: &[Word; 3], rest: Option<Rest<'_>>) -> Signal {
        let Some(rest) = rest else { return self.call_out(&ELEMENTS, &[element, list, site], None) };
        list = self.follow(list);
        while list.is_list() && !self.has_watched() {
            if self.is_obstructed() || !self.step_directly() {
                return self.hand_over(&ELEMENT, &[element, list, site]);
            }
            let [head, tail] = self.parts(list);
            list = self.follow(tail);
            if list == Word::NIL {
                return Signal::of(self.unify(element, head));
            }
            match self.try_answer(|machine| machine.unify(element, head), rest) {
                (Signal::Failed, _) => {}
                (Signal::Unwinding, mark) => return self.leave_alternative(mark, &ELEMENTS, &[element, list, site]),
                (signal, _) => return signal,
            }
        }
        if list == Word::NIL { Signal::Failed } else { self.call_out(&ELEMENTS, &[element, list, site], Some(rest)) }
    }
}
