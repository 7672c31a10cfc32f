//! Giving a variable a domain: by `within`, as the result of arithmetic, or with a term from outside.

use super::domain::{Domain, Field};
use super::propagator::{Kind, Propagator};
use super::wide::{Interval, Wide};
use crate::error::{Error, ErrorKind};
use crate::heap::Word;
use crate::machine::Machine;
use crate::machine::code::{Code, Next, Role};
use crate::machine::suspend::Need;
use crate::site::Site;
use crate::value::term::Term;

/// Takes the element, the start, the end, whether the end is included, and the site.
pub static WITHIN: Code = Code::builtin(Role::Jump, 5, |m, _| m.give_domain());

static IMPORTED: Site = Site::new("within", file!(), line!(), "", &[], &[]);

impl Machine {
    fn give_domain(&mut self) -> Next {
        let [element, start, end, is_inclusive, site] = self.followed_registers();
        let site = Site::of(site);
        if start.is_var() || end.is_var() {
            return self.suspend(Need::Bound, &[start, end], &WITHIN, site);
        }
        let is_number = element.is_var() || self.as_integer(element).is_some();
        let Some((first, end)) = self.as_integer(start).zip(self.as_integer(end)).filter(|_| is_number) else {
            let [element, start, end] = [element, start, end].map(|word| Term::sketch(self, word));
            let message = format!("a domain needs integers, found `{element} within {start}..{end}`");
            return self.throw(Error::new(ErrorKind::Type, message).at(site));
        };
        let last = if is_inclusive == Word::bool(true) { end.into() } else { Wide::from(end) - Wide::ONE };
        let holds = self.confine(element, Interval::new(first.into(), last), site);
        self.proceed_if(holds)
    }

    /// Says that `term` is one of `values`. False if it cannot be.
    pub(super) fn confine(&mut self, term: Word, values: Interval, site: &'static Site) -> bool {
        let term = self.follow(term);
        if !term.is_var() || values.is_empty() {
            return self.as_integer(term).is_some_and(|value| values.has(value.into()));
        }
        if let Some(domain) = self.domain_of(term) {
            self.post_range(Kind::Within, Domain(domain), values);
            return true;
        }
        if values.is_point() {
            let value = values.low.store(&mut self.heap);
            return self.unify(term, value);
        }
        let domain = Domain::new(&mut self.heap, values, true);
        let goal = self.new_goal(Need::Decided, Word::NIL, domain.0, site.word(), Word::NIL);
        self.cells[domain.address(Field::Goal)] = goal;
        self.enlist(goal);
        if term.is_lazy() {
            let variable = self.new_variable(domain);
            return self.unify(variable, term);
        }
        self.attach(domain, term);
        true
    }

    /// A new variable for a new domain.
    #[inline(always)]
    pub(super) fn new_variable(&mut self, domain: Domain) -> Word {
        self.session.constraints.finite();
        let variable = self.heap.new_with_domain(domain.0);
        self.cells[domain.address(Field::Variable)] = variable;
        variable
    }

    /// `variable` is followed, has no domain and is no lazy call. The goals that wait for it may now narrow it.
    pub(super) fn attach(&mut self, domain: Domain, variable: Word) -> Word {
        self.session.constraints.finite();
        let variable = self.heap.set_domain(variable, domain.0);
        self.set(domain.address(Field::Variable), variable);
        self.wake_watchers(variable);
        variable
    }

    pub(super) fn post_range(&mut self, kind: Kind, domain: Domain, values: Interval) {
        let propagator = self.range_propagator(kind, domain, values);
        self.post(propagator);
    }

    pub(super) fn range_propagator(&mut self, kind: Kind, domain: Domain, values: Interval) -> Propagator {
        let [low, high] = [values.low, values.high].map(|end| end.store(&mut self.heap));
        Propagator::new(&mut self.heap, kind, [domain.0, low, high])
    }

    /// Posts a constraint that `domain_constraints` gave. A gap comes after the bounds of its variable.
    pub(in crate::machine::constraint) fn post_imported_range(&mut self, term: Word, range: Word) -> bool {
        let ([header, low, high], term) = (self.parts(range), self.follow(term));
        let values = Interval::new(Wide::load(self, low), Wide::load(self, high));
        if header == Word::range(true) {
            return self.confine(term, values, &IMPORTED);
        }
        if !term.is_var() {
            return self.as_integer(term).is_some_and(|value| !values.has(value.into()));
        }
        // A lazy call cannot have a domain of its own, so it is joined to a variable that has.
        let stand_in = if self.domain_of(term).is_some() { term } else { self.fresh_part() };
        let holds = self.confine(stand_in, Interval::new(Wide::LEAST, Wide::GREATEST), &IMPORTED);
        if let Some(domain) = self.domain_of(self.follow(stand_in)) {
            self.post_range(Kind::Outside, Domain(domain), values);
        }
        holds && self.unify(stand_in, term)
    }

    /// The domain of `variable` as constraints, if it was made since heap address `start`.
    pub(in crate::machine::constraint) fn domain_constraints(
        &mut self,
        variable: Word,
        start: usize,
    ) -> Vec<(Word, Word)> {
        /// A gap of more values is shown as a range.
        const LISTED: u128 = 4;
        let Some(domain) = self.domain_of(variable).filter(|domain| domain.address() >= start).map(Domain) else {
            return Vec::new();
        };
        let mut sides = vec![self.range_term(domain.interval(self), true)];
        for gap in domain.gaps(self) {
            if gap.count() > LISTED {
                sides.push(self.range_term(gap, false));
            } else {
                sides.extend((0..gap.count()).map(|offset| (gap.low + Wide::Natural(offset)).store(&mut self.heap)));
            }
        }
        sides.into_iter().map(|side| (variable, side)).collect()
    }

    fn range_term(&mut self, values: Interval, is_within: bool) -> Word {
        let ends = [values.low, values.high].map(|end| end.store(&mut self.heap));
        self.structure_from(Word::range(is_within), &ends)
    }
}
