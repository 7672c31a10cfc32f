//! The second half of `refute`: making its variables differ from every answer that was found.

use crate::heap::Word;
use crate::heap::flat::Renaming;
use crate::machine::code::{Code, Role};

/// Constrains a list of variables to be none of the answers in the bag.
pub static REFUTED: Code = Code::builtin(Role::Jump, 1, |m, _| {
    let Some(mut bag) = m.bags.pop() else { return m.fail() };
    let (variables, mut exclusions) = (m.args[0], Word::NIL);
    while let Some(flat) = bag.pop() {
        let mut renaming = Renaming::default();
        let general = m.import(&flat.quantified(true), &mut Renaming::default());
        let (kept, broken) = (m.import(&flat, &mut renaming), m.import(&flat.quantified(false), &mut renaming));
        let parts = [m.field(general, 0), m.field(kept, 0), m.field(kept, 1), m.field(broken, 1)];
        let exclusion = m.record(&parts);
        exclusions = m.link(exclusion, exclusions);
        if !m.fits_as_it_is() {
            return m.fail();
        }
    }
    if m.env().waiting == Word::NIL || m.items(exclusions).all(|answer| m.field(answer, 2) == Word::NIL) {
        return m.jump(&EXCLUDE, [variables, exclusions]);
    }
    // Breaking a constraint binds variables to values that a later answer may rule out. No waiting
    // goal may see those, so it is done on stand-ins.
    let stand_ins: Vec<Word> = (0..m.items(variables).count()).map(|_| m.fresh()).collect();
    let stand_ins = m.list(&stand_ins, Word::NIL);
    m.push_frame([REPLACE.frame(), m.cont, variables, stand_ins]);
    m.jump(&EXCLUDE, [stand_ins, exclusions])
});

static REPLACE: Code = Code::builtin(Role::Return, 2, |m, _| {
    let [_, _, variables, stand_ins] = m.pop_frame();
    let equal = m.unify(variables, stand_ins);
    m.proceed_if(equal)
});

/// Takes the variables and a list of answers: each as a pattern, as an instance, and the
/// instance's constraints in the two forms that `VIOLATE` takes.
static EXCLUDE: Code = Code::builtin(Role::Jump, 2, |m, _| {
    let [variables, answers] = m.registers();
    if answers == Word::NIL {
        return m.proceed();
    }
    let [answer, rest] = m.parts(answers);
    if m.field(answer, 2) != Word::NIL {
        m.push_choice(&MATCH_AND_VIOLATE, [variables, answers]);
    }
    if m.differ(variables, m.field(answer, 0)) { m.jump(&EXCLUDE, [variables, rest]) } else { m.fail() }
});

/// The other way not to be an answer: to match it, and break one of its constraints.
static MATCH_AND_VIOLATE: Code = Code::builtin(Role::Jump, 2, |m, _| {
    let [variables, answers] = m.registers();
    let [answer, rest] = m.parts(answers);
    let [_, _, instance, kept, broken] = m.parts(answer);
    if m.unify(variables, instance) { m.jump(&VIOLATE, [variables, rest, kept, broken]) } else { m.fail() }
});

/// Breaks the first constraint, or keeps it and breaks a later one, so that no answer repeats.
/// The pairs in `kept` have universal variables where those in `broken` have ordinary ones.
static VIOLATE: Code = Code::builtin(Role::Jump, 4, |m, _| {
    let [variables, rest, kept, broken] = m.registers();
    let [pair, later] = m.parts(broken);
    if later != Word::NIL {
        m.push_choice(&KEEP, [variables, rest, kept, later]);
    }
    let [left, right] = m.parts(pair);
    if m.unify(left, right) { m.jump(&EXCLUDE, [variables, rest]) } else { m.fail() }
});

static KEEP: Code = Code::builtin(Role::Jump, 4, |m, _| {
    let [pair, later] = m.parts(m.args[2]);
    let [left, right] = m.parts(pair);
    m.args[2] = later;
    if m.differ(left, right) { &VIOLATE } else { m.fail() }
});
