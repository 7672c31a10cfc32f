//! The strategies against eager transcriptions of their definitions.

use logic_runtime::{Bfs, Cheapest, Dfs, Diag, Iddfs, Kanren};
use proptest::prelude::*;

use crate::check;
use crate::common::sorted;
use crate::trees::{Tree, label, tree};

trait Monad: Default {
    fn unit(value: u32) -> Self;
    fn alt(self, other: Self) -> Self;
    fn wrap(self) -> Self;
    fn bind(self, then: impl Fn(u32) -> Self) -> Self;

    fn weigh(self, _cost: u64) -> Self {
        self.wrap()
    }

    fn of(tree: &Tree, input: u32) -> Self {
        match tree {
            Tree::Zero => Self::default(),
            Tree::Unit(leaf) => Self::unit(label(input, *leaf)),
            Tree::Choose(count) => {
                (0..*count).rfold(Self::default(), |rest, leaf| Self::unit(label(input, leaf)).alt(rest).wrap())
            }
            Tree::Wrap(later) => Self::of(later, input).wrap(),
            Tree::Weigh(cost, later) => Self::of(later, input).weigh(*cost),
            Tree::Alt(a, b) => Self::of(a, input).alt(Self::of(b, input)),
            Tree::Bind(first, then) => Self::of(first, input).bind(|value| Self::of(then, value)),
            Tree::Either(even, odd) => Self::of([even, odd][input as usize % 2], input),
        }
    }
}

/// The list monad, with the cost of each answer.
#[derive(Default)]
struct List(Vec<(usize, u32)>);

impl List {
    fn values(&self) -> Vec<u32> {
        self.0.iter().map(|&(_, value)| value).collect()
    }

    fn delay(self, steps: usize) -> Self {
        Self(self.0.into_iter().map(|(cost, value)| (cost + steps, value)).collect())
    }
}

impl Monad for List {
    fn unit(value: u32) -> Self {
        Self(vec![(0, value)])
    }

    fn alt(self, other: Self) -> Self {
        Self([self.0, other.0].concat())
    }

    fn wrap(self) -> Self {
        self.delay(1)
    }

    fn bind(self, then: impl Fn(u32) -> Self) -> Self {
        Self(self.0.into_iter().flat_map(|(cost, value)| then(value).delay(cost).0).collect())
    }
}

/// Concatenates pairwise, and keeps the rest of the longer.
fn long_zip<T>(mut a: Vec<Vec<T>>, b: Vec<Vec<T>>) -> Vec<Vec<T>> {
    a.resize_with(a.len().max(b.len()), Vec::new);
    a.iter_mut().zip(b).for_each(|(a, b)| a.extend(b));
    a
}

/// `diag (xs:xss) = lzw (++) [[x] | x <- xs] ([] : diag xss)`
fn diagonals<T>(mut rows: impl Iterator<Item = Vec<T>>) -> Vec<Vec<T>> {
    let Some(row) = rows.next() else { return Vec::new() };
    long_zip(row.into_iter().map(|x| vec![x]).collect(), [Vec::new()].into_iter().chain(diagonals(rows)).collect())
}

#[derive(Default)]
struct Diagonal(Vec<u32>);

impl Monad for Diagonal {
    fn unit(value: u32) -> Self {
        Self(vec![value])
    }

    /// `shuffle (x:xs) ys = x : shuffle ys xs`
    fn alt(self, other: Self) -> Self {
        let Some((&x, xs)) = self.0.split_first() else { return other };
        Self([vec![x], other.alt(Self(xs.to_vec())).0].concat())
    }

    fn wrap(self) -> Self {
        self
    }

    fn bind(self, then: impl Fn(u32) -> Self) -> Self {
        Self(diagonals(self.0.into_iter().map(|value| then(value).0)).concat())
    }
}

/// A bag of answers for each cost.
#[derive(Default)]
struct Matrix(Vec<Vec<u32>>);

impl Monad for Matrix {
    fn unit(value: u32) -> Self {
        Self(vec![vec![value]])
    }

    fn alt(self, other: Self) -> Self {
        Self(long_zip(self.0, other.0))
    }

    fn wrap(self) -> Self {
        Self([vec![Vec::new()], self.0].concat())
    }

    fn bind(self, then: impl Fn(u32) -> Self) -> Self {
        let rows = self.0.into_iter().map(|bag| bag.into_iter().map(&then).fold(Self::default(), Self::alt).0);
        Self(diagonals(rows).into_iter().map(|bags| bags.concat()).collect())
    }
}

/// The list monad, with the total cost and the steps of each answer.
#[derive(Default)]
struct Priced(Vec<((u64, usize), u32)>);

impl Priced {
    fn after(self, (cost, steps): (u64, usize)) -> Self {
        Self(self.0.into_iter().map(|(later, value)| ((cost + later.0, steps + later.1), value)).collect())
    }
}

impl Monad for Priced {
    fn unit(value: u32) -> Self {
        Self(vec![((0, 0), value)])
    }

    fn alt(self, other: Self) -> Self {
        Self([self.0, other.0].concat())
    }

    fn wrap(self) -> Self {
        self.after((0, 1))
    }

