//! Constraints: `!=`, which need not be decided by the time of an answer, and finite domains.
//!
//! Answers, bags and tables ask `pending` what is still undecided, and know no kind of constraint.

mod differ;
mod exclude;
pub(crate) mod finite;
mod pending;

pub use self::exclude::REFUTED;
pub use self::finite::WITHIN;

/// What a query has constrained so far.
#[derive(Clone, Default)]
pub(super) struct Constraints {
    /// Until this is set, no term need be searched for a disequality.
    has_any: bool,
    /// It is made with the first domain.
    finite: Option<Box<finite::Workspace>>,
}

impl Constraints {
    #[inline]
    pub(super) fn has_domains(&self) -> bool {
        self.finite.is_some()
    }

    #[inline]
    fn finite(&mut self) -> &mut finite::Workspace {
        self.finite.get_or_insert_default()
    }
}
