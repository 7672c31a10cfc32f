//! What has happened since the last jump: new propagators, and variables with domains that unification has bound.

use super::closing::EXPECT_VALUES;
use super::domain::{Domain, Field};
use super::propagator::{Kind, Propagator};
use super::solver::PROCEED;
use super::sum::Operand;
use crate::heap::{Heap, Word};
use crate::machine::Machine;
use crate::machine::code::{Code, Next, Role};
use crate::machine::suspend::Need;
use crate::site::Site;

/// Takes a list of those propagators and domains, oldest first.
static NARROW: Code = Code::builtin(Role::Jump, 1, |m, _| m.narrow());

static LAZY_VALUE: Site = Site::new("within", file!(), line!(), "", &["a lazy call"], &[]);

/// Empty between jumps, and kept for its buffers.
#[derive(Clone, Default)]
pub(super) struct News {
    propagators: Vec<Propagator>,
    values: Vec<(Domain, Word)>,
}

impl Heap {
    /// Whether a record among the woken ones is for the solver, and no goal.
    pub(in crate::machine) fn is_propagator(&self, record: Word) -> bool {
        Propagator::of(self, record).is_some()
    }

    /// Whether a larger expression has taken the place of a woken propagator.
    #[inline]
    pub(in crate::machine) fn is_retired(&self, propagator: Word) -> bool {
        Propagator(propagator).is_retired(self)
    }
}

impl Machine {
    /// It begins at the next jump. By then it is known whether it stands in a committed choice, and whether a larger
    /// expression has taken its place.
    pub(super) fn post(&mut self, propagator: Propagator) {
        self.wake(propagator.0);
    }

    /// `news` is a list of the woken propagators and of the domains whose variables were bound.
    pub(in crate::machine) fn begin_narrowing(&mut self, news: Word) -> Next {
        self.jump(&NARROW, [news])
    }

    fn narrow(&mut self) -> Next {
        let mut news = std::mem::take(&mut self.session.constraints.finite().news);
        let next = if self.read_news(&mut news) { self.act_on(&news) } else { self.fail() };
        news.propagators.clear();
        news.values.clear();
        self.session.constraints.finite().news = news;
        next
    }

    /// False if a variable with a domain was bound to what is no integer.
    fn read_news(&mut self, news: &mut News) -> bool {
        let mut list = self.args[0];
        let mut has_domains = false;
        for record in self.items(list) {
            match Propagator::of(self, record) {
                Some(propagator) => news.propagators.push(propagator),
                None => has_domains = true,
            }
        }
        while has_domains && list.is_list() {
            let [record, rest] = self.parts(list);
            if !self.is_propagator(record) && !self.follow_variable(Domain(record), news) {
                return false;
            }
            list = rest;
        }
        news.propagators.retain(|propagator| !propagator.is_retired(self));
        true
    }

    fn act_on(&mut self, news: &News) -> Next {
        self.args[0] = if self.control.is_in_region() { self.outer_domains(&news.propagators) } else { Word::NIL };
        self.propagate(if self.args[0] == Word::NIL { &PROCEED } else { &EXPECT_VALUES }, |solver| {
            news.values.iter().try_for_each(|&(domain, value)| solver.assign(domain, value))?;
            // Ranges go first, since the others may count on the bounds that they set.
            for is_range in [true, false] {
                for &propagator in &news.propagators {
                    if (propagator.kind(solver) == Kind::Within) == is_range {
                        solver.activate(propagator)?;
                    }
                }
            }
            Ok(())
        })
    }

    /// Deals with what the variable of `domain` was bound to. False if that is no integer.
    fn follow_variable(&mut self, domain: Domain, news: &mut News) -> bool {
        let term = self.follow(domain.get(self, Field::Variable));
        match Operand::of(self, term) {
            Some(Operand::Integer(value)) => news.values.push((domain, value)),
            Some(Operand::Open(other)) if other == domain => {}
            Some(Operand::Open(other)) => self.join_domains(domain, other, news),
            None if term.is_lazy() => {
                let list = self.link(domain.0, Word::NIL);
                let again = self.raw(NARROW.closure(1), &[list]);
                self.defer(Need::Valued, &[term], again, &LAZY_VALUE);
            }
            None if term.is_var() => drop(self.attach(domain, term)),
            None => return false,
        }
        true
    }

    /// The variable of `old` has been bound to that of `kept`.
    fn join_domains(&mut self, old: Domain, kept: Domain, news: &mut News) {
        let sides = [(1, Operand::Open(old)), (-1, Operand::Open(kept))];
        let are_sums = sides.iter().all(|(_, side)| side.definition(self).is_some());
        if let Some(difference) = are_sums.then(|| self.take_sum(&sides)).flatten() {
            news.propagators.push(difference.equation(&mut self.heap));
        } else if let Some(cell) = self.only_mention(old, kept, &news.propagators) {
            self.set(cell, kept.0);
            news.propagators.push(self.range_propagator(Kind::Within, kept, old.interval(self)));
        } else {
            news.propagators.push(Propagator::new(&mut self.heap, Kind::Alias, [old.0, kept.0, Word::small(0)]));
        }
    }

    /// For the result of arithmetic that only one `new` propagator knows of: the cell where `other` can take its place.
    fn only_mention(&self, result: Domain, other: Domain, new: &[Propagator]) -> Option<usize> {
        let unused = [
            Field::Goal,
            Field::Definition,
            Field::Apart,
            Field::Groups,
            Field::OnFix,
            Field::OnMin,
            Field::OnMax,
            Field::OnAny,
        ];
        let mut mentions = new.iter().filter(|it| it.domains(self).any(|domain| domain == result));
        let (propagator, None) = (mentions.next()?, mentions.next()) else { return None };
        let is_simple = matches!(propagator.kind(self), Kind::Equal | Kind::Offset)
            && unused.iter().all(|&field| result.get(self, field) == Word::NIL)
            && other.get(self, Field::Definition) == Word::NIL
            && propagator.domains(self).all(|domain| domain != other);
        propagator.cells(self).find(|&cell| self.cells[cell] == result.0).filter(|_| is_simple)
    }
}
