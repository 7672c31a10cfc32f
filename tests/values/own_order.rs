//! A type's own `PartialOrd`.

use std::cmp::Ordering;
use std::collections::{BTreeSet, HashSet};
use std::marker::PhantomData;

use logic_runtime::ErrorKind;
use logic_runtime::lists::{max, member, min, sort};
use logic_runtime::prelude::*;
use proptest::prelude::*;

use crate::case;

/// 1.0-rc1 comes before 1.0, and the build does not count.
#[derive(Logic, Clone, Debug, PartialEq, Eq, Hash)]
struct Version {
    major: u8,
    rc: Option<u8>,
    build: u8,
}

impl Ord for Version {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.major, self.rc.is_none(), self.rc).cmp(&(other.major, other.rc.is_none(), other.rc))
    }
}

impl PartialOrd for Version {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

#[derive(Logic, Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Release(Option<Version>, u8);

/// Each beats another, so this is no order at all.
#[derive(Logic, Clone, Copy, Debug, PartialEq)]
enum Hand {
    Rock,
    Paper,
    Scissors,
}

impl PartialOrd for Hand {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some([Ordering::Equal, Ordering::Greater, Ordering::Less][(3 + *self as usize - *other as usize) % 3])
    }
}

#[derive(Logic, Clone, Debug, PartialEq)]
struct Magnitude(f64);

impl PartialOrd for Magnitude {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        self.0.abs().partial_cmp(&other.0.abs())
    }
}

#[derive(Logic, Debug, PartialEq)]
#[logic(ord)]
struct Descending<T: Copy>(T);

impl<T: Copy + PartialOrd> PartialOrd for Descending<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        other.0.partial_cmp(&self.0)
    }
}

#[derive(Logic, PartialEq)]
#[logic(ord)]
struct Directed<const IS_UP: bool>(u8, PhantomData<()>);

impl<const IS_UP: bool> PartialOrd for Directed<IS_UP> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(if IS_UP { self.0.cmp(&other.0) } else { other.0.cmp(&self.0) })
    }
}

#[derive(Logic, PartialEq, PartialOrd)]
enum Derived {
    Leaf(u8),
    Pair(Box<Derived>, Box<Derived>),
}

#[derive(Logic, PartialEq)]
struct Written(Option<Box<Written>>);

impl PartialOrd for Written {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        other.0.partial_cmp(&self.0)
    }
}

logic! {
    #[table]
    rel distinct<T>(list: Vec<T>, element: T);
    distinct(list, x) :- member(x, list);

    fun doubled(times: u32, tree: Derived) -> Derived;
    doubled(times, tree) = if times == 0 { tree } else { doubled(times - 1, Derived::Pair(tree, tree)) };

    fun nested(times: u32) -> Written;
    nested(times) = if times == 0 { Written(None) } else { Written(Some(nested(times - 1))) };
}

#[test]
fn a_hand_written_order_decides_for_values_that_clauses_build() {
    case!(|rc| max(
        [Version { major: 1, rc: None, build: 0 }, Version { major: 1, rc: Some(1), build: 0 }],
        Version { rc, .. }
    ))
    .gives(["None"]);
    case!(|| Hand::Rock > Hand::Scissors, [Hand::Scissors] > [Hand::Paper], (1, Hand::Paper) > (1, Hand::Rock)).holds();
}

#[test]
fn where_it_has_no_answer_comparisons_fail_and_nan_sorts_last() {
    case!(let nan = f64::NAN; || Magnitude(nan) <= Magnitude(nan) | Magnitude(nan) > Magnitude(1.0)).fails();
    case!(let xs = [-2.0, f64::NAN, 1.0].map(Magnitude); |s| sort(xs, s))
        .gives(["[Magnitude(1.0), Magnitude(-2.0), Magnitude(NaN)]"]);
}

#[test]
fn a_table_takes_answers_with_variables_and_an_order_that_is_none() {
    case!(|x: Open<Magnitude>| distinct([Magnitude(_), Magnitude(-2.0), Magnitude(1.0)], x)).gives([
        "Magnitude(1.0)",
        "Magnitude(-2.0)",
        "Magnitude(_0)",
    ]);
    let mut hands: Vec<_> = (0..90).map(|n| ([Hand::Rock, Hand::Paper, Hand::Scissors][n % 3], n)).collect();
    let forwards = query!(|x| distinct(hands, x)).dfs().to_vec().unwrap();
    hands.reverse();
    assert_eq!((forwards.len(), query!(|x| distinct(hands, x)).bfs().to_vec().unwrap()), (90, forwards));
}

