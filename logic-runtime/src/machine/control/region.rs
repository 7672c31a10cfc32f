//! Regions: stretches of a branch that are searched depth-first under every strategy.
//!
//! A region begins with a choice point, its *barrier*, and ends when it commits or fails back to that.

use super::{Call, Choice, Control};
use crate::heap::Word;
use crate::machine::Machine;
use crate::machine::code::Next;

/// What a region is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::machine) enum RegionKind {
    /// A cut, a condition, `not` or `once`, which keeps one answer.
    Commit,
    /// The same, inside the runs of a table's consumer. It has the number of the cut that they share.
    SharedCut(usize),
    /// `[… for …]` or `refute`. It has a bag, and prunes nothing.
    Gather,
    /// A table being filled. It prunes nothing, and its arguments are evaluated before it begins.
    Fill,
}

#[derive(Clone, Copy)]
pub(in crate::machine) struct Region {
    /// The index of its barrier among the choice points.
    pub(in crate::machine) barrier: usize,
    pub(in crate::machine) kind: RegionKind,
}

impl Control {
    #[inline(always)]
    pub(in crate::machine) fn is_in_region(&self) -> bool {
        self.region != 0
    }

    /// The open regions, outermost first. A region's index here is its *depth*.
    #[inline]
    pub(in crate::machine) fn regions(&self) -> &[Region] {
        &self.regions
    }

    #[inline]
    pub(in crate::machine) fn innermost(&self) -> Option<Region> {
        self.regions.last().copied()
    }

    /// The length of the trail when the innermost region began.
    pub(in crate::machine) fn changes_before_region(&self) -> usize {
        self.innermost().map_or(0, |region| self.choices[region.barrier].trail)
    }

    /// Says what the region at `depth` has turned out to be.
    pub(in crate::machine) fn set_kind(&mut self, depth: usize, kind: RegionKind) {
        debug_assert_eq!(self.regions[depth].kind, RegionKind::Commit);
        self.regions[depth].kind = kind;
    }

    /// Whether failing would end a region. With no choice point left, this is true too.
    #[inline(always)]
    pub(super) fn is_at_barrier(&self) -> bool {
        self.region == self.choices.len()
    }

    /// Makes the newest choice point a barrier.
    #[inline(always)]
    pub(super) fn begin_region(&mut self, kind: RegionKind) {
        self.region = self.choices.len();
        self.regions.push(Region { barrier: self.region - 1, kind });
    }

    /// Makes the innermost barrier a plain choice point.
    #[inline(always)]
    pub(super) fn end_region(&mut self) -> Option<Region> {
        let ended = self.regions.pop();
        self.region = self.innermost().map_or(0, |outer| outer.barrier + 1);
        ended
    }
}

impl Machine {
    /// Begins a committed choice. `code` would begin it again, and its `otherwise` runs if the region fails.
    #[inline]
    pub fn push_barrier<const N: usize>(&mut self, code: Next, args: [Word; N]) {
        self.push_region(RegionKind::Commit, code, args);
    }

    /// As `push_barrier`, for a region of any kind.
    #[inline]
    pub(in crate::machine) fn push_region<const N: usize>(&mut self, kind: RegionKind, code: Next, args: [Word; N]) {
        let call: Call = self.call(code, &args);
        self.stack_choice(call, self.trail.len(), 0);
        self.control.begin_region(kind);
    }

    /// The top of the heap when a region began.
    #[inline]
    pub(in crate::machine) fn start_of(&self, region: Region) -> usize {
        match region.kind {
            RegionKind::SharedCut(cut) => self.tables.start_of_cut(cut),
            _ => self.control.choice(region.barrier).heap,
        }
    }

    /// Ends the innermost region, and drops its alternatives. `own` are the variables that it made
    /// and that are used after it. False if another run of a table's consumer has gone on from here.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn commit<const N: usize>(&mut self, own: [Word; N]) -> bool {
        match self.prune_region() {
            None => true,
            Some(cut) => self.is_first_commit(cut, &{ own }),
        }
    }

    /// Returns the shared cut that the region was, if it was one.
    #[inline(never)]
    fn prune_region(&mut self) -> Option<usize> {
        let region = self.control.end_region().expect("a commit is inside its region");
        debug_assert!(matches!(region.kind, RegionKind::Commit | RegionKind::SharedCut(_)));
        let Choice { call: Call { env, .. }, trail, .. } = self.control.choices[region.barrier];
        if env != self.env {
            self.close_goals_since(self.start_of(region));
            self.wake_postponed(env);
        }
        self.drop_choices(region.barrier);
        self.lower_boundary();
        self.heap.tidy(trail);
        if let RegionKind::SharedCut(cut) = region.kind { Some(cut) } else { None }
    }

    /// Drops the choice points of the innermost region, which stays open.
    pub(in crate::machine) fn drop_alternatives(&mut self) {
        self.drop_choices(self.control.region);
        self.lower_boundary();
    }

    /// Undoes the innermost region, and returns the code that begins it again.
    pub(in crate::machine) fn undo_region(&mut self) -> Option<Next> {
        let region = self.discard_region()?;
        self.drop_choices(region.barrier + 1);
        self.leave_choice()
    }

    /// Forgets the regions that began after the choice point at `index`.
    pub(in crate::machine) fn discard_regions_since(&mut self, index: usize) {
        while self.control.region > index {
            self.discard_region();
        }
    }

    fn discard_region(&mut self) -> Option<Region> {
        let region = self.control.end_region()?;
        if region.kind == RegionKind::Gather {
            self.bags.pop();
        }
        Some(region)
    }
}
