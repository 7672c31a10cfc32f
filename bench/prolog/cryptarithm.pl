% TWO * TWO = THREE and ABCD * E = DCBA, by generate and test.
% check: the factors and the product of every solution
work :- puzzle(_).
check(V) :- findall(S, puzzle(S), V).

puzzle([Two, Two, Three]) :-
    digits(All), choose([T, W, O], All, Unused), T > 0,
    value([T, W, O], 0, Two), Three is Two * Two,
    spell(Three, [], [T, H, R, E, E]), choose([H, R, E], Unused, _).
puzzle([Number, E, Reversed]) :-
    digits(All), choose([A, D, E], All, Unused), A > 0, E > 1, D * E mod 10 =:= A,
    choose([B, C], Unused, _),
    value([A, B, C, D], 0, Number), value([D, C, B, A], 0, Reversed), Number * E =:= Reversed.

digits([0, 1, 2, 3, 4, 5, 6, 7, 8, 9]).

choose([], Unused, Unused).
choose([D|Ds], From, Unused) :- sel(D, From, Rest), choose(Ds, Rest, Unused).

value([], N, N).
value([D|Ds], SoFar, N) :- Next is SoFar * 10 + D, value(Ds, Next, N).

spell(0, Ds, Ds).
spell(N, Lower, Ds) :- N > 0, D is N mod 10, M is N // 10, spell(M, [D|Lower], Ds).

sel(X, [X|T], T).
sel(X, [H|T], [H|R]) :- sel(X, T, R).

bench(N) :- rep(N), work, fail.
bench(_).

rep(N) :- N > 0.
rep(N) :- N > 1, M is N - 1, rep(M).