#[test]
fn a_generic_type_has_its_own_order_when_it_says_so() {
    case!(|c| max([Descending('b'), Descending('a')], Descending(c))).gives(["'a'"]);
    case!(let xs = [1.5, 2.5].map(Descending); |s| sort(xs, s)).gives(["[Descending(2.5), Descending(1.5)]"]);
}

#[test]
fn an_order_that_depends_on_erased_arguments_is_an_error() {
    case!(let (a, b) = (Directed::<true>(1, PhantomData), Directed::<false>(1, PhantomData)); || _ == (a, b), a < Directed(2, PhantomData {}))
        .ends_with(ErrorKind::Type, "depends on type arguments");
}

#[derive(Logic, Clone, PartialEq, Eq, PartialOrd, Ord)]
#[logic(via = String)]
struct Digits(u8);

impl From<String> for Digits {
    fn from(text: String) -> Self {
        Self(text.parse().unwrap())
    }
}

impl From<Digits> for String {
    fn from(digits: Digits) -> Self {
        digits.0.to_string()
    }
}

#[test]
fn a_derived_order_is_rusts_even_where_a_fields_term_has_another() {
    /// It does not say `#[logic(ord)]`.
    #[derive(Logic, PartialEq)]
    struct Silent<T>(T);

    impl<T: PartialOrd> PartialOrd for Silent<T> {
        fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
            other.0.partial_cmp(&self.0)
        }
    }

    #[derive(Logic, PartialEq, PartialOrd)]
    struct Outer(Option<Digits>, Vec<Silent<u8>>, Option<Box<Self>>);

    case!(|| Outer(Some("9"), [], None) < Outer(Some("10"), [], None)).holds();
    case!(|| Outer(None, [Silent(2)], None) < Outer(None, [Silent(1)], None)).holds();
    // By itself, a type with a `via` has the order of what it goes by.
    case!(let set = BTreeSet::from([Digits(9), Digits(10)]); |text| text in set).gives([r#""10""#, r#""9""#]);
}

#[test]
fn only_a_hand_written_order_needs_the_values() {
    case!(|| doubled(5000, Derived::Leaf(1)) < doubled(5000, Derived::Leaf(2))).holds();
    case!(|| nested(5000) < nested(1)).ends_with(ErrorKind::DepthLimit, "max_depth");
}

fn release() -> impl Strategy<Value = Release> {
    let version =
        (0..2_u8, prop::option::of(0..2_u8), 0..2_u8).prop_map(|(major, rc, build)| Version { major, rc, build });
    (prop::option::weighted(0.9, version), 0..2_u8).prop_map(|(version, n)| Release(version, n))
}

proptest! {
    #![proptest_config(crate::common::seeded(300))]

    #[test]
    fn everything_that_orders_agrees_with_rust(all in prop::collection::vec(release(), 2..12)) {
        let (a, b) = (&all[0], &all[1]);
        prop_assert_eq!([query!(|| a < b).dfs().holds()?, query!(|| a >= b).dfs().holds()?], [a < b, a >= b]);
        let mut sorted = all.clone();
        sorted.sort();
        let expected = (sorted.clone(), all.iter().min().unwrap().clone(), all.iter().max().unwrap().clone());
        prop_assert_eq!(query!(|s, least, greatest| sort(all, s), min(all, least), max(all, greatest)).dfs().to_vec()?, [expected]);

        let tabled = query!(|x| distinct(all, x)).dfs().to_vec()?;
        prop_assert!(tabled.is_sorted() && tabled == query!(|x| distinct(sorted, x)).dfs().to_vec()?);
        let versions: HashSet<Version> = all.iter().filter_map(|release| release.0.clone()).collect();
        let (found, mut tree) = (query!(|v| v in versions).dfs().to_vec()?, BTreeSet::new());
        tree.extend(versions.clone());
        prop_assert!(found.is_sorted() && found.len() == versions.len());
        prop_assert_eq!(query!(|v| v in tree).dfs().to_vec()?, Vec::from_iter(tree));
    }
}
