//! Ordering terms by their type's own `PartialOrd`, which takes making the two values.

use std::any::TypeId;
use std::cmp::Ordering;

use super::Logic;
use super::decode::Reader;
use super::term::Term;
use crate::by_type::ByType;
use crate::error::{Error, ErrorKind};
use crate::heap::shape::OwnOrder;
use crate::heap::{Heap, Word};

type Compared = Result<Option<Ordering>, Error>;

pub(crate) fn own_order<T: Logic + PartialOrd>(heap: &mut Heap, a: Word, b: Word) -> Compared {
    let mut reader = Reader::new(heap);
    Ok(reader.value::<T>(a)?.partial_cmp(&reader.value(b)?))
}

/// The orders of one generic type, for each set of type arguments that has been met.
pub type Instances = ByType<OwnOrder>;

/// A generic type with `#[logic(ord)]`, and its arguments.
pub trait Instance: Logic + PartialOrd {
    fn instances() -> &'static Instances;

    fn learn() {
        Self::instances().insert(TypeId::of::<Self>(), own_order::<Self>);
    }
}

/// A term does not say what its type's arguments are. So each instance that can hold both is asked.
pub fn order_of_instances(instances: &Instances, heap: &mut Heap, a: Word, b: Word) -> Compared {
    let (mut answer, mut problem) = (None, "no typed clause or Rust value has shown its type arguments");
    for (_, order) in instances.iter() {
        match order(heap, a, b) {
            Ok(ordering) if answer.is_some_and(|earlier| earlier != ordering) => {
                (answer, problem) = (None, "it depends on type arguments that the values do not show");
                break;
            }
            Ok(ordering) => answer = Some(ordering),
            Err(error) if error.kind() == ErrorKind::Type => {}
            Err(error) => return Err(error),
        }
    }
    answer.ok_or_else(|| {
        let (a, b) = (Term::sketch(heap, a), Term::sketch(heap, b));
        Error::new(ErrorKind::Type, format!("the order of `{a}` and `{b}` is unknown: {problem}"))
    })
}
