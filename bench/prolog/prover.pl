% A prover for propositional logic in the sequent calculus, on eight formulas of which two are not theorems.
% check: the number of axioms in the proof of each theorem
work :- conjecture(F), theorem(F, _).
check(V) :- findall(N, (conjecture(F), theorem(F, N)), V).

theorem(F, Axioms) :- prove([], [F], [], [], 0, Axioms).

% The letters already taken from each side of the sequent are kept apart from its other formulas.
prove([letter(P)|_], _, _, Ws, N0, N) :- mem(P, Ws), !, N is N0 + 1.
prove([letter(P)|L], R, Gs, Ws, N0, N) :- !, prove(L, R, [P|Gs], Ws, N0, N).
prove([not(A)|L], R, Gs, Ws, N0, N) :- !, prove(L, [A|R], Gs, Ws, N0, N).
prove([and(A, B)|L], R, Gs, Ws, N0, N) :- !, prove([A, B|L], R, Gs, Ws, N0, N).
prove([or(A, B)|L], R, Gs, Ws, N0, N) :- !, prove([A|L], R, Gs, Ws, N0, N1), prove([B|L], R, Gs, Ws, N1, N).
prove([implies(A, B)|L], R, Gs, Ws, N0, N) :- !, prove(L, [A|R], Gs, Ws, N0, N1), prove([B|L], R, Gs, Ws, N1, N).
prove([iff(A, B)|L], R, Gs, Ws, N0, N) :- !, prove([A, B|L], R, Gs, Ws, N0, N1), prove(L, [A, B|R], Gs, Ws, N1, N).
prove([], [letter(P)|_], Gs, _, N0, N) :- mem(P, Gs), !, N is N0 + 1.
prove([], [letter(P)|R], Gs, Ws, N0, N) :- !, prove([], R, Gs, [P|Ws], N0, N).
prove([], [not(A)|R], Gs, Ws, N0, N) :- !, prove([A], R, Gs, Ws, N0, N).
prove([], [and(A, B)|R], Gs, Ws, N0, N) :- !, prove([], [A|R], Gs, Ws, N0, N1), prove([], [B|R], Gs, Ws, N1, N).
prove([], [or(A, B)|R], Gs, Ws, N0, N) :- !, prove([], [A, B|R], Gs, Ws, N0, N).
prove([], [implies(A, B)|R], Gs, Ws, N0, N) :- !, prove([A], [B|R], Gs, Ws, N0, N).
prove([], [iff(A, B)|R], Gs, Ws, N0, N) :- prove([A], [B|R], Gs, Ws, N0, N1), prove([B], [A|R], Gs, Ws, N1, N).

mem(X, [X|_]).
mem(X, [_|T]) :- mem(X, T).

conjecture(implies(implies(implies(letter(1), letter(2)), letter(1)), letter(1))).
conjecture(iff(
    or(letter(1), and(letter(2), letter(3))),
    and(or(letter(1), letter(2)), or(letter(1), letter(3))))).
conjecture(iff(not(and(letter(1), letter(2))), and(not(letter(1)), not(letter(2))))).
conjecture(iff(A, B)) :- parity(1, 6, A), reversed_parity(1, 6, B).
conjecture(iff(A, B)) :- parity(1, 5, A), reversed_parity(1, 4, B).
conjecture(implies(F, implies(letter(1), letter(7)))) :- chain(1, 7, F).
conjecture(implies(and(F, not(letter(6))), or(letter(4), not(letter(2))))) :- chain(1, 6, F).
% Three pigeons in two holes: letter 10p + h puts pigeon p in hole h.
conjecture(implies(
    and(or(letter(11), letter(12)), and(or(letter(21), letter(22)), or(letter(31), letter(32)))),
    or(or(and(letter(11), letter(21)), or(and(letter(11), letter(31)), and(letter(21), letter(31)))),
        or(and(letter(12), letter(22)), or(and(letter(12), letter(32)), and(letter(22), letter(32))))))).

parity(N, N, letter(N)) :- !.
parity(I, N, iff(letter(I), F)) :- J is I + 1, parity(J, N, F).

reversed_parity(N, N, letter(N)) :- !.
reversed_parity(I, N, iff(letter(N), F)) :- M is N - 1, reversed_parity(I, M, F).

chain(I, N, implies(letter(I), letter(N))) :- I + 1 =:= N, !.
chain(I, N, and(implies(letter(I), letter(J)), F)) :- J is I + 1, chain(J, N, F).

bench(N) :- rep(N), work, fail.
bench(_).

rep(N) :- N > 0.
rep(N) :- N > 1, M is N - 1, rep(M).
