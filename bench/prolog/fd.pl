% The relations of `logic_runtime::fd`, on each engine's own solver.
:- if(current_prolog_flag(dialect, swi)).
:- use_module(library(clpfd)).
% GNU Prolog parses this branch too, and lacks clpfd's own operators.
within(X, Low, High) :- in(X, '..'(Low, High)).
distinct(Xs) :- all_different(Xs).
label_by_size(Xs) :- labeling([ff, enum], Xs).
label_in_order(Xs) :- labeling([enum], Xs).
count(V, Xs, N) :- maplist(is_value(V), Xs, Bs), sum(Bs, #=, N).
is_value(V, X, B) :- '#<==>'(B, X #= V).
% clpfd optimises only over its own labelling, so this restarts with each better bound, as `fd_minimize` does.
minimize(X, Goal) :- findall(X, once(Goal), [First]), least(X, Goal, First, Least), X = Least, once(Goal).
least(X, Goal, Best, Least) :-
    (findall(X, (X #< Best, once(Goal)), [Better]) -> least(X, Goal, Better, Least) ; Least = Best).
:- else.
within(X, Low, High) :- fd_domain(X, Low, High).
distinct(Xs) :- fd_all_different(Xs).
label_by_size(Xs) :- fd_labeling(Xs, [variable_method(ff), reorder(false)]).
label_in_order(Xs) :- fd_labeling(Xs).
count(V, Xs, N) :- is_value(Xs, V, Cs), fd_cardinality(Cs, N).
is_value([], _, []).
is_value([X|Xs], V, [X #= V|Cs]) :- is_value(Xs, V, Cs).
minimize(X, Goal) :- fd_minimize(once(Goal), X).
:- endif.

variables(0, _, _, []) :- !.
variables(N, Low, High, [X|Xs]) :- within(X, Low, High), M is N - 1, variables(M, Low, High, Xs).

rep(N) :- N > 0.
rep(N) :- N > 1, M is N - 1, rep(M).

bench(N) :- rep(N), work, fail.
bench(_).
