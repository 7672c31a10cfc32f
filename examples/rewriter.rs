//! Simplifies and differentiates by rewrite rules.
//!
//! The engine works on any untyped term, so a new operator needs only new rules. Unification does the matching.

use logic_runtime::View;
use logic_runtime::prelude::*;
use logic_runtime::terms::{functor, is_compound, is_number};

logic! {
    rel rule(pattern, replacement);
    rule('add(0, x), x);
    rule('add(x, 0), x);
    rule('mul(0, _), 0);
    rule('mul(_, 0), 0);
    rule('mul(1, x), x);
    rule('mul(x, 1), x);
    rule('add(a, b), a + b) :- is_number(a), is_number(b);
    rule('add(x, x), 'mul(2, x));
    rule('add(x, 'add(x, y)), 'add('mul(2, x), y));
    rule('add('add(a, b), c), 'add(a, 'add(b, c)));

    // The derivative by `'x`.
    rule('d('x), 1);
    rule('d(n), 0) :- is_number(n);
    rule('d('add(u, v)), 'add('d(u), 'd(v)));
    rule('d('mul(u, v)), 'add('mul('d(u), v), 'mul(u, 'd(v))));
    rule('d('sin(u)), 'mul('cos(u), 'd(u)));

    /// One rule applied at one place, outermost first.
    rel step(term, next);
    step(term, next) :- rule(term, next);
    step(term, next) :-
        is_compound(term), functor(term, operator, old), step_in_one(old, new), functor(next, operator, new);

    rel step_in_one(terms, changed);
    step_in_one([term, ..rest], [next, ..rest]) :- step(term, next);
    step_in_one([term, ..rest], [term, ..changed]) :- step_in_one(rest, changed);

    /// The terms that follow `term`, until no rule applies.
    rel derivation(term: Term, later: Vec<Term>);
    derivation(term, later) :-
        if step(term, next) { later == [next, ..rest], derivation(next, rest) } else { later == [] };
}

fn infix(term: &Term) -> String {
    match term.view() {
        View::Compound("add", [a, b]) => format!("({} + {})", infix(a), infix(b)),
        View::Compound("mul", [a, b]) => format!("{} * {}", infix(a), infix(b)),
        View::Compound(function, [argument]) => format!("{function}[{}]", infix(argument)),
        View::Symbol(name) => name.to_owned(),
        _ => term.to_string(),
    }
}

fn main() -> Result<(), logic_runtime::Error> {
    let derivations: Dfs<_> = query!(|term, later|
        term in ['add('add('c, 'add(0, 'b)), 'add(0, 0)), 'd('add('mul('x, 'x), 'sin('x)))],
        derivation(term, later)
    );
    for (term, later) in derivations.to_vec()? {
        println!("{}", infix(&term));
        for term in &later {
            println!("  = {}", infix(term));
        }
    }
    Ok(())
}
