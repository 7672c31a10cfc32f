//! Items of a crate in another edition.
#![deny(warnings, clippy::pedantic)]

use hygiene2021::forms::{self, Shape, area as size, road};
use renamed::prelude::*;

logic! {
    rel large(shape: Shape);
    large(Shape::Rect { width, height: 3 }) :- width in 1..=3, size(Shape::Rect { width, height: 3 }) > 6;

    grammar two(a: i64, b: i64) over char;
    two(a, b) --> forms::digit(a), forms::digit(b);
}

#[test]
fn every_kind_of_item_crosses() {
    assert_eq!(query!(|shape| large(shape)).dfs().to_vec().unwrap(), [Shape::Rect { width: 3, height: 3 }]);
    assert_eq!(query!(|a, b| two(a, b, "42", [])).dfs().to_vec().unwrap(), [(4, 2)]);
    let mut facts = Facts::new();
    facts.insert(road(1, 2));
    let reached = query!(&facts, |to| assume road(2, 3) { forms::route(1, to) });
    assert_eq!(reached.dfs().to_vec().unwrap(), [2, 3]);
}
