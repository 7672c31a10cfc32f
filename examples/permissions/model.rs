//! The service's own types. serde reads them and the rules match on them, as they are.

use std::collections::{BTreeSet, HashSet};
use std::sync::Arc;

use chrono::{DateTime, Utc};
use logic_runtime::Logic;
use serde::{Deserialize, Serialize};
use uuid::Uuid;

#[derive(Logic, Serialize, Deserialize, Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[serde(rename_all = "lowercase")]
pub enum Action {
    Read,
    Write,
    Share,
}

#[derive(Logic, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(rename_all = "lowercase")]
pub enum Role {
    Viewer,
    Editor,
    Owner,
}

#[derive(Logic, Serialize, Deserialize, Debug, Clone)]
#[serde(deny_unknown_fields)]
pub struct User {
    pub name: Arc<str>,
    pub id: Uuid,
    pub groups: HashSet<Uuid>,
    /// No rule needs it, and no proof may show it.
    #[logic(skip)]
    pub password_hash: String,
}

#[derive(Logic, Serialize, Deserialize, Debug, Clone)]
#[serde(deny_unknown_fields)]
pub struct Group {
    pub name: Arc<str>,
    pub id: Uuid,
    /// The groups that this one is in.
    pub groups: HashSet<Uuid>,
}

/// A file or a folder.
#[derive(Logic, Serialize, Deserialize, Debug, Clone)]
#[serde(deny_unknown_fields)]
pub struct Resource {
    pub name: Arc<str>,
    pub id: Uuid,
    pub folder: Option<Uuid>,
}

/// A subject is a user or a group.
#[derive(Logic, Serialize, Deserialize, Debug, Clone)]
#[serde(deny_unknown_fields)]
pub struct Grant {
    pub subject: Uuid,
    pub role: Role,
    pub resource: Uuid,
    pub expires: Option<DateTime<Utc>>,
}

#[derive(Logic, Serialize, Deserialize, Debug, Clone)]
#[serde(deny_unknown_fields)]
pub struct Denial {
    pub subject: Uuid,
    pub actions: BTreeSet<Action>,
    pub resource: Uuid,
}

#[derive(Serialize, Deserialize, Debug, Clone)]
pub struct Request {
    pub user: Uuid,
    pub action: Action,
    pub resource: Uuid,
    pub at: DateTime<Utc>,
}
