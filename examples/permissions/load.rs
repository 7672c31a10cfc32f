//! Reads a policy's rows from CSV files.
//!
//! Every name must be declared, because a misspelt denial would silently deny nothing.

use std::collections::HashSet;
use std::path::Path;

use logic_runtime::Facts;

use crate::policy::{Action, Policy, Role, deny, grant, inside, member, resource, user};

pub fn load(folder: &Path) -> Result<Policy, String> {
    let mut facts = Facts::new();
    let (mut subjects, mut groups, mut resources) = (Names::default(), Names::default(), Names::default());

    each_row(&folder.join("subjects.csv"), ["name", "kind"], |[name, kind]| {
        subjects.declare(name)?;
        match kind {
            "user" => facts.extend([user(name.to_owned())]),
            "group" => groups.declare(name)?,
            _ => return Err(format!("unknown kind {kind:?}")),
        }
        Ok(())
    })?;
    each_row(&folder.join("members.csv"), ["subject", "group"], |[subject, group]| {
        facts.insert(member(subjects.find(subject)?, groups.find(group)?));
        Ok(())
    })?;
    // A folder's row comes before those of its contents.
    each_row(&folder.join("resources.csv"), ["name", "folder"], |[name, parent]| {
        if !parent.is_empty() {
            facts.insert(inside(name.to_owned(), resources.find(parent)?));
        }
        facts.insert(resource(name.to_owned()));
        resources.declare(name)
    })?;
    each_row(&folder.join("grants.csv"), ["subject", "role", "resource"], |[subject, name, item]| {
        facts.insert(grant(subjects.find(subject)?, role(name)?, resources.find(item)?));
        Ok(())
    })?;
    each_row(&folder.join("denials.csv"), ["subject", "action", "resource"], |[subject, name, item]| {
        facts.insert(deny(subjects.find(subject)?, action(name)?, resources.find(item)?));
        Ok(())
    })?;
    Ok(Policy { facts })
}

fn role(name: &str) -> Result<Role, String> {
    match name {
        "viewer" => Ok(Role::Viewer),
        "editor" => Ok(Role::Editor),
        "owner" => Ok(Role::Owner),
        _ => Err(format!("unknown role {name:?}")),
    }
}

fn action(name: &str) -> Result<Action, String> {
    match name {
        "read" => Ok(Action::Read),
        "write" => Ok(Action::Write),
        "share" => Ok(Action::Share),
        _ => Err(format!("unknown action {name:?}")),
    }
}

#[derive(Default)]
struct Names(HashSet<String>);

impl Names {
    fn declare(&mut self, name: &str) -> Result<(), String> {
        if self.0.insert(name.to_owned()) { Ok(()) } else { Err(format!("{name:?} is declared twice")) }
    }

    fn find(&self, name: &str) -> Result<String, String> {
        self.0.get(name).cloned().ok_or_else(|| format!("{name:?} is not declared for this column"))
    }
}

/// Hands `take` each row below the header. An error names the file and the line.
fn each_row<const N: usize>(
    path: &Path,
    header: [&str; N],
    mut take: impl FnMut([&str; N]) -> Result<(), String>,
) -> Result<(), String> {
    let unreadable = |error: csv::Error| format!("{}: {error}", path.display());
    let mut reader = csv::ReaderBuilder::new().trim(csv::Trim::All).from_path(path).map_err(unreadable)?;
    if !reader.headers().map_err(unreadable)?.iter().eq(header) {
        return Err(format!("{}:1: the header must be {}", path.display(), header.join(",")));
    }
    for row in reader.records() {
        // The reader rejects a row that is not as wide as the header.
        let row = row.map_err(unreadable)?;
        let line = row.position().map_or(0, csv::Position::line);
        take(std::array::from_fn(|column| &row[column])).map_err(|why| format!("{}:{line}: {why}", path.display()))?;
    }
    Ok(())
}
