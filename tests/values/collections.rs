//! Sets and maps.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::sync::Arc;

use logic_runtime::lists::append;
use logic_runtime::prelude::*;
use logic_runtime::{ErrorKind, View};
use proptest::prelude::*;

use crate::case;
use crate::common::{on_small_stack, scaled};

#[derive(Logic, Debug)]
struct Team {
    members: HashSet<Arc<str>>,
    quotas: BTreeMap<String, u32>,
}

fn team() -> Team {
    Team { members: ["eve", "ann", "bob"].map(Arc::from).into(), quotas: [("ann".into(), 3), ("eve".into(), 9)].into() }
}

logic! {
    facts stored(set: HashSet<u64>);

    rel quota(team: Team, name: String, quota: u32);
    quota(Team { members, quotas }, name, quota) :- name in members, (name, quota) in quotas;

    rel has<T>(set: BTreeSet<T>, element: T);
    has(set, x) :- x in set;

    rel waits(team: Team, name: String);
    waits(team, name) :- name in members, team == Team { members, .. };

    fun members(team: Team) -> HashSet<String>;
    members(Team { members, .. }) = members;

    lazy fun two() -> u8;
    two() = 2;

    rel untyped(element, container);
    untyped(x, container) :- x in container;

    #[table]
    rel visits(set: HashSet<u64>, n: u64);
    visits(_, 0);
    visits(set, n) :- n > 0, n in set, visits(set, n - 1);
}

