//! The core of an authorization service: users, nested groups, folders, roles that expire, and denials.
//!
//! `model.rs` has the types, `policy.rs` the rules, `service.rs` the shared state and `load.rs` reads
//! `directory.json`, or the file that is given. This file stands in for the request handlers.

mod load;
mod model;
mod policy;
mod service;

use std::error::Error;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use chrono::{DateTime, Utc};
use logic_runtime::Spawned;

use crate::load::Directory;
use crate::model::{Action, Request, Resource, User};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const NOW: &str = "2030-03-01T09:00:00Z";
const NEXT_YEAR: &str = "2031-03-01T09:00:00Z";

impl Directory {
    fn user(&self, name: &str) -> Result<&User> {
        Ok(self.users.iter().find(|user| &*user.name == name).ok_or_else(|| format!("no user is called {name}"))?)
    }

    fn resource(&self, name: &str) -> Result<&Resource> {
        Ok(self.resources.iter().find(|it| &*it.name == name).ok_or_else(|| format!("no resource is called {name}"))?)
    }

    fn request(&self, user: &str, action: Action, resource: &str, at: &str) -> Result<Request> {
        Ok(Request { user: self.user(user)?.id, action, resource: self.resource(resource)?.id, at: at.parse()? })
    }
}

async fn names<T>(mut listing: Spawned<T>, name: impl Fn(T) -> Arc<str>) -> Result<String> {
    let mut names = Vec::new();
    while let Some(answer) = listing.recv().await {
        names.push(name(answer?));
    }
    Ok(names.join(", "))
}

#[tokio::main]
async fn main() -> Result<()> {
    let sample = || Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/permissions/directory.json");
    let directory = Directory::read(&std::env::args_os().nth(1).map_or_else(sample, PathBuf::from))?;
    let (service, now) = (Arc::new(directory.clone().into_service()), NOW.parse::<DateTime<Utc>>()?);

    println!("May she?");
    for (name, action, item, at) in [
        ("ada", Action::Write, "design.md", NOW),
        ("cleo", Action::Read, "design.md", NOW),
        ("cleo", Action::Write, "design.md", NOW),
        ("ada", Action::Read, "salaries.csv", NOW),
        ("dara", Action::Share, "salaries.csv", NOW),
        ("dara", Action::Share, "salaries.csv", NEXT_YEAR),
    ] {
        let (service, request) = (service.clone(), directory.request(name, action, item, at)?);
        let verdict = tokio::spawn(async move { service.snapshot().may(&request) }).await??;
        println!("  {name} {action:?} {item} at {at}: {}", if verdict { "yes" } else { "no" });
    }

    println!("\nWho may?");
    for (action, item) in [(Action::Read, "handbook.md"), (Action::Write, "runbook.md"), (Action::Read, "salaries.csv")]
    {
        let users = service.snapshot().who_may(action, directory.resource(item)?.id, now);
        println!("  {action:?} {item}: {}", names(users, |user| user.name).await?);
    }

    println!("\nWhat may she?");
    for (name, action) in [("cleo", Action::Read), ("ada", Action::Write)] {
        let resources = service.snapshot().what_may(directory.user(name)?.id, action, now);
        println!("  {name} {action:?}: {}", names(resources, |resource| resource.name).await?);
    }

    let too_late = directory.request("dara", Action::Share, "salaries.csv", NEXT_YEAR)?;
    if let Some(failure) = service.snapshot().why_not(&too_late)? {
        println!("\nWhy may dara not share the salaries next year?\n{failure}");
    }

    let (earlier, request) = (service.snapshot(), directory.request("cleo", Action::Write, "design.md", NOW)?);
    if let Some(failure) = earlier.why_not(&request)? {
        println!("\nWhy may cleo not write the design?\n{failure}");
    }

    let cleo = directory.user("cleo")?;
    service.replace(cleo.clone(), User { groups: directory.user("ada")?.groups.clone(), ..cleo.clone() });
    println!("\nOnce cleo has just ada's groups, may she? {}", service.snapshot().may(&request)?);
    println!("And in the earlier snapshot? {}", earlier.may(&request)?);
    if let Some(proof) = service.snapshot().why(&request)? {
        println!("\nThe first step of why, for an audit log:\n{}", serde_json::to_value(&proof)?["steps"][0]);
    }
    Ok(())
}
