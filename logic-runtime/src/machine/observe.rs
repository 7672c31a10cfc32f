//! Proofs and traces. An observed machine stops at every jump, so compiled code needs no hooks.

use std::rc::Rc;

use super::Machine;
use super::code::{Code, Next, Role};
use super::diagnosis::FIRST_BRANCH;
use super::env::Env;
use crate::error::Error;
use crate::heap::{Header, Word};
use crate::proof::{Proof, ProofKind, Statement};
use crate::site::Site;
use crate::trace::{Port, TraceEvent};
use crate::value::extract::Extractor;
use crate::value::term::Term;

/// How a tabled answer was first proved.
pub(super) struct Derivation {
    line: u32,
    premises: Vec<Proof>,
    pub(super) bytes: usize,
}

/// What answered the current call, where that is no clause.
pub(super) enum Origin {
    Assumed,
    Table(Rc<Derivation>),
}

// A log entry is a packed call, a record of a noted goal, a line, a hosted `Origin`, or a negative number: so many
// goals have ended.

static NOWHERE: Site = Site::new("", "", 0, "", &[], &[]);

static EXIT: Code = Code::builtin(Role::Return, 0, |m, _| {
    m.pop_frame::<2>();
    m.log_exits(1);
    let calls = m.env().calls;
    if calls != Word::NIL && m.session.listener.is_some() {
        let statement = m.sketch_call(m.field(calls, 2));
        m.emit(Port::Exit, calls, statement);
        m.set_env(Env { calls: m.field(calls, 0), ..m.env() });
    }
    m.proceed()
});

static END_NOTE: Code = Code::builtin(Role::Return, 0, |m, _| {
    m.pop_frame::<2>();
    m.log_exits(1);
    m.proceed()
});

/// A node of a proof whose premises are still being read.
struct Unfinished {
    statement: Statement,
    kind: ProofKind,
    line: u32,
    premises: Vec<Proof>,
}

impl Machine {
    fn log(&mut self, entry: Word) {
        if self.session.explains {
            let env = self.env();
            let log = self.link(entry, env.log);
            self.set_env(Env { log, ..env });
        }
    }

    pub(super) fn log_exits(&mut self, goals: usize) {
        if goals > 0 {
            self.log(Word::small(-(goals as i64)));
        }
    }

    #[inline]
    pub(super) fn note_clause(&mut self) {
        if self.session.explains && self.line != 0 {
            let line = std::mem::take(&mut self.line);
            self.enter_alternative(line);
            if line < FIRST_BRANCH {
                self.log(Word::small(line.into()));
            }
        }
    }

    pub(super) fn note_origin(&mut self, origin: Origin) {
        if self.session.explains {
            let host = self.host(Rc::new(origin));
            self.log(host);
        }
    }

    /// Puts a goal that is no call into the proof. It ends at the present continuation.
    #[inline]
    pub fn note(&mut self, kind: ProofKind, site: &'static Site, inputs: &[Word]) {
        if self.session.explains {
            let inputs = self.record(inputs);
            let note = self.record(&[Word::index(kind as usize), site.word(), inputs]);
            self.log(note);
            self.push_frame([END_NOTE.frame(), self.cont]);
        }
    }

    /// Called as the machine enters `code`.
    pub(super) fn observe(&mut self, code: Next) {
        if self.diagnoses() {
            self.enter_goal(code);
        }
        let observed = self.session.explains || self.session.listener.is_some();
        if !observed || !code.role.is_call() {
            return;
        }
        let call = self.pack(code);
        // A diagnosis has a frame of its own, which logs the exit.
        if !self.diagnoses() {
            self.push_frame([EXIT.frame(), self.cont]);
        }
        self.log(call);
        if self.session.listener.is_some() {
            let (env, statement) = (self.env(), self.sketch_call(call));
            let depth = if env.calls == Word::NIL { 0 } else { self.field(env.calls, 1).as_index() + 1 };
            let as_called = self.host(Rc::new(statement.clone()));
            let calls = self.record(&[env.calls, Word::index(depth), call, as_called]);
            self.set_env(Env { calls, ..env });
            self.emit(Port::Call, calls, statement);
        }
    }

    fn statement(&mut self, call: Word, terms: &mut Extractor) -> Result<(Statement, Role), Error> {
        let code = self.code(self.key(call));
        let arguments = self.fields(call).iter().map(|&arg| terms.term(self, arg)).collect::<Result<Vec<Term>, _>>()?;
        Ok((
            Statement { site: code.site.unwrap_or(&NOWHERE), is_function: code.role == Role::Function, arguments },
            code.role,
        ))
    }

    /// A call as a trace shows it, with large arguments cut short.
    fn sketch_call(&mut self, call: Word) -> Statement {
        let unknown = |_| Statement { site: &NOWHERE, is_function: false, arguments: Vec::new() };
        self.statement(call, &mut Extractor::sketching(400)).map_or_else(unknown, |(statement, _)| statement)
    }

    fn emit(&mut self, port: Port, call: Word, statement: Statement) {
        if let Some(listener) = &self.session.listener {
            (listener.borrow_mut())(&TraceEvent { port, depth: self.field(call, 1).as_index(), statement });
            // The callback can take any time, and one step can have many events.
            self.within_limits(0);
        }
    }

