//! What Rust blocks make is dropped soon after it is needed no more.

use std::cell::Cell;
use std::hash::{Hash, Hasher};

use logic_runtime::prelude::*;

use crate::under;

thread_local! {
    /// How many handles are open, and the most that have been.
    static OPEN: Cell<(usize, usize)> = const { Cell::new((0, 0)) };
}

/// Stands for a file. As an iterator it gives 0, 1 and 2.
#[derive(PartialEq, Eq)]
struct Handle {
    next: u8,
    contents: Vec<u8>,
}

fn open(bytes: usize) -> Handle {
    let (open, most) = OPEN.get();
    OPEN.set((open + 1, most.max(open + 1)));
    Handle { next: 0, contents: vec![0; bytes] }
}

impl Drop for Handle {
    fn drop(&mut self) {
        let (open, most) = OPEN.get();
        OPEN.set((open - 1, most));
    }
}

impl Hash for Handle {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.contents.hash(state);
    }
}

impl Iterator for Handle {
    type Item = u8;

    fn next(&mut self) -> Option<u8> {
        self.next += 1;
        Some(self.next - 1).filter(|&item| item < 3)
    }
}

/// The most handles that are open at once while `search` gives its one answer.
fn most_open<S: Search>(search: Answers<S, ()>) -> usize {
    OPEN.set((0, 0));
    assert_eq!(search.to_vec(), Ok(vec![()]));
    let (open, most) = OPEN.get();
    assert_eq!(open, 0);
    most
}

logic! {
    rel times(n: usize, goal: Rel<()>);
    times(0, _);
    times(n, goal) :- n > 0, goal(), times(n - 1, goal);

    rel second(x: u8);
    second(x) :- x in { open(0) }, x > 0, !;

    lazy fun late() -> u8;
    late() = 1;

    #[table]
    rel tabled(key: usize, x: u8);
    tabled(_, x) :- x in { open(0) };
}

#[test]
fn an_iterator_is_dropped_with_its_choice() {
    fn test<S: Search>() {
        assert_eq!(most_open::<S>(query!(|| times(50, || once _ in { open(0) }))), 1);
        assert_eq!(most_open::<S>(query!(|| times(50, || second(_)))), 1);
        assert_eq!(most_open::<S>(query!(|| times(50, || not not (1 in { open(0) }, 2 in { open(0) })))), 2);
        assert_eq!(most_open::<S>(query!(|| times(50, || _ == [_x for _x in { open(0) }]))), 1);
        assert_eq!(most_open::<S>(query!(|| times(50, || if (_x in { open(0) }, _x == late()) { true }))), 1);
        assert_eq!(most_open::<S>(query!(|| not (_key in 0..50, tabled(_key, 9)))), 1);
    }
    under!(test);
}

#[test]
fn an_iterator_is_dropped_when_it_ends_or_its_branch_is_given_up() {
    fn test<S: Search>() {
        assert!(most_open::<S>(query!(|| times(20, || 2 in { open(0) }))) <= 2);
    }
    assert_eq!(most_open(query!(|| _ in 0..50, 9 in { open(0) } | true).dfs()), 1);
    under!(test: BreadthFirst Interleaved);
    // A depth-first pass keeps one for each level, and none from earlier passes.
    assert!(most_open(query!(|| times(20, || 2 in { open(0) })).iddfs()) <= 20);
}

#[test]
fn dead_opaque_values_are_few_and_small() {
    fn test<S: Search>() {
        let small = most_open::<S>(query!(|| times(2000, || _ == { Opaque::new(open(0)) })));
        assert!(small <= 200, "{small}");
        let failed = most_open::<S>(query!(|| not (_ in 0..2000, _ == { Opaque::new(open(0)) }, false)));
        assert!(failed <= 200, "{failed}");
        let search: Answers<S, ()> = query!(|| times(30, || _ == { Opaque::new(open(200_000)) }));
        let large = most_open(search.max_memory(1 << 20));
        assert!(large * 200_000 <= 1 << 20, "{large}");
    }
    under!(test);
}
