% Queens with domains.
queens(N, Qs) :- variables(N, 1, N, Qs), safe(Qs), label_by_size(Qs).

safe([]).
safe([Q|Qs]) :- no_attack(Qs, Q, 1), safe(Qs).

no_attack([], _, _).
no_attack([Y|Ys], Q, D) :- Q #\= Y, Q #\= Y + D, Q #\= Y - D, E is D + 1, no_attack(Ys, Q, E).
