//! Noticing that a traversal has come to a subterm again.
//!
//! A term of n cells that shares its subterms can stand for a tree of 2^n. Remembering every
//! subterm would slow the usual term, which shares little. So a traversal runs on credit, and looks
//! a subterm up only while it is in debt. Only a new subterm earns more, so the work is linear in
//! the distinct subterms, and a term without repeats is looked up once in `CREDIT` cells.

use crate::hashing::Map;

/// The cells that a traversal visits before it remembers any.
const FIRST_CREDIT: isize = 512;
/// The cells that each newly remembered subterm pays for.
const CREDIT: isize = 64;

/// The subterms that a traversal of one term has visited.
pub(super) struct Visited {
    credit: isize,
    /// Made when first needed. It is passed by value, so that the credit can stay in a register.
    addresses: Option<Box<Map<usize, ()>>>,
    /// The work spent on repeats, less that spent on new subterms, in units of `CREDIT`.
    excess: isize,
}

impl Visited {
    #[inline(always)]
    pub(super) fn new() -> Self {
        Self { credit: FIRST_CREDIT, addresses: None, excess: 0 }
    }

    /// Whether the next subterm must be given to `remember`.
    #[inline(always)]
    pub(super) fn is_in_debt(&self) -> bool {
        self.credit < 0
    }

    #[inline(always)]
    pub(super) fn pay(&mut self, cells: usize) {
        self.credit -= cells as isize;
    }

    /// Notes the subterm at `address`. False if it was known already.
    #[inline(always)]
    pub(super) fn remember(&mut self, address: usize) -> bool {
        #[cold]
        #[inline(never)]
        fn with(addresses: Option<Box<Map<usize, ()>>>, address: usize) -> (Box<Map<usize, ()>>, bool) {
            let mut addresses = addresses.unwrap_or_default();
            let is_new = addresses.insert(address, ()).is_none();
            (addresses, is_new)
        }
        let (addresses, is_new) = with(self.addresses.take(), address);
        self.addresses = Some(addresses);
        self.credit += if is_new { CREDIT } else { 0 };
        is_new
    }

    /// For a traversal that goes into repeats: whether they have become most of its work.
    #[inline]
    pub(super) fn is_mostly_repeats(&mut self, address: usize, cells: usize) -> bool {
        if self.is_in_debt() {
            if self.remember(address) {
                self.excess -= 1;
            } else {
                self.credit += CREDIT;
                self.excess += cells.div_ceil(CREDIT as usize) as isize;
            }
        }
        self.pay(cells);
        self.excess > 0
    }
}

/// The pairs of subterms that a traversal of two terms has visited, and so takes to be equal.
///
/// They form classes, since there can be many more pairs than subterms.
#[derive(Default)]
pub(super) struct Alike {
    credit: isize,
    /// `parents` is left from an earlier traversal.
    is_stale: bool,
    parents: Map<usize, usize>,
}

impl Alike {
    #[inline(always)]
    pub(super) fn begin(&mut self) {
        (self.credit, self.is_stale) = (FIRST_CREDIT, true);
    }

    /// Whether the pair at these addresses is known to have been visited. If not, its `cells` are paid for.
    #[inline]
    pub(super) fn is_repeat(&mut self, left: usize, right: usize, cells: usize) -> bool {
        if self.is_in_debt() && !self.join(left, right) {
            return true;
        }
        self.pay(cells);
        false
    }

    #[inline(always)]
    pub(super) fn pay(&mut self, cells: usize) {
        self.credit -= cells as isize;
    }

    /// Whether the next pair must be given to `join`.
    #[inline(always)]
    pub(super) fn is_in_debt(&self) -> bool {
        self.credit < 0
    }

    /// Takes the subterms at two addresses to be equal. False if they were already.
    #[cold]
    pub(super) fn join(&mut self, left: usize, right: usize) -> bool {
        if std::mem::take(&mut self.is_stale) {
            self.parents = Map::default();
        }
        // The sides are kept apart, so that a subterm is compared even with itself: it may hold a NaN.
        let (left, right) = (self.class(2 * left), self.class(2 * right + 1));
        if left != right {
            self.parents.insert(left, right);
            self.credit += CREDIT;
        }
        left != right
    }

    /// Halves the path to the class's root on its way there.
    fn class(&mut self, mut member: usize) -> usize {
        while let Some(&parent) = self.parents.get(&member) {
            let Some(&grandparent) = self.parents.get(&parent) else { return parent };
            self.parents.insert(member, grandparent);
            member = grandparent;
        }
        member
    }
}
