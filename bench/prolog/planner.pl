% A shortest plan in a world of five blocks, by iterative deepening, with negation as failure.
% check: the plan
work :- solve(_).
check(V) :- solve(V).

solve(Plan) :-
    once(deepen(0,
        [on(a, table), on(b, table), on(c, a), on(d, b), on(e, d)],
        [on(a, b), on(b, c), on(c, d), on(d, e)], Plan)).

deepen(Depth, State, Goals, Plan) :- plan(Depth, State, Goals, Plan).
deepen(Depth, State, Goals, Plan) :- Next is Depth + 1, deepen(Next, State, Goals, Plan).

plan(0, State, Goals, []) :- satisfied(Goals, State).
plan(Depth, State, Goals, [Move|Moves]) :-
    Depth > 0, step(State, Move, Next), Left is Depth - 1, plan(Left, Next, Goals, Moves).

step(State, move(Block, To), [on(Block, To)|Rest]) :-
    sel(on(Block, From), State, Rest), clear(Block, State),
    destination(Rest, To), To \== From.

destination(_, table).
destination(State, Block) :- mem(on(Block, _), State), clear(Block, State).

clear(Block, State) :- \+ mem(on(_, Block), State).

satisfied([], _).
satisfied([Goal|Goals], State) :- mem(Goal, State), satisfied(Goals, State).

mem(X, [X|_]).
mem(X, [_|T]) :- mem(X, T).

sel(X, [X|T], T).
sel(X, [H|T], [H|R]) :- sel(X, T, R).

bench(N) :- rep(N), work, fail.
bench(_).

rep(N) :- N > 0.
rep(N) :- N > 1, M is N - 1, rep(M).
