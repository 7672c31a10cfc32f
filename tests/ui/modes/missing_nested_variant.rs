use logic_runtime::prelude::*;

#[derive(Logic)]
enum Expr {
    Num(i64),
    Add(Box<Expr>, Box<Expr>),
    Neg(Box<Expr>),
}

logic! {
    #[det(e)]
    fun depth(e: Option<Expr>) -> i64;
    depth(None) = 0;
    depth(Some(Expr::Num(_))) = 1; // error
    depth(Some(Expr::Neg(_))) = 2;
}

fn main() {}
