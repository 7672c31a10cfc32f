//! From Rust values to terms.

use std::cell::OnceCell;
use std::sync::Arc;

use crate::budget::DEFAULT_MEMORY;
use crate::error::{Error, ErrorKind};
use crate::heap::flat::Flat;
use crate::heap::flat::collection::{Collection, Kind};
use crate::heap::flat::foreign::Foreign;
use crate::heap::{Float, Heap, Integer, Text, Word};

/// A value, or a borrowed form of one, that can be copied into a term.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be used in a term",
    label = "this type does not implement `Logic`",
    note = "add `#[derive(Logic)]` to a type of your own, or wrap any other that is `Eq + Hash + Send + Sync` in `Opaque<_>`"
)]
pub trait Encode {
    #[doc(hidden)]
    fn write<'a>(&'a self, writer: &mut Writer<'a>);

    /// Puts an atom or a small blob on the heap at once. `None` leaves the value to `write`.
    #[doc(hidden)]
    #[inline(always)]
    fn write_simply(_: &Self, _: &mut Heap) -> Option<Word>
    where
        Self: Sized,
    {
        None
    }
}

/// How deep values nest on the native stack before the writer's own takes over.
const NATIVE_DEPTH: usize = 16;

enum Task<'a> {
    Write(&'a dyn Encode),
    Emit(Word),
    Seal(Unsealed),
}

/// A collection whose entries are being written.
#[derive(Clone, Copy)]
struct Unsealed {
    kind: Kind,
    is_sorted: bool,
    /// How many tokens and foreign values came before.
    start: (usize, usize),
}

/// The values that conversions have made. Tasks borrow them, so they last until all is written.
#[derive(Default)]
struct Temporaries(OnceCell<Box<(Box<dyn Encode>, Self)>>);

impl Drop for Temporaries {
    fn drop(&mut self) {
        let mut next = self.0.take();
        while let Some(mut link) = next {
            next = link.1.0.take();
        }
    }
}

/// Why a value has no term.
pub(crate) enum Refusal {
    TooLarge,
    OpenCollection,
}

impl Refusal {
    pub(crate) fn into_error(self, too_large: impl FnOnce() -> Error) -> Error {
        match self {
            Self::TooLarge => too_large(),
            Self::OpenCollection => Error::new(ErrorKind::Type, "a set or map cannot hold a `Term` with a variable"),
        }
    }
}

/// Turns values into tokens. A `write` makes one call on it, which may be carried out later.
pub struct Writer<'a> {
    out: Flat,
    depth: usize,
    tasks: Vec<Task<'a>>,
    /// The empty end of the list.
    temporaries: &'a Temporaries,
    /// Shared `Rc`s are copied each time, so a small value can make a term without bound.
    max_tokens: usize,
    refusal: Refusal,
    as_chars: bool,
}

/// Appends `value` to `out`, as a list of characters if it is text and `as_chars` is set.
pub(crate) fn encode<V: Encode + ?Sized>(
    value: &V,
    as_chars: bool,
    max_bytes: usize,
    out: &mut Flat,
) -> Result<(), Refusal> {
    let temporaries = &Temporaries::default();
    let mut writer = Writer {
        out: std::mem::take(out),
        depth: 0,
        tasks: Vec::new(),
        temporaries,
        max_tokens: max_bytes / 16,
        refusal: Refusal::TooLarge,
        as_chars,
    };
    value.write(&mut writer);
    let fits = !writer.is_full();
    *out = writer.out;
    if fits { Ok(()) } else { Err(writer.refusal) }
}

/// Appends a value that is copied before any query has a limit.
pub(crate) fn encode_input<V: Encode + ?Sized>(value: &V, as_chars: bool, out: &mut Flat) -> Result<(), Error> {
    const LIMIT: usize = DEFAULT_MEMORY.saturating_mul(2);
    let too_large = || Error::new(ErrorKind::MemoryLimit, "a Rust value is too large to be copied into a term");
    encode(value, as_chars, LIMIT, out).map_err(|refusal| refusal.into_error(too_large))
}

impl<'a> Writer<'a> {
    fn is_full(&self) -> bool {
        self.out.tokens.len() + self.tasks.len() >= self.max_tokens
    }

    /// Gives up on a value that no term can hold.
    pub(crate) fn refuse(&mut self, refusal: Refusal) {
        (self.max_tokens, self.refusal) = (0, refusal);
    }

