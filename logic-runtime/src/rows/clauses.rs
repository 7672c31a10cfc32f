//! Finding the ground clauses that match a call. A call takes no lock and counts no references.

use std::sync::OnceLock;

use super::Rows;
use super::literal::{Loaded, Loader, key};
use crate::heap::image::Image;
use crate::heap::{Heap, Word};
use crate::registry::Ticket;

/// The most rows that have a bit each in a small integer.
const MASKED_ROWS: usize = 60;

/// A run of ground clauses, loaded when it is first called.
pub struct Clauses {
    width: usize,
    loaders: &'static [fn(&mut Loader)],
    table: OnceLock<Table>,
}

pub(crate) struct Table {
    width: usize,
    /// Row by row. A blob stands for the image with its address as a number.
    cells: Vec<Word>,
    images: Vec<Image>,
    lines: Vec<u32>,
    finder: Finder,
    ticket: Ticket,
}

/// Finds rows by the `key` of each cell. Different terms may share one, so a row that is found must still be unified.
enum Finder {
    Masks { all: u64, columns: Vec<Masks> },
    Indexed(Box<Rows>),
}

/// For each key and each outline in one column, a bit for each row that has it. Open addressing, with most slots free.
struct Masks([(Word, u64); 256]);

impl Masks {
    /// The slot of `key`, or else a free one.
    #[inline(always)]
    fn slot(&self, key: Word) -> usize {
        let mut at = (key.0.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 56) as u8;
        while self.0[usize::from(at)].0 != key && self.0[usize::from(at)].1 != 0 {
            at = at.wrapping_add(1);
        }
        at.into()
    }

    fn add(&mut self, key: Word, row: usize) {
        let slot = &mut self.0[self.slot(key)];
        *slot = (key, slot.1 | 1 << row);
    }

    #[inline(always)]
    fn get(&self, key: Word) -> u64 {
        self.0[self.slot(key)].1
    }

    /// Those of `rows` that a followed list, structure or blob may match.
    #[inline(never)]
    fn narrow(&self, mut rows: u64, heap: &Heap, term: Word, by_outline: bool) -> u64 {
        if by_outline {
            rows &= self.get(heap.outline(term));
            // One row is as soon unified as ruled out.
            if rows & rows.wrapping_sub(1) == 0 {
                return rows;
            }
        }
        let key = heap.fingerprint(term);
        if key.is_var() { rows } else { rows & self.get(key) }
    }
}

impl Finder {
    fn new(width: usize, Loaded { cells, keys, images, lines }: &Loaded) -> Self {
        let count = lines.len();
        let row = |row: usize| &keys[row * width..][..width];
        if count > MASKED_ROWS {
            let mut rows = Box::new(Rows::new(width));
            (0..count).for_each(|at| rows.push(row(at)));
            return Self::Indexed(rows);
        }
        let column = |column: usize| {
            let mut masks = Masks([(Word::UNKNOWN, 0); 256]);
            for at in 0..count {
                masks.add(row(at)[column], at);
                let cell = cells[at * width + column];
                if cell.is_pointer() {
                    masks.add(images[cell.address()].outline(), at);
                }
            }
            masks
        };
        Self::Masks { all: (1 << count) - 1, columns: (0..width).map(column).collect() }
    }
}

impl Clauses {
    pub const fn new(width: usize, loaders: &'static [fn(&mut Loader)]) -> Self {
        Self { width, loaders, table: OnceLock::new() }
    }

    pub(crate) fn width(&self) -> usize {
        self.width
    }

    /// Some runs of this `width` as one set, in the form of facts.
    pub(crate) fn to_rows(runs: &[&Self], width: usize) -> Rows {
        Loader::run_as_rows(&runs.iter().flat_map(|run| run.loaders).copied().collect::<Vec<_>>(), width)
    }

    #[inline(always)]
    pub(crate) fn table(&self) -> &Table {
        self.table.get().unwrap_or_else(|| self.load())
    }

    #[cold]
    fn load(&self) -> &Table {
        self.table.get_or_init(|| {
            let loaded = Loader::run(self.loaders);
            let finder = Finder::new(self.width, &loaded);
            let Loaded { cells, images, lines, .. } = loaded;
            Table { width: self.width, cells, images, lines, finder, ticket: Ticket::new() }
        })
    }
}

