//! `x in { iterable }`.
//!
//! A Rust iterator may hold a file or a lock, so it is not left on the heap for the collector. It
//! belongs to the choice point or the branch that would ask it for more, and is dropped with that.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use crate::budget::{Lease, buffer};
use crate::heap::Word;
use crate::heap::flat::{Flat, Renaming};
use crate::machine::code::{Code, Next, Role};
use crate::machine::{Branching, Machine};
use crate::site::Site;
use crate::value::encode::Encode;

pub(super) type Items = Box<dyn Iterator<Item = Box<dyn Encode>>>;

/// The iterations of one branch, newest first. Only the newest can be asked for an element: the
/// choice points of all others are older.
#[derive(Clone, Default)]
pub(in crate::machine) struct Iterations(Option<Rc<Iteration>>);

struct Iteration {
    /// The index of its choice point, which is absent while it finds an element.
    choice: Cell<usize>,
    supply: RefCell<Supply>,
    site: &'static Site,
    older: Iterations,
}

struct Supply {
    /// `None` once it has ended.
    items: Option<Items>,
    /// The elements so far, kept only if a branch can be run twice.
    seen: Vec<Flat>,
    lease: Lease,
}

/// Takes the element, and how many the iteration has given.
static ITERATE: Code = Code::builtin(Role::Jump, 2, |m, _| {
    let [element, index] = m.registers();
    let Some(item) = m.next_item(index.as_index()) else {
        m.iterations.end_from(m.control.height());
        return m.fail();
    };
    m.post_imported();
    m.jump(&ITEM, [element, Word::index(index.as_index() + 1), item])
});

static ITEM: Code = Code::builtin(Role::Element, 3, |m, _| {
    let [element, index, item] = m.registers();
    m.push_choice(&ITERATE, [element, index]);
    let equal = m.unify(element, item);
    m.proceed_if(equal)
});

impl Iterations {
    /// Drops those whose choice points have this index or a later one.
    #[inline(always)]
    pub(in crate::machine) fn end_from(&mut self, choice: usize) {
        if self.0.is_some() {
            self.end_some(choice);
        }
    }

    /// Allows for a choice point that is put in at this index.
    pub(in crate::machine) fn make_room_at(&self, choice: usize) {
        self.choices_from(choice).for_each(|index| index.set(index.get() + 1));
    }

    /// Allows for a choice point that is taken out at this index.
    pub(in crate::machine) fn close_gap_at(&self, choice: usize) {
        self.choices_from(choice + 1).for_each(|index| index.set(index.get() - 1));
    }

    fn choices_from(&self, choice: usize) -> impl Iterator<Item = &Cell<usize>> {
        let newest_first = std::iter::successors(self.0.as_deref(), |iteration| iteration.older.0.as_deref());
        newest_first.map(|iteration| &iteration.choice).take_while(move |index| index.get() >= choice)
    }

    #[inline(never)]
    fn end_some(&mut self, choice: usize) {
        while let Some(newest) = self.0.take_if(|newest| newest.choice.get() >= choice) {
            *self = newest.older.clone();
        }
    }
}

#[cfg(feature = "parallel")]
impl Iterations {
    pub(in crate::machine) fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    /// Takes out the oldest, for a branch of its own, if it belongs to the choice point at this index.
    pub(in crate::machine) fn take_oldest(&mut self, choice: usize) -> Self {
        let mut link = self;
        while link.0.as_ref().is_some_and(|newer| newer.choice.get() > choice) {
            link = &mut link.0.as_mut().and_then(Rc::get_mut).expect("a search in place shares no iteration").older;
        }
        link.0.iter().for_each(|oldest| oldest.choice.set(0));
        std::mem::take(link)
    }
}

impl Drop for Iteration {
    fn drop(&mut self) {
        // Newest first, and without recursion.
        self.supply.get_mut().items = None;
        while let Some(mut older) = self.older.0.take().and_then(Rc::into_inner) {
            self.older = std::mem::take(&mut older.older);
        }
    }
}

impl Machine {
    /// Unifies `element` with each of `items`, which own about so many `bytes`.
    pub(super) fn iterate(&mut self, element: Word, items: Items, bytes: usize, site: &'static Site) -> Next {
        let mut lease = self.lease();
        lease.set(size_of::<Iteration>() + bytes);
        let supply = RefCell::new(Supply { items: Some(items), seen: Vec::new(), lease });
        let iteration = Iteration {
            choice: self.control.height().into(),
            supply,
            site,
            older: std::mem::take(&mut self.iterations),
        };
        self.iterations = Iterations(Some(Rc::new(iteration)));
        self.check_memory();
        self.jump(&ITERATE, [element, Word::index(0)])
    }

    fn next_item(&mut self, index: usize) -> Option<Word> {
        let iteration = self.iterations.0.clone().expect("an iteration lives as long as its choice");
        debug_assert_eq!(iteration.choice.get(), self.control.height());
        let Supply { items, seen, lease } = &mut *iteration.supply.borrow_mut();
        if let Some(flat) = seen.get(index) {
            return Some(self.import(flat, &mut Renaming::default()));
        }
        let Some(item) = items.as_mut()?.next() else {
            *items = None;
            return None;
        };
        let item = self.write(&*item, iteration.site);
        if self.branching == Branching::Replaying {
            lease.add(buffer(self.flat.bytes()));
            seen.push(self.flat.clone());
            self.check_memory();
        }
        Some(item)
    }
}
