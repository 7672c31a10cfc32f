//! Trying the values of domains.
//!
//! The registers are a record of the domains, how many at its start are fixed, whether they go in order, and the one being tried.

use super::domain::Domain;
use super::wide::Wide;
use crate::error::{Error, ErrorKind};
use crate::heap::Word;
use crate::machine::Machine;
use crate::machine::code::{Code, Next, Role};
use crate::site::Site;

static SITE: Site = Site::new("label", file!(), line!(), "", &["xs"], &[]);

/// Each takes a list.
pub(crate) static LABEL: Code = Code::builtin(Role::Jump, 1, |m, _| m.begin_labelling(&LABEL));
pub(crate) static LABEL_IN_ORDER: Code = Code::builtin(Role::Jump, 1, |m, _| m.begin_labelling(&LABEL_IN_ORDER));

static CHOOSE: Code = Code::builtin(Role::Jump, 3, |m, _| m.choose_domain());

/// Gives the domain its least value.
static TRY: Code = Code::builtin(Role::Element, 4, |m, _| {
    let domain = Domain(m.args[3]);
    let [min, max] = domain.ends(m);
    if !min.is_small() && min != max && [Wide::Below, Wide::GREATEST].contains(&Wide::load(m, min)) {
        return m.throw(Error::new(ErrorKind::Arithmetic, "a result that is labelled overflows its type").at(&SITE));
    }
    if min != max {
        m.push_choice(&SKIP, m.registers::<4>());
    }
    m.propagate(&CHOOSE, |solver| solver.assign(domain, min))
});

/// Takes that value out instead. What follows from this may rule out many others at once.
static SKIP: Code = Code::builtin(Role::Jump, 4, |m, _| {
    let domain = Domain(m.args[3]);
    let [min, _] = domain.ends(m);
    m.propagate(&TRY, |solver| solver.remove(domain, min))
});

impl Machine {
    fn begin_labelling(&mut self, code: Next) -> Next {
        match self.read_operands([self.args[0]], code, &SITE) {
            Err(next) => next,
            Ok([operands]) => {
                let domains = Vec::from_iter(operands.into_iter().filter_map(|operand| Some(operand.open()?.0)));
                let domains = self.record(&domains);
                self.jump(&CHOOSE, [domains, Word::index(0), Word::bool(code.is(&LABEL_IN_ORDER))])
            }
        }
    }

    fn choose_domain(&mut self) -> Next {
        let [record, fixed, is_in_order] = self.registers();
        let domains = &self.fields(record)[fixed.as_index()..];
        let Some(first) = domains.iter().position(|&domain| !Domain(domain).is_fixed(self)) else {
            self.note_labelling();
            return self.proceed();
        };
        let chosen = if is_in_order == Word::bool(true) { domains[first] } else { self.smallest(&domains[first..]) };
        self.jump(&TRY, [record, Word::index(fixed.as_index() + first), is_in_order, chosen])
    }

    /// The first of those with the fewest values, but more than one. The first of all has more.
    fn smallest(&self, domains: &[Word]) -> Word {
        let (mut smallest, mut fewest) = (domains[0], u128::MAX);
        for domain in domains.iter().map(|&domain| Domain(domain)).filter(|domain| !domain.is_fixed(self)) {
            let count = domain.count(self);
            if count < fewest {
                (smallest, fewest) = (domain.0, count);
            }
            if fewest == 2 {
                break;
            }
        }
        smallest
    }
}
