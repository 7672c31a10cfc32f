% Symbolic algebra with cuts: the third derivatives of four expressions, simplified at each step.
% check: the node counts of the four results
work :- expression(E), derivatives(3, E, _).
check(V) :- findall(N, (expression(E), derivatives(3, E, D), nodes(D, N)), V).

expression(product(power(sum(x, 1), 4), difference(product(3, x), offset))).
expression(quotient(sum(product(amplitude, x), 2), sum(power(x, 2), 1))).
expression(product(exponential(negation(product(damping, x))), sine(product(frequency, x)))).
expression(logarithm(sum(product(1, cosine(x)), product(sum(2, 3), power(x, 2))))).

derivatives(0, E, E) :- !.
derivatives(N, E, Result) :- derivative(E, D), simplify(D, S), M is N - 1, derivatives(M, S, Result).

derivative(x, 1) :- !.
derivative(sum(A, B), sum(Da, Db)) :- !, derivative(A, Da), derivative(B, Db).
derivative(difference(A, B), difference(Da, Db)) :- !, derivative(A, Da), derivative(B, Db).
derivative(product(A, B), sum(product(Da, B), product(A, Db))) :- !, derivative(A, Da), derivative(B, Db).
derivative(quotient(A, B), D) :- !, derivative(product(A, power(B, -1)), D).
derivative(power(A, N), product(product(N, power(A, M)), Da)) :- !, M is N - 1, derivative(A, Da).
derivative(negation(A), negation(Da)) :- !, derivative(A, Da).
derivative(exponential(A), product(Da, exponential(A))) :- !, derivative(A, Da).
derivative(logarithm(A), quotient(Da, A)) :- !, derivative(A, Da).
derivative(sine(A), product(Da, cosine(A))) :- !, derivative(A, Da).
derivative(cosine(A), negation(product(Da, sine(A)))) :- !, derivative(A, Da).
derivative(_, 0).

simplify(E, E) :- integer(E), !.
simplify(E, E) :- atom(E), !.
simplify(sum(A, B), E) :- !, simplify(A, X), simplify(B, Y), add(X, Y, E).
simplify(difference(A, B), E) :- !, simplify(A, X), simplify(B, Y), multiply(-1, Y, Z), add(X, Z, E).
simplify(product(A, B), E) :- !, simplify(A, X), simplify(B, Y), multiply(X, Y, E).
simplify(quotient(A, B), E) :- !, simplify(A, X), simplify(B, Y), raise(Y, -1, Z), multiply(X, Z, E).
simplify(power(A, N), E) :- !, simplify(A, X), raise(X, N, E).
simplify(negation(A), E) :- !, simplify(A, X), multiply(-1, X, E).
simplify(exponential(A), exponential(X)) :- !, simplify(A, X).
simplify(logarithm(A), logarithm(X)) :- !, simplify(A, X).
simplify(sine(A), sine(X)) :- !, simplify(A, X).
simplify(cosine(A), cosine(X)) :- simplify(A, X).

add(0, B, B) :- !.
add(A, 0, A) :- !.
add(A, B, E) :- integer(A), integer(B), !, E is A + B.
add(sum(A, B), C, E) :- !, add(B, C, D), add(A, D, E).
add(A, B, E) :- coefficient(A, M, T), coefficient(B, N, T), !, K is M + N, multiply(K, T, E).
add(A, sum(B, C), E) :-
    coefficient(A, M, T), coefficient(B, N, T), !, K is M + N, multiply(K, T, D), add(D, C, E).
add(A, B, sum(A, B)).

coefficient(product(N, A), M, T) :- integer(N), !, M = N, T = A.
coefficient(A, 1, A).

multiply(0, _, 0) :- !.
multiply(_, 0, 0) :- !.
multiply(1, B, B) :- !.
multiply(A, 1, A) :- !.
multiply(A, B, E) :- integer(A), integer(B), !, E is A * B.
multiply(A, B, E) :- integer(B), !, multiply(B, A, E).
multiply(product(A, B), C, E) :- !, multiply(B, C, D), multiply(A, D, E).
multiply(A, product(N, B), E) :- integer(A), integer(N), !, K is A * N, multiply(K, B, E).
multiply(A, product(N, B), E) :- integer(N), !, multiply(A, B, D), multiply(N, D, E).
multiply(A, B, E) :- exponent(A, M, T), exponent(B, N, T), !, K is M + N, raise(T, K, E).
multiply(A, B, product(A, B)).

exponent(power(A, N), M, T) :- !, M = N, T = A.
exponent(A, 1, A).

raise(_, 0, 1) :- !.
raise(A, 1, A) :- !.
raise(power(A, M), N, E) :- !, K is M * N, raise(A, K, E).
raise(A, N, power(A, N)).

nodes([], 0) :- !.
nodes([T|Ts], N) :- !, nodes(T, A), nodes(Ts, B), N is A + B.
nodes(T, N) :- T =.. [_|Ts], nodes(Ts, A), N is A + 1.

bench(N) :- rep(N), work, fail.
bench(_).

rep(N) :- N > 0.
rep(N) :- N > 1, M is N - 1, rep(M).
