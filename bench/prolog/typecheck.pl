% Type inference for a small functional language. Two of the six programs are ill-typed,
% one of them only by the occurs check. check: the types of the other four
work :- program(E), type(E, [], _).
check(V) :- findall(T, (program(E), type(E, [], T)), V).

type(num(_), _, int).
type(var(X), Env, T) :- lookup(Env, X, Found), unify_with_occurs_check(Found, T).
type(lam(X, Body), Env, fn(A, B)) :- type(Body, [X-A|Env], B).
type(app(F, Arg), Env, B) :- type(F, Env, fn(A, B)), type(Arg, Env, A).
type(let(X, E, Body), Env, T) :- type(E, [X-A|Env], A), type(Body, [X-A|Env], T).
type(if(C, Then, Else), Env, T) :- type(C, Env, bool), type(Then, Env, T), type(Else, Env, T).
type(add(A, B), Env, int) :- type(A, Env, int), type(B, Env, int).
type(less(A, B), Env, bool) :- type(A, Env, int), type(B, Env, int).
type(tuple(A, B), Env, pair(S, T)) :- type(A, Env, S), type(B, Env, T).
type(nil, _, list(_)).
type(cons(H, Rest), Env, list(T)) :- type(H, Env, T), type(Rest, Env, list(T)).
type(case(E, Empty, H, Rest, Other), Env, T) :-
    type(E, Env, list(A)), type(Empty, Env, T), type(Other, [H-A, Rest-list(A)|Env], T).

lookup([X-Found|_], X, T) :- !, T = Found.
lookup([_|Env], X, T) :- lookup(Env, X, T).

program(let(fib,
    lam(n, if(less(var(n), num(2)), var(n),
        add(app(var(fib), add(var(n), num(-1))),
            app(var(fib), add(var(n), num(-2)))))),
    var(fib))).
program(let(map,
    lam(f, lam(xs, case(var(xs), nil, x, rest,
        cons(app(var(f), var(x)),
            app(app(var(map), var(f)), var(rest)))))),
    app(var(map), lam(n, tuple(var(n), less(var(n), num(0))))))).
program(let(insert,
    lam(x, lam(xs, case(var(xs), cons(var(x), nil), y, ys,
        if(less(var(x), var(y)), cons(var(x), var(xs)),
            cons(var(y), app(app(var(insert), var(x)), var(ys))))))),
    let(fold,
        lam(f, lam(start, lam(xs, case(var(xs), var(start), x, rest,
            app(app(var(f), var(x)),
                app(app(app(var(fold), var(f)), var(start)), var(rest))))))),
        app(app(var(fold), var(insert)), nil)))).
program(let(compose,
    lam(f, lam(g, lam(x, app(var(f), app(var(g), var(x)))))),
    app(app(var(compose), lam(b, if(var(b), nil, cons(num(1), nil)))),
        lam(n, less(var(n), num(10)))))).
program(lam(f, app(lam(x, app(var(f), app(var(x), var(x)))), var(f)))).
program(let(length,
    lam(xs, case(var(xs), num(0), x, rest,
        add(num(1), app(var(length), var(rest))))),
    if(app(var(length), nil), num(1), num(0)))).

bench(N) :- rep(N), work, fail.
bench(_).

rep(N) :- N > 0.
rep(N) :- N > 1, M is N - 1, rep(M).
