//! A jump that has been stored, to be made later.

use crate::heap::Word;
use crate::heap::collect::Tracer;
use crate::machine::Machine;
use crate::machine::code::{Next, Role};

pub(super) const INLINE_ARGS: usize = 4;

/// Everything needed to go on from a jump.
#[derive(Clone, Copy)]
pub(in crate::machine) struct Call {
    pub(in crate::machine) code: Next,
    /// With more than fit, the last is a record of the rest.
    pub(in crate::machine) args: [Word; INLINE_ARGS],
    pub(in crate::machine) cont: Word,
    pub(in crate::machine) env: Word,
}

impl Call {
    pub(in crate::machine) fn trace(&mut self, tracer: &mut impl Tracer) {
        self.args.iter_mut().chain([&mut self.cont, &mut self.env]).for_each(|word| tracer.word(word));
    }
}

impl Machine {
    #[inline(always)]
    pub(in crate::machine) fn call(&mut self, code: Next, args: &[Word]) -> Call {
        let mut inline = [Word::NIL; INLINE_ARGS];
        if args.len() <= INLINE_ARGS {
            inline[..args.len()].copy_from_slice(args);
        } else {
            inline[..INLINE_ARGS - 1].copy_from_slice(&args[..INLINE_ARGS - 1]);
            inline[INLINE_ARGS - 1] = self.record(&args[INLINE_ARGS - 1..]);
        }
        Call { code, args: inline, cont: self.cont, env: self.env }
    }

    #[inline]
    pub(in crate::machine) fn call_from_registers(&mut self, code: Next) -> Call {
        let count = code.registers();
        if count > INLINE_ARGS {
            let args = self.args[..count].to_vec();
            return self.call(code, &args);
        }
        Call {
            code,
            args: std::array::from_fn(|at| if at < count { self.args[at] } else { Word::NIL }),
            cont: self.cont,
            env: self.env,
        }
    }

    #[inline(always)]
    pub(in crate::machine) fn restore(&mut self, call: &Call) -> Next {
        self.args[..INLINE_ARGS].copy_from_slice(&call.args);
        (self.cont, self.env) = (call.cont, call.env);
        self.unspill(call.code)
    }

    /// All the arguments of a call.
    pub(in crate::machine) fn arguments(&self, call: &Call) -> Vec<Word> {
        match call.args {
            [inline @ .., rest] if call.code.registers() > INLINE_ARGS => [&inline, self.fields(rest)].concat(),
            all => all[..call.code.registers()].to_vec(),
        }
    }

    /// Loads the arguments that did not fit in a `Call`.
    #[inline(always)]
    pub(super) fn unspill(&mut self, code: Next) -> Next {
        if code.arity as usize > INLINE_ARGS { self.load_spilled(code) } else { code }
    }

    #[inline(never)]
    fn load_spilled(&mut self, code: Next) -> Next {
        if code.role != Role::Return {
            let rest = self.heap.fields(self.args[INLINE_ARGS - 1]);
            self.args[INLINE_ARGS - 1..].iter_mut().zip(rest).for_each(|(register, &word)| *register = word);
        }
        code
    }
}
