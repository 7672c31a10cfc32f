//! The few relations that the library needs and clauses cannot express.

use super::arithmetic::Comparison;
use crate::error::{Error, ErrorKind};
use crate::heap::compare::Order;
use crate::heap::word::MAX_ARITY;
use crate::heap::{Header, Text, Word};
use crate::machine::Machine;
use crate::machine::code::{Code, Next, Role};
use crate::machine::suspend::Need;
use crate::site::Site;
use crate::value::term::Term;

static FUNCTOR_SITE: Site = Site::new("functor", file!(), line!(), "", &["term"], &[]);
static COMPOSE_SITE: Site = Site::new("functor", file!(), line!(), "", &["symbol or arguments"], &[]);

/// Succeeds if its argument is no variable, or is a lazy call. Only for choosing between
/// equivalent ways to answer.
pub(crate) static KNOWN: Code = Code::builtin(Role::Jump, 1, |m, _| {
    let term = m.follow(m.args[0]);
    m.proceed_if(!term.is_var() || term.is_lazy())
});

/// Calls the lambda in its second argument once its first is ground.
pub(crate) static WHEN_GROUND: Code = Code::builtin(Role::Jump, 2, |m, _| m.call_when(Need::Ground));

/// Calls the lambda in its second argument once its first is no variable.
pub(crate) static WHEN_BOUND: Code = Code::builtin(Role::Jump, 2, |m, _| m.call_when(Need::Bound));

/// For a term that is no variable, gives `'symbol`, `'number`, `'string`, `'compound` or `'other`.
pub(crate) static CLASSIFY: Code = Code::builtin(Role::Jump, 2, |m, _| {
    let [term, result] = m.registers().map(|word| m.follow(word));
    let class = if m.as_symbol(term).is_some() {
        "symbol"
    } else if m.as_integer(term).is_some() || m.as_float(term).is_some() {
        "number"
    } else if m.as_string(term).is_some() {
        "string"
    } else if m.is_compound(term) {
        "compound"
    } else {
        "other"
    };
    let class = m.text(Text::symbol(class));
    let equal = m.unify(result, class);
    m.proceed_if(equal)
});

/// As `<` on two ground terms, but with NaN after every number.
pub(crate) static SORTS_BEFORE: Code = Code::builtin(Role::Jump, 2, |m, _| {
    let [a, b] = m.registers();
    match m.holds_in(Order::Sorting, Comparison::Lt, a, b) {
        Ok(holds) => m.proceed_if(holds),
        Err(error) => m.throw(error),
    }
});

/// Waits for a term, and gives its symbol and arguments.
pub(crate) static DECOMPOSE: Code = Code::builtin(Role::Jump, 3, |m, _| {
    let [term, symbol, arguments] = m.registers().map(|word| m.follow(word));
    let parts = if term.is_var() {
        return m.wait_for(term, &DECOMPOSE, &FUNCTOR_SITE);
    } else if m.is_compound(term) {
        m.fields(term).to_vec()
    } else if m.as_symbol(term).is_some() {
        vec![term]
    } else {
        return m.fail();
    };
    let list = m.list(&parts[1..], Word::NIL);
    let equal = m.unify(symbol, parts[0]) && m.unify(arguments, list);
    m.proceed_if(equal)
});

/// Waits for a symbol and the length of a list of arguments, and gives their term.
pub(crate) static COMPOSE: Code = Code::builtin(Role::Jump, 3, |m, _| {
    m.args[3] = m.args[2];
    &COMPOSE_FROM
});

/// As `COMPOSE`, with the part of the list that has not been seen to be there.
static COMPOSE_FROM: Code = Code::builtin(Role::Jump, 4, |m, _| {
    let [term, symbol, mut arguments, mut rest] = m.registers().map(|word| m.follow(word));
    while rest.is_list() {
        rest = m.follow(m.parts::<2>(rest)[1]);
    }
    if let Some(unbound) = [symbol, rest].into_iter().find(|word| word.is_var()) {
        m.args[3] = rest;
        return m.wait_for(unbound, &COMPOSE_FROM, &COMPOSE_SITE);
    }
    let mut parts = vec![symbol];
    while arguments.is_list() {
        let [head, tail] = m.parts(arguments);
        parts.push(head);
        arguments = m.follow(tail);
    }
    let Some(name) = m.as_symbol(symbol).filter(|_| rest == Word::NIL && parts.len() <= MAX_ARITY) else {
        let found = [symbol, m.args[2]].map(|word| Term::sketch(m, word));
        let message = format!("`functor` needs a symbol and a list, found `{}` and `{}`", found[0], found[1]);
        return m.throw(Error::new(ErrorKind::Type, message));
    };
    let built =
        if parts.len() == 1 { symbol } else { m.structure_from(Word::compound(&name, parts.len() - 1), &parts) };
    let equal = m.unify(term, built);
    m.proceed_if(equal)
});

impl Machine {
    /// The lambda is what waits, so that an error names the relation in which it is written.
    fn call_when(&mut self, need: Need) -> Next {
        let [term, goal] = self.registers().map(|word| self.follow(word));
        let code = self.unpack(goal);
        match code.site {
            Some(site) if !self.ready(need, &[term]) => self.suspend(need, &[term], code, site),
            _ => code,
        }
    }

    fn is_compound(&self, term: Word) -> bool {
        term.is_structure() && self.key(term).kind() == Header::Compound
    }

    fn wait_for(&mut self, var: Word, code: Next, site: &'static Site) -> Next {
        if var.is_lazy() { self.force(var, code) } else { self.suspend(Need::Bound, &[var], code, site) }
    }
}
