% Every magic series of length 30: each element says how often its index occurs.
:- include(fd).

work :- series(30, _).

check(Xs) :- series(30, Xs).

series(N, Xs) :- variables(N, 0, N, Xs), counts(Xs, 0, Xs), label_in_order(Xs).

counts([], _, _).
counts([X|Rest], I, Xs) :- count(I, Xs, X), J is I + 1, counts(Rest, J, Xs).
