//! The constraints on lists that `fd` offers. Each waits until its lists have only integers and variables with domains.

use super::domain::{Domain, WINDOW};
use super::propagator::{Kind, Propagator};
use super::sum::{Operand, Sum};
use super::wide::{Interval, Wide};
use crate::error::{Error, ErrorKind};
use crate::hashing::Set;
use crate::heap::Word;
use crate::heap::word::MAX_ARITY;
use crate::machine::Machine;
use crate::machine::builtin::arithmetic::{Numeric, Operator};
use crate::machine::code::{Code, Next, Role};
use crate::machine::suspend::Need;
use crate::site::Site;
use crate::value::term::Term;

/// A propagator is one record, with up to two cells for each element.
const MAX_LENGTH: usize = MAX_ARITY / 2 - 4;

macro_rules! relations {
    ($($name:ident = $method:ident, $arity:literal, $text:literal, $inputs:expr;)*) => {$(
        pub(crate) static $name: Code = Code::builtin(Role::Jump, $arity, |m, _| {
            static SITE: Site = Site::new($text, file!(), line!(), "", &$inputs, &[]);
            m.$method(&SITE).map_or_else(|next| next, |holds| m.proceed_if(holds))
        });
    )*};
}

relations! {
    ALL_DIFFERENT = post_all_different, 1, "all_different", ["xs"];
    ELEMENT = post_element, 3, "element", ["list"];
    COUNT = post_count, 3, "count", ["value", "list"];
    TOTAL = post_total, 2, "total", ["list"];
    WEIGHTED = post_weighted, 3, "weighted", ["weights", "list"];
}

/// Whether the constraint can hold, or else where to go on after waiting or an error.
type Posted = Result<bool, Next>;

impl Machine {
    /// The elements of some `lists`. If they are not known yet, `again` waits for them with the present registers.
    pub(super) fn read_operands<const N: usize>(
        &mut self,
        lists: [Word; N],
        again: Next,
        site: &'static Site,
    ) -> Result<[Vec<Operand>; N], Next> {
        if !self.ready(Need::Finite, &lists) {
            return Err(self.suspend(Need::Finite, &lists, again, site));
        }
        let mut all = std::array::from_fn(|_| Vec::new());
        for (operands, list) in all.iter_mut().zip(lists) {
            let mut rest = self.follow(list);
            while rest.is_list() && operands.len() < MAX_LENGTH {
                let [element, tail] = self.parts(rest).map(|part| self.follow(part));
                operands.push(self.read_operand(element, site)?);
                rest = tail;
            }
            if rest != Word::NIL {
                return Err(self.refuse(&format!("a list of at most {MAX_LENGTH} integers"), list, site));
            }
        }
        Ok(all)
    }

    fn read_operand(&mut self, term: Word, site: &'static Site) -> Result<Operand, Next> {
        Operand::of(self, self.follow(term)).ok_or_else(|| self.refuse("an integer", term, site))
    }

    fn refuse(&mut self, expected: &str, found: Word, site: &'static Site) -> Next {
        let message = format!("expected {expected}, found `{}`", Term::sketch(self, found));
        self.throw(Error::new(ErrorKind::Type, message).at(site))
    }

    /// The domain of an argument that need not have had one. `None` if it cannot be one of `values`.
    fn confined(&mut self, term: Word, values: Interval, site: &'static Site) -> Result<Option<Domain>, Next> {
        let term = self.follow(term);
        if !term.is_var() {
            self.read_operand(term, site)?;
        }
        let holds = self.confine(term, values, site);
        Ok(Operand::of(self, self.follow(term)).filter(|_| holds).map(|operand| operand.domain(&mut self.heap)))
    }

    fn evaluate_first(&mut self, terms: &[Word], again: Next) -> Result<(), Next> {
        self.lazy_among(terms).map_or(Ok(()), |lazy| Err(self.force(lazy, again)))
    }

    fn post_on_list(&mut self, kind: Kind, first: &[Word], list: &[Operand]) {
        let list = Vec::from_iter(list.iter().map(|operand| operand.domain(&mut self.heap).0));
        let propagator = Propagator::new(&mut self.heap, kind, first.iter().copied().chain(list));
        self.post(propagator);
    }

