% The smallest circuits of gates for three truth tables over three inputs, by iterative deepening.
% check: the circuits
work :- specification(Table), smallest(Table, _).
check(V) :- findall(C, (specification(T), smallest(T, C)), V).

% A multiplexer, the parity of three, and "neither of the first two, or the third".
specification([low, high, low, high, low, low, high, high]).
specification([low, high, high, low, high, low, low, high]).
specification([high, high, low, high, low, high, low, high]).

smallest(Table, Found) :- between(0, 4, Gates), circuit(Gates, Found, Table), !.

circuit(0, input(N), Table) :- signal(N, Table).
circuit(Gates, gate(Kind, Left, Right), Table) :-
    Gates > 0, Most is (Gates - 1) // 2, between(0, Most, OnLeft), OnRight is Gates - 1 - OnLeft,
    circuit(OnLeft, Left, Xs), circuit(OnRight, Right, Ys), kind_of_gate(Kind), outputs(Xs, Ys, Kind, Table).

signal(1, [low, low, low, low, high, high, high, high]).
signal(2, [low, low, high, high, low, low, high, high]).
signal(3, [low, high, low, high, low, high, low, high]).

kind_of_gate(and).
kind_of_gate(or).
kind_of_gate(xor).
kind_of_gate(nand).

outputs([], [], _, []).
outputs([X|Xs], [Y|Ys], Kind, [Z|Zs]) :- truth(Kind, X, Y, Z), outputs(Xs, Ys, Kind, Zs).

truth(and, low, low, low).
truth(and, low, high, low).
truth(and, high, low, low).
truth(and, high, high, high).
truth(or, low, low, low).
truth(or, low, high, high).
truth(or, high, low, high).
truth(or, high, high, high).
truth(xor, low, low, low).
truth(xor, low, high, high).
truth(xor, high, low, high).
truth(xor, high, high, low).
truth(nand, low, low, high).
truth(nand, low, high, high).
truth(nand, high, low, high).
truth(nand, high, high, low).

bench(N) :- rep(N), work, fail.
bench(_).

rep(N) :- N > 0.
rep(N) :- N > 1, M is N - 1, rep(M).
