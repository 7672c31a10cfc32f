//! Ground clauses, which the macro compiles to data instead of code.

use std::sync::{Arc, OnceLock};

use super::Rows;
use super::segment::Segment;
use crate::heap::flat::Flat;
use crate::heap::{Float, Heap, Integer, Text, Word, flat::Numbering};

/// One instruction of a stack machine that builds rows.
#[derive(Clone, Copy)]
pub enum Literal {
    Word(Word),
    Integer(Integer),
    /// Takes a hint: whether its type is `f32`.
    Float(f32, f64),
    Symbol(&'static str),
    /// Takes a hint: whether its type is `Vec<char>`.
    String(&'static str),
    /// Takes this many elements and a tail.
    List(usize),
    /// Takes the fields that this header counts.
    Structure(Word),
    /// Takes this many fields, a hint for the key, and a hint for each field's position.
    Constructor(usize),
    /// Takes all that is on the stack as a row, written on this line.
    Row(u32),
}

/// What only rustc knows about a literal.
#[derive(Clone, Copy)]
pub struct Hint(Word);

impl Hint {
    #[inline]
    pub fn key(key: Word) -> Self {
        Self(key)
    }

    #[inline]
    pub fn position(index: usize) -> Self {
        Self(Word::index(index))
    }

    #[inline]
    pub fn whether(holds: bool) -> Self {
        Self(Word::bool(holds))
    }
}

/// Builds the rows of a run of ground clauses.
pub struct Loader {
    rows: Rows,
    lines: Vec<u32>,
}

impl Loader {
    pub fn load(&mut self, literals: &[Literal], hints: &[Hint]) {
        let (mut heap, mut stack) = (Heap::default(), Vec::new());
        let mut hints = hints.iter().map(|hint| hint.0);
        let mut hint = || hints.next().unwrap_or(Word::NIL);
        for &literal in literals {
            let mut take = |count: usize| stack.split_off(stack.len() - count);
            let term = match literal {
                Literal::Word(word) => word,
                Literal::Integer(value) => heap.integer(value),
                Literal::Float(single, _) if hint() == Word::bool(true) => heap.float(Float::Single(single)),
                Literal::Float(_, double) => heap.float(Float::Double(double)),
                Literal::Symbol(name) => heap.text(Text::symbol(name)),
                Literal::String(text) => heap.string(Text::string(text), hint() == Word::bool(true)),
                Literal::List(length) => {
                    let parts = take(length + 1);
                    heap.list(&parts[..length], parts[length])
                }
                Literal::Structure(header) => heap.structure_from(header, &take(header.arity())),
                Literal::Constructor(count) => {
                    let key = hint();
                    let fields: Vec<_> = take(count).into_iter().map(|field| (hint().as_index(), field)).collect();
                    heap.partial(key, &fields, false)
                }
                Literal::Row(line) => {
                    self.push(&mut heap, &std::mem::take(&mut stack), line);
                    continue;
                }
            };
            stack.push(term);
        }
    }

    fn push(&mut self, heap: &mut Heap, terms: &[Word], line: u32) {
        let cell = |&term: &Word| {
            let mut flat = Flat::default();
            heap.export(term, &mut Numbering::default(), &mut flat);
            self.rows.intern(&flat)
        };
        let cells: Vec<Word> = terms.iter().map(cell).collect();
        self.rows.push(&cells);
        self.lines.push(line);
    }
}

/// A run of ground clauses, loaded when it is first called.
pub struct Clauses {
    width: usize,
    loaders: &'static [fn(&mut Loader)],
    loaded: OnceLock<(Arc<Vec<Segment>>, Vec<u32>)>,
}

impl Clauses {
    pub const fn new(width: usize, loaders: &'static [fn(&mut Loader)]) -> Self {
        Self { width, loaders, loaded: OnceLock::new() }
    }

    /// The rows, and the line of each.
    pub(crate) fn get(&self) -> &(Arc<Vec<Segment>>, Vec<u32>) {
        self.loaded.get_or_init(|| {
            let mut loader = Loader { rows: Rows::new(self.width), lines: Vec::new() };
            self.loaders.iter().for_each(|load| load(&mut loader));
            (Arc::new(vec![Segment::new(loader.rows)]), loader.lines)
        })
    }
}
