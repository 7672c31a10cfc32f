//! Unification, the trail and traversals, without a machine.

use super::compare::Order;
use super::flat::{Flat, Numbering};
use super::{Heap, Word};

/// Equal for two terms if they differ only in the names of their variables.
pub(super) fn shape(heap: &mut Heap, term: Word) -> Flat {
    let mut flat = Flat::default();
    assert!(heap.export(term, &mut Numbering::default(), &mut flat));
    flat
}

pub(super) fn pair(heap: &mut Heap, first: Word, second: Word) -> Word {
    heap.structure_from(Word::tuple(2), &[first, second])
}

/// `innermost`, inside `depth` pairs.
pub(super) fn nested(heap: &mut Heap, innermost: Word, depth: usize) -> Word {
    (0..depth).fold(innermost, |inner, _| pair(heap, inner, Word::UNIT))
}

/// On both sides of where native recursion gives way to a work list.
const DEPTHS: [usize; 5] = [0, 1, 6, 7, 100_000];

#[test]
fn unification_binds_both_sides_at_any_depth() {
    for depth in DEPTHS {
        let heap = &mut Heap::default();
        let (x, y) = (heap.fresh(), heap.fresh());
        let inner = [pair(heap, x, Word::small(2)), pair(heap, Word::small(1), y)];
        let [a, b] = inner.map(|inner| nested(heap, inner, depth));
        assert!(heap.unify(a, b));
        assert!([heap.follow(x), heap.follow(y)] == [Word::small(1), Word::small(2)], "at {depth}");
    }
}

#[test]
fn a_clash_is_found_at_any_depth() {
    for depth in DEPTHS {
        let heap = &mut Heap::default();
        let [a, b] = [1, 2].map(|n| nested(heap, Word::small(n), depth));
        assert!(!heap.unify(a, b), "at {depth}");
        assert!(matches!(heap.compare(a, b, Order::Partial), Ok(Some(std::cmp::Ordering::Less))), "at {depth}");
    }
}

#[test]
fn a_variable_is_not_bound_to_a_term_that_holds_it() {
    for depth in &DEPTHS[1..] {
        let heap = &mut Heap::default();
        let (x, alias) = (heap.fresh(), heap.fresh());
        let term = nested(heap, alias, *depth);
        assert!(heap.unify(x, alias));
        assert!(!heap.unify(x, term), "at {depth}");
    }
}

#[test]
fn only_cells_older_than_the_boundary_are_trailed() {
    let heap = &mut Heap::default();
    let old = heap.fresh();
    heap.boundary = heap.top();
    let new = heap.fresh();
    assert!(heap.unify(new, Word::small(2)) && heap.unify(old, Word::small(1)));
    assert_eq!(heap.trail.len(), 1);
    heap.undo(0);
    assert!(heap.follow(old).is_var() && heap.trail.is_empty());
}

#[test]
fn backtracking_forgets_that_a_term_was_ground() {
    let heap = &mut Heap::default();
    let x = heap.fresh();
    let list = heap.list(&[x; 100], Word::NIL);
    heap.boundary = heap.top();
    assert!(heap.unify(x, Word::small(1)) && heap.variables(list).is_empty());
    heap.undo(0);
    assert_eq!(heap.variables(list).len(), 1);
    assert!(!heap.unify(x, list));
}

#[test]
fn shared_subterms_are_unified_once() {
    let heap = &mut Heap::default();
    let x = heap.fresh();
    let [a, b] = [x, Word::small(1)].map(|leaf| (0..200).fold(leaf, |below, _| pair(heap, below, below)));
    assert!(heap.unify(a, b));
    assert!(heap.follow(x) == Word::small(1));
}

#[test]
fn a_heap_that_a_panic_left_in_a_trial_remembers_ground_terms_once_it_is_reset() {
    let mut heap = Heap { trial: true, boundary: usize::MAX, ..Heap::default() };
    heap.reset();
    let element = heap.fresh();
    let list = heap.list(&[element; 100], Word::NIL);
    assert!(heap.unify(element, Word::small(1)) && heap.variables(list).is_empty());
    assert!(heap.parts::<2>(list)[1].is_ground() && heap.trail.is_empty());
}

#[test]
fn fields_unify_alike_whatever_their_variables_are_bound_to() {
    // Every way to fill two triples from two variables, a link to one, an atom and a term with a variable.
    for choice in 0..5_usize.pow(6) {
        let heap = &mut Heap::default();
        heap.trail.reserve(choice % 4);
        let [x, y, link] = [(); 3].map(|()| heap.fresh_with(0));
        let parts = [x, y, link, Word::small(1), pair(heap, y, Word::UNIT)];
        let fields: Vec<Word> = (0..6).map(|at| parts[choice / 5_usize.pow(at) % 5]).collect();
        let [a, b] = [&fields[..3], &fields[3..]].map(|fields| heap.structure_from(Word::tuple(3), fields));
        assert!(heap.unify(link, x));
        heap.boundary = heap.top();
        let both = pair(heap, a, b);
        let before = shape(heap, both);

        let whole = heap.unify(a, b).then(|| shape(heap, both));
        heap.undo(0);
        assert!(shape(heap, both) == before, "{fields:?}");
        let one_by_one = (0..3).all(|at| heap.unify(fields[at], fields[at + 3])).then(|| shape(heap, both));
        assert!(whole == one_by_one, "{fields:?}");
    }
}
