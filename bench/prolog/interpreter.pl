% A big-step interpreter for an imperative language, with the store as an association list.
% The program adds up the lengths of the Collatz sequences from 1 to 30. check: 441
work :- run(_).
check(V) :- run(V).

run(Total) :- program(P), block(P, [], Store), get(Store, total, Total).

block([], S, S).
block([C|Cs], S0, S) :- exec(C, S0, S1), block(Cs, S1, S).

exec(set(X, E), S0, S) :- eval(E, S0, V), put(S0, X, V, S).
exec(if(C, Then, Else), S0, S) :- ( holds(C, S0) -> block(Then, S0, S) ; block(Else, S0, S) ).
exec(while(C, Body), S0, S) :-
    ( holds(C, S0) -> block(Body, S0, S1), exec(while(C, Body), S1, S) ; S = S0 ).

holds(less(A, B), S) :- eval(A, S, X), eval(B, S, Y), X < Y.
holds(equal(A, B), S) :- eval(A, S, X), eval(B, S, Y), X =:= Y.

eval(num(N), _, N).
eval(var(X), S, V) :- get(S, X, V).
eval(add(A, B), S, V) :- eval(A, S, X), eval(B, S, Y), V is X + Y.
eval(mul(A, B), S, V) :- eval(A, S, X), eval(B, S, Y), V is X * Y.
eval(div(A, B), S, V) :- eval(A, S, X), eval(B, S, Y), V is X // Y.
eval(rem(A, B), S, V) :- eval(A, S, X), eval(B, S, Y), V is X rem Y.

get([X-Found|_], X, V) :- !, V = Found.
get([_|S], X, V) :- get(S, X, V).

put([], X, V, [X-V]).
put([X-_|S], X, V, [X-V|S]) :- !.
put([B|S0], X, V, [B|S]) :- put(S0, X, V, S).

program([
    set(total, num(0)),
    set(start, num(1)),
    while(less(var(start), num(31)), [
        set(n, var(start)),
        while(less(num(1), var(n)), [
            if(equal(rem(var(n), num(2)), num(0)),
                [set(n, div(var(n), num(2)))],
                [set(n, add(mul(num(3), var(n)), num(1)))]),
            set(total, add(var(total), num(1)))]),
        set(start, add(var(start), num(1)))])]).

bench(N) :- rep(N), work, fail.
bench(_).

rep(N) :- N > 0.
rep(N) :- N > 1, M is N - 1, rep(M).
