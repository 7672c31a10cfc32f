//! Taking symbols and free-form structures apart, and building them.

use crate::error::{Error, ErrorKind};
use crate::heap::word::MAX_ARITY;
use crate::heap::{Header, Heap, Word, flag};
use crate::machine::Machine;
use crate::machine::code::{Code, Next, Role};
use crate::machine::suspend::Need;
use crate::site::Site;
use crate::value::term::Term;

static FUNCTOR_SITE: Site = Site::new("functor", file!(), line!(), "", &["term"], &[]);
static COMPOSE_SITE: Site = Site::new("functor", file!(), line!(), "", &["symbol or arguments"], &[]);
static ARITY_SITE: Site = Site::new("arity", file!(), line!(), "", &["term"], &[]);
static ARG_SITE: Site = Site::new("arg", file!(), line!(), "", &["term"], &[]);

macro_rules! tests {
    ($($code:ident = $name:literal, $test:ident;)*) => {$(
        /// Waits for a term, and tests its kind.
        pub(crate) static $code: Code = Code::immediate(1, |m, _| {
            static SITE: Site = Site::new($name, file!(), line!(), "", &["term"], &[]);
            let term = m.follow(m.args[0]);
            if term.is_var() { m.suspend(Need::Bound, &[term], &$code, &SITE) } else { m.proceed_if(m.$test(term)) }
        });

        #[inline(always)]
        pub(crate) fn $test(m: &mut Machine, [term]: [Word; 1]) -> Option<bool> {
            (!term.is_var()).then(|| m.$test(term))
        }
    )*};
}

tests! {
    IS_SYMBOL = "is_symbol", is_symbol;
    IS_NUMBER = "is_number", is_number;
    IS_STRING = "is_string", is_string;
    IS_COMPOUND = "is_compound", is_compound;
}

/// Takes a term, its symbol and its arguments, and works from whichever side is known first.
pub(crate) static FUNCTOR: Code = Code::builtin(Role::Jump, 3, |m, _| {
    let [term, symbol, arguments] = m.followed_registers();
    if !term.is_var() || term.is_lazy() {
        return m.decompose();
    }
    let end = m.end_of(arguments);
    if symbol.is_var() || end.is_var() {
        let call = m.pack(&DECOMPOSE);
        m.defer(Need::Bound, &[term], call, &FUNCTOR_SITE);
    }
    m.args[3] = end;
    m.compose()
});

/// Waits for a term, and gives its symbol and arguments.
static DECOMPOSE: Code = Code::builtin(Role::Jump, 3, |m, _| m.decompose());

/// Waits for a symbol and the length of a list of arguments, and gives their term. It also takes the
/// part of the list that has not been seen to be there.
static COMPOSE: Code = Code::builtin(Role::Jump, 4, |m, _| m.compose());

/// Waits for a term, and gives the number of its arguments.
pub(crate) static ARITY: Code = Code::builtin(Role::Jump, 2, |m, _| {
    let [term, count] = m.followed_registers();
    if term.is_var() {
        return m.wait_for(term, &ARITY, &ARITY_SITE);
    }
    let equal = m.unify_arity(term, count);
    m.proceed_if(equal)
});

/// Takes an index, a term, for which it waits, and the argument there.
pub(crate) static ARG: Code = Code::builtin(Role::Jump, 3, |m, _| {
    let [index, term, argument] = m.followed_registers();
    if term.is_var() {
        return m.wait_for(term, &ARG, &ARG_SITE);
    }
    if !index.is_var() {
        let equal = m.unify_argument(index, term, argument);
        m.proceed_if(equal)
    } else if m.arity(term).unwrap_or(0) == 0 {
        m.fail()
    } else if index.is_lazy() {
        m.force(index, &ARG)
    } else {
        m.jump(&EACH_ARG, [index, term, argument, Word::index(0)])
    }
});

/// As `ARG`, with the next index to try.
static EACH_ARG: Code = Code::builtin(Role::Element, 4, |m, _| {
    let [index, term, argument, next] = m.registers();
    let at = next.as_index();
    if at + 2 < m.key(term).arity() {
        m.push_choice(&EACH_ARG, [index, term, argument, Word::index(at + 1)]);
    }
    let found = m.field(term, 1 + at);
    let equal = m.unify(index, next) && m.unify(argument, found);
    m.proceed_if(equal)
});

#[inline(always)]
pub(crate) fn arity_now(m: &mut Machine, [term, count]: [Word; 2]) -> Option<bool> {
    if term.is_var() || m.has_watched() { None } else { Some(m.unify_arity(term, count)) }
}

#[inline(always)]
pub(crate) fn arg_now(m: &mut Machine, [index, term, argument]: [Word; 3]) -> Option<bool> {
    if index.is_var() || term.is_var() || m.has_watched() {
        None
    } else {
        Some(m.unify_argument(index, term, argument))
    }
}

