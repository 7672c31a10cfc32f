//! Finding the types that direct code needs to know.

use crate::plan::flat::Op;
use crate::plan::pattern::{Header, Pattern, Scalar, Target};
use crate::plan::version::{SlotUse, Slots};

impl Slots {
    /// Notes what an operation uses, but for the target of a call.
    pub(super) fn op(&mut self, op: &Op) {
        if let Op::Calculate { slot, .. } = op {
            self.0.insert(*slot, SlotUse::Number);
        }
        op.patterns().into_iter().for_each(|pattern| self.pattern(pattern));
    }

    pub(super) fn target(&mut self, target: Target) {
        if let Target::Item(slot) | Target::Equations(slot) = target {
            self.0.insert(slot, SlotUse::Item);
        }
    }

    fn pattern(&mut self, pattern: &Pattern) {
        match pattern {
            Pattern::Scalar(Scalar::Key(header)) | Pattern::Structure(header, _) | Pattern::Record { header, .. } => {
                self.header(header);
            }
            Pattern::Scalar(Scalar::Float(_, slot) | Scalar::String(_, slot)) => {
                self.0.insert(*slot, SlotUse::Literal);
            }
            Pattern::Scalar(Scalar::Numeric(slot)) => {
                self.0.insert(*slot, SlotUse::Number);
            }
            _ => {}
        }
        pattern.children().into_iter().for_each(|child| self.pattern(child));
    }

    fn header(&mut self, header: &Header) {
        match header {
            Header::Constructor(slot, _) => {
                self.0.insert(*slot, SlotUse::Constructor);
            }
            Header::Closure(target, _) => self.target(*target),
            Header::Tuple(_) | Header::Compound(..) | Header::Builtin(_) => {}
        }
    }
}
