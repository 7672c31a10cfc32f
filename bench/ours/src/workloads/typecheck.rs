//! Type inference for a small functional language. Two of the six programs are ill-typed.

use logic_runtime::Error;
use logic_runtime::prelude::*;

use super::rep;

#[derive(Logic)]
enum Expr {
    Num(i64),
    Var(String),
    Lam(String, Box<Expr>),
    App(Box<Expr>, Box<Expr>),
    /// Recursive and monomorphic.
    Let(String, Box<Expr>, Box<Expr>),
    If(Box<Expr>, Box<Expr>, Box<Expr>),
    Add(Box<Expr>, Box<Expr>),
    Less(Box<Expr>, Box<Expr>),
    Tuple(Box<Expr>, Box<Expr>),
    Nil,
    Cons(Box<Expr>, Box<Expr>),
    /// The list, the result if it is empty, names for its head and tail, and the result otherwise.
    Case(Box<Expr>, Box<Expr>, String, String, Box<Expr>),
}

#[derive(Logic, Debug)]
enum Type {
    Int,
    Bool,
    Fn(Box<Type>, Box<Type>),
    Pair(Box<Type>, Box<Type>),
    List(Box<Type>),
}

logic! {
    pub rel work();
    work() :- program(e), type_of(e, [], _);

    rel type_of(e: Expr, env: Vec<(String, Type)>, t: Type);
    type_of(Expr::Num(_), _, Type::Int);
    type_of(Expr::Var(x), env, t) :- lookup(env, x, found), found == t;
    type_of(Expr::Lam(x, body), env, Type::Fn(a, b)) :- type_of(body, [(x, a), ..env], b);
    type_of(Expr::App(f, arg), env, b) :- type_of(f, env, Type::Fn(a, b)), type_of(arg, env, a);
    type_of(Expr::Let(x, e, body), env, t) :- type_of(e, [(x, a), ..env], a), type_of(body, [(x, a), ..env], t);
    type_of(Expr::If(c, yes, no), env, t) :- type_of(c, env, Type::Bool), type_of(yes, env, t), type_of(no, env, t);
    type_of(Expr::Add(a, b), env, Type::Int) :- type_of(a, env, Type::Int), type_of(b, env, Type::Int);
    type_of(Expr::Less(a, b), env, Type::Bool) :- type_of(a, env, Type::Int), type_of(b, env, Type::Int);
    type_of(Expr::Tuple(a, b), env, Type::Pair(s, t)) :- type_of(a, env, s), type_of(b, env, t);
    type_of(Expr::Nil, _, Type::List(_));
    type_of(Expr::Cons(h, rest), env, Type::List(t)) :- type_of(h, env, t), type_of(rest, env, Type::List(t));
    type_of(Expr::Case(e, empty, h, rest, other), env, t) :-
        type_of(e, env, Type::List(a)), type_of(empty, env, t),
        type_of(other, [(h, a), (rest, Type::List(a)), ..env], t);

    rel lookup(env: Vec<(String, Type)>, name: String, t: Type);
    lookup([(x, found), .._], x, t) :- !, t == found;
    lookup([_, ..env], x, t) :- lookup(env, x, t);

    rel program(e: Expr);
    program(Expr::Let("fib",
        Expr::Lam("n", Expr::If(Expr::Less(Expr::Var("n"), Expr::Num(2)), Expr::Var("n"),
            Expr::Add(Expr::App(Expr::Var("fib"), Expr::Add(Expr::Var("n"), Expr::Num(-1))),
                Expr::App(Expr::Var("fib"), Expr::Add(Expr::Var("n"), Expr::Num(-2)))))),
        Expr::Var("fib")));
    program(Expr::Let("map",
        Expr::Lam("f", Expr::Lam("xs", Expr::Case(Expr::Var("xs"), Expr::Nil, "x", "rest",
            Expr::Cons(Expr::App(Expr::Var("f"), Expr::Var("x")),
                Expr::App(Expr::App(Expr::Var("map"), Expr::Var("f")), Expr::Var("rest")))))),
        Expr::App(Expr::Var("map"), Expr::Lam("n", Expr::Tuple(Expr::Var("n"), Expr::Less(Expr::Var("n"),
            Expr::Num(0)))))));
    program(Expr::Let("insert",
        Expr::Lam("x", Expr::Lam("xs", Expr::Case(Expr::Var("xs"), Expr::Cons(Expr::Var("x"), Expr::Nil), "y", "ys",
            Expr::If(Expr::Less(Expr::Var("x"), Expr::Var("y")), Expr::Cons(Expr::Var("x"), Expr::Var("xs")),
                Expr::Cons(Expr::Var("y"), Expr::App(Expr::App(Expr::Var("insert"), Expr::Var("x")),
                    Expr::Var("ys"))))))),
        Expr::Let("fold",
            Expr::Lam("f", Expr::Lam("start", Expr::Lam("xs", Expr::Case(Expr::Var("xs"), Expr::Var("start"),
                "x", "rest",
                Expr::App(Expr::App(Expr::Var("f"), Expr::Var("x")),
                    Expr::App(Expr::App(Expr::App(Expr::Var("fold"), Expr::Var("f")), Expr::Var("start")),
                        Expr::Var("rest"))))))),
            Expr::App(Expr::App(Expr::Var("fold"), Expr::Var("insert")), Expr::Nil))));
    program(Expr::Let("compose",
        Expr::Lam("f", Expr::Lam("g", Expr::Lam("x", Expr::App(Expr::Var("f"), Expr::App(Expr::Var("g"),
            Expr::Var("x")))))),
        Expr::App(Expr::App(Expr::Var("compose"), Expr::Lam("b", Expr::If(Expr::Var("b"), Expr::Nil,
            Expr::Cons(Expr::Num(1), Expr::Nil)))),
            Expr::Lam("n", Expr::Less(Expr::Var("n"), Expr::Num(10))))));
    program(Expr::Lam("f", Expr::App(Expr::Lam("x", Expr::App(Expr::Var("f"), Expr::App(Expr::Var("x"),
        Expr::Var("x")))), Expr::Var("f"))));
    program(Expr::Let("length",
        Expr::Lam("xs", Expr::Case(Expr::Var("xs"), Expr::Num(0), "x", "rest",
            Expr::Add(Expr::Num(1), Expr::App(Expr::Var("length"), Expr::Var("rest"))))),
        Expr::If(Expr::App(Expr::Var("length"), Expr::Nil), Expr::Num(1), Expr::Num(0))));

    pub rel bench(n: i64);
    bench(n) :- rep(n), work(), false;
    bench(_);
}

pub fn check<S: Search>() -> Result<String, Error> {
    let types: Answers<S, _> = query!(|t| program(_e), type_of(_e, [], t));
    Ok(format!("{:?}", types.to_vec()?).to_lowercase())
}