    #[inline]
    pub(crate) fn token(&mut self, token: Word) {
        self.out.tokens.push(token);
    }

    #[inline]
    pub(crate) fn integer(&mut self, value: Integer) {
        match value.as_word() {
            Some(word) => self.token(word),
            None => self.out.tokens.extend(value.blob()),
        }
    }

    pub(crate) fn float(&mut self, value: Float) {
        self.out.tokens.extend(value.blob());
    }

    pub(crate) fn text(&mut self, text: Text<'_>) {
        if self.as_chars && self.depth == 0 {
            let start = self.out.tokens.len();
            self.out.tokens.extend(text.as_str().chars().map(Word::char));
            self.end_list(self.out.tokens.len() - start);
        } else if let Some(word) = text.short() {
            self.token(word);
        } else {
            self.out.tokens.extend(text.long());
        }
    }

    fn end_list(&mut self, length: usize) {
        self.token(Word::NIL);
        if length > 0 {
            self.token(Flat::list(length));
        }
    }

    pub(crate) fn foreign(&mut self, value: Foreign) {
        self.out.push_foreign(value);
    }

    /// Lends a value for as long as writing lasts.
    pub fn keep(&mut self, value: Box<dyn Encode>) -> &'a dyn Encode {
        let (kept, end) = &**self.temporaries.0.get_or_init(|| Box::new((value, Temporaries::default())));
        self.temporaries = end;
        &**kept
    }

    /// A constructor or tuple. Without fields, `key` is the whole term.
    pub fn structure(&mut self, key: Word, fields: &[&'a dyn Encode]) {
        self.sequence(fields.iter().copied(), &[key]);
    }

    pub(crate) fn list<T: Encode + 'a>(
        &mut self,
        elements: impl DoubleEndedIterator<Item = &'a T> + ExactSizeIterator,
    ) {
        let end = [Word::NIL, Flat::list(elements.len())];
        let end = &end[..if elements.len() == 0 { 1 } else { 2 }];
        self.sequence(elements.map(|element| element as _), end);
    }

    /// A set of `terms`, or a map of keys and values in turn.
    pub(crate) fn collection(&mut self, kind: Kind, is_sorted: bool, terms: Vec<&'a dyn Encode>) {
        let unsealed = Unsealed { kind, is_sorted, start: (self.out.tokens.len(), self.out.foreign.len()) };
        // Deeper down, `sequence` leaves the terms for later.
        if self.depth < NATIVE_DEPTH {
            self.sequence(terms.into_iter(), &[]);
            self.seal(unsealed);
        } else {
            self.tasks.push(Task::Seal(unsealed));
            self.sequence(terms.into_iter(), &[]);
        }
    }

    fn seal(&mut self, Unsealed { kind, is_sorted, start }: Unsealed) {
        if self.is_full() {
            return;
        }
        let terms = self.out.split_off(start);
        if !terms.is_ground() {
            return self.refuse(Refusal::OpenCollection);
        }
        // Each entry also has a place and a hash.
        self.max_tokens = self.max_tokens.saturating_sub(2 * terms.tokens.len());
        self.foreign(Foreign::Collection(Arc::new(Collection::new(kind, terms, is_sorted))));
    }

    /// Writes `children` and then emits `after`.
    pub(crate) fn sequence(&mut self, children: impl DoubleEndedIterator<Item = &'a dyn Encode>, after: &[Word]) {
        if self.is_full() {
            return;
        }
        self.depth += 1;
        if self.depth < NATIVE_DEPTH {
            for child in children {
                child.write(self);
                if self.is_full() {
                    break;
                }
            }
            self.out.tokens.extend_from_slice(after);
        } else {
            self.tasks.extend(after.iter().rev().map(|&token| Task::Emit(token)));
            self.tasks.extend(children.rev().map(Task::Write));
            if self.depth == NATIVE_DEPTH {
                self.run_tasks();
            }
        }
        self.depth -= 1;
    }

    fn run_tasks(&mut self) {
        while !self.is_full() {
            match self.tasks.pop() {
                Some(Task::Write(value)) => value.write(self),
                Some(Task::Emit(token)) => self.token(token),
                Some(Task::Seal(unsealed)) => self.seal(unsealed),
                None => break,
            }
        }
    }
}
