//! From terms to Rust values.

use std::any::{Any, type_name};

use super::Logic;
use super::encode::Encode;
use super::extract::{Extractor, Size};
use super::term::Term;
use crate::budget::DEFAULT_DEPTH;
use crate::error::{Error, ErrorKind};
use crate::heap::flat::collection::Kind;
use crate::heap::{Heap, Word};

/// Why a `read` has no value.
pub enum Unread {
    /// Its nested values are read first; it will be called again.
    Pending,
    Failed(Error),
}

pub type Read<T> = Result<T, Unread>;

impl From<Error> for Unread {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

/// A type with `#[derive(Logic)]`. Only these can be recursive.
pub trait Derived: Sized + 'static {
    /// Must read every field before it gives up on a pending one.
    fn read_fields(reader: &mut Reader<'_>, word: Word) -> Read<Self>;
}

/// How deep values nest on the native stack before the reader's own takes over.
const NATIVE_DEPTH: usize = 16;

struct Job {
    word: Word,
    read: fn(&mut Reader<'_>, Word) -> Read<Box<dyn Any>>,
    depth: usize,
    /// How many values it takes, once those have been planned.
    children: Option<usize>,
}

/// Below `NATIVE_DEPTH` each value is read twice: to list its nested values, then from them.
enum Pass {
    Direct,
    Plan(Vec<Job>),
    Build(std::vec::IntoIter<Box<dyn Any>>),
}

/// Reads one answer, or the inputs of one Rust block.
pub struct Reader<'h> {
    pub(crate) heap: &'h mut Heap,
    /// Made when a `Term` is first read.
    terms: Option<Box<Extractor>>,
    pub(crate) size: Size,
    depth: usize,
    pass: Pass,
}

/// The two conversions of a field. Both come from one call, so that a field's type is blamed once.
pub struct Codec<T> {
    pub erase: fn(&T) -> &dyn Encode,
    pub read: fn(&mut Reader<'_>, Word) -> Read<T>,
}

impl<'h> Reader<'h> {
    pub(crate) fn new(heap: &'h mut Heap) -> Self {
        Self { heap, terms: None, size: Size::default(), depth: 0, pass: Pass::Direct }
    }

    pub(crate) fn value<T: Logic>(&mut self, word: Word) -> Result<T, Error> {
        T::read(self, word).map_err(|unread| match unread {
            Unread::Failed(error) => error,
            Unread::Pending => unreachable!("only `read_deep` plans, and it finishes its plans"),
        })
    }

    /// The term's header, or the term itself if it has none.
    #[inline]
    pub fn key(&self, word: Word) -> Word {
        self.heap.key(self.heap.follow(word))
    }

    #[inline]
    pub fn field(&self, word: Word, index: usize) -> Word {
        self.heap.field(self.heap.follow(word), index)
    }

    /// The list of the entries of `word`, if it is a collection of this kind.
    pub(crate) fn entries(&mut self, word: Word, kind: Kind) -> Option<Word> {
        let collection = self.heap.as_collection(self.heap.follow(word)).filter(|it| it.kind() == kind)?.clone();
        Some(self.heap.entries(&collection))
    }

    /// Counts memory that the value being built will own.
    #[inline]
    pub(crate) fn allocate(&mut self, bytes: usize) -> Result<(), Error> {
        self.size.add(self.heap, bytes)
    }

    /// Runs `work` with the extractor that all the `Term`s of this answer share.
    pub(crate) fn extract<T>(&mut self, work: impl FnOnce(&mut Extractor, &mut Heap) -> T) -> T {
        let terms = self.terms.get_or_insert_default();
        terms.size = self.size;
        let result = work(terms, self.heap);
        self.size = terms.size;
        result
    }

    pub(crate) fn with(heap: &'h mut Heap, terms: Option<Box<Extractor>>) -> Self {
        Self { size: terms.as_ref().map(|terms| terms.size).unwrap_or_default(), terms, ..Self::new(heap) }
    }

    /// The error for a term that is no `T`.
    #[cold]
    pub fn mismatch<T>(&mut self, word: Word) -> Unread {
        let expected = short_type_name(type_name::<T>());
        Unread::Failed(if self.heap.follow(word).is_var() {
            let labelling = if self.heap.domain_of(self.heap.follow(word)).is_some() { "`label` it, or " } else { "" };
            let message = format!(
                "the answer has an unbound variable where `{expected}` needs a value; {labelling}take it as `Open<_>` or `Term`"
            );
            Error::new(ErrorKind::Unbound, message)
        } else {
            Error::new(ErrorKind::Type, format!("expected `{expected}`, found `{}`", Term::sketch(self.heap, word)))
        })
    }

    pub fn derived<T: Derived>(&mut self, word: Word) -> Read<T> {
        // Whatever holds the value counts its bytes.
        self.allocate(0)?;
        let job = Job {
            word,
            read: |reader, word| Ok(Box::new(T::read_fields(reader, word)?)),
            depth: self.depth + 1,
            children: None,
        };
        let value = match &mut self.pass {
            Pass::Direct if self.depth < NATIVE_DEPTH => {
                self.check_depth(job.depth)?;
                self.depth += 1;
                let value = T::read_fields(self, word);
                self.depth -= 1;
                return value;
            }
            Pass::Direct => {
                let depth = self.depth;
                let value = self.read_deep(job);
                (self.depth, self.pass) = (depth, Pass::Direct);
                value?
            }
            Pass::Plan(jobs) => {
                jobs.push(job);
                return Err(Unread::Pending);
            }
            Pass::Build(values) => values.next(),
        };
        // Both passes ask for the same values, unless an earlier field has met a limit. That error comes first.
        value.and_then(|value| value.downcast().ok()).map(|value| *value).ok_or(Unread::Pending)
    }

    fn read_deep(&mut self, root: Job) -> Read<Option<Box<dyn Any>>> {
        let (mut jobs, mut values) = (vec![root], Vec::new());
        while let Some(job) = jobs.pop() {
            self.check_depth(job.depth)?;
            self.depth = job.depth;
            self.pass = match job.children {
                None => Pass::Plan(Vec::new()),
                Some(count) => Pass::Build(values.split_off(values.len() - count).into_iter()),
            };
            let size = self.size;
            match ((job.read)(self, job.word), &mut self.pass) {
                (Err(Unread::Pending), Pass::Plan(children)) => {
                    // The second pass counts it again.
                    self.size = size;
                    jobs.push(Job { children: Some(children.len()), ..job });
                    jobs.extend(children.drain(..).rev());
                }
                (value, _) => values.push(value?),
            }
        }
        Ok(values.pop())
    }

    /// Rust drops, clones and compares a recursive value by recursion, so a deep one is refused.
    fn check_depth(&self, depth: usize) -> Result<(), Error> {
        let limit = self.heap.budget.as_ref().map_or(DEFAULT_DEPTH, |budget| budget.max_depth.get());
        if depth <= limit {
            return Ok(());
        }
        let message = format!(
            "a value is nested more than {limit} levels deep; raise the limit with `max_depth`, or take it as `Open<_>` or `Term`"
        );
        Err(Error::new(ErrorKind::DepthLimit, message))
    }
}

/// `alloc::vec::Vec<app::Expr>` as `Vec<Expr>`.
pub(crate) fn short_type_name(full: &str) -> String {
    let pieces = full.split_inclusive(|c: char| !(c.is_alphanumeric() || c == '_' || c == ':'));
    pieces.filter_map(|piece| piece.rsplit("::").next()).collect()
}