impl Table {
    /// The rows that may unify with `args`, which need not be followed. A lazy call counts as unbound.
    /// Without `by_outline`, only ground arguments rule rows out.
    #[inline(always)]
    pub(crate) fn matching(&'static self, heap: &Heap, args: &[Word], by_outline: bool) -> Matching {
        let (rest, columns) = match &self.finder {
            Finder::Masks { all, columns } => {
                let mut rest = *all;
                for (&arg, masks) in args.iter().zip(columns) {
                    let arg = heap.follow(arg);
                    if !arg.is_pointer() {
                        rest &= masks.get(arg);
                    } else if !arg.is_var() {
                        rest = masks.narrow(rest, heap, arg, by_outline);
                    }
                }
                (rest, 0)
            }
            Finder::Indexed(rows) => first_indexed(rows, heap, args),
        };
        Matching { table: self, rest, columns }
    }

    /// Its number in the registry.
    #[inline]
    pub(crate) fn number(&'static self) -> usize {
        let ticket = match self.ticket.get() {
            0 => self.ticket.issue("", self, |number| u64::from(number) + 1),
            ticket => ticket,
        };
        ticket as usize - 1
    }
}

/// The two fields of a `Matching`.
#[inline(never)]
fn first_indexed(rows: &Rows, heap: &Heap, args: &[Word]) -> (u64, u64) {
    let (mut few, mut many, mut columns) = ([Word::NIL; 8], Vec::new(), 0);
    let keys = few.get_mut(..args.len()).unwrap_or_else(|| {
        many.extend_from_slice(args);
        &mut many
    });
    for (column, (slot, &arg)) in keys.iter_mut().zip(args).enumerate() {
        *slot = key(heap, arg);
        columns |= u64::from(!slot.is_var()) << column;
    }
    let first = if columns == 0 { Some(0) } else { rows.index(columns).first(rows, keys) };
    (first.map_or(0, |row| u64::from(row) + 1), columns)
}

/// As `Matching::rest`, after a row of an indexed table.
#[inline(never)]
fn after_indexed(rows: &Rows, row: u32, columns: u64) -> u64 {
    let next =
        if columns == 0 { Some(row + 1).filter(|&row| row < rows.len()) } else { rows.index(columns).after(row) };
    next.map_or(0, |row| u64::from(row) + 1)
}

/// The rows still to try for one call, in order. It refers to nothing on the heap.
#[derive(Clone, Copy)]
pub(crate) struct Matching {
    table: &'static Table,
    /// A bit for each row, or if they are indexed one more than the next. Either way zero at the end.
    rest: u64,
    /// The columns of the index.
    columns: u64,
}

impl Matching {
    #[inline(always)]
    pub(crate) fn is_empty(&self) -> bool {
        self.rest == 0
    }

    #[inline(always)]
    pub(crate) fn next_row(&mut self) -> Option<usize> {
        if self.rest == 0 {
            return None;
        }
        let (row, rest) = match &self.table.finder {
            Finder::Masks { .. } => (self.rest.trailing_zeros(), self.rest & (self.rest - 1)),
            Finder::Indexed(rows) => (self.rest as u32 - 1, after_indexed(rows, self.rest as u32 - 1, self.columns)),
        };
        self.rest = rest;
        Some(row as usize)
    }

    /// Unifies a row with the arguments of the call. If that fails, it may leave bindings to be undone.
    #[inline(always)]
    pub(crate) fn unify(&self, heap: &mut Heap, row: usize, args: &[Word]) -> bool {
        self.unify_with(heap, row, args.len(), |_, column| args[column])
    }

    #[inline(always)]
    pub(crate) fn unify_with(
        &self,
        heap: &mut Heap,
        row: usize,
        width: usize,
        arg: impl Fn(&Heap, usize) -> Word,
    ) -> bool {
        debug_assert_eq!(width, self.table.width);
        for (column, &cell) in self.table.cells[row * width..][..width].iter().enumerate() {
            let arg = heap.follow(arg(heap, column));
            if cell.is_pointer() {
                if !heap.unify_image(arg, &self.table.images[cell.address()]) {
                    return false;
                }
            } else if arg.is_var() {
                heap.bind(arg, cell);
            } else if arg != cell {
                return false;
            }
        }
        true
    }

    #[inline(always)]
    pub(crate) fn line(&self, row: usize) -> u32 {
        self.table.lines[row]
    }

    /// The table, and the rest as small integers.
    #[inline(always)]
    pub(crate) fn store(self) -> (&'static Table, [Word; 2]) {
        (self.table, [self.rest, self.columns].map(|bits| Word::small(bits as i64)))
    }

    #[inline(always)]
    pub(crate) fn restore(table: &'static Table, words: [Word; 2]) -> Self {
        let [rest, columns] = words.map(|word| word.0 >> 4);
        Self { table, rest, columns }
    }
}
