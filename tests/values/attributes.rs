//! `#[logic(opaque)]`, `#[logic(via = ..)]` and `#[logic(skip)]`.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::hash::{Hash, Hasher};
use std::net::Ipv4Addr;
use std::ops::Range;
use std::rc::Rc;

use logic_runtime::ErrorKind;
use logic_runtime::lists::sort;
use logic_runtime::prelude::*;

use crate::case;
use crate::common::{on_small_stack, scaled};

/// Equal whatever its case.
#[derive(Logic, Clone, Debug)]
#[logic(opaque)]
struct Email(&'static str);

impl PartialEq for Email {
    fn eq(&self, other: &Self) -> bool {
        self.0.eq_ignore_ascii_case(other.0)
    }
}

impl Eq for Email {}

impl Hash for Email {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.to_ascii_lowercase().hash(state);
    }
}

#[derive(Logic, Clone, Debug, PartialEq)]
#[logic(via = String)]
struct Tag(Box<str>);

impl From<String> for Tag {
    fn from(text: String) -> Self {
        Self(text.into())
    }
}

impl From<Tag> for String {
    fn from(tag: Tag) -> Self {
        tag.0.to_lowercase()
    }
}

#[derive(Logic, Clone, Debug)]
struct Host {
    #[logic(via = u32)]
    address: Ipv4Addr,
    #[logic(opaque)]
    ports: Range<u16>,
    tags: Vec<Tag>,
}

#[derive(Logic, Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Session {
    Open {
        id: u8,
        #[logic(skip)]
        token: String,
        admin: bool,
    },
    Resumed(#[logic(skip)] String, u8),
    Anonymous(#[logic(skip)] String),
}

fn open(id: u8, token: &str) -> Session {
    Session::Open { id, token: token.into(), admin: false }
}

fn host() -> Host {
    Host { address: Ipv4Addr::new(10, 0, 0, 1), ports: 80..82, tags: vec![Tag("Web".into())] }
}

logic! {
    facts banned(email: Email);

    rel serves(host: Host, port: u16, tag: Tag);
    serves(Host { address: 0x0a00_0001, ports, tags }, port, tag) :- port in { (*ports).clone() }, tag in tags, { tag.len() > 1 };

    rel numbered(session: Session, id: u8);
    numbered(Session::Open { id, admin: false, .. }, id);
    numbered(Session::Resumed { 1: id, .. }, id);
    numbered(Session::Anonymous(..), 0);

    #[assumable]
    rel marked<T>(value: T);
}

#[test]
fn an_opaque_type_goes_by_its_own_equality() {
    let (facts, eve) = ([banned(Email("eve@x"))].into_iter().collect::<Facts>(), Email("Eve@X"));
    assert_eq!(query!(&facts, || not banned(eve)).dfs().holds(), Ok(false));
    case!(let (a, b) = (Email("a"), Email("A")); |e| a == b, not a != b, e == a).gives([r#"Email("a")"#]);
    case!(let (a, b) = (Email("a"), Email("b")); || a < b)
        .ends_with(ErrorKind::Type, r#"no order between `Email("a")` and"#);
}

#[test]
fn clauses_see_what_a_field_or_type_goes_by() {
    case!(let h = host(); |port, tag| serves(h, port, tag)).gives([r#"(80, "web")"#, r#"(81, "web")"#]);
    case!(let (h, tag) = (host(), Tag("WEB".into())); || serves(h, 80, tag), serves(h, 81, "web")).holds();
    case!(let h = host(); |tag: Tag| serves(h, 80, tag)).gives([r#"Tag("web")"#]);
    case!(let h = host(); |copy| copy == h).gives([r#"Host { address: 10.0.0.1, ports: 80..82, tags: [Tag("web")] }"#]);
    case!(let h = host(); |t: Term| t == h)
        .gives([r#"Host { address: 167772161, ports: Opaque(80..82), tags: ["web"] }"#]);
}

#[test]
fn converted_types_can_be_assumed_of_a_generic_relation() {
    case!(let email = Email("a"); |e: Email| assume marked(email) { marked(e) }).gives([r#"Email("a")"#]);
    case!(let tag = Tag("A".into()); |t: Tag| assume marked(tag) { marked(t) }).gives([r#"Tag("a")"#]);
}

#[test]
fn a_skipped_field_is_never_seen_and_reads_back_as_its_default() {
    case!(|s| numbered(s, 0)).gives([
        r#"Open { id: 0, token: "", admin: false }"#,
        r#"Resumed("", 0)"#,
        r#"Anonymous("")"#,
    ]);
    case!(let (a, b) = (open(1, "x"), open(1, "y")); || a == b, a >= b).holds();
    let all = [open(1, "hunter2"), Session::Resumed("hunter2".into(), 2), Session::Anonymous("hunter2".into())];
    let (_, proof) = explain!(|| _s in all, numbered(_s, 2), sort(all, _)).dfs().first().unwrap().unwrap();
    assert!(proof.to_string().contains("Session::Resumed(2)") && !proof.to_string().contains("hunter2"), "{proof}");
}

#[test]
fn entries_that_differ_only_in_a_skipped_field_are_one() {
    case!(let set = HashSet::from([open(1, "x"), open(1, "y")]); |id| _s in set, numbered(_s, id)).gives([1]);
    case!(let (map, key) = (BTreeMap::from([(open(1, "x"), 'a'), (open(1, "y"), 'b')]), open(1, "")); |c| (key, c) in map).gives(["'a'", "'b'"]);
}

#[test]
fn a_skipped_field_does_not_order_a_set() {
    let resumed = |token: &str, id| Session::Resumed(token.into(), id);
    let set = BTreeSet::from([resumed("a", 2), resumed("b", 1)]);
    assert_eq!(query!(|id| _s in set, numbered(_s, id)).dfs().to_vec(), Ok(vec![1, 2]));
}

#[derive(Logic, Clone, Default)]
struct Chain {
    #[logic(via = Vec<Rc<Chain>>)]
    next: Link,
}

#[derive(Clone, Default)]
struct Link(Option<Rc<Chain>>);

impl From<Link> for Vec<Rc<Chain>> {
    fn from(link: Link) -> Self {
        link.0.into_iter().collect()
    }
}

impl From<Vec<Rc<Chain>>> for Link {
    fn from(mut chains: Vec<Rc<Chain>>) -> Self {
        Self(chains.pop())
    }
}

#[test]
fn recursion_through_a_via_needs_no_stack() {
    on_small_stack(|| {
        let depth = scaled(100_000);
        let mut chain = (0..depth).fold(Chain::default(), |inner, _| Chain { next: Link(Some(Rc::new(inner))) });
        assert_eq!(Term::new(&chain).unwrap().to_string().matches("Chain").count(), depth + 1);
        // Rust would drop it by recursion.
        while let Some(inner) = chain.next.0.take().and_then(Rc::into_inner) {
            chain = inner;
        }
    });
}
