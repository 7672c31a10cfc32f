//! The error that ends a query.

use std::fmt;
use std::sync::Arc;

use crate::site::Site;

/// What `?` in a Rust block converts its error to.
pub type HostError = Box<dyn std::error::Error + Send + Sync>;

/// The reason that a query ended early.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// An answer holds a variable, and its Rust type cannot.
    Unbound,
    /// A goal waits for a value that nothing supplies.
    Floundered,
    /// An untyped value has the wrong type for the place where it is used.
    Type,
    /// Arithmetic overflowed or divided by zero.
    Arithmetic,
    /// A Rust block returned an error with `?`, or `spawn` got no thread; [`source`](std::error::Error::source) has it.
    Host,
    /// A query without a store reached a `facts` relation.
    NoFacts,
    /// A tabled relation depends on itself through negation or a committed choice.
    Unstratified,
    /// The query spent its [`max_steps`](crate::Answers::max_steps).
    StepLimit,
    /// The query outgrew its [`max_memory`](crate::Answers::max_memory).
    MemoryLimit,
    /// A value is nested deeper than [`max_depth`](crate::Answers::max_depth).
    DepthLimit,
    /// The query ran past its [`timeout`](crate::Answers::timeout).
    Timeout,
    /// The flag given to [`cancel_on`](crate::Answers::cancel_on) was set.
    Cancelled,
}

/// Why a query could not go on. Its message names the relation and the `file:line` of the goal.
#[derive(Clone)]
pub struct Error(Box<Details>);

#[derive(Clone)]
struct Details {
    kind: ErrorKind,
    message: String,
    site: Option<&'static Site>,
    /// The library's relation that `site` calls, if the error arose there.
    callee: Option<&'static str>,
    table: Option<&'static Site>,
    /// A relation that may be recursing without end, and whether the search is depth-first.
    recursion: Option<(&'static Site, bool)>,
    source: Option<Arc<dyn std::error::Error + Send + Sync>>,
}

impl Error {
    /// The category of this error.
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    #[cold]
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Details {
            kind,
            message: message.into(),
            site: None,
            callee: None,
            table: None,
            recursion: None,
            source: None,
        }))
    }

    pub(crate) fn unstratified(through: &str) -> Self {
        Self::new(ErrorKind::Unstratified, format!("a tabled relation depends on its own answers through {through}"))
    }

    pub(crate) fn host(source: HostError) -> Self {
        Self::caused_by(source, "a Rust block failed")
    }

    /// An error of kind `Host`, whose message begins with `what`.
    pub(crate) fn caused_by(source: HostError, what: &str) -> Self {
        let mut error = Self::new(ErrorKind::Host, format!("{what}: {source}"));
        error.0.source = Some(source.into());
        error
    }

    /// Says where the error arose, unless a closer place is already known.
    pub(crate) fn at(mut self, site: impl Into<Option<&'static Site>>) -> Self {
        self.0.site = self.0.site.or(site.into());
        self
    }

    pub(crate) fn site(&self) -> Option<&'static Site> {
        self.0.site
    }

    /// Moves an error from the library to the user's call. The library's relation is named only if that call names it.
    pub(crate) fn instead_at(mut self, site: Option<&'static Site>) -> Self {
        let is_called = |relation: &&str| site.is_some_and(|call| call.calls(relation));
        self.0.callee = self.0.site.map(|own| own.relation).filter(is_called);
        self.0.site = site.or(self.0.site);
        self
    }

    /// Names the relation that may have run into a limit by recursing.
    pub(crate) fn in_recursion(mut self, relation: Option<&'static Site>, is_depth_first: bool) -> Self {
        let relation = relation.filter(|_| self.is_limit() && self.kind() != ErrorKind::Cancelled);
        self.0.recursion = self.0.recursion.or(relation.map(|relation| (relation, is_depth_first)));
        self
    }

    /// Says which table was being filled.
    pub(crate) fn in_table(mut self, table: impl Into<Option<&'static Site>>) -> Self {
        self.0.table = self.0.table.or(table.into());
        self
    }

    /// Whether this ends the whole run, rather than arriving in its turn among the answers.
    pub(crate) fn is_limit(&self) -> bool {
        matches!(self.kind(), ErrorKind::StepLimit | ErrorKind::MemoryLimit | ErrorKind::Timeout | ErrorKind::Cancelled)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.message)?;
        let from = self.0.callee.map(|relation| format!("from `{relation}`, ")).unwrap_or_default();
        match (self.0.site, self.0.table) {
            (Some(site), Some(table)) => write!(f, " ({from}{site}, while filling the table of `{}`)", table.relation),
            (Some(site), None) => write!(f, " ({from}{site})"),
            (None, _) => Ok(()),
        }?;
        let Some((Site { relation, .. }, is_depth_first)) = self.0.recursion else { return Ok(()) };
        let strategy = if is_depth_first { ", or a complete strategy such as `Bfs`" } else { "" };
        write!(f, "; `{relation}` calls itself, and if that has no end it needs `#[table]`{strategy}")
    }
}

// `main` and `unwrap` print `Debug`, so it shows the message as it is.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}: {self}", self.0.kind)
    }
}

/// Errors are equal when their kinds and messages are.
impl PartialEq for Error {
    fn eq(&self, other: &Self) -> bool {
        self.kind() == other.kind() && self.to_string() == other.to_string()
    }
}

impl Eq for Error {}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.0.source.as_deref().map(|source| source as _)
    }
}
