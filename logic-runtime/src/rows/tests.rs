//! Rows as a set, their indexes and their order.

use super::Rows;
use crate::heap::flat::{Flat, Numbering};
use crate::heap::{Heap, Text, Word};

fn cells(row: [i64; 3]) -> [Word; 3] {
    row.map(Word::small)
}

fn numbers(rows: &Rows) -> Vec<[i64; 3]> {
    (0..rows.len()).map(|row| std::array::from_fn(|column| rows.row(row)[column].as_small())).collect()
}

/// Scattered, with many repeats.
fn samples() -> impl Iterator<Item = [i64; 3]> {
    (0..2000).map(|n: i64| [n * n % 7 - 3, n * 5 % 13, n * n * n % 11])
}

fn flat(build: impl FnOnce(&mut Heap) -> Word) -> Flat {
    let (mut heap, mut flat) = (Heap::default(), Flat::default());
    let term = build(&mut heap);
    assert!(heap.export(term, &mut Numbering::default(), &mut flat));
    flat
}

fn text(text: &'static str) -> Flat {
    flat(|heap| heap.text(Text::string(text)))
}

#[test]
fn a_row_is_inserted_once_whether_alone_or_in_a_batch() {
    let (mut alone, mut batched, mut expected) = (Rows::new(3), Rows::new(3), Vec::new());
    for row in samples() {
        let is_new = !expected.contains(&row);
        assert_eq!(alone.insert(&cells(row), |_| true), is_new);
        expected.extend(is_new.then_some(row));
    }
    batched.insert_all(&samples().flat_map(cells).collect::<Vec<_>>());
    assert_eq!((numbers(&alone), numbers(&batched)), (expected.clone(), expected));
}

#[test]
fn a_copy_that_is_not_kept_gives_way_to_a_newer_one() {
    let (mut rows, row) = (Rows::new(3), cells([1, 2, 3]));
    assert!(rows.insert(&row, |_| true) && rows.insert(&row, |_| false));
    assert_eq!((rows.len(), rows.find(&row), rows.find(&cells([3, 2, 1]))), (2, Some(1), None));
}

#[test]
fn an_index_finds_what_a_scan_does_also_of_rows_added_after_it() {
    let (mut rows, sets) = (Rows::new(3), 1..8_u64);
    samples().take(500).for_each(|row| rows.push(&cells(row)));
    sets.clone().for_each(|columns| _ = rows.index(columns));
    samples().skip(500).for_each(|row| rows.push(&cells(row)));
    for (columns, key) in sets.flat_map(|columns| samples().take(20).chain([[99; 3]]).map(move |key| (columns, key))) {
        let agrees = |row: &[i64; 3]| (0..3).all(|column| columns >> column & 1 == 0 || row[column] == key[column]);
        let scanned: Vec<u32> = (0..).zip(samples()).filter(|(_, row)| agrees(row)).map(|(at, _)| at).collect();
        let index = rows.index(columns);
        let found: Vec<u32> = std::iter::successors(index.first(&rows, &cells(key)), |&row| index.after(row)).collect();
        assert_eq!(found, scanned, "{key:?} in {columns:03b}");
    }
}

#[test]
fn sorting_is_by_column_whether_or_not_a_row_fits_one_number() {
    for scale in [1, -7, 1 << 30] {
        let (mut rows, mut moved) = (Rows::new(3), samples().map(|row| row.map(|n| n * scale)).collect::<Vec<_>>());
        moved.iter().for_each(|&row| rows.push(&cells(row)));
        let (mut accompanied, mut expected) = (rows.clone(), moved.clone());
        expected.sort_unstable();
        rows.sort();
        accompanied.sort_with(&mut moved);
        assert_eq!([numbers(&rows), numbers(&accompanied), moved], [(); 3].map(|()| expected.clone()));
    }
}

#[test]
fn pooled_terms_are_shared_and_sort_by_what_they_hold() {
    let (mut rows, [first, last]) = (Rows::new(1), ["a text too long for a word", "so is this one"].map(text));
    for term in [&last, &first, &last] {
        let cell = rows.intern(term);
        rows.insert(&[cell], |_| true);
    }
    rows.sort();
    assert!(rows.pooled(rows.row(0)[0]) == Some(&first) && rows.cell(&text("one that no row holds")).is_none());
}

#[test]
fn a_variable_makes_the_rows_open() {
    let mut rows = Rows::new(1);
    rows.intern(&text("a text too long for a word"));
    assert!(!rows.is_open());
    rows.intern(&flat(Heap::fresh));
    assert!(rows.is_open());
}
