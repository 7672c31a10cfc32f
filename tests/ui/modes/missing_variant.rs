use logic_runtime::prelude::*;

#[derive(Logic)]
enum Expr {
    Num(i64),
    Add(Box<Expr>, Box<Expr>),
    Neg(Box<Expr>),
}

logic! {
    #[det(e)] // error
    fun eval(e: Expr) -> i64;
    eval(Expr::Num(n)) = n;
    eval(Expr::Add(a, b)) = eval(a) + eval(b);
}

fn main() {}
