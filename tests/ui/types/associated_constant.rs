use logic_runtime::prelude::*;

#[derive(Logic)]
enum Shape {
    Empty,
    Circle(i64),
    Rect { width: i64, height: i64 },
}

impl Shape {
    const UNIT: Self = Self::Circle(1);
}

logic! {
    rel unit(shape: Shape);
    unit(Shape::UNIT); // error
}

fn main() {}