#[test]
fn in_gives_the_entries_ascending() {
    case!(let t = team(); |name, n| quota(t, name, n)).gives([r#"("ann", 3)"#, r#"("eve", 9)"#]);
    case!(let t = team(); |name| name in members(t)).gives([r#""ann""#, r#""bob""#, r#""eve""#]);
    case!(let t = team(); |name| waits(t, name), name > "bob").gives([r#""eve""#]);
    case!(let map = HashMap::from([(2, 'b'), (-1, 'a')]); |entry| entry in map).gives(["(-1, 'a')", "(2, 'b')"]);
    case!(let set = BTreeSet::from([(1, 'a'), (2, 'b'), (1, 'c')]); |c| has(set, (1, c))).gives(["'a'", "'c'"]);
    case!(let set = Arc::new(HashSet::from(["b", "a"])); |text| text in set).gives([r#""a""#, r#""b""#]);
    case!(let sets = [HashSet::from([2, 1]), HashSet::new()]; |n| n in _set, _set in sets).gives([1, 2]);
    case!(let map = HashMap::from([("a", 1), ("b", 2)]); |n| ("b", n) in map).gives([2]);
    case!(let set = HashSet::from([1, 2]); |n: Term| untyped(n, set)).gives([1, 2]);
}

#[test]
fn the_element_says_how_to_read_a_list_that_comes_later() {
    case!(|x: Term| x in _xs, _xs == [1, "a"]).gives(["1", r#""a""#]);
    case!(|word: Vec<char>| word in _words, append(["ab"], [], _words)).gives(["['a', 'b']"]);
}

#[test]
fn in_works_with_the_other_forms() {
    case!(let set = BTreeSet::from([1_u8, 2]); || two() in set).holds();
    case!(let set = HashSet::from([1, 3]); |n| not n in set, n in 1..=3).gives([2]);
    case!(let set = HashSet::from([1, 3]); |n: Open<i64>| refute n in set).gives(["_0 where _0 != 1, _0 != 3"]);
    case!(let set = HashSet::from([1, 3, 5]); |n, all| n != 1, once n in set, all == [_m for _m in set])
        .gives(["(3, [1, 3, 5])"]);
    case!(|n| (_set: HashSet<u8>) == { [3, 1].into() }, n in _set).gives([1, 3]);
}

#[test]
fn a_known_key_is_one_step_wherever_the_set_is_kept() {
    let size = scaled(50_000) as u64;
    let set: HashSet<u64> = (0..size).collect();
    let map: HashMap<String, u64> = set.iter().map(|n| (format!("the key {n}"), *n)).collect();
    let facts: Facts = [stored(set.clone())].into_iter().collect();
    // Copying or hashing it for each call would meet the limit on memory.
    let each = query!(&facts, |sets| sets == [_set for _n in 0..size, stored(_set), _n in _set], sets == []);
    assert_eq!(each.dfs().max_steps(4 * size).max_memory(32 << 20).holds(), Ok(false));
    assert_eq!(query!(|| visits(set, size - 1)).dfs().max_steps(4 * size).max_memory(256 << 20).holds(), Ok(true));
    assert_eq!(query!(|n| ("the key 7", n) in map, not ("no key", _) in map).dfs().max_steps(3).to_vec(), Ok(vec![7]));
}

#[test]
fn a_term_shows_them_as_debug_does() {
    let term = Term::new(&(HashSet::from([2, 1]), BTreeMap::from([('a', BTreeSet::<u8>::new())]))).unwrap();
    assert_eq!(term.to_string(), "({1, 2}, {'a': {}})");
    let View::Tuple([set, map]) = term.view() else { panic!("{term}") };
    assert_eq!(set.view(), View::Set(&[1.into(), 2.into()]));
    assert!(matches!(map.view(), View::Map([_])));
    assert_eq!(set.to::<BTreeSet<u8>>(), Ok([1, 2].into()));
    assert_eq!(set.to::<Vec<u8>>().unwrap_err().to_string(), "expected `Vec<u8>`, found `{1, 2}`");
}

#[test]
fn a_set_cannot_hold_a_variable() {
    let variable = query!(|t: Term| t == [_]).dfs().first().unwrap().unwrap();
    assert_eq!(Term::new(&HashSet::from([variable])).unwrap_err().kind(), ErrorKind::Type);
}

#[test]
fn the_sets_that_rust_blocks_make_count_against_the_memory_limit() {
    let hoard = query!(|| _ == [_set for _n in 0..1000_u64, (_set: BTreeSet<u64>) == { (_n.._n + 1000).collect() }]);
    assert_eq!(hoard.dfs().max_memory(4 << 20).holds().unwrap_err().kind(), ErrorKind::MemoryLimit);
    let garbage = query!(|| _n in 0..1000_u64, (_set: BTreeSet<u64>) == { (_n.._n + 1000).collect() }, 2000 in _set);
    assert_eq!(garbage.dfs().max_memory(4 << 20).holds(), Ok(false));
}

#[derive(Logic, PartialEq, Eq, PartialOrd, Ord)]
struct Nest(BTreeSet<Nest>);

#[test]
fn deeply_nested_sets_need_no_stack() {
    on_small_stack(|| {
        let depth = scaled(50_000);
        let mut nest = (0..depth).fold(Nest([].into()), |inner, _| Nest([inner].into()));
        let term =
            query!(|t: Term| t == nest, _a == nest, _b == nest, _a == _b, _a <= _b).dfs().first().unwrap().unwrap();
        assert_eq!(term.to_string().matches('{').count(), depth + 1);
        assert_eq!(term, Term::new(&nest).unwrap());
        // Rust would drop it by recursion.
        while let Some(inner) = nest.0.pop_first() {
            nest = inner;
        }
    });
}

/// Its hash tells nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Colliding(u8);

impl std::hash::Hash for Colliding {
    fn hash<H: std::hash::Hasher>(&self, _: &mut H) {}
}

proptest! {
    #![proptest_config(crate::common::seeded(200))]

    #[test]
    fn sets_built_in_different_orders_are_equal(
        (first, second) in prop::collection::vec((0..9_u8, "[ab]{0,9}"), 0..12).prop_flat_map(|all| (Just(all.clone()), Just(all).prop_shuffle())),
    ) {
        let build = |entries: &[(u8, String)]| {
            let set: HashSet<_> = entries.iter().cloned().collect();
            let map: HashMap<_, _> = entries.iter().map(|entry| (entry.clone(), set.clone())).collect();
            (set, map, entries.iter().map(|entry| Opaque::new(Colliding(entry.0))).collect::<HashSet<_>>())
        };
        let (a, b, fewer) = (build(&first), build(&second), build(&second[second.len().min(1)..]));
        prop_assert!(query!(|| a == b, not a != b).dfs().holds()?);
        prop_assert_eq!(query!(|| a.2 == fewer.2).dfs().holds()?, a.2 == fewer.2);
        prop_assert_eq!(Term::new(&a.1)?.to_string(), Term::new(&b.1)?.to_string());
    }

    #[test]
    fn in_agrees_with_rusts_look_up(map in prop::collection::hash_map(prop::collection::vec(0..3_u8, 0..3), any::<i64>(), 0..9), key in prop::collection::vec(0..3_u8, 0..3)) {
        prop_assert_eq!(query!(|value| (key, value) in map).dfs().first()?, map.get(&key).copied());
        let ascending = Vec::from_iter(BTreeMap::from_iter(map.clone()));
        prop_assert_eq!(query!(|k, v| (k, v) in map).dfs().to_vec()?, ascending);
    }
}
