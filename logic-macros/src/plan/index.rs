//! The places in a large relation's heads by which its clauses are looked up.

use std::collections::HashSet;

use super::principal::{Principal, is_same_place, shape};
use super::select::{Place, Test, arguments};
use super::unit::Body;
use super::{Form, Part};

/// With fewer different keys, testing each clause in turn is as quick.
const MIN_KEYS: usize = 8;
/// How many places are compared. The rules of a large relation may test very many.
const MAX_PLACES: usize = 64;

/// One index, as one part of its relation sees it.
#[derive(Clone)]
pub struct Lookup {
    /// Which of the relation's indexes it is, and which of its parts this is.
    pub number: usize,
    pub part: usize,
    /// `None` if no rule of this part tests it.
    pub place: Option<Place>,
    pub argument: usize,
    /// For each rule but the one that goes to the next part, its test of the place.
    pub keys: Vec<Option<Test>>,
}

/// Gives each part its lookups: of the place that tells most clauses apart, and of the best in another argument.
/// Returns how many indexes the relation has.
pub(super) fn add_to(parts: &mut [Part<'_>]) -> usize {
    let places = best_places(&parts.iter().flat_map(guards).flatten().collect::<Vec<_>>());
    for (at, part) in parts.iter_mut().enumerate() {
        let lookup = |(number, (place, argument)): (usize, &(Place, usize))| {
            let is_key = |test: &&Test| shape(test).is_some_and(|(tested, ..)| is_same_place(tested, place));
            let keys: Vec<Option<Test>> = guards(part).map(|guard| guard.iter().find(is_key).cloned()).collect();
            // A place names types, which each part infers for itself.
            let place = keys.iter().flatten().find_map(shape).map(|(place, ..)| place.clone());
            Lookup { number, part: at, place, argument: *argument, keys }
        };
        let lookups = places.iter().enumerate().map(lookup).collect();
        if let Form::Code(unit) = &mut part.form
            && let Body::Rules(rules) = &mut unit.procs[0].1
        {
            rules.lookups = lookups;
        }
    }
    places.len()
}

fn guards<'p>(part: &'p Part<'_>) -> impl Iterator<Item = &'p [Test]> {
    let body = if let Form::Code(unit) = &part.form { Some(&unit.procs[0].1) } else { None };
    let rules =
        body.into_iter().flat_map(|body| if let Body::Rules(planned) = body { &planned.rules[..] } else { &[] });
    rules.map(|rule| &rule.guard[..]).filter(|guard| *guard != [Test::NextPartMayMatch])
}

/// Each with the argument that it is in.
fn best_places(tests: &[&Test]) -> Vec<(Place, usize)> {
    let mut found: Vec<(&Place, usize, HashSet<Principal<'_>>)> = Vec::new();
    for test in tests {
        let Some((place, key, _)) = shape(test).filter(|(place, ..)| !place.is_calculated()) else { continue };
        if let Some((.., keys)) = found.iter_mut().find(|(known, ..)| is_same_place(known, place)) {
            keys.insert(key);
        } else if found.len() < MAX_PLACES {
            found.extend(arguments(test).first().map(|&argument| (place, argument, HashSet::from([key]))));
        }
    }
    found.retain(|(.., keys)| keys.len() >= MIN_KEYS);
    found.sort_by_key(|(.., keys)| std::cmp::Reverse(keys.len()));
    let Some(best) = found.first() else { return Vec::new() };
    let other = found.iter().find(|(_, argument, _)| *argument != best.1);
    [best].into_iter().chain(other).map(|&(place, argument, _)| (place.clone(), argument)).collect()
}
