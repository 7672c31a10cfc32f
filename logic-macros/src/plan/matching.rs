//! The steps of a rule between two jumps: building terms, and matching them in place.

use std::collections::BTreeSet;

use syn::Member;

use super::direction::{self, Direction};
use super::flat::{Blame, Op};
use super::pattern::{Header, Pattern, Scalar, SiteId};
use crate::hir::Rest;
use crate::syntax::{Comparison, Operator, Slot, VarId};

/// A pattern is compiled twice, to read and to write, at each level. Deeper ones are built whole.
const MATCH_DEPTH: usize = 3;

pub enum Step {
    /// The next step sets these variables.
    Declare(Vec<VarId>),
    Follow(VarId),
    Unify {
        value: Build,
        is_followed: bool,
        pattern: Match,
        /// A site, and those of its inputs that have a value by now.
        blame: Option<(SiteId, Vec<Option<VarId>>)>,
    },
    Differ([Build; 2], SiteId),
    Compare(Comparison, [Build; 2], SiteId),
    Calculate {
        operator: Operator,
        slot: Slot,
        operands: [Build; 2],
        result: VarId,
        site: SiteId,
    },
    Variables(VarId, Vec<Build>),
    Note(&'static str, SiteId, Vec<Build>),
    Derive,
    Fail(Option<SiteId>),
    OpenBag,
    /// With the variables that the region made.
    Commit(Vec<VarId>),
    /// Finds out whether these comparisons are sure to hold.
    Foresee(Vec<(Comparison, [Build; 2])>),
    UnlessForeseen(Vec<Step>),
}

/// How to make a term.
pub enum Build {
    Known(VarId),
    Fresh(VarId),
    /// A new variable that lives in a cell of the term around it.
    Hole(VarId),
    /// A variable that goes inside a term for the first time in this step.
    Embed {
        id: VarId,
        is_fresh: bool,
    },
    Embedded(VarId),
    Universal,
    Scalar(Scalar),
    Cell(Box<[Build; 2]>),
    /// A longer list: its elements and its tail.
    List(Vec<Build>, Box<Build>),
    Structure(Header, Vec<Build>),
    Record(Header, Vec<(Member, Build)>, Rest),
}

/// How to unify a value with a pattern.
pub enum Match {
    /// A new variable is only a name for the value.
    Name(VarId),
    Known {
        id: VarId,
        is_followed: bool,
    },
    Scalar(Scalar),
    Compound(Box<Compound>),
    /// Build the pattern, and leave the rest to the runtime.
    Whole(Build),
}

pub struct Compound {
    /// For a value that is no variable. Without this, that is unified with what is built.
    pub read: Option<Read>,
    pub write: Build,
    /// The embedded variables in which the one being bound could occur.
    pub occurs_checks: Vec<VarId>,
    /// It is the last thing that an attempt does, if its comparisons were foreseen to hold.
    pub ends_attempt: bool,
}

pub enum Read {
    Cell([Match; 2]),
    Structure(Header, Vec<Match>),
    Record(Header, Vec<(Member, Match)>),
}

#[derive(Default)]
pub(super) struct Matcher {
    pub steps: Vec<Step>,
    /// The variables that have a value.
    pub set: BTreeSet<VarId>,
    /// Those that were followed with nothing bound since.
    pub followed: BTreeSet<VarId>,
    /// Those that were followed, or calculated, at some point. That is as good for arithmetic.
    pub operands: BTreeSet<VarId>,
    /// For the next compound.
    pub ends_attempt: bool,
    /// A compound has been matched.
    pub has_matched: bool,
    /// Its parts are being matched now.
    is_reading: bool,
    /// The variables in the term being built.
    embedded: Vec<VarId>,
}

impl Matcher {
    pub fn new(set: impl IntoIterator<Item = VarId>) -> Self {
        Self { set: set.into_iter().collect(), ..Self::default() }
    }

