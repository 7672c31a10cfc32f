//! Every supported type comes back from a query, a fact and a table as it went in, and compares as in Rust.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::fmt::Debug;
use std::marker::PhantomData;
use std::net::IpAddr;
use std::num::NonZero;
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use logic_runtime::prelude::*;
use logic_runtime::search::{BreadthFirst, DepthFirst, Diagonal, Interleaved, IterativeDeepening};
use proptest::collection::{btree_map, btree_set, hash_map, hash_set, vec};
use proptest::prelude::*;
use proptest::test_runner::TestRunner;

logic! {
    #[table]
    rel distinct<T>(list: Vec<T>, element: T);
    distinct(list, x) :- x in list;

    rel related<T>(a: T, b: T, how: char);
    related(a, a, '=');
    related(a, b, '!') :- a != b;

    rel ordered<T>(a: T, b: T, how: char);
    ordered(a, b, '<') :- a < b;
    ordered(a, b, '>') :- a > b;
    ordered(a, b, '=') :- a <= b, a >= b;
}

/// Tries `property` on pairs of values, of which some are equal.
fn check<T: Clone + Debug>(values: impl Strategy<Value = T>, property: impl Fn(T, T) -> Result<(), TestCaseError>) {
    let cases = std::env::var("PROPERTY_CASES").map_or(60, |text| text.parse().expect("a number of cases"));
    let pairs = (&values, &values, prop::bool::weighted(0.2));
    let result = TestRunner::new(crate::common::seeded(cases))
        .run(&pairs, |(a, b, is_twin)| property(a.clone(), if is_twin { a } else { b }));
    result.unwrap_or_else(|failure| panic!("{failure}"));
}

/// The answers about two terms, which every strategy must agree on.
fn answers(a: &Term, b: &Term, is_ordered: bool) -> Result<(Vec<Term>, String), TestCaseError> {
    fn under<S: Search>(a: &Term, b: &Term, is_ordered: bool) -> Result<(Vec<Term>, String), TestCaseError> {
        let tabled: Answers<S, _> = query!(|all| all == [_x for distinct([a, b], _x)]);
        let hows: Answers<S, Vec<char>> =
            query!(|hows| hows == [_how for related(a, b, _how) | is_ordered == true, ordered(a, b, _how)]);
        Ok((tabled.to_vec()?.concat(), hows.to_vec()?.concat().into_iter().collect()))
    }
    let first = under::<DepthFirst>(a, b, is_ordered)?;
    for other in [under::<Diagonal>, under::<BreadthFirst>, under::<IterativeDeepening>, under::<Interleaved>] {
        prop_assert_eq!(&other(a, b, is_ordered)?, &first);
    }
    Ok(first)
}

/// `order` is Rust's for the two values, if their type has one.
fn agrees<T: Logic + Debug + PartialEq>(a: T, b: T, order: Option<Option<Ordering>>) -> Result<(), TestCaseError> {
    let (tabled, hows) = answers(&Term::new(&a)?, &Term::new(&b)?, order.is_some())?;
    let sign = order.flatten().map(|order| ['<', '=', '>'][(order as isize + 1) as usize]);
    prop_assert_eq!(hows, [if a == b { '=' } else { '!' }].into_iter().chain(sign).collect::<String>());
    let tabled: Vec<T> = tabled.iter().map(Term::to).collect::<Result<_, _>>()?;
    match order.flatten() {
        _ if a == b => prop_assert_eq!(tabled, [a]),
        Some(Ordering::Less) => prop_assert_eq!(tabled, [a, b]),
        Some(Ordering::Greater) => prop_assert_eq!(tabled, [b, a]),
        _ => prop_assert!(tabled.len() == 2 && tabled.contains(&a) && tabled.contains(&b)),
    }
    Ok(())
}

macro_rules! types {
    ($order:expr; $($name:ident: $type:ty = $values:expr;)*) => {$(
        #[test]
        fn $name() {
            #[derive(Logic, Debug, PartialEq)]
            struct Holder {
                value: $type,
            }

            logic! {
                facts stored(value: $type, holder: Holder);
            }

            check($values, |a: $type, b: $type| {
                let copy: Dfs<$type> = query!(|x| x == a);
                prop_assert_eq!(copy.to_vec()?, std::slice::from_ref(&a));
                let facts: Facts = [&a, &b].map(|x| stored(x.clone(), Holder { value: x.clone() })).into_iter().collect();
                let found = query!(&facts, |x: $type, holder| stored(b, holder), holder == Holder { value: x });
                prop_assert_eq!(found.dfs().to_vec()?, [(b.clone(), Holder { value: b.clone() })]);
                let order: fn(&$type, &$type) -> Option<Option<Ordering>> = $order;
                let order = order(&a, &b);
                agrees(a, b, order)
            });
        }
    )*};
}

fn text() -> impl Strategy<Value = String> {
    "(aaaaaa)?[\0aé]{0,4}"
}

