//! The paper's definitions. They are written as answers here, and could as well be built from text with `Term::variable`.

use logic_runtime::prelude::*;

use crate::definition::Clause;

logic! {
    pub rel birds(clause: Clause);
    birds(Clause('flies(x), [], 'and('bird(x), 'arrow('penguin(x), 'false))));
    birds(Clause('bird('tweety), [], 'true));
    birds(Clause('bird('polly), [], 'true));
    birds(Clause('bird(x), [], 'penguin(x)));
    birds(Clause('penguin('pengo), [], 'true));

    rel canonical(clause: Clause);
    canonical(Clause(object, [], object)) :- object in [0, 's(_), [], [_, .._]];

    rel addition(clause: Clause);
    addition(Clause('plus(0, n), [], n));
    addition(Clause('plus('s(m), n), [], 'succ('plus(m, n))));

    /// The functions of sections 3 and 5, which evaluate their own arguments.
    pub rel functions(clause: Clause);
    functions(clause) :- canonical(clause) | addition(clause);
    functions(Clause('succ(x), [], 'arrow('arrow(x, y), 's(y))));
    functions(Clause('plus(e, n), [(e, 0), (e, 's(_))], 'arrow('arrow(e, m), 'plus(m, n))));

    functions(Clause('cons(x, xs), [], 'arrow('and('arrow(x, y), 'arrow(xs, ys)), [y, ..ys])));
    functions(Clause('append([], ys), [], ys));
    functions(Clause('append([x, ..xs], ys), [], 'cons(x, 'append(xs, ys))));
    functions(Clause('append(e, ys), [(e, []), (e, [_, .._])], 'arrow('arrow(e, xs), 'append(xs, ys))));

    functions(Clause('lazy_append([], ys), [], ys));
    functions(Clause('lazy_append([x, ..xs], ys), [], [x, ..'lazy_append(xs, ys)]));
    functions(Clause('lazy_append(e, ys), [(e, []), (e, [_, .._])], 'arrow('arrow(e, xs), 'lazy_append(xs, ys))));

    functions(Clause('f(0), [], 0));
    functions(Clause('f(_), [], 's(0)));

    functions(Clause('odd_double(x), [], 'arrow('and('arrow(x, y), 'odd(y)), 'plus(y, y))));
    functions(Clause('odd('s(x)), [], 'even(x)));
    functions(Clause('even(0), [], 'true));
    functions(Clause('even('s(x)), [], 'odd(x)));

    /// Those of section 6, which leave that to a rule.
    pub rel concise_functions(clause: Clause);
    concise_functions(clause) :- canonical(clause) | addition(clause);
    concise_functions(Clause('succ(x), [], 's(x)));
    concise_functions(Clause('cons(x, xs), [], [x, ..xs]));
    concise_functions(Clause('append([], ys), [], ys));
    concise_functions(Clause('append([x, ..xs], ys), [], 'cons(x, 'append(xs, ys))));
    concise_functions(Clause('mem(x, [x, .._]), [], 'true));
    concise_functions(Clause('mem(x, [_, ..ys]), [], 'mem(x, ys)));
}
