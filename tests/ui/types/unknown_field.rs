use logic_runtime::prelude::*;

#[derive(Logic)]
enum Shape {
    Empty,
    Circle(i64),
    Rect { width: i64, height: i64 },
}

logic! {
    rel flat(shape: Shape);
    flat(Shape::Rect { hieght: 0, .. }); // error
}

fn main() {}
