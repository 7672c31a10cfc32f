//! Rust blocks: their inputs, results and iterators.

use std::cell::RefCell;
use std::rc::Rc;

use super::code::{Code, Next, Role};
use super::{Machine, Mode};
use crate::budget::Lease;
use crate::error::{Error, HostError};
use crate::heap::Word;
use crate::heap::flat::{Flat, Renaming};
use crate::site::Site;
use crate::value::Logic;
use crate::value::decode::Reader;
use crate::value::encode::{Encode, encode};

/// A type that a Rust block can read.
#[diagnostic::on_unimplemented(
    message = "a Rust block cannot read a value of type `{Self}`",
    label = "read here",
    note = "types are erased when a relation runs, so a value of a generic type can be passed on and compared, but not read",
    note = "any other type needs `#[derive(Logic)]`"
)]
pub trait Readable: Sized {
    fn read_input(reader: &mut Reader<'_>, word: Word) -> Result<Self, Error>;
}

#[diagnostic::do_not_recommend]
impl<T: Logic> Readable for T {
    fn read_input(reader: &mut Reader<'_>, word: Word) -> Result<Self, Error> {
        reader.value(word)
    }
}

/// The iterator of an `x in { .. }`. One branch at a time owns its next element.
struct Iteration {
    items: Box<dyn Iterator<Item = Box<dyn Encode>>>,
    /// The elements so far, kept only if a branch can be run twice.
    seen: Vec<Flat>,
    lease: Lease,
    site: &'static Site,
}

/// Takes the element, the iteration, and how many it has given.
static ITERATE: Code = Code::builtin(Role::Jump, 3, |m, _| {
    let [element, host, index] = m.registers();
    let iteration = m.hosted::<RefCell<Iteration>>(host);
    let Iteration { items, seen, lease, site } = &mut *iteration.borrow_mut();
    let item = if let Some(flat) = seen.get(index.as_index()) {
        m.import(flat, &mut Renaming::default())
    } else {
        let Some(item) = items.next() else { return m.fail() };
        let item = m.write(&*item, site);
        if m.mode == Mode::Replaying {
            lease.add(2 * m.flat.bytes());
            seen.push(m.flat.clone());
        }
        item
    };
    m.post_imported();
    m.jump(&ITEM, [element, host, Word::index(index.as_index() + 1), item])
});

static ITEM: Code = Code::builtin(Role::Element, 4, |m, _| {
    let [element, host, index, item] = m.registers();
    m.push_choice(&ITERATE, [element, host, index]);
    let equal = m.unify(element, item);
    m.proceed_if(equal)
});

impl Machine {
    /// A ground register as a Rust value. `None` after raising an error.
    #[inline]
    pub fn input<T: Readable>(
        &mut self,
        _: std::marker::PhantomData<T>,
        index: usize,
        site: &'static Site,
    ) -> Option<T> {
        let value = T::read_input(&mut Reader::new(&mut self.heap), self.args[index]);
        value.map_err(|error| self.raise(error.at(site))).ok()
    }

    /// Copies a value to the heap, and leaves its tokens in `flat`.
    fn write(&mut self, value: &dyn Encode, site: &'static Site) -> Word {
        self.check_clock(site);
        self.flat.clear();
        if encode(value, false, self.budget().memory_left(), &mut self.flat).is_err() {
            let error = self.budget().out_of_memory();
            self.raise(error.at(site));
            return Word::NIL;
        }
        self.flat.as_word().unwrap_or_else(|| self.heap.import(&self.flat, &mut Renaming::default()))
    }

    /// Rust code can take any time, so the clock is read after each piece.
    fn check_clock(&mut self, site: &'static Site) {
        if let Err(error) = self.budget().check_time() {
            self.raise(error.at(site));
        }
    }

    /// Finishes a block that is a term, whose value goes to register `index`.
    pub fn block_value<T: Encode>(&mut self, outcome: Result<T, HostError>, index: usize, site: &'static Site) -> Next {
        match outcome {
            Ok(value) => self.give(&value, index, site),
            Err(error) => self.throw(Error::host(error).at(site)),
        }
    }

    fn give(&mut self, value: &dyn Encode, index: usize, site: &'static Site) -> Next {
        let (value, result) = (self.write(value, site), self.args[index]);
        let equal = self.post_imported() && self.unify(result, value);
        self.proceed_if(equal)
    }

    /// Finishes a block that is a goal.
    pub fn block_test(&mut self, outcome: Result<bool, HostError>, site: &'static Site) -> Next {
        self.check_clock(site);
        match outcome {
            Ok(holds) => self.proceed_if(holds),
            Err(error) => self.throw(Error::host(error).at(site)),
        }
    }

    /// Finishes the block of an `in`, whose element is register `index`.
    pub fn block_items<I>(&mut self, outcome: Result<I, HostError>, index: usize, site: &'static Site) -> Next
    where
        I: Iterator<Item: Encode> + 'static,
    {
        let items = match outcome {
            Ok(items) => Box::new(items.fuse().map(|item| Box::new(item) as _)),
            Err(error) => return self.throw(Error::host(error).at(site)),
        };
        let iteration = Iteration { items, seen: Vec::new(), lease: self.lease(), site };
        let host = self.host(Rc::new(RefCell::new(iteration)));
        self.jump(&ITERATE, [self.args[index], host, Word::index(0)])
    }
}
