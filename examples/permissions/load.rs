//! Reads a directory of users, resources and rights from JSON.
//!
//! Every id must be declared, because a mistyped denial would silently deny nothing.

use std::collections::HashSet;
use std::error::Error;
use std::path::Path;

use serde::Deserialize;
use uuid::Uuid;

use super::model::{Denial, Grant, Group, Resource, User};
use super::service::Service;

#[derive(Deserialize, Clone)]
#[serde(deny_unknown_fields)]
pub struct Directory {
    pub users: Vec<User>,
    pub groups: Vec<Group>,
    pub resources: Vec<Resource>,
    pub grants: Vec<Grant>,
    pub denials: Vec<Denial>,
}

impl Directory {
    pub fn read(path: &Path) -> Result<Self, String> {
        let read = || -> Result<Self, Box<dyn Error>> {
            let text = std::fs::read_to_string(path)?;
            let directory: Self = serde_json::from_str(text.trim_start_matches('\u{feff}'))?;
            directory.check_ids()?;
            Ok(directory)
        };
        read().map_err(|error| format!("{}: {error}", path.display()))
    }

    pub fn into_service(self) -> Service {
        let service = Service::default();
        self.users.into_iter().for_each(|user| service.add(user));
        self.groups.into_iter().for_each(|group| service.add(group));
        self.resources.into_iter().for_each(|resource| service.add(resource));
        self.grants.into_iter().for_each(|grant| service.add(grant));
        self.denials.into_iter().for_each(|denial| service.add(denial));
        service
    }

    fn check_ids(&self) -> Result<(), String> {
        let groups = declared(self.groups.iter().map(|group| group.id))?;
        let subjects = declared(self.users.iter().map(|user| user.id).chain(groups.iter().copied()))?;
        let resources = declared(self.resources.iter().map(|resource| resource.id))?;

        let memberships =
            self.users.iter().map(|user| &user.groups).chain(self.groups.iter().map(|group| &group.groups));
        memberships.flatten().try_for_each(|&id| find(id, &groups, "group"))?;
        self.resources
            .iter()
            .filter_map(|resource| resource.folder)
            .try_for_each(|id| find(id, &resources, "resource"))?;
        let grants = self.grants.iter().map(|grant| (grant.subject, grant.resource));
        let denials = self.denials.iter().map(|denial| (denial.subject, denial.resource));
        grants.chain(denials).try_for_each(|(subject, resource)| {
            find(subject, &subjects, "user or group")?;
            find(resource, &resources, "resource")
        })
    }
}

fn declared(ids: impl Iterator<Item = Uuid>) -> Result<HashSet<Uuid>, String> {
    let mut all = HashSet::new();
    for id in ids {
        if !all.insert(id) {
            return Err(format!("the id {id} is declared twice"));
        }
    }
    Ok(all)
}

fn find(id: Uuid, known: &HashSet<Uuid>, kind: &str) -> Result<(), String> {
    if known.contains(&id) { Ok(()) } else { Err(format!("no {kind} has the id {id}")) }
}
