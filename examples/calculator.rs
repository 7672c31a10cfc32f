//! A grammar parses text into an ordinary Rust enum, and ordinary Rust evaluates it.

use logic_runtime::parse::{chainl1, integer, spaces, symbol, token};
use logic_runtime::prelude::*;

#[derive(Logic, Debug)]
enum Expr {
    Number(i64),
    Binary(Op, Box<Expr>, Box<Expr>),
}

#[derive(Logic, Debug)]
enum Op {
    Add,
    Sub,
    Mul,
    Div,
}

logic! {
    grammar line(tree: Expr) over char;
    line(tree) --> spaces(), sum(tree);

    grammar sum(tree: Expr) over char;
    sum(tree) --> chainl1(product(..), additive(..), tree);

    grammar product(tree: Expr) over char;
    product(tree) --> chainl1(atom(..), multiplicative(..), tree);

    grammar atom(tree: Expr) over char;
    atom(Expr::Number(n)) --> token(integer(..), n);
    atom(tree) --> symbol("("), sum(tree), symbol(")");

    // An operator's result is the relation that joins its operands.
    grammar additive(join: Rel<(Expr, Expr, Expr)>) over char;
    additive(binary(Op::Add, ..)) --> symbol("+");
    additive(binary(Op::Sub, ..)) --> symbol("-");

    grammar multiplicative(join: Rel<(Expr, Expr, Expr)>) over char;
    multiplicative(binary(Op::Mul, ..)) --> symbol("*");
    multiplicative(binary(Op::Div, ..)) --> symbol("/");

    fun binary(op: Op, left: Expr, right: Expr) -> Expr;
    binary(op, left, right) = Expr::Binary(op, left, right);
}

impl Expr {
    fn value(&self) -> Option<i64> {
        match self {
            Self::Number(n) => Some(*n),
            Self::Binary(Op::Add, left, right) => left.value()?.checked_add(right.value()?),
            Self::Binary(Op::Sub, left, right) => left.value()?.checked_sub(right.value()?),
            Self::Binary(Op::Mul, left, right) => left.value()?.checked_mul(right.value()?),
            Self::Binary(Op::Div, left, right) => left.value()?.checked_div(right.value()?),
        }
    }
}

fn main() -> Result<(), logic_runtime::Error> {
    for text in [" 1 - 2 * 3 + 4 ", "(10 + -4) * 7", "1 / (2 - 2)", "2 * (3 + 4) 5", "2 * (3 + ) - 1", "(1 + 2"] {
        println!("{text:?}");
        if let Some(tree) = query!(|tree| line(tree, text, [])).dfs().first()? {
            println!("  {tree:?}");
            println!("  = {}", tree.value().map_or("undefined".to_owned(), |value| value.to_string()));
        } else if let Some(failure) = why_not!(|| line(_, text, [])).first()? {
            println!("  {}", failure.expectation().map_or(failure.to_string(), ToString::to_string));
        }
    }
    Ok(())
}
