//! The places that the machine can jump to.

use super::Machine;
use crate::heap::{Header, Word};
use crate::registry::{self, Ticket};
use crate::site::Site;

/// Where to go next. Compiled code returns it to the trampoline, so the native stack stays flat.
pub type Next = &'static Code;

/// A compiled function, entered at one of its labels.
pub type Function = fn(&mut Machine, u32) -> Next;

/// What arriving at some code means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    // These are steps, and appear in proofs and traces.
    Relation,
    Function,
    Facts,
    // These are steps.
    Lambda,
    /// Its first argument identifies the query whose closure holds its code.
    QueryLambda,
    Element,
    /// As `Jump`, for the beginning of a goal that is no call, such as a `not`, a `|` or a Rust block.
    Goal,
    /// Anything else that takes its arguments in registers.
    Jump,
    /// Takes its values from the frame on top of the continuation.
    Return,
    /// Has no code: the machine stops.
    Stop,
}

impl Role {
    /// Whether proofs and traces show it as a call.
    pub(super) fn is_call(self) -> bool {
        matches!(self, Self::Relation | Self::Function | Self::Facts)
    }
}

pub struct Code {
    pub(crate) run: Function,
    pub(crate) label: u32,
    /// The registers that it reads, or for `Return` the values in its frame.
    pub(crate) arity: u32,
    /// The fuel that it needs.
    pub(crate) cost: i64,
    pub(crate) role: Role,
    /// For a clause that cuts: where to go if it fails before the cut.
    pub(crate) otherwise: Option<Next>,
    pub(crate) site: Option<&'static Site>,
    /// It never leaves a choice or a waiting goal.
    pub(crate) leaves_nothing: bool,
    ticket: Ticket,
}

impl Code {
    pub const fn new(
        run: Function,
        label: u32,
        arity: u32,
        role: Role,
        otherwise: Option<Next>,
        site: &'static Site,
    ) -> Self {
        let mut code = Self::builtin(role, arity, run);
        (code.label, code.otherwise, code.site) = (label, otherwise, Some(site));
        code
    }

    pub(crate) const fn builtin(role: Role, arity: u32, run: Function) -> Self {
        let cost = match role {
            Role::Goal | Role::Jump | Role::Return => 0,
            Role::Stop => i64::MAX,
            _ => 1,
        };
        Self {
            run,
            label: 0,
            arity,
            cost,
            role,
            otherwise: None,
            site: None,
            leaves_nothing: false,
            ticket: Ticket::new(),
        }
    }

    /// A builtin that only succeeds, fails or raises an error.
    pub(crate) const fn immediate(arity: u32, run: Function) -> Self {
        let mut code = Self::builtin(Role::Jump, arity, run);
        code.leaves_nothing = true;
        code
    }

    /// A builtin that pushes a barrier. Failing back to the barrier goes to `otherwise`.
    pub(crate) const fn barrier(arity: u32, run: Function, otherwise: Next) -> Self {
        let mut code = Self::builtin(Role::Jump, arity, run);
        code.otherwise = Some(otherwise);
        code
    }

    /// The header of a frame that returns here.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn frame(&'static self) -> Word {
        match self.ticket.get() {
            0 => self.register(),
            header => Word(header),
        }
    }

    /// As `frame`, but before its first use this looks like a variable and equals no header.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn known_frame(&self) -> Word {
        Word(self.ticket.get())
    }

    #[cold]
    fn register(&'static self) -> Word {
        let name = self.site.map_or("", Site::name);
        Word(self.ticket.issue(name, self, |number| Word::header(Header::Record, number, self.arity as usize + 1).0))
    }

    /// The header of this with its first `given` arguments.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn closure(&'static self, given: usize) -> Word {
        Word::header(Header::Closure, self.frame().number(), given)
    }

    #[inline]
    pub(crate) fn registers(&self) -> usize {
        if self.role == Role::Return { 0 } else { self.arity as usize }
    }

    #[inline(always)]
    pub(crate) fn is(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Machine {
    /// The code that a frame's or closure's header refers to.
    #[inline(always)]
    pub(super) fn code(&mut self, header: Word) -> Next {
        match self.codes.get(header.number() as usize) {
            Some(&Some(code)) => code,
            _ => self.look_up(header.number()),
        }
    }

    #[cold]
    fn look_up(&mut self, number: u32) -> Next {
        let (code, index) = (registry::item(number), number as usize);
        self.codes.resize(self.codes.len().max(index + 1), None);
        self.codes[index] = Some(code);
        code
    }

    /// `code` and its arguments from the registers, as one word.
    pub(super) fn pack(&mut self, code: Next) -> Word {
        let count = code.registers();
        self.heap.raw(code.closure(count), &self.args[..count])
    }

    /// Loads the fields of a structure into the first registers.
    pub(super) fn load(&mut self, structure: Word) {
        let fields = self.heap.fields(structure);
        self.args[..fields.len()].copy_from_slice(fields);
    }

    /// Undoes `pack`.
    pub(super) fn unpack(&mut self, call: Word) -> Next {
        self.load(call);
        self.code(self.key(call))
    }
}

impl Site {
    /// This site, as an argument for a builtin.
    pub fn word(&'static self) -> Word {
        Word::small(self.number().into())
    }

    pub(super) fn of(word: Word) -> &'static Self {
        Self::numbered(word.as_small() as u32)
    }
}
