//! Rust blocks: their inputs and results.

use std::any::Any;
use std::fmt;
use std::marker::PhantomData;

use crate::error::{Error, HostError};
use crate::heap::flat::Renaming;
use crate::heap::{Heap, Word};
use crate::machine::Machine;
use crate::machine::code::Next;
use crate::machine::suspend::Need;
use crate::site::Site;
use crate::value::Logic;
use crate::value::decode::Reader;
use crate::value::encode::{Encode, encode};

/// In tokens.
const LARGE_VALUE: usize = 1 << 11;

/// A type that a Rust block can read.
#[diagnostic::on_unimplemented(
    message = "a Rust block cannot read a value of type `{Self}`",
    label = "read here",
    note = "types are erased when a relation runs, so a value of a generic type can be passed on and compared, but not read",
    note = "any other type needs `#[derive(Logic)]`"
)]
pub trait Readable: Sized {
    fn read_input(reader: &mut Reader<'_>, word: Word) -> Result<Self, Error>;

    fn read_simple_input(heap: &Heap, word: Word) -> Option<Self>;
}

#[diagnostic::do_not_recommend]
impl<T: Logic> Readable for T {
    fn read_input(reader: &mut Reader<'_>, word: Word) -> Result<Self, Error> {
        reader.value(word)
    }

    #[inline(always)]
    fn read_simple_input(heap: &Heap, word: Word) -> Option<Self> {
        T::read_simply(heap, word)
    }
}

/// A variable in a format string. It has no value if the string is not formatted after all.
pub struct Formatted<T>(Option<T>);

macro_rules! format_as_its_value {
    ($($format:ident)*) => {$(
        impl<T: fmt::$format> fmt::$format for Formatted<T> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.0.as_ref().ok_or(fmt::Error)?.fmt(f)
            }
        }
    )*};
}

format_as_its_value!(Display Debug Binary Octal LowerHex UpperHex LowerExp UpperExp Pointer);

impl Machine {
    /// Where to go instead, if the block at `code` must wait for its `inputs`.
    #[inline]
    pub fn await_inputs<const N: usize>(&mut self, inputs: [Word; N], code: Next, site: &'static Site) -> Option<Next> {
        self.session.builtins.input_bytes = 0;
        (!self.ready(Need::Ground, &inputs)).then(|| self.suspend(Need::Ground, &inputs, code, site))
    }

    /// A ground register as a Rust value. `None` after raising an error.
    #[inline]
    pub fn input<T: Readable>(&mut self, _: PhantomData<T>, index: usize, site: &'static Site) -> Option<T> {
        T::read_simple_input(&self.heap, self.follow(self.args[index])).or_else(|| self.read_input(index, site))
    }

    /// As `input`, for a `String` that the block does not move, and that `take_back_input` is then given.
    #[inline]
    pub fn lend_input<T: Readable + 'static>(
        &mut self,
        _: PhantomData<T>,
        index: usize,
        site: &'static Site,
    ) -> Option<T> {
        // The macro only knows that the type is called `String`.
        let mut value = None;
        if let Some(text) = (&mut value as &mut dyn Any).downcast_mut().filter(|_| !self.avoids_fast_paths()) {
            *text = self.lend_text(index);
        }
        value.or_else(|| self.read_input(index, site))
    }

    #[inline(never)]
    fn lend_text(&mut self, index: usize) -> Option<String> {
        self.texts.lend(&self.heap, self.heap.follow(self.args[index]))
    }

    #[inline]
    pub fn take_back_input<T: 'static>(&mut self, mut value: T) {
        if let Some(text) = (&mut value as &mut dyn Any).downcast_mut() {
            self.texts.keep(std::mem::take(text));
        }
    }

    #[inline(never)]
    fn read_input<T: Readable>(&mut self, index: usize, site: &'static Site) -> Option<T> {
        let mut reader = Reader::new(&mut self.heap);
        let value = T::read_input(&mut reader, self.args[index]);
        self.session.builtins.input_bytes += reader.size.bytes;
        value.map_err(|error| self.raise(error.at(site))).ok()
    }

    /// As `input`, for a variable that the block names only inside a string, and perhaps does not read.
    pub fn input_if<T: Readable>(
        &mut self,
        is_read: bool,
        marker: PhantomData<T>,
        index: usize,
        site: &'static Site,
    ) -> Option<Formatted<T>> {
        Some(Formatted(if is_read { Some(self.input(marker, index, site)?) } else { None }))
    }

    /// Copies a value to the heap, and leaves its tokens in `flat`.
    pub(super) fn write(&mut self, value: &dyn Encode, site: &'static Site) -> Word {
        self.check_clock(site);
        self.flat.clear();
        // Importing it takes four times its tokens, which must stay under twice the limit.
        if let Err(refusal) = encode(value, false, self.budget().memory_left() / 8 * 7, &mut self.flat) {
            let error = refusal.into_error(|| self.budget().out_of_memory());
            self.raise(error.at(site));
            return Word::NIL;
        }
        self.flat.as_word().unwrap_or_else(|| {
            self.note_opaque_values();
            if self.flat.tokens.len() > LARGE_VALUE {
                // Its tokens may be a large part of the limit, so no buffer is left with room to spare.
                self.flat.tokens.shrink_to_fit();
                self.heap.make_room_for(&self.flat);
            }
            self.heap.import(&self.flat, &mut Renaming::default())
        })
    }

    /// Rust code can take any time, so the clock is read after each piece.
    #[inline]
    fn check_clock(&mut self, site: &'static Site) {
        if self.budget().may_be_timed() {
            self.read_clock(site);
        }
    }

    #[cold]
    fn read_clock(&mut self, site: &'static Site) {
        if let Err(error) = self.budget().check_time() {
            self.raise(error.at(site));
        } else if self.budget().ends_slice() {
            self.wind_down();
        }
    }

    /// Finishes a block that is a term, whose value goes to register `index`.
    pub fn block_value<T: Encode>(&mut self, outcome: Result<T, HostError>, index: usize, site: &'static Site) -> Next {
        match outcome {
            Ok(value) => match T::write_simply(&value, &mut self.heap) {
                Some(word) => self.give_scalar(word, index, site),
                None => self.give(&value, index, site),
            },
            Err(error) => self.throw(Error::host(error).at(site)),
        }
    }

    fn give_scalar(&mut self, value: Word, index: usize, site: &'static Site) -> Next {
        self.check_clock(site);
        let result = self.follow(self.args[index]);
        let equal = self.unify_scalar(result, value);
        self.proceed_if(equal)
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
            Ok(items) => Box::new(items.map(|item| Box::new(item) as _)),
            Err(error) => return self.throw(Error::host(error).at(site)),
        };
        // It may own what its block read.
        let bytes = size_of::<I>() + self.session.builtins.input_bytes;
        self.iterate(self.args[index], items, bytes, site)
    }
}
