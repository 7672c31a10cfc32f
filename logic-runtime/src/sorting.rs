//! Sorting by a number.
//!
//! Each instance of the standard library's sort adds about 1% to a user's first build, so all callers share one.

/// Sorts keys, each with the position that it came from.
#[inline(never)]
pub(crate) fn sort_keys(keys: &mut [(u64, usize)]) {
    keys.sort_unstable();
}

/// A stable sort.
pub(crate) fn sort_by_key<T: Copy>(items: &mut Vec<T>, key: impl Fn(&T) -> usize) {
    if !items.is_sorted_by_key(&key) {
        let mut keys: Vec<(u64, usize)> = items.iter().map(|item| key(item) as u64).zip(0..).collect();
        sort_keys(&mut keys);
        *items = keys.iter().map(|&(_, at)| items[at]).collect();
    }
}
