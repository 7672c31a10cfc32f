//! Saying where an error arose, in terms of the user's program.

use super::code::Next;
use super::{Branching, Machine};
use crate::error::Error;
use crate::hashing::Map;
use crate::heap::Word;
use crate::site::Site;

/// How many frames, and how many choice points, are looked at.
const HORIZON: usize = 1000;

impl Machine {
    /// Adds to an error what was running when the machine was about to enter `code`.
    #[cold]
    pub(super) fn place(&mut self, error: Error, code: Next) -> Error {
        let mut error = error.at(self.running(code));
        if let Some(own) = error.site().filter(|site| site.is_in_library()) {
            error = error.instead_at(self.caller_of(own));
        }
        if !error.is_limit() {
            return error;
        }
        let is_depth_first = self.branching == Branching::InPlace;
        error.in_recursion(self.deepest_recursion(code), is_depth_first).in_table(self.tables.innermost())
    }

    /// The relation that `code` is part of. For a builtin, that of the nearest frame.
    pub(super) fn running(&mut self, code: Next) -> Option<&'static Site> {
        code.site.or_else(|| self.frame_sites(8).next()).or(self.tables.innermost()).or(self.query_site())
    }

    fn query_site(&self) -> Option<&'static Site> {
        self.session.query.as_ref()?.code.site
    }

    /// The sites of the nearest frames.
    fn frame_sites(&mut self, frames: usize) -> impl Iterator<Item = &'static Site> {
        let mut frame = self.cont;
        let codes = std::iter::from_fn(move || {
            let header = frame.is_structure().then(|| self.key(frame))?;
            frame = self.field(frame, 0);
            Some(self.code(header))
        });
        codes.take(frames).filter_map(|code| code.site)
    }

    /// The user's goal that led to a site in the library, or else the nearest of the user's relations.
    fn caller_of(&mut self, own: &Site) -> Option<&'static Site> {
        // Among forks, the latest call may be another branch's.
        let is_likely = |call: &&Site| self.branching == Branching::InPlace || call.calls(own.relation);
        let call = self.library_call.filter(is_likely);
        call.or_else(|| self.frame_sites(HORIZON).find(|site| !site.is_in_library())).or(self.query_site())
    }

    /// Of the user's relations that can call themselves, the one with the most calls under way, and the nearest on a tie.
    fn deepest_recursion(&mut self, code: Next) -> Option<&'static Site> {
        let mut sites = Vec::from_iter(code.site.into_iter().chain(self.frame_sites(HORIZON)));
        sites.extend(self.control.newest_codes().take(HORIZON).filter_map(|code| code.site));
        sites.retain(|site| site.is_recursive && !site.is_in_library());
        let mut calls = Map::<*const Site, usize>::default();
        for &site in &sites {
            *calls.entry(site).or_default() += 1;
        }
        sites.into_iter().rev().max_by_key(|&site| calls[&std::ptr::from_ref(site)])
    }

    /// The word for the site of a goal that begins to wait. For one in the library, it also holds the user's call.
    #[inline]
    pub(super) fn site_of_waiting_goal(&self, site: &'static Site) -> Word {
        match self.library_call.filter(|_| site.is_in_library()) {
            Some(call) => Word::small(site.word().as_small() | (call.word().as_small() + 1) << u32::BITS),
            None => site.word(),
        }
    }

    /// Makes the call that such a word holds the latest again.
    #[inline]
    pub(super) fn recall_library_call(&mut self, site: Word) {
        if let call @ 1.. = site.as_small() >> u32::BITS {
            self.library_call = Some(Site::of(Word::small(call - 1)));
        }
    }
}
