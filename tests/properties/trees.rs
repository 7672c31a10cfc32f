//! Random finite searches on plain values.

use std::rc::Rc;

use logic_runtime::{Answers, Search, choose, weigh};
use proptest::prelude::*;

/// A function from a number to a search, so that it can stand on either side of `bind`.
#[derive(Clone, Debug)]
pub enum Tree {
    Zero,
    Unit(u32),
    Choose(u32),
    Wrap(Rc<Tree>),
    Weigh(u64, Rc<Tree>),
    Alt(Rc<Tree>, Rc<Tree>),
    Bind(Rc<Tree>, Rc<Tree>),
    /// One or the other, by the number, so that the rows of a `bind` differ in shape.
    Either(Rc<Tree>, Rc<Tree>),
}

/// An answer that depends on the whole path to it, so that any change of order shows.
pub fn label(input: u32, leaf: u32) -> u32 {
    input.wrapping_mul(1009).wrapping_add(leaf)
}

pub fn tree() -> impl Strategy<Value = Rc<Tree>> {
    let leaf = prop_oneof![1 => Just(Tree::Zero), 4 => (0..1000u32).prop_map(Tree::Unit), 2 => (0..4u32).prop_map(Tree::Choose)];
    leaf.prop_map(Rc::new).prop_recursive(4, 24, 2, |inner| {
        (0..10u64, inner.clone(), inner).prop_map(|(form, a, b)| {
            Rc::new(match form {
                0..2 => Tree::Wrap(a),
                2..5 => Tree::Alt(a, b),
                5..7 => Tree::Bind(a, b),
                7 => Tree::Either(a, b),
                _ => Tree::Weigh(form - 7, a),
            })
        })
    })
}

impl Tree {
    pub fn search<S: Search>(&self, input: u32) -> Answers<S, u32> {
        match self.clone() {
            Self::Zero => Answers::zero(),
            Self::Unit(leaf) => Answers::unit(label(input, leaf)),
            Self::Choose(count) => choose((0..count).map(move |leaf| label(input, leaf))),
            Self::Wrap(later) => Answers::wrap(move || later.search(input)),
            Self::Weigh(cost, later) => weigh(cost).bind(move |()| later.search(input)),
            Self::Alt(a, b) => a.search(input).alt(b.search(input)),
            Self::Bind(first, then) => first.search(input).bind(then.function()),
            Self::Either(even, odd) => [even, odd][input as usize % 2].search(input),
        }
    }

    pub fn function<S: Search>(&self) -> impl Fn(u32) -> Answers<S, u32> + Clone + use<S> {
        let tree = self.clone();
        move |input| tree.search(input)
    }
}
