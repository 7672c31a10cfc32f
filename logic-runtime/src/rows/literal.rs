//! Loading ground clauses, which the macro compiles to data instead of code.

use hashbrown::HashMap;

use super::Rows;
use crate::heap::flat::Flat;
use crate::heap::image::Image;
use crate::heap::{Float, Heap, Integer, Text, Word, flat::Numbering};

/// One instruction of a stack machine that builds rows.
#[derive(Clone, Copy)]
pub enum Literal {
    Word(Word),
    /// Takes a hint, which is the word.
    Hinted,
    Integer(Integer),
    /// Takes a hint: whether its type is `f32`.
    Float(f32, f64),
    Symbol(&'static str),
    /// Only in the pattern of a view.
    Variable(usize),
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

/// What finds a term among those of a column: an atom itself, or a fingerprint. A variable if it is not ground.
#[inline(always)]
pub(super) fn key(heap: &Heap, term: Word) -> Word {
    let term = heap.follow(term);
    if term.is_pointer() && !term.is_var() { heap.fingerprint(term) } else { term }
}

/// The rows of a run of ground clauses, one after another.
#[derive(Default)]
pub(super) struct Loaded {
    /// A blob stands for the image with its address as a number.
    pub(super) cells: Vec<Word>,
    pub(super) keys: Vec<Word>,
    pub(super) images: Vec<Image>,
    pub(super) lines: Vec<u32>,
}

/// Builds the rows of a run of ground clauses.
pub struct Loader {
    rows: Loaded,
    numbers: HashMap<Flat, usize>,
}

impl Loader {
    fn after(parts: &[fn(&mut Self)]) -> Self {
        let mut loader = Self { rows: Loaded::default(), numbers: HashMap::new() };
        parts.iter().for_each(|load| load(&mut loader));
        loader
    }

    pub(super) fn run(parts: &[fn(&mut Self)]) -> Loaded {
        Self::after(parts).rows
    }

    /// The clauses as a set of rows of this `width`.
    pub(super) fn run_as_rows(parts: &[fn(&mut Self)], width: usize) -> Rows {
        let (Self { rows: loaded, numbers }, mut rows) = (Self::after(parts), Rows::new(width));
        let mut pooled = vec![Word::NIL; numbers.len()];
        numbers.iter().for_each(|(term, &number)| pooled[number] = rows.intern(term));
        let cell = |&cell: &Word| if cell.is_blob() { pooled[cell.address()] } else { cell };
        let cells: Vec<Word> = loaded.cells.iter().map(cell).collect();
        rows.insert_all(&cells);
        rows
    }

    pub fn load(&mut self, literals: &[Literal], hints: &[Hint]) {
        let (mut heap, mut stack) = (Heap::default(), Vec::new());
        let mut variables: HashMap<usize, Word> = HashMap::new();
        let mut hints = hints.iter().map(|hint| hint.0);
        let mut hint = || hints.next().unwrap_or(Word::NIL);
        for &literal in literals {
            let mut take = |count: usize| stack.split_off(stack.len() - count);
            let term = match literal {
                Literal::Word(word) => word,
                Literal::Hinted => hint(),
                Literal::Integer(value) => heap.integer(value),
                Literal::Float(single, _) if hint() == Word::bool(true) => heap.float(Float::Single(single)),
                Literal::Float(_, double) => heap.float(Float::Double(double)),
                Literal::Symbol(name) => heap.text(Text::symbol(name)),
                Literal::Variable(number) => *variables.entry(number).or_insert_with(|| heap.fresh_part()),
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
        let Loaded { cells, keys, images, lines } = &mut self.rows;
        for &term in terms {
            keys.push(key(heap, term));
            if !term.is_pointer() {
                cells.push(term);
                continue;
            }
            let mut flat = Flat::default();
            heap.export(term, &mut Numbering::default(), &mut flat);
            cells.push(Word::blob(*self.numbers.entry(flat).or_insert_with_key(|flat| {
                images.push(Image::new(flat));
                images.len() - 1
            })));
        }
        lines.push(line);
    }
}
