//! Relations on lists.
//!
//! `append`, `member`, `select`, `permutation`, `reverse`, `length`, `nth`, `last` and `concat`,
//! and `map` given its relation, run in every direction. They end when their answers are finite
//! and their arguments share no variable. For `map`, the relation too must have finitely many
//! answers for each pair.
//!
//! Each declares its modes, for callers that promise one. Those that are given a relation have none.
//!
//! ```
//! use logic_runtime::lists::{map, permutation};
//! use logic_runtime::prelude::*;
//!
//! let doubled: Dfs<_> = query!(|ys| permutation([1, 2], _xs), map(|x, y| y == 2 * x, _xs, ys));
//! assert_eq!(doubled.to_vec()?, [[2, 4], [4, 2]]);
//! # Ok::<(), logic_runtime::Error>(())
//! ```

use super::primitive::{__known, __when_ground, ranks_before, sorts_before};
use crate::{Rel, logic};

logic! {
    /// `zs` is `xs` followed by `ys`.
    #[det(xs, ys -> zs)]
    #[det(xs)]
    #[semidet(xs, zs -> ys)]
    #[nondet(zs -> xs, ys)]
    #[nondet()]
    pub rel append<T>(xs: Vec<T>, ys: Vec<T>, zs: Vec<T>);
    append([], ys, ys);
    append([x, ..xs], ys, [x, ..zs]) :- append(xs, ys, zs);

    /// `element` is in `list`, once for each place.
    #[nondet(list -> element)]
    #[nondet(element, list)]
    #[nondet()]
    pub rel member<T>(element: T, list: Vec<T>);
    member(x, [x, .._]);
    member(x, [_, ..xs]) :- member(x, xs);

    /// `rest` is `list` without one occurrence of `element`.
    #[nondet(list -> element, rest)]
    #[nondet(element, list -> rest)]
    #[nondet(element, rest -> list)]
    #[nondet()]
    pub rel select<T>(element: T, list: Vec<T>, rest: Vec<T>);
    select(x, [x, ..xs], xs);
    select(x, [y, ..xs], [y, ..rest]) :- select(x, xs, rest);

    /// `ys` has the elements of `xs` in some order.
    #[nondet(xs -> ys)]
    #[nondet(ys -> xs)]
    #[nondet()]
    pub rel permutation<T>(xs: Vec<T>, ys: Vec<T>);
    permutation(xs, ys) :- same_length(xs, ys), permute(xs, ys);

    rel permute<T>(xs: Vec<T>, ys: Vec<T>);
    permute([], []);
    permute(xs, [y, ..ys]) :- select(y, xs, rest), permute(rest, ys);

    // Fixing the length first is what makes a relation end when either list is known.
    rel same_length<T>(xs: Vec<T>, ys: Vec<T>);
    same_length([], []);
    same_length([_, ..xs], [_, ..ys]) :- same_length(xs, ys);

    /// `ys` is `xs` backwards.
    #[det(xs -> ys)]
    #[det(ys -> xs)]
    #[nondet()]
    #[allow(__unproved_success)]
    pub rel reverse<T>(xs: Vec<T>, ys: Vec<T>);
    reverse(xs, ys) :- reverse_onto(xs, ys, [], ys);

    rel reverse_onto<T>(xs: Vec<T>, as_long: Vec<T>, done: Vec<T>, ys: Vec<T>);
    reverse_onto([], [], ys, ys);
    reverse_onto([x, ..xs], [_, ..as_long], done, ys) :- reverse_onto(xs, as_long, [x, ..done], ys);

    /// `list` has `n` elements.
    #[det(list -> n)]
    #[det(n)]
    #[nondet(-> n)]
    pub rel length<T>(list: Vec<T>, n: usize);
    length(list, n) :- if __known(n) { count_down(list, n) } else { count_up(list, 0, n) };

    rel count_down<T>(list: Vec<T>, n: usize);
    count_down([], 0);
    count_down([_, ..xs], n) :- n > 0, count_down(xs, n - 1);

    rel count_up<T>(list: Vec<T>, seen: usize, n: usize);
    count_up([], n, n);
    count_up([_, ..xs], seen, n) :- count_up(xs, seen + 1, n);

    /// `element` is at `index` in `list`, counting from 0.
    #[semidet(index, list -> element)]
    #[semidet(index)]
    #[nondet(list -> index, element)]
    #[nondet(-> index)]
    pub rel nth<T>(index: usize, list: Vec<T>, element: T);
    nth(index, list, x) :- if __known(index) { skip(index, list, x) } else { seek(0, index, list, x) };

    rel skip<T>(index: usize, list: Vec<T>, element: T);
    skip(0, [x, .._], x);
    skip(index, [_, ..xs], x) :- index > 0, skip(index - 1, xs, x);

    rel seek<T>(seen: usize, index: usize, list: Vec<T>, element: T);
    seek(index, index, [x, .._], x);
    seek(seen, index, [_, ..xs], x) :- seek(seen + 1, index, xs, x);

    /// `element` ends `list`.
    #[semidet(list -> element)]
    #[nondet()]
    pub rel last<T>(list: Vec<T>, element: T);
    last([x], x);
    last([_, y, ..xs], x) :- last([y, ..xs], x);

    /// `all` is the `lists`, one after another.
    ///
    /// Any number of `lists` may be empty. To split `all`, fix their number first or use a
    /// complete strategy: under `Dfs` it adds empty lists for ever.
    #[det(lists -> all)]
    #[nondet(all -> lists)]
    #[nondet()]
    pub rel concat<T>(lists: Vec<Vec<T>>, all: Vec<T>);
    concat([], []);
    concat([xs, ..lists], all) :- append(xs, rest, all), concat(lists, rest);

    /// `sorted` is `list` in ascending order, with its duplicates, and NaN after every number. Elements that
    /// their type's own order ties stay in their order. It waits for `list`.
    #[det(list -> sorted)]
    pub rel sort<T>(list: Vec<T>, sorted: Vec<T>);
    sort(list, sorted) :- __when_ground(list, || merge_sort(list, sorted));

    rel merge_sort<T>(list: Vec<T>, sorted: Vec<T>);
    merge_sort([], []);
    merge_sort([x], [x]);
    merge_sort([x, y, ..rest], sorted) :-
        halve(rest, [y, ..rest], xs, ys), merge_sort([x, ..xs], left), merge_sort(ys, right), merge(left, right, sorted);

    // `front` has one element of `list` for each two of `pace`. It fails only if `list` is too short, which no caller's is.
    #[det(pace, list -> front, back)]
    #[allow(__unproved_success)]
    rel halve<T>(pace: Vec<T>, list: Vec<T>, front: Vec<T>, back: Vec<T>);
    halve([], back, [], back);
    halve([_], back, [], back);
    halve([_, _, ..pace], [x, ..rest], [x, ..front], back) :- halve(pace, rest, front, back);

    // Only an unordered pair gets past both comparisons, which cost much less than `sorts_before`.
    rel merge<T>(xs: Vec<T>, ys: Vec<T>, merged: Vec<T>);
    merge([], ys, ys);
    merge([x, ..xs], [], [x, ..xs]);
    merge([x, ..xs], [y, ..ys], [z, ..zs]) :-
        if y < x { z == y, merge([x, ..xs], ys, zs) }
        else if y >= x { z == x, merge(xs, [y, ..ys], zs) }
        else if sorts_before(y, x) { z == y, merge([x, ..xs], ys, zs) }
        else { z == x, merge(xs, [y, ..ys], zs) };

    /// `short` is `list` with each run of equal neighbours made one, as by `Vec::dedup`.
    /// Sort first to remove every duplicate. It waits for `list`.
    #[det(list -> short)]
    pub rel dedup<T>(list: Vec<T>, short: Vec<T>);
    dedup(list, short) :- __when_ground(list, || shorten(list, short));

    rel shorten<T>(list: Vec<T>, short: Vec<T>);
    shorten([], []);
    shorten([x, ..xs], short) :- if xs == [x, .._] { shorten(xs, short) } else { short == [x, ..rest], shorten(xs, rest) };

    /// `groups` has each key of `pairs` once, in the order of `sort`, with its values in their order. It waits for `pairs`.
    #[det(pairs -> groups)]
    pub rel group<K, V>(pairs: Vec<(K, V)>, groups: Vec<(K, Vec<V>)>);
    group(pairs, groups) :- __when_ground(pairs, || sort_and_group(pairs, groups));

    rel sort_and_group<K, V>(pairs: Vec<(K, V)>, groups: Vec<(K, Vec<V>)>);
    sort_and_group(pairs, groups) :- singletons(pairs, runs), merge_runs(runs, merged), groups == merged;

    rel singletons<K, V>(pairs: Vec<(K, V)>, groups: Vec<(K, Vec<V>)>);
    singletons([], []);
    singletons([(k, v), ..pairs], [(k, [v]), ..groups]) :- singletons(pairs, groups);

    rel merge_runs<K, V>(groups: Vec<(K, Vec<V>)>, merged: Vec<(K, Vec<V>)>);
    merge_runs([], []);
    merge_runs([x], [x]);
    merge_runs([x, y, ..rest], merged) :-
        halve(rest, [y, ..rest], xs, ys), merge_runs([x, ..xs], left), merge_runs(ys, right), merge_groups(left, right, merged);

    // Keys that `sort` ties go by structure, or equal ones might not meet.
    rel merge_groups<K, V>(left: Vec<(K, Vec<V>)>, right: Vec<(K, Vec<V>)>, merged: Vec<(K, Vec<V>)>);
    merge_groups([], right, right);
    merge_groups([x, ..left], [], [x, ..left]);
    merge_groups([(a, xs), ..left], [(b, ys), ..right], [z, ..zs]) :-
        if a == b { append(xs, ys, both), z == (a, both), merge_groups(left, right, zs) }
        else if ranks_before(b, a) { z == (b, ys), merge_groups([(a, xs), ..left], right, zs) }
        else { z == (a, xs), merge_groups(left, [(b, ys), ..right], zs) };

    /// `total` is the sum of `list`. It waits for `list`.
    #[det(list -> total)]
    pub rel sum(list: Vec<i64>, total: i64);
    sum(list, total) :- __when_ground(list, || add_up(list, 0, total));

    rel add_up(list: Vec<i64>, so_far: i64, total: i64);
    add_up([], total, total);
    add_up([x, ..xs], so_far, total) :- add_up(xs, so_far + x, total);

    /// `least` is the first element of `list` in the order of `sort`. It waits for `list`, which is not empty.
    #[semidet(list -> least)]
    pub rel min<T>(list: Vec<T>, least: T);
    min(list, least) :- __when_ground(list, || (
        list == [x, ..xs],
        fold(|a, b, c| c == if b < a { b } else if b >= a { a } else if sorts_before(b, a) { b } else { a }, x, xs, least)
    ));

    /// `greatest` is the last element of `list` in the order of `sort`. It waits for `list`, which is not empty.
    #[semidet(list -> greatest)]
    pub rel max<T>(list: Vec<T>, greatest: T);
    max(list, greatest) :- __when_ground(list, || (
        list == [x, ..xs],
        fold(|a, b, c| c == if b < a { a } else if b >= a { b } else if sorts_before(b, a) { a } else { b }, x, xs, greatest)
    ));

    /// No two elements of `list` are equal, now or after later bindings.
    #[semidet(list)]
    pub rel all_different<T>(list: Vec<T>);
    all_different([]);
    all_different([x, ..xs]) :- differs(x, xs), all_different(xs);

    rel differs<T>(x: T, list: Vec<T>);
    differs(_, []);
    differs(x, [y, ..ys]) :- x != y, differs(x, ys);

    /// `relation` holds between each element of `xs` and the one at the same place in `ys`.
    pub rel map<A, B>(relation: Rel<(A, B)>, xs: Vec<A>, ys: Vec<B>);
    map(_, [], []);
    map(relation, [x, ..xs], [y, ..ys]) :- relation(x, y), map(relation, xs, ys);

    /// `kept` has the elements of `list` for which `test` holds. As `not` does, it waits for each.
    pub rel filter<T>(test: Rel<(T,)>, list: Vec<T>, kept: Vec<T>);
    filter(_, [], []);
    filter(test, [x, ..xs], kept) :- keep([() for once test(x)], x, kept, rest), filter(test, xs, rest);

    rel keep<T>(proofs: Vec<()>, x: T, kept: Vec<T>, rest: Vec<T>);
    keep([], _, rest, rest);
    keep([_], x, [x, ..rest], rest);

    /// Goes from `start` to `end` by `step(before, element, after)`, from the first element.
    pub rel fold<A, T>(step: Rel<(A, T, A)>, start: A, list: Vec<T>, end: A);
    fold(_, end, [], end);
    fold(step, start, [x, ..xs], end) :- step(start, x, next), fold(step, next, xs, end);

    /// Goes from `start` to `end` by `step(element, before, after)`, from the last element.
    pub rel foldr<T, A>(step: Rel<(T, A, A)>, start: A, list: Vec<T>, end: A);
    foldr(_, end, [], end);
    foldr(step, start, [x, ..xs], end) :- foldr(step, start, xs, before), step(x, before, end);

    /// `test` holds for every element of `list`.
    pub rel all<T>(test: Rel<(T,)>, list: Vec<T>);
    all(_, []);
    all(test, [x, ..xs]) :- test(x), all(test, xs);

    /// `test` holds for an element of `list`. It answers once for each way; `once` makes that one.
    pub rel any<T>(test: Rel<(T,)>, list: Vec<T>);
    any(test, list) :- member(x, list), test(x);
}
