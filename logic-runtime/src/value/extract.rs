//! Copying heap terms into `Term`s.

use std::sync::Arc;

use super::term::{Head, Node, Repr, Term};
use crate::error::{Error, ErrorKind};
use crate::hashing::Map;
use crate::heap::flat::Numbering;
use crate::heap::flat::collection::Collection;
use crate::heap::shape::Shape;
use crate::heap::{Atom, Header, Heap, Word, flag};
use crate::sorting::sort_by_key;

/// Makes the `Term`s of one answer, which share their variables' numbers.
#[derive(Default)]
pub(crate) struct Extractor {
    numbering: Numbering,
    universals: Numbering,
    constraints: Vec<(Word, Word)>,
    /// The constraints that mention each variable, by address.
    mentions: Map<usize, Vec<usize>>,
    /// Subterms already copied. A proof repeats large terms on every line, so it shares them.
    shared: Option<Map<Identity, Term>>,
    /// How many more nodes a sketch may have.
    allowance: Option<usize>,
    pub(crate) size: Size,
}

/// The memory that an answer will own, counted against the limits as it is built.
#[derive(Clone, Copy, Default)]
pub(crate) struct Size {
    pub(crate) bytes: usize,
    checked: usize,
}

impl Size {
    #[inline]
    pub(crate) fn add(&mut self, heap: &Heap, bytes: usize) -> Result<(), Error> {
        self.bytes += bytes + 1;
        if self.bytes - self.checked < 1 << 15 {
            return Ok(());
        }
        // After an error it is checked again at once, so that the fields still to be read give up too.
        heap.budget.as_ref().map_or(Ok(()), |budget| budget.check(self.bytes))?;
        self.checked = self.bytes;
        Ok(())
    }
}

/// What a subterm is shared by.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Identity {
    Cell(usize),
    Collection(*const Collection),
}

enum Task {
    Copy(Word),
    /// Of a term in a collection, which is built on a heap of its own.
    CopyEntry(Word),
    Assemble(Option<Identity>, Head, usize),
}

impl Extractor {
    /// Copies about `nodes` subterms, and puts `…` for the rest.
    pub(crate) fn sketching(nodes: usize) -> Self {
        Self { allowance: Some(nodes), ..Self::default() }
    }

    pub(crate) fn share_subterms(&mut self) {
        self.shared = Some(Map::default());
    }

    /// Numbers the variables of `answer` before any others.
    pub(crate) fn number(&mut self, heap: &mut Heap, answer: Word) {
        for var in heap.variables(answer) {
            self.numbering.number(var);
        }
    }

    /// Sets the pending constraints on `answer`.
    pub(crate) fn constrain(&mut self, heap: &mut Heap, answer: Word, constraints: Vec<(Word, Word)>) {
        if constraints.is_empty() {
            return;
        }
        self.number(heap, answer);
        for (index, &(left, right)) in constraints.iter().enumerate() {
            for var in [heap.variables(left), heap.variables(right)].concat() {
                self.mentions.entry(var.address()).or_default().push(index);
            }
        }
        self.constraints = constraints;
    }

    /// The term, with the constraints on its variables.
    pub(crate) fn constrained(&mut self, heap: &mut Heap, word: Word) -> Result<Term, Error> {
        let term = self.term(heap, word)?;
        if self.constraints.is_empty() {
            return Ok(term);
        }
        let variables = heap.variables(word);
        let mut indices: Vec<usize> =
            variables.iter().filter_map(|var| self.mentions.get(&var.address())).flatten().copied().collect();
        sort_by_key(&mut indices, |&index| index);
        indices.dedup();
        if indices.is_empty() {
            return Ok(term);
        }
        self.size.add(heap, (1 + indices.len()) * (size_of::<Term>() + size_of::<Node>() + 32))?;
        let mut args = Vec::with_capacity(1 + indices.len());
        args.push(term);
        for index in indices {
            let (left, right) = self.constraints[index];
            args.push(Term::node(Head::Differ, vec![self.term(heap, left)?, self.term(heap, right)?]));
        }
        Ok(Term::node(Head::Where, args))
    }

