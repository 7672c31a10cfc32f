use logic_runtime::prelude::*;

#[derive(Logic)]
enum Shape {
    Empty,
    Circle(i64),
    Rect { width: i64, height: i64 },
}

logic! {
    rel round(shape: Shape);
    round(Shape::Circle); // error
}

fn main() {}