    fn weigh(self, cost: u64) -> Self {
        self.after((cost, 1))
    }

    fn bind(self, then: impl Fn(u32) -> Self) -> Self {
        Self(self.0.into_iter().flat_map(|(earlier, value)| then(value).after(earlier).0).collect())
    }
}

/// miniKanren's stream: each item is an answer or a step.
#[derive(Default)]
struct Items(Vec<Option<u32>>);

impl Monad for Items {
    fn unit(value: u32) -> Self {
        Self(vec![Some(value)])
    }

    fn alt(self, other: Self) -> Self {
        let turns = (0..self.0.len().max(other.0.len())).flat_map(|turn| [self.0.get(turn), other.0.get(turn)]);
        Self(turns.flatten().copied().collect())
    }

    fn wrap(self) -> Self {
        Self([vec![None], self.0].concat())
    }

    fn bind(self, then: impl Fn(u32) -> Self) -> Self {
        self.0.into_iter().rfold(Self::default(), |rest, item| match item {
            Some(value) => then(value).alt(rest),
            None => rest.wrap(),
        })
    }
}

/// Checks `property`, which returns the number of answers.
fn on_trees(property: impl Fn(&Tree) -> Result<usize, TestCaseError>) {
    let trees = [tree(), tree(), tree()].prop_map(|[a, b, c]| Tree::Bind(Tree::Alt(a, b).into(), c));
    let many = check(500, trees, |tree| Ok(property(&tree)? > 3));
    assert!(many > 30, "only {many}% had more than three answers");
}

#[test]
fn dfs_is_the_list_monad() {
    on_trees(|tree| {
        let expected = List::of(tree, 0).values();
        prop_assert_eq!(&Dfs::to_vec(tree.search(0))?, &expected);
        Ok(expected.len())
    });
}

#[test]
fn diag_shuffles_and_takes_diagonals() {
    on_trees(|tree| {
        let expected = Diagonal::of(tree, 0).0;
        prop_assert_eq!(&Diag::to_vec(tree.search(0))?, &expected);
        Ok(expected.len())
    });
}

#[test]
fn the_levels_of_bfs_are_the_rows_of_the_matrix() {
    let bags = |levels: Vec<Vec<u32>>| {
        let end = levels.iter().rposition(|level| !level.is_empty()).map_or(0, |last| last + 1);
        levels.into_iter().take(end).map(sorted).collect::<Vec<_>>()
    };
    on_trees(|tree| {
        let expected = bags(Matrix::of(tree, 0).0);
        prop_assert_eq!(&bags(Bfs::levels(tree.search(0)).collect::<Result<_, _>>()?), &expected);
        Ok(expected.concat().len())
    });
}

#[test]
fn bfs_and_iddfs_go_by_cost_and_then_depth_first() {
    on_trees(|tree| {
        let mut list = List::of(tree, 0);
        list.0.sort_by_key(|&(cost, _)| cost);
        prop_assert_eq!(Bfs::to_vec(tree.search(0))?, list.values());
        prop_assert_eq!(Iddfs::to_vec(tree.search(0))?, list.values());
        Ok(list.0.len())
    });
}

/// Trees so large that a strategy runs far ahead, and cannot hold all that it cuts off.
fn on_large_trees(property: impl Fn(&Tree) -> Result<usize, TestCaseError>) {
    let widen = |tree| Tree::Bind(Tree::Choose(14).into(), tree).into();
    let trees =
        [tree(), tree(), tree()].prop_map(move |[a, b, c]| Tree::Bind(widen(a), Tree::Alt(widen(widen(b)), c).into()));
    let many = check(20, trees, |tree| Ok(property(&tree)? > 2000));
    assert!(many > 30, "only {many}% had thousands of answers");
}

#[test]
fn iddfs_keeps_that_order_in_a_wide_tree() {
    on_large_trees(|tree| {
        let mut list = List::of(tree, 0);
        list.0.sort_by_key(|&(cost, _)| cost);
        prop_assert_eq!(Iddfs::to_vec(tree.search(0))?, list.values());
        Ok(list.0.len())
    });
}

#[test]
fn kanren_takes_an_item_from_each_side_in_turn() {
    let property = |tree: &Tree| {
        let (items, mut search): (_, Kanren<u32>) = (Items::of(tree, 0).0, tree.search(0));
        let expected: Vec<u32> = items.iter().flatten().copied().collect();
        prop_assert_eq!(&search.by_ref().collect::<Result<Vec<u32>, _>>()?, &expected);
        prop_assert_eq!(search.steps() as usize, items.len() - expected.len());
        Ok(expected.len())
    };
    on_trees(property);
    on_large_trees(property);
}

#[test]
fn cheapest_goes_by_cost_and_then_by_steps() {
    let property = |tree: &Tree| {
        let mut list = Priced::of(tree, 0).0;
        list.sort_by_key(|&(price, _)| price);
        let expected: Vec<(u32, u64)> = list.iter().map(|&((cost, _), value)| (value, cost)).collect();
        prop_assert_eq!(Cheapest::with_costs(tree.search(0)).to_vec()?, expected);
        Ok(list.len())
    };
    on_trees(property);
    on_large_trees(property);
}