fn list() -> impl Strategy<Value = Vec<i8>> {
    vec(-1..2_i8, 0..4)
}

/// Integers of every size.
fn wide() -> impl Strategy<Value = u128> {
    (any::<u128>(), prop_oneof![Just(0), 0..128_u32]).prop_map(|(bits, shift)| bits >> shift)
}

/// On both sides of the epoch.
fn time() -> impl Strategy<Value = SystemTime> {
    (0..4_000_000_000_u64)
        .prop_map(|nanos| SystemTime::UNIX_EPOCH - Duration::from_secs(2) + Duration::from_nanos(nanos))
}

#[derive(Logic, Clone, Debug, PartialEq, Eq, Hash, PartialOrd)]
#[logic(opaque)]
struct Backwards(std::cmp::Reverse<u8>);

#[derive(Logic, Clone, Debug, PartialEq, PartialOrd)]
struct Converted {
    #[logic(opaque)]
    first: std::cmp::Reverse<u8>,
    #[logic(via = u32)]
    second: std::net::Ipv4Addr,
    #[logic(skip)]
    third: (),
}

types! { |a, b| Some(a.partial_cmp(b));
    small_integers: (i8, u16, i32, usize) = any::<(i8, u16, i32, usize)>();
    integers: (i64, u64) = any::<(i64, u64)>();
    signed: i128 = wide().prop_map(u128::cast_signed);
    unsigned: u128 = wide();
    non_zero: (NonZero<i8>, NonZero<u128>) = (prop_oneof![-1..0_i8, 1..2_i8], wide()).prop_map(|(a, b)| (a.try_into().unwrap(), (b | 1).try_into().unwrap()));
    singles: f32 = any::<f32>();
    doubles: f64 = any::<f64>();
    scalars: Result<Option<bool>, char> = any::<Result<Option<bool>, char>>();
    string: String = text();
    boxed_text: Box<str> = text().prop_map_into();
    counted_text: Rc<str> = text().prop_map_into();
    shared_text: Arc<str> = text().prop_map_into();
    borrowed_text: Cow<'static, str> = text().prop_map_into();
    array: [Option<Arc<str>>; 2] = prop::array::uniform(prop::option::of(text().prop_map_into()));
    boxed_slice: Box<[i8]> = list().prop_map_into();
    shared_slice: Arc<[i8]> = list().prop_map_into();
    deque: VecDeque<i8> = list().prop_map_into();
    tree_set: BTreeSet<BTreeSet<String>> = btree_set(btree_set(text(), 0..3), 0..3);
    tree_map: BTreeMap<Vec<i8>, f32> = btree_map(list(), any::<f32>(), 0..3);
    duration: Duration = prop_oneof![any::<Duration>(), Just(Duration::MAX), (0..9_u64).prop_map(Duration::from_nanos)];
    system_time: SystemTime = prop_oneof![any::<SystemTime>(), time()];
    address: IpAddr = any::<IpAddr>();
    path: PathBuf = "[a/.-]{0,5}".prop_map_into();
    ordering: Ordering = any::<Ordering>();
    marker: PhantomData<str> = Just(PhantomData);
    opaque_type: Backwards = (0..4_u8).prop_map(|n| Backwards(std::cmp::Reverse(n)));
    converted_fields: Converted = (0..2_u8, any::<u32>()).prop_map(|(a, b)| Converted { first: std::cmp::Reverse(a), second: b.into(), third: () });
}

types! { |_, _| None;
    hashed_set: HashSet<Arc<str>> = hash_set(text().prop_map_into(), 0..4);
    with_hasher: HashSet<u8, std::hash::BuildHasherDefault<std::hash::DefaultHasher>> = vec(0..4_u8, 0..4).prop_map(HashSet::from_iter);
    hashed_map: HashMap<u128, HashSet<Vec<i8>>> = hash_map(wide(), hash_set(list(), 0..3), 0..3);
}

types! { |a, b| Some((**a).partial_cmp(b));
    opaque: Opaque<(i16, u128)> = (-1..1_i16, wide()).prop_map(Opaque::new);
}

#[cfg(feature = "integrations")]
mod with_features {
    use chrono::{DateTime, NaiveDate, Utc};
    use uuid::Uuid;

    use super::*;

    fn moment() -> impl Strategy<Value = DateTime<Utc>> {
        let leap_second = (0..2_000_000_000_u32).prop_map(|nanos| DateTime::from_timestamp(-1, nanos).unwrap());
        let ends = prop_oneof![Just(DateTime::<Utc>::MIN_UTC), Just(DateTime::<Utc>::MAX_UTC)];
        prop_oneof![any::<i64>().prop_map(DateTime::from_timestamp_nanos), leap_second, ends]
    }

    types! { |a, b| Some(a.partial_cmp(b));
        uuid: Uuid = wide().prop_map(Uuid::from_u128);
        date_time: DateTime<Utc> = moment();
        date: NaiveDate = moment().prop_map(|moment| moment.date_naive());
    }
}
