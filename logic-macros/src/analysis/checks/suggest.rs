//! "Did you mean".

use proc_macro2::Ident;

/// The candidate that is closest to `name`, if it is close enough to be a slip.
pub fn similar<'a>(name: &Ident, candidates: impl IntoIterator<Item = &'a Ident>) -> Option<&'a Ident> {
    let name: Vec<char> = name.to_string().chars().collect();
    let scored = candidates
        .into_iter()
        .map(|candidate| (distance(&name, &candidate.to_string().chars().collect::<Vec<_>>()), candidate));
    scored
        .filter(|&(distance, _)| 0 < distance && distance < name.len() && distance <= name.len().div_ceil(4))
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, candidate)| candidate)
}

/// Insertions, deletions, substitutions and swaps of neighbours.
fn distance(a: &[char], b: &[char]) -> usize {
    let mut table: Vec<Vec<usize>> = (0..=a.len()).map(|i| (i..=i + b.len()).collect()).collect();
    for i in 1..=a.len() {
        for j in 1..=b.len() {
            let swapped = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
            let edit =
                (table[i - 1][j].min(table[i][j - 1]) + 1).min(table[i - 1][j - 1] + usize::from(a[i - 1] != b[j - 1]));
            table[i][j] = if swapped { edit.min(table[i - 2][j - 2] + 1) } else { edit };
        }
    }
    table[a.len()][b.len()]
}
