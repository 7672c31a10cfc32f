//! Who may do what: the rules, and the questions that a service asks of them.

use std::time::Duration;

use chrono::{DateTime, Utc};
use logic_runtime::prelude::*;
use logic_runtime::{Error, Failure, Proof, Spawned};
use uuid::Uuid;

use super::model::{Action, Denial, Grant, Group, Request, Resource, Role, User};

logic! {
    pub facts user(id: Uuid, user: User);
    pub facts group(id: Uuid, group: Group);
    pub facts resource(id: Uuid, resource: Resource);
    pub facts grant(subject: Uuid, resource: Uuid, grant: Grant);
    pub facts denial(subject: Uuid, resource: Uuid, denial: Denial);

    rel allows(role: Role, action: Action);
    allows(_, Action::Read);
    allows(Role::Editor, Action::Write);
    allows(Role::Owner, Action::Write);
    allows(Role::Owner, Action::Share);

    rel member(subject: Uuid, of: Uuid);
    member(id, of) :- (user(id, User { groups, .. }) | group(id, Group { groups, .. })), of in groups;

    /// The user herself, and each group that she is in at any depth. The table makes cycles harmless.
    #[table]
    rel acts_as(user: Uuid, subject: Uuid);
    acts_as(id, id) :- user(id, _);
    acts_as(id, outer) :- acts_as(id, inner), member(inner, outer);

    /// The resource itself, and each folder above it.
    #[table]
    rel within(item: Uuid, scope: Uuid);
    within(id, id) :- resource(id, _);
    within(id, outer) :- within(id, inner), resource(inner, Resource { folder: Some(outer), .. });

    rel granted(user: Uuid, action: Action, item: Uuid, at: DateTime<Utc>);
    granted(id, action, item, at) :-
        acts_as(id, subject),
        within(item, scope),
        grant(subject, scope, Grant { role, expires, .. }),
        allows(role, action),
        (expires == None | expires > Some(at));

    rel denied(user: Uuid, action: Action, item: Uuid);
    denied(id, action, item) :-
        acts_as(id, subject), within(item, scope), denial(subject, scope, Denial { actions, .. }), action in actions;

    /// Grants pass down to members and contents. So do denials, which beat any grant.
    #[semidet(user, action, item, at)]
    rel may(user: Uuid, action: Action, item: Uuid, at: DateTime<Utc>);
    may(id, action, item, at) :- once granted(id, action, item, at), not denied(id, action, item);
}

/// A check visits only the user's groups and the resource's folders, so this is far more than it needs.
const STEPS_FOR_A_CHECK: u64 = 1_000_000;
const TIME_FOR_A_LISTING: Duration = Duration::from_secs(60);

/// The rules over one snapshot of the rows. It costs O(1) to clone, and threads can share it.
#[derive(Clone)]
pub struct Policy {
    pub facts: Facts,
}

impl Policy {
    /// An unknown user or resource has no access. This is quick enough to call from async code.
    pub fn may(&self, request: &Request) -> Result<bool, Error> {
        let check = query!(&self.facts, || may(request.user, request.action, request.resource, request.at));
        check.dfs().max_steps(STEPS_FOR_A_CHECK).holds()
    }

    /// The memberships, folders and grant that give access, if any do.
    pub fn why(&self, request: &Request) -> Result<Option<Proof>, Error> {
        let check = explain!(&self.facts, || may(request.user, request.action, request.resource, request.at));
        Ok(check.dfs().max_steps(STEPS_FOR_A_CHECK).first()?.map(|((), proof)| proof))
    }

    /// The denial that applies, or the nearest that any grant came, if there is no access.
    pub fn why_not(&self, request: &Request) -> Result<Option<Failure>, Error> {
        let check = why_not!(&self.facts, || may(request.user, request.action, request.resource, request.at));
        check.max_steps(STEPS_FOR_A_CHECK).first()
    }

    /// It tries every user, so it runs on a thread of its own.
    pub fn who_may(self, action: Action, item: Uuid, at: DateTime<Utc>) -> Spawned<User> {
        logic_runtime::spawn(move || {
            query!(&self.facts, |who| user(_id, who), may(_id, action, item, at)).dfs().timeout(TIME_FOR_A_LISTING)
        })
    }

    /// It tries every resource, so it runs on a thread of its own.
    pub fn what_may(self, who: Uuid, action: Action, at: DateTime<Utc>) -> Spawned<Resource> {
        logic_runtime::spawn(move || {
            query!(&self.facts, |item| resource(_id, item), may(who, action, _id, at)).dfs().timeout(TIME_FOR_A_LISTING)
        })
    }
}