pub(crate) fn functor_now(m: &mut Machine, [term, symbol, arguments]: [Word; 3]) -> Option<bool> {
    if m.has_watched() {
        None
    } else if term.is_var() {
        let built = m.composed(symbol, arguments)?;
        Some(m.unify(term, built))
    } else {
        Some(m.unify_parts(term, symbol, arguments))
    }
}

impl Heap {
    #[inline]
    fn unify_arity(&mut self, term: Word, count: Word) -> bool {
        self.arity(term).is_some_and(|arity| self.unify_scalar(count, Word::index(arity)))
    }

    #[inline(always)]
    fn unify_argument(&mut self, index: Word, term: Word, argument: Word) -> bool {
        let is_inside = index.is_small() && self.is_compound(term) && (index.as_index() < self.key(term).arity() - 1);
        if !is_inside {
            return false;
        }
        let found = self.follow(self.field(term, 1 + index.as_index()));
        // The usual argument is a new variable, which cannot be in the term.
        if argument.is_var() && argument.has(flag::NAKED) {
            self.bind(argument, found.as_binding());
            return true;
        }
        self.unify_followed(argument, found)
    }

    #[inline]
    fn unify_parts(&mut self, term: Word, symbol: Word, arguments: Word) -> bool {
        let Some(arity) = self.arity(term) else { return false };
        let name = if arity == 0 { term } else { self.field(term, 0) };
        self.unify(symbol, name) && {
            let list = (1..arity + 1).rev().fold(Word::NIL, |tail, at| {
                let head = self.field(term, at);
                self.cons(head, tail)
            });
            self.unify(arguments, list)
        }
    }

    #[inline]
    fn is_compound(&self, term: Word) -> bool {
        term.is_structure() && self.key(term).is_kind(Header::Compound)
    }

    #[inline]
    fn is_number(&self, term: Word) -> bool {
        let kinds = [Header::Integer, Header::HighInteger, Header::Float];
        term.is_small() || term.is_blob() && kinds.iter().any(|&kind| self.cells[term.address()].is_kind(kind))
    }

    /// `None` unless `term` is a symbol or a free-form structure, whose first field is its symbol.
    #[inline]
    fn arity(&self, term: Word) -> Option<usize> {
        if self.is_compound(term) { Some(self.key(term).arity() - 1) } else { self.is_symbol(term).then_some(0) }
    }

    /// `None` unless the followed words are a symbol and a whole list.
    #[inline]
    fn composed(&mut self, symbol: Word, mut arguments: Word) -> Option<Word> {
        self.is_symbol(symbol).then_some(())?;
        if arguments == Word::NIL {
            return Some(symbol);
        }
        let (at, mut ground) = (self.top(), 1);
        // The header is written when the arguments have been counted.
        self.cells.push([Word::NIL, symbol]);
        while arguments.is_list() {
            let [head, tail] = self.parts(arguments);
            let head = self.follow(head);
            self.cells.push([head]);
            (arguments, ground) = (self.follow(tail), ground & head.0);
        }
        let arity = self.top() - at - 2;
        (arguments == Word::NIL && arity < MAX_ARITY).then(|| {
            self.cells[at] = self.compound_header(symbol, arity);
            Word::structure(at, ground)
        })
    }

    /// What follows the last cell of a followed list.
    pub(in crate::machine) fn end_of(&self, mut list: Word) -> Word {
        while list.is_list() {
            list = self.follow(self.parts::<2>(list)[1]);
        }
        list
    }
}

impl Machine {
    fn decompose(&mut self) -> Next {
        let [term, symbol, arguments] = self.followed_registers();
        if term.is_var() {
            return self.wait_for(term, &DECOMPOSE, &FUNCTOR_SITE);
        }
        let equal = self.unify_parts(term, symbol, arguments);
        self.proceed_if(equal)
    }

    fn compose(&mut self) -> Next {
        let [term, symbol, arguments, rest] = self.followed_registers();
        let end = self.end_of(rest);
        if let Some(unbound) = [symbol, end].into_iter().find(|word| word.is_var()) {
            self.args[3] = end;
            return self.wait_for(unbound, &COMPOSE, &COMPOSE_SITE);
        }
        let Some(built) = self.composed(symbol, arguments) else {
            let found = [symbol, arguments].map(|word| Term::sketch(self, word));
            let message = format!("`functor` needs a symbol and a list, found `{}` and `{}`", found[0], found[1]);
            return self.throw(Error::new(ErrorKind::Type, message));
        };
        let equal = self.unify(term, built);
        self.proceed_if(equal)
    }

    #[cold]
    fn wait_for(&mut self, var: Word, code: Next, site: &'static Site) -> Next {
        if var.is_lazy() { self.force(var, code) } else { self.suspend(Need::Bound, &[var], code, site) }
    }
}
