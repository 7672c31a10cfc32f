//! `Opaque`: how often its traits are called, its order, and how it is shown.
//!
//! What is learnt about a type lasts for the process, so each test has types of its own.

use std::hash::{Hash, Hasher};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use logic_runtime::ErrorKind;
use logic_runtime::lists::{max, member};
use logic_runtime::prelude::*;

use crate::case;

#[derive(Default)]
struct Arena {
    id: u8,
    hashes: AtomicUsize,
    comparisons: AtomicUsize,
}

impl PartialEq for Arena {
    fn eq(&self, other: &Self) -> bool {
        self.comparisons.fetch_add(1, Relaxed);
        self.id == other.id
    }
}

impl Eq for Arena {}

impl Hash for Arena {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.hashes.fetch_add(1, Relaxed);
        (self.id, [0_u64; 1000]).hash(state);
    }
}

macro_rules! atoms {
    ($($name:ident)*) => {$(
        #[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd)]
        struct $name(u8);
    )*};
}

atoms!(Declared Captured InRow InField Made InGeneric);

#[derive(PartialEq, Eq, Hash)]
struct Mute;

#[derive(Logic)]
struct Holder(Option<Opaque<InField>>);

#[derive(Logic)]
struct Wrapper<T>(#[logic(opaque)] T);

logic! {
    facts current(arena: Opaque<Arena>);
    facts row(value: Opaque<InRow>);

    #[table]
    rel below(arena: Opaque<Arena>, a: u32, b: (Opaque<Arena>, u32));
    below(arena, a, (arena, a));
    below(arena, a, c) :- a < 50, current(arena), b in [2 * a + 1, 2 * a + 2], below({ arena.clone() }, b, c);

    rel after(a: Opaque<Declared>, b: Opaque<Declared>);
    after(a, b) :- b > a;

    rel anything(value);
    anything(_);

    rel made(list);
    made(list) :- list == [x for n in 1..=2, make(n, x)];

    rel make(n: u8, made: Opaque<Made>);
    make(n, { Opaque::new(Made(n)) });
}

#[test]
fn it_is_hashed_once_and_never_compared_with_itself() {
    let arenas = [0, 1].map(|id| Opaque::new(Arena { id, ..Arena::default() }));
    let facts: Facts = arenas.iter().cloned().map(current).collect();
    for _ in 0..2 {
        let nodes = query!(&facts, |b| _a in arenas, assume current(_a) { below(_a, 0, b) }).dfs();
        assert_eq!(nodes.to_vec().unwrap().len(), 202);
    }
    assert_eq!(arenas.each_ref().map(|arena| arena.hashes.load(Relaxed)), [1, 1]);
    let arena = &arenas[0];
    let before = arena.comparisons.load(Relaxed);
    assert_eq!(query!(&facts, || arena == arena, below(arena, 0, _)).dfs().holds(), Ok(true));
    assert_eq!(arena.comparisons.load(Relaxed), before);
}

#[test]
fn a_table_orders_values_whose_hashes_begin_alike() {
    logic! {
        #[table]
        rel distinct(list: Vec<Opaque<String>>, x: Opaque<String>);
        distinct(list, x) :- x in list;
    }
    let texts = ["b", "", "a\0", "a"].map(|end| Opaque::new("x".repeat(300) + end));
    let found = query!(|x| distinct(texts, x)).dfs().to_vec().unwrap();
    assert_eq!(found.iter().map(|text| &text[300..]).collect::<Vec<_>>(), ["", "a", "a\0", "b"]);
}

#[test]
fn it_has_the_order_of_its_value_where_that_is_known() {
    // As terms, so that only the clause knows their type.
    let term = |n| Term::new(&Opaque::new(Declared(n))).unwrap();
    logic! {
        rel untyped_after(a, b);
        untyped_after(a, b) :- after(a, b);
    }
    let (a, b) = (term(1), term(2));
    assert_eq!(query!(|| untyped_after(a, b), not untyped_after(b, a)).dfs().holds(), Ok(true));
    case!(let xs = [1, 3, 2].map(|n| (Opaque::new(Captured(n)), 'a')); |m| max(xs, m))
        .gives(["(Opaque(Captured(3)), 'a')"]);
    case!(let (a, b) = (Wrapper(InGeneric(1)), Wrapper(InGeneric(2))); || a < b).holds();
    case!(let (a, b) = (Opaque::new(Mute), Opaque::new(Mute)); || a < b).ends_with(ErrorKind::Type, "`Opaque<Mute>`");
}

#[test]
fn it_is_shown_by_debug_wherever_it_came_from() {
    let facts: Facts = [row(Opaque::new(InRow(1)))].into_iter().collect();
    let holder = Holder(Some(Opaque::new(InField(2))));
    let (_, proof) = explain!(&facts, || row(_), anything(holder), made(_)).dfs().first().unwrap().unwrap();
    let goals: Vec<String> = proof.premises().iter().map(|premise| premise.goal()).collect();
    assert_eq!(
        goals,
        [
            "row(Opaque(InRow(1)))",
            "anything(Holder(Some(Opaque(InField(2)))))",
            "made([Opaque(Made(1)), Opaque(Made(2))])"
        ]
    );
}

#[test]
fn a_long_one_is_cut_and_stays_on_one_line() {
    #[derive(PartialEq, Eq, Hash)]
    struct Endless;

    impl std::fmt::Debug for Endless {
        fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            (0..1000).try_for_each(|_| writeln!(f, "a"))
        }
    }

    case!(let xs = [Opaque::new(Endless)]; |t: Open<Opaque<Endless>>| member(t, xs))
        .gives([format!("Opaque({}…)", r"a\n".repeat(100))]);
}
