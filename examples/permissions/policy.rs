//! Who may do what: the rules, and the questions that an application asks of them.

use logic_runtime::prelude::*;
use logic_runtime::{Error, Proof};

#[derive(Logic, Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Action {
    Read,
    Write,
    Share,
}

#[derive(Logic, Debug, Clone, Copy)]
pub enum Role {
    Viewer,
    Editor,
    Owner,
}

// A subject is a user or a group. A resource is a file or a folder.
logic! {
    pub facts user(name: String);
    pub facts member(subject: String, group: String);
    pub facts resource(name: String);
    pub facts inside(resource: String, folder: String);
    pub facts grant(subject: String, role: Role, resource: String);
    pub facts deny(subject: String, action: Action, resource: String);

    rel allows(role: Role, action: Action);
    allows(_, Action::Read);
    allows(Role::Editor, Action::Write);
    allows(Role::Owner, Action::Write);
    allows(Role::Owner, Action::Share);

    /// The user herself, and each group that she is in at any depth. The table makes cycles harmless.
    #[table]
    rel acts_as(name: String, subject: String);
    acts_as(name, name) :- user(name);
    acts_as(name, group) :- acts_as(name, subject), member(subject, group);

    /// The resource itself, and each folder above it.
    #[table]
    rel within(item: String, scope: String);
    within(item, item) :- resource(item);
    within(item, folder) :- within(item, scope), inside(scope, folder);

    rel denied(name: String, action: Action, item: String);
    denied(name, action, item) :- acts_as(name, subject), deny(subject, action, scope), within(item, scope);

    /// Grants pass down to members and contents. So do denials, which beat any grant.
    #[table]
    rel may(name: String, action: Action, item: String);
    may(name, action, item) :-
        acts_as(name, subject),
        within(item, scope),
        grant(subject, role, scope),
        allows(role, action),
        not denied(name, action, item);
}

/// The rules over one set of rows. A clone is a cheap snapshot, and threads can share either.
///
/// A check visits only the user's groups and the resource's folders. A listing tries every user or resource.
#[derive(Clone)]
pub struct Policy {
    pub facts: Facts,
}

impl Policy {
    /// An unknown user or resource has no access.
    pub fn may(&self, name: &str, action: Action, item: &str) -> Result<bool, Error> {
        query!(&self.facts, || may(name, action, item)).dfs().holds()
    }

    pub fn who_may(&self, action: Action, item: &str) -> Result<Vec<String>, Error> {
        sorted(query!(&self.facts, |name| may(name, action, item)))
    }

    pub fn what_may(&self, name: &str, action: Action) -> Result<Vec<String>, Error> {
        sorted(query!(&self.facts, |item| may(name, action, item)))
    }

    /// The memberships, folders and grant that give access, if any do.
    pub fn why(&self, name: &str, action: Action, item: &str) -> Result<Option<Proof>, Error> {
        Ok(explain!(&self.facts, || may(name, action, item)).dfs().first()?.map(|((), proof)| proof))
    }

    /// The denial that applies, if one does.
    pub fn why_denied(&self, name: &str, action: Action, item: &str) -> Result<Option<Proof>, Error> {
        Ok(explain!(&self.facts, || denied(name, action, item)).dfs().first()?.map(|((), proof)| proof))
    }
}

fn sorted(names: Dfs<String>) -> Result<Vec<String>, Error> {
    let mut names = names.to_vec()?;
    names.sort();
    Ok(names)
}