    fn emit_as_called(&mut self, port: Port, call: Word) {
        let statement = Statement::clone(&self.hosted(self.field(call, 3)));
        self.emit(port, call, statement);
    }

    /// Shows the calls that backtracking leaves, innermost first, and those that it re-enters.
    pub(super) fn trace_failure(&mut self) {
        let age = |call: Word| call.is_structure().then(|| call.address());
        let Env { calls: mut leaving, forked, .. } = self.env();
        let Some(choice) = self.control.newest() else {
            while age(leaving) > age(forked) {
                self.emit_as_called(Port::Fail, leaving);
                leaving = self.field(leaving, 0);
            }
            return;
        };
        let (mut entering, mut redone) = (self.env_at(choice.call.env).calls, Vec::new());
        while leaving != entering {
            if age(leaving) > age(entering) {
                self.emit_as_called(Port::Fail, leaving);
                leaving = self.field(leaving, 0);
            } else {
                redone.push(entering);
                entering = self.field(entering, 0);
            }
        }
        redone.into_iter().rev().for_each(|call| self.emit_as_called(Port::Redo, call));
    }

    pub(super) fn trace_fork(&mut self) {
        let forked = self.record(&[]);
        self.set_env(Env { forked, ..self.env() });
    }

    pub(super) fn trace_retry(&mut self) {
        let calls = self.env().calls;
        if calls != Word::NIL {
            self.emit_as_called(Port::Redo, calls);
        }
    }

    /// The proof of the table answer just found, after the premises of an `earlier` one.
    pub(super) fn derivation(&mut self, earlier: Option<&Derivation>) -> Derivation {
        let mut terms = Extractor::default();
        let (line, own) = self.read_log(Word::NIL, &mut terms).map_err(|error| self.raise(error)).unwrap_or_default();
        let premises: Vec<Proof> = earlier.into_iter().flat_map(|it| it.premises.clone()).chain(own).collect();
        let bytes = terms.size.bytes + size_of::<Derivation>() + size_of_val(&premises[..]);
        Derivation { line, premises, bytes }
    }

    /// Forgets what has been logged since the log was `log`.
    pub(super) fn set_log(&mut self, log: Word) {
        self.set_env(Env { log, ..self.env() });
    }

    /// The proof of the query's answer. A query of one goal is proved by that goal's proof.
    pub(super) fn proof(&mut self, site: &'static Site, terms: &mut Extractor) -> Result<Proof, Error> {
        let (_, mut premises) = self.read_log(Word::NIL, terms)?;
        if premises.len() == 1 {
            return Ok(premises.swap_remove(0));
        }
        Ok(Proof::new(
            ProofKind::Query,
            Statement { site, is_function: false, arguments: Vec::new() },
            site.line,
            premises,
        ))
    }

    /// The clause and the proofs at the top level of what has been logged since the log was `earlier`.
    pub(super) fn read_log(&mut self, earlier: Word, terms: &mut Extractor) -> Result<(u32, Vec<Proof>), Error> {
        terms.share_subterms();
        let entries: Vec<Word> = self.items_before(self.env().log, earlier).collect();
        let root = Statement { site: &NOWHERE, is_function: false, arguments: Vec::new() };
        let (mut node, mut parents) =
            (Unfinished { statement: root, kind: ProofKind::Query, line: 0, premises: Vec::new() }, Vec::new());
        for entry in entries.into_iter().rev() {
            terms.size.add(self, size_of::<Unfinished>())?;
            if entry.is_structure() {
                let child = self.begin_node(entry, terms)?;
                parents.push(std::mem::replace(&mut node, child));
            } else if entry.is_small() && entry.as_small() >= 0 {
                node.line = entry.as_small() as u32;
            } else if entry.is_blob() {
                match &*self.hosted(entry) {
                    Origin::Assumed => node.kind = ProofKind::Assumed,
                    Origin::Table(proof) => {
                        (node.kind, node.line, node.premises) = (ProofKind::Table, proof.line, proof.premises.clone())
                    }
                }
            } else {
                for parent in (entry.as_small()..0).map_while(|_| parents.pop()) {
                    let Unfinished { statement, kind, line, premises } = std::mem::replace(&mut node, parent);
                    node.premises.push(Proof::new(kind, statement, line, premises));
                }
            }
        }
        Ok((node.line, node.premises))
    }

    fn begin_node(&mut self, entry: Word, terms: &mut Extractor) -> Result<Unfinished, Error> {
        let (statement, kind) = if self.key(entry).kind() == Header::Closure {
            match self.statement(entry, terms)? {
                (statement, Role::Facts) => (statement, ProofKind::Fact),
                (statement, Role::Function) => (statement, ProofKind::Equation),
                (statement, _) => (statement, ProofKind::Clause),
            }
        } else {
            let [_, kind, site, inputs] = self.parts(entry);
            let arguments =
                self.fields(inputs).iter().map(|&input| terms.term(self, input)).collect::<Result<_, _>>()?;
            (Statement { site: Site::of(site), is_function: false, arguments }, ProofKind::NOTED[kind.as_index()])
        };
        Ok(Unfinished { line: statement.site.line, statement, kind, premises: Vec::new() })
    }
}
