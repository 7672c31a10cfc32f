//! Calls through a variable.

use std::borrow::Cow;
use std::sync::atomic::{AtomicI64, Ordering};

use crate::error::{Error, ErrorKind};
use crate::heap::{Header, Word};
use crate::machine::Machine;
use crate::machine::code::{Code, Next, Role};
use crate::machine::signal::{Rest, Signal};
use crate::machine::suspend::Need;
use crate::site::Site;
use crate::value::term::Term;

/// Takes the callee, a record of the arguments, and the site.
static APPLY: Code = Code::builtin(Role::Jump, 3, |m, _| {
    let [callee, args, site] = m.registers();
    let args = m.fields(args).to_vec();
    m.apply(callee, &args, Vec::new, Site::of(site))
});

/// As `APPLY`, with a list of values to try for the callee.
static TRY_CANDIDATES: Code = Code::builtin(Role::Jump, 4, |m, _| {
    let [callee, args, site, candidates] = m.registers();
    let [candidate, rest] = m.parts(candidates);
    if rest != Word::NIL {
        m.push_choice(&TRY_CANDIDATES, [callee, args, site, rest]);
    }
    if m.unify(callee, candidate) { &APPLY } else { m.fail() }
});

impl Machine {
    /// Calls a relation that is a value. An unbound one ranges over `candidates`, or waits.
    pub fn apply(&mut self, callee: Word, args: &[Word], candidates: fn() -> Vec<Next>, site: &'static Site) -> Next {
        let callee = self.follow(callee);
        if callee.is_var() {
            return self.apply_unbound(callee, args, candidates, site);
        }
        self.load_call(callee, args).unwrap_or_else(|problem| self.misapplied(callee, &problem, site))
    }

    /// As `apply`, for direct code, and a followed value that is no variable.
    #[inline(never)]
    pub fn apply_directly(
        &mut self,
        callee: Word,
        args: &[Word],
        site: &'static Site,
        rest: Option<Rest<'_>>,
    ) -> Signal {
        let code = self.load_call(callee, args).unwrap_or_else(|_| {
            let record = self.record(args);
            self.jump(&APPLY, [callee, record, site.word()])
        });
        self.call_out_loaded(code, rest)
    }

    /// Sets the registers for a call of a followed value, or says what is wrong with it.
    #[inline(always)]
    fn load_call(&mut self, callee: Word, args: &[Word]) -> Result<Next, Cow<'static, str>> {
        let header = self.key(callee);
        if !header.is_header() || header.kind() != Header::Closure {
            return Err("is not a relation".into());
        }
        let (code, given) = (self.code(header), header.arity());
        if code.registers() != given + args.len() {
            return Err(format!("takes {} more argument(s), not {}", code.registers() - given, args.len()).into());
        }
        if code.role == Role::QueryLambda && self.follow(self.field(callee, 0)) != self.identity() {
            return Err("was written in another query, and can only be called there".into());
        }
        self.load(callee);
        self.args[given..][..args.len()].copy_from_slice(args);
        Ok(code)
    }

    #[cold]
    fn apply_unbound(
        &mut self,
        callee: Word,
        args: &[Word],
        candidates: fn() -> Vec<Next>,
        site: &'static Site,
    ) -> Next {
        let record = self.record(args);
        self.jump(&APPLY, [callee, record, site.word()]);
        if callee.is_lazy() {
            return self.force(callee, &APPLY);
        }
        let open = |code: Next| {
            let leading = code.registers().checked_sub(args.len())?;
            Some(self.partial(code.closure(leading), &[], false))
        };
        let values: Vec<Word> = candidates().into_iter().filter_map(open).collect();
        if values.is_empty() {
            return self.suspend(Need::Bound, &[callee], &APPLY, site);
        }
        self.args[3] = self.links(&values);
        &TRY_CANDIDATES
    }

    #[cold]
    fn misapplied(&mut self, callee: Word, problem: &str, site: &'static Site) -> Next {
        self.throw(Error::new(ErrorKind::Type, format!("`{}` {problem}", Term::sketch(self, callee))).at(site))
    }

    /// Lets this machine call the lambdas of another that runs the same query.
    pub(in crate::machine) fn adopt_identity(&mut self, identity: Word) {
        self.session.builtins.identity = identity.as_small();
    }

    /// What marks the lambdas of this query.
    pub fn identity(&mut self) -> Word {
        static NEXT: AtomicI64 = AtomicI64::new(1);
        if self.session.builtins.identity == 0 {
            self.session.builtins.identity = NEXT.fetch_add(1, Ordering::Relaxed);
        }
        Word::small(self.session.builtins.identity)
    }
}
