//! Any history of changes to a store and its clones agrees with a plain list for each.

use logic_runtime::prelude::*;
use proptest::prelude::*;

use crate::check;

logic! {
    facts item(group: u8, name: String);
}

type Item = (u8, String);

#[derive(Clone, Debug)]
enum Action {
    /// So many rows, from this number on. Long runs are what readers learn to step over.
    Insert(u8, u8),
    Remove(u8, u8),
    /// Removes the first so many rows of a group, asking for each.
    Drain(u8, u8),
    /// Replaces one row of a group so many times, each under a snapshot or not.
    Update(u8, u8, bool),
    Clone,
    Drop,
    /// Begins a query, which is finished after all other actions.
    Open(u8),
}

const GROUPS: u8 = 3;

fn row(number: u8) -> Item {
    (number % GROUPS, format!("the item {number}"))
}

#[derive(Clone, Default)]
struct Version {
    facts: Facts,
    model: Vec<Item>,
}

impl Version {
    fn insert(&mut self, (group, name): Item) {
        let is_new = !self.model.contains(&(group, name.clone()));
        assert_eq!(self.facts.insert(item(group, name.clone())), is_new);
        self.model.extend(is_new.then_some((group, name)));
    }

    fn remove(&mut self, old: &Item) {
        let removed = self.model.iter().position(|row| row == old).map(|at| self.model.remove(at));
        assert_eq!(self.facts.remove(item(old.0, old.1.clone())), removed.is_some());
    }

    fn names(&self, group: u8) -> (Dfs<String>, Vec<String>) {
        let expected = self.model.iter().filter(|row| row.0 == group).map(|row| row.1.clone());
        (query!(&self.facts, |name| item(group, name)), expected.collect())
    }

    fn remove_first(&mut self, group: u8) {
        let (search, expected) = self.names(group);
        let first = search.first().unwrap();
        assert_eq!(first.as_ref(), expected.first());
        first.into_iter().for_each(|name| self.remove(&(group, name)));
    }

    fn check(&self, number: u8) {
        let (facts, (group, name)) = (&self.facts, row(number));
        assert_eq!(query!(facts, |group, name| item(group, name)).dfs().to_vec().unwrap(), self.model);
        let (search, expected) = self.names(group);
        assert_eq!(search.to_vec().unwrap(), expected);
        assert_eq!(query!(facts, || item(group, name)).dfs().count(), usize::from(expected.contains(&name)));
        assert_eq!(
            query!(facts, || item(_, name)).dfs().count(),
            self.model.iter().filter(|row| row.1 == name).count()
        );
    }
}

fn actions() -> impl Strategy<Value = Vec<(Action, usize, u8)>> {
    let action = (0..13, 0..150u8, 1..100u8).prop_map(|(form, number, count)| match form {
        0..3 => Action::Insert(number, count),
        3 => Action::Insert(number, 1),
        4 | 5 => Action::Remove(number, count / 2),
        6 => Action::Drain(number % GROUPS, count / 3),
        7 => Action::Update(number % GROUPS, count / 4, count % 2 == 0),
        8..11 => Action::Clone,
        11 => Action::Drop,
        _ => Action::Open(number % GROUPS),
    });
    prop::collection::vec((action, any::<usize>(), any::<u8>()), 0..30)
}

#[test]
fn every_version_is_an_ordered_set() {
    let diverged = check(150, actions(), |actions| {
        let (mut versions, mut open) = (vec![Version::default()], Vec::new());
        for (action, choice, probe) in actions {
            let (count, at) = (versions.len(), choice % versions.len());
            let version = &mut versions[at];
            match action {
                Action::Insert(from, count) => (from..from + count).for_each(|number| version.insert(row(number))),
                Action::Remove(from, count) => (from..from + count).for_each(|number| version.remove(&row(number))),
                Action::Drain(group, count) => (0..count).for_each(|_| version.remove_first(group)),
                Action::Update(group, count, is_shared) => {
                    for turn in 0..count {
                        let _snapshot = is_shared.then(|| version.facts.clone());
                        version.remove_first(group);
                        version.insert((group, format!("{turn}")));
                    }
                }
                Action::Clone => versions.extend_from_within(at..=at),
                Action::Drop => versions.truncate((count - 1).max(1)),
                Action::Open(group) => open.push(version.names(group)),
            }
            versions[at.min(versions.len() - 1)].check(probe);
        }
        versions.iter().for_each(|version| (0..GROUPS).for_each(|number| version.check(number)));
        for (search, expected) in open {
            prop_assert_eq!(search.to_vec()?, expected);
        }
        Ok(versions.iter().any(|version| version.model != versions[0].model))
    });
    assert!(diverged > 40, "only {diverged}% had versions that differ");
}