    pub(crate) fn term(&mut self, heap: &Heap, word: Word) -> Result<Term, Error> {
        let (mut tasks, mut done, mut entries) = (vec![Task::Copy(word)], Vec::new(), None::<Heap>);
        while let Some(task) = tasks.pop() {
            let (source, word, copy): (&Heap, Word, fn(Word) -> Task) = match task {
                Task::Copy(word) => (heap, heap.follow(word), Task::Copy),
                Task::CopyEntry(word) => (entries.get_or_insert_default(), word, Task::CopyEntry),
                Task::Assemble(identity, head, arity) => {
                    let term = Term::node(head, done.drain(done.len() - arity..).collect());
                    if let Some((shared, identity)) = self.shared.as_mut().zip(identity) {
                        shared.insert(identity, term.clone());
                    }
                    done.push(term);
                    continue;
                }
            };
            self.size.add(heap, size_of::<Term>())?;
            let (collection, children) = (source.as_collection(word).cloned(), source.children(word));
            let (head, arity, identity) = match (&collection, head_of(source, word)) {
                (Some(it), _) => (Head::Collection(it.kind()), it.len(), Some(Identity::Collection(Arc::as_ptr(it)))),
                (_, Some(head)) => {
                    let is_shared = word.is_pointer() && matches!(task, Task::Copy(_));
                    (head, children.len(), is_shared.then(|| Identity::Cell(word.address())))
                }
                (None, None) => {
                    self.size.add(heap, if word.is_blob() { size_of_val(source.blob_words(word)) } else { 0 })?;
                    done.push(Term(self.leaf(source, word)?));
                    continue;
                }
            };
            if let Some(term) = self.shortcut(identity, arity) {
                done.push(term);
                continue;
            }
            self.size.add(heap, size_of::<Node>() + 2 * size_of::<Task>())?;
            tasks.push(Task::Assemble(identity, head, arity));
            match collection {
                None => tasks.extend(source.cells.range(children).iter().rev().copied().map(copy)),
                Some(collection) => {
                    let entries = entries.get_or_insert_default();
                    let (list, start) = (entries.entries(&collection), tasks.len());
                    tasks.extend(entries.items(list).map(Task::CopyEntry));
                    tasks[start..].reverse();
                }
            }
        }
        Ok(done.swap_remove(0))
    }

    /// What stands for a subterm that need not be copied.
    fn shortcut(&mut self, identity: Option<Identity>, arity: usize) -> Option<Term> {
        if let Some(allowance) = &mut self.allowance {
            let Some(left) = allowance.checked_sub(arity) else { return Some(Term::symbol("…")) };
            *allowance = left;
        }
        self.shared.as_ref()?.get(&identity?).cloned()
    }

    fn leaf(&mut self, heap: &Heap, word: Word) -> Result<Repr, Error> {
        if word.is_var() {
            let universal = word.has(flag::UNIVERSAL);
            let numbering = if universal { &mut self.universals } else { &mut self.numbering };
            return Ok(Repr::Variable { number: numbering.number(word), universal });
        }
        let leaf = match word.atom_kind() {
            Some(Atom::Nil) => Some(Repr::Nil),
            Some(Atom::Bool) => Some(Repr::Bool(word.payload() != 0)),
            Some(Atom::Char) => char::from_u32(word.payload() as u32).map(Repr::Char),
            _ => (heap.as_integer(word).map(Repr::Integer))
                .or_else(|| heap.as_symbol(word).map(|name| Repr::Symbol(name.into())))
                .or_else(|| heap.as_string(word).map(|text| Repr::String(text.into())))
                .or_else(|| heap.as_float(word).map(Repr::Float))
                .or_else(|| heap.as_atom(word).cloned().map(Repr::Opaque)),
        };
        leaf.ok_or_else(|| Error::new(ErrorKind::Type, "a value of the machine's own is no term"))
    }
}

fn head_of(heap: &Heap, word: Word) -> Option<Head> {
    let key = heap.key(word);
    if word.is_list() {
        Some(Head::Cons)
    } else if let Some(shape) = Shape::of(key) {
        Some(Head::Constructor(shape))
    } else if word.is_structure() {
        Some(match key.kind() {
            Header::Compound => Head::Compound,
            Header::Closure => Head::Closure(key.number()),
            Header::Range => Head::Range { is_within: key == Word::range(true) },
            _ => Head::Tuple,
        })
    } else {
        (word == Word::UNIT).then_some(Head::Tuple)
    }
}

impl Term {
    /// The start of a term, short enough for a message.
    pub(crate) fn sketch(heap: &Heap, word: Word) -> String {
        let term = Extractor::sketching(40).term(heap, word);
        let text = term.map_or_else(|_| "…".to_owned(), |term| term.to_string());
        match text.char_indices().nth(200) {
            Some((end, _)) => format!("{}…", &text[..end]),
            None => text,
        }
    }
}
