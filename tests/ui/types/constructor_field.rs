use logic_runtime::prelude::*;

#[derive(Logic)]
enum Shape {
    Empty,
    Circle(i64),
    Rect { width: i64, height: i64 },
}

logic! {
    rel unit(shape: Shape);
    unit(Shape::Circle("one")); // error
}

fn main() {}
