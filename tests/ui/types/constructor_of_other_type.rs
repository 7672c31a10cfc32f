use logic_runtime::prelude::*;

#[derive(Logic)]
enum Shape {
    Empty,
    Circle(i64),
    Rect { width: i64, height: i64 },
}

logic! {
    rel size(n: i64);
    size(Shape::Circle(1)); // error
}

fn main() {}
