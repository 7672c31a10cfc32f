use logic_runtime::prelude::*;

#[derive(Logic)]
struct Point {
    x: i64,
    y: i64,
}

logic! {
    #[det(x -> point)]
    rel on_axis(x: i64, point: Point);
    on_axis(x, Point { x, .. }); // error
}

fn main() {}