    /// Adds a step that may bind variables, or make them watched.
    pub fn push(&mut self, step: Step) {
        self.steps.push(step);
        self.followed.clear();
    }

    /// Plans an operation that is no jump or commit.
    pub fn op(&mut self, op: &Op) {
        let step = match op {
            Op::Unify(a, b, blame) => return self.unify(a, b, blame.as_ref()),
            Op::Differ(a, b, site) => Step::Differ(self.operands([a, b]), *site),
            Op::Compare(comparison, [a, b], site) => Step::Compare(*comparison, self.operands([a, b]), *site),
            &Op::Calculate { operator, slot, operands: [ref a, ref b], result, site } => {
                let operands = self.operands([a, b]);
                self.set_followed(result);
                Step::Calculate { operator, slot, operands, result, site }
            }
            Op::Variables(result, terms) => {
                let terms = self.values(terms);
                self.set_followed(*result);
                Step::Variables(*result, terms)
            }
            Op::Note(kind, site, inputs) => Step::Note(kind, *site, self.values(inputs)),
            Op::Derive => Step::Derive,
            Op::Fail(site) => Step::Fail(*site),
            Op::OpenBag => Step::OpenBag,
            Op::Commit | Op::Call { .. } => return,
        };
        self.push(step);
    }

    fn set_followed(&mut self, id: VarId) {
        self.set.insert(id);
        self.operands.insert(id);
    }

    fn declare<'p>(&mut self, patterns: impl IntoIterator<Item = &'p Pattern>) {
        let new: BTreeSet<VarId> =
            patterns.into_iter().flat_map(Pattern::vars).filter(|id| !self.set.contains(id)).collect();
        if !new.is_empty() {
            self.steps.push(Step::Declare(new.into_iter().collect()));
        }
    }

    /// The terms for the next step.
    pub fn values(&mut self, patterns: &[Pattern]) -> Vec<Build> {
        self.declare(patterns);
        let values = patterns.iter().map(|pattern| self.build(pattern)).collect();
        self.embedded.clear();
        values
    }

    /// As `values`, with variables followed, so that bound ones take the path for small integers.
    pub fn operands(&mut self, patterns: [&Pattern; 2]) -> [Build; 2] {
        for pattern in patterns {
            if let &Pattern::Var(id) = pattern
                && self.set.contains(&id)
                && self.operands.insert(id)
            {
                self.steps.push(Step::Follow(id));
            }
        }
        self.declare(patterns);
        let values = patterns.map(|pattern| self.build(pattern));
        self.embedded.clear();
        values
    }

    fn unify(&mut self, a: &Pattern, b: &Pattern, blame: Option<&Blame>) {
        let blame = blame.map(|(site, vars)| (*site, vars.iter().map(|id| self.set.get(id).copied()).collect()));
        let (built, matched) = direction::built_and_matched(&self.set, a, b);
        self.declare([built, matched]);
        let value = self.build(built);
        self.embedded.clear();
        let source = if let Pattern::Var(id) = built { Some(id) } else { None };
        if let Pattern::Var(id) = matched
            && source.is_some_and(|source| self.operands.contains(source))
            && !self.set.contains(id)
        {
            self.operands.insert(*id);
        }
        let is_followed = source.is_some_and(|id| self.followed.contains(id));
        let pattern = self.match_against(is_followed, matched);
        self.steps.push(Step::Unify { value, is_followed, pattern, blame });
    }

