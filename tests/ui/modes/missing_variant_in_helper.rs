use logic_runtime::prelude::*;

#[derive(Logic)]
enum Expr {
    Num(i64),
    Add(Box<Expr>, Box<Expr>),
    Neg(Box<Expr>),
}

logic! {
    #[det(e -> twice)]
    rel doubled(e: Expr, twice: i64);
    doubled(e, 2 * eval(e));

    fun eval(e: Expr) -> i64; // error
    eval(Expr::Num(n)) = n;
    eval(Expr::Neg(a)) = -eval(a);
}

fn main() {}
