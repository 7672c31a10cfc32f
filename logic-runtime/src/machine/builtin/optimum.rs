//! Branch and bound: a region whose bag keeps the best value of an objective.
//!
//! The search goes on where it is after each answer, and narrowing holds the objective to better values from then on.

use crate::error::{Error, ErrorKind};
use crate::heap::{Integer, Word};
use crate::machine::Machine;
use crate::machine::code::{Code, Role};
use crate::machine::control::RegionKind;
use crate::site::Site;
use crate::value::term::Term;

static SITES: [Site; 2] = [
    Site::new("maximize", file!(), line!(), "", &["goal"], &[]),
    Site::new("minimize", file!(), line!(), "", &["goal"], &[]),
];

#[derive(Clone, Copy)]
pub(in crate::machine) struct Objective {
    pub(in crate::machine) term: Word,
    pub(in crate::machine) is_least: bool,
    pub(in crate::machine) best: Integer,
}

/// Takes the objective, whether its least value is wanted, the goal, and a term for that value.
pub(crate) static OPTIMUM: Code = Code::barrier(
    4,
    |m, _| {
        let registers @ [objective, is_least, goal, _] = m.registers();
        m.push_barrier(&OPTIMUM, registers);
        m.open_bag();
        m.push_frame([ANSWERED.frame(), m.cont, objective, is_least]);
        m.apply(goal, &[], Vec::new, site(is_least))
    },
    &EXHAUSTED,
);

static ANSWERED: Code = Code::builtin(Role::Return, 2, |m, _| {
    let [_, _, objective, is_least] = m.pop_frame();
    m.jump(&COMPARE, [objective, is_least])
});

static COMPARE: Code = Code::builtin(Role::Jump, 2, |m, _| {
    let [objective, is_least] = m.registers();
    m.gather(objective, &COMPARE, |m, _| {
        if let Err(error) = m.keep_if_better(m.follow(objective), is_least == Word::bool(true)) {
            m.raise(error.at(site(is_least)));
        }
    })
});

static EXHAUSTED: Code = Code::builtin(Role::Jump, 4, |m, _| {
    let best = m.bags.take_total().best;
    m.bags.pop();
    let Some(best) = best.map(|best| m.integer(best)) else { return m.fail() };
    let equal = m.heap.unify(m.args[3], best);
    m.proceed_if(equal)
});

fn site(is_least: Word) -> &'static Site {
    &SITES[usize::from(is_least == Word::bool(true))]
}

impl Machine {
    fn keep_if_better(&mut self, objective: Word, is_least: bool) -> Result<(), Error> {
        if objective.is_var() {
            let message = "the goal leaves the objective without a value; `label` all that it depends on";
            return Err(Error::new(ErrorKind::Floundered, message));
        }
        let Some(value) = self.as_integer(objective) else {
            let message = format!("an objective is an integer, found `{}`", Term::sketch(self, objective));
            return Err(Error::new(ErrorKind::Type, message));
        };
        self.check_candidate(self.control.changes_before_region())?;
        let mut total = self.bags.take_total();
        total.best = Some(total.best.map_or(value, |best| if is_least { best.min(value) } else { best.max(value) }));
        self.bags.set_total(total);
        Ok(())
    }

    /// That of the innermost bag, if it has an answer to beat. A table must be complete whatever that is.
    #[inline]
    pub(in crate::machine) fn objective_to_improve(&self) -> Option<Objective> {
        let (depth, best) = self.bags.best()?;
        let regions = self.control.regions().get(depth..)?;
        let [term, is_least, ..] = self.control.choice(regions.first()?.barrier).call.args;
        let objective = Objective { term, is_least: is_least == Word::bool(true), best };
        regions.iter().all(|region| region.kind != RegionKind::Fill).then_some(objective)
    }
}