    fn has_repeat(&self, operands: &[Operand]) -> bool {
        let mut seen = Set::default();
        let mut integers = Vec::from_iter(operands.iter().filter(|it| it.open().is_none()).map(|it| it.interval(self)));
        integers.sort_unstable();
        integers.windows(2).any(|pair| pair[0] == pair[1])
            || operands.iter().filter_map(|operand| operand.open()).any(|domain| !seen.insert(domain.0.address()))
    }

    fn post_all_different(&mut self, site: &'static Site) -> Posted {
        let [members] = self.read_operands([self.args[0]], &ALL_DIFFERENT, site)?;
        if self.has_repeat(&members) {
            return Ok(false);
        }
        if members.iter().all(|member| member.open().is_none()) {
            return Ok(true);
        }
        self.post_on_list(Kind::Distinct, &[], &members);
        let values = Interval::hull(members.iter().map(|member| member.interval(self)));
        let is_small =
            |member: &Operand| member.open().map_or(member.small().is_some(), |domain| domain.is_small(self));
        if values.count() >= WINDOW as u128 || !members.iter().all(is_small) {
            return Ok(values.count() >= members.len() as u128);
        }
        let start = values.low.as_i64();
        let bits = |member: &Operand| match *member {
            Operand::Integer(value) => 1 << (value.as_small() - start),
            Operand::Open(domain) => domain.window(self, start),
        };
        let all = members.iter().map(bits).fold(0, |all, bits| all | bits);
        if all.count_ones() as usize == members.len() {
            self.post_on_list(Kind::Cover, &[Word::small(start), Word::small(all as i64)], &members);
        }
        Ok(all.count_ones() as usize >= members.len())
    }

    fn post_element(&mut self, site: &'static Site) -> Posted {
        let [index, list, value] = self.registers();
        self.evaluate_first(&[index, value], &ELEMENT)?;
        let [list] = self.read_operands([list], &ELEMENT, site)?;
        let indices = Interval::new(Wide::ZERO, Wide::from(list.len() as i64 - 1));
        let values = Interval::hull(list.iter().map(|element| element.interval(self)));
        let Some((index, value)) = self.confined(index, indices, site)?.zip(self.confined(value, values, site)?) else {
            return Ok(false);
        };
        self.post_on_list(Kind::Element, &[index.0, value.0], &list);
        Ok(true)
    }

    fn post_count(&mut self, site: &'static Site) -> Posted {
        let [value, list, count] = self.registers();
        self.evaluate_first(&[count], &COUNT)?;
        let value = self.cons(value, Word::NIL);
        let [value, list] = self.read_operands([value, list], &COUNT, site)?;
        let counts = Interval::new(Wide::ZERO, Wide::from(list.len() as i64));
        let Some(count) = self.confined(count, counts, site)? else { return Ok(false) };
        let value = value[0].domain(&mut self.heap);
        self.post_on_list(Kind::Count, &[value.0, count.0], &list);
        Ok(true)
    }

    fn post_total(&mut self, site: &'static Site) -> Posted {
        let [list] = self.read_operands([self.args[0]], &TOTAL, site)?;
        let sum = self.sum_of_products(&vec![Operand::Integer(Word::small(1)); list.len()], &list, site);
        Ok(self.heap.unify(self.args[1], sum))
    }

    fn post_weighted(&mut self, site: &'static Site) -> Posted {
        let [weights, list] = self.read_operands(self.registers(), &WEIGHTED, site)?;
        if weights.len() != list.len() {
            return Err(self.refuse(&format!("as many weights as elements, {}", list.len()), self.args[0], site));
        }
        let sum = self.sum_of_products(&weights, &list, site);
        Ok(self.heap.unify(self.args[2], sum))
    }

    /// It is one propagator if the weights are known and nothing can overflow.
    fn sum_of_products(&mut self, weights: &[Operand], list: &[Operand], site: &'static Site) -> Word {
        let pairs = weights.iter().zip(list);
        let parts: Option<Vec<_>> = pairs.clone().map(|(weight, &element)| Some((weight.small()?, element))).collect();
        if let Some(sum) = parts.and_then(|parts| Sum::of(&mut self.heap, &parts, false)) {
            return self.value_of_sum(sum, sum.range(self), false);
        }
        pairs.fold(Word::small(0), |sum, (weight, element)| {
            let product = self.calculate(Operator::Mul, Numeric::I64, weight.term(self), element.term(self), site);
            self.calculate(Operator::Add, Numeric::I64, sum, product, site)
        })
    }
}
