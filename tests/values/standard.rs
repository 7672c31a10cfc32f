//! Text, sequences, times and the other types of the standard library.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::collections::VecDeque;
use std::marker::PhantomData;
use std::net::IpAddr;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use logic_runtime::lists::{append, member};
use logic_runtime::prelude::*;
use logic_runtime::{ErrorKind, View};

use crate::case;

type Name = Arc<str>;
type Tags = Vec<Name>;

#[derive(Logic, Debug)]
struct Profile {
    name: Name,
    title: Cow<'static, str>,
    tags: Tags,
    place: [i32; 2],
    visits: VecDeque<Box<str>>,
    scores: Arc<[u8]>,
}

#[derive(Logic, Debug)]
struct Id<T>(u32, PhantomData<T>);

logic! {
    rel profile(profile: Profile);
    profile(Profile { name: "ann", title: "dr", tags: ["a", "b"], place: [1, 2], visits: ["c"], scores: [] });

    rel text(profile: Profile, text: String);
    text(Profile { name, title, tags, visits, .. }, text) :- append(tags, visits, more), text in [name, title, ..more];

    rel shout(name: Name, loud: Rc<str>);
    shout(name, { name.to_uppercase() });

    rel swapped<T>(pair: [T; 2], swapped: Box<[T]>);
    swapped([a, b], [b, a]);

    rel ordering(a: Duration, b: Duration, order: Ordering);
    ordering(a, b, Ordering::Less) :- a < b;
    ordering(a, a, Ordering::Equal);
    ordering(a, b, Ordering::Greater) :- a > b;
}

#[test]
fn shared_text_is_a_string_and_every_sequence_a_list() {
    let shown = r#"Profile { name: "ann", title: "dr", tags: ["a", "b"], place: [1, 2], visits: ["c"], scores: [] }"#;
    case!(|p| profile(p)).gives([shown]);
    case!(|t| profile(_p), text(_p, t)).gives(["ann", "dr", "a", "b", "c"].map(|text| format!("{text:?}")));
    case!(let name = Name::from("ann"); |loud: Name| shout(name, loud)).gives([r#""ANN""#]);
    case!(|name: Name| name == "ann", shout(name, "ANN"), (_tags: Tags) == [name], member("ann", _tags))
        .gives([r#""ann""#]);
    case!(let queue = VecDeque::from([1, 2]); |pair: [u8; 2]| swapped(queue, pair)).gives(["[2, 1]"]);
    case!(|tag| profile(_p), tag in { _p.tags }, shout(tag, "B")).gives([r#""b""#]);
}

#[test]
fn a_captured_array_or_shared_text_has_its_type_in_clauses() {
    let (grid, name) = ([[1_u8, 2], [3, 4]], Name::from("ann"));
    let found = query!(|rows, text| rows == grid, text == name).dfs().first().unwrap().unwrap();
    assert_eq!(std::any::type_name_of_val(&found), std::any::type_name::<(Vec<Vec<u8>>, String)>());
}

#[test]
fn an_array_of_the_wrong_length_is_a_type_error() {
    case!(|pair: [u8; 2]| pair == [1, 2, 3]).ends_with(ErrorKind::Type, "expected `[u8; 2]`, found `[1, 2, 3]`");
    case!(|p| p == Profile { name: "", title: "", tags: [], place: [], visits: [], scores: [] })
        .ends_with(ErrorKind::Type, "[i32; 2]");
}

#[test]
fn orderings_and_markers_have_their_constructors() {
    case!(let (a, b) = (Duration::from_millis(999), Duration::from_secs(1)); |o| ordering(a, b, o)).gives(["Less"]);
    case!(let id = Id(7, PhantomData::<Profile>); |n| id == Id(n, PhantomData {})).gives([7]);
}

#[test]
fn paths_are_equal_by_their_components() {
    case!(let (a, b) = (Path::new("a//b/."), PathBuf::from("a/b")); || a == b, [a] <= [b]).holds();
}

#[test]
fn each_is_shown_by_debug() {
    let value =
        (Duration::from_millis(1500), IpAddr::from([10, 0, 0, 1]), PathBuf::from("a/b"), Ordering::Less, 0.1_f32);
    assert_eq!(Term::new(&value).unwrap().to_string(), format!("{value:?}"));
    assert_eq!(Term::new(&value.0).unwrap().view(), View::Opaque);
}

#[test]
fn reading_a_relations_argument_that_is_no_term_is_a_type_error() {
    logic! {
        rel late(when: Rel<(std::time::Instant,)>);
        late(when) :- when(time), { time.elapsed().is_zero() };

        rel one(n);
        one(1);
    }
    case!(|| late(one(..))).ends_with(ErrorKind::Type, "found `1`");
}