    fn build(&mut self, pattern: &Pattern) -> Build {
        match pattern {
            &Pattern::Var(id) if self.set.insert(id) => Build::Fresh(id),
            &Pattern::Var(id) => Build::Known(id),
            Pattern::Universal => Build::Universal,
            Pattern::Scalar(scalar) => Build::Scalar(scalar.clone()),
            Pattern::List(elements, tail) if elements.len() > MATCH_DEPTH => {
                Build::List(elements.iter().map(|element| self.part(element)).collect(), Box::new(self.part(tail)))
            }
            Pattern::List(elements, tail) => {
                let mut parts = self.parts(&[&elements[0], &Pattern::rest_of(elements, tail)]);
                Build::Cell(Box::new([parts.remove(0), parts.remove(0)]))
            }
            Pattern::Structure(header, _) => Build::Structure(header.clone(), self.parts(&pattern.children())),
            Pattern::Record { header, fields, rest } => {
                let members = fields.iter().map(|(member, _)| member.clone());
                Build::Record(header.clone(), members.zip(self.parts(&pattern.children())).collect(), *rest)
            }
        }
    }

    /// As `build`, for a word that goes inside a term.
    fn part(&mut self, pattern: &Pattern) -> Build {
        let &Pattern::Var(id) = pattern else { return self.build(pattern) };
        if self.embedded.contains(&id) {
            return Build::Embedded(id);
        }
        self.embedded.push(id);
        // Embedding may change a variable's flags.
        self.followed.clear();
        Build::Embed { id, is_fresh: self.set.insert(id) }
    }

    /// The parts of one term. A new variable that occurs once there is a hole.
    fn parts(&mut self, parts: &[&Pattern]) -> Vec<Build> {
        let occurrences: Vec<VarId> = parts.iter().flat_map(|part| part.vars()).collect();
        let occurs_once = |id: VarId| occurrences.iter().filter(|&&other| other == id).count() == 1;
        let part = |&part: &&Pattern| match part {
            &Pattern::Var(id) if occurs_once(id) && self.set.insert(id) => Build::Hole(id),
            _ => self.part(part),
        };
        parts.iter().map(part).collect()
    }

    fn match_against(&mut self, is_followed: bool, pattern: &Pattern) -> Match {
        let planned = match pattern {
            &Pattern::Var(id) if self.set.insert(id) => {
                self.followed.extend(is_followed.then_some(id));
                return Match::Name(id);
            }
            &Pattern::Var(id) => Match::Known { id, is_followed: self.followed.contains(&id) },
            Pattern::Scalar(scalar) => Match::Scalar(scalar.clone()),
            Pattern::List(..) | Pattern::Structure(..) | Pattern::Record { .. } if pattern.depth() <= MATCH_DEPTH => {
                Match::Compound(Box::new(self.compound(pattern)))
            }
            _ => Match::Whole(self.build(pattern)),
        };
        self.embedded.clear();
        self.followed.clear();
        planned
    }

    fn compound(&mut self, pattern: &Pattern) -> Compound {
        let (before, ends_attempt) = (self.set.clone(), std::mem::take(&mut self.ends_attempt));
        let direction = direction::of_compound(pattern, self.has_matched && !self.is_reading);
        self.has_matched = true;
        let read = (direction == Direction::Read).then(|| self.read(pattern)).flatten();

        self.set = before.clone();
        let write = self.build(pattern);
        let occurs_checks = self.embedded.iter().copied().filter(|id| before.contains(id)).collect();
        Compound { read, write, occurs_checks, ends_attempt }
    }

    fn read(&mut self, pattern: &Pattern) -> Option<Read> {
        let was_reading = std::mem::replace(&mut self.is_reading, true);
        let mut part = |part: &Pattern| self.match_against(false, part);
        let read = match pattern {
            Pattern::List(elements, tail) => {
                Some(Read::Cell([part(&elements[0]), part(&Pattern::rest_of(elements, tail))]))
            }
            Pattern::Structure(header, fields) => {
                Some(Read::Structure(header.clone(), fields.iter().map(part).collect()))
            }
            Pattern::Record { header, fields, .. } => {
                let fields = fields.iter().map(|(member, field)| (member.clone(), part(field)));
                Some(Read::Record(header.clone(), fields.collect()))
            }
            Pattern::Var(_) | Pattern::Universal | Pattern::Scalar(_) => None,
        };
        self.is_reading = was_reading;
        read
    }
}
