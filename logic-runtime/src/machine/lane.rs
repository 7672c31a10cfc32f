//! The machine as a tight loop sees it.
//!
//! A lane makes no call and cannot fail, so the optimiser keeps all of it in registers. What it
//! cannot do it reports before anything has changed, and the general code takes over.

use super::Machine;
use crate::heap::{Change, Text, Word, flag};

pub struct Lane<'h> {
    cells: &'h mut [Word],
    top: usize,
    fuel: i64,
    boundary: usize,
    trail: &'h mut Vec<Change>,
    cont: Word,
    home: (&'h mut usize, &'h mut i64, &'h mut Word),
}

impl Machine {
    #[inline(always)]
    pub fn lane(&mut self) -> Lane<'_> {
        let (heap, cont) = (&mut self.heap, &mut self.cont);
        let (cells, top) = heap.cells.split();
        Lane {
            cells,
            // The mask tells the optimiser that adding to the top cannot overflow.
            top: *top & usize::MAX >> 1,
            fuel: heap.fuel,
            boundary: heap.boundary,
            trail: &mut heap.trail,
            cont: *cont,
            home: (top, &mut heap.fuel, cont),
        }
    }
}

impl Lane<'_> {
    #[inline(always)]
    pub fn leave(self) {
        (*self.home.0, *self.home.1, *self.home.2) = (self.top, self.fuel, self.cont);
    }

    #[inline(always)]
    pub fn cont(&self) -> Word {
        self.cont
    }

    /// Makes the frame that was planned at `frame` the continuation.
    #[inline(always)]
    pub fn enter(&mut self, frame: Word) {
        self.cont = frame;
    }

    #[inline(always)]
    pub fn frame(&self, offset: usize) -> Word {
        Word::structure(self.top + offset, 0)
    }

    /// Pops the top frame if it has this header. No cell changes, so `unpop` can take it back.
    #[inline(always)]
    pub fn pop<const N: usize>(&mut self, header: Word) -> Option<([Word; N], (Word, usize))> {
        let (at, before) = (self.cont.address(), (self.cont, self.top));
        let frame = self.parts::<N>(self.cont).filter(|frame| frame[0] == header)?;
        if at + N == self.top && at >= self.boundary {
            self.top = at;
        }
        self.cont = frame[1];
        Some((frame, before))
    }

    #[inline(always)]
    pub fn unpop(&mut self, before: (Word, usize)) {
        (self.cont, self.top) = before;
    }

    #[inline(always)]
    pub fn has_fuel(&self) -> bool {
        self.fuel > 0
    }

    #[inline(always)]
    pub fn step(&mut self) {
        self.fuel -= 1;
    }

    #[inline(always)]
    fn cell(&self, address: usize) -> Word {
        self.cells.get(address).copied().unwrap_or(Word::UNKNOWN)
    }

    /// Follows one binding. A longer chain still looks like a variable.
    #[inline(always)]
    pub fn follow(&self, word: Word) -> Word {
        if word.is_var() { self.cell(word.address()) } else { word }
    }

    #[inline(always)]
    pub fn key(&self, word: Word) -> Word {
        if word.is_structure() { self.cell(word.address()) } else { word }
    }

    #[inline(always)]
    pub fn peek(&self, word: Word, present: bool, offset: usize) -> Word {
        if present { self.follow(self.cell(word.address() + offset)) } else { Word::UNKNOWN }
    }

    #[inline(always)]
    pub fn admits_text(&self, word: Word, text: Text<'_>, as_chars: bool) -> bool {
        as_chars || text.short().is_none_or(|short| word.admits(short))
    }

    #[inline(always)]
    pub fn parts<const N: usize>(&self, word: Word) -> Option<[Word; N]> {
        self.cells.get(word.address()..word.address() + N)?.first_chunk().copied()
    }

    /// Whether `var` is an unbound variable that can be bound to a term made of `parts`, which are no variables,
    /// without an occurs check, a wake-up or an allocation. It is trailed now: that is harmless if no binding follows.
    #[inline(always)]
    pub fn claim<const N: usize>(&mut self, var: Word, parts: [Word; N]) -> bool {
        (parts.iter().all(|part| part.is_ground()) || var.has(flag::NAKED))
            && var.0 & 255 & !flag::NAKED == 0
            && self.cells.get(var.address()) == Some(&var)
            && (var.address() >= self.boundary || self.trail(var))
    }

    #[inline(always)]
    fn trail(&mut self, var: Word) -> bool {
        let has_room = self.trail.len() < self.trail.capacity();
        if has_room {
            self.trail.push((var.address(), var));
        }
        has_room
    }

    /// Binds a variable that was claimed.
    #[inline(always)]
    pub fn bind(&mut self, var: Word, value: Word) {
        if let Some(cell) = self.cells.get_mut(var.address()) {
            *cell = value;
        }
    }

    /// The term that will be `offset` cells above the top.
    #[inline(always)]
    pub fn hole(&self, offset: usize) -> Word {
        Word::var(self.top + offset, 0)
    }

    #[inline(always)]
    pub fn fresh(&self, offset: usize) -> Word {
        Word::var(self.top + offset, flag::NAKED)
    }

    #[inline(always)]
    pub fn list(&self, offset: usize, [head, tail]: [Word; 2]) -> Word {
        Word::list(self.top + offset, head.0 & tail.0)
    }

    #[inline(always)]
    pub fn structure<const N: usize>(&self, offset: usize, fields: [Word; N]) -> Word {
        Word::structure(self.top + offset, fields.iter().fold(1, |ground, field| ground & field.0))
    }

    /// Puts all of a turn's cells on the heap, if there is room.
    #[inline(always)]
    pub fn push<const N: usize>(&mut self, words: [Word; N]) -> bool {
        let Some(room) = self.cells.get_mut(self.top..self.top + N).and_then(|room| room.first_chunk_mut()) else {
            return false;
        };
        *room = words;
        self.top += N;
        true
    }
}
